"""Drawing a scheme: pipes, the customary symbols of devices, and labels."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from kvreport.formula.figures import CAP, PLATE_PORTS, STEM, Device, DeviceKind, Gap, Label, Pipe, Point, Scheme
from kvreport.render.drawing.lettering import Align, Pen
from kvreport.render.drawing.shapes import (
    BLACK,
    THICK,
    THIN,
    WHITE,
    Drawing,
    Group,
    Path,
    Segment,
    Shape,
    circle,
    line,
    polygon,
    rectangle,
)

_OUTLINE = 0.35
#: From an upright pipe to the ends of a level one that crosses it, mm.
_BREAK = 1.0
_PLATE = PLATE_PORTS / 2 + 2
_ANGLES = {"right": 0, "down": 90, "left": 180, "up": 270}


def _solid(*points: Point) -> Path:
    return polygon(*points, width=_OUTLINE, fill=WHITE)


_BOW_TIE = (_solid((0, 0), (-5, -2.5), (-5, 2.5)), _solid((0, 0), (5, -2.5), (5, 2.5)))
_ACTUATOR = (line((0, 0), (0, -STEM), width=_OUTLINE), circle(0, -STEM, 2.5, _OUTLINE))
_DIAPHRAGM = Path(
    (Segment("M", (-CAP, -STEM)), Segment("C", (-2.6, -STEM - 3.2, 2.6, -STEM - 3.2, CAP, -STEM)), Segment("Z")),
    _OUTLINE,
    WHITE,
)
_CONSUMER = rectangle(-4.5, -3.5, 4.5, 3.5, _OUTLINE, WHITE)

#: On a pipe that runs to the right, with the actuator above.
_SYMBOLS: dict[DeviceKind, tuple[Shape, ...]] = {
    "valve": (*_BOW_TIE, *_ACTUATOR),
    "three-way": (*_BOW_TIE, _solid((0, 0), (-2.5, 5), (2.5, 5)), *_ACTUATOR),
    "regulator": (*_BOW_TIE, line((0, 0), (0, -STEM), width=_OUTLINE), _DIAPHRAGM),
    "pump": (circle(0, 0, 3.6, _OUTLINE), polygon((3.4, 0), (-1.7, -2.9), (-1.7, 2.9), width=0, fill=BLACK)),
    "strainer": (_solid((-3.5, 0), (0, -3.5), (3.5, 0), (0, 3.5)), line((0, -3.5), (0, 3.5), dash=(1.0, 0.6))),
    "meter": (
        rectangle(-4.5, -2.25, 4.5, 2.25, _OUTLINE, WHITE),
        polygon((4.5, 0), (0, -2.25), (0, 2.25), fill=BLACK),
    ),
    "orifice": (
        rectangle(-0.7, -1, 0.7, 1, 0, WHITE),
        line((-0.7, -3), (-0.7, 3), width=THICK),
        line((0.7, -3), (0.7, 3), width=THICK),
    ),
    "exchanger": (
        circle(0, 0, 5, _OUTLINE),
        line((-5, 0), (-2.8, 0), (-1.4, -2.4), (1.4, 2.4), (2.8, 0), (5, 0), width=_OUTLINE),
    ),
    # The water flows from the white triangle to the black one.
    "check-valve": (_solid((0, 0), (-3, -1.7), (-3, 1.7)), polygon((0, 0), (3, -1.7), (3, 1.7), fill=BLACK)),
    "plate-exchanger": (
        rectangle(-3.5, -_PLATE, 3.5, _PLATE, _OUTLINE, WHITE),
        line((-3.5, _PLATE), (3.5, -_PLATE), width=_OUTLINE),
    ),
    "radiator": (_CONSUMER, *(line((x, -3.5), (x, 3.5)) for x in (-2.7, -0.9, 0.9, 2.7))),
    "air-heater": (_CONSUMER, circle(0, 0, 2.4), line((-1.5, 0), (1.5, 0)), line((0, -1.5), (0, 1.5))),
    "taps": (
        _CONSUMER,
        line((0, -3.5), (0, -2)),
        polygon((0, -2), (-2, 0), (2, 0)),
        *(line((x, 0.7), (1.6 * x, 2.7), dash=(0.7, 0.45)) for x in (-1.4, 0, 1.4)),
    ),
    "load": (rectangle(-5, -3.5, 5, 3.5, _OUTLINE, WHITE),),
    "gauge": (
        line((0, 0), (0, -4)),
        circle(0, -6.5, 2.5, _OUTLINE),
        line((-1.4, -5.1), (1.0, -7.5)),
        polygon((1.6, -8.1), (0.3, -7.6), (1.1, -6.8), width=0, fill=BLACK),
    ),
    "joint": (circle(0, 0, 0.7, 0, BLACK),),
}
_SYMMETRIC: set[DeviceKind] = {"valve", "three-way", "regulator", "gauge"}


def _device(device: Device) -> Group:
    angle = _ANGLES[device.direction]
    if device.kind in _SYMMETRIC:
        # These look the same from either end, so the turn only decides the side of the actuator.
        angle = (270 if angle % 180 else 0) + 180 * device.flipped
    return Group(*device.at, _SYMBOLS[device.kind], device.scale, angle % 360)


def _heading(start: Point, end: Point) -> float:
    return math.degrees(math.atan2(end[1] - start[1], end[0] - start[0]))


def _crossings(start: Point, end: Point, scheme: Scheme) -> list[float]:
    """The x of each upright pipe that a level leg passes, in the order of passing."""
    y, (left, right) = start[1], sorted((start[0], end[0]))
    if y != end[1]:
        return []
    taken = {item.at for item in scheme.items if isinstance(item, Device)}
    legs = (leg for item in scheme.items if isinstance(item, Pipe) for leg in pairwise(item.points))
    found = {
        x
        for (x, top), (other, bottom) in legs
        if x == other and left < x < right and min(top, bottom) < y < max(top, bottom) and (x, y) not in taken
    }
    return sorted(found, reverse=start[0] > end[0])


def _stretches(pipe: Pipe, scheme: Scheme) -> Iterator[Sequence[Point]]:
    stretch = [pipe.points[0]]
    for start, end in pairwise(pipe.points):
        ahead = math.copysign(_BREAK, end[0] - start[0])
        for x in _crossings(start, end, scheme):
            yield [*stretch, (x - ahead, end[1])]
            stretch = [(x + ahead, end[1])]
        stretch.append(end)
    yield stretch


def _pipe(pipe: Pipe, scheme: Scheme) -> Iterator[Shape]:
    for stretch in _stretches(pipe, scheme):
        yield line(*stretch, width=THIN * 0.8 if pipe.impulse else THICK)
    for at in pipe.arrows:
        leg = min(pairwise(pipe.points), key=lambda ends: sum(math.dist(at, end) for end in ends) - math.dist(*ends))
        yield Group(*at, (polygon((1.6, 0), (-1.6, -1.1), (-1.6, 1.1), width=0, fill=BLACK),), angle=_heading(*leg))


def _gap(gap: Gap) -> Iterator[Shape]:
    yield line(gap.start, gap.end, width=THIN * 0.8)
    head = polygon((-0.3, 0), (-3, -0.6), (-3, 0.6), width=0, fill=BLACK)
    for tail, tip in ((gap.start, gap.end), (gap.end, gap.start)):
        yield Group(*tip, (head,), angle=_heading(tail, tip))


def _label(label: Label, scheme: Scheme) -> Group:
    align: Align = "right" if label.side == "left" else "left" if label.side == "right" else "center"
    block = Pen(scheme.points, label.bold).block(label.text, label.width, align, label.lines)
    across, down = {"above": (0.5, 1.0), "below": (0.5, 0.0), "left": (1.0, 0.5), "right": (0.0, 0.5)}[label.side]
    x, y = label.at[0] - across * block.width, label.at[1] - down * block.height + 0.6 * (label.side == "below")
    return block.at(min(max(x, 0), scheme.width - block.width), min(max(y, 0), scheme.height - block.height))


def draw_scheme(scheme: Scheme) -> Drawing:
    shapes: list[Shape] = []
    for item in scheme.items:
        match item:
            case Pipe():
                shapes += _pipe(item, scheme)
            case Device():
                shapes.append(_device(item))
            case Gap():
                shapes += _gap(item)
            case Label():
                shapes.append(_label(item, scheme))
    return Drawing(scheme.width, scheme.height, tuple(shapes))
