"""The cells of a table as text, from a CSV file or a sheet of a workbook."""

import csv
import io
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from kvreport.inputs.decoding import decode
from kvreport.inputs.limits import MAX_COLUMNS, MAX_ROWS
from kvreport.inputs.names import INVISIBLE
from kvreport.inputs.problems import KeyPath, Problem, quoted

TOO_LARGE = f"в таблице больше {MAX_ROWS} строк или {MAX_COLUMNS} столбцов; удалите лишние"
#: How an .xlsx or .ods file starts, and an .xls one.
ZIP_SIGNATURE, OLE_SIGNATURE = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_OPEN_QUOTE = "не закрыта кавычка: в одну ячейку попали и следующие строки"


class Stored(str):
    """The text of a cell that a workbook holds as a number, so that its point is certainly decimal."""


@dataclass(frozen=True)
class Grid:
    """Rows and columns count from 0. A merged cell gives its text to every cell that it covers."""

    file: str
    rows: list[list[str]]
    #: The number of each row as the user sees it.
    lines: list[int]
    sheet: str = ""
    delimiter: str = ""
    #: Why a cell cannot be used, by its row and column.
    faults: Mapping[tuple[int, int], str] = field(default_factory=dict)
    hidden_rows: frozenset[int] = frozenset()
    #: Why the rows end early. It counts only if this is the right way to split the file.
    damage: Problem | None = None
    #: Rows and columns have changed places; messages put them back.
    across: bool = False

    def transposed(self) -> "Grid":
        """Of a table that runs across the page, and so has few rows."""
        rows = [list(column) for column in zip_longest(*self.rows[:MAX_COLUMNS], fillvalue="")]
        faults = {(column, row): fault for (row, column), fault in self.faults.items()}
        return replace(self, rows=rows, faults=faults, hidden_rows=frozenset(), delimiter="", across=True)

    def problem(self, row: int | None, message: str, column: int | None = None, path: KeyPath = ()) -> Problem:
        """`row` is None for the whole table."""
        if self.across:
            row, column = column, row
        place = [f"лист {quoted(self.sheet)}"] if self.sheet else []
        place += [] if column is None else [f"столбец {column_letters(column)}"]
        text = f"{', '.join(place)}: {message}" if place else message
        return Problem(self.file, None if row is None else self.lines[row], text, path)


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def tidy_cell(text: str) -> str:
    """Line breaks stay, since they may part the items of a list; the apostrophe that marks a text goes."""
    lines = (" ".join(line.split()) for line in INVISIBLE.sub("", text).splitlines())
    return re.sub(r"""^'(?=[-+0-9])|^="(.*)"$""", lambda match: match[1] or "", "\n".join(filter(None, lines)))


def csv_grids(data: bytes, name: str) -> list[Grid]:
    """The file split by each sign that may be its delimiter; only the right one gives a header."""
    text = decode(data, name) + "\n"
    if declared := re.match(r'"?sep=([^"\n])"?[;,\t]*(?=\n)', text, re.IGNORECASE):
        return [_split(text[declared.end() :], name, declared[1])]
    return [_split(text, name, delimiter) for delimiter in ";\t,|" if delimiter in text]


def _split(text: str, name: str, delimiter: str) -> Grid:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    rows: list[list[str]] = []
    lines: list[int] = []
    start, damage = 1, None
    try:
        for row in reader:
            cells = [tidy_cell(cell) for cell in row]
            if len(rows) >= MAX_ROWS or any(cells[MAX_COLUMNS:]):
                damage = TOO_LARGE
            elif any("\n" in cell and cell.count(delimiter) >= max(2, _width(rows) - 1) for cell in row):
                damage = _OPEN_QUOTE
            if damage:
                break
            if any(cells):
                rows.append(cells[:MAX_COLUMNS])
                lines.append(start)
            start = reader.line_num + 1
    except csv.Error:
        damage = _OPEN_QUOTE
    return Grid(name, rows, lines, delimiter=delimiter, damage=Problem(name, start, damage) if damage else None)


def _width(rows: list[list[str]]) -> int:
    return len(rows[-1]) if rows else MAX_COLUMNS
