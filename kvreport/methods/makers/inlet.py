"""The liquid's pressure at the valve, and what follows from it: boiling and cavitation."""

from dataclasses import replace

from kvreport.catalog.requirements import require_z
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Citation
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Expr, Var, evaluate, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import ATMOSPHERE, KPA
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics import water
from kvreport.methods.common import glossary as terms
from kvreport.methods.common.liquid import Liquid, LiquidLoop
from kvreport.methods.common.part_load import check_part_load, require_at_part_load
from kvreport.methods.common.sources import IF97
from kvreport.methods.makers.links import FeedInputs, network_temperature
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

DP_CAVITATION = Term(
    Symbol("ΔP", "кав"), "перепад давления, при котором начинается кавитация", KPA, Value.DP_CAVITATION
)
Z = Term(Symbol("Z"), "коэффициент начала кавитации")
_P_DERIVED = Term(Symbol("P", "вх"), "избыточное давление перед арматурой", KPA)
_P_SUPPLY = Term(Symbol("P", "под.абс"), "абсолютное давление в подающем трубопроводе", KPA)
_P_VAPOR_SUPPLY = Term(Symbol("P", "нас.под"), "абсолютное давление насыщенного пара в подающем трубопроводе", KPA)
_P_EXTREME = Term(Symbol("P", "1.кав"), "абсолютное давление на входе в худшей по кавитации точке", KPA)
_BOILS_IN_THE_OPEN = 100.0
_P_HIGHEST = Term(Symbol("P", "max"), "наибольшее давление в контуре", KPA)


class Inlet:
    """`pressure` is at the valve and `highest` is what its body must hold; both are gauge, and None if unknown."""

    def __init__(self, sheet: Worksheet, loop: LiquidLoop, liquid: Liquid, stated: Var | None) -> None:
        self._sheet, self._loop, self._liquid = sheet, loop, liquid
        self.pressure = self.highest = stated
        #: The absolute pressure and the vapour pressure, if both are known.
        self._state: tuple[Var, Var] | None = None
        #: The temperature of the water that enters, if it is above the liquid's own.
        self.hotter: Var | None = None
        #: The supply's gauge pressure and temperature, for a valve in the return; and whether that pressure is exact.
        self._supply: tuple[Expr, Var | None, bool] | None = None

    def derive(self, sentence: str, pressure: Expr) -> None:
        """Put a calculated pressure in place of the stated one, which still counts for PN."""
        self.pressure = self._sheet.step(sentence, _P_DERIVED, pressure)
        if self.highest is None or self.pressure.value > self.highest.value:
            self.highest = self.pressure

    def stand_in_return(self, supply: Expr, feed: FeedInputs | None, exact: bool = True) -> None:
        """Shut, a valve in the return holds the `supply` pressure, which may be only a lower bound."""
        self._supply = supply, self._liquid.t_supply or network_temperature(feed), exact
        if self.highest is None or holds(evaluate(supply), ">", self.highest.value):
            self.highest = Var(_P_HIGHEST, evaluate(supply))

    def follow(self, feed: FeedInputs, *behind: Var) -> None:
        """Take the pressure from the regulator ahead, unless the case states one that can be there.

        `behind` are the drops that surely lie between the valve's inlet and the end of the circuit.
        """
        if feed.p_end and not (
            self.pressure and holds(self.pressure.value, "≤", feed.p_end.value + feed.setpoint.value)
        ):
            reason = "До контура доходит давление ниже заданного. " if self.pressure else ""
            self.derive(
                f"{reason}Давление перед арматурой определяют с запасом, как для установки в конце контура",
                total([feed.p_end, *behind]),
            )
        if feed.p_highest is not None and (self.highest is None or feed.p_highest > self.highest.value):
            self.highest = Var(_P_HIGHEST, feed.p_highest, given=True)

    @property
    def absolute(self) -> float | None:
        return self.pressure.value + ATMOSPHERE if self.pressure else None

    def check_boiling(self) -> None:
        """Fail the loop if the liquid boils ahead of the valve."""
        sheet = self._sheet
        if self.pressure:
            sheet.record(Var(terms.P_IN, self.pressure.value + ATMOSPHERE))
        if self.pressure is None or (vapor := self._vapor_pressure()) is None:
            sheet.skip(Rule.BOILING, self._missing_state())
            return
        sentence = "Абсолютное давление на входе определяют по формуле"
        absolute = sheet.step(sentence, terms.P_IN, self.pressure + terms.P_ATMOSPHERE)
        advice = "Среда вскипает перед арматурой. Следует повысить давление или снизить температуру."
        if not (condition := compare(absolute, ">", vapor)):
            raise LoopFailedError(Rule.BOILING, advice, condition)
        sheet.check(judge(Rule.BOILING, condition, advice))
        self._state = absolute, vapor
        self._check_supply()

    def _vapor_pressure(self) -> Var | None:
        if self.hotter is None or not self._is_watery:
            return self._liquid.vapor_pressure()
        lead = f"В арматуру поступает вода при {self.hotter}; абсолютное давление её насыщенного пара составляет"
        return self._sheet.introduce(lead, Var(terms.P_VAPOR, water.saturation_pressure(self.hotter.value)), IF97.at())

    @property
    def _is_watery(self) -> bool:
        """Whether the vapour pressure follows from the temperature."""
        return self._loop.medium.is_aqueous and self._loop.medium.vapor_pressure is None

    def _check_supply(self) -> None:
        """The valve's own water may be far from boiling while the supply boils."""
        if self._supply is None or not self._is_watery:
            return
        sheet, (pressure, temperature, exact) = self._sheet, self._supply
        if temperature is None or temperature.value <= _BOILS_IN_THE_OPEN:
            return
        sentence = f"Абсолютное давление в подающем трубопроводе {'равно' if exact else 'не ниже'}"
        absolute = sheet.step(sentence, _P_SUPPLY, pressure + terms.P_ATMOSPHERE)
        lead = f"Абсолютное давление насыщенного водяного пара при {temperature.amount} составляет"
        vapor = sheet.introduce(lead, Var(_P_VAPOR_SUPPLY, water.saturation_pressure(temperature.value)), IF97.at())
        condition = compare(absolute, ">", vapor)
        advice = "При таком давлении вода в подаче вскипает. Следует проверить давления и t_supply."
        if exact and not condition:
            raise LoopFailedError(Rule.SUPPLY_BOILING, advice, condition)
        sheet.check(judge(Rule.SUPPLY_BOILING, condition, advice, "warning"))

    def judge_cavitation_at(self, pressure: Var) -> None:
        """Take another gauge inlet pressure for cavitation."""
        if self._state:
            sentence = "Абсолютное давление на входе, при котором кавитация наиболее вероятна, равно"
            self._state = self._sheet.step(sentence, _P_EXTREME, pressure + terms.P_ATMOSPHERE), self._state[1]

    def check_part_load(self, valve: Valve, drop: Var, working: Var) -> None:
        """`drop` is the valve's at part load. In the return the outlet stays, so the inlet gains what the drop does."""
        if self._state is None or not compare(drop, ">", working):
            return
        absolute, vapor = self._state
        gain = drop - working if self._loop.in_return else None
        if (limit := self.cavitation_limit(valve)) and valve.traits.onset:
            rise = Var(Z, valve.traits.onset, given=True) * gain if gain else None
            check_part_load(self._sheet, drop, Var(DP_CAVITATION, evaluate(limit)), rise)
        else:
            subcooling = absolute.value - vapor.value + (evaluate(gain) if gain else 0.0)
            require_at_part_load(self._sheet, valve, drop.value / subcooling)

    def check_outlet(self, drop: Var) -> None:
        """Without Z, cavitation goes unchecked; but an outlet below the vapour pressure is plain without it."""
        if self.pressure is None:
            return
        outlet = Var(replace(terms.P_IN, symbol=Symbol("P", "2.абс")), self.pressure.value + ATMOSPHERE - drop.value)
        if not (condition := compare(outlet, ">", self._state[1] if self._state else 0.0)):
            advice = (
                "При таком перепаде среда за арматурой вскипает, и расход будет меньше расчётного. "
                "Следует проверить давление на входе и перепад."
            )
            self._sheet.check(judge(Rule.OUTLET_PRESSURE, condition, advice, "warning"))

    def cavitation_limit(self, valve: Valve) -> Expr | None:
        if self._state is None or valve.traits.onset is None:
            return None
        absolute, vapor = self._state
        return Var(Z, valve.traits.onset, given=True) * (absolute - vapor)

    def needed_z(self, drop: Var) -> Expr | None:
        if self._state is None:
            return None
        absolute, vapor = self._state
        return drop / (absolute - vapor)

    def cavitation_check(self, valve: Valve, drop: Var, rule: Citation | None) -> Check:
        if (needed := self.needed_z(drop)) is None:
            return Check.of(Rule.CAVITATION, "skipped", comment=self._missing_state(), citation=rule)
        if (limit := self.cavitation_limit(valve)) is None:
            return require_z(valve, evaluate(needed), rule)
        advice = (
            "Следует повысить давление на входе, перенести арматуру на более холодный трубопровод "
            "или погасить часть перепада дроссельной диафрагмой за ней."
        )
        condition = compare(drop, "<", Var(DP_CAVITATION, evaluate(limit)))
        return judge(Rule.CAVITATION, condition, advice, citation=rule)

    def _missing_state(self) -> str:
        return self._loop.medium.missing_state(self.pressure is not None, self._loop.inlet_temperature is not None)
