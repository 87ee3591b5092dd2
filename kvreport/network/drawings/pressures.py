"""«Пьезометрический график»: the pressure along each circuit on the design day."""

from collections.abc import Sequence

from kvreport.formula.figures import Axis, Callout, Curve, Guide, LineChart, Panel, Point, Region
from kvreport.formula.units import ATMOSPHERE
from kvreport.network.paths import Corner, Element, ElementKind, boiling_pressure
from kvreport.network.plant import Circuit
from kvreport.network.result import PlantResult

_HEIGHT = 42.0
#: The level stretch at either end, which stands for the network, in elements.
_END = 0.5
_NAMES: dict[ElementKind, str] = {"supply-losses": "ввод, Т1", "return-losses": "ввод, Т2", "first-stage": "I ступень"}


def _along(ends: Sequence[float]) -> tuple[Point, ...]:
    """A line through the values at the ends of the elements."""
    return ((-_END, ends[0]), *enumerate(ends), (len(ends) - 1 + _END, ends[-1]))


def _pressures(elements: Sequence[Element]) -> list[float]:
    return [elements[0].p_in, *(element.p_out for element in elements)]


def _boiling(elements: Sequence[Element]) -> tuple[Point, ...]:
    """It steps where the water of other circuits joins in."""
    points = [(-_END, boiling_pressure(elements[0].t_in))]
    for index, element in enumerate(elements):
        points += [(index, boiling_pressure(element.t_in)), (index + 1, boiling_pressure(element.t_out))]
    return (*points, (len(elements) + _END, points[-1][1]))


def _whole(pressure: float) -> str:
    return str(round(pressure)).replace("-", "−")


def pressure_chart(result: PlantResult, circuit: Circuit) -> LineChart:
    winter, system = result.modes[0], circuit.system
    elements = winter.paths(Corner.LEAST_DROP)[circuit.tag]
    ends = _pressures(elements)
    curves = [
        Curve(f"давление {Corner.LEAST_DROP.value}", _along(ends)),
        Curve("линия вскипания", _boiling(elements), "dashdot", thin=True),
    ]
    if system.connection == "dependent" and system.p_max:
        load = next(index for index, element in enumerate(elements) if element.kind == "load")
        limit = ((load, system.p_max.gauge), (load + 1, system.p_max.gauge))
        curves.append(Curve("допустимое давление в системе", limit, "dotted"))
    callouts = [Callout(_whole(pressure), (index, pressure)) for index, pressure in enumerate(ends)]
    guides = []
    if head := result.static_heads.get(circuit.tag):
        guides.append(Guide("статическое давление системы", "y", head))
        callouts.append(Callout(_whole(head), (-_END, head)))

    by_corner = [_pressures(winter.paths(corner)[circuit.tag]) for corner in Corner]
    lowest, highest = ([pick(node) for node in zip(*by_corner, strict=True)] for pick in (min, max))
    regions = []
    if lowest != highest:
        regions.append(Region("при других давлениях в сети", (*_along(lowest), *_along(highest)[::-1])))

    # Headroom for the figure above the supply.
    drawn = [*highest, *(y for curve in curves for _, y in curve.points), *(guide.value for guide in guides)]
    low = min(-ATMOSPHERE, *lowest)
    high = max(drawn) + 0.12 * (max(drawn) - low)
    names = tuple((index + 0.5, _NAMES.get(own.kind, own.name)) for index, own in enumerate(elements))
    return LineChart(
        Axis("", -_END, len(elements) + _END, ticks=tuple(range(len(ends))), names=names),
        Axis("Давление, кПа изб.", low, high),
        tuple(curves),
        guides=tuple(guides),
        regions=tuple(regions),
        callouts=tuple(callouts),
        panel=Panel(f"{circuit.tag} — {system.title}", 1, _HEIGHT),
    )
