"""The plant as a source of duties: it gives each of its loops the ordinary keys of every mode."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from kvreport.formula.expr import Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import CELSIUS, KG_H, KPA, M3_H, Basis, Quantity, Unit
from kvreport.hydraulics import water
from kvreport.methods.common.glossary import HEAT_LOAD, MASS_FLOW_MIN
from kvreport.methods.common.losses import loss_name
from kvreport.methods.core import duty as core
from kvreport.methods.core.duty import CavitationPoint, Duty, Feed, HeldSetpoint
from kvreport.methods.core.loop import Loop
from kvreport.network.budget import branch_need
from kvreport.network.hydraulics import Hydraulics, Mode
from kvreport.network.losses import Loss
from kvreport.network.make_up import Filling
from kvreport.network.paths import Corner
from kvreport.network.plant import Branch, Circuit, MixingCircuit
from kvreport.nomenclature.values import Value

_NETWORK_FLOW = Term(Symbol("G", "с"), "расход сетевой воды", KG_H, Value.NETWORK_FLOW)
_FIRST_STAGE = "первая ступень ГВС"


@dataclass(frozen=True)
class PlantDuty:
    duty: Duty[Loop]
    #: What the plant has found for the loop besides, for its `values`.
    values: tuple[Var, ...] = ()


def _figure(value: float, unit: Unit, basis: Basis | None = None) -> Quantity:
    return Quantity(value, unit, basis, calculated=True)


def _gauge(value: float) -> Quantity:
    return _figure(value, KPA, "gauge")


def _degrees(value: float) -> Quantity:
    return _figure(value, CELSIUS)


def _scaled(loss: Loss | None, where: str = "") -> dict[str, Quantity]:
    """By the case's keys; or, for losses that are listed beside others, by their names with `where`."""
    parts = loss.parts if loss else {}
    return {f"{loss_name(key)} {where}" if where else key: _figure(value, KPA) for key, value in parts.items()}


def _first_stage(mode: Mode) -> dict[str, Quantity]:
    loss = mode.day.losses.first_stage
    return {_FIRST_STAGE: _figure(loss.drop.value, KPA)} if loss else {}


def _with_keys(hydraulics: Hydraulics, loop: Loop, keys: Mapping[str, Any]) -> Loop:
    """The ratings hold for every mode, those in which the loop is off included."""
    givens = hydraulics.givens
    ratings = {
        "p_design": _gauge(givens.p_design.value),
        "dp_shutoff": _figure(max(mode.inlet_drops.shutoff.value for mode in hydraulics.modes), KPA),
    }
    if "t_design" not in loop.model_fields_set:
        ratings["t_design"] = _degrees(givens.t_supply.value)
    return loop.model_copy(update={**ratings, **keys})


def _keyed(variable: Var | None, key: Value) -> Iterator[Var]:
    if variable:
        yield replace(variable, term=replace(variable.term, key=key))


def _circuit(hydraulics: Hydraulics, mode: Mode, loop: Loop, circuit: Circuit) -> PlantDuty | None:
    tag, regulator = circuit.tag, hydraulics.plant.branch_of(circuit).regulator
    # Behind a regulator the drop is fixed, and the lowest pressures are nearest to cavitation.
    corner = Corner.LOWEST if regulator else Corner.LARGEST_DROP
    valve, flow = mode.element(tag, corner), hydraulics.resistances.flow_of(tag, mode.flows)
    if valve is None or flow is None:
        return None
    draw = mode.flows.draws[tag]
    least = min(hydraulics.least_flows[tag].value, draw.flow.value)
    keys = {
        "flow": _figure(flow.value, KG_H),
        "t_supply": _degrees(mode.weather.t_supply.value),
        "t_return": _degrees(draw.t_leaving),
        "p_in": _gauge(valve.p_in),
        "dp_valve": _figure(mode.valve_drops[tag].value, KPA),
        "losses": _scaled(mode.day.losses.by_tag.get(tag)),
    }
    values = [Var(HEAT_LOAD, draw.load), *_keyed(Var(MASS_FLOW_MIN, least), Value.MASS_FLOW_MIN)]
    if isinstance(circuit, MixingCircuit):
        keys["temperature"] = _degrees(valve.t_out)
        values.append(Var(_NETWORK_FLOW, draw.flow.value))
    else:
        keys["flow_min"] = _figure(least, KG_H)
    if mixing := hydraulics.mixing.get(tag):
        values += _keyed(mixing.ratio, Value.MIXING_RATIO)
        values += _keyed(mixing.pump_in_line, Value.PUMP_FLOW_LINE)
        values += _keyed(mixing.pump_in_bridge, Value.PUMP_FLOW_BRIDGE)
    # A circuit that gets less than it needs fails a check of the plant, and is still sized on its need.
    need = hydraulics.needs[tag].circuit.value
    across, idle = (max(need, mode.across(tag, corner, idle)) for idle in (False, True))
    feed = Feed(regulator.tag if regulator else None, across, idle, None, None)
    return PlantDuty(Duty(mode.name, _with_keys(hydraulics, loop, keys), feed), tuple(values))


def _served(hydraulics: Hydraulics, mode: Mode, branch: Branch) -> Iterator[core.Circuit]:
    numbers, supply = list(hydraulics.givens.circuits), mode.weather.t_supply.value
    density = water.density(supply)
    for tag in (circuit.tag for circuit in branch.circuits if circuit.tag in mode.flows.draws):
        draw, need = mode.flows.draws[tag], hydraulics.needs[tag].circuit.value
        temperatures = _degrees(supply), _degrees(draw.t_leaving)
        flow = draw.flow.value
        yield core.Circuit(tag, numbers.index(tag) + 1, None, flow / density, flow, density, need, *temperatures)


def _held(hydraulics: Hydraulics, branch: Branch) -> HeldSetpoint:
    by_mode = []
    for mode in hydraulics.modes:
        if need := branch_need(hydraulics.plant, branch, mode.flows, mode.day.losses, hydraulics.needs):
            by_mode.append(HeldSetpoint(mode.name, evaluate(need)))
    return max(by_mode, key=lambda held: held.setpoint)


def _regulator(hydraulics: Hydraulics, mode: Mode, loop: Loop, branch: Branch) -> PlantDuty | None:
    """Sized at the network's least drop; it must not cavitate at the largest, when the inlet loses nothing."""
    sized, extreme = mode.element(loop.tag, Corner.LEAST_DROP), mode.element(loop.tag, Corner.LARGEST_DROP, idle=True)
    if sized is None or extreme is None:
        return None
    losses = mode.day.losses
    inside = _scaled(losses.by_tag.get(loop.tag))
    outside = _scaled(losses.supply, "на Т1") | _scaled(losses.back, "на Т2")
    if hydraulics.plant.first_stage_is_held:
        inside |= _first_stage(mode)
    else:
        outside |= _first_stage(mode)
    keys = {
        "t_supply": _degrees(mode.weather.t_supply.value),
        "t_return": _degrees(mode.flows.t_mixed(circuit.tag for circuit in branch.circuits)),
        "p_in": _gauge(sized.p_in),
        "dp_available": _figure(mode.inlet_drops.least.value, KPA),
        "losses": inside,
        "losses_outside": outside,
    }
    duty = Duty(
        mode.name,
        _with_keys(hydraulics, loop, keys),
        circuits=tuple(_served(hydraulics, mode, branch)),
        held=_held(hydraulics, branch),
        extreme=CavitationPoint(extreme.p_in, extreme.drop),
    )
    return PlantDuty(duty)


def _back_pressure(hydraulics: Hydraulics, mode: Mode, loop: Loop) -> PlantDuty | None:
    held, back = hydraulics.givens.back_pressure, mode.weather.pressures.back
    assert held
    if mode.flows.inlet is None:
        return None
    lowest = min(each.weather.pressures.back.low.value for each in hydraulics.modes)
    keys = {
        "flow": _figure(mode.flows.inlet.value, KG_H),
        "position": "return",
        "t_supply": _degrees(mode.weather.t_supply.value),
        "t_return": _degrees(mode.flows.t_mixed(mode.flows.draws)),
        "p_out": _gauge(back.high.value),
    }
    if held.value > lowest:
        # It opens above its setpoint, so the supply's pressure never stands across it.
        keys["dp_shutoff"] = _figure(held.value - lowest, KPA)
    extreme = CavitationPoint(held.value, held.value - back.low.value)
    return PlantDuty(Duty(mode.name, _with_keys(hydraulics, loop, keys), extreme=extreme))


def _make_up(hydraulics: Hydraulics, mode: Mode, loop: Loop, filling: Filling) -> PlantDuty:
    """A system may be filled in any season. Its reducer holds the whole inlet pressure while the system is empty."""
    givens, back = hydraulics.givens, mode.weather.pressures.back
    head = filling.pump_head.value if filling.pump_head else 0.0
    highest = max(each.weather.pressures.back.high.value for each in hydraulics.modes) + head
    keys = {
        "flow": _figure(filling.flow.value, M3_H),
        "temperature": _degrees(givens.t_return.value),
        "p_in": _gauge(back.low.value + head),
        "p_out": _gauge(filling.setpoint.value),
        "p_design": _gauge(max(givens.p_design.value, highest)),
        "dp_shutoff": _figure(max(highest, filling.required.value), KPA),
    }
    extreme = CavitationPoint(back.high.value + head, back.high.value + head - filling.setpoint.value)
    return PlantDuty(Duty(mode.name, _with_keys(hydraulics, loop, keys), extreme=extreme))


def plant_duty(hydraulics: Hydraulics, mode: Mode, loop: Loop) -> PlantDuty | None:
    """`loop` is a loop of the plant with the keys that the case states. None if it is off in this mode."""
    for circuit in hydraulics.plant.circuits:
        if circuit.tag == loop.tag:
            return _circuit(hydraulics, mode, loop, circuit)
    for branch in hydraulics.plant.branches:
        if branch.regulator and branch.regulator.tag == loop.tag:
            return _regulator(hydraulics, mode, loop, branch)
    for filling in hydraulics.fillings:
        if filling.make_up.tag == loop.tag:
            return _make_up(hydraulics, mode, loop, filling)
    return _back_pressure(hydraulics, mode, loop)
