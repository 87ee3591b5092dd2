"""The orifice behind a valve stays in the line in every mode, and its drop follows the square of the flow."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Self

from pydantic import PrivateAttr

from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.inputs.fields import InputModel
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.orifice import AFTER_VALVE
from kvreport.methods.santekhproekt.section import Section
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value


@dataclass(frozen=True)
class Fitted:
    """The orifice that the mode `name` calls for, with its drop at that mode's flow and density."""

    name: str
    drop: Var
    flow: Var
    density: Var

    @classmethod
    def of(cls, name: str, recorded: Mapping[Value, Var]) -> "Fitted | None":
        drop = recorded.get(Value.DP_ORIFICE)
        return cls(name, drop, recorded[Value.FLOW], recorded[Value.DENSITY]) if drop and drop.value > 0 else None

    def resistance(self, is_water: bool) -> float:
        """To any scale. The formula of the bore goes by the mass flow for water, and by γ·Q² for other liquids."""
        return self.drop.value / (self.flow.value**2 * self.density.value ** (2 if is_water else 1))


@dataclass(frozen=True)
class Sharing:
    """The narrowest orifice that any mode has called for, and whether this mode may add one for a small load."""

    fitted: Fitted | None = None
    leads: bool = True


class SharesOrifice(InputModel):
    _sharing: Sharing = PrivateAttr(Sharing())

    @property
    def sharing(self) -> Sharing:
        return self._sharing

    def with_sharing(self, sharing: Sharing) -> Self:
        loop = self.model_copy()
        loop._sharing = sharing
        return loop


def imposed_split(sheet: Worksheet, section: Section, whole: Var, limit: Var | None) -> tuple[Var, Var] | None:
    """The drops across the valve and across another mode's orifice, if that takes more than this mode needs."""
    if not (isinstance(loop := section.loop, SharesOrifice) and (fitted := loop.sharing.fitted)):
        return None

    def there(variable: Var, meaning: str) -> Var:
        symbol = Symbol(variable.term.symbol.base, "ш.0" if variable is fitted.drop else "0")
        return Var(Term(symbol, f"{meaning} в режиме «{fitted.name}»", variable.term.unit), variable.value)

    formula = there(fitted.drop, "перепад давления на диафрагме") * (section.flow / there(fitted.flow, "расход")) ** 2
    if section.density.value != fitted.density.value:
        ratio = section.density / there(fitted.density, section.density.term.meaning)
        formula *= ratio**2 if section.loop.medium.is_water else ratio
    if holds(evaluate(formula), "≤", whole.value - limit.value if limit else 0.0):
        return None
    orifice = sheet.step(
        f"Диафрагма за клапаном нужна в режиме «{fitted.name}» и остаётся в линии во всех режимах. "
        "Перепад давления на ней в этом режиме определяют по формуле",
        AFTER_VALVE.drop,
        formula,
    )
    if not (left := compare(orifice, "<", whole)):
        raise LoopFailedError(Rule.DP_VALVE, "Диафрагма поглощает весь перепад.", left)
    return sheet.step("На клапане остаётся перепад", terms.DP_VALVE, whole - orifice), orifice
