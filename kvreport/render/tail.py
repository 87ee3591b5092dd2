"""The end of a section, which is kept on one sheet so that the section's last sheet is never nearly empty."""

from math import ceil
from typing import NamedTuple

from kvreport.formula import blocks
from kvreport.formula.figures import BarChart, Chart, Scheme
from kvreport.render.outline import Figure, Formula, Heading, Item, Prose, Section, Table

#: About a quarter of the text on a sheet, mm. Like the heights below, it needs no precision.
_LEAST = 62.0
_LINE, _ROW, _FORMULA, _HEADING, _CAPTION, _LINE_CHART = 5.0, 6.5, 12.0, 11.0, 13.0, 62.0
_LETTERS_IN_LINE = 95


class Tail(NamedTuple):
    """It starts at this `item` of the section; if that is a table, at this `row` of it."""

    item: int
    row: int = 0

    def kept_row(self, index: int, table: blocks.Table) -> int:
        """In the table at `index`, the first row that must stay with the row above it."""
        if index == self.item:
            return self.row + 1
        return 1 if index > self.item else len(table.rows)


def _chart_height(chart: Chart) -> float:
    return _LINE * (len(chart.bars) + 3) if isinstance(chart, BarChart) else _LINE_CHART


def _height(item: Item) -> float:
    match item:
        case Heading():
            return _HEADING
        case Prose():
            return _LINE * ceil(len(item.text) / _LETTERS_IN_LINE)
        case Formula():
            return _FORMULA
        case Table():
            return _CAPTION + _ROW * len(item.table.rows)
        case Figure():
            content = item.figure.content
            return _CAPTION + (content.height if isinstance(content, Scheme) else max(map(_chart_height, content)))


def tail_of(section: Section) -> Tail:
    lacking = _LEAST
    for index, item in reversed(list(enumerate(section.items))):
        if isinstance(item, Table) and _height(item) >= lacking:
            rows = max(ceil((lacking - _CAPTION) / _ROW), 1)
            return Tail(index, max(len(item.table.rows) - rows, 0))
        lacking -= _height(item)
        if lacking <= 0:
            return Tail(index)
    return Tail(0)
