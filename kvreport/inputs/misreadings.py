"""Values that can be read in two ways. Each is taken in one of them, and gets a warning if the other is plausible."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from pydantic import BaseModel

from kvreport.formula import units as u
from kvreport.formula.numbers import exact, number
from kvreport.formula.units import Dimension, Quantity
from kvreport.inputs.foreign_units import ACFH, ACFM, UKRAINIAN_GCAL_H
from kvreport.inputs.plausibility import Stated, stated_quantities, usual_range
from kvreport.inputs.problems import Flaw

#: kg/h. No valve takes this much gas or steam, so «2,345 т/ч» of it is a fraction.
_MOST_GAS = 1e6
#: m/s. A liquid that would have to run faster in the stated pipe was not meant.
_FASTEST_LIQUID = 30.0
#: How far beyond its usual range a reading still deserves a word when the loop has failed: 1000 bar does.
_REACH_OF_FAILURE = 3.0
#: The share by which a normal and an actual volume must differ for the difference to matter.
_VOLUMES_AGREE = 0.05
#: Gcal that the smallest heated building takes in a year.
_LEAST_YEARLY_HEAT = 5.0


def _in_thousands(quantity: Quantity) -> Quantity:
    return replace(quantity, magnitude=round(1000 * quantity.magnitude))


def _largest_flow(stated: Stated, others: Sequence[Stated], phase: str) -> float:
    """What the rest of the loop allows a flow to be, in its base unit."""
    dimension = stated.quantity.unit.dimension
    limits = [_MOST_GAS] if phase != "liquid" and dimension is Dimension.MASS_FLOW else []
    for other in others:
        widest = _in_thousands(other.quantity) if other.quantity.maybe_thousands else other.quantity
        if other.key in ("pipe_od", "pipe_in", "pipe_out") and phase == "liquid":
            volume = 3600 * _FASTEST_LIQUID * math.pi / 4 * (widest.value / 1000) ** 2
            limits.append(1000 * volume if dimension is Dimension.MASS_FLOW else volume)
        elif stated.key == f"{other.key}_min" and widest.unit.dimension is dimension:
            limits.append(widest.value)
    return min(limits, default=math.inf)


def _may_be_thousands(stated: Stated, others: Sequence[Stated], phase: str, failed: bool) -> bool:
    bounds = usual_range(replace(stated, path=(stated.key.removesuffix("_min"),)), phase)
    if bounds is None:
        return False
    low, high = bounds
    if failed:
        high *= _REACH_OF_FAILURE
    if stated.quantity.unit.dimension in (Dimension.VOLUME_FLOW, Dimension.MASS_FLOW, Dimension.NORMAL_FLOW):
        high = min(high, _largest_flow(stated, others, phase))
    return low <= _in_thousands(stated.quantity).value <= high


def two_way_values(model: BaseModel, phase: str = "liquid", failed: bool = False) -> Iterator[Flaw]:
    """«14,942 kg/h», which may be thousands, and «Гкал/год», which may be a year's. `failed` is the loop's outcome."""
    everything = list(stated_quantities(model))
    for stated in everything:
        quantity = stated.quantity
        if quantity.maybe_thousands and _may_be_thousands(stated, everything, phase, failed):
            plain = exact(quantity.magnitude)
            if round(quantity.magnitude, 2) != quantity.magnitude:
                plain += "0"
            yield Flaw(
                stated.path,
                f"Запятая или точка в числе прочитана как десятичная: {stated}. Если имелось в виду "
                f"{_in_thousands(quantity)}, её следует убрать; если дробь — написать {plain}.",
            )
        elif quantity.unit is UKRAINIAN_GCAL_H and quantity.magnitude >= _LEAST_YEARLY_HEAT:
            yield Flaw(
                stated.path,
                f"В значении {stated} «год» прочитано по-украински, как час. Годовое потребление для подбора "
                "не годится; часовую нагрузку следует задать в Гкал/ч.",
            )


def two_way_volume(key: str, flow: Quantity, pressure: float, temperature: float) -> Iterator[Flaw]:
    """A gas flow in plain m³/h, which is taken at the inlet: `pressure` in kPa absolute, `temperature` in °C."""
    if flow.unit.dimension is not Dimension.VOLUME_FLOW or flow.unit in (u.ACTUAL_M3_H, ACFH, ACFM):
        return
    compression = pressure / u.ATMOSPHERE * u.ZERO_CELSIUS / (temperature + u.ZERO_CELSIUS)
    if abs(compression - 1) > _VOLUMES_AGREE:
        figure = number(flow.value)
        yield Flaw(
            (key,),
            f"Расход газа {flow} ({key}) отнесён к условиям на входе, что составляет около "
            f"{u.NM3_H.show(compression * flow.value, 3)}. Обычно его приводят к нормальным или стандартным условиям: "
            f"тогда следует написать «{u.NM3_H.attach(figure)}» или «{u.STANDARD_M3_H.attach(figure)}», "
            f"а если расход действительно рабочий — «{u.ACTUAL_M3_H.attach(figure)}».",
        )
