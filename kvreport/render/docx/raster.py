"""A drawing as a PNG. Letters are filled from their outlines, so no installed font has a say."""

import io
import math
from collections.abc import Iterable
from functools import cache
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.ft2font import FT2Font, LoadFlags
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D
from PIL import Image

from kvreport.render.drawing.fonts import FILES, advance
from kvreport.render.drawing.shapes import BLACK, PT, Drawing, Face, Group, Path, Shape, Text

_DPI = 400
_PIXELS_PER_MM = _DPI / 25.4
#: Glyphs are read at this many pixels to the em.
_EM = 1024
_CODES = {"M": [Outline.MOVETO], "L": [Outline.LINETO], "C": [Outline.CURVE4] * 3, "Z": [Outline.CLOSEPOLY]}


@cache
def _glyph(character: str, face: Face) -> tuple[Any, Any]:
    """Vertices in ems, with y down, and their codes."""
    font = FT2Font(str(FILES[face]))
    font.set_size(_EM, 72)
    font.load_char(ord(character), LoadFlags.NO_HINTING)
    vertices, codes = font.get_path()
    return vertices * (1 / _EM, -1 / _EM), codes


def _letters(text: Text) -> Outline:
    vertices, codes, x = [np.empty((0, 2))], [np.empty(0, np.uint8)], 0.0
    for character in text.text:
        points, commands = _glyph(character, text.face)
        vertices.append(np.add(points, (x, 0)))
        codes.append(commands)
        x += advance(character, text.face)
    return Outline(np.concatenate(vertices), np.concatenate(codes))


def _outline(path: Path) -> Outline:
    coordinates = [value for segment in path.segments for value in segment.coordinates or (0.0, 0.0)]
    codes = [code for segment in path.segments for code in _CODES[segment.command]]
    return Outline(np.reshape(coordinates, (-1, 2)), codes)


def _draw(canvas: Any, outline: Outline, place: Affine2D, look: Path, scale: float) -> None:
    pen = canvas.new_gc()
    pen.set_foreground((look.grey,) * 3)
    pen.set_linewidth(look.width * scale / PT)
    pen.set_joinstyle("miter")
    pen.set_dashes(0, [length * scale / PT for length in look.dash] or None)
    pen.set_snap(False)
    canvas.draw_path(pen, outline, place, None if look.fill is None else (look.fill,) * 3)


def _paint(canvas: Any, shapes: Iterable[Shape], place: Affine2D, scale: float) -> None:
    def within(inner: Affine2D) -> Affine2D:
        return Affine2D(place.get_matrix() @ inner.get_matrix())

    for shape in shapes:
        match shape:
            case Path():
                _draw(canvas, _outline(shape), place, shape, scale)
            case Text():
                origin = Affine2D().scale(shape.size).translate(shape.x, shape.y)
                _draw(canvas, _letters(shape), within(origin), Path((), 0, BLACK), scale)
            case Group():
                origin = Affine2D().scale(shape.scale).rotate_deg(shape.angle).translate(shape.x, shape.y)
                _paint(canvas, shape.shapes, within(origin), scale * shape.scale)


def as_png(drawing: Drawing) -> bytes:
    """Grey on white."""
    width, height = (math.ceil(length * _PIXELS_PER_MM) for length in (drawing.width, drawing.height))
    canvas: Any = RendererAgg(width, height, _DPI)  # type: ignore[no-untyped-call]
    place = Affine2D().scale(_PIXELS_PER_MM, -_PIXELS_PER_MM).translate(0, height)
    _draw(canvas, Outline.unit_rectangle(), Affine2D().scale(width, height), Path((), 0, 1.0), 1)
    _paint(canvas, drawing.shapes, place, 1)
    image = Image.fromarray(np.asarray(canvas.buffer_rgba())[..., 0])
    image.save(output := io.BytesIO(), "PNG", dpi=(_DPI, _DPI))
    return output.getvalue()
