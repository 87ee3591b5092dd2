"""What a drawing is made of. Millimetres, x to the right, y down; a grey runs from 0 (black) to 1 (white)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal, NamedTuple

from kvreport.formula.figures import Point

PT = 25.4 / 72
THICK, THIN = 0.5, 0.25
BLACK, WHITE = 0.0, 1.0

Face = Literal["regular", "italic", "bold", "bold-italic"]


class Segment(NamedTuple):
    """Move, line, cubic curve or close, with x and y of each point in turn."""

    command: Literal["M", "L", "C", "Z"]
    coordinates: tuple[float, ...] = ()


class Path(NamedTuple):
    """A `width` of 0 draws no outline."""

    segments: tuple[Segment, ...]
    width: float = THIN
    fill: float | None = None
    dash: tuple[float, ...] = ()
    grey: float = BLACK


class Text(NamedTuple):
    """Plain characters from a point of their baseline; `size` is the em."""

    x: float
    y: float
    text: str
    face: Face
    size: float


@dataclass(frozen=True, slots=True)
class Group:
    """Shapes with their origin at (x, y), scaled, and turned clockwise by `angle` degrees about it."""

    x: float
    y: float
    shapes: tuple[Shape, ...]
    scale: float = 1.0
    angle: float = 0.0


Shape = Path | Text | Group


@dataclass(frozen=True, slots=True)
class Drawing:
    width: float
    height: float
    shapes: tuple[Shape, ...]

    def at(self, x: float, y: float, scale: float = 1.0) -> Group:
        return Group(x, y, self.shapes, scale)


def _through(points: Iterable[Point]) -> tuple[Segment, ...]:
    return tuple(Segment("L" if index else "M", point) for index, point in enumerate(points))


def line(*points: Point, width: float = THIN, dash: tuple[float, ...] = ()) -> Path:
    return Path(_through(points), width, dash=dash)


def polygon(*points: Point, width: float = THIN, fill: float | None = None) -> Path:
    return Path((*_through(points), Segment("Z")), width, fill)


def rectangle(
    left: float, top: float, right: float, bottom: float, width: float = THIN, fill: float | None = None
) -> Path:
    return polygon((left, top), (right, top), (right, bottom), (left, bottom), width=width, fill=fill)


def circle(x: float, y: float, radius: float, width: float = THIN, fill: float | None = WHITE) -> Path:
    r, k = radius, radius * 0.5523  # the control points of a quarter circle
    segments = (
        Segment("M", (x + r, y)),
        Segment("C", (x + r, y + k, x + k, y + r, x, y + r)),
        Segment("C", (x - k, y + r, x - r, y + k, x - r, y)),
        Segment("C", (x - r, y - k, x - k, y - r, x, y - r)),
        Segment("C", (x + k, y - r, x + r, y - k, x + r, y)),
        Segment("Z"),
    )
    return Path(segments, width, fill)


def figure(value: float) -> str:
    """A coordinate as files store it, to a micrometre."""
    return f"{value + 1e-9:.3f}".rstrip("0").rstrip(".")
