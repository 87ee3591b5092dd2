"""Reading an .xls workbook.

Calamine would give a formula's error as an empty cell and 5 % as 0.05, and the binary format cannot be surveyed
beside it as the XML ones are. So xlrd, which tells both, reads these.
"""

import io
import struct
from typing import Any

import xlrd
from xlrd.compdoc import CompDoc, CompDocError

from kvreport.inputs.problems import InputError
from kvreport.inputs.tables.survey import DATE, CellBudget, Sheets, Survey, formula_error, is_percent_format, sheet_grid

_UNREADABLE = "книга защищена паролем, повреждена или это не книга Excel; сохраните её как .xlsx без пароля"
_EMPTY = (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK)


def _percent_styles(book: Any) -> set[int]:
    codes = {key: number_format.format_str or "" for key, number_format in book.format_map.items()}
    return {index for index, style in enumerate(book.xf_list) if is_percent_format(codes.get(style.format_key, ""))}


def _read(sheet: Any, percent_styles: set[int]) -> tuple[list[list[object]], Survey]:
    survey = Survey(hidden_rows={row for row, info in sheet.rowinfo_map.items() if info.hidden})
    survey.merged = [((top, left), (below - 1, beyond - 1)) for top, below, left, beyond in sheet.merged_cells]
    values: list[list[object]] = []
    for row in range(sheet.nrows):
        values.append(sheet.row_values(row))
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in _EMPTY:
                continue
            survey.height, survey.width = row + 1, max(survey.width, column + 1)
            if kind == xlrd.XL_CELL_ERROR:
                survey.faults[row, column] = formula_error(xlrd.error_text_from_code.get(values[row][column], "#"))
                values[row][column] = ""
            elif kind == xlrd.XL_CELL_DATE:
                survey.faults[row, column] = DATE
            elif kind == xlrd.XL_CELL_BOOLEAN:
                values[row][column] = bool(values[row][column])
            elif sheet.cell_xf_index(row, column) in percent_styles:
                survey.percents.add((row, column))
    return values, survey


def _sheets(book: Any, name: str) -> Sheets:
    grids, hidden = [], []
    budget, percent_styles = CellBudget(name), _percent_styles(book)
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        if sheet.visibility:
            hidden.append(sheet.name)
        else:
            values, survey = _read(sheet, percent_styles)
            budget.spend(sheet.name, survey.height, survey.width)
            grids.append(sheet_grid(name, sheet.name, values, survey))
        book.unload_sheet(index)
    return grids, hidden


def _check_short_stream(data: bytes) -> None:
    """A small book lies in a chain of short sectors, which xlrd would follow for ever if damage closed it."""
    document = CompDoc(data, logfile=io.StringIO())
    for entry in document.dirlist:
        if entry.name.lower() in ("workbook", "book") and entry.tot_size < document.min_size_std_stream:
            sector, seen = entry.first_SID, set()
            while sector >= 0:
                if sector in seen:
                    raise CompDocError("a closed chain of sectors")
                seen.add(sector)
                sector = document.SSAT[sector]


def xls_sheets(data: bytes, name: str) -> Sheets:
    try:
        _check_short_stream(data)
        with xlrd.open_workbook(
            file_contents=data, formatting_info=True, ragged_rows=True, on_demand=True, logfile=io.StringIO()
        ) as book:
            return _sheets(book, name)
    # xlrd checks little itself, so a damaged file fails in many ways.
    except (
        xlrd.XLRDError,
        CompDocError,
        struct.error,
        ArithmeticError,
        AssertionError,
        AttributeError,
        LookupError,
        RecursionError,
        TypeError,
        ValueError,
    ) as error:
        raise InputError.about(name, _UNREADABLE) from error
