"""A drawing as SVG with real text, styled by attributes alone."""

from collections.abc import Iterable, Iterator
from html import escape

from kvreport.render.drawing.fonts import FAMILY
from kvreport.render.drawing.shapes import Drawing, Group, Path, Shape, Text, figure

_FACES = {
    "regular": "",
    "italic": ' font-style="italic"',
    "bold": ' font-weight="bold"',
    "bold-italic": ' font-style="italic" font-weight="bold"',
}


def _colour(grey: float | None) -> str:
    return "none" if grey is None else "#" + f"{round(255 * grey):02x}" * 3


def _path(path: Path, x: float, y: float) -> str:
    data = "".join(
        command + " ".join(figure(value + (x, y)[index % 2]) for index, value in enumerate(coordinates))
        for command, coordinates in path.segments
    )
    stroke = f' stroke="{_colour(path.grey)}" stroke-width="{figure(path.width)}"' if path.width else ""
    dash = f' stroke-dasharray="{" ".join(map(figure, path.dash))}"' if path.dash else ""
    return f'<path d="{data}" fill="{_colour(path.fill)}"{stroke}{dash}/>'


def _elements(shapes: Iterable[Shape], x: float, y: float) -> Iterator[str]:
    for shape in shapes:
        match shape:
            case Path():
                yield _path(shape, x, y)
            case Text():
                place = f'x="{figure(x + shape.x)}" y="{figure(y + shape.y)}" font-size="{figure(shape.size)}"'
                yield f'<text {place}{_FACES[shape.face]} xml:space="preserve">{escape(shape.text)}</text>'
            case Group(scale=1, angle=0):
                yield from _elements(shape.shapes, x + shape.x, y + shape.y)
            case Group():
                shift = f"translate({figure(x + shape.x)} {figure(y + shape.y)})"
                yield f'<g transform="{shift} rotate({figure(shape.angle)}) scale({figure(shape.scale)})">'
                yield from (*_elements(shape.shapes, 0, 0), "</g>")


def as_svg(drawing: Drawing) -> str:
    width, height = figure(drawing.width), figure(drawing.height)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}mm" height="{height}mm" viewBox="0 0 {width} {height}" '
        f'font-family="{FAMILY}, Times New Roman, serif" stroke-miterlimit="3" overflow="visible">'
        f"{''.join(_elements(drawing.shapes, 0, 0))}</svg>"
    )
