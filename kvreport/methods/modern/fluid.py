"""A valve for any medium, as the unified formula and IEC 60534-2-1 both take it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from kvreport.catalog.valve import Valve, in_base
from kvreport.formula.blocks import Part
from kvreport.formula.expr import sqrt, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KG_H, M2_S, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.methods.common import glossary
from kvreport.methods.common.any_phase import AnyPhaseLoop
from kvreport.methods.common.budget import named_losses
from kvreport.methods.common.by_size import SizedRequirement, SizeWork, check_velocity, close_inputs, explain
from kvreport.methods.common.gas import Gas, GasTerms
from kvreport.methods.common.gas_input import AnyFlow, flow_flaws
from kvreport.methods.common.gas_outlet import Outlet
from kvreport.methods.common.least_flow import least_gas_flow, least_liquid_flow
from kvreport.methods.common.liquid import Liquid, LiquidTerms
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.common.part_load import check_line_at_part_load
from kvreport.methods.common.pressures import Pressures, PressureTerms, ThrottleLoop, ValvePressures
from kvreport.methods.common.steam_load import gas_flow
from kvreport.methods.common.throttling import FlowCurve, Line, draw_budget, draw_throttling, line_scheme
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.common.working_range import KV_NETWORK, WorkingRange, describe_range
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.nomenclature.values import Value

HEADING = "По единой формуле и IEC 60534"

MASS_FLOW = Term(Symbol("W"), "расчётный массовый расход", KG_H, Value.MASS_FLOW)
VISCOSITY = replace(glossary.VISCOSITY, unit=M2_S)
_DENSITY = replace(glossary.DENSITY, symbol=Symbol("ρ", "1"))
_APPROXIMATE = "Кривые построены для несжимаемой среды без запирания потока, поэтому здесь они приближённы."


class FluidLoop(ThrottleLoop, AnyPhaseLoop, ValveLoop):
    flow_min: AnyFlow | None = about("наименьший расход", '"20 м³/ч"', None)
    losses: Losses = about(
        "потери в остальной линии", '{ pipes = "50 кПа" }', {}, help="для расходной характеристики", follows="flow"
    )

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        yield from cls.drop_flaws(raw)

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        yield from flow_flaws(self.medium, self.flow, self.flow_min)

    def other_phase_flaws(self) -> Iterator[Flaw]:
        yield from self.gas_flaws(self.inlet_pressure, self.flow_min)

    def inlet_flaws(self, purpose: str) -> Iterator[Flaw]:
        if self.inlet_pressure is None:
            yield Flaw(("p_in",), f"{purpose} нужен ключ {self.hint('p_in')}")


class Stream:
    """Lists the medium and the pressures in `unit`, draws the scheme, and leaves the sheet at CALCULATION."""

    def __init__(self, sheet: Worksheet, figures: Figures, loop: FluidLoop, unit: Unit, line: Line) -> None:
        self.sheet, self.loop = sheet, loop
        self.fluid: Liquid | Gas
        if loop.medium.state == "liquid":
            vapor = replace(glossary.P_VAPOR, symbol=Symbol("P", "v"), unit=unit)
            notation = LiquidTerms(mass_flow=MASS_FLOW, density=_DENSITY, vapor_pressure=vapor, viscosity=VISCOSITY)
            self.fluid = figures.liquid = Liquid(sheet, loop, loop.inlet_pressure, notation, real_density=True)
            self.flow_min = least_liquid_flow(sheet, self.fluid, loop.flow_min)
        else:
            flow = gas_flow(loop.flow, loop.heat_load, loop.outlet_pressure)
            self.fluid = figures.gas = Gas(sheet, loop.medium, flow, loop.temperature, GasTerms(MASS_FLOW))
            self.flow_min = least_gas_flow(sheet, self.fluid.flow, loop.flow_min)
        terms = PressureTerms.of(unit, Symbol("ΔP"), Symbol("ΔP", "т"))
        self.pressures = self._solve(terms)
        figures.inlet_pressure, figures.valve_drop = self.pressures.inlet_kpa, in_base(self.pressures.drop)
        sheet.begin(Part.TASK)
        sheet.add(line_scheme(loop.tag, self.fluid.flow.term, terms, replace(line, losses=bool(loop.losses))))
        sheet.begin(Part.CALCULATION)
        if isinstance(self.fluid, Gas) and self.pressures.inlet:
            self.fluid.enter(self.pressures.inlet)

    def _solve(self, terms: PressureTerms) -> Pressures:
        sheet = self.sheet
        valve = ValvePressures(sheet, self.loop, terms)
        valve.complete()
        assert valve.drop
        pressures = Pressures(valve.drop, valve.inlet, valve.outlet)
        if not (listed := list_losses(sheet, self.loop.losses, terms.drop.unit)):
            return pressures
        losses = sheet.step(
            "Потери давления в остальной линии определяют по формуле", terms.losses, total(listed.values())
        )
        whole = sheet.step("Перепад давления на всей линии определяют по формуле", terms.whole, valve.drop + losses)
        return replace(pressures, losses=losses, whole=whole, shares=tuple(named_losses(listed)))


FluidLoopT = TypeVar("FluidLoopT", bound=FluidLoop, covariant=True)


class FluidValve(SizedRequirement[FluidLoopT]):
    def __init__(self, duty: Duty[FluidLoopT], sheet: Worksheet, figures: Figures, stream: Stream) -> None:
        self.stream, self.margin = stream, close_inputs(sheet, duty.loop)
        fluid = stream.fluid
        temperature = fluid.celsius if isinstance(fluid, Gas) else fluid.temperature
        super().__init__(duty, sheet, figures, stream.pressures.service(duty.loop.kind, temperature))
        self.take_outlet_flow(stream.pressures)

    def write_performance(self, valve: Valve | None, work: SizeWork | None, passage: FlowCurve) -> None:
        """Everything that follows the choice: velocity, travel and the charts."""
        sheet, fluid, pressures = self.sheet, self.stream.fluid, self.stream.pressures
        if work:
            draw_throttling(sheet, fluid.flow, pressures, passage, work.limits, work.viscous)
        if isinstance(fluid, Gas):
            outlet = Outlet(sheet, self.loop, self.loop.velocity_limit, fluid)
            self.figures.gas_outlet = outlet.describe(valve, pressures.outlet, work.limits.choked if work else None)
        elif valve:
            check_velocity(sheet, self.loop, valve, fluid.flow)
        if valve and work:
            choked = work.limits.choked
            drop = choked if choked and choked.value < pressures.drop.value else pressures.drop
            kv_network = None
            if pressures.resistance:
                sentence = "Пропускную способность остальной линии определяют по формуле"
                kv_network = sheet.step(sentence, KV_NETWORK, work.kv * sqrt(drop / pressures.resistance))
            caveat = _APPROXIMATE if isinstance(fluid, Gas) or drop is not pressures.drop else ""
            working = WorkingRange(fluid.flow, self.stream.flow_min, kv_network, caveat=caveat)
            describe_range(sheet, self.figures, valve, work.kv, working)
            if isinstance(fluid, Liquid):
                check_line_at_part_load(sheet, pressures, working, work.limits)
            explain(sheet, valve)
        draw_budget(sheet, pressures)
