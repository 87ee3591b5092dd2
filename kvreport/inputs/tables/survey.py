"""What the readers of all workbook formats share: a sheet's values and their circumstances become a grid."""

import datetime
import re
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field
from xml.etree import ElementTree

from kvreport.inputs.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED, MEGABYTE
from kvreport.inputs.problems import InputError, quoted
from kvreport.inputs.tables.grid import TOO_LARGE, Grid, Stored, tidy_cell

DAMAGED = "файл повреждён или это не книга .xlsx, .xls или .ods; откройте его в Excel и сохраните как «Книга Excel»"
DATE = "Excel превратил значение в дату; задайте ячейке текстовый формат и наберите его заново"
NOT_CALCULATED = "формула не вычислена; откройте книгу в Excel и сохраните её"

#: A row and a column, from 0.
Place = tuple[int, int]
#: The visible sheets, and the names of the hidden ones.
Sheets = tuple[list[Grid], list[str]]


@dataclass
class Survey:
    """What the values of a sheet do not tell by themselves."""

    faults: dict[Place, str] = field(default_factory=dict)
    percents: set[Place] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    #: The first and the last cell of each merged range.
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    height: int = 0
    width: int = 0


def formula_error(code: object) -> str:
    return f"в ячейке ошибка формулы {quoted(code)}; исправьте её"


def is_percent_format(code: str) -> bool:
    """Whether a number format multiplies by 100; a sign in quotes is only printed."""
    return "%" in re.sub(r'"[^"]*"|\\.', "", code)


def local_name(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def check_archive(archive: zipfile.ZipFile, name: str) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        message = f"в распакованном виде книга больше {MAX_UNPACKED // MEGABYTE} МБ; скопируйте таблицу в новую книгу"
        raise InputError.about(name, message)
    # A member that is longer than it claims fails its checksum here, without being unpacked any further.
    if archive.testzip() or len({member.lower() for member in archive.namelist()}) != len(archive.infolist()):
        raise ValueError("a damaged or repeated member")


class CellBudget:
    """Holds the sheets of one workbook to the limits of size."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._cells = 0

    def check(self, title: str, height: int, width: int) -> None:
        if height > MAX_ROWS or width > MAX_COLUMNS:
            raise InputError.about(self._name, f"лист {quoted(title)}: {TOO_LARGE}")
        if self._cells + height * width > MAX_CELLS:
            raise InputError.about(self._name, f"в книге больше {MAX_CELLS} ячеек; скопируйте таблицу в новую книгу")

    def spend(self, title: str, height: int, width: int) -> None:
        self.check(title, height, width)
        self._cells += height * width


def _text(value: object, percent: bool) -> str:
    if isinstance(value, bool):
        return "да" if value else "нет"
    if isinstance(value, int | float):
        # Excel itself keeps 15 digits; the rest is binary noise.
        return Stored(f"{100 * value:.13g} %" if percent else f"{value:.15g}")
    return tidy_cell(str(value))


def sheet_grid(name: str, title: str, values: Sequence[Sequence[object]], survey: Survey) -> Grid:
    rows = [[""] * survey.width for _ in range(survey.height)]
    faults = survey.faults
    for r, row in enumerate(values[: survey.height]):
        for c, value in enumerate(row[: survey.width]):
            if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
                faults[r, c] = DATE
            rows[r][c] = _text(value, (r, c) in survey.percents)
    for r, c in faults:
        rows[r][c] = rows[r][c] or "#"
    spare = MAX_CELLS
    for (top, left), (bottom, right) in survey.merged:
        covered = range(top, min(bottom + 1, survey.height)), range(left, min(right + 1, survey.width))
        if (spare := spare - len(covered[0]) * len(covered[1])) < 0:
            raise ValueError("merged cells overlap")
        for r, c in ((r, c) for r in covered[0] for c in covered[1]):
            rows[r][c] = rows[top][left]
            faults |= {(r, c): faults[top, left]} if (top, left) in faults else {}
    lines = list(range(1, len(rows) + 1))
    return Grid(name, rows, lines, title, faults=faults, hidden_rows=frozenset(survey.hidden_rows))
