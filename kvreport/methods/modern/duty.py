"""The duty of a valve for any medium, as the unified formula and IEC 60534-2-1 both take it."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Part
from kvreport.formula.expr import Var, sqrt, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KG_H, M2_S, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.methods.common import glossary
from kvreport.methods.common.budget import named_losses
from kvreport.methods.common.by_size import Sizer, Work, check_velocity, close_inputs, explain
from kvreport.methods.common.gas import Gas, GasTerms
from kvreport.methods.common.gas_input import AnyFlow, flow_flaws, needs_state, state_flaws
from kvreport.methods.common.liquid import Liquid, LiquidLoop, LiquidTerms
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.common.pressures import Pressures, PressureTerms, ThrottleLoop, ValvePressures
from kvreport.methods.common.throttling import Line, draw_budget, draw_throttling, line_scheme
from kvreport.methods.common.working_range import KV_NETWORK, Service, describe_range, least_gas_flow, least_liquid_flow
from kvreport.nomenclature.values import Value

MASS_FLOW = Term(Symbol("W"), "расчётный массовый расход", KG_H, Value.MASS_FLOW)
VISCOSITY = replace(glossary.VISCOSITY, unit=M2_S)
_DENSITY = replace(glossary.DENSITY, symbol=Symbol("ρ", "1"))
_APPROXIMATE = "Кривые построены для несжимаемой среды без запирания потока, поэтому здесь они приближённы."


class FluidLoop(ThrottleLoop, LiquidLoop):
    flow: AnyFlow | None = about("расчётный расход", '"60 м³/ч"', None, help="объёмный, массовый или нормальный")
    flow_min: AnyFlow | None = about("наименьший расход", '"20 м³/ч"', None)
    losses: Losses = about("потери в остальной линии", '{ pipes = "50 кПа" }', {}, help="для расходной характеристики")

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        yield from cls.drop_flaws(raw)

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        yield from flow_flaws(self.medium, self.flow, self.flow_min)

    def other_phase_flaws(self) -> Iterator[Flaw]:
        for key in ("heat_load", "t_supply", "t_return"):
            if getattr(self, key):
                yield Flaw((key,), f"ключ {key} относится только к жидкости; задайте flow и temperature")
                return
        if self.medium.state == "gas" and needs_state(self.medium, self.flow):
            yield from self.inlet_flaws("чтобы найти плотность,")
            if self.temperature is None and not self.medium.is_steam:
                yield Flaw(("temperature",), f"чтобы найти плотность газа, нужен ключ {self.hint('temperature')}")
        yield from state_flaws(self.medium, self.temperature, self.inlet_pressure)

    def inlet_flaws(self, purpose: str) -> Iterator[Flaw]:
        if self.inlet_pressure is None:
            yield Flaw(("p_in",), f"{purpose} нужен ключ {self.hint('p_in')}")


@dataclass(frozen=True)
class Throttling:
    """How the flow depends on the drop, to any scale, and where it starts to cavitate and chokes."""

    passage: Callable[[float], float]
    cavitation: Var | None = None
    choked: Var | None = None


class FluidDuty:
    """Lists the medium and the pressures in `unit`, draws the scheme, and leaves the sheet at CALCULATION."""

    def __init__(self, sheet: Worksheet, loop: FluidLoop, unit: Unit, line: Line) -> None:
        self.sheet, self.loop = sheet, loop
        self.fluid: Liquid | Gas
        if loop.medium.state == "liquid":
            vapor = replace(glossary.P_VAPOR, symbol=Symbol("P", "v"), unit=unit)
            notation = LiquidTerms(mass_flow=MASS_FLOW, density=_DENSITY, vapor_pressure=vapor, viscosity=VISCOSITY)
            self.fluid = Liquid(sheet, loop, loop.inlet_pressure, notation, real_density=True)
            self._flow_min = least_liquid_flow(sheet, self.fluid, loop.flow_min)
        else:
            assert loop.flow
            self.fluid = Gas(sheet, loop.medium, loop.flow, loop.temperature, GasTerms(MASS_FLOW))
            self._flow_min = least_gas_flow(sheet, self.fluid.flow, loop.flow_min)
        terms = PressureTerms.of(unit, Symbol("ΔP"), Symbol("ΔP", "т"))
        self.pressures = self._solve(terms)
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

    def close_inputs(self) -> Var:
        """Returns the margin."""
        return close_inputs(self.sheet, self.loop)

    def sizer(self, work: Work, floor: float = 0.0, loop: FluidLoop | None = None) -> Sizer:
        temperature = self.fluid.celsius if isinstance(self.fluid, Gas) else self.fluid.temperature
        return Sizer(self.sheet, loop or self.loop, self.pressures.duty(self.loop.kind, temperature), work, floor)

    def describe(self, valve: Valve | None, throttling: Throttling | None) -> None:
        """Everything that follows the choice: velocity, travel and the charts."""
        sheet, fluid, pressures = self.sheet, self.fluid, self.pressures
        if throttling:
            draw_throttling(sheet, fluid.flow, pressures, throttling.passage, throttling.cavitation, throttling.choked)
        if valve:
            check_velocity(sheet, self.loop, valve, fluid if isinstance(fluid, Gas) else fluid.flow, pressures.outlet)
            kv, choked = sheet.recorded[Value.KV], throttling and throttling.choked
            drop = choked if isinstance(choked, Var) and choked.value < pressures.drop.value else pressures.drop
            kv_network = pressures.resistance and sheet.step(
                "Пропускную способность остальной линии определяют по формуле",
                KV_NETWORK,
                kv * sqrt(drop / pressures.resistance),
            )
            caveat = _APPROXIMATE if isinstance(fluid, Gas) or drop is not pressures.drop else ""
            describe_range(sheet, valve, kv, Service(fluid.flow, self._flow_min, kv_network, caveat=caveat))
            explain(sheet, valve)
        draw_budget(sheet, pressures)
