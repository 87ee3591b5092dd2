"""A self-acting pressure regulator on steam or gas. Its Kv is by IEC 60534-2-1, at the drop that it really takes."""

from dataclasses import replace

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Part
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA, M2_S
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.by_size import (
    DEFAULT_MARGIN,
    SizeWork,
)
from kvreport.methods.common.choking import GasChoking, gas_passage
from kvreport.methods.common.choosing import list_choice_inputs
from kvreport.methods.common.gas import Gas, GasTerms
from kvreport.methods.common.gas_outlet import Outlet
from kvreport.methods.common.glossary import MARGIN, P_ATMOSPHERE, PIPE_OD, VISCOSITY
from kvreport.methods.common.iec_laws import GasLaw
from kvreport.methods.common.iec_work import iec_work
from kvreport.methods.common.pressures import Pressures, PressureTerms
from kvreport.methods.common.sources import IEC_60534
from kvreport.methods.common.steam_load import gas_flow
from kvreport.methods.common.throttling import draw_throttling
from kvreport.methods.common.valve_requirement import ValveRequirement, unsized
from kvreport.methods.common.velocity import VELOCITY_LIMIT
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures, Setting
from kvreport.methods.core.selection import Selection
from kvreport.methods.makers.pressure_regulator import DP_VALVE, PressureRegulatorLoop, full_drop
from kvreport.methods.makers.requirement import MakerRequirement
from kvreport.methods.makers.schemes import pressure_scheme
from kvreport.methods.makers.springs import describe_regulator
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_ABSOLUTE = PressureTerms.of(KPA, DP_VALVE.symbol, Symbol("ΔP", "т"))
_AHEAD = Term(Symbol("P", "вх"), "давление перед регулятором", KPA)
_BEHIND = Term(Symbol("P", "вых"), "давление за регулятором", KPA)


def _as_setpoint(term: Term) -> Term:
    return replace(term, meaning=f"{term.meaning} (уставка)", key=Value.SETPOINT)


class GasRegulator(ValveRequirement[PressureRegulatorLoop]):
    def __init__(self, duty: Duty[PressureRegulatorLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        holds_inlet = loop.kind == "back-pressure"
        flow = gas_flow(loop.flow, loop.heat_load, loop.p_out.value)
        gas = self._gas = figures.gas = Gas(sheet, loop.medium, flow, loop.temperature, GasTerms())
        ahead = sheet.given(_as_setpoint(_AHEAD) if holds_inlet else _AHEAD, loop.p_in, "gauge")
        behind = sheet.given(_BEHIND if holds_inlet else _as_setpoint(_BEHIND), loop.p_out, "gauge")
        setpoint = ahead if holds_inlet else behind
        for term, stated in ((PIPE_OD, loop.pipe_od), (VELOCITY_LIMIT, loop.velocity_limit)):
            if stated:
                sheet.given(term, stated)
        self._margin = sheet.given(MARGIN, loop.margin) if loop.margin else Var(MARGIN, DEFAULT_MARGIN, given=True)
        list_choice_inputs(sheet, loop)
        _describe_task(sheet, loop, gas, holds_inlet)

        sheet.begin(Part.CALCULATION)
        drop = full_drop(sheet, ahead, behind, DP_VALVE)
        sentence = "Абсолютное давление на {} определяют по формуле"
        inlet = sheet.step(sentence.format("входе"), _ABSOLUTE.inlet, ahead + P_ATMOSPHERE)
        outlet = sheet.step(sentence.format("выходе"), _ABSOLUTE.outlet, behind + P_ATMOSPHERE)
        self._pressures = Pressures(drop, inlet, outlet)
        figures.inlet_pressure = inlet.value
        gas.enter(inlet)
        mass_flow, density, kappa = gas.mass_flow, gas.density, gas.kappa
        assert kappa
        self._law = GasLaw(mass_flow, density, GasChoking(kappa, inlet, self._pressures))
        viscosity = gas.viscosity(replace(VISCOSITY, unit=M2_S))
        self._viscous = (gas.actual_flow, viscosity) if viscosity else None

        advice = MakerRequirement.reset_advice
        figures.settings.append(Setting(Rule.MODE_SETPOINT, setpoint, "Уставка зависит от режима", advice))
        service = replace(self._pressures.service(loop.kind, gas.celsius), setpoint=setpoint)
        super().__init__(duty, sheet, figures, service)
        self._outlet = Outlet(sheet, loop, loop.velocity_limit, gas)
        self.speed_limit, self.port_flow = self._outlet.limit_and_flow(outlet)

    def preference(self, candidate: Valve) -> tuple[float, ...]:
        """The DN nearest the pipe; else the smallest whose outlet is not too fast; else the largest."""
        if self.loop.pipe_od or candidate.dn is None:
            return super().preference(candidate)
        return (0, candidate.dn) if self._is_slow(candidate) else (1, -candidate.dn)

    def why_not(self, loser: Valve, winner: Valve) -> str:
        if self.loop.pipe_od or self._is_slow(loser) or loser.dn == winner.dn:
            return super().why_not(loser, winner)
        return "при той же Kvs в большем DN скорость ниже"

    def _is_slow(self, valve: Valve) -> bool:
        draft = Worksheet()
        Outlet(draft, self.loop, self.loop.velocity_limit, self._gas).describe(valve, self._pressures.outlet, None)
        return all(check.status == "ok" for check in draft.checks if check.id in (Rule.VELOCITY, Rule.MACH))

    def kv_required(self, valve: Valve) -> float:
        return self._work(Worksheet(), valve).required.value

    def _work(self, sheet: Worksheet, valve: Valve) -> SizeWork:
        return iec_work(sheet, self._law, valve, self._margin, self._viscous)

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, pressures = self.sheet, self._pressures
        work = self._work(sheet, selection.nearest if selection else unsized(self.loop))
        self.figures.take_kv(work.kv, pressures.drop, work.required.value)
        self.write_selection(selection)
        assert work.limits.choked
        draw_throttling(sheet, self._gas.flow, pressures, gas_passage(work.limits.choked), work.limits)
        valve = self.described(selection)
        self.figures.gas_outlet = self._outlet.describe(valve, pressures.outlet, work.limits.choked)
        if valve:
            describe_regulator(sheet, valve, self.service, self.loop.select.wanted)


def _describe_task(sheet: Worksheet, loop: PressureRegulatorLoop, gas: Gas, holds_inlet: bool) -> None:
    job = f"«после себя», который снижает давление с {_AHEAD} до {_BEHIND} и поддерживает его при изменении расхода"
    if holds_inlet:
        job = f"«до себя», который поддерживает перед собой давление {_AHEAD} при давлении {_BEHIND} за ним"
    sheet.begin(Part.TASK)
    sheet.say(f"Требуется подобрать регулятор давления прямого действия {job}.")
    sheet.say(
        "Среда сжимаема, поэтому пропускную способность определяют по уравнениям IEC 60534-2-1, при действительном "
        "перепаде давления и с учётом запирания потока.",
        IEC_60534.at(),
    )
    sheet.add(pressure_scheme(loop.tag, str(_AHEAD), str(_BEHIND), str(gas.flow.term), holds_inlet=holds_inlet))
