"""The viscosity factor ψ of ГОСТ 16443-70, annex 1, which the Сантехпроект recommendations share.

The graph of ψ against Re is lost. A curve through its published readings stands in for a single seat, and
1/FR of IEC 60534-2-1 elsewhere.
"""

from typing import Annotated

from pydantic import Field

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Citation
from kvreport.formula.comparison import Comparison, compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import CM2_S
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import Number
from kvreport.methods.common.glossary import BORE
from kvreport.methods.common.nonturbulent import KV_TRIAL, Passage, style_factor
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

REYNOLDS = Term(Symbol("Re", upright=True), "число Рейнольдса", key=Value.REYNOLDS)
PSI = Term(Symbol("ψ"), "коэффициент, учитывающий вязкость", key=Value.PSI)
#: Above this Re viscosity is ignored.
TURBULENT = 2000.0
_FITTED_FROM = 100.0
#: Kv/DN² of a much reduced trim: the widest body that a valve of some Kv is likely to have.
_REDUCED_TRIM = 0.004

#: The type of a loop's `psi` key.
Psi = Annotated[Number, Field(ge=1, le=100)]


def reynolds(flow: Var, viscosity: Var, bore: Var) -> Expr:
    """Q in m³/h, ν in cm²/s, the bore in mm."""
    return 3530 * flow / (viscosity * bore)


def _fitted(number: Expr) -> Expr:
    """Meets the readings 120: 1.40, 188: 1.27 and 240: 1.22."""
    return 1 + 0.4 * (120 / number) ** 0.862


class ViscosityFactor:
    """ψ of any size, as a number while sizes are tried and as steps for the one that is reported.

    `viscosity` is in cm²/s, or None if it is unknown. `stated` is the case's own ψ, which wins and is listed
    among the inputs. `kv` below is the turbulent Kv, before any margin.
    """

    def __init__(
        self, sheet: Worksheet, flow: Var, viscosity: Var | None, stated: float | None = None, bore: Term = BORE
    ) -> None:
        assert viscosity is None or viscosity.term.unit == CM2_S
        self._sheet, self._flow, self._viscosity, self._bore = sheet, flow, viscosity, bore
        self._stated = sheet.given(PSI, stated) if stated else None

    def value(self, valve: Valve | None, kv: float) -> float:
        if self._stated:
            return self._stated.value
        if valve is None or (passage := self._passage(valve)) is None:
            return 1.0
        number = Var(REYNOLDS, evaluate(self._reynolds(passage)))
        if compare(number, ">", TURBULENT):
            return 1.0
        return evaluate(_fitted(number)) if _is_fitted(valve, number) else 1 / passage.factor(passage.solve(kv))

    def write(self, valve: Valve | None, kv: float, citation: Citation | None = None) -> Var:
        """Write Re, ψ and the check `viscosity`. Where ψ cannot be found it is 1, and the check says so."""
        sheet, passage = self._sheet, self._passage(valve) if valve else None
        if valve is None or passage is None:
            return self._stated or self._unknown(kv)
        number = sheet.step("Число Рейнольдса определяют по формуле", REYNOLDS, self._reynolds(passage), citation)
        turbulent = compare(number, ">", TURBULENT)
        if self._stated:
            sheet.say(f"Коэффициент, учитывающий вязкость, задан в исходных данных: {self._stated}.")
            return self._checked(turbulent, self._stated, "Принят заданный коэффициент")
        if turbulent:
            psi = sheet.introduce(f"Так как {turbulent}, вязкость на расход не влияет:", Var(PSI, 1.0), citation)
            sheet.check(Check.of(Rule.VISCOSITY, "ok", turbulent, "Поправка не нужна."))
            return psi
        if _is_fitted(valve, number):
            sentence = f"Так как {turbulent}, коэффициент, учитывающий вязкость, определяют по формуле"
            psi = sheet.step(sentence, PSI, _fitted(number))
            sheet.remark(
                f"Формула для {PSI} — аппроксимация графика для односедельной арматуры по трём опубликованным "
                "отсчётам с него (120 — 1,40; 188 — 1,27; 240 — 1,22).",
                citation,
            )
        else:
            psi = self._by_iec(turbulent, passage, kv)
        return self._checked(turbulent, psi, "Вязкость учтена приближённо:")

    def _passage(self, valve: Valve) -> Passage | None:
        if self._viscosity is None or valve.dn is None:
            return None
        bore = Var(self._bore, float(valve.dn), given=True)
        fl, fd = (style_factor(valve.traits, key) for key in ("fl", "fd"))
        return Passage(self._flow, self._viscosity, fl, fd, bore, bore)

    def _reynolds(self, passage: Passage) -> Expr:
        assert passage.bore
        return reynolds(self._flow, passage.viscosity, passage.bore)

    def _by_iec(self, turbulent: Comparison, passage: Passage, kv: float) -> Var:
        sheet = self._sheet
        trial = sheet.introduce(
            f"Так как {turbulent}, учитывают вязкость. Пропускную способность, нужную вязкой жидкости, находят "
            "последовательными приближениями; в последнем из них",
            Var(KV_TRIAL, passage.solve(kv)),
        )
        factor = passage.write_factor(sheet, trial)
        psi = sheet.step("Коэффициент, учитывающий вязкость, определяют по формуле", PSI, 1 / factor)
        sheet.remark(
            f"Отсчётов с графика {PSI} для такого корпуса и числа Рейнольдса нет, поэтому график заменён "
            "аппроксимацией по IEC 60534-2-1. Значение, снятое с графика, можно задать ключом psi."
        )
        return psi

    def _checked(self, turbulent: Comparison, psi: Var, lead: str) -> Var:
        self._sheet.check(Check.of(Rule.VISCOSITY, "ok", turbulent, f"{lead} {psi}."))
        return psi

    def _unknown(self, kv: float) -> Var:
        sheet, psi = self._sheet, Var(PSI.meaning_as(f"{PSI.meaning}; без данных принят равным единице"), 1.0)
        if self._viscosity is None:
            reason = "Вязкость среды неизвестна: нужна температура (temperature) или вязкость (viscosity в medium)."
            sheet.skip(Rule.VISCOSITY, reason)
            return psi
        widest = Var(self._bore, (kv / _REDUCED_TRIM) ** 0.5)
        if evaluate(reynolds(self._flow, self._viscosity, widest)) > TURBULENT:
            sheet.skip(Rule.VISCOSITY, "Номинальный диаметр (valve.dn) неизвестен, число Рейнольдса не определено.")
        else:
            comment = (
                "Среда вязкая, а номинальный диаметр неизвестен: поправка не учтена, и требуемая пропускная "
                "способность может быть занижена. Следует задать серию (catalog), valve.dn или psi."
            )
            sheet.check(Check.of(Rule.VISCOSITY, "warning", comment=comment))
        return psi


def _is_fitted(valve: Valve, number: Var) -> bool:
    return valve.traits.body == "single-seat" and number.value >= _FITTED_FROM
