"""Charts of installed characteristics: relative flow against travel, and gain against relative flow."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import Protocol

from kvreport.formula.blocks import Figure
from kvreport.formula.figures import Axis, Curve, LineChart, LineStyle, Marks, Point, Region
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF, capitalized
from kvreport.methods.common.travel import TRAVEL_AXIS, sampled

RELATIVE_FLOW = Term(Symbol("q"), "относительный расход")
GAIN = Term(Symbol("K"), "коэффициент передачи")
_REJECTED_STYLES: tuple[LineStyle, ...] = ("dashed", "dashdot")
_HEADROOM = 1.1


class Response(Protocol):
    """A valve in its network, such as `hydraulics.installed.InSeries`; both are functions of travel."""

    def flow(self, travel: float) -> float: ...

    def gain(self, travel: float) -> float: ...


@dataclass(frozen=True)
class Installed:
    """`title` is the legend's entry: «линейная», or with the series and its n where those differ."""

    title: str
    response: Response
    #: Follows the title of the chosen one, where others stand beside it.
    verdict: str = "принята"


@dataclass(frozen=True)
class Wanted:
    """The gain that the loop should have, as a function of relative flow."""

    title: str
    gain: Callable[[float], float]


UNIT_GAIN = Wanted(f"Желаемый {GAIN} = 1", lambda flow: 1.0)


def _curves(
    chosen: Installed, rejected: Sequence[Installed], point: Callable[[Response, float], Point]
) -> tuple[Curve, ...]:
    def points(response: Response) -> tuple[Point, ...]:
        return tuple(point(response, travel) for travel, _ in sampled(float))

    others = (
        Curve(capitalized(other.title), points(other.response), style, thin=True)
        for other, style in zip(rejected, cycle(_REJECTED_STYLES))
    )
    label = capitalized(chosen.title) + (f" ({chosen.verdict})" if rejected else "")
    return Curve(label, points(chosen.response)), *others


def _marks(travels: Mapping[str, float], point: Callable[[float], Point]) -> tuple[Marks, ...]:
    return tuple(Marks(label, (point(travel),)) for label, travel in travels.items())


def flow_chart(
    chosen: Installed, rejected: Sequence[Installed], travels: Mapping[str, float], flow: Term = RELATIVE_FLOW
) -> LineChart:
    """q against travel. `travels` are the chosen valve's working points, by their labels."""
    return LineChart(
        TRAVEL_AXIS,
        Axis(f"Относительный расход {flow}", 0.0, 1.0),
        _curves(chosen, rejected, lambda response, travel: (travel, response.flow(travel))),
        _marks(travels, lambda travel: (travel, chosen.response.flow(travel))),
    )


def gain_chart(
    chosen: Installed,
    rejected: Sequence[Installed],
    travels: Mapping[str, float],
    wanted: Wanted | None = UNIT_GAIN,
    flow: Term = RELATIVE_FLOW,
) -> LineChart:
    """The gain's magnitude against q. With two or more working points, the range between them is shaded."""

    def point(response: Response, travel: float) -> Point:
        return response.flow(travel), abs(response.gain(travel))

    curves = _curves(chosen, rejected, point)
    if wanted:
        curves += (Curve(wanted.title, sampled(wanted.gain), "dotted", thin=True),)
    top = _HEADROOM * max(gain for curve in curves for _, gain in curve.points)
    regions: tuple[Region, ...] = ()
    if len(flows := sorted(map(chosen.response.flow, travels.values()))) > 1:
        low, high = flows[0], flows[-1]
        regions = (Region("Рабочий диапазон", ((low, 0.0), (high, 0.0), (high, top), (low, top))),)
    return LineChart(
        Axis(f"Относительный расход {flow}", 0.0, 1.0),
        Axis(f"Коэффициент передачи {GAIN}", 0.0, top),
        curves,
        _marks(travels, lambda travel: point(chosen.response, travel)),
        regions=regions,
    )


def response_figure(
    chosen: Installed,
    rejected: Sequence[Installed],
    travels: Mapping[str, float],
    wanted: Wanted | None = UNIT_GAIN,
    flow: Term = RELATIVE_FLOW,
    caveat: str = "",
) -> Figure:
    """Both charts side by side; `caveat` is a sentence to follow the one that cites them."""
    return Figure(
        f"Рабочая расходная характеристика и коэффициент передачи показаны на рисунке {REF}. {caveat}".strip(),
        "Рабочая расходная характеристика (слева) и коэффициент передачи (справа)",
        (flow_chart(chosen, rejected, travels, flow), gain_chart(chosen, rejected, travels, wanted, flow)),
        essential=True,
    )
