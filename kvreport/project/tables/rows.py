"""Reading one row of a table as the keys of a loop."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from kvreport.catalog.library import Library
from kvreport.formula.units import Basis
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import InputError, Problem, quoted, suggestion
from kvreport.inputs.shapes import keys_of
from kvreport.inputs.tables.cells import (
    HeadingError,
    cell_value,
    shape_at,
    suits,
)
from kvreport.inputs.tables.grid import column_letters
from kvreport.inputs.tables.headings import Target, words_of
from kvreport.inputs.tables.table import Table
from kvreport.inputs.writing import toml_comment
from kvreport.methods.core.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.project.labels import choice_labels
from kvreport.project.tables.columns import MODE, ROW_NUMBER, TEMPERATURE_GRAPH, TOTAL_LOSS

_METHOD_NAMES = {
    **{method.title: method.id for method in METHODS.values()},
    "РПД": "dp-regulator",
    "регулятор перепада": "dp-regulator",
    "двухходовой": "two-way",
    "двухходовой клапан": "two-way",
    "2-ходовой": "two-way",
    "2-х ходовой": "two-way",
    "смесительный": "mixing",
    "смесительный клапан": "mixing",
    "после себя": "pressure-reducer",
    "регулятор после себя": "pressure-reducer",
    "редукционный клапан": "pressure-reducer",
    "до себя": "back-pressure",
    "регулятор до себя": "back-pressure",
    "перепускной клапан": "overflow",
}
_GRAPH = re.compile(r"([0-9.,]+)\s*[-–—/÷]\s*([0-9.,]+)\s*([^0-9]*)")
_METHODS_BY_WORDS = {words_of(name): method for name, method in _METHOD_NAMES.items() if method in METHODS}


@dataclass
class Row:
    """`columns` has the column behind each key; `spare` those that gave none, and are kept as comments."""

    table: Table
    index: int
    keys: dict[str, Any] = field(default_factory=dict)
    columns: dict[Target, int] = field(default_factory=dict)
    spare: list[int] = field(default_factory=list)
    #: The cell under «Режим».
    mode: str | None = None

    def put(self, target: Target, value: Any) -> None:
        """A name and properties of the medium, from several columns, make up one table."""
        if len(target) == 1 and not isinstance(self.keys.get(target[0]), dict):
            self.keys[target[0]] = value
            return
        held = self.keys.get(target[0], {})
        added = {target[1]: value} if len(target) > 1 else value if isinstance(value, dict) else {"name": value}
        self.keys[target[0]] = {**(held if isinstance(held, dict) else {"name": held}), **added}

    def comments(self) -> Iterator[str]:
        cells = self.table.cells(self.index)
        for column in sorted(self.spare):
            yield toml_comment(f"{self.table.heading(column).text or column_letters(column)}: {cells[column]}")


def column_of(table: Table, cells: Mapping[int, str], target: Target) -> int | None:
    """The first of these cells that stands under a heading for `target`."""
    return next((column for column in cells if target in table.heading(column).targets), None)


def _method_id(typed: str) -> str:
    return _METHODS_BY_WORDS.get(words_of(typed)) or known_name(typed, METHODS)


def _unknown_method(typed: str) -> str:
    return f"неизвестный метод {quoted(typed)}; {suggestion(typed, METHODS)}"


class RowReader:
    """`method` and `catalog` serve the rows that name none. What it finds gathers in `problems` and `notices`."""

    def __init__(self, library: Library, method: str | None, catalog: str | None, basis: Basis | None) -> None:
        self.library, self.catalog, self.basis = library, catalog, basis
        self.method = _method_id(method) if method else None
        if method and self.method not in METHODS:
            raise InputError.about("", _unknown_method(method))
        self.problems: list[Problem] = []
        self.notices: list[Problem] = []

    def row(self, table: Table, index: int, first: Row | None = None) -> Row | None:
        """`first` is the first row of the loop, if this one is a further mode of it."""
        row, cells = Row(table, index), table.cells(index)
        if (mode_column := column_of(table, cells, MODE)) is not None:
            row.mode, row.columns[MODE] = " ".join(cells.pop(mode_column).split()), mode_column
        if (method := self._method(row, cells, first.keys["method"] if first else self.method)) is None:
            return None
        model = METHODS[method].model
        own_catalog = column_of(table, cells, ("catalog",)) is not None
        if self.catalog and not own_catalog and first is None:
            row.keys["catalog"] = self._series(self.catalog)
        from_catalog = bool(self.catalog) or own_catalog or (first is not None and "catalog" in first.keys)
        known = len(self.problems)
        for column, target in self._targets(row, model, cells, from_catalog).items():
            if target != TEMPERATURE_GRAPH:
                self._read(row, model, column, target, cells[column])
            elif graph := _GRAPH.fullmatch(cells[column]):
                self._read(row, model, column, ("t_supply",), f"{graph[1]} {graph[3]}".strip())
                self._read(row, model, column, ("t_return",), f"{graph[2]} {graph[3]}".strip())
            else:
                message = f"ожидаются две температуры, например 130/70, а не {quoted(cells[column])}"
                self.problems.append(table.grid.problem(index, message, column))
        row.keys["method"] = method
        return row if len(self.problems) == known else None

    def _method(self, row: Row, cells: dict[int, str], default: str | None) -> str | None:
        """Takes the method's cells out of `cells`. A column headed «Тип» may as well hold a maker's type."""
        table = row.table
        typed = {c: cells.pop(c) for c in list(cells) if ("method",) in table.heading(c).targets}
        found = {column: _method_id(text) for column, text in typed.items()}
        methods = {method for method in found.values() if method in METHODS}
        for column in (column for column in typed if found[column] not in METHODS):
            if (methods or default) and not re.search("(?i)метод|method", table.heading(column).text):
                self._pass_over(row, column, "в нём не метод расчёта")
            else:
                self.problems.append(table.grid.problem(row.index, _unknown_method(typed[column]), column))
                return None
        if len(methods) > 1:
            self.problems.append(table.grid.problem(row.index, "в строке названы разные методы; оставьте один"))
            return None
        if not (methods or default):
            headed = any(("method",) in heading.targets for heading in table.headings)
            message = f"не указан метод расчёта: заполните столбец «Метод» или задайте --method ({', '.join(METHODS)})"
            self.problems.append(table.grid.problem(row.index if headed else table.top, message))
        if not methods:
            return default
        row.columns["method",] = next(column for column in typed if found[column] in methods)
        return methods.pop()

    def _targets(self, row: Row, model: type[Loop], cells: Mapping[int, str], from_catalog: bool) -> dict[int, Target]:
        """The key that each cell gives in this row."""
        table = row.table
        targets: dict[int, Target] = {}
        # «Система» names a loop only for want of «Наименование».
        for column, text in sorted(cells.items(), key=lambda cell: table.heading(cell[0]).text.lower() == "система"):
            heading = table.heading(column)
            options = [t for t in heading.targets if t == ROW_NUMBER or shape_at(model, _first_key(t))]
            if len(options) > 1:
                options = [t for t in options if from_catalog or t[0] != "select"]
                options.sort(key=lambda t: not ((shape := shape_at(model, t)) and suits(shape, heading, text)))
            if options == [("name",)] and ("name",) in targets.values():
                self._pass_over(row, column, "наименование уже взято из другого столбца")
            elif options:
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

    def _pass_over(self, row: Row, column: int, reason: str, keep: bool = True) -> None:
        row.spare += [column] if keep else []
        message = f"{quoted(row.table.heading(column).text)} не использован: {reason}"
        self.notices.append(row.table.grid.problem(row.index if keep else row.table.top, message, column))

    def _read(self, row: Row, model: type[Loop], column: int, target: Target, text: str) -> None:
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


def _first_key(target: Target) -> Target:
    return ("t_supply",) if target == TEMPERATURE_GRAPH else target


def _superseded(target: Target, given: set[Target]) -> str | None:
    """Tables often show a figure beside those that it follows from."""
    if target == ("heat_load",) and ("flow",) in given:
        return "в той же строке задан расход"
    if target == TEMPERATURE_GRAPH and {("t_supply",), ("t_return",)} <= given:
        return "в той же строке температуры заданы по отдельности"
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
