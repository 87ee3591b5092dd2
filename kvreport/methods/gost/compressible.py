"""What the gas and the steam method do alike: all but the formulas for Kv."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from functools import cache
from typing import Annotated, Any

from pydantic import Field

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import Comparison, compare
from kvreport.formula.expr import Expr, Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import G_CM3, M3_H, Dimension, Quantity
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.inputs.fields import Number, about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Temperature
from kvreport.methods.common.by_size import Limits, SizeWork, close_inputs, explain
from kvreport.methods.common.gas import Gas
from kvreport.methods.common.gas_input import AnyFlow, flow_flaws, state_flaws
from kvreport.methods.common.gas_outlet import Outlet
from kvreport.methods.common.least_flow import least_gas_flow
from kvreport.methods.common.medium import MediumField
from kvreport.methods.common.nonturbulent import style_factor
from kvreport.methods.common.pressures import Pressures, check_subcritical
from kvreport.methods.common.steam_load import SteamLoad
from kvreport.methods.common.throttling import draw_budget, draw_throttling
from kvreport.methods.common.valve_requirement import write_required
from kvreport.methods.common.working_range import KV_NETWORK, WorkingRange, describe_range
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.gost.characteristic import KnownLine, check_deviation, list_wishes
from kvreport.methods.gost.pipe_runs import SIDE_TITLES, Side
from kvreport.methods.gost.pipeline import Pipeline, PipelineLoop
from kvreport.methods.gost.terms import DP_CRITICAL, GAS, GOST, MARGIN
from kvreport.nomenclature.checks import Rule

_CRITICAL_RATIO = Term(Symbol("x", "кр"), "критическое отношение перепада к давлению на входе")
#: Annex 4: from this ΔP/P1 on, the installed characteristics of a liquid only approximate those of a gas.
_COMPRESSIBLE_FROM = 0.08
#: The share of its pressure that a gas may lose in pipes and still count as of one density.
_ONE_DENSITY = 0.1
#: Seat valves have an xT above this.
_SEAT_XT = 0.5


class CompressibleLoop(PipelineLoop):
    medium: MediumField = about("среда", '"natural-gas"')
    flow: AnyFlow | None = about(
        "наибольший расход", '"2000 нм³/ч"', None, help="массовый, нормальный или при условиях на входе"
    )
    flow_min: AnyFlow | None = about("наименьший расход", '"600 нм³/ч"', None, help="в тех же величинах, что и flow")
    temperature: Temperature | None = about("температура среды на входе", '"20 °C"', None)
    critical_ratio: Annotated[Number, Field(ge=0.05, le=0.5)] | None = about(
        "критическое отношение перепада к давлению на входе", "0.35", None, help="если оно известно; по умолчанию 0,5"
    )

    @property
    def stated_flow(self) -> Quantity | SteamLoad:
        assert self.flow
        return self.flow

    def standing(self) -> Exposure:
        return super().standing().raised(temperature=[self.temperature.value if self.temperature else None])

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if "heat_load" not in raw.keys() & cls.model_fields.keys():
            yield from cls.needs(raw, "flow")
        elif "flow" in raw:
            yield Flaw(("heat_load",), "расход задан дважды: оставьте flow или heat_load")
        if "dp_valve" in raw and not raw.keys() & {"p_out", "p_start", "p_end"}:
            yield from cls.needs(raw, "p_in", "для газа и пара одного перепада мало:")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        yield from (flaw.under("medium") for flaw in self.medium.flaws())
        yield from flow_flaws(self.medium, self.flow, self.flow_min)
        yield from state_flaws(self.medium, self.temperature, self.inlet_pressure)
        at_inlet = self.medium.density or (self.flow and self.flow.unit.dimension is Dimension.VOLUME_FLOW)
        if self.pipe_runs and at_inlet and self.inlet_pressure is None:
            yield Flaw(
                ("pipe_runs",),
                "расход или плотность заданы при условиях на входе, а давление на входе зависит от потерь; "
                "задайте p_in либо массовый или нормальный расход и normal_density",
            )


class Law(ABC):
    """One set of the standard's formulas for a gas at its inlet state."""

    def __init__(self, sheet: Worksheet, gas: Gas, pressures: Pressures, critical_ratio: Var | None) -> None:
        assert pressures.inlet
        assert pressures.outlet
        self.sheet, self.gas, self.critical_ratio = sheet, gas, critical_ratio
        self.inlet, self.outlet, self.drop = pressures.inlet, pressures.outlet, pressures.drop
        self.critical = self.write_critical_drop()
        self.subcritical: Comparison = compare(self.drop, "<", self.critical)

    def write_critical_drop(self) -> Var:
        formula = self.critical_ratio * self.inlet if self.critical_ratio else self.inlet / 2
        sentence = "Критический перепад давления определяют по формуле"
        return self.sheet.step(sentence, DP_CRITICAL, formula, GOST.at("п. 4.1"))

    def write_critical_outlet(self) -> Var:
        term = Term(Symbol("P", "2.кр"), "давление на выходе при критическом перепаде", self.inlet.term.unit)
        sentence = "Давление на выходе при критическом перепаде определяют по формуле"
        return self.sheet.step(sentence, term, self.inlet - self.critical)

    @abstractmethod
    def write_kv(self) -> Var:
        """The valve's Kv."""

    @abstractmethod
    def subcritical_kv(self, drop: Var) -> Expr:
        """The formula for subcritical flow with the valve's own pressures, and any drop in it."""

    def passage(self, drop: float) -> float:
        """The flow against the drop, to any scale."""
        drop = min(drop, self.critical.value)
        return float((drop * (self.inlet.value - drop)) ** 0.5)


class CompressibleValve(KnownLine[CompressibleLoop]):
    """`what` is the medium in the genitive."""

    def __init__(
        self, duty: Duty[CompressibleLoop], sheet: Worksheet, figures: Figures, law_type: type[Law], what: str
    ) -> None:
        loop = duty.loop
        sheet.say(f"Требуется определить пропускную способность и выбрать регулирующую арматуру для потока {what}.")
        gas = figures.gas = Gas(sheet, loop.medium, loop.stated_flow, loop.temperature, GAS)
        flow_min = least_gas_flow(sheet, gas.flow, loop.flow_min)
        pipeline = Pipeline(sheet, loop, gas.flow)
        critical_ratio = sheet.given(_CRITICAL_RATIO, loop.critical_ratio) if loop.critical_ratio else None
        list_wishes(sheet, loop)
        margin = close_inputs(sheet, loop, MARGIN)
        pressures = _solve(sheet, pipeline, gas)

        law = self._law = law_type(sheet, gas, pressures, critical_ratio)
        kv = law.write_kv()
        check_subcritical(sheet, law.subcritical)
        required = write_required(sheet, margin * kv, GOST.at("формула 6"))
        kv_network = pressures.resistance and sheet.step(
            "Пропускную способность трубопровода определяют по формуле докритического режима",
            KV_NETWORK,
            law.subcritical_kv(pressures.resistance),
            GOST.at("п. 6.1.1"),
        )
        caveat = ""
        if law.drop.value >= _COMPRESSIBLE_FROM * law.inlet.value:
            caveat = (
                f"Так как {law.drop.term}/{law.inlet.term} ≥ 0,08, действительные характеристики несколько отличаются "
                "от показанных (примечание к приложению 4 стандарта)."
            )
        self._work = SizeWork(kv, required, Limits(choked=law.critical))
        working = WorkingRange(gas.flow, flow_min, kv_network, loop.flow_characteristic, caveat)
        super().__init__(duty, sheet, figures, pressures, gas.celsius, working, margin, required.value)

    def work(self, sheet: Worksheet, valve: Valve) -> SizeWork:
        """No size changes the standard's formulas for a gas."""
        return self._work

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, pressures, law = self.sheet, self.pressures, self._law
        self.write_work(selection, pressures.drop)
        valve = self.described(selection)
        rejected = self.write_rivals(selection, valve) if selection and valve else []
        draw_throttling(sheet, law.gas.flow, pressures, law.passage, self._work.limits)
        outlet = Outlet(sheet, self.loop, self.loop.velocity_limit, law.gas)
        self.figures.gas_outlet = outlet.describe(valve, pressures.outlet, law.critical)
        if valve:
            _check_recovery(sheet, valve, law)
            deviation = describe_range(sheet, self.figures, valve, self._work.kv, self.working, rejected)
            check_deviation(sheet, self.loop, valve, deviation)
            explain(sheet, valve)
        draw_budget(sheet, pressures)


def _check_recovery(sheet: Worksheet, valve: Valve, law: Law) -> None:
    """The formulas are those of a seat valve. One with a low xT, as a butterfly has, passes less and chokes sooner."""
    xt = style_factor(valve.traits, "xt")
    if xt.value < _SEAT_XT and law.drop.value > xt.value / 2 * law.inlet.value:
        comment = (
            f"У такой арматуры поток запирается раньше, чем предполагает стандарт ({xt}), и при этом перепаде "
            "пропускная способность может быть заметно занижена. Следует проверить её методом iec."
        )
        sheet.check(Check.of(Rule.VALVE_FACTORS, "warning", comment=comment))


def _solve(sheet: Worksheet, pipeline: Pipeline, gas: Gas) -> Pressures:
    """The pipes on each side of the valve carry the gas at the density of the pressure that is known there."""
    taken_at: dict[Side, Var] = {}

    @cache
    def stream(side: Side, pressure: Var | None) -> tuple[Var, Var]:
        assert pressure
        taken_at[side] = pressure
        if pressure is gas.pressure:
            return gas.actual_flow, gas.density
        index, place = ("до" if side == "before" else "посл"), f"в трубах {SIDE_TITLES[side]}"
        term = Term(Symbol("γ", index), f"плотность среды {place}", G_CM3)
        density = gas.density_at(pressure, term, f"{place}, при давлении {pressure.term},")
        term = Term(Symbol("Q", index), f"объёмный расход {place}", M3_H)
        return sheet.step(
            f"Объёмный расход {place} определяют по формуле", term, gas.mass_flow / (1000 * density)
        ), density

    if pipeline.valve.inlet:
        gas.enter(pipeline.valve.inlet)
    pressures = pipeline.solve(stream)
    assert pressures.inlet
    gas.enter(pressures.inlet)
    for side, pressure in taken_at.items():
        lost = Var(Term(Symbol("ΣΔP"), "", pressure.term.unit), sum(loss.value for loss in pipeline.losses.on(side)))
        advice = "Потери превышают 10 % давления, и их расчёт при одной плотности груб. Следует задать их в losses."
        rule = Rule.DENSITY_BEFORE if side == "before" else Rule.DENSITY_AFTER
        condition = compare(lost, "≤", _ONE_DENSITY * pressure.value)
        sheet.check(judge(rule, condition, advice, "warning"))
    return pressures
