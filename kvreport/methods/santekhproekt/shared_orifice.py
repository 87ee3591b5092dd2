"""The orifice behind a valve stays in the line in every mode, and its drop follows the square of the flow."""

from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.orifice import AFTER_VALVE
from kvreport.methods.santekhproekt.section import Section
from kvreport.nomenclature.checks import Rule


def imposed_split(sheet: Worksheet, section: Section, whole: Var, limit: Var | None) -> tuple[Var, Var] | None:
    """The drops across the valve and across another mode's orifice, if that takes more than this mode needs."""
    fitted = section.duty.orifice
    if fitted is None:
        return None

    def there(variable: Var, meaning: str) -> Var:
        symbol = Symbol(variable.term.symbol.base, "ш.0" if variable is fitted.drop else "0")
        return Var(Term(symbol, f"{meaning} в режиме «{fitted.mode}»", variable.term.unit), variable.value)

    formula = there(fitted.drop, "перепад давления на диафрагме") * (section.flow / there(fitted.flow, "расход")) ** 2
    if section.density.value != fitted.density.value:
        ratio = section.density / there(fitted.density, section.density.term.meaning)
        formula *= ratio**2 if section.loop.medium.is_water else ratio
    if holds(evaluate(formula), "≤", whole.value - limit.value if limit else 0.0):
        return None
    orifice = sheet.step(
        f"Диафрагма за клапаном нужна в режиме «{fitted.mode}» и остаётся в линии во всех режимах. "
        "Перепад давления на ней в этом режиме определяют по формуле",
        AFTER_VALVE.drop,
        formula,
    )
    if not (left := compare(orifice, "<", whole)):
        raise LoopFailedError(Rule.DP_VALVE, "Диафрагма поглощает весь перепад.", left)
    return sheet.step("На клапане остаётся перепад", terms.DP_VALVE, whole - orifice), orifice
