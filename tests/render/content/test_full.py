"""The full form shows the line that decides, and says each thing once."""

from functools import cache

import pytest

from kvreport.formula.notation import linear
from kvreport.formula.text import plain
from kvreport.render.outline import outline
from kvreport.render.tail import Tail, tail_of
from tests.support.cases import EXPLICIT_MODES, calculated, one_loop


@cache
def substation():
    return outline(calculated(EXPLICIT_MODES.read_text("utf-8")))


def formulas(section, key):
    """Each as its sentence and its line."""
    return [
        (plain(before.text), linear(item.step.equation.row))
        for before, item in zip(section.items, section.items[1:], strict=False)
        if item.kind == "formula" and item.step.result.term.key == key
    ]


def text_of(section):
    return plain(" ".join(item.text for item in section.items if item.kind == "prose"))


def tables(section):
    found = (item.table for item in section.items if item.kind == "table")
    return {table.title: [[plain(cell) for cell in row] for row in table.rows] for table in found}


def test_cavitation_is_substituted_for_the_winter_though_another_mode_sizes_the_regulator():
    section = substation().loops[0]
    # At 150 °C the vapour pressure is 476.1 kPa, and 0.45 · (1001.3 − 476.1) = 236.4.
    [(sentence, line)] = formulas(section, "dp_cavitation")
    assert "«Зима»" in sentence
    assert "Pнас = 476,1 кПа" in sentence
    assert line.endswith("= 236,4 кПа")
    [(sentence, line)] = formulas(section, "velocity")
    assert "режим" not in sentence
    assert line.endswith("= 3,407 м/с")


def test_the_steps_that_size_the_valve_stay_in_the_governing_mode():
    assert [line[-10:] for _, line in formulas(substation().loops[0], "kv")] == ["47,27 м³/ч"]
    assert [line[-9:] for _, line in formulas(substation().loops[0], "dp_valve")] == ["166,4 кПа"]


def test_a_mode_that_fails_a_check_is_the_one_substituted():
    modes = '[[loop.mode]]\nname = "Зима"\n[[loop.mode]]\nname = "Жара"\nflow = "4 м³/ч"\ntemperature = "150 °C"\n'
    case = one_loop("dp-regulator", catalog=None, valve="{ dn = 25, kvs = 6.3, z = 0.4 }") + modes
    [(_, line)] = formulas(outline(calculated(case)).loops[0], "dp_cavitation")
    assert line.endswith("= 170,1 кПа")  # 0.4 · (901.3 − 476.1)


def test_a_requirement_is_substituted_in_the_mode_that_sets_it():
    # In winter 108.6 kPa stand on the valve, and its inlet is 819 − 4.2 kPa above boiling.
    [(sentence, line)] = formulas(substation().loops[2], "z_required")
    assert "«Зима»" in sentence
    assert "= 0,133" in line


def test_inputs_stand_in_one_table_and_a_checked_result_only_in_its_check():
    found = tables(substation().loops[0])
    assert [title for title in found if title.startswith("Исходные")] == ["Исходные данные"]
    assert ["Среда", "вода", "вода", "вода"] in found["Исходные данные"]
    [row] = [row for row in found["Результаты и проверки по режимам"] if "ΔPрпд < ΔPкав" in row[0]]
    assert row[1:] == ["172,4 < 236,4", "166,4 < 436,6", "129,9 < 414,1", "Выполняется"]


def test_cells_that_every_mode_shares_are_set_as_one():
    table = next(item.table for item in substation().loops[0].items if item.kind == "table")
    spans = {plain(row[0]): [cell.span for cell in table.cells(row)] for row in table.rows}
    assert spans["Среда"] == [1, 3]
    assert spans["Располагаемый перепад давления ΔPр"] == [1, 1, 1, 1]


@pytest.mark.parametrize("index", range(6))
def test_the_tail_of_a_section_is_more_than_its_last_lines(index):
    section = substation().loops[index]
    tail = tail_of(section)
    assert tail != Tail(0)
    assert any(item.kind in ("figure", "table") for item in section.items[tail.item :])


def test_the_polynomial_of_a_characteristic_is_substituted_once():
    lines = [linear(item.step.equation.row) for item in substation().loops[2].items if item.kind == "formula"]
    assert sum("0,443·" in line for line in lines) == 1
    assert "lmin = 0,1252" in text_of(substation().loops[2])


def test_sizes_with_one_verdict_share_a_row():
    rows = tables(substation().loops[1])["Выбор типоразмера"]
    assert rows[0][:2] == ["50; 65", "32"]
    assert len({tuple(row[1:]) for row in rows}) == len(rows)


def test_the_type_code_is_spelled_out():
    assert "В обозначении TRV-65-40: TRV — двухходовой регулирующий клапан; 65 — " in text_of(substation().loops[1])


def test_a_pressure_typed_as_gauge_reads_as_its_row_says_and_a_drop_is_bridged_to_the_summary():
    case = '[[loop]]\ntag = "РК"\nmethod = "gost-liquid"\nflow = "9 м³/ч"\ntemperature = "20 °C"\n'
    section = outline(calculated(case + 'p_in = "1,75 МПа изб."\np_out = "1,55 МПа изб."')).loops[0]
    # 1851.325 / 98.0665 = 18.88, and 200 / 98.0665 = 2.039.
    assert "18,88 кгс/см² абс. (задано 1,75 МПа изб.)" in [row[2] for row in tables(section)["Исходные данные"]]
    assert "ΔPmin = 2,039 кгс/см², или 200 кПа" in text_of(section)


def test_a_series_note_stands_once_in_the_general_section():
    note = outline(calculated(one_loop("series")))
    remark = "следует уточнить у изготовителя"
    assert [text_of(section).count(remark) for section in note.sections[:2]] == [1, 0]
