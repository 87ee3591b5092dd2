"""What the regulators of the outlet and of the inlet pressure share: sizing on a capped drop, by ВГТУ §1."""

from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, minimum
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, Pressure, Velocity
from kvreport.methods.common.any_phase import AnyPhaseLoop
from kvreport.methods.common.gas_input import AnyFlow, flow_flaws, kappa_flaws
from kvreport.methods.common.steam_load import names_steam
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.makers.requirement import Clauses, Drops, MakerRequirement, PlacedLoop, Supply
from kvreport.methods.makers.sources import VGTU
from kvreport.methods.makers.springs import describe_regulator
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

DP_FULL = Term(Symbol("ΔP"), "действительный перепад давления на регуляторе", KPA, Value.DP_ACTUAL)
DP_VALVE = Term(Symbol("ΔP", "рд"), "расчётный перепад давления на регуляторе", KPA, Value.DP_VALVE)
ONE_BAR = 100.0


class PressureRegulatorLoop(PlacedLoop, AnyPhaseLoop):
    flow: AnyFlow | None = about("расчётный расход", '"10 м³/ч"', None, help="объёмный, массовый или нормальный")
    p_in: Pressure = about("давление перед регулятором", '"9 бар изб."')
    p_out: Pressure = about("давление за регулятором", '"6 бар изб."')
    dp_design: Drop | None = about(
        "расчётный перепад", '"1 бар"', None, help="для жидкости; по умолчанию 1 бар, но не более p_in − p_out"
    )
    velocity_limit: Velocity | None = about(
        "допустимая скорость", '"3 м/с"', None, help="по умолчанию 3,5 м/с, а для пара 40 или 60 м/с"
    )

    def standing(self) -> Exposure:
        return super().standing().raised(shutoff=[self.p_in.value - self.p_out.value])

    @classmethod
    def surplus_keys(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().surplus_keys(raw)
        if names_steam(raw):
            yield from (Flaw((key,), "ключ относится к жидкости") for key in ("dp_design", "position") if key in raw)

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        yield from flow_flaws(self.medium, self.flow, None)

    def other_phase_flaws(self) -> Iterator[Flaw]:
        if self.medium.state == "mixture":
            yield Flaw(("medium",), f"метод {self.method} не рассчитывает двухфазные смеси; подходит метод universal")
            return
        yield from self.gas_flaws(self.p_in.value)
        yield from kappa_flaws(self.medium, "чтобы учесть расширение газа,")
        if self.dp_design:
            yield Flaw(
                ("dp_design",),
                "регулятор для пара и газа рассчитывают по действительному перепаду; уберите dp_design, "
                "а наименьшее давление на входе задайте отдельным режимом",
            )
        if self.in_return:
            yield Flaw(("position",), "обратный трубопровод бывает только у жидкости; уберите position")


def full_drop(sheet: Worksheet, p_in: Var, p_out: Var, term: Term = DP_FULL) -> Var:
    if not (falls := compare(p_in, ">", p_out)):
        comment = "Регулятор может только снижать давление. Следует проверить давления p_in и p_out."
        raise LoopFailedError(Rule.DP_VALVE, comment, falls)
    return sheet.step("Действительный перепад давления на регуляторе определяют по формуле", term, p_in - p_out)


PressureLoopT = TypeVar("PressureLoopT", bound=PressureRegulatorLoop, covariant=True)


class PressureRegulator(MakerRequirement[PressureLoopT]):
    """`setpoint` is whichever of the two pressures is held."""

    def __init__(
        self, duty: Duty[PressureLoopT], sheet: Worksheet, figures: Figures, supply: Supply, p_out: Var, setpoint: Var
    ) -> None:
        p_in = supply.p_in
        assert p_in
        stated = sheet.given(DP_VALVE, duty.loop.dp_design) if duty.loop.dp_design else None
        sheet.begin(Part.CALCULATION)
        full = full_drop(sheet, p_in, p_out)
        drops = Drops(design_drop(sheet, stated, full), full, full)
        clauses = Clauses(VGTU.at("формула 1.1"), VGTU.at("формула 1.2"))
        super().__init__(duty, sheet, figures, supply, drops, clauses, setpoint)

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        if opened := self.write_choice(selection):
            describe_regulator(self.sheet, opened.valve, self.service, self.loop.select.wanted)


def design_drop(sheet: Worksheet, stated: Var | None, full: Var) -> Var:
    if stated is None:
        return sheet.step(
            "Чтобы регулятор пропускал расход и при колебаниях давления в сети, расчётный перепад "
            "ограничивают значением 100\u00a0кПа",
            DP_VALVE,
            minimum(ONE_BAR, full),
            VGTU.at("раздел 1"),
        )
    if not (within := compare(stated, "≤", full)):
        comment = (
            "Расчётный перепад больше действительного: такой регулятор не пропустит расход. "
            "Следует уменьшить или убрать dp_design."
        )
        raise LoopFailedError(Rule.DP_VALVE, comment, within, title="Расчётный перепад давления")
    return stated
