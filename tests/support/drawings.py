"""Where the shapes of a drawing end up."""

import cmath
import math
from itertools import pairwise
from typing import NamedTuple

from kvreport.render.drawing.fonts import advance
from kvreport.render.drawing.shapes import Group, Path


class Placed(NamedTuple):
    text: str
    face: str
    left: float
    top: float
    right: float
    bottom: float


def _flat(shapes, origin=0j, factor=1 + 0j):
    """Each shape with the points that bound it."""
    for shape in shapes:
        if isinstance(shape, Group):
            turned = factor * cmath.rect(shape.scale, math.radians(shape.angle))
            yield from _flat(shape.shapes, origin + factor * complex(shape.x, shape.y), turned)
            continue
        if isinstance(shape, Path):
            points = [complex(*segment.coordinates[-2:]) for segment in shape.segments if segment.coordinates]
        else:
            width = advance(shape.text, shape.face) * shape.size
            points = [
                complex(shape.x, shape.y - 0.68 * shape.size),
                complex(shape.x + width, shape.y + 0.2 * shape.size),
            ]
        yield shape, [origin + factor * point for point in points]


def _box(points):
    xs, ys = [point.real for point in points], [point.imag for point in points]
    return min(xs), min(ys), max(xs), max(ys)


def texts(drawing):
    flat = _flat(drawing.shapes)
    return [Placed(shape.text, shape.face, *_box(points)) for shape, points in flat if not isinstance(shape, Path)]


def paths(drawing):
    return [(shape, _box(points)) for shape, points in _flat(drawing.shapes) if isinstance(shape, Path)]


def extent(drawing):
    return _box([point for _, points in _flat(drawing.shapes) for point in points])


def lines(drawing):
    """The text of a drawing without fractions; a run that starts left of the one before it starts a line."""
    found, right = [], math.inf
    for text in texts(drawing):
        if text.left < right - 5:
            found.append("")
        found[-1] += text.text
        right = text.right
    return found


def overlaps(drawing):
    """Pairs of texts that cover each other."""
    placed = [text for text in texts(drawing) if text.text.strip()]
    return [
        (one.text, other.text)
        for index, one in enumerate(placed)
        for other in placed[:index]
        if min(one.right, other.right) - max(one.left, other.left) > 0.3
        and min(one.bottom, other.bottom) - max(one.top, other.top) > 0.8
    ]


def _outline(path, ends):
    """The straight legs of a path; a curve is taken by its chord."""
    closed = path.segments[-1].command == "Z"
    return pairwise([*ends, ends[0]] if closed else ends)


def _cuts(start, end, box):
    """Whether a leg passes through a box."""
    enter, leave = 0.0, 1.0
    for origin, step, low, high in (
        (start.real, (end - start).real, box[0], box[2]),
        (start.imag, (end - start).imag, box[1], box[3]),
    ):
        if abs(step) < 1e-9:
            if not low < origin < high:
                return False
            continue
        near, far = sorted(((low - origin) / step, (high - origin) / step))
        enter, leave = max(enter, near), min(leave, far)
    return enter < leave


def struck(drawing):
    """The texts that a black line runs through. A white backing hides the lines drawn before it."""
    legs, found = [], []
    placed = iter(texts(drawing))
    backed = None
    for shape, points in _flat(drawing.shapes):
        if not isinstance(shape, Path):
            text = next(placed)
            found.append((text, len(legs) if backed and _cuts(*points, backed) else 0))
        elif shape.width and shape.grey == 0:
            legs += _outline(shape, points)
        elif shape.fill == 1:
            backed = _box(points)
    return [text.text for text, hidden in found if any(_cuts(*leg, text[2:]) for leg in legs[hidden:])]


def within(drawing):
    left, top, right, bottom = extent(drawing)
    return min(left, top) >= -0.6 and right <= drawing.width + 0.6 and bottom <= drawing.height + 0.6
