"""The drop at which a valve starts to cavitate, by §2.3."""

from collections.abc import Sequence

from kvreport.catalog.requirements import require_z
from kvreport.catalog.traits import Traits
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.section import Section
from kvreport.methods.santekhproekt.sources import clause
from kvreport.nomenclature.checks import Rule

KC = Term(Symbol("K", "c"), "коэффициент начала кавитации")


def traits_of(section: Section, valve: Valve | None) -> Traits:
    """Without a size, the figures that the case itself states still count."""
    return valve.traits if valve else section.loop.valve or Traits()


def onset(traits: Traits) -> Var | None:
    """Kc. The makers' Z is defined by the same formula, so it serves where a catalog has only that."""
    if traits.kc:
        return Var(KC, traits.kc, given=True)
    return Var(KC.meaning_as(f"{KC.meaning} (у изготовителя обозначен Z)"), traits.z, given=True) if traits.z else None


def write_limit(sheet: Worksheet, formula: Expr) -> Var:
    sentence = "Перепад давления, при котором начинается кавитация, определяют по формуле"
    return sheet.step(sentence, terms.DP_CAVITATION, formula, clause("2.3.1"))


def without_state(section: Section) -> Check:
    return Check.of(Rule.CAVITATION, "skipped", comment=section.missing_state())


def without_kc(valve: Valve | None, drop: Var, subcooling: Expr, may_fail: bool) -> Check:
    if valve is None:
        comment = "Неизвестен коэффициент начала кавитации; его можно задать так: valve = { kc = 0.5 }."
        return Check.of(Rule.CAVITATION, "skipped", comment=comment)
    return require_z(valve, evaluate(drop / subcooling), may_fail=may_fail)


def check_cavitation(section: Section, valve: Valve, drop: Var, upstream: Sequence[Var]) -> None:
    """For §6 and §7, which take it for granted that the valve's small drop causes none."""
    sheet, kc = section.sheet, onset(valve.traits)
    subcooling = section.subcooling(section.inlet(upstream, None))
    if subcooling is None:
        sheet.check(without_state(section))
        return
    if kc is None:
        sheet.check(without_kc(valve, drop, subcooling, may_fail=False))
        return
    advice = (
        "Методика кавитацию не учитывает, и расходы могут отличаться от расчётных. "
        "Следует повысить давление в участке или снизить температуру."
    )
    limit = write_limit(sheet, kc * subcooling)
    sheet.check(judge(Rule.CAVITATION, compare(drop, "≤", limit), advice, "warning"))
