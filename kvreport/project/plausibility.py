"""Warnings about a loop whose data is legal but unlikely to be what the engineer meant."""

from collections.abc import Iterator

from kvreport.catalog.valve import Valve, in_base
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import holds
from kvreport.formula.units import KPA, PERCENT, Quantity
from kvreport.inputs.misreadings import two_way_values, two_way_volume
from kvreport.inputs.plausibility import stated_quantities, unusual_size, unusual_values
from kvreport.inputs.problems import Flaw, KeyPath
from kvreport.methods.common.medium import Medium
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.loop import Loop
from kvreport.nomenclature.checks import Rule

_PREFIX = f"{Rule.PLAUSIBLE}."
_BARELY_OPEN = 0.05
#: °C, for a gas that is given by its density alone.
_ROOM_TEMPERATURE = 20.0


def plausibility_checks(loop: Loop, figures: Figures, valve: Valve | None) -> list[Check]:
    """Warnings only, for a loop whose method has run. An id is «plausible.» and the key that it is about."""
    medium = getattr(loop, "medium", None)
    phase = medium.state if isinstance(medium, Medium) else "liquid"
    stopped = not figures.demand or (valve is None and bool(loop.series_ids))
    found = [
        *two_way_values(loop, phase, failed=stopped),
        *unusual_values(loop, phase),
        *_drops_above_inlet(loop, phase == "liquid"),
    ]
    flaws = [flaw for index, flaw in enumerate(found) if all(flaw.path != other.path for other in found[:index])]
    if isinstance(medium, Medium) and phase == "gas" and not medium.is_steam:
        flaws += _gas_volume(loop, figures)
    if valve:
        flaws += _valve_flaws(figures, valve)
    return [
        Check(_PREFIX + ".".join(map(str, f.path)), Rule.PLAUSIBLE.heading, "warning", comment=f.message) for f in flaws
    ]


def key_of(check: Check) -> KeyPath:
    """The path within its loop of the key that a check is about; empty if it is about the whole loop."""
    keys = check.id.split(".")[1:] if check.id.startswith(_PREFIX) else []
    return tuple(int(key) if key.isdecimal() else key for key in keys)


def _drops_above_inlet(loop: Loop, liquid: bool) -> Iterator[Flaw]:
    inlet = getattr(loop, "p_start", None) or getattr(loop, "p_in", None)
    if not isinstance(inlet, Quantity):
        return
    # A liquid system rarely ends in a vacuum; but in a return line most of the drop is spent before the inlet.
    by_gauge = liquid and inlet.gauge > 0 and getattr(loop, "position", None) != "return"
    limit, basis = (inlet.gauge, "избыточного") if by_gauge else (inlet.value, "абсолютного")
    for stated in stated_quantities(loop):
        if stated.key in ("dp_available", "dp_valve") and not holds(stated.quantity.value, "≤", limit):
            yield Flaw(
                stated.path,
                f"Перепад {stated} больше {basis} давления на входе, равного {KPA.show(limit)}. "
                "Следует проверить оба значения и их единицы.",
            )


def _gas_volume(loop: Loop, figures: Figures) -> Iterator[Flaw]:
    flow = getattr(loop, "flow", None)
    if isinstance(flow, Quantity) and figures.gas and figures.gas.pressure:
        temperature = figures.gas.celsius.value if figures.gas.celsius else _ROOM_TEMPERATURE
        yield from two_way_volume("flow", flow, in_base(figures.gas.pressure), temperature)


def _valve_flaws(figures: Figures, valve: Valve) -> Iterator[Flaw]:
    if doubt := unusual_size(valve.dn, valve.kvs):
        yield Flaw(("valve", "kvs"), doubt)
    advice = "Устойчиво регулировать так она не сможет. Следует проверить расход и перепад или взять меньшую Kvs."
    if figures.travel is not None and figures.travel < _BARELY_OPEN:
        share = f"открыта лишь на {PERCENT.show(100 * figures.travel, 2)} хода"
    elif figures.kv and figures.kv / valve.kvs < _BARELY_OPEN:
        share = f"использует лишь {PERCENT.show(100 * (figures.kv / valve.kvs), 2)} своей пропускной способности"
    else:
        return
    yield Flaw(("opening",), f"При расчётном расходе арматура {share}. {advice}")
