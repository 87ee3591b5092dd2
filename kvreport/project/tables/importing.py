"""Turning a table with one loop a row into a case file."""

from collections.abc import Iterator
from pathlib import PurePath
from typing import Any

from kvreport.catalog.library import Library
from kvreport.formula.units import BASIS_LABELS
from kvreport.inputs.fields import FORMAT
from kvreport.inputs.limits import MAX_LOOPS, capped, excesses
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import InputError, KeyPath, Problem, quoted
from kvreport.inputs.tables.cells import (
    TableDocument,
    check_signs,
    column_legend,
    unused_columns,
)
from kvreport.inputs.tables.headings import Target
from kvreport.inputs.tables.imported import Imported
from kvreport.inputs.tables.table import Table, read_tables
from kvreport.inputs.writing import toml_comment, toml_lines
from kvreport.project.case import parse_case
from kvreport.project.tables.forms import FORM, ListFinder
from kvreport.project.tables.loops import Cell, LoopRows, read_loops
from kvreport.project.tables.rows import Row, RowReader

_NO_HEADER = (
    "не найдена строка заголовков: нужны столбцы вроде «Позиция», «Метод», «Расход, м³/ч»; "
    "пустую таблицу создаст команда kvreport new --xlsx"
)


def _grouped(notices: list[Problem]) -> list[Problem]:
    """One notice for all the rows that it concerns."""
    groups: dict[str, list[Problem]] = {}
    for notice in sorted(dict.fromkeys(notices), key=lambda notice: notice.line or 0):
        groups.setdefault(notice.message, []).append(notice)
    return [
        Problem(first.file, first.line, first.message + (f" (таких строк: {len(rest) + 1})" if rest else ""))
        for first, *rest in groups.values()
    ]


def _heading_comment(name: str, tables: list[Table], rows: list[Row]) -> Iterator[str]:
    yield f"Исходные данные из таблицы {PurePath(name).name}."
    for table in tables:
        used: dict[int, set[Target]] = {}
        for target, column in (pair for row in rows if row.table is table for pair in row.columns.items()):
            used.setdefault(column, set()).add(target)
        yield from table.titles()
        yield f"Столбцы листа {quoted(table.grid.sheet)}:" if table.grid.sheet else "Столбцы:"
        yield from column_legend(table, used)


def _faults(name: str, head: dict[str, Any], loops: list[LoopRows], library: Library) -> tuple[Problem, ...]:
    """What keeps the rows from being a valid case."""
    origins: dict[KeyPath, Cell] = {}
    for number, loop in enumerate(loops):
        origins |= {("loop", number, *path): cell for path, cell in loop.origins()}
    document = TableDocument(name, "", {**head, "loop": [loop.keys() for loop in loops]}, origins)
    document.reject(excesses(document.data))
    try:
        parse_case(document, library)
    except InputError as error:
        return error.problems
    return ()


def import_loops(
    data: bytes,
    name: str,
    library: Library,
    *,
    method: str | None = None,
    catalog: str | None = None,
    pressure_basis: str | None = None,
    sheet: str | None = None,
    draft: bool = False,
) -> Imported:
    """`method` and `catalog` serve the rows that name none.

    Raises `InputError` unless the case is valid. With `draft`, only for cells that cannot be carried over:
    what is wrong with the case itself then comes among the notices.
    """
    basis = next((b for b in BASIS_LABELS if b == known_name(pressure_basis or "", BASIS_LABELS)), None)
    if pressure_basis and not basis:
        raise InputError.about("", f"pressure-basis: {quoted(pressure_basis)} не подходит; допустимы: gauge, absolute")
    reader = RowReader(library, method, catalog, basis)
    problems, notices = reader.problems, reader.notices
    finder = ListFinder()
    tables = read_tables(data, name, sheet, finder.find, notices)
    indices = [list(table.data_rows(notices)) for table in tables]
    if not any(indices):
        if finder.forms:
            raise InputError([finder.forms[0].problem(None, FORM)])
        raise InputError([Problem(name, None, "в таблице нет ни одного контура" if tables else _NO_HEADER), *notices])
    if sum(map(len, indices)) > MAX_LOOPS:
        raise InputError.about(name, f"в таблице больше {MAX_LOOPS} контуров; разделите её на несколько")
    loops: list[LoopRows] = []
    for table, own in zip(tables, indices, strict=True):
        notices += unused_columns(table, own)
        check_signs(table, own, problems, notices)
        loops += read_loops(reader, table, own)
    head: dict[str, Any] = {"format": FORMAT, "project": {"name": "", "code": ""}}
    head["project"] |= {"pressure_basis": basis} if basis else {}
    faults = _faults(name, head, loops, library) if loops else ()
    if problems or (faults and not draft):
        # A column that was not understood often explains a missing key.
        ordered = sorted(dict.fromkeys([*problems, *faults]), key=lambda problem: problem.line or 0)
        raise InputError([*capped(ordered), *capped(_grouped(notices))])
    rows = [row for loop in loops for row in loop.rows]
    lines = [*map(toml_comment, _heading_comment(name, tables, rows)), *toml_lines(head)]
    lines += (line for loop in loops for line in loop.lines())
    return Imported("\n".join(lines) + "\n", (*_grouped(notices), *faults))
