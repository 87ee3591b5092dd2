"""A valve between a reducer and an expander, by IEC 60534-2-1."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import MM
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics import iec
from kvreport.hydraulics.roots import bisect
from kvreport.methods.common.sources import IEC_60534
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

BORE = Term(Symbol("d"), "номинальный диаметр арматуры", MM)
PIPE_IN = Term(Symbol("D", "1"), "внутренний диаметр трубопровода перед арматурой", MM)
FP = Term(Symbol("F", "P"), "коэффициент геометрии трубопровода", key=Value.FP)
_SUM = Term(Symbol("Σζ"), "сумма коэффициентов сопротивления переходов")
_INLET = Term(Symbol("ζ", "вх"), "коэффициент сопротивления на входе")
_FILL = Term(Symbol("C/d²"), "пропускная способность на единицу квадрата диаметра")
#: A thick-walled pipe of the valve's own DN has a bore down to this share of it.
_SAME_DN = 0.85
#: Kv/d². The formulas hold up to the first; no solution is looked for beyond the second.
_PROVEN, _SEARCHED = 0.04, 1.0


@dataclass(frozen=True)
class Reducers:
    """Either pipe may be the valve's own bore."""

    bore: Var
    pipe_in: Var
    pipe_out: Var

    @classmethod
    def around(cls, bore: Var, pipe_in: Var | None, pipe_out: Var | None) -> "Reducers | None":
        """None if neither pipe is wider than the valve. One that is narrower rejects the valve."""
        for pipe in (pipe_in, pipe_out):
            if pipe and pipe.value < _SAME_DN * bore.value:
                comment = "Арматура больше трубопровода. Следует увеличить трубу или перепад давления."
                raise LoopFailedError(Rule.REDUCERS, comment, compare(bore, "≤", pipe))
        inlet, outlet = (pipe if pipe and pipe.value > bore.value else bore for pipe in (pipe_in, pipe_out))
        return None if inlet is bore and outlet is bore else cls(bore, inlet, outlet)

    @cached_property
    def _losses(self) -> tuple[float, float]:
        """Σζ, and the part of it at the inlet."""
        zeta1, zeta2, bernoulli1, bernoulli2 = iec.fitting_losses(
            self.bore.value, self.pipe_in.value, self.pipe_out.value
        )
        return zeta1 + zeta2 + bernoulli1 - bernoulli2, zeta1 + bernoulli1

    def solve(self, needed: Callable[[float, float, float], float]) -> float:
        """The C that equals the Kv `needed` with its own FP; that takes C, FP and the inlet's ζ."""
        whole, inlet = self._losses
        bore = self.bore.value

        def surplus(kv: float) -> float:
            return kv - needed(kv, iec.piping_factor(whole, kv, bore), inlet)

        # An expander alone recovers pressure, and FP then has a pole.
        high = bore**2 * (min(_SEARCHED, 0.999 * math.sqrt(iec.N2 / -whole)) if whole < 0 else _SEARCHED)
        if surplus(high) < 0:
            comment = (
                "Корпус мал: переходы к нему сами по себе требуют большего перепада, чем задан. "
                "Нужна арматура большего DN."
            )
            raise LoopFailedError(Rule.REDUCERS, comment)
        return bisect(surplus, 0.0, high)

    def write_losses(self, sheet: Worksheet) -> tuple[Var, Var]:
        """Σζ, and the part of it at the inlet."""
        names = (
            ("1", "Коэффициент сопротивления сужения на входе"),
            ("2", "Коэффициент сопротивления расширения на выходе"),
            ("B1", "Коэффициент Бернулли на входе"),
            ("B2", "Коэффициент Бернулли на выходе"),
        )
        formulas = iec.fitting_losses(self.bore, self.pipe_in, self.pipe_out)
        zeta1, zeta2, bernoulli1, bernoulli2 = (
            sheet.step(f"{name} определяют по формуле", Term(Symbol("ζ", index), name), formula)
            for (index, name), formula in zip(names, formulas, strict=True)
        )
        sentence = "Сумму коэффициентов обоих переходов определяют по формуле"
        whole = sheet.step(sentence, _SUM, zeta1 + zeta2 + bernoulli1 - bernoulli2, IEC_60534.at())
        return whole, sheet.step("Сумму коэффициентов на входе определяют по формуле", _INLET, zeta1 + bernoulli1)

    def write_factor(self, sheet: Worksheet, whole: Var, kv: Var) -> Var:
        advice = "Корпус мал для такой пропускной способности, и формулы теряют точность. Следует взять больший DN."
        condition = compare(Var(_FILL, kv.value / self.bore.value**2), "≤", _PROVEN)
        sheet.check(judge(Rule.REDUCERS, condition, advice, "warning"))
        sentence = "Коэффициент геометрии трубопровода определяют по формуле"
        return sheet.step(sentence, FP, iec.piping_factor(whole, kv, self.bore), IEC_60534.at())
