"""Charts against the outdoor temperature: «Температурный график», and how far each valve is open."""

import math
from collections.abc import Callable
from typing import NamedTuple

from kvreport.formula.figures import Axis, Curve, Guide, LineChart, Marks, Panel, Point, Region
from kvreport.formula.numbers import exact, number
from kvreport.formula.text import italic, sub
from kvreport.formula.units import CELSIUS, M3_H
from kvreport.network.conditions import T_SEASON_END
from kvreport.network.result import PlantResult
from kvreport.network.season import SeasonDay

_OUTDOORS = "Температура наружного воздуха, °C"
_KV, _KVS = italic("K") + sub("v"), italic("K") + sub("vs")
OPENINGS_ACROSS, _PANEL_HEIGHT = 2, 30.0
#: Per cent. A valve that is asked for more runs off the chart.
_MOST_SHOWN = 150.0


class ValveSize(NamedTuple):
    """`rangeability` is Kvs over the least Kv at which the valve still controls, if the catalog gives it."""

    kvs: float
    rangeability: float | None = None


def _line(result: PlantResult, value: Callable[[SeasonDay], float | None]) -> tuple[Point, ...]:
    points = ((day.t_outdoor, value(day)) for day in result.season)
    return tuple((x, y) for x, y in points if x is not None and y is not None)


def _break(result: PlantResult) -> float | None:
    """°C outdoors, if the break lies within the heating season."""
    outdoors = result.modes[1].weather.t_outdoor
    if outdoors is not None and result.plant.network.t_outdoor.value < outdoors < T_SEASON_END:
        return outdoors
    return None


def temperature_chart(result: PlantResult) -> LineChart:
    network, at_break = result.plant.network, _break(result)
    curves = (
        Curve(f"подающий трубопровод, {italic('τ')}{sub('1')}", _line(result, lambda day: day.t_supply)),
        Curve(
            f"обратный по графику сети, {italic('τ')}{sub('2')}",
            _line(result, lambda day: day.t_chart_return),
            "dashed",
        ),
        Curve("обратная вода теплового пункта", _line(result, lambda day: day.t_return), "dashdot", thin=True),
    )
    axes = Axis(_OUTDOORS, network.t_outdoor.value, T_SEASON_END), Axis("Температура воды, °C")
    if at_break is None:
        return LineChart(*axes, curves)
    label = f"излом: {CELSIUS.show_exact(network.break_temperature)} при {CELSIUS.show(at_break, 2)}"
    marks = Marks(label, ((at_break, network.break_temperature),))
    return LineChart(*axes, curves, (marks,), (Guide("", "x", at_break, "dotted"),))


def _season_axis(coldest: float) -> tuple[Axis, float]:
    """With a place for summer past the end of the season; also returns that place."""
    span = T_SEASON_END - coldest
    summer, step = T_SEASON_END + 0.2 * span, 10 if span <= 50 else 20
    rounds = range(math.ceil(coldest / step) * step, 1, step)
    inner = [day for day in rounds if coldest + 0.15 * span <= day <= T_SEASON_END - 0.15 * span]
    names = [(day, number(day, 3)) for day in (coldest, *inner)]
    names += [(T_SEASON_END, f"+{exact(T_SEASON_END)}"), (summer, "лето")]
    ticks = tuple(day for day, _ in names)
    return Axis(_OUTDOORS, coldest, summer + 0.08 * span, ticks=ticks, names=tuple(names)), summer


def opening_chart(result: PlantResult, tag: str, size: ValveSize) -> LineChart:
    """Of a circuit's valve, a Δp regulator or the back-pressure one."""

    def share(kv: float) -> float:
        return min(100 * kv / size.kvs, 2 * _MOST_SHOWN)

    axis, summer = _season_axis(result.plant.network.t_outdoor.value)
    most = _line(result, lambda day: share(day.valves[tag].kv))
    least = _line(result, lambda day: share(day.valves[tag].least_kv))
    regions = []
    if any(not math.isclose(one[1], other[1], abs_tol=0.05) for one, other in zip(most, least, strict=True)):
        regions.append(Region("до наибольшего перепада в сети", (*most, *least[::-1])))
    in_summer: tuple[Point, ...] = ()
    if load := result.summer.valves.get(tag):
        in_summer = tuple((summer, min(share(kv), _MOST_SHOWN)) for kv in dict.fromkeys((load.kv, load.least_kv)))

    guides = []
    if size.rangeability:
        guides.append(Guide("нижняя граница диапазона регулирования", "y", 100 / size.rangeability))
    if (at_break := _break(result)) is not None:
        guides.append(Guide("излом графика", "x", at_break, "dotted"))
    highest = max(y for _, y in (*most, *in_summer))
    return LineChart(
        axis,
        Axis(f"{_KV}/{_KVS}, %", 0, 100 if highest <= 100 else _MOST_SHOWN),
        (Curve("при наименьшем перепаде в сети", most),),
        (Marks("летом", in_summer),),
        tuple(guides),
        tuple(regions),
        panel=Panel(f"{tag}, {_KVS} = {M3_H.show_exact(size.kvs)}", OPENINGS_ACROSS, _PANEL_HEIGHT),
    )
