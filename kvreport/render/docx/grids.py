"""The ruled tables: those of the note, and the specification."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

from kvreport.formula.blocks import Column, Table
from kvreport.project.specification import Specification
from kvreport.render.columns import stated_widths, widened
from kvreport.render.docx import styles, tables
from kvreport.render.docx.flow import Flow, Strip, line_count
from kvreport.render.docx.markup import Element, runs
from kvreport.render.docx.styles import Style, borders, paragraph
from kvreport.render.drawing.items import TEXT_WIDTH
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.shapes import THICK, THIN
from kvreport.render.wrapping import stacked, widest_word

#: A table with fewer rows stays on one sheet.
_SHORT = 5
#: A taller row may be split between sheets, mm.
_TALLEST = 80.0
#: How much wider than Times the font may be that stands in for it. DejaVu Serif, a usual one, takes about a third more.
_OTHER_FONT = 1.36


@dataclass(frozen=True)
class _Look:
    """`rule` is the width of the upright rules; the heights are the least."""

    width: float
    rule: float
    padding: tuple[float, float]
    header_height: float
    row_height: float = 0.0
    points: float = styles.CELL.points
    space_under: float = 3.5


_DATA = _Look(TEXT_WIDTH, THIN, (1.0, 0.5), 5.0)
_BRIEF = _Look(TEXT_WIDTH, THIN, (1.0, 0.15), 0.0, space_under=1.5)
_FORM = _Look(395, THICK, (1.0, 0.0), 32.0, 8.0)


def _height(texts: Sequence[str], style: Style, widths: Sequence[float], look: _Look, least: float) -> float:
    across, down = look.padding
    lines = max(line_count(style, text, width - 2 * across) for text, width in zip(texts, widths, strict=True))
    return max(lines * style.line, least) + 2 * down + THIN


def _roomy(table: Table, look: _Look) -> list[float]:
    """Widths at which each column's longest word would fit in another font."""

    def needed(text: str, bold: bool) -> float:
        return _OTHER_FONT * widest_word(text, Pen(look.points, bold=bold)) + 2 * look.padding[0]

    return widened(table, look.width, needed)


def _add(flow: Flow, table: Table, look: _Look, widths: Sequence[float], kept_row: int) -> None:
    """From `kept_row` on, a row stays on one sheet with the row above it."""
    titles, head = [column.title for column in table.columns], replace(styles.HEADER_CELL, points=look.points)
    heads = (
        tables.cell(width, paragraph(head, *runs(title)), edges=borders("w:tcBorders", bottom=THICK))
        for title, width in zip(titles, widths, strict=True)
    )
    header = _height(titles, head, widths, look, look.header_height)
    rows: list[Element] = [tables.row(heads, look.header_height, header=True)]
    strips = [Strip(header, keep=True)]
    for index, texts in enumerate(table.rows):
        keep = flow.keeping if index + 1 == len(table.rows) else len(table.rows) < _SHORT or index + 1 >= kept_row
        strong, style = index in table.strong, replace(styles.CELL, keep_next=keep, points=look.points)
        cells = table.cells(texts)
        edges_at = accumulate((cell.span for cell in cells), initial=0)
        own = [sum(widths[start:end]) for start, end in pairwise(edges_at)]
        made = (
            tables.cell(width, paragraph(replace(style, align=cell.align), *runs(cell.text, strong)), span=cell.span)
            for cell, width in zip(cells, own, strict=True)
        )
        height = _height([cell.text for cell in cells], replace(style, bold=strong), own, look, look.row_height)
        rows.append(tables.row(made, look.row_height, whole=height < _TALLEST))
        strips.append(Strip(height, keep=keep, header=header))
    rule = look.rule
    edges = borders("w:tblBorders", top=rule, left=rule, bottom=THIN, right=rule, insideH=THIN, insideV=rule)
    flow.add(tables.table(widths, rows, edges=edges, padding=look.padding), strips)
    flow.space = look.space_under


def add_table(flow: Flow, table: Table, kept_row: int, points: float | None) -> None:
    """`points` is the type size of a brief section's table."""
    look = replace(_BRIEF, points=points) if points else _DATA
    _add(flow, table, look, _roomy(table, look), kept_row)


def add_specification(flow: Flow, listed: Specification) -> None:
    columns = tuple(Column(title, width, "left" if width >= 40 else "center") for title, width in listed.columns)
    rows = tuple((stacked(item.tags), *map(str, item.cells[1:])) for item in listed.items)
    table = Table("", "", columns, rows)
    _add(flow, table, _FORM, stated_widths(table, _FORM.width), len(rows))
