"""Short texts beside points of a chart, placed clear of its lines and of each other."""

from collections.abc import Iterable, Iterator, Sequence

from matplotlib.path import Path as Outline
from matplotlib.transforms import Bbox

from kvreport.formula.figures import Point
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.shapes import WHITE, Path, Shape, rectangle

_PEN = Pen(8.5)
#: Between a point and its text, nearest first, mm.
_DISTANCES = (0.9, 2.2, 3.6)


def _places(at: Point, width: float, height: float) -> Iterator[Bbox]:
    x, y = at
    for distance in _DISTANCES:
        above, below, right, left = y - distance - height, y + distance, x + 0.8, x - 0.8 - width
        for corner in ((right, above), (left, below), (right, below), (left, above)):
            yield Bbox.from_bounds(*corner, width, height)


def _outlines(shapes: Iterable[Shape]) -> list[Outline]:
    paths = (shape for shape in shapes if isinstance(shape, Path))
    return [Outline([step.coordinates[-2:] for step in path.segments if step.coordinates]) for path in paths]


def draw_callouts(
    callouts: Sequence[tuple[str, Point]], data: Iterable[Shape], width: float, height: float
) -> Iterator[Shape]:
    """In a plotting area of that size. A text that finds no free place hides the lines beneath it."""
    if not callouts:
        return
    lines, taken = _outlines(data), list[Bbox]()
    for text, at in callouts:
        block = _PEN.block(text, width)
        inside = [
            box
            for box in _places(at, block.width, block.height)
            if min(box.x0, box.y0) >= 0 and box.x1 <= width and box.y1 <= height and not box.count_overlaps(taken)
        ]
        if not inside:
            continue
        free = (box for box in inside if not any(own.intersects_bbox(box.padded(0.3), filled=False) for own in lines))
        box = next(free, None)
        if box is None:
            box = inside[0]
            yield rectangle(float(box.x0), float(box.y0), float(box.x1), float(box.y1), 0, WHITE)
        taken.append(box.padded(0.5))
        yield block.at(float(box.x0), float(box.y0))
