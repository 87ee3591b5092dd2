"""The real PDF: geometry, numbers, contents and fonts. Sizes are those of the standards' forms."""

import re
from itertools import accumulate, pairwise

import pytest

from tests.support.cases import ROOT, one_loop
from tests.support.sheets import MM, note, opened, sheets

PROJECT = """[project]
name = "ИТП школы"
code = "2026-14-ТМ.РР"
organization = "Проектное бюро"
stage = "Р"
date = "21.12.2026"
inventory_number = "1024"
"""
LOOPS = one_loop("dp-regulator") + one_loop("two-way")
COLUMNS = {"spds": (10, 10, 10, 10, 15, 10), "eskd": (7, 10, 23, 15, 10)}


@pytest.fixture(scope="module", params=COLUMNS)
def profile(request):
    return request.param


@pytest.fixture(scope="module")
def pdf(profile):
    return note(f'{PROJECT}profile = "{profile}"\n{LOOPS}')


@pytest.fixture(scope="module")
def pages(pdf):
    return sheets(pdf)


def test_every_sheet_is_a4_with_a_frame_and_margin_boxes(pages, profile):
    for page in pages:
        assert (page.width, page.height) == pytest.approx((210, 297), abs=0.05)
        for start, end in (((20, 5), (205, 5)), ((20, 292), (205, 292)), ((20, 5), (20, 292)), ((205, 5), (205, 292))):
            assert page.has_rule(start, end, 0.5)
        top = 147 if profile == "eskd" else 207
        assert all(page.has_rule((x, top), (x, 292), 0.5) for x in (8, 13))
        assert all(page.has_rule((8, y), (20, y)) == (y >= top) for y in (147, 182, 207, 232, 267, 292))
        assert page.text(150, 292, 205, 297) == "Формат А4"


def test_the_title_page_has_no_block(pages):
    assert not pages[0].has_rule((20, 277), (205, 277))
    assert re.search("Проектное бюро ИТП ШКОЛЫ Расчёт и подбор .* 2026-14-ТМ.РР .*2026", pages[0].text(bottom=292))


def test_the_block_of_the_first_sheet(pages, profile):
    page = pages[1]
    assert all(page.has_rule((20, y), (205, y), 0.5) for y in (252, 267))
    assert page.has_rule((20, 262), (85, 262), 0.5)
    assert all(page.has_rule((20, y), (85, y), 0.25) for y in (257, 272, 277, 282, 287))
    assert all(page.has_rule((x, 252), (x, 267), 0.5) for x in accumulate(COLUMNS[profile], initial=20))
    assert all(page.has_rule((x, 267), (x, 292), 0.5) for x in ({"spds": 40, "eskd": 37}[profile], 60, 75, 85, 155))
    assert all(page.has_rule((x, 267), (x, 277), 0.5) for x in (170, 185))
    assert all(page.has_rule((155, y), (205, y), 0.5) for y in (272, 277))
    assert page.text(85, 252, 205, 267) == "2026-14-ТМ.РР"
    assert page.text(85, 267, 155, 292) == "ИТП школы. Расчёт и подбор регулирующей арматуры"
    assert page.text(155, 267, 205, 272) == {"spds": "Стадия", "eskd": "Лит."}[profile] + " Лист Листов"
    assert [page.text(a, 272, b, 277) for a, b in ((155, 170), (170, 185), (185, 205))] == ["Р", "2", str(len(pages))]
    assert page.text(155, 277, 205, 292) == "Проектное бюро"
    assert page.text(20, 267, 85, 272) == "Разраб. 21.12.26"


def test_the_block_of_the_following_sheets(pages, profile):
    for number, page in enumerate(pages[2:], 3):
        assert page.has_rule((20, 277), (205, 277), 0.5)
        assert all(page.has_rule((x, 277), (x, 292), 0.5) for x in (*accumulate(COLUMNS[profile], initial=20), 195))
        assert page.has_rule((195, 284), (205, 284))
        assert (page.text(85, 277, 195, 292), page.text(195, 284, 205, 292)) == ("2026-14-ТМ.РР", str(number))
    captions = {"spds": "Изм. Кол.уч Лист № док. Подп. Дата", "eskd": "Изм. Лист № докум. Подп. Дата"}[profile]
    assert pages[2].text(20, 287, 85, 292).replace(" ", "") == captions.replace(" ", "")


def test_no_text_leaves_its_area(pages):
    assert [page.strays(block) for page, block in zip(pages, [0, 40, *[15] * len(pages)], strict=False)] == [""] * len(
        pages
    )


def test_contents_links_and_bookmarks_lead_to_their_headings(pdf, pages):
    entries = re.findall(r"(.+?) ?\.{3,} ?(\d+) ?", pages[1].text(top=22, bottom=252))
    assert len(entries) == 2 + 2 * 8
    assert all(label in pages[int(sheet) - 1].text() for label, sheet in entries)
    with opened(pdf) as file, file.open_outline() as outline:
        sheet_of = {page.objgen: str(number) for number, page in enumerate(file.pages, 1)}
        assert [sheet_of[link.Dest[0].objgen] for link in file.pages[1].Annots] == [sheet for _, sheet in entries]
        marks = [mark for top in outline.root for mark in (top, *top.children)]
        assert [(mark.title, sheet_of[mark.destination[0].objgen]) for mark in marks] == [("Содержание", "2"), *entries]


def test_only_the_notes_own_font_is_used_and_embedded(pdf, pages):
    used = {character["fontname"].partition("+")[2] for page in pages for character in page.characters}
    assert {"LiberationSerif-Regular", "LiberationSerif-Italic", "LiberationSerif-Bold"} <= used
    assert all(name.startswith("LiberationSerif-") for name in used)
    assert not any("(cid:" in character["text"] for page in pages for character in page.characters)
    with opened(pdf) as file:
        assert file.check_pdf_syntax() == []
        assert all("/FontFile2" in f.DescendantFonts[0].FontDescriptor for _, f in file.pages[3].Resources.Font.items())


def test_formulas_charts_and_the_designation_are_searchable(pages):
    text = " ".join(page.text() for page in pages)
    for wanted in (
        "10 + 10 + 120 + 30 = 170 кПа",
        "4,092 м³/ч",
        "Относительный ход",
        "принят регулятор",
        "RDT-1-25-6,3",
    ):
        assert wanted in text


def test_no_heading_or_caption_is_last_on_a_sheet(pages):
    for page in pages[2:]:
        assert not re.search(r"(Таблица [\d.]+ — [^.]{0,40}|по формуле|\d\.\d (Расчёт|Подбор|Вывод))$", page.text())


def test_a_table_that_runs_on_repeats_its_header_under_a_continuation_caption():
    losses = ", ".join(f'"участок {n}" = "1 кПа"' for n in range(40))
    pages = sheets(note(one_loop("dp-regulator", losses=f"{{ {losses} }}")))
    first, second = pages[3:5]
    assert "Таблица 2.1 — Исходные данные" in first.text()
    assert "Продолжение" not in first.text()
    assert second.text(bottom=22) == "Продолжение таблицы 2.1"
    assert second.text(top=22).startswith("Величина Обозначение Значение")
    assert [page.strays(15) for page in pages[2:]] == [""] * len(pages[2:])


def test_contents_longer_than_a_sheet_still_give_the_right_numbers():
    name = '"Контур с наименованием, которое занимает в содержании несколько строк' + ", и ещё немного" * 40 + '"'
    keys = {"name": name, "dp_available": '"1 кПа"'}
    pages = sheets(note("".join(one_loop("two-way", tag=f'"К-{n}"', **keys) for n in range(8))))
    assert "1 Общие положения" not in pages[2].text(bottom=25)
    contents = pages[1].text(bottom=252) + " " + pages[2].text()
    entries = re.findall(r"(\d К-\d)\..*?\.{2,} ?(\d+)", contents)
    assert len(entries) == 8
    assert all(pages[int(sheet) - 1].text().startswith(label) for label, sheet in entries)


def test_an_appendix_continues_its_host_document():
    appendix = 'appendix = { letter = "В", code = "2026-14-ТМ.ПЗ", first_sheet = 12 }\n'
    pages = sheets(note(PROJECT + appendix + one_loop("dp-regulator")))
    assert pages[0].text().startswith("Приложение В (обязательное) Расчёт и подбор регулирующей арматуры В.1 Общие")
    assert "Таблица В.1 — Сводная" in pages[0].text()
    for number, page in enumerate(pages, 12):
        assert (page.text(85, 277, 195, 292), page.text(195, 284, 205, 292)) == ("2026-14-ТМ.ПЗ", str(number))


def test_the_specification_is_form_1_on_a3_with_form_3():
    twins = one_loop("dp-regulator") + one_loop("dp-regulator", tag='"РПД-2"')
    failed = one_loop("two-way", flow='"900 м³/ч"')
    pages = sheets(note(f"{PROJECT}specification = true\n{twins}{failed}"))
    page = pages[-1]
    assert (page.width, page.height) == pytest.approx((420, 297), abs=0.05)
    edges = list(accumulate((20, 130, 60, 35, 45, 20, 20, 25, 40), initial=20))
    columns, rows = page.bars()
    assert (columns, rows[:3]) == (edges[1:-1], [37, 45, 53])
    row = [page.text(left, 37, right, 53) for left, right in pairwise(edges)]
    assert [row[index] for index in (0, 2, 5, 6)] == ["РПД-1, РПД-2", "RDT-1-25-6,3", "шт.", "2"]
    assert "не принята: РК-1" in page.text()
    assert page.has_rule((230, 237), (415, 237), 0.5)
    assert all(page.has_rule((295, y), (415, y), 0.5) for y in (247, 262, 277))
    assert page.text(295, 237, 415, 247) == "2026-14-ТМ.СО"
    assert [page.text(a, 267, b, 277) for a, b in ((380, 395), (395, 415))] == ["", "1"], "one sheet has no number"
    assert pages[1].text(185, 272, 205, 277) == str(len(pages) - 1)


@pytest.mark.parametrize("name", ["substation", "boiler-house"])
def test_an_example_keeps_to_its_sheets(name):
    pages = [page for page in sheets(note((ROOT / f"cases/{name}.toml").read_text("utf-8"))) if page.width < 211]
    assert [page.strays(15) for page in pages[2:]] == [""] * len(pages[2:])
    assert min(character["size"] for page in pages for character in page.characters if character["upright"]) * MM > 1.7


@pytest.mark.parametrize(("detail", "most"), [("full", 33), ("brief", 15)])
def test_six_valves_with_modes_keep_to_their_number_of_sheets(detail, most):
    case = (ROOT / "benchmarks/cases/substation.toml").read_text("utf-8")
    assert len(sheets(note(case.replace("[project]", f'[project]\ndetail = "{detail}"')))) <= most


def test_the_brief_boiler_house_has_a_sheet_for_each_valve_and_two_for_the_one_with_modes():
    case = (ROOT / "cases/boiler-house.toml").read_text("utf-8")
    pages = sheets(note(case.replace("[project]", '[project]\ndetail = "brief"')))
    starts = [number for number, page in enumerate(pages) if re.match(r"\d РК-\d\.|Список исп", page.text())]
    assert [following - start for start, following in pairwise(starts)] == [1, 1, 1, 1, 2, 1, 1]


def test_a_long_type_code_stays_on_one_line_of_the_summary():
    case = """[[loop]]
    tag = "РУ-1"
    method = "pressure-reducer"
    catalog = "teplosila-rdt-ph"
    medium = "steam"
    flow = "2300 кг/ч"
    p_in = "12 бар изб."
    p_out = "2 бар изб."
    """
    assert "RDT-PH-1.2-50-20" in sheets(note(case))[2].text()
