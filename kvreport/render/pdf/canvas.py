"""Drawings as PDF operators."""

import math
from collections.abc import Iterable, Iterator

from kvreport.render.drawing.fonts import FILES, metrics, require
from kvreport.render.drawing.shapes import PT, Face, Group, Path, Shape, Text, figure

#: The glyph numbers in use, by face.
Glyphs = dict[Face, set[int]]

_OPERATORS = {"M": "m", "L": "l", "C": "c", "Z": "h"}


def no_glyphs() -> Glyphs:
    return {face: set() for face in FILES}


def _path(path: Path, x: float, y: float) -> str:
    outline = " ".join(
        " ".join([*(figure(value + (x, y)[index % 2]) for index, value in enumerate(coordinates)), _OPERATORS[command]])
        for command, coordinates in path.segments
    )
    stroke = f"{figure(path.width)} w {figure(path.grey)} G [{' '.join(map(figure, path.dash))}] 0 d"
    if path.fill is None:
        return f"{stroke} {outline} S"
    return f"{stroke} {figure(path.fill)} g {outline} {'B' if path.width else 'f'} 0 g"


def _text(text: Text, x: float, y: float, used: Glyphs) -> str:
    require(text.text, text.face)
    glyphs = [metrics(text.face).glyphs[character] for character in text.text]
    used[text.face].update(glyphs)
    place = f"1 0 0 -1 {figure(x + text.x)} {figure(y + text.y)} Tm"
    return f"BT /{text.face} {figure(text.size)} Tf {place} <{''.join(f'{glyph:04x}' for glyph in glyphs)}> Tj ET"


def _operators(shapes: Iterable[Shape], x: float, y: float, used: Glyphs) -> Iterator[str]:
    for shape in shapes:
        match shape:
            case Path():
                yield _path(shape, x, y)
            case Text():
                yield _text(shape, x, y, used)
            case Group(scale=1, angle=0):
                yield from _operators(shape.shapes, x + shape.x, y + shape.y, used)
            case Group():
                turn = math.radians(shape.angle)
                cos, sin = shape.scale * math.cos(turn), shape.scale * math.sin(turn)
                yield f"q {' '.join(map(figure, (cos, sin, -sin, cos, x + shape.x, y + shape.y)))} cm"
                yield from (*_operators(shape.shapes, 0, 0, used), "Q")


def operators(shapes: Iterable[Shape], used: Glyphs) -> str:
    """In the shapes' own coordinates. Fonts are named after their faces; `used` gains the glyphs."""
    return "\n".join(_operators(shapes, 0, 0, used))


def moved(drawn: str, x: float, y: float, scale: float) -> str:
    return f"q {figure(scale)} 0 0 {figure(scale)} {figure(x)} {figure(y)} cm\n{drawn}\nQ"


def on_sheet(drawn: Iterable[str], sheet_height: float) -> bytes:
    """Operators that measure in mm from a sheet's top-left corner, as a part of its page."""
    start = f"q {1 / PT:.6f} 0 0 {-1 / PT:.6f} 0 {sheet_height / PT:.4f} cm 3 M"
    return "\n".join([start, *drawn, "Q\n"]).encode("ascii")


def paint(shapes: Iterable[Shape], sheet_height: float, used: Glyphs) -> bytes:
    """Shapes measured from a sheet's top-left corner."""
    return on_sheet([operators(shapes, used)], sheet_height)
