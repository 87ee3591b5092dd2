"""Word sections: the size and margins of their sheets, with the frame in the header and the title block in the footer.

All rules are drawn at their places on the sheet; the title block's text lies over them in an unruled table.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from typing import NamedTuple

from kvreport.inputs.problems import Flaw
from kvreport.project.details import Details
from kvreport.render.docx import graphics, styles, tables
from kvreport.render.docx.markup import Element, element, field, flag, root, runs, twips
from kvreport.render.docx.package import Package
from kvreport.render.docx.ruling import Box, Cell, Ruling
from kvreport.render.docx.styles import Style, paragraph, spacer
from kvreport.render.drawing.frames import (
    A3,
    A4,
    BINDING,
    BLOCK_HEIGHTS,
    BLOCK_WIDTH,
    MARGIN,
    Form,
    Size,
    draw_frame,
    sheet_number_at,
)
from kvreport.render.drawing.lettering import LEADING

#: From the sheet's bottom edge to the footer, whose last line stands under the frame.
_FOOT = 1.0
#: Drawn for the count of sheets, so that its cell can be found and given a field.
_COUNT = -8_080_808


class Layout(NamedTuple):
    """`gap` is between the text and the title block."""

    size: Size
    left: float
    top: float
    right: float
    gap: float

    def room(self, form: Form) -> float:
        """The height of the text on a sheet."""
        return self.size[1] - self.top - self.gap - BLOCK_HEIGHTS[form] - MARGIN


PORTRAIT = Layout(A4, BINDING + 5, MARGIN + 10, MARGIN + 5, 10)
LANDSCAPE = Layout(A3, BINDING, MARGIN, MARGIN, 5)


@dataclass(frozen=True)
class Sheets:
    """A run of sheets. `start` is its first number, if it does not go on from the sheets before."""

    layout: Layout
    first: Form
    code: str
    start: int | None = None
    #: The field that counts the sheets.
    count: str = "NUMPAGES"
    #: A document of one sheet leaves its number out.
    alone: bool = False


def _written(cell: Cell, style: Style = styles.FORM_CELL) -> Element:
    """Lines are broken and sized as on the drawn frame, so they fit."""
    if not cell.lines:
        return paragraph(style)
    points, spacing = cell.lines[0].points, LEADING / styles.SINGLE if len(cell.lines) > 1 else 1.0
    text = "\n".join(line.text for line in cell.lines)
    return paragraph(replace(style, points=points, spacing=spacing), *runs(text))


def _block_paragraph(cell: Cell, form: Form, sheets: Sheets) -> Element:
    number_at = sheet_number_at(form, sheets.layout.size)
    if number_at and cell.box.holds(*number_at):
        if sheets.alone and form != "following":
            return paragraph(styles.FORM_NUMBER)
        return paragraph(styles.FORM_NUMBER, *field("PAGE", sheets.start or 2))
    if [line.text for line in cell.lines] == [str(_COUNT)]:
        return paragraph(styles.FORM_NUMBER, *field(sheets.count, ""))
    if any(abs(line.middle[0] - (cell.box.left + cell.box.right) / 2) > 0.2 for line in cell.lines):
        return _written(cell, replace(styles.FORM_CELL, align="left", left=0.7))
    return _written(cell)


def _title_block(cells: Sequence[Cell], form: Form, sheets: Sheets) -> Element:
    xs = sorted({x for cell in cells for x in (cell.box.left, cell.box.right)})
    ys = sorted({y for cell in cells for y in (cell.box.top, cell.box.bottom)})

    def crossing(top: float) -> Iterator[Element]:
        for cell in sorted(cell for cell in cells if cell.box.top <= top < cell.box.bottom):
            box, span = cell.box, xs.index(cell.box.right) - xs.index(cell.box.left)
            if box.top < top:
                yield tables.cell(box.width, paragraph(styles.FORM_CELL), span=span, merge="continue")
            else:
                tall = ys.index(box.bottom) - ys.index(top) > 1
                content = _block_paragraph(cell, form, sheets)
                yield tables.cell(box.width, content, span=span, merge="restart" if tall else None)

    rows = (tables.row(crossing(top), bottom - top, exact=True) for top, bottom in pairwise(ys))
    return tables.table([right - left for left, right in pairwise(xs)], rows, indent=xs[0] - sheets.layout.left)


def _margin_boxes(cells: Sequence[Cell]) -> Element:
    """A table, since LibreOffice misplaces text boxes in the header of a first sheet."""
    lines = [list(line) for _, line in groupby(cells, key=lambda cell: cell.box.top)]
    rows = (
        tables.row(
            (tables.cell(cell.box.width, _written(cell), upwards=True) for cell in line),
            line[0].box.height,
            exact=True,
        )
        for line in lines
    )
    return tables.table([cell.box.width for cell in lines[0]], rows, indent=0, at=cells[0].box[:2])


class Framer:
    """`flaws` gathers the texts that do not fit their cells."""

    def __init__(self, package: Package, details: Details) -> None:
        self._package, self._details = package, details
        self.flaws: list[Flaw] = []

    def _header(self, ruling: Ruling, layout: Layout) -> Element:
        shapes = []
        for width in sorted({rule.width for rule in ruling.rules}):
            rules = (rule for rule in ruling.rules if rule.width == width)
            shapes.append(graphics.ruled_lines(self._package.drawing_number(), "Рамка", rules, width))
        header = root("w:hdr")
        header.extend(
            [_margin_boxes(ruling.cells(Box(0, 0, BINDING, layout.size[1]))), spacer(styles.HEADER, 1, *shapes)]
        )
        return header

    def _footer(self, ruling: Ruling, form: Form, sheets: Sheets) -> Element:
        layout, footer = sheets.layout, root("w:ftr")
        right, bottom = layout.size[0] - MARGIN, layout.size[1] - MARGIN
        footer.append(spacer(styles.FOOTER, layout.gap))
        if height := BLOCK_HEIGHTS[form]:
            cells = ruling.cells(Box(right - BLOCK_WIDTH, bottom - height, right, bottom))
            footer.append(_title_block(cells, form, sheets))
        under = Cell(Box(0, bottom, *layout.size), tuple(line for line in ruling.lines if line.middle[1] > bottom))
        style = replace(styles.FORM_CELL, align="right", right=MARGIN + 10 - layout.right)
        footer.append(_written(under, replace(style, before=MARGIN - _FOOT - style.line)))
        return footer

    def _references(self, kind: str, form: Form, sheets: Sheets) -> list[Element]:
        drawing, flaws = draw_frame(self._details, form, sheets.layout.size, sheets.code, _COUNT)
        self.flaws += flaws
        ruling = Ruling(drawing)
        parts = {"header": self._header(ruling, sheets.layout), "footer": self._footer(ruling, form, sheets)}
        return [
            element(f"w:{name}Reference", type=kind, **{"r:id": self._package.add(name, content)})
            for name, content in parts.items()
        ]

    def section(self, sheets: Sheets) -> Element:
        layout, (width, height) = sheets.layout, sheets.layout.size
        rest: Form = "title" if sheets.first == "title" else "following"
        sides = {"top": layout.top, "right": layout.right, "bottom": height - layout.top - layout.room(rest)}
        margins = sides | {"left": layout.left, "header": 0, "footer": _FOOT, "gutter": 0}
        return element(
            "w:sectPr",
            *self._references("default", rest, sheets),
            *(self._references("first", sheets.first, sheets) if sheets.first != rest else ()),
            element("w:pgSz", w=twips(width), h=twips(height), orient="landscape" if width > height else None),
            element("w:pgMar", **{side: twips(length) for side, length in margins.items()}),
            element("w:pgNumType", start=sheets.start) if sheets.start else None,
            flag("w:titlePg", sheets.first != rest),
        )
