"""The pressure in the return line: whether a case's figures agree on it, and whether it is high enough."""

from collections.abc import Sequence

from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.sources import SP_124
from kvreport.nomenclature.checks import Rule

_P_RETURN = Term(Symbol("P", "обр"), "избыточное давление в обратном трубопроводе", KPA)
_DIFFERENCE = Term(Symbol("ΔP", "давл"), "разность заданных давлений p_in и p_return", KPA)
#: kPa.
_LEAST_RETURN = 50.0
#: Of the available drop: pressures are typed to a tenth of a bar, and кгс/см² passes for a bar.
_ROUNDING = 0.05


def check_return_pressure(sheet: Worksheet, medium: Medium, pressure: Expr) -> None:
    """Warn if the gauge `pressure` is so low that air may enter."""
    enough = compare(Var(_P_RETURN, evaluate(pressure)), "≥", _LEAST_RETURN)
    if medium.is_water and not enough:
        advice = (
            "При таком давлении возможен подсос воздуха. Следует проверить давления или поставить регулятор подпора."
        )
        sheet.check(judge(Rule.NETWORK_RETURN, enough, advice, "warning", SP_124.at("пункт 8.10")))


def check_agreement(sheet: Worksheet, supply: Var, back: Var, available: Var, outside: Sequence[Var]) -> None:
    """The two pressures must leave the `available` drop, less any losses that may lie `outside` their gauges."""
    difference = Var(_DIFFERENCE, supply.value - back.value)
    figures = (
        f"Давления p_in ({supply.amount}) и p_return ({back.amount}) дают перепад {difference.amount}, "
        f"а dp_available равен {available.amount}."
    )
    if difference.value < (1 - _ROUNDING) * available.value - sum(loss.value for loss in outside):
        advice = f"{figures} Следует исправить одно из трёх значений."
        raise LoopFailedError(Rule.PRESSURES, advice, compare(difference, "≥", available))
    if difference.value > (1 + _ROUNDING) * available.value:
        advice = (
            f"{figures} Закрытие проверено по большему, а кавитация — по dp_available; "
            "если бывают оба перепада, больший следует задать отдельным режимом."
        )
        sheet.check(judge(Rule.PRESSURES, compare(difference, "≤", available), advice, "warning"))
