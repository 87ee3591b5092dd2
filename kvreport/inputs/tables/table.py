"""Finding the header of a table, and the rows of data under it."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from itertools import pairwise

from kvreport.inputs.limits import check_size
from kvreport.inputs.names import DASHES, known_name
from kvreport.inputs.numerals import split_quantity
from kvreport.inputs.problems import InputError, Problem, quoted, suggestion
from kvreport.inputs.spellings import find_unit
from kvreport.inputs.tables.grid import OLE_SIGNATURE, ZIP_SIGNATURE, Grid, csv_grids
from kvreport.inputs.tables.headings import Heading

#: The sheet of a blank table that explains its columns.
HELP_SHEET = "Пояснения"
_HEADER_WITHIN = 40
_DEEPEST_HEADER = 3
_UNIT_COLUMN = re.compile(r"ед\.?(\s*изм\w*\.?)?|единиц[аы]( измерения)?|размерность|units?", re.IGNORECASE)
_TOTAL = re.compile(r"(итого|всего|total)\b", re.IGNORECASE)

HeadingReader = Callable[[Sequence[str]], Heading]


@dataclass(frozen=True)
class Table:
    """The header takes up the rows from `top` to `first`, where the data starts."""

    grid: Grid
    headings: Sequence[Heading]
    top: int
    first: int

    @property
    def score(self) -> tuple[int, int]:
        """How well the header is understood."""
        known = [heading for heading in self.headings if heading.targets]
        return len({heading.targets[0] for heading in known}), sum(heading.unit is not None for heading in known)

    def titles(self) -> list[str]:
        """The text above the header."""
        return [text for row in range(self.top) if (text := self.row_text(row))]

    def row_text(self, row: int) -> str:
        return "; ".join(filter(None, dict.fromkeys(self.grid.rows[row])))

    def heading(self, column: int) -> Heading:
        return self.headings[column] if column < len(self.headings) else Heading("", [])

    @cached_property
    def unit_columns(self) -> list[int]:
        return [column for column, h in enumerate(self.headings) if column and _UNIT_COLUMN.fullmatch(h.text)]

    def cells(self, row: int) -> dict[int, str]:
        """Those that hold something. A cell under «Ед. изм.» is joined to the one on its left."""
        cells = {column: text for column, text in enumerate(self.grid.rows[row]) if text.strip(DASHES)}
        for column in [column for column in self.unit_columns if column in cells]:
            unit = cells.pop(column)
            cells |= {column - 1: f"{cells[column - 1]} {unit}"} if column - 1 in cells else {}
        return cells

    def data_rows(self, notices: list[Problem]) -> Iterator[int]:
        """Leaves out the column numbers, a repeated header, captions and totals; the last two with a notice."""
        grid = self.grid
        header = grid.rows[self.top : self.first]
        for row in range(self.first, len(grid.rows)):
            texts = list(self.cells(row).values())
            if not texts or grid.rows[row] in header or _numbers_columns(texts, row == self.first):
                continue
            caption = len(set(texts)) == 1 and not all(map(is_figure, texts))
            if caption or any(_TOTAL.match(text) for text in texts[:3]):
                notices.append(grid.problem(row, f"строка пропущена: {quoted(self.row_text(row))}"))
                continue
            if row in grid.hidden_rows:
                notices.append(grid.problem(row, "строка скрыта, но прочитана вместе с остальными"))
            if grid.delimiter == "," and len(grid.rows[row]) > max(map(len, header)):
                message = (
                    "значений больше, чем столбцов: запятая разделяет и столбцы, и дробную часть; "
                    "сохраните таблицу как .xlsx или с разделителем «;»"
                )
                raise InputError([grid.problem(row, message)])
            yield row


def is_figure(text: str) -> bool:
    return (parts := split_quantity(text)) is not None and (not parts[1] or find_unit(parts[1]) is not None)


def _numbers_columns(texts: list[str], under_header: bool) -> bool:
    return len(texts) > (2 if under_header else 4) and texts == [str(number + 1) for number in range(len(texts))]


def _levels(rows: Sequence[Sequence[str]]) -> list[tuple[str, ...]]:
    """The cells above each column. CSV leaves a merged group's name in its first cell only."""
    width = max(map(len, rows))
    columns = [[row[column] if column < len(row) else "" for row in rows] for column in range(width)]
    for left, column in pairwise(columns):
        if len(rows) > 1 and not column[0] and column[1] and left[1] and left[1] != left[0]:
            column[0] = left[0]
    return [tuple(column) for column in columns]


def find_header(grid: Grid, read: HeadingReader) -> Table | None:
    """The one to three rows that name the most known columns, if they name at least two."""
    read = cache(read)
    best = None
    filled = [row for row, cells in enumerate(grid.rows) if any(cells)][:_HEADER_WITHIN]
    for top in filled:
        # Most rows are ruled out quickly: a header has at least one cell that is known by itself.
        if not any(read((cell,)).targets for row in grid.rows[top : top + _DEEPEST_HEADER] for cell in row):
            continue
        for first in range(top + 1, min(top + _DEEPEST_HEADER, len(grid.rows)) + 1):
            if first > top + 1 and any(map(is_figure, grid.rows[first - 1])):
                break
            table = Table(grid, [read(levels) for levels in _levels(grid.rows[top:first])], top, first)
            if table.score[0] > 1 and (
                best is None or (table.score, top - first) > (best.score, best.top - best.first)
            ):
                best = table
        if best and any(map(is_figure, grid.rows[top])) and top >= best.first:
            break
    return best


def read_tables(
    data: bytes, name: str, sheet: str | None, find: Callable[[Grid], Table | None], notices: list[Problem]
) -> list[Table]:
    """The table of a CSV file, or those of a workbook's sheets. Sheets that are passed over get a notice."""
    check_size(len(data), name)
    if not data.startswith((ZIP_SIGNATURE, OLE_SIGNATURE)):
        if sheet is not None:
            raise InputError.about(name, "в файле CSV нет листов; не указывайте лист")
        grids = csv_grids(data, name)
        best = max(filter(None, map(find, grids)), key=lambda table: table.score, default=None)
        if damage := next((grid.damage for grid in ([best.grid] if best else grids) if grid.damage), None):
            raise InputError([damage])
        return [best] if best else []

    from kvreport.inputs.tables.workbook import workbook_grids

    grids, hidden = workbook_grids(data, name)
    if sheet is not None:
        titles = [grid.sheet for grid in grids]
        if not (grids := [grid for grid in grids if grid.sheet == known_name(sheet, titles)]):
            raise InputError.about(name, f"нет листа {quoted(sheet)}; {suggestion(sheet, titles)}")
    else:
        notices += (Problem(name, None, f"скрытый лист {quoted(title)} пропущен") for title in hidden)
    tables = []
    for grid in grids:
        if grid.sheet == HELP_SHEET and len(grids) > 1:
            continue
        if table := find(grid):
            tables.append(table)
        elif grid.rows:
            notices.append(grid.problem(None, "пропущен: нет строки с известными заголовками"))
    return tables
