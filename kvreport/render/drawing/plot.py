"""The plotting area of a chart: matplotlib's paths, markers and clipping turn the data into shapes.

No `Figure` is made: importing and setting up its axes would take longer than all the charts of a note. Lettering is
left to `charts`, so it is in the note's own font and is never read as mathtext.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any, Literal

from matplotlib.markers import MarkerStyle
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D, Bbox

from kvreport.formula.figures import Point
from kvreport.render.drawing.scales import Scale
from kvreport.render.drawing.shapes import BLACK, PT, WHITE, Path, Segment, Shape

_COMMANDS: dict[Any, Literal["M", "L", "C"]] = {Outline.MOVETO: "M", Outline.LINETO: "L", Outline.CURVE4: "C"}
#: In points.
_MARKER_SIZE, _MARKER_EDGE = 5.5, 0.8


@dataclass(frozen=True)
class Stroke:
    """`points` is the line's width, and `dashes` are lengths in widths."""

    points: float
    dashes: tuple[float, ...] = ()


@dataclass(frozen=True)
class Marker:
    """`symbol` is matplotlib's name of a marker."""

    symbol: str
    filled: bool


Look = Stroke | Marker


def _segments(outline: Outline, clip: Any = None) -> tuple[Segment, ...]:
    if not len(outline):
        return ()
    return tuple(
        Segment(_COMMANDS[code], tuple(points.tolist())) if code in _COMMANDS else Segment("Z")
        for points, code in outline.iter_segments(clip=clip, simplify=False)
    )


def _drawn(points: Sequence[Point], look: Look, clip: Any = None) -> Iterator[Shape]:
    """Points are in millimetres. Markers are never clipped."""
    if isinstance(look, Marker):
        style = MarkerStyle(look.symbol, fillstyle="full")
        for x, y in points:
            place = style.get_transform() + Affine2D().scale(_MARKER_SIZE * PT, -_MARKER_SIZE * PT).translate(x, y)
            outline = style.get_path().transformed(place)
            yield Path(_segments(outline), _MARKER_EDGE * PT, BLACK if look.filled else WHITE)
    elif points and (segments := _segments(Outline(points), clip)):
        width = look.points * PT
        yield Path(segments, width, dash=tuple(length * width for length in look.dashes))


class Plot:
    """`width` by `height` mm. Later data covers earlier data."""

    def __init__(self, x: Scale, y: Scale, width: float, height: float) -> None:
        self._x, self._y, self._box = x, y, Bbox.from_extents(0, 0, width, height)
        self._width, self._height = width, height
        self.shapes: list[Shape] = []

    def _placed(self, points: Sequence[Point]) -> list[Point]:
        return [(self._width * self._x.share(x), self._height * (1 - self._y.share(y))) for x, y in points]

    def line(self, points: Sequence[Point], look: Look) -> None:
        # matplotlib cuts a stroke one unit outside the box that it is given.
        self.shapes += _drawn(self._placed(points), look, (1, 1, self._width - 1, self._height - 1))

    def area(self, points: Sequence[Point], grey: float, outline: float = 0.0) -> None:
        """`outline` is in points."""
        corners = self._placed(points)
        if corners and (segments := _segments(Outline([*corners, corners[0]], closed=True).clip_to_bbox(self._box))):
            self.shapes.append(Path(segments, outline * PT, grey))

    def sample(self, points: Sequence[Point], look: Look) -> tuple[Shape, ...]:
        """The same line through points given in millimetres, for a legend."""
        return tuple(_drawn(points, look))
