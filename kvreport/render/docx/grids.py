"""The ruled tables: those of the note, and the specification."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from kvreport.formula.blocks import Column, Table
from kvreport.project.specification import Specification
from kvreport.render.docx import styles, tables
from kvreport.render.docx.flow import Flow, Strip, line_count
from kvreport.render.docx.markup import Element, runs
from kvreport.render.docx.styles import Style, borders, paragraph
from kvreport.render.drawing.items import TEXT_WIDTH
from kvreport.render.drawing.shapes import THICK, THIN
from kvreport.render.wrapping import stacked

#: A table with fewer rows stays on one sheet.
_SHORT = 5
#: A taller row may be split between sheets, mm.
_TALLEST = 80.0


@dataclass(frozen=True)
class _Look:
    """`rule` is the width of the upright rules; the heights are the least."""

    width: float
    rule: float
    padding: tuple[float, float]
    header_height: float
    row_height: float = 0.0


_DATA = _Look(TEXT_WIDTH, THIN, (1.0, 0.8), 5.0)
_FORM = _Look(395, THICK, (1.0, 0.0), 32.0, 8.0)


def _height(texts: Sequence[str], style: Style, widths: Sequence[float], look: _Look, least: float) -> float:
    across, down = look.padding
    lines = max(line_count(style, text, width - 2 * across) for text, width in zip(texts, widths, strict=True))
    return max(lines * style.line, least) + 2 * down + THIN


def _add(flow: Flow, table: Table, look: _Look) -> None:
    total = sum(column.width for column in table.columns)
    widths = [look.width * column.width / total for column in table.columns]
    titles = [column.title for column in table.columns]
    heads = (
        tables.cell(width, paragraph(styles.HEADER_CELL, *runs(title)), edges=borders("w:tcBorders", bottom=THICK))
        for title, width in zip(titles, widths, strict=True)
    )
    header = _height(titles, styles.HEADER_CELL, widths, look, look.header_height)
    rows: list[Element] = [tables.row(heads, look.header_height, header=True)]
    strips = [Strip(header, keep=True)]
    for index, texts in enumerate(table.rows):
        strong, keep = index in table.strong, index + 1 < len(table.rows) < _SHORT
        style = replace(styles.CELL, keep_next=keep)
        cells = (
            tables.cell(width, paragraph(replace(style, align=column.align), *runs(text, strong)))
            for text, column, width in zip(texts, table.columns, widths, strict=True)
        )
        height = _height(texts, replace(style, bold=strong), widths, look, look.row_height)
        rows.append(tables.row(cells, look.row_height, whole=height < _TALLEST))
        strips.append(Strip(height, keep=keep, header=header))
    rule = look.rule
    edges = borders("w:tblBorders", top=rule, left=rule, bottom=THIN, right=rule, insideH=THIN, insideV=rule)
    flow.add(tables.table(widths, rows, edges=edges, padding=look.padding), strips)
    flow.space = 3.5


def add_table(flow: Flow, table: Table) -> None:
    _add(flow, table, _DATA)


def add_specification(flow: Flow, listed: Specification) -> None:
    columns = tuple(Column(title, width, "left" if width >= 40 else "center") for title, width in listed.columns)
    rows = tuple((stacked(item.tags), *map(str, item.cells[1:])) for item in listed.items)
    _add(flow, Table("", "", columns, rows), _FORM)
