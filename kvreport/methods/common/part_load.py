"""Cavitation at part load, where the losses of the circuit fall away and leave their drop to the valve."""

from dataclasses import replace

from kvreport.catalog.requirements import require_z
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.methods.common.by_size import Limits
from kvreport.methods.common.pressures import Pressures
from kvreport.methods.common.working_range import WorkingRange
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_Z_REQUIRED = Term(Symbol("Z", "тр.min"), "требуемый Z при малом расходе", key=Value.Z_REQUIRED_PART_LOAD)
#: No bundled series has a lower Z, so a need below it adds no condition to that of the design flow.
_LOWEST_Z = 0.2
_ADVICE = (
    "Прикрытая арматура принимает на себя и потери контура. "
    "Следует снизить располагаемый перепад, повысить давление или перенести её на более холодный трубопровод."
)


def check_part_load(sheet: Worksheet, drop: Var, onset: Var, rise: Expr | None = None) -> None:
    """`onset` is the limit at the design flow. It gains `rise` where the inlet pressure rises as the flow falls."""
    limit = onset
    if rise is not None and evaluate(rise) > 0:
        meaning = "перепад начала кавитации при малом расходе"
        limit = sheet.step(
            "При малом расходе давление перед арматурой выше, и кавитация начинается при перепаде",
            Term(Symbol("ΔP", "кав.min"), meaning, onset.term.unit, Value.DP_CAVITATION_PART_LOAD),
            onset + rise,
        )
    sheet.check(judge(Rule.CAVITATION_PART_LOAD, compare(drop, "<", limit), _ADVICE, "warning"))


def require_at_part_load(sheet: Worksheet, valve: Valve, needed: float) -> None:
    """For a valve with no Z; `needed` is the Z that would keep it free of cavitation."""
    if needed <= _LOWEST_Z:
        return
    check, rule = require_z(valve, needed, may_fail=False), Rule.CAVITATION_PART_LOAD
    wanted, required = f"{check.requirement} для малого расхода", Var(_Z_REQUIRED, needed)
    sheet.check(replace(check, id=rule.value, title=rule.heading, requirement=wanted, required=required))


def check_line_at_part_load(sheet: Worksheet, pressures: Pressures, working: WorkingRange, limits: Limits) -> None:
    """For a liquid in a line whose losses and least flow are known."""
    losses, whole, limit = pressures.resistance, pressures.whole, limits.onset or limits.choked
    if not (losses and whole and limit and working.flow_min):
        return
    share = (working.flow_min / working.flow) ** 2
    sheet.begin(Part.SELECTION)
    drop = sheet.step(
        "Перепад давления на арматуре при наименьшем расходе определяют по формуле",
        Term(Symbol("ΔP", "м.р"), "перепад на арматуре при наименьшем расходе", whole.term.unit, Value.DP_VALVE_MIN),
        whole - losses * share,
    )
    if limits.onset is None:
        # Without Kc only choking is known: it can show cavitation, but not clear the valve of it.
        if compare(drop, "≥", limit):
            check_part_load(sheet, drop, limit)
        return
    rise = None
    if limits.kc and pressures.source and pressures.inlet:
        rise = limits.kc * (pressures.source - pressures.inlet) * (1 - share)
    check_part_load(sheet, drop, limit, rise)
