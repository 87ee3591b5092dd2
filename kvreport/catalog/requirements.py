"""Checks that lack a catalog figure, and so say what that figure must be. Each is rounded to the safe side."""

import math
from dataclasses import replace

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Citation
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact, last_place
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

Z_REQUIRED = Term(Symbol("Z", "тр"), "требуемый коэффициент начала кавитации", key=Value.Z_REQUIRED)
_RANGEABILITY_REQUIRED = Term(Symbol("r", "тр"), "требуемый диапазон регулирования", key=Value.RANGEABILITY_REQUIRED)
#: The highest Z that ordinary valves have, and the one at which even they are near choking.
USUAL_Z, LARGEST_Z = 0.6, 0.8
#: The widest that the bundled series state.
USUAL_RANGEABILITY = 100.0


def no_data(valve: Valve, what: str) -> str:
    """Why a check is skipped; `what` is in the genitive."""
    return f"{'В каталоге' if valve.series else 'В описании арматуры'} нет {what}."


def rounded_up(value: float, step: float | None = None) -> float:
    """To a multiple of `step`, or else to three figures."""
    step = step or float(last_place(value, 3))
    return round(math.ceil(round(value / step, 6)) * step, 12)


def require(rule: Rule, reason: str, requirement: str, required: Var | None = None) -> Check:
    return Check(rule.value, rule.heading, "skipped", comment=reason, requirement=requirement, required=required)


def require_z(valve: Valve, needed: float, citation: Citation | None = None, may_fail: bool = True) -> Check:
    """`needed` is the drop over P1 − Pv. `may_fail` is false in a method that only warns of certain cavitation too."""
    z = Var(Z_REQUIRED, needed)
    reason = no_data(valve, "коэффициента начала кавитации")
    check = require(Rule.CAVITATION, reason, f"Z не менее{NBSP}{exact(rounded_up(needed, 0.01))}", z)
    if holds(needed, "≤", USUAL_Z):
        return replace(check, citation=citation)
    remedy = "Следует снизить перепад на арматуре, повысить давление на входе или взять антикавитационный клапан."
    if may_fail and holds(needed, ">", LARGEST_Z):
        comment = f"{reason} Такого перепада без кавитации не выдерживает ни один обычный клапан. {remedy}"
        return replace(Check.of(Rule.CAVITATION, "failed", compare(z, "≤", LARGEST_Z), comment, citation), required=z)
    comment = f"{reason} Требуемое значение выше, чем у обычных клапанов. {remedy}"
    warning = Check.of(Rule.CAVITATION, "warning", compare(z, "≤", USUAL_Z), comment, citation)
    return replace(warning, requirement=check.requirement, required=z)


def require_rangeability(valve: Valve, ratio: Var) -> Check:
    reason = no_data(valve, "диапазона регулирования")
    text = f"диапазон регулирования не менее{NBSP}{exact(rounded_up(ratio.value, 1))}:1"
    check = require(Rule.CONTROL_RATIO, reason, text, Var(_RANGEABILITY_REQUIRED, ratio.value))
    if usual := compare(ratio, "≤", USUAL_RANGEABILITY):
        return check
    comment = f"{reason} Требуемый шире обычного: следует поставить параллельно второй клапан, меньшего размера."
    warning = Check.of(Rule.CONTROL_RATIO, "warning", usual, comment)
    return replace(warning, requirement=text, required=check.required)
