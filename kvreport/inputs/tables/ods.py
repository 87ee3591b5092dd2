"""Reading an .ods workbook. As with .xlsx, Calamine reads the values once the content has been surveyed."""

import io
import zipfile
from collections.abc import Iterator
from itertools import product
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetVisibleEnum

from kvreport.inputs.tables.survey import (
    NOT_CALCULATED,
    CellBudget,
    Sheets,
    Survey,
    formula_error,
    local_name,
    sheet_grid,
)

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
#: Only this extension of LibreOffice's marks a formula's error.
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def _count(element: ElementTree.Element, attribute: str) -> int:
    count = int(element.get(f"{_TABLE}number-{attribute}", 1))
    if count < 1:
        raise ValueError("a count below one")
    return count


def _filled_cells(row: ElementTree.Element) -> Iterator[tuple[range, ElementTree.Element]]:
    """Each cell with the columns that it is repeated over."""
    column = 0
    for cell in row:
        columns = range(column, column + _count(cell, "columns-repeated"))
        column = columns.stop
        if _VALUE_TYPE in cell.attrib or f"{_TABLE}formula" in cell.attrib:
            yield columns, cell


def _fault(cell: ElementTree.Element) -> str | None:
    if cell.get(_CALC_TYPE) == "error":
        return formula_error("".join(cell.itertext()))
    if _VALUE_TYPE not in cell.attrib and len(cell) == 0:
        return NOT_CALCULATED
    return None


def _survey(table: ElementTree.Element, title: str, budget: CellBudget) -> Survey:
    survey, rows = Survey(), range(0)
    for row in table.iter(f"{_TABLE}table-row"):
        rows = range(rows.stop, rows.stop + _count(row, "rows-repeated"))
        for columns, cell in _filled_cells(row):
            survey.height, survey.width = rows.stop, max(survey.width, columns.stop)
            budget.check(title, survey.height, survey.width)
            if fault := _fault(cell):
                survey.faults |= dict.fromkeys(product(rows, columns), fault)
            elif cell.get(_VALUE_TYPE) == "percentage":
                survey.percents.update(product(rows, columns))
            down, across = _count(cell, "rows-spanned") - 1, _count(cell, "columns-spanned") - 1
            if down or across:
                survey.merged += [((r, c), (r + down, c + across)) for r, c in product(rows, columns)]
        if survey.height == rows.stop and row.get(f"{_TABLE}visibility") in ("collapse", "filter"):
            survey.hidden_rows.update(rows)
    budget.spend(title, survey.height, survey.width)
    return survey


def ods_sheets(data: bytes, archive: zipfile.ZipFile, name: str) -> Sheets:
    # Calamine unpacks every sheet as it opens the book, so the hidden ones count towards the limits too.
    surveys, budget = {}, CellBudget(name)
    with archive.open("content.xml") as stream:
        for _, element in ElementTree.iterparse(stream):
            if local_name(element) == "table":
                title = element.get(f"{_TABLE}name", "")
                if title in surveys:
                    raise ValueError("two sheets of one name")
                surveys[title] = _survey(element, title, budget)
                element.clear()
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids, hidden = [], []
    for sheet in book.sheets_metadata:
        if sheet.visible == SheetVisibleEnum.Visible:
            values = book.get_sheet_by_name(sheet.name).to_python(skip_empty_area=False)
            grids.append(sheet_grid(name, sheet.name, values, surveys[sheet.name]))
        else:
            hidden.append(sheet.name)
    return grids, hidden
