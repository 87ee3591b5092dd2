"""Charts and schemes as data. A method says what to show; `render` decides how it looks.

Every label is marked text (see `text`).
"""

from dataclasses import dataclass
from typing import Literal

Point = tuple[float, float]
LineStyle = Literal["solid", "dashed", "dotted", "dashdot"]


@dataclass(frozen=True)
class Axis:
    """A missing limit is taken from the data."""

    label: str
    low: float | None = 0.0
    high: float | None = None
    log: bool = False
    #: Where the grid lines stand, if not at round numbers.
    ticks: tuple[float, ...] = ()
    #: Of an x axis: texts at these values, in the place of its numbers.
    names: tuple[tuple[float, str], ...] = ()


@dataclass(frozen=True)
class Curve:
    """A line; one with an empty label stays out of the legend."""

    label: str
    points: tuple[Point, ...]
    style: LineStyle = "solid"
    thin: bool = False


@dataclass(frozen=True)
class Marks:
    """Working points of one kind: one marker shape and one entry in the legend."""

    label: str
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Guide:
    """A thin line across the chart at `value` of the axis: a limit or a setpoint."""

    label: str
    axis: Literal["x", "y"]
    value: float
    style: LineStyle = "dashed"


@dataclass(frozen=True)
class Region:
    """A shaded polygon."""

    label: str
    points: tuple[Point, ...]


@dataclass(frozen=True)
class Callout:
    """A short text beside a point, on the side where it crosses no line."""

    text: str
    at: Point


@dataclass(frozen=True)
class Panel:
    """Makes a chart one of a set with a common legend, `across` in a row. `height` is its plotting area's, mm."""

    title: str
    across: int
    height: float


@dataclass(frozen=True)
class LineChart:
    x: Axis
    y: Axis
    curves: tuple[Curve, ...]
    marks: tuple[Marks, ...] = ()
    guides: tuple[Guide, ...] = ()
    regions: tuple[Region, ...] = ()
    callouts: tuple[Callout, ...] = ()
    panel: Panel | None = None


@dataclass(frozen=True)
class Bar:
    """A horizontal bar with `label` at the axis and `text` at its end."""

    label: str
    start: float
    end: float
    text: str
    shade: Literal["white", "light", "dark"] = "light"


@dataclass(frozen=True)
class BarChart:
    x: Axis
    bars: tuple[Bar, ...]
    guides: tuple[Guide, ...] = ()


Chart = LineChart | BarChart

DeviceKind = Literal[
    "valve",  # with an actuator
    "three-way",  # with an actuator, and the third port on the side opposite to it
    "regulator",  # self-acting, with a diaphragm cap
    "pump",
    "strainer",
    "meter",
    "orifice",
    "check-valve",
    "exchanger",
    "plate-exchanger",  # upright, with a pair of ports on either side: see PLATE_PORTS
    "radiator",
    "air-heater",
    "taps",  # the draw-off of hot water
    "load",  # a consumer or any other equipment: a plain rectangle
    "gauge",
    "joint",
]
Direction = Literal["right", "down", "left", "up"]
Side = Literal["above", "below", "left", "right"]

#: From the centre of a valve to the centre of its actuator or diaphragm, mm.
STEM = 7.5
#: From the centre of a regulator's diaphragm cap to its edge, where impulse lines end, mm.
CAP = 3.5
#: Between the upper and the lower ports of a plate exchanger, mm.
PLATE_PORTS = 13.0


@dataclass(frozen=True)
class Pipe:
    """A polyline. `arrows` are points on it where the direction of flow is marked.

    A level pipe is broken where it crosses an upright one, unless a device or a joint stands there.
    """

    points: tuple[Point, ...]
    arrows: tuple[Point, ...] = ()
    impulse: bool = False


@dataclass(frozen=True)
class Device:
    """A symbol 10 mm long or less, centred on a pipe that runs in `direction`.

    An actuator stands above a horizontal pipe and left of a vertical one, or opposite if `flipped`.
    """

    kind: DeviceKind
    at: Point
    direction: Direction = "right"
    flipped: bool = False
    scale: float = 1.0


@dataclass(frozen=True)
class Label:
    """Text on one `side` of a point. It wraps at `width` and is cut short with «…» after `lines` lines."""

    text: str
    at: Point
    side: Side = "above"
    width: float = 30.0
    lines: int = 2
    bold: bool = False


@dataclass(frozen=True)
class Gap:
    """A double arrow between two points, for the drop or height between them."""

    start: Point
    end: Point


@dataclass(frozen=True)
class Scheme:
    """Millimetres from the top-left corner; at most 175 wide. Later items cover earlier ones."""

    width: float
    height: float
    items: tuple[Pipe | Device | Label | Gap, ...]
    #: The type size of its labels.
    points: float = 10.5
