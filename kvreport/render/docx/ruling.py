"""A drawn frame read back as a form: its rules, the cells between them, and what is written in each.

So the forms are described once, in `drawing.frames`, and the Word file still gets cells to type in.
"""

import math
from collections.abc import Iterable, Iterator
from itertools import groupby, pairwise
from typing import NamedTuple

from kvreport.formula.figures import Point
from kvreport.render.drawing.fonts import advance
from kvreport.render.drawing.shapes import PT, Drawing, Group, Path, Shape, Text


class Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.bottom - self.top

    def holds(self, x: float, y: float) -> bool:
        return self.left < x < self.right and self.top < y < self.bottom


class Rule(NamedTuple):
    """A horizontal or vertical line; `ends` run rightwards or downwards."""

    ends: tuple[Point, Point]
    width: float


class Line(NamedTuple):
    """A line of lettering, with the middle of its baseline."""

    text: str
    points: float
    middle: Point


class Cell(NamedTuple):
    box: Box
    lines: tuple[Line, ...]


def _placed(point: Point, groups: tuple[Group, ...]) -> Point:
    x, y = point
    for group in reversed(groups):
        cos, sin = (group.scale * turn(math.radians(group.angle)) for turn in (math.cos, math.sin))
        x, y = group.x + x * cos - y * sin, group.y + x * sin + y * cos
    return round(x, 3), round(y, 3)


def _rules(path: Path, groups: tuple[Group, ...]) -> Iterator[Rule]:
    corners = [(coordinates or path.segments[0].coordinates) for _, coordinates in path.segments]
    for start, end in pairwise(_placed((x, y), groups) for x, y in corners):
        yield Rule((min(start, end), max(start, end)), path.width)


def _flattened(shapes: Iterable[Shape], groups: tuple[Group, ...]) -> Iterator[Rule | Line]:
    """The texts of one group make one line."""
    for kind, alike in groupby(shapes, key=type):
        members = list(alike)
        if kind is Text and (texts := [shape for shape in members if isinstance(shape, Text)]):
            first, last = texts[0], texts[-1]
            middle = (first.x + last.x + advance(last.text, last.face) * last.size) / 2
            size = max(text.size for text in texts)
            yield Line("".join(text.text for text in texts), round(size / PT, 1), _placed((middle, first.y), groups))
        for shape in members:
            if isinstance(shape, Path):
                yield from _rules(shape, groups)
            elif isinstance(shape, Group):
                yield from _flattened(shape.shapes, (*groups, shape))


class Ruling:
    def __init__(self, drawing: Drawing) -> None:
        found = list(_flattened(drawing.shapes, ()))
        self.rules = sorted({item for item in found if isinstance(item, Rule)})
        self.lines = [item for item in found if isinstance(item, Line)]

    def _sides(self, point: Point, axis: int) -> tuple[float, float] | None:
        """The nearest rules before and after a point along an axis."""
        across = point[1 - axis]
        met = [start[axis] for (start, end), _ in self.rules if start[1 - axis] < across < end[1 - axis]]
        before, after = [at for at in met if at < point[axis]], [at for at in met if at > point[axis]]
        return (max(before), min(after)) if before and after else None

    def cells(self, area: Box) -> list[Cell]:
        """The closed cells within an area, row by row."""
        corners = [point for rule in self.rules for point in rule.ends]
        xs = sorted({x for x, _ in corners if area.left <= x <= area.right})
        ys = sorted({y for _, y in corners if area.top <= y <= area.bottom})
        boxes: dict[Box, None] = {}
        for point in ((sum(x) / 2, sum(y) / 2) for y in pairwise(ys) for x in pairwise(xs)):
            if (across := self._sides(point, 0)) and (down := self._sides(point, 1)):
                boxes[Box(across[0], down[0], across[1], down[1])] = None
        return [Cell(box, tuple(line for line in self.lines if box.holds(*line.middle))) for box in boxes]
