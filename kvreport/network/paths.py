"""The way of the network's water through one circuit, from the supply to the return. Pressures are in kPa gauge."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import Enum
from typing import Literal

from kvreport.formula.comparison import holds
from kvreport.formula.expr import Expr, Var, evaluate, less, total
from kvreport.formula.units import ATMOSPHERE
from kvreport.hydraulics import water
from kvreport.network.flows import Flows
from kvreport.network.givens import Givens, InletPressures
from kvreport.network.losses import Loss, Losses, drops
from kvreport.network.plant import Circuit

ElementKind = Literal[
    "supply-losses",
    "dp-regulator",
    "valve",
    "pump",  # behind a three-way valve; its drop is negative
    "load",  # the heat exchanger or the system, with all the circuit's losses
    "common-losses",
    "first-stage",
    "return-losses",
    "back-pressure",
]


class Corner(Enum):
    """Which ends of the network's pressure ranges are taken; the value says so in the note."""

    LEAST_DROP = "при наименьшем перепаде в сети"
    LARGEST_DROP = "при наибольшем перепаде в сети"
    LOWEST = "при наименьших давлениях в сети"
    HIGHEST = "при наибольших давлениях в сети"


@dataclass(frozen=True)
class Element:
    """`tag` is that of a valve or a regulator. `parts` are the losses that make up the drop, by the case's keys."""

    kind: ElementKind
    name: str
    tag: str | None
    p_in: float
    p_out: float
    t_in: float
    t_out: float
    mass_flow: float
    #: `p_out` as a formula, for the note.
    outlet: Expr = field(repr=False)
    parts: Mapping[str, float] = field(default_factory=dict)

    @property
    def drop(self) -> float:
        return self.p_in - self.p_out


def boiling_pressure(temperature: float) -> float:
    """kPa gauge; negative below 100 °C."""
    return water.saturation_pressure(temperature) - ATMOSPHERE


def network_ends(pressures: InletPressures, corner: Corner) -> tuple[Expr, Expr]:
    """The supply and the return pressure. A guaranteed drop keeps them apart where the ranges alone would not."""
    supply, back, guaranteed = pressures.supply, pressures.back, pressures.guaranteed
    lowest: Expr = supply.low
    if guaranteed and holds(supply.low.value - back.low.value, "<", guaranteed.value):
        lowest = back.low + guaranteed
    start = lowest if corner in (Corner.LEAST_DROP, Corner.LOWEST) else supply.high
    if corner in (Corner.LARGEST_DROP, Corner.LOWEST):
        return start, back.low
    if guaranteed and holds(evaluate(start) - back.high.value, "<", guaranteed.value):
        return start, start - guaranteed
    return start, back.high


@dataclass(frozen=True)
class Day:
    """All that fixes the pressures of a day, but the network's own. Loops are kept by their tags."""

    givens: Givens
    flows: Flows
    losses: Losses
    setpoints: Mapping[str, Var]
    #: Of each working three-way valve: the flow through its common port, and the drop that it is sized on.
    three_way: Mapping[str, tuple[Var, Var]]


class _Walk:
    """Collects elements, each starting where the last one ended."""

    def __init__(self, start: Expr, temperature: float) -> None:
        self.elements: list[Element] = []
        self._pressure, self._temperature = evaluate(start), temperature

    def merge(self, temperature: float) -> None:
        """Other circuits' water joins in."""
        self._temperature = temperature

    def add(
        self,
        kind: ElementKind,
        name: str,
        outlet: Expr,
        flow: Var,
        tag: str | None = None,
        loss: Loss | None = None,
        t_out: float | None = None,
    ) -> None:
        p_out, t_out = evaluate(outlet), self._temperature if t_out is None else t_out
        parts = loss.parts if loss else {}
        element = Element(kind, name, tag, self._pressure, p_out, self._temperature, t_out, flow.value, outlet, parts)
        self.elements.append(element)
        self._pressure, self._temperature = p_out, t_out


def _through_circuit(walk: _Walk, day: Day, circuit: Circuit, inlet: Expr, outlet: Expr) -> None:
    tag, draw, loss = circuit.tag, day.flows.draws[circuit.tag], day.losses.by_tag.get(circuit.tag)
    load = "система" if circuit.system.connection == "dependent" else "теплообменник"
    valve, ahead_of_load = f"клапан {tag}", total([outlet, *drops(loss)])
    if tag in day.three_way:
        # The pump draws through the bypass port from the return, so port A takes that drop and the circuit's.
        common, valve_drop = day.three_way[tag]
        mixed = draw.t_leaving + 3600 * draw.load / (water.HEAT_CAPACITY * common.value)
        walk.add("valve", valve, outlet - valve_drop, draw.flow, tag, t_out=mixed)
        walk.add("pump", "насос", ahead_of_load, common)
        walk.add("load", load, outlet, common, loss=loss, t_out=draw.t_leaving)
    elif circuit.position == "supply":
        walk.add("valve", valve, ahead_of_load, draw.flow, tag)
        walk.add("load", load, outlet, draw.flow, loss=loss, t_out=draw.t_leaving)
    else:
        walk.add("load", load, less(inlet, drops(loss)), draw.flow, loss=loss, t_out=draw.t_leaving)
        walk.add("valve", valve, outlet, draw.flow, tag)


def path(day: Day, circuit: Circuit, corner: Corner) -> tuple[Element, ...]:
    """Of a working circuit. A regulator's own losses are taken to lie behind its circuits, like the first stage."""
    plant, flows, losses = day.givens.plant, day.flows, day.losses
    branch, whole = plant.branch_of(circuit), flows.inlet
    regulator = branch.regulator
    assert whole
    start, end = network_ends(flows.weather.pressures, corner)
    held = day.givens.back_pressure
    behind = held if held and held.value > evaluate(end) else end

    # The ends of the branch, and those between which its regulator holds the setpoint.
    outer_stage = None if plant.first_stage_is_held else losses.first_stage
    inner_stage = losses.first_stage if plant.first_stage_is_held else None
    inlet = branch_start = less(start, drops(losses.supply))
    outlet = branch_end = total([behind, *drops(losses.back, outer_stage)])
    common = losses.by_tag.get(regulator.tag) if regulator else None
    if regulator and regulator.position == "supply":
        inlet = outlet + day.setpoints[regulator.tag]
    elif regulator:
        outlet = inlet - day.setpoints[regulator.tag]

    walk = _Walk(start, flows.weather.t_supply.value)
    if losses.supply:
        walk.add("supply-losses", "ввод, подающий трубопровод", branch_start, whole, loss=losses.supply)
    if regulator and regulator.position == "supply":
        walk.add("dp-regulator", f"регулятор {regulator.tag}", inlet, flows.regulators[regulator.tag], regulator.tag)
    _through_circuit(walk, day, circuit, inlet, total([outlet, *drops(inner_stage, common)]))
    walk.merge(flows.t_mixed(own.tag for own in branch.circuits))
    if regulator and common:
        past_common = total([outlet, *drops(inner_stage)])
        walk.add("common-losses", "общие потери", past_common, flows.regulators[regulator.tag], loss=common)
    # With no tap open the first stage cools nothing, so the return is judged at its temperature ahead of it.
    if inner_stage:
        walk.add("first-stage", "первая ступень", outlet, whole, loss=inner_stage)
    if regulator and regulator.position == "return":
        walk.add(
            "dp-regulator", f"регулятор {regulator.tag}", branch_end, flows.regulators[regulator.tag], regulator.tag
        )
    walk.merge(flows.t_mixed(flows.draws))
    if outer_stage:
        walk.add("first-stage", "первая ступень", total([behind, *drops(losses.back)]), whole, loss=outer_stage)
    if losses.back:
        walk.add("return-losses", "ввод, обратный трубопровод", behind, whole, loss=losses.back)
    if plant.back_pressure:
        walk.add("back-pressure", f"регулятор {plant.back_pressure.tag}", end, whole, plant.back_pressure.tag)
    return tuple(walk.elements)
