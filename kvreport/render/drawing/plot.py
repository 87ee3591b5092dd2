"""The plotting area of a chart: matplotlib draws the data, and its paths become shapes.

Lettering is left to `charts`, so it is in the note's own font and is never read as mathtext.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Literal

import matplotlib
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path as Outline
from matplotlib.transforms import Affine2D, IdentityTransform, Transform

from kvreport.formula.figures import Point
from kvreport.render.drawing.scales import Scale
from kvreport.render.drawing.shapes import PT, Path, Segment, Shape

#: Keywords of a matplotlib line.
Look = dict[str, Any]

_MM_PER_INCH = 25.4
_COMMANDS: dict[Any, Literal["M", "L", "C"]] = {1: "M", 2: "L", 4: "C"}
#: So that a user's matplotlibrc cannot change the note.
_DEFAULTS: Any = {
    key: matplotlib.rcParamsDefault[key]
    for key in matplotlib.rcParamsDefault
    if key.startswith(("lines.", "patch.", "path.", "markers.", "hatch."))
}


class _Recorder(RendererBase):
    """A backend whose pixel is a millimetre, and which keeps paths instead of painting them."""

    def __init__(self, height: float) -> None:
        super().__init__()
        self._flip = Affine2D().scale(1, -1).translate(0, height)
        self.shapes: list[Shape] = []

    def points_to_pixels(self, points: Any) -> Any:
        return points * PT

    def draw_path(self, gc: GraphicsContextBase, path: Outline, transform: Transform, face: Any = None) -> None:
        path, clip = path.transformed(transform + self._flip), gc.get_clip_rectangle()
        if clip and face is not None:
            path = path.clip_to_bbox(clip)
        # A stroke is cut one pixel outside the given box.
        box: Any = tuple(clip.padded(-1).extents) if clip and face is None else None
        segments = tuple(
            Segment(_COMMANDS[code], tuple(points.tolist())) if code in _COMMANDS else Segment("Z")
            for points, code in (path.iter_segments(clip=box, simplify=False) if len(path) else ())
        )
        dashes: Any = gc.get_dashes()[1]
        dash = tuple(float(length) * PT for length in dashes or ())
        fill = None if face is None else float(face[0])
        if segments:
            self.shapes.append(Path(segments, gc.get_linewidth() * PT, fill, dash, float(gc.get_rgb()[0])))


class Plot:
    """Later data covers earlier data. Use it through `plotting`."""

    def __init__(self, x: Scale, y: Scale, width: float, height: float) -> None:
        self._figure = Figure((width / _MM_PER_INCH, height / _MM_PER_INCH), dpi=_MM_PER_INCH)
        self._axes = self._figure.add_axes((0, 0, 1, 1), xlim=(x.low, x.high), ylim=(y.low, y.high))
        if x.log:
            self._axes.set_xscale("log")
        if y.log:
            self._axes.set_yscale("log")
        self._recorder = _Recorder(height)

    @property
    def shapes(self) -> list[Shape]:
        return self._recorder.shapes

    def line(self, points: Sequence[Point], look: Look) -> None:
        if points:
            self._axes.plot(*zip(*points, strict=True), **look)[0].draw(self._recorder)

    def area(self, points: Sequence[Point], grey: float, outline: float = 0.0) -> None:
        """`outline` is in points."""
        patches = self._axes.fill(*zip(*points, strict=True), facecolor=str(grey), edgecolor="0", linewidth=outline)
        patches[0].draw(self._recorder)

    def sample(self, points: Sequence[Point], look: Look) -> tuple[Shape, ...]:
        """The same line through points given in millimetres, for a legend."""
        line, recorder = Line2D(*zip(*points, strict=True), transform=IdentityTransform(), **look), _Recorder(0)
        line.set_figure(self._figure)
        line.draw(recorder)
        return tuple(recorder.shapes)


@contextmanager
def plotting(x: Scale, y: Scale, width: float, height: float) -> Iterator[Plot]:
    with matplotlib.rc_context(_DEFAULTS):
        yield Plot(x, y, width, height)
