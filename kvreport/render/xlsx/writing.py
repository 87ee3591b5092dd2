"""Writing a table to a worksheet that is ready to filter and to print on A3."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

from kvreport.formula.numbers import rounded
from kvreport.formula.text import NBSP, spans
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.shapes import PT
from kvreport.render.wrapping import count_lines
from kvreport.render.xlsx.tables import Calculated, Cell, Column, Row, Table

FONT, POINTS = "Times New Roman", 11

_MM_PER_INCH, _PIXELS_PER_INCH = 25.4, 96
#: A line of text, and what a cell adds above and below its lines, mm.
_LINE, _PADDING = 1.25 * POINTS * PT, 1.2
#: Excel sets text wider on the screen than the font's metrics say.
_USABLE = 0.9
#: A row of Excel is at most 409 pt high.
_MOST_LINES = 28
_A3, _A4 = 8, 9
#: A wider table, mm, would shrink to under 6.5 pt on one sheet.
_WIDEST = 660
_MARKS: dict[str, dict[str, Any]] = {
    "plain": {},
    "italic": {"italic": True},
    "sub": {"font_script": 2},
    "sup": {"font_script": 1},
}


def _lines(cell: Cell, width: float, bold: bool) -> int:
    return count_lines(cell, Pen(POINTS, bold), _USABLE * (width - 2)) if isinstance(cell, str) else 1


def _parts(cell: Cell, width: float) -> list[Cell]:
    """A text too long for one row, such as hundreds of tags, goes on in the rows below."""
    if not isinstance(cell, str) or _lines(cell, width, True) <= _MOST_LINES:
        return [cell]
    parts = [""]
    for word in re.findall("[^ \n]+[ \n]*", cell):
        if parts[-1] and _lines(parts[-1] + word, width, True) > _MOST_LINES:
            parts.append("")
        parts[-1] += word
    return [part.rstrip() for part in parts]


def _continued(row: Row, columns: Sequence[Column]) -> Iterator[Row]:
    parts = (_parts(cell, column.width) for cell, column in zip(row.cells, columns, strict=True))
    return (Row(cells, row.strong) for cells in zip_longest(*parts, fillvalue=""))


def _number_format(value: float) -> str:
    """As many decimals as the note prints."""
    decimals = -int(rounded(value).as_tuple().exponent)
    return "0.000E+00" if decimals > 7 else "0." + "0" * decimals if decimals > 0 else "0"


class Writer:
    def __init__(self, book: Any) -> None:
        self._book = book
        self._formats: dict[tuple[tuple[str, Any], ...], Any] = {}

    def _format(self, **look: Any) -> Any:
        if (key := tuple(look.items())) not in self._formats:
            self._formats[key] = self._book.add_format(look)
        return self._formats[key]

    def _text(self, sheet: Any, row: int, column: int, text: str, look: dict[str, Any]) -> None:
        # The quote prefix keeps «=1+1» a text even after the cell is edited.
        cell, runs = self._format(**look, quote_prefix=True), list(spans(text.replace(NBSP, " ")))
        if len(runs) == 1 and runs[0].text.startswith("<r>"):
            # xlsxwriter would copy such a text into the file as XML.
            runs = [runs[0]._replace(text=part) for part in (runs[0].text[:1], runs[0].text[1:])]
        if len(runs) == 1:
            sheet.write_string(row, column, runs[0].text, cell)
            return
        fonts = ((self._format(bold=look["bold"], **_MARKS[style]), run) for run, style in runs if run)
        sheet.write_rich_string(row, column, *(item for pair in fonts for item in pair), cell)

    def _cell(self, sheet: Any, row: int, column: int, cell: Cell, look: dict[str, Any]) -> None:
        if isinstance(cell, Calculated):
            sheet.write_number(row, column, cell.value, self._format(**look, num_format=_number_format(cell.value)))
        elif not isinstance(cell, str):
            sheet.write_number(row, column, cell, self._format(**look))
        elif cell:
            self._text(sheet, row, column, cell, look)
        else:
            sheet.write_blank(row, column, None, self._format(**look))

    def _row(
        self, sheet: Any, index: int, row: Row, columns: Sequence[Column], height: float, border: int = 1, span: int = 1
    ) -> None:
        """The second cell covers `span` columns of the sheet."""
        lines = 1
        for position, (cell, column) in enumerate(zip(row.cells, columns, strict=True)):
            align = "left" if column.left else "center"
            look = {"bold": row.strong, "align": align, "valign": "vcenter", "text_wrap": True, "border": border}
            if position == 1 and span > 1:
                sheet.merge_range(index, 1, index, span, "", self._format(**look))
            self._cell(sheet, index, position + span - 1 if position > 1 else position, cell, look)
            lines = max(lines, _lines(cell, column.width, row.strong))
        sheet.set_row(index, round(max(height, min(lines, _MOST_LINES) * _LINE + _PADDING) / PT, 1))

    def _across(self, sheet: Any, index: int, text: str, table: Table, bold: bool) -> int:
        """A text over the whole width of the table. Returns the next free row."""
        whole = [Column("", sum(column.width for column in table.columns), left=True)]
        for row in _continued(Row((text,), bold), whole):
            sheet.merge_range(index, 0, index, len(table.columns) - 1, "")
            self._row(sheet, index, row, whole, 0, border=0)
            index += 1
        return index

    def _start(self, table: Table) -> tuple[Any, int]:
        """A new sheet with the lines above the table and its header; the index of the header's row."""
        sheet, columns, header = self._book.add_worksheet(table.name), table.columns, 0
        for position, column in enumerate(columns):
            sheet.set_column_pixels(position, position, round(column.width * _PIXELS_PER_INCH / _MM_PER_INCH))
        for text in filter(None, table.above):
            header = self._across(sheet, header, text, table, bold=not header)
        titles, centred = Row(tuple(column.title for column in columns)), [c._replace(left=False) for c in columns]
        self._row(sheet, header, titles, centred, table.header_height, border=2)
        return sheet, header

    def add_form(self, table: Table) -> None:
        """A sheet to fill in, printed on A4. In a row that is short of cells, the second spans the missing ones."""
        (sheet, index), columns = self._start(table), table.columns
        sheet.repeat_rows(index)
        for row in table.rows:
            span = len(columns) - len(row.cells) + 1
            wide = Column("", sum(column.width for column in columns[1 : 1 + span]))
            shown = [columns[0], wide, *columns[1 + span :]]
            for part in _continued(row, shown):
                index += 1
                self._row(sheet, index, part, shown, table.row_height, span=span)
        sheet.set_paper(_A4)
        sheet.set_margins(*(mm / _MM_PER_INCH for mm in (20, 10, 10, 10)))
        sheet.fit_to_pages(1, 0)
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{index + 1}"})

    def add(self, table: Table) -> None:
        (sheet, header), columns = self._start(table), table.columns
        rows = [part for row in table.rows for part in _continued(row, columns)]
        for index, row in enumerate(rows, header + 1):
            self._row(sheet, index, row, columns, table.row_height)
        if table.remark:
            self._across(sheet, header + len(rows) + 2, table.remark, table, bold=True)
        sheet.autofilter(header, 0, header + len(rows), len(columns) - 1)
        sheet.freeze_panes(header + 1, 1)
        sheet.ignore_errors({"number_stored_as_text": f"A1:XFD{header + len(rows) + 1}"})
        _prepare_for_print(sheet, header, sum(column.width for column in columns))


def _prepare_for_print(sheet: Any, header: int, width: float) -> None:
    sheet.set_paper(_A3)
    sheet.set_landscape()
    sheet.set_margins(*(mm / _MM_PER_INCH for mm in (20, 5, 10, 15)))
    sheet.fit_to_pages(math.ceil(width / _WIDEST), 0)
    sheet.repeat_columns(0)
    sheet.repeat_rows(header)
    sheet.set_footer(f'&R&"{FONT}"Лист &P', {"margin": 7 / _MM_PER_INCH})
