import re

import pytest

from kvreport.formula.text import REF, plain
from kvreport.render.outline import outline
from tests.support.cases import CASE_FILES, calculated, one_loop, problems

TWO_LOOPS = one_loop("dp-regulator") + one_loop("two-way")


def numbers(sections, kind):
    return [item.number for section in sections for item in section.items if item.kind == kind]


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.stem)
def test_every_table_and_figure_is_cited_before_it_and_every_source_is_listed(path):
    note = outline(calculated(path.read_text("utf-8")))
    cited = set()
    for section in note.sections:
        for before, item in zip((None, *section.items), section.items, strict=False):
            if item.kind in ("table", "figure"):
                assert re.search(rf"(таблиц|рисун)\w+\s{re.escape(item.number)}\b", before.text)
            texts = (
                [item.text] if item.kind == "prose" else [r[0] for r in item.table.rows] if item.kind == "table" else []
            )
            assert REF not in "".join(texts)
            brackets = (found for text in texts for found in re.findall(r"\[(\d[^]]*)]", text))
            cited |= {int(place.split(",")[0]) for found in brackets for place in found.split("; ")}
    assert cited == set(range(1, len(note.sources.items) + 1))


def test_numbers_run_within_a_section():
    note = outline(calculated(TWO_LOOPS))
    assert [section.number for section in note.sections] == ["1", "2", "3", ""]
    assert numbers(note.loops[1:], "formula")[:2] == ["3.1", "3.2"]
    assert numbers(note.loops[1:], "heading")[:2] == ["3.1", "3.2"]


def test_numbers_run_through_an_appendix():
    note = outline(calculated('[project]\nappendix = { letter = "б" }\n' + TWO_LOOPS))
    assert note.general.above[:2] == ("Приложение Б", "(обязательное)")
    assert [section.number for section in note.sections] == ["Б.1", "Б.2", "Б.3", "Б.4"]
    for kind in ("formula", "table", "figure"):
        found = numbers(note.sections, kind)
        assert found == [f"Б.{n}" for n in range(1, len(found) + 1)]


@pytest.mark.parametrize("letter", [*"ЁЗЙОЧЪЫЬ", "АБ", "1", "Q"])
def test_a_letter_that_no_appendix_may_have(letter):
    [message] = problems(f'[project]\nappendix = {{ letter = "{letter}" }}\n' + TWO_LOOPS)
    assert message.startswith("2: ")
    assert "одной русской буквой" in message


def test_a_failed_loop_is_named_with_its_reason_in_the_summary_and_in_its_section():
    note = outline(calculated(one_loop("two-way", flow='"900 м³/ч"') + one_loop("dp-regulator")))
    for section in (note.general, note.loops[0]):
        text = plain(" ".join(item.text for item in section.items if item.kind == "prose"))
        assert "нет подходящего типоразмера" in text
        assert "Не хватает" in text


def test_a_section_opens_with_its_result():
    heading, verdict = outline(calculated(TWO_LOOPS)).loops[0].items[:2]
    assert (heading.text, verdict.style) == ("Вывод", "verdict")
    assert "RDT-1-25-6,3" in verdict.text


def test_the_name_on_the_title_page_is_in_capitals_but_for_its_units():
    details = calculated('[project]\nname = "Котельная 20 т/ч, 14 МВт, 2 трубы"\n' + TWO_LOOPS).case.details
    assert details.name_in_capitals == "КОТЕЛЬНАЯ 20 т/ч, 14 МВт, 2 ТРУБЫ"
