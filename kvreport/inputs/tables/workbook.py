"""Reading an .xlsx workbook.

Calamine reads the values. It trusts a workbook's size, and tells neither errors from empty cells nor per cent
from plain numbers, so the package is surveyed first.
"""

import datetime
import io
import posixpath
import re
import zipfile
import zlib
from dataclasses import dataclass, field
from typing import Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from kvreport.inputs.limits import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED, MEGABYTE
from kvreport.inputs.problems import InputError, quoted
from kvreport.inputs.tables.grid import TOO_LARGE, Grid, Stored, tidy_cell

_DAMAGED = "файл повреждён или это не книга .xlsx; откройте его в Excel и сохраните как «Книга Excel»"
_DATE = "Excel превратил значение в дату; задайте ячейке текстовый формат и наберите его заново"
_NOT_CALCULATED = "формула не вычислена; откройте книгу в Excel и сохраните её"
_BUILT_IN_PERCENT = ("9", "10")
_Place = tuple[int, int]


@dataclass
class _Survey:
    faults: dict[_Place, str] = field(default_factory=dict)
    percents: set[_Place] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)
    height: int = 0
    width: int = 0


def _tag(element: ElementTree.Element) -> str:
    return element.tag.rpartition("}")[2]


def _elements(archive: zipfile.ZipFile, part: str, tag: str) -> list[ElementTree.Element]:
    return [element for element in ElementTree.fromstring(archive.read(part)).iter() if _tag(element) == tag]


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
    percent = {*_BUILT_IN_PERCENT, *(key for key, code in codes.items() if "%" in re.sub(r'"[^"]*"|\\.', "", code))}
    styles = [style for group in _elements(archive, "xl/styles.xml", "cellXfs") for style in group]
    return {str(index) for index, style in enumerate(styles) if style.get("numFmtId") in percent}


def _place(reference: str) -> _Place:
    letters = reference.rstrip("0123456789")
    column = sum((ord(letter) - ord("A") + 1) * 26**power for power, letter in enumerate(reversed(letters.upper())))
    return int(reference[len(letters) :]) - 1, column - 1


def _survey(archive: zipfile.ZipFile, part: str, percent_styles: set[str]) -> _Survey:
    survey, row, column = _Survey(), -1, -1
    with archive.open(part) as stream:
        for event, element in ElementTree.iterparse(stream, ("start", "end")):
            if (event, tag := _tag(element)) == ("start", "row"):
                row, column = int(element.get("r", row + 2)) - 1, -1
                survey.hidden_rows |= {row} if element.get("hidden") in ("1", "true") else set()
            elif (event, tag) == ("end", "c"):
                row, column = _place(element.attrib["r"]) if "r" in element.attrib else (row, column + 1)
                if inside := {_tag(child): child.text for child in element}:
                    survey.height, survey.width = max(survey.height, row + 1), max(survey.width, column + 1)
                if element.get("t") == "e":
                    survey.faults[row, column] = f"в ячейке ошибка формулы {quoted(inside.get('v'))}; исправьте её"
                elif "f" in inside and not inside.get("v") and element.get("t") != "str":
                    survey.faults[row, column] = _NOT_CALCULATED
                elif inside and element.get("s") in percent_styles:
                    survey.percents.add((row, column))
            if event == "end" and tag in ("c", "row"):
                element.clear()
    return survey


def _text(value: object, percent: bool) -> str:
    if isinstance(value, bool):
        return "да" if value else "нет"
    if isinstance(value, int | float):
        # Excel itself keeps 15 digits; the rest is binary noise.
        return Stored(f"{100 * value:.13g} %" if percent else f"{value:.15g}")
    return tidy_cell(str(value))


def _grid(name: str, sheet: Any, survey: _Survey) -> Grid:
    values = sheet.to_python(skip_empty_area=False)
    rows = [[""] * survey.width for _ in range(survey.height)]
    faults = survey.faults
    for r, row in enumerate(values[: survey.height]):
        for c, value in enumerate(row[: survey.width]):
            if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
                faults[r, c] = _DATE
            rows[r][c] = _text(value, (r, c) in survey.percents)
    for r, c in faults:
        rows[r][c] = rows[r][c] or "#"
    spare = MAX_CELLS
    for (top, left), (bottom, right) in sheet.merged_cell_ranges or ():
        covered = range(top, min(bottom + 1, survey.height)), range(left, min(right + 1, survey.width))
        if (spare := spare - len(covered[0]) * len(covered[1])) < 0:
            raise ValueError("merged cells overlap")
        for r, c in ((r, c) for r in covered[0] for c in covered[1]):
            rows[r][c] = rows[top][left]
            faults |= {(r, c): faults[top, left]} if (top, left) in faults else {}
    lines = list(range(1, len(rows) + 1))
    return Grid(name, rows, lines, sheet.name, faults=faults, hidden_rows=frozenset(survey.hidden_rows))


def _check_unpacked_size(archive: zipfile.ZipFile, name: str) -> None:
    if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED:
        message = f"в распакованном виде книга больше {MAX_UNPACKED // MEGABYTE} МБ; скопируйте таблицу в новую книгу"
        raise InputError.about(name, message)
    # A member that is longer than it claims fails its checksum here, without being unpacked any further.
    if archive.testzip() or len({member.lower() for member in archive.namelist()}) != len(archive.infolist()):
        raise ValueError("a damaged or repeated member")


def workbook_grids(data: bytes, name: str) -> tuple[list[Grid], list[str]]:
    """The visible sheets, and the names of the hidden ones."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check_unpacked_size(archive, name)
            parts, percent_styles = _sheet_parts(archive), _percent_styles(archive)
            book = CalamineWorkbook.from_filelike(io.BytesIO(data))
            sheets = [sheet for sheet in book.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet]
            hidden = [sheet.name for sheet in sheets if sheet.visible != SheetVisibleEnum.Visible]
            grids, cells = [], 0
            for title in (sheet.name for sheet in sheets if sheet.name not in hidden):
                survey = _survey(archive, parts[title], percent_styles)
                if survey.height > MAX_ROWS or survey.width > MAX_COLUMNS:
                    raise InputError.about(name, f"лист {quoted(title)}: {TOO_LARGE}")
                if (cells := cells + survey.height * survey.width) > MAX_CELLS:
                    raise InputError.about(name, f"в книге больше {MAX_CELLS} ячеек; скопируйте таблицу в новую книгу")
                grids.append(_grid(name, book.get_sheet_by_name(title), survey))
    except (
        CalamineError,
        ElementTree.ParseError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        LookupError,
        OSError,
        RuntimeError,
        StopIteration,
        ValueError,
    ) as error:
        raise InputError.about(name, _DAMAGED) from error
    return grids, hidden
