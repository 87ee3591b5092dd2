"""Where a liquid or a gas chokes, by IEC 60534-2-1; the unified formula borrows both."""

from dataclasses import dataclass, replace
from typing import NamedTuple

from kvreport.catalog.requirements import require, require_z, rounded_up
from kvreport.catalog.traits import Traits
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate, minimum, sqrt
from kvreport.formula.numbers import exact
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.hydraulics import iec, water
from kvreport.methods.common.by_size import Limits
from kvreport.methods.common.liquid import Liquid, in_unit
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.nonturbulent import style_factor
from kvreport.methods.common.pressures import Pressures, check_boiling, check_subcritical, missing_state
from kvreport.methods.common.sources import IEC_60534
from kvreport.methods.common.throttling import FlowCurve
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

Y = Term(Symbol("Y"), "коэффициент расширения", key=Value.Y)
_FF = Term(Symbol("F", "F"), "коэффициент критического отношения давлений жидкости", key=Value.FF)
_KC = Term(Symbol("K", "c"), "коэффициент начала кавитации", key=Value.KC)
_RATIO = Term(Symbol("x"), "расчётное отношение перепада к давлению на входе", key=Value.X)
_CHOKING = Term(Symbol("x", "кр"), "отношение перепада к давлению, при котором поток запирается")
#: The Y below which an assumed xT moves Kv by more than a few per cent.
_SENSITIVE_Y = 0.9
_REQUIRED = {
    "fl": Term(Symbol("F", "L.тр"), "требуемый коэффициент восстановления давления", key=Value.FL_REQUIRED),
    "xt": Term(Symbol("x", "T.тр"), "требуемое критическое отношение перепада", key=Value.XT_REQUIRED),
}


def _choked_term(pressures: Pressures) -> Term:
    return Term(Symbol("ΔP", "кр"), "перепад, при котором поток запирается", pressures.drop.term.unit, Value.DP_CHOKED)


def _check_assumed(sheet: Worksheet, traits: Traits, key: str, decides: bool, share: float) -> None:
    """A typical FL or xT is no datum, so it becomes a requirement, with a warning where it `decides` the Kv.

    The Kv stands as long as the real factor is at least this `share` of the typical one.
    """
    if getattr(traits, key):
        return
    typical = style_factor(traits, key)
    comment = f"Коэффициент не задан, принято типовое значение {typical}."
    if decides:
        comment += (
            f" От него зависит результат: следует взять его у изготовителя и задать ключом {key} в таблице valve."
        )
    needed = Var(_REQUIRED[key], typical.value * min(share, 1.0))
    text = f"{typical.term.symbol} не менее{NBSP}{exact(rounded_up(needed.value, 0.01))}"
    check = require(Rule.VALVE_FACTORS, comment, text, needed)
    sheet.check(replace(check, status="warning") if decides else check)


class LiquidChoking:
    """Checks boiling and writes FF, which do not depend on the valve."""

    def __init__(self, sheet: Worksheet, medium: Medium, liquid: Liquid, pressures: Pressures) -> None:
        self._pressures, self._reason = pressures, missing_state(medium, liquid, pressures)
        self._vapor = check_boiling(sheet, medium, liquid, pressures)
        self._ff = self._vapor and _write_ff(sheet, medium, self._vapor)

    @property
    def known(self) -> bool:
        """Whether the case tells enough to find the choked drop."""
        return self._ff is not None

    def drop(self, recovery: float) -> float:
        """The drop to size on."""
        drop, inlet = self._pressures.drop.value, self._pressures.inlet
        if not (inlet and self._vapor and self._ff):
            return drop
        return min(drop, iec.choked_drop(recovery, inlet.value, self._ff.value, self._vapor.value))

    def write(self, sheet: Worksheet, valve: Valve, recovery: Expr, consequence: str) -> Limits:
        """The limits of the drop, with the checks `choked` and `cavitation`. `consequence` is for a choked flow."""
        drop, inlet = self._pressures.drop, self._pressures.inlet
        if not (inlet and self._vapor and self._ff):
            sheet.skip(Rule.CAVITATION, self._reason)
            if inlet and drop.value >= evaluate(recovery) ** 2 * inlet.value:
                comment = f"{self._reason} Поток заперт при любом давлении пара, и пропускная способность занижена."
                sheet.check(Check.of(Rule.CHOKED, "warning", comment=comment))
            else:
                sheet.skip(Rule.CHOKED, self._reason)
            return Limits()
        choked = sheet.step(
            "Перепад давления, при котором поток запирается, определяют по формуле",
            _choked_term(self._pressures),
            iec.choked_drop(recovery, inlet, self._ff, self._vapor),
            IEC_60534.at(),
        )
        free = compare(drop, "<", choked)
        sheet.check(judge(Rule.CHOKED, free, consequence, "warning"))
        limits = Limits(self._write_onset(sheet, valve, inlet - self._vapor), choked)
        sheet.check(self._cavitation(valve, limits.onset, choked, inlet.value - self._vapor.value))
        _check_assumed(sheet, valve.traits, "fl", not free, (drop.value / choked.value) ** 0.5)
        return limits

    def _write_onset(self, sheet: Worksheet, valve: Valve, subcooling: Expr) -> Var | None:
        """Cavitation starts before the flow chokes, but only a stated Kc tells where."""
        stated = valve.traits.kc or valve.traits.z
        if stated is None:
            return None
        unit = self._pressures.drop.term.unit
        term = Term(Symbol("ΔP", "кав"), "перепад начала кавитации", unit, Value.DP_CAVITATION)
        sentence = "Перепад давления, при котором начинается кавитация, определяют по формуле"
        return sheet.step(sentence, term, Var(_KC, stated, given=True) * subcooling)

    def _cavitation(self, valve: Valve, onset: Var | None, choked: Var, subcooling: float) -> Check:
        drop, limit = self._pressures.drop, onset if onset and onset.value <= choked.value else choked
        advice = (
            "Возможны шум и эрозия затвора. Следует снизить перепад, повысить давление на входе "
            "или выбрать арматуру с антикавитационным затвором."
        )
        check = judge(Rule.CAVITATION, compare(drop, "<", limit), advice, "warning")
        if onset or check.status != "ok":
            return check
        return require_z(valve, drop.value / subcooling, may_fail=False)


def _write_ff(sheet: Worksheet, medium: Medium, vapor: Var) -> Var:
    term = Term(Symbol("P", "c"), "критическое давление жидкости", vapor.term.unit)
    critical = in_unit(term.meaning_as("критическое давление воды"), water.CRITICAL_PRESSURE, given=True)
    if medium.critical_pressure:
        critical = sheet.given(term, medium.critical_pressure)
    elif not medium.is_aqueous:
        lead = "Критическое давление жидкости не задано, поэтому в запас принимают наибольшее значение"
        return sheet.introduce(lead, Var(_FF, 0.96, given=True))
    sentence = "Коэффициент критического отношения давлений определяют по формуле"
    return sheet.step(sentence, _FF, iec.critical_pressure_ratio(vapor, critical), IEC_60534.at())


class Expansion(NamedTuple):
    """x, Y, and the drop at which the gas chokes."""

    ratio: Var
    y: Var
    choked: Var


@dataclass(frozen=True)
class GasChoking:
    kappa: Var
    inlet: Var
    pressures: Pressures

    def expansion(self, xt: float) -> tuple[float, float]:
        """x and Y."""
        choking = iec.choking_ratio(self.kappa.value, xt)
        ratio = min(self.pressures.drop.value / self.inlet.value, choking)
        return ratio, iec.expansion_factor(ratio, choking)

    def write(self, sheet: Worksheet, valve: Valve, xt: Var) -> Expansion:
        """The steps, with the check `choked`."""
        drop, clause = self.pressures.drop, IEC_60534.at()
        sentence = "Отношение перепада к давлению на входе, при котором поток запирается, определяют по формуле"
        choking = sheet.step(sentence, _CHOKING, iec.choking_ratio(self.kappa, xt), clause)
        choked = sheet.step("Ему отвечает перепад давления", _choked_term(self.pressures), choking * self.inlet)
        check_subcritical(sheet, compare(drop, "<", choked))
        sentence = "Расчётное отношение перепада к давлению на входе определяют по формуле"
        ratio = sheet.step(sentence, _RATIO, minimum(drop / self.inlet, choking))
        y = sheet.step("Коэффициент расширения определяют по формуле", Y, iec.expansion_factor(ratio, choking), clause)
        _check_assumed(sheet, valve.traits, "xt", y.value < _SENSITIVE_Y, (1 - y.value) / (1 - _SENSITIVE_Y))
        return Expansion(ratio, y, choked)


def gas_passage(choked: Var) -> FlowCurve:
    def passage(drop: float) -> float:
        drop = min(drop, choked.value)
        return iec.expansion_factor(drop, choked.value) * sqrt(drop)

    return passage
