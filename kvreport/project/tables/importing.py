"""Turning a table with one loop a row into a case file."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from kvreport.catalog.library import Library
from kvreport.formula.units import BASIS_LABELS, Basis
from kvreport.inputs.fields import FORMAT
from kvreport.inputs.limits import MAX_LOOPS, capped, excesses
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import InputError, KeyPath, Problem, quoted, suggestion
from kvreport.inputs.shapes import keys_of
from kvreport.inputs.tables.cells import (
    HeadingError,
    TableDocument,
    cell_value,
    check_signs,
    column_legend,
    shape_at,
    suits,
    unused_columns,
)
from kvreport.inputs.tables.grid import column_letters
from kvreport.inputs.tables.headings import Target, words_of
from kvreport.inputs.tables.imported import Imported
from kvreport.inputs.tables.table import Table, find_header, read_tables
from kvreport.inputs.writing import toml_comment, toml_lines, toml_pair
from kvreport.methods.common.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.project.case import parse_case
from kvreport.project.labels import choice_labels
from kvreport.project.tables.columns import ROW_NUMBER, TOTAL_LOSS, loop_heading

_NO_HEADER = (
    "не найдена строка заголовков: нужны столбцы вроде «Позиция», «Метод», «Расход, м³/ч»; "
    "пустую таблицу создаст команда kvreport new --xlsx"
)
_METHOD_NAMES = {
    **{method.title: method.id for method in METHODS.values()},
    "РПД": "dp-regulator",
    "регулятор перепада": "dp-regulator",
    "двухходовой": "two-way",
    "двухходовой клапан": "two-way",
    "смесительный": "mixing",
    "смесительный клапан": "mixing",
    "после себя": "pressure-reducer",
    "регулятор после себя": "pressure-reducer",
    "редукционный клапан": "pressure-reducer",
    "до себя": "back-pressure",
    "регулятор до себя": "back-pressure",
    "перепускной клапан": "overflow",
}
_METHODS_BY_WORDS = {words_of(name): method for name, method in _METHOD_NAMES.items() if method in METHODS}


@dataclass
class _Row:
    """`columns` has the column behind each key; `spare` those that gave none, and are kept as comments."""

    table: Table
    index: int
    keys: dict[str, Any] = field(default_factory=dict)
    columns: dict[Target, int] = field(default_factory=dict)
    spare: list[int] = field(default_factory=list)

    def put(self, target: Target, value: Any) -> None:
        """A name and properties of the medium, from several columns, make up one table."""
        if len(target) == 1 and not isinstance(self.keys.get(target[0]), dict):
            self.keys[target[0]] = value
            return
        held = self.keys.get(target[0], {})
        added = {target[1]: value} if len(target) > 1 else value if isinstance(value, dict) else {"name": value}
        self.keys[target[0]] = {**(held if isinstance(held, dict) else {"name": held}), **added}

    def lines(self) -> Iterator[str]:
        yield from ("", "[[loop]]")
        order = ["tag", "name", "method", "catalog", *self.keys]
        yield from (toml_pair(key, self.keys[key]) for key in dict.fromkeys(order) if key in self.keys)
        cells = self.table.cells(self.index)
        for column in sorted(self.spare):
            yield toml_comment(f"{self.table.heading(column).text or column_letters(column)}: {cells[column]}")


def _method_id(typed: str) -> str:
    if (name := _METHODS_BY_WORDS.get(words_of(typed)) or known_name(typed, METHODS)) not in METHODS:
        raise ValueError(f"неизвестный метод {quoted(typed)}; {suggestion(typed, METHODS)}")
    return name


class _Importer:
    def __init__(self, library: Library, method: str | None, catalog: str | None, basis: Basis | None) -> None:
        self.library, self.method, self.catalog, self.basis = library, method, catalog, basis
        self.problems: list[Problem] = []
        self.notices: list[Problem] = []

    def row(self, table: Table, index: int) -> _Row | None:
        row, cells = _Row(table, index), table.cells(index)
        named = {table.heading(c).targets[0]: c for c in reversed(cells) if table.heading(c).targets}
        column = named.get(("method",))
        if not (typed := self.method if column is None else cells[column]):
            headed = any(("method",) in heading.targets for heading in table.headings)
            message = f"не указан метод расчёта: заполните столбец «Метод» или задайте --method ({', '.join(METHODS)})"
            self.problems.append(table.grid.problem(index if headed else table.top, message))
            return None
        try:
            model = METHODS[method := _method_id(typed)].model
        except ValueError as error:
            self.problems.append(table.grid.problem(index, str(error), column))
            return None
        if self.catalog and ("catalog",) not in named:
            row.keys["catalog"] = self._series(self.catalog)
        from_catalog = bool(self.catalog) or ("catalog",) in named
        known = len(self.problems)
        for column, target in self._targets(row, model, cells, from_catalog).items():
            self._read(row, model, column, target, cells[column])
        row.keys["method"] = method
        return row if len(self.problems) == known else None

    def _targets(self, row: _Row, model: type[Loop], cells: Mapping[int, str], from_catalog: bool) -> dict[int, Target]:
        """The key that each cell gives in this row."""
        table, targets = row.table, {}
        for column, text in cells.items():
            heading = table.heading(column)
            options = [t for t in heading.targets if t == ROW_NUMBER or shape_at(model, t)]
            if len(options) > 1:
                options = [t for t in options if from_catalog or t[0] != "select"]
                options.sort(key=lambda t: not ((shape := shape_at(model, t)) and suits(shape, heading, text)))
            if options:
                targets[column] = options[0]
            elif heading.targets:
                self._pass_over(row, column, f"у метода нет ключа {'.'.join(heading.targets[0])}")
            else:
                row.spare.append(column)
        given = set(targets.values())
        tagged = any(("tag",) in heading.targets for heading in table.headings)
        for column, target in list(targets.items()):
            if target == ROW_NUMBER and not tagged:
                targets[column] = ("tag",)
            elif target == ROW_NUMBER:
                self._pass_over(row, column, "порядок контуров задают сами строки", keep=False)
                del targets[column]
            elif reason := _superseded(target, given):
                self._pass_over(row, column, reason)
                del targets[column]
        return targets

    def _pass_over(self, row: _Row, column: int, reason: str, keep: bool = True) -> None:
        row.spare += [column] if keep else []
        message = f"{quoted(row.table.heading(column).text)} не использован: {reason}"
        self.notices.append(row.table.grid.problem(row.index if keep else row.table.top, message, column))

    def _read(self, row: _Row, model: type[Loop], column: int, target: Target, text: str) -> None:
        table, shape = row.table, shape_at(model, target)
        assert shape is not None
        try:
            if fault := table.grid.faults.get((row.index, column)):
                raise ValueError(fault)
            if (first := row.columns.setdefault(target, column)) != column:
                key = ".".join(target)
                raise HeadingError(f"ключ {key} уже задан в столбце {column_letters(first)}; оставьте один столбец")
            value = cell_value(text, table.heading(column), shape, target[-1], self.basis)
        except ValueError as error:
            at = table.top if isinstance(error, HeadingError) else row.index
            self.problems.append(table.grid.problem(at, str(error), column))
            return
        if target == ("catalog",):
            value = [self._series(name) for name in value] if isinstance(value, list) else self._series(value)
        elif isinstance(value, str):
            value = _choice(model, target, value)
        row.put(target, value)

    def _series(self, typed: Any) -> Any:
        """A series may go by its name, «RV 111 R», as well as by its id."""
        if not isinstance(typed, str) or (typed := known_name(typed, self.library)) in self.library:
            return typed
        ids = [s.id for s in self.library.values() if known_name(typed, (s.name, s.title)) in (s.name, s.title)]
        return ids[0] if len(ids) == 1 else typed


def _superseded(target: Target, given: set[Target]) -> str | None:
    """Tables often show a figure beside those that it follows from."""
    if target == ("heat_load",) and ("flow",) in given:
        return "в той же строке задан расход"
    if target == TOTAL_LOSS and any(other[0] == "losses" for other in given - {target}):
        return "в той же строке потери заданы по отдельности"
    return None


def _choice(model: type[Loop], target: Target, typed: str) -> Any:
    """An option may be given by its Russian label."""
    owner = shape_at(model, target[:-1])
    if not (owner and owner.model and (key := keys_of(owner.model).get(target[-1]))):
        return typed
    matches = [choice for choice, label in choice_labels(key).items() if words_of(label) == words_of(typed)]
    return matches[0] if len(matches) == 1 else typed


def _grouped(notices: list[Problem]) -> list[Problem]:
    """One notice for all the rows that it concerns."""
    groups: dict[str, list[Problem]] = {}
    for notice in dict.fromkeys(notices):
        groups.setdefault(notice.message, []).append(notice)
    return [
        Problem(first.file, first.line, first.message + (f" (таких строк: {len(rest) + 1})" if rest else ""))
        for first, *rest in groups.values()
    ]


def _heading_comment(name: str, tables: list[Table], rows: list[_Row]) -> Iterator[str]:
    yield f"Исходные данные из таблицы {PurePath(name).name}."
    for table in tables:
        used: dict[int, set[Target]] = {}
        for target, column in (pair for row in rows if row.table is table for pair in row.columns.items()):
            used.setdefault(column, set()).add(target)
        yield from table.titles()
        yield f"Столбцы листа {quoted(table.grid.sheet)}:" if table.grid.sheet else "Столбцы:"
        yield from column_legend(table, used)


def _faults(name: str, head: dict[str, Any], rows: list[_Row], library: Library) -> tuple[Problem, ...]:
    """What keeps the rows from being a valid case."""
    origins: dict[KeyPath, tuple[Table, int, int | None]] = {}
    for number, row in enumerate(rows):
        origins["loop", number] = row.table, row.index, None
        origins |= {("loop", number, *key): (row.table, row.index, column) for key, column in row.columns.items()}
    document = TableDocument(name, "", {**head, "loop": [row.keys for row in rows]}, origins)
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
    try:
        importer = _Importer(library, method and _method_id(method), catalog, basis)
    except ValueError as error:
        raise InputError.about("", str(error)) from error
    problems, notices = importer.problems, importer.notices
    tables = read_tables(data, name, sheet, lambda grid: find_header(grid, loop_heading), notices)
    indices = [list(table.data_rows(notices)) for table in tables]
    if not any(indices):
        raise InputError([Problem(name, None, "в таблице нет ни одного контура" if tables else _NO_HEADER), *notices])
    if sum(map(len, indices)) > MAX_LOOPS:
        raise InputError.about(name, f"в таблице больше {MAX_LOOPS} контуров; разделите её на несколько")
    rows: list[_Row] = []
    for table, own in zip(tables, indices, strict=True):
        notices += unused_columns(table, own)
        check_signs(table, own, problems, notices)
        rows += filter(None, (importer.row(table, index) for index in own))
    head: dict[str, Any] = {"format": FORMAT, "project": {"name": "", "code": ""}}
    head["project"] |= {"pressure_basis": basis} if basis else {}
    faults = _faults(name, head, rows, library) if rows else ()
    if problems or (faults and not draft):
        # A column that was not understood often explains a missing key.
        ordered = sorted(dict.fromkeys([*problems, *faults]), key=lambda problem: problem.line or 0)
        raise InputError([*capped(ordered), *capped(_grouped(notices))])
    lines = [*map(toml_comment, _heading_comment(name, tables, rows)), *toml_lines(head)]
    lines += (line for row in rows for line in row.lines())
    return Imported("\n".join(lines) + "\n", (*_grouped(notices), *faults))
