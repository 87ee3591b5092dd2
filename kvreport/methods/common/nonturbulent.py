"""Non-turbulent flow by IEC 60534-2-1: the valve's Reynolds number and the factor FR."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

from kvreport.catalog.traits import BODY_TITLES, Traits
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M2_S, M3_H
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics import iec
from kvreport.methods.common.glossary import KV
from kvreport.methods.common.liquid import scaled
from kvreport.methods.common.sources import IEC_60534
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

FL = Term(Symbol("F", "L"), "коэффициент восстановления давления")
FD = Term(Symbol("F", "d"), "коэффициент формы проходного сечения")
XT = Term(Symbol("x", "T"), "критическое отношение перепада к давлению на входе")
REV = Term(Symbol("Re", "v", upright=True), "число Рейнольдса арматуры", key=Value.REYNOLDS_VALVE)
FR = Term(Symbol("F", "R"), "коэффициент числа Рейнольдса", key=Value.FR)
KV_TURBULENT = replace(KV, symbol=Symbol("K", "v.турб"), key=Value.KV_TURBULENT)
KV_TRIAL = Term(Symbol("C"), "пропускная способность в последнем приближении", M3_H)
_KV_VISCOUS = replace(KV_TRIAL, symbol=Symbol("C", "в"))
_TRIM = Term(Symbol("n", "з"), "постоянная затвора")

#: FL, Fd and xT customary for a contoured plug, single or double, and for a swing-through disc at 70°.
_TYPICAL = {
    "single-seat": {"fl": 0.9, "fd": 0.46, "xt": 0.72},
    "double-seat": {"fl": 0.85, "fd": 0.32, "xt": 0.7},
    "butterfly": {"fl": 0.62, "fd": 0.57, "xt": 0.35},
}
_TERMS = {"fl": FL, "fd": FD, "xt": XT}


def style_factor(traits: Traits, key: str) -> Var:
    """`fl`, `fd` or `xt` as stated; failing that a typical one, whose meaning says so."""
    term = _TERMS[key]
    if stated := getattr(traits, key):
        return Var(term, stated, given=True)
    body = traits.body or "single-seat"
    meaning = f"{term.meaning}, типовое значение (корпус — {BODY_TITLES[body]})"
    return Var(term.meaning_as(meaning), _TYPICAL[body][key], given=True)


@dataclass(frozen=True)
class Passage:
    """A flow, m³/h at the inlet, through a valve of DN `bore` in a pipe of bore `pipe`.

    Without them the body counts as far wider than its trim. That gives the lowest Rev and FR of any body.
    """

    flow: Var
    viscosity: Var
    fl: Var
    fd: Var
    bore: Var | None
    pipe: Var | None

    @cached_property
    def _viscosity(self) -> Expr:
        """In m²/s."""
        return scaled(self.viscosity.term.unit.factor / M2_S.factor, self.viscosity)

    def reynolds(self, kv: float) -> float:
        pipe = self.pipe.value if self.pipe else None
        return iec.valve_reynolds(self.flow.value, evaluate(self._viscosity), kv, self.fl.value, self.fd.value, pipe)

    def factor(self, kv: float) -> float:
        trim = iec.trim_constant(kv, self.bore.value) if self.bore else 1.0
        return iec.reynolds_factor(self.reynolds(kv), trim, self.fl.value)

    def solve(self, turbulent: float) -> float:
        """The smallest C with C·FR(C) equal to the turbulent Kv. FR has a floor, so there is one."""
        return iec.least_sufficient(lambda kv: kv * self.factor(kv) - turbulent, turbulent)

    def write_reynolds(self, sheet: Worksheet, kv: Var) -> Var:
        return sheet.step(
            "Число Рейнольдса арматуры определяют по формуле",
            REV,
            iec.valve_reynolds(self.flow, self._viscosity, kv, self.fl, self.fd, self.pipe),
            IEC_60534.at(),
        )

    def write_factor(self, sheet: Worksheet, kv: Var) -> Var:
        """The steps that lead to FR at `kv`."""
        reynolds = self.write_reynolds(sheet, kv)
        if self.bore:
            trim = sheet.step("Постоянную затвора определяют по формуле", _TRIM, iec.trim_constant(kv, self.bore))
        else:
            trim = sheet.introduce("Диаметр неизвестен, поэтому постоянную затвора берут наименьшей:", Var(_TRIM, 1.0))
        return sheet.step(
            "Коэффициент числа Рейнольдса определяют по формуле", FR, iec.reynolds_factor(reynolds, trim, self.fl)
        )


def write_viscous_kv(sheet: Worksheet, passage: Passage | None, turbulent: Var) -> Var:
    """The Kv with viscosity, and its check. `turbulent` has the term `KV` if the flow is, and else `KV_TURBULENT`."""
    if passage is None:
        reason = "Вязкость среды неизвестна, течение принято турбулентным; её задают ключом viscosity в таблице medium."
        sheet.skip(Rule.VISCOSITY, reason)
        return turbulent
    condition = compare(passage.write_reynolds(sheet, turbulent), "≥", iec.TURBULENT)
    if turbulent.term is KV:
        sheet.check(Check.of(Rule.VISCOSITY, "ok", condition, "Течение турбулентное, поправка не нужна."))
        return turbulent
    trial = sheet.introduce(
        f"Так как {condition}, течение не турбулентное. Пропускную способность с учётом вязкости находят "
        "последовательными приближениями; в последнем из них",
        Var(_KV_VISCOUS, passage.solve(turbulent.value)),
    )
    factor = passage.write_factor(sheet, trial)
    formula = turbulent / factor
    # FR has a step at Rev = 10. A solution that falls on it is the step itself.
    if not math.isclose(evaluate(formula), trial.value, rel_tol=1e-6):
        formula = trial
    kv = sheet.step("Пропускную способность с учётом вязкости определяют по формуле", KV, formula, IEC_60534.at())
    if passage.bore:
        sheet.check(Check.of(Rule.VISCOSITY, "ok", condition, f"Вязкость учтена: {factor}."))
    else:
        comment = (
            "Диаметр арматуры неизвестен, поэтому поправка оценена с избытком. Следует задать catalog или valve.dn."
        )
        sheet.check(Check.of(Rule.VISCOSITY, "warning", condition, comment))
    return kv
