"""The symbols that a brief sheet uses without having explained them."""

import re
from collections.abc import Iterable, Iterator

from kvreport.formula.blocks import Block, Figure, Paragraph, Step, Table
from kvreport.formula.expr import variables
from kvreport.formula.figures import BarChart, Chart
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import sub
from kvreport.formula.worksheet import Worksheet

_INDEX_START = sub("")[0]


def _terms(sheet: Worksheet) -> Iterator[Term]:
    for block in sheet.blocks():
        if isinstance(block, Step):
            yield from (variable.term for variable in (block.result, *variables(block.expr)))
        elif isinstance(block, Paragraph) and block.value:
            yield block.value.term
    yield from (variable.term for variable in sheet.recorded.values())
    for check in sheet.checks:
        if check.comparison is not None:
            yield from (variable.term for variable in check.comparison.variables)


def _labels(chart: Chart) -> list[str]:
    labels = [chart.x.label, *(guide.label for guide in chart.guides)]
    if isinstance(chart, BarChart):
        return [*labels, *(bar.text for bar in chart.bars), *(bar.label for bar in chart.bars)]
    labels += (curve.label for curve in chart.curves)
    labels += (marks.label for marks in chart.marks)
    return [*labels, chart.y.label, *(region.label for region in chart.regions)]


def _texts(block: Block) -> list[str]:
    match block:
        case Paragraph():
            return [block.text]
        case Table():
            return [cell for row in block.rows for cell in row]
        case Figure(content=tuple(charts)):
            return [block.title, *(label for chart in charts for label in _labels(chart))]
    return []


def _uses(text: str, symbol: Symbol) -> bool:
    """«P» is used neither in «ΔP» nor in «P₁»."""
    return str(symbol) in text and bool(re.search(rf"(?<!\w){re.escape(str(symbol))}(?![\w{_INDEX_START}])", text))


def unexplained(sheets: Iterable[Worksheet], blocks: Iterable[Block], explained: set[Symbol]) -> list[Term]:
    """The terms of the worksheets whose symbols occur in the blocks, other than the `explained` ones."""
    text = "\n".join(text for block in blocks for text in _texts(block))
    terms: dict[Symbol, Term] = {}
    for term in (term for sheet in sheets for term in _terms(sheet)):
        if term.meaning:
            terms.setdefault(term.symbol, term)
    return [term for symbol, term in terms.items() if symbol not in explained and _uses(text, symbol)]
