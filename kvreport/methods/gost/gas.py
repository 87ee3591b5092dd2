"""A valve for a gas, by either variant of §4 of the standard."""

from collections.abc import Iterator
from functools import cached_property
from typing import Annotated

from pydantic import Field

from kvreport.formula.blocks import Paragraph
from kvreport.formula.expr import Expr, Var, sqrt
from kvreport.formula.units import Dimension
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.gases import nozzle_factor_at
from kvreport.inputs.fields import Count, about
from kvreport.inputs.problems import Flaw
from kvreport.methods.common.gas_input import kappa_flaws, needs_state
from kvreport.methods.common.medium import PHASE_TITLES
from kvreport.methods.common.nozzle import write_critical_ratio, write_nozzle_factor
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.gost.compressible import CompressibleLoop, CompressibleValve, Law
from kvreport.methods.gost.terms import CONVENTIONS, DP_CRITICAL, FAMILY, GOST, KV
from kvreport.methods.method import Method, Rival
from kvreport.nomenclature.values import Value


class GostGasLoop(CompressibleLoop):
    variant: Annotated[Count, Field(le=2)] = about(
        "вариант расчёта", "1", 1, help="1 — по нормальной плотности, 2 — с коэффициентом B"
    )

    def flaws(self) -> Iterator[Flaw]:
        medium = self.medium
        if medium.is_steam or medium.state != "gas":
            methods = {"liquid": "gost-liquid", "gas": "gost-steam", "mixture": "universal"}[medium.state]
            own = "" if medium.known or medium.phase else '; свой газ задают с phase = "gas"'
            what = "для водяного пара" if medium.is_steam else f"{medium.title} — {PHASE_TITLES[medium.state]}, для неё"
            yield Flaw(("medium",), f"метод gost-gas рассчитывает газы; {what} подходит метод {methods}{own}")
            return
        yield from super().flaws()
        if self.temperature is None and (self.variant == 1 or needs_state(medium, self.flow)):
            yield Flaw(("temperature",), f"нужен ключ {self.hint('temperature')}")
        if self.variant == 2:
            yield from kappa_flaws(medium, "для второго варианта")
            if self.critical_ratio:
                yield Flaw(("critical_ratio",), "во втором варианте критический перепад следует из показателя адиабаты")


class _FirstVariant(Law):
    """Formulas 10 and 11 for a normal volume, 10а and 11а for a mass."""

    @property
    def _by_volume(self) -> bool:
        return self.gas.flow.term.unit.dimension is Dimension.NORMAL_FLOW

    def _clause(self, number: int) -> str:
        return f"формула {number}{'' if self._by_volume else 'а'}"

    def _formula(self, drop: Var, outlet: Var) -> Expr:
        gas = self.gas
        assert gas.temperature
        if self._by_volume:
            return gas.flow / 535 * sqrt(gas.normal_density * gas.temperature * gas.compressibility / (drop * outlet))
        return gas.mass_flow / 535 * sqrt(gas.temperature * gas.compressibility / (drop * outlet * gas.normal_density))

    def _critical_formula(self) -> Expr:
        gas = self.gas
        assert gas.temperature
        if self._by_volume:
            return gas.flow / (268 * self.inlet) * sqrt(gas.normal_density * gas.temperature * gas.compressibility)
        return gas.mass_flow / (268 * self.inlet) * sqrt(gas.temperature * gas.compressibility / gas.normal_density)

    def subcritical_kv(self, drop: Var) -> Expr:
        return self._formula(drop, self.outlet)

    def write_kv(self) -> Var:
        if self.subcritical:
            regime, formula, number = "докритический", self.subcritical_kv(self.drop), 10
        elif self.critical_ratio:
            # Formula 11 is formula 10 at ΔP = P1/2, so it holds for no other critical drop.
            regime, formula, number = "критический", self._formula(self.critical, self.write_critical_outlet()), 10
        else:
            regime, formula, number = "критический", self._critical_formula(), 11
        sentence = f"Так как {self.subcritical}, режим течения {regime}; пропускную способность определяют по формуле"
        return self.sheet.step(sentence, KV, formula, GOST.at(self._clause(number)))


class _SecondVariant(Law):
    """Formula 12, with B of an isentropic nozzle in place of the table."""

    @cached_property
    def _kappa(self) -> Var:
        assert self.gas.kappa
        return self.gas.kappa

    @cached_property
    def _critical_outlet_ratio(self) -> Var:
        return write_critical_ratio(self.sheet, self._kappa)

    @cached_property
    def _factor(self) -> Var:
        factor = write_nozzle_factor(self.sheet, self._kappa, self._critical_outlet_ratio, self.inlet, self.outlet)
        self.sheet.remark("Эта формула заменяет таблицу стандарта и расходится с ней не более чем на 0,002.")
        return factor

    def write_critical_drop(self) -> Var:
        formula = self.inlet * (1 - self._critical_outlet_ratio)
        return self.sheet.step("Критический перепад давления определяют по формуле", DP_CRITICAL, formula)

    def subcritical_kv(self, drop: Var) -> Expr:
        return self.gas.mass_flow / (1000 * self._factor * sqrt(drop * self.gas.density))

    def write_kv(self) -> Var:
        sentence = "Наибольшую расчётную пропускную способность определяют по формуле"
        return self.sheet.step(sentence, KV, self.subcritical_kv(self.drop), GOST.at("формула 12"))

    def passage(self, drop: float) -> float:
        return nozzle_factor_at(self._kappa.value, max(1 - drop / self.inlet.value, 0.0)) * sqrt(drop)


def _requirement(duty: Duty[GostGasLoop], sheet: Worksheet, figures: Figures) -> CompressibleValve:
    law, which = (_FirstVariant, "первому") if duty.loop.variant == 1 else (_SecondVariant, "второму")
    return CompressibleValve(duty, sheet, figures, law, f"газа по {which} варианту раздела 4 стандарта")


METHOD = Method(
    "gost-gas",
    "Регулирующая арматура для газа",
    GostGasLoop,
    _requirement,
    (Paragraph("Арматура для газов рассчитана по ГОСТ 16443-70.", GOST.at("разделы 2, 4 и 6")), CONVENTIONS),
    {
        "tag": '"РК-1"',
        "catalog": '"generic-double-seat"',
        "medium": '"natural-gas"',
        "flow": '"2000 нм³/ч"',
        "temperature": '"20 °C"',
        "p_in": '"6 кгс/см² абс."',
        "p_out": '"4 кгс/см² абс."',
    },
    FAMILY,
    rivals=(
        Rival(Value.KV_BY_GOST_1, ("gas",), {"variant": 1}, ", первый вариант"),
        Rival(Value.KV_BY_GOST_2, ("gas",), {"variant": 2}, ", второй вариант"),
    ),
    reads=("rangeability", "rotation"),
)
