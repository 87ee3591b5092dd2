"""The plant through the heating season and in summer, for the charts. Nothing here is needed to select a valve."""

import math
from dataclasses import dataclass

from kvreport.hydraulics import water
from kvreport.network.conditions import T_SEASON_END
from kvreport.network.hydraulics import Hydraulics, Mode
from kvreport.network.paths import Corner, Element

_STEPS = 16


@dataclass(frozen=True)
class ValveLoad:
    """A valve or regulator on one day. For a three-way valve these are the figures of port A."""

    mass_flow: float
    #: kPa across it, with the network at its least and at its largest drop.
    drop: float
    largest_drop: float
    #: m³/h that it works with at those two drops; infinite where the network leaves it no drop.
    kv: float
    least_kv: float


@dataclass(frozen=True)
class SeasonDay:
    """Temperatures are in °C. `t_outdoor` is None in summer."""

    t_outdoor: float | None
    t_supply: float
    #: What the plant returns to the network; None if it is off.
    t_return: float | None
    #: The return of the network's own chart, which stays level past the break; None in summer.
    t_chart_return: float | None
    #: By tag, for each working circuit and regulator but make-up.
    valves: dict[str, ValveLoad]


def _kv(element: Element) -> float:
    if element.drop <= 0:
        return math.inf
    return element.mass_flow / math.sqrt(10 * water.density(element.t_in) * element.drop)


def season_day(hydraulics: Hydraulics, mode: Mode) -> SeasonDay:
    valves = {}
    for tag, elements in mode.paths(Corner.LEAST_DROP).items():
        for least, largest in zip(elements, mode.paths(Corner.LARGEST_DROP)[tag], strict=True):
            if least.tag:
                valves[least.tag] = ValveLoad(least.mass_flow, least.drop, largest.drop, _kv(least), _kv(largest))
    weather, at_break = mode.weather, hydraulics.modes[1].weather.share
    chart_return = None
    if weather.share and at_break:
        chart_return = hydraulics.chart.return_at(max(weather.share.value, at_break.value))
    return SeasonDay(weather.t_outdoor, weather.t_supply.value, mode.t_return, chart_return, valves)


def heating_season(hydraulics: Hydraulics) -> tuple[SeasonDay, ...]:
    """From the design day to +8 °C, with the break among the days if it lies between them."""
    coldest, at_break = hydraulics.givens.t_outdoor.value, hydraulics.modes[1].weather.t_outdoor
    days = {coldest + (T_SEASON_END - coldest) * step / _STEPS for step in range(_STEPS + 1)}
    if at_break is not None and coldest < at_break < T_SEASON_END:
        days.add(at_break)
    return tuple(season_day(hydraulics, hydraulics.day(t_outdoor)) for t_outdoor in sorted(days))
