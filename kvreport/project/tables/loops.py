"""Gathering the rows of a table into loops. Under a «Режим» column, the rows of one tag are a loop's modes."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from kvreport.inputs.names import appearance
from kvreport.inputs.numerals import split_quantity
from kvreport.inputs.problems import KeyPath, quoted
from kvreport.inputs.tables.table import Table
from kvreport.inputs.writing import toml_comment, toml_pair
from kvreport.project.tables.columns import MODE, ROW_NUMBER
from kvreport.project.tables.rows import Row, RowReader, column_of

#: A table, a row and perhaps a column.
Cell = tuple[Table, int, int | None]
_HEAD = ("tag", "name", "method", "catalog")


def _is_idle(row: Row) -> bool:
    figures = (split_quantity(str(row.keys.get(key, ""))) for key in ("flow", "heat_load"))
    return any(figure and figure[0] == 0 for figure in figures)


def _is_loss(key: str) -> bool:
    """A loss that a mode inherits may follow the flow, so one that the table repeats is restated."""
    return key == "losses" or key.startswith("dp_")


def _pairs(keys: Mapping[str, Any]) -> Iterator[str]:
    return (toml_pair(key, keys[key]) for key in dict.fromkeys([*_HEAD, *keys]) if key in keys)


def _origins(row: Row, home: KeyPath) -> Iterator[tuple[KeyPath, Cell]]:
    yield home, (row.table, row.index, None)
    for key, column in row.columns.items():
        if key != MODE:
            yield (*home, *key), (row.table, row.index, column)


@dataclass(frozen=True)
class LoopRows:
    """The rows of one loop, in the table's order."""

    rows: list[Row]

    @property
    def base(self) -> Row:
        """The row that gives the loop's own keys: the first in which something flows."""
        return next((row for row in self.rows if not _is_idle(row)), self.rows[0])

    @property
    def modes(self) -> list[Row]:
        return [row for row in self.rows if row.mode]

    def own_keys(self) -> dict[str, Any]:
        head = {key: row.keys[key] for row in reversed(self.rows) for key in _HEAD if key in row.keys}
        return {**head, **self.base.keys}

    def mode_keys(self, row: Row) -> dict[str, Any]:
        """The base row only names its mode; any other gives what differs from the loop."""
        keys: dict[str, Any] = {"name": row.mode}
        if row is not self.base:
            own = self.own_keys()
            for key, value in row.keys.items():
                if key not in ("tag", "name") and (value != own.get(key) or _is_loss(key)):
                    keys[key] = value
        return keys

    def keys(self) -> dict[str, Any]:
        if not self.modes:
            return self.own_keys()
        return {**self.own_keys(), "mode": [self.mode_keys(row) for row in self.modes]}

    def origins(self) -> Iterator[tuple[KeyPath, Cell]]:
        """The cell behind each path in `keys`."""
        yield from _origins(self.base, ())
        for number, row in enumerate(self.modes):
            yield from _origins(row, ("mode", number))
            yield ("mode", number, "name"), (row.table, row.index, row.columns[MODE])

    def lines(self) -> Iterator[str]:
        own = self.own_keys()
        yield from ("", "[[loop]]", *_pairs(own), *self.base.comments())
        for row in self.modes:
            yield from ("", "[[loop.mode]]", *_pairs(self.mode_keys(row)))
            if row.keys.get("name", own.get("name")) != own.get("name"):
                yield toml_comment(f"Наименование: {row.keys['name']}")
            if row is not self.base:
                yield from row.comments()


def _grouped(table: Table, indices: list[int]) -> list[list[int]]:
    """A row that names a mode but no tag goes on with the loop above it, as under a merged cell."""
    targets = {target for heading in table.headings for target in heading.targets}
    if MODE not in targets:
        return [[index] for index in indices]
    tag_target = ("tag",) if ("tag",) in targets else ROW_NUMBER
    groups: dict[str | int, list[int]] = {}
    key: str | int | None = None
    for index in indices:
        cells = table.cells(index)
        if (column := column_of(table, cells, tag_target)) is not None:
            key = appearance(cells[column])
        elif not isinstance(key, str) or column_of(table, cells, MODE) is None:
            key = index
        groups.setdefault(key, []).append(index)
    return list(groups.values())


def _review(reader: RowReader, loop: LoopRows) -> None:
    """Report a further row that names no mode, and the cells that a mode takes from the base row."""
    base = loop.base
    grid = base.table.grid
    for row in loop.rows:
        if row is base:
            continue
        if row.mode is None:
            message = f"эта позиция уже есть в строке {grid.lines[base.index]}; назовите режим в столбце «Режим»"
            reader.problems.append(grid.problem(row.index, message))
        elif not _is_idle(row):
            cells = row.table.cells(row.index)
            for key, column in base.columns.items():
                if key[0] not in (*_HEAD, "select", "valve") and column not in cells:
                    heading = quoted(base.table.heading(column).text)
                    message = f"ячейка {heading} пуста: в этом режиме действует значение из основной строки контура"
                    reader.notices.append(grid.problem(row.index, message, column))


def read_loops(reader: RowReader, table: Table, indices: list[int]) -> Iterator[LoopRows]:
    """A loop is left out if one of its rows cannot be read; `reader` has the reason."""
    for top, *further in _grouped(table, indices):
        if (first := reader.row(table, top)) is None:
            continue
        rows = [first, *filter(None, (reader.row(table, index, first) for index in further))]
        if len(rows) > len(further):
            loop = LoopRows(rows)
            _review(reader, loop)
            yield loop
