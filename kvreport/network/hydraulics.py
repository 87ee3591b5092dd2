"""The plant's flows and drops, stage by stage, as the note gives them."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

from kvreport.formula.blocks import Part
from kvreport.formula.expr import Expr, Var
from kvreport.formula.worksheet import Worksheet
from kvreport.network import budget
from kvreport.network.chart import Chart, Weather
from kvreport.network.conditions import T_SEASON_END
from kvreport.network.flows import Flows, require_reachable, write_flows, write_least_flows
from kvreport.network.givens import Givens, RoomHeating
from kvreport.network.losses import NO_LOSSES, Losses, Resistances
from kvreport.network.make_up import write_filling
from kvreport.network.mixing import Mixing, write_mixing
from kvreport.network.paths import Corner, Day, Element, path
from kvreport.network.plant import Branch, Plant


@dataclass(frozen=True)
class Mode:
    """The plant in one mode, or on any other day. Loops are kept by their tags; those that are off are left out."""

    day: Day
    inlet_drops: budget.InletDrops
    #: The drop that each circuit's valve is sized on.
    valve_drops: Mapping[str, Var]
    #: What the least drop of the network leaves for a branch's regulator; under None, for the circuits without one.
    spare: Mapping[str | None, Var]

    @property
    def name(self) -> str:
        return self.weather.name

    @property
    def weather(self) -> Weather:
        return self.day.flows.weather

    @property
    def flows(self) -> Flows:
        return self.day.flows

    @property
    def t_return(self) -> float | None:
        """°C of what goes back to the network; None if the plant is off."""
        return self.flows.t_return if self.flows.inlet else None

    def across(self, tag: str, corner: Corner, idle: bool = False) -> float:
        """kPa between the ends of a working circuit."""
        elements = self.paths(corner, idle)[tag]
        return sum(element.drop for element in elements if element.kind in ("valve", "pump", "load"))

    def paths(self, corner: Corner, idle: bool = False) -> dict[str, tuple[Element, ...]]:
        """Of each working circuit. With `idle`, as all its valves near their seats and every loss vanishes."""
        if (corner, idle) not in self._paths:
            day = replace(self.day, losses=NO_LOSSES) if idle else self.day
            working = (circuit for circuit in day.givens.plant.circuits if circuit.tag in day.flows.draws)
            self._paths[corner, idle] = {circuit.tag: path(day, circuit, corner) for circuit in working}
        return self._paths[corner, idle]

    @cached_property
    def _paths(self) -> dict[tuple[Corner, bool], dict[str, tuple[Element, ...]]]:
        return {}

    def element(self, tag: str, corner: Corner, idle: bool = False) -> Element | None:
        """A valve or a regulator; None if it is off."""
        elements = (element for elements in self.paths(corner, idle).values() for element in elements)
        return next((element for element in elements if element.tag == tag), None)


class Hydraulics:
    """Writes the calculation on the sheet as it is made. Raises `ImpossibleSystemError`."""

    def __init__(self, sheet: Worksheet, plant: Plant) -> None:
        self.plant = plant
        self.givens = givens = Givens(sheet, plant)
        for own in givens.circuits.values():
            if isinstance(own.system, RoomHeating):
                require_reachable(givens, own, own.system)
        sheet.begin(Part.CALCULATION)
        self.chart = Chart(sheet, givens)
        flows = [self._flows(sheet, weather) for weather in self.chart.modes]
        self.least_flows = self._least_flows(sheet)
        self.mixing = self._mixing(sheet, flows[0])
        self.resistances = Resistances(sheet, givens, flows, self.mixing)
        self.needs = {
            tag: budget.write_need(sheet, givens, own, self.resistances) for tag, own in givens.circuits.items()
        }
        shared = [self._losses(own) for own in flows]
        by_mode = [(own, losses) for own, (losses, _) in zip(flows, shared, strict=True)]
        self.resistances.write_table(sheet, flows)
        sheet.say("В каждом режиме клапан выбирают по перепаду, который требуется контуру, за вычетом потерь в нём.")
        self.setpoints = {
            branch.regulator.tag: budget.write_setpoint(sheet, givens, branch, by_mode, self.needs)
            for branch in plant.branches
            if branch.regulator
        }
        self._inlet_drops = {
            pressures: budget.write_inlet_drops(sheet, givens, pressures)
            for pressures in dict.fromkeys([givens.winter, givens.summer])
        }
        self.modes = tuple(self._mode(sheet, own, *found) for own, found in zip(flows, shared, strict=True))
        self.fillings = tuple(
            write_filling(sheet, givens, make_up, filled, number)
            for number, (make_up, filled) in enumerate(plant.make_ups, 1)
        )

    def day(self, t_outdoor: float) -> Mode:
        """The plant on any day of the heating season, by the same formulas, which are not printed."""
        sheet = Worksheet()
        flows = write_flows(sheet, self.givens, self.chart.day(sheet, t_outdoor))
        return self._mode(sheet, flows, *self._losses(flows))

    def _flows(self, sheet: Worksheet, weather: Weather) -> Flows:
        if weather.share or any(not circuit.system.heats_rooms for circuit in self.plant.circuits):
            sheet.say(f"Расходы в режиме «{weather.name}» находят при {weather.t_supply}.")
        return write_flows(sheet, self.givens, weather)

    def _least_flows(self, sheet: Worksheet) -> dict[str, Var]:
        mildest = None
        if any(circuit.system.heats_rooms for circuit in self.plant.circuits):
            sheet.say("Наименьшие расходы на отопление и вентиляцию находят в конце отопительного периода.")
            mildest = self.chart.day(sheet, T_SEASON_END)
        return write_least_flows(sheet, self.givens, mildest)

    def _mixing(self, sheet: Worksheet, design: Flows) -> dict[str, Mixing]:
        found = {
            tag: write_mixing(sheet, self.givens, own, design.draws[tag].flow)
            for tag, own in self.givens.circuits.items()
        }
        return {tag: mixing for tag, mixing in found.items() if mixing}

    def _losses(self, flows: Flows) -> tuple[Losses, dict[str, Var]]:
        """The losses of a mode, and the drops that they leave for sizing its valves."""
        losses = self.resistances.at(flows)
        return losses, budget.valve_drops(self.givens, flows, losses, self.needs)

    def taken(self, branch: Branch, flows: Flows, losses: Losses) -> Expr | None:
        """The drop between the ends of a branch, less its regulator's; None if it is off."""
        need = budget.branch_need(self.plant, branch, flows, losses, self.needs)
        if need and branch.regulator:
            return self.setpoints[branch.regulator.tag].held
        return need

    def _mode(self, sheet: Worksheet, flows: Flows, losses: Losses, valve_drops: dict[str, Var]) -> Mode:
        inlet_drops, spare = self._inlet_drops[flows.weather.pressures], {}
        for branch in self.plant.branches:
            if taken := self.taken(branch, flows, losses):
                left = budget.write_spare_drop(sheet, self.givens, branch, flows, losses, inlet_drops.least, taken)
                spare[branch.regulator.tag if branch.regulator else None] = left
        three_way = {}
        for tag, mixing in self.mixing.items():
            if mixing.common_flow and (flow := self.resistances.flow_of(tag, flows)):
                three_way[tag] = flow, valve_drops[tag]
        setpoints = {tag: setpoint.held for tag, setpoint in self.setpoints.items()}
        return Mode(Day(self.givens, flows, losses, setpoints, three_way), inlet_drops, valve_drops, spare)
