"""Word tables with fixed column widths."""

from collections.abc import Iterable, Sequence
from typing import Literal

from kvreport.formula.figures import Point
from kvreport.render.docx.markup import Element, element, flag, setting, twips
from kvreport.render.docx.styles import TABLE_STYLE


def cell(
    width: float,
    *content: Element,
    span: int = 1,
    merge: Literal["restart", "continue"] | None = None,
    edges: Element | None = None,
    upwards: bool = False,
) -> Element:
    """`span` counts columns, and `merge` joins cells downwards."""
    properties = element(
        "w:tcPr",
        element("w:tcW", w=twips(width), type="dxa"),
        setting("w:gridSpan", span) if span > 1 else None,
        setting("w:vMerge", merge) if merge else None,
        edges,
        setting("w:textDirection", "btLr") if upwards else None,
        setting("w:vAlign", "center"),
    )
    return element("w:tc", properties, *content)


def row(
    cells: Iterable[Element], height: float = 0.0, *, exact: bool = False, header: bool = False, whole: bool = True
) -> Element:
    """A `header` is repeated on each sheet; a `whole` row is not split between two."""
    properties = element(
        "w:trPr",
        flag("w:cantSplit", whole),
        element("w:trHeight", val=twips(height), hRule="exact" if exact else "atLeast") if height else None,
        flag("w:tblHeader", header),
    )
    return element("w:tr", properties, *cells)


def table(
    widths: Sequence[float],
    rows: Iterable[Element],
    *,
    edges: Element | None = None,
    padding: tuple[float, float] = (0.0, 0.0),
    indent: float | None = None,
    at: Point | None = None,
) -> Element:
    """Unruled without `edges`, and centred without an `indent`. `padding` is across and down.

    A table `at` a point of the sheet stands outside the text.
    """
    across, down = padding
    sides = {"top": down, "left": across, "bottom": down, "right": across}
    place = at and {"vertAnchor": "page", "horzAnchor": "page", "tblpX": twips(at[0]), "tblpY": twips(at[1])}
    properties = element(
        "w:tblPr",
        None if edges is None else setting("w:tblStyle", TABLE_STYLE),
        element("w:tblpPr", **place) if place else None,
        element("w:tblW", w=sum(map(twips, widths)), type="dxa"),
        setting("w:jc", "center") if indent is None else element("w:tblInd", w=twips(indent), type="dxa"),
        edges,
        element("w:tblLayout", type="fixed"),
        element("w:tblCellMar", *(element(f"w:{side}", w=twips(size), type="dxa") for side, size in sides.items())),
    )
    grid = element("w:tblGrid", *(element("w:gridCol", w=twips(width)) for width in widths))
    return element("w:tbl", properties, grid, *rows)
