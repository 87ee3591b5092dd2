"""The workbook, read back by another library."""

import io
import zipfile

import openpyxl
import pytest

import kvreport
from tests.support.cases import CASE_FILES, calculated, one_loop


def regulator(tag, **keys):
    """10 м³/ч at 100 кПа, so Kv is 10 м³/ч."""
    given = {"flow": '"10 м³/ч"', "dp_available": '"2 бар"', "losses": '{ system = "100 кПа" }'}
    unset = dict.fromkeys(("losses_outside", "temperature", "p_in"))
    return one_loop("dp-regulator", tag=f"'{tag}'", **(given | unset | keys))


def workbook(text):
    return openpyxl.load_workbook(io.BytesIO(kvreport.render_xlsx(calculated(text))))


def records(sheet):
    """The rows under the filter, as cells by column title."""
    header, *rows = sheet[sheet.auto_filter.ref]
    return [{title.value: cell for title, cell in zip(header, row, strict=True)} for row in rows]


def column(sheet, title):
    return [record[title].value for record in records(sheet)]


def test_the_specification_sums_equal_valves_and_names_what_is_left_out():
    loops = regulator("А") + regulator("Б") + regulator("В", flow='"9000 м³/ч"')
    sheet = workbook(f'[project]\ncode = "26-ТМ.РР"\n{loops}')["Спецификация"]
    (item,) = records(sheet)
    assert len(item) == 9
    assert (item["Поз."].value, item["Кол."].value, item["Ед. измерения"].value) == ("А,\nБ", 2, "шт.")
    assert sheet["A2"].value == "26-ТМ.СО"
    assert sheet.cell(sheet.max_row, 1).value.endswith("не принята: В.")


def test_figures_are_unrounded_numbers_in_the_units_of_their_headers():
    sheet = workbook(regulator("А") + regulator("Б", dp_available='"4 бар"'))["Контуры"]
    assert column(sheet, "Расчётный перепад, кПа") == [100, 300]
    assert column(sheet, "Kv без запаса, м³/ч") == pytest.approx([10, 10 / 3**0.5], rel=1e-12)
    assert [record["Kv без запаса, м³/ч"].number_format for record in records(sheet)] == ["0", "0.000"]
    assert "Расход газа, нм³/ч" not in records(sheet)[0]


def test_a_failed_loop_stands_out():
    book = workbook(regulator("А") + regulator("Б", flow='"9000 м³/ч"'))
    good, failed = (record["Результат"] for record in records(book["Контуры"]))
    assert (good.font.b, failed.font.b, failed.value) == (False, True, "Не выбрана")
    assert {"Выполняется", "Не проверено", "Не выполняется"} <= set(column(book["Проверки"], "Результат"))


def test_modes_get_a_sheet_where_there_are_any():
    assert workbook(regulator("А")).sheetnames == ["Спецификация", "Контуры", "Проверки"]
    modes = "".join(f'[[loop.mode]]\nname = "{n}"\nflow = "{q} м³/ч"\n' for n, q in (("Зима", 8), ("Лето", 2)))
    sheet = workbook(regulator("А", flow=None) + modes)["Режимы"]
    assert column(sheet, "Режим") == ["Зима", "Лето"]
    assert column(sheet, "Определяющий") == ["да", "нет"]
    assert column(sheet, "Kv без запаса, м³/ч") == pytest.approx([8, 2])


@pytest.mark.parametrize(
    "typed", ["=1+1", "{=A1}", "+7", "@x", "007", "1e5", "1.10", "mailto:x", "<r>&</r>", "<r><t>ж</t></r>", "阀"]
)
def test_typed_text_stays_text(typed):
    book = workbook(f"[project]\nname = '{typed}'\n" + regulator(typed, name=f"'{typed}'"))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    same = [cell for cell in cells if cell.value == typed]
    assert len(same) > 6
    assert all(cell.data_type == "s" and cell.quotePrefix for cell in same)
    assert not any(cell.data_type == "f" or cell.hyperlink for cell in cells)


def test_a_list_of_tags_too_long_for_a_row_goes_on_below():
    tags = [f"РПД-{number}" for number in range(60)]
    sheet = workbook("".join(map(regulator, tags)))["Спецификация"]
    assert "\n".join(column(sheet, "Поз.")) == ",\n".join(tags)
    assert [count for count in column(sheet, "Кол.") if count] == [60]
    assert max(row.height for row in sheet.row_dimensions.values()) < 409


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.stem)
def test_every_case_is_ready_to_print(path):
    text = path.read_text("utf-8")
    book = workbook(text)
    assert column(book["Контуры"], "Позиция") == [loop.tag for loop in calculated(text).loops]
    for sheet in book:
        header = sheet[sheet.auto_filter.ref][0][0].row
        assert (sheet.page_setup.paperSize, sheet.page_setup.orientation) == (8, "landscape")
        assert sheet.sheet_properties.pageSetUpPr.fitToPage
        assert (sheet.print_title_rows, sheet.freeze_panes) == (f"${header}:${header}", f"B{header + 1}")


def test_nothing_depends_on_the_clock():
    data = kvreport.render_xlsx(calculated(regulator("А")))
    assert data == kvreport.render_xlsx(calculated(regulator("А")))
    assert {entry.date_time[0] for entry in zipfile.ZipFile(io.BytesIO(data)).infolist()} == {1980}
    properties = openpyxl.load_workbook(io.BytesIO(data)).properties
    assert properties.created.year == properties.modified.year == 2000
