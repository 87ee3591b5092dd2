"""The brief form: short, and yet whole for its checker."""

import re
from itertools import pairwise

import pytest

from kvreport import InputError
from kvreport.formula.blocks import Part
from kvreport.formula.expr import variables
from kvreport.formula.text import plain, spans
from kvreport.methods.registry import METHODS
from kvreport.render.formats import with_detail
from kvreport.render.outline import outline
from tests.support.cases import CASE_FILES, calculated, one_loop, varied

CASES = {path.stem: path.read_text("utf-8") for path in CASE_FILES}
CASES["starters"] = "".join(one_loop(method, tag=f'"{method}"') for method in METHODS)


def sections(text):
    result = calculated(text)
    return zip(result.loops, outline(with_detail(result, "brief")).loops, strict=True)


def kinds(section, kind):
    return [item for item in section.items if item.kind == kind]


def prose(section):
    return "\n".join(item.text for item in kinds(section, "prose"))


def rows(section, title):
    return [row for item in kinds(section, "table") if item.table.title.startswith(title) for row in item.table.rows]


@pytest.mark.parametrize("name", CASES)
def test_every_operand_is_an_input_a_printed_result_or_given_with_its_value(name):
    for loop, section in sections(CASES[name]):
        steps = [item.step for item in kinds(section, "formula")]
        inputs = "\n".join([prose(section), *(" — ".join(row) for row in rows(section, "Исходные данные"))])
        for index, step in enumerate(steps):
            for operand in variables(step.expr):
                derived = any(operand == earlier.result for earlier in steps[:index])
                stated = f"{operand} — {operand.term.meaning}" in prose(section)
                given = operand.given and re.search(rf" {re.escape(str(operand.term))}\s[—=] ", inputs)
                assert derived or stated or given, (loop.tag, plain(str(operand)))


def indexed_symbols(text):
    """Each letter with an index, read from the marks of the text."""
    runs = list(spans(text))
    for before, index in pairwise(runs):
        if index.style == "sub":
            yield before.text[-1] + index.text


@pytest.mark.parametrize("name", CASES)
def test_every_symbol_in_the_table_of_results_has_a_meaning(name):
    for loop, section in sections(CASES[name]):
        table = rows(section, "Результаты")
        meanings = [
            *re.findall(r"\S+(?=(?:\s=\s[^;—]+)? — \S)", prose(section)),
            *(line for line in prose(section).split("\n") if line.startswith("Исходные данные:")),
            *(row[0] for row in rows(section, "Исходные данные")),
            *(row[0] for row in table if row[-1] == "—"),
            *(str(item.step.result.term) for item in kinds(section, "formula")),
        ]
        used = set(indexed_symbols(" ".join(cell for row in table for cell in row)))
        assert used <= set(indexed_symbols(" ".join(meanings))), loop.tag
        assert not re.search("— [;.]", prose(section)), loop.tag


@pytest.mark.parametrize("name", CASES)
def test_no_warning_failure_or_condition_is_left_out(name):
    for text in (CASES[name], *(varied(CASES[name], seed) for seed in range(3))):
        try:
            found = list(sections(text))
        except InputError:
            continue
        for loop, section in found:
            told, table = prose(section), plain(" ".join(cell for row in rows(section, "Результаты") for cell in row))
            for check in loop.checks:
                assert plain(check.title).lower() in table.lower()
                assert check.requirement in told or loop.status == "failed"
                assert check.requirement in told or plain(check.requirement) in table
                if check.status in ("warning", "failed"):
                    assert check.text in told
                if check.status == "skipped" and not check.requirement:
                    assert check.comment in told


def test_the_sheet_of_a_regulator_in_order():
    [(loop, section)] = sections(one_loop("dp-regulator"))
    assert section.items[0].style == "verdict"
    assert "RDT-1-25-6,3" in section.items[0].text
    assert [item.kind for item in section.items if item.kind != "prose"] == [*["formula"] * 5, "table", "figure"]
    keys = [item.step.result.term.key for item in kinds(section, "formula")]
    assert keys == ["setpoint", "dp_valve", "kv", "kv_required", "dp_cavitation"]
    assert not any(
        block.title in prose(section) for block in loop.sheet.parts[Part.SELECTION] if hasattr(block, "title")
    )


@pytest.mark.parametrize("method", ["two-way", "gost-liquid", "iec"])
def test_the_chart_is_the_characteristic(method):
    [(_, section)] = sections(one_loop(method))
    [figure] = kinds(section, "figure")
    assert "характеристик" in figure.caption


def test_modes_beyond_one_table_go_on_in_another():
    modes = "".join(f'[[loop.mode]]\nname = "Режим {n}"\nflow = "{n} м³/ч"\n' for n in range(1, 7))
    [(_, section)] = sections(one_loop("dp-regulator") + modes)
    tables = [item.table for item in kinds(section, "table") if item.table.title.startswith("Результаты")]
    assert [column.title for table in tables for column in table.columns[1:-1]] == [f"Режим {n}" for n in range(1, 7)]
