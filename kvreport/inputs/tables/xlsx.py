"""Reading an .xlsx workbook.

Calamine reads the values. It trusts a workbook's size, and tells neither errors from empty cells nor per cent
from plain numbers, so the package is surveyed first.
"""

import io
import posixpath
import zipfile
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from kvreport.inputs.tables.survey import (
    NOT_CALCULATED,
    CellBudget,
    Place,
    Sheets,
    Survey,
    formula_error,
    is_percent_format,
    local_name,
    sheet_grid,
)

_BUILT_IN_PERCENT = ("9", "10")


def _elements(archive: zipfile.ZipFile, part: str, tag: str) -> list[ElementTree.Element]:
    return [element for element in ElementTree.fromstring(archive.read(part)).iter() if local_name(element) == tag]


def _sheet_parts(archive: zipfile.ZipFile) -> dict[str, str]:
    links = {e.get("Id"): e.get("Target", "") for e in _elements(archive, "xl/_rels/workbook.xml.rels", "Relationship")}
    parts: dict[str, str] = {}
    for sheet in _elements(archive, "xl/workbook.xml", "sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        if parts.setdefault(sheet.attrib["name"], part := posixpath.join("/xl", links[link])[1:]) != part:
            raise ValueError("two sheets of one name")
    return parts


def _percent_styles(archive: zipfile.ZipFile) -> set[str]:
    if "xl/styles.xml" not in archive.namelist():
        return set()
    codes = {e.get("numFmtId"): e.get("formatCode", "") for e in _elements(archive, "xl/styles.xml", "numFmt")}
    percent = {*_BUILT_IN_PERCENT, *(key for key, code in codes.items() if is_percent_format(code))}
    styles = [style for group in _elements(archive, "xl/styles.xml", "cellXfs") for style in group]
    return {str(index) for index, style in enumerate(styles) if style.get("numFmtId") in percent}


def _place(reference: str) -> Place:
    letters = reference.rstrip("0123456789")
    column = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))
    return int(reference[len(letters) :]) - 1, column - 1


def _survey(archive: zipfile.ZipFile, part: str, percent_styles: set[str]) -> Survey:
    survey, row, column = Survey(), -1, -1
    with archive.open(part) as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if (event, tag := local_name(element)) == ("start", "row"):
                row, column = int(element.get("r", row + 2)) - 1, -1
                survey.hidden_rows |= {row} if element.get("hidden") in ("1", "true") else set()
            elif (event, tag) == ("end", "c"):
                row, column = _place(element.attrib["r"]) if "r" in element.attrib else (row, column + 1)
                if inside := {local_name(child): child.text for child in element}:
                    survey.height, survey.width = max(survey.height, row + 1), max(survey.width, column + 1)
                if element.get("t") == "e":
                    survey.faults[row, column] = formula_error(inside.get("v"))
                elif "f" in inside and not inside.get("v") and element.get("t") != "str":
                    survey.faults[row, column] = NOT_CALCULATED
                elif inside and element.get("s") in percent_styles:
                    survey.percents.add((row, column))
            if event == "end" and tag in ("c", "row"):
                element.clear()
    return survey


def xlsx_sheets(data: bytes, archive: zipfile.ZipFile, name: str) -> Sheets:
    parts, percent_styles = _sheet_parts(archive), _percent_styles(archive)
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
    hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
    grids, budget = [], CellBudget(name)
    for title in (sheet.name for sheet in sheets if sheet.name not in hidden):
        survey = _survey(archive, parts[title], percent_styles)
        budget.spend(title, survey.height, survey.width)
        sheet = book.get_sheet_by_name(title)
        survey.merged = sheet.merged_cell_ranges or []
        grids.append(sheet_grid(name, title, sheet.to_python(skip_empty_area=False), survey))
    return grids, hidden
