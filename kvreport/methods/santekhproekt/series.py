"""A two-way valve in series with its equipment, by §3.1 and §4."""

from dataclasses import dataclass, replace
from typing import Literal

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Figure
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate, maximum, sqrt, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Loss
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.common.valve_requirement import write_required
from kvreport.methods.common.viscosity import Psi, ViscosityFactor
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.method import Method
from kvreport.methods.santekhproekt import cavitation, orifice, terms, throttling
from kvreport.methods.santekhproekt.characteristic import check_characteristic, is_kind, wanted_name
from kvreport.methods.santekhproekt.requirement import SectionRequirement, describe_open, kvs_of
from kvreport.methods.santekhproekt.schemes import series_scheme
from kvreport.methods.santekhproekt.section import Section
from kvreport.methods.santekhproekt.sources import FAMILY, clause, provisions
from kvreport.methods.santekhproekt.throttling import Split, ThrottlingLoop
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

DP_BEFORE = terms.drop("л1", "потери давления в линии до клапана при наибольшем расходе")
DP_AFTER = terms.drop("л2", "потери давления в линии после клапана при наибольшем расходе")
KC_MAX = Term(Symbol("K", "c.макс"), "коэффициент кавитации, соответствующий предельному расходу")
DP_CHOKED = terms.drop("кав.макс", "перепад давления, при котором расход перестаёт расти", Value.DP_CAVITATION)
_TASK = (
    "Требуется подобрать двухходовой регулирующий клапан, который включён последовательно с технологическим "
    "оборудованием и изменяет расход жидкости через него."
)
_N_CLAUSES = clause("4.3.1"), clause("4.3.2")


class SeriesLoop(ThrottlingLoop):
    dp_line_before: Loss | None = about("потери в линии до клапана", '"0,15 кгс/см²"', None, follows="flow")
    dp_line_after: Loss | None = about("потери в линии после клапана", '"0,05 кгс/см²"', None, follows="flow")
    dp_equipment: Loss | None = about("потери в технологическом оборудовании", '"0,22 кгс/см²"', None, follows="flow")
    equipment: Literal["before", "after"] | None = about(
        "место оборудования",
        '"before"',
        None,
        help="по умолчанию после клапана",
        choices={"before": "до клапана", "after": "после клапана"},
        scope="loop",
    )
    cavitation: Literal["avoid", "allow"] = about(
        "кавитация", '"allow"', "avoid", choices={"avoid": "исключить", "allow": "допустить до предельного расхода"}
    )
    psi: Psi | None = about("коэффициент, учитывающий вязкость", "1.27", None, help="вместо расчётного")


@dataclass(frozen=True)
class _Pressures:
    """The part of the calculation that no size changes, and the steps that follow from it for any one size."""

    section: Section
    loop: SeriesLoop
    losses: list[Var]
    whole: Var
    #: P1 − Pн, if it is known.
    subcooling: Expr | None
    #: The losses ahead of the valve.
    upstream: list[Var]

    def onset(self, valve: Valve | None) -> Expr | None:
        kc = cavitation.onset(cavitation.traits_of(self.section, valve))
        return kc * self.subcooling if kc and self.subcooling else None

    def choked(self, valve: Valve | None) -> Expr | None:
        kc_max = cavitation.traits_of(self.section, valve).kc_max
        return Var(KC_MAX, kc_max, given=True) * self.subcooling if kc_max and self.subcooling else None

    def split(self, sheet: Worksheet, valve: Valve | None) -> Split:
        allowed, limit = self.loop.cavitation == "allow", None
        if formula := self.onset(valve):
            limit = cavitation.write_limit(sheet, formula)
        if allowed and (formula := self.choked(valve)):
            sentence = (
                "По заданию кавитация допускается. Перепад давления, при котором расход перестаёт расти, "
                "определяют по формуле"
            )
            limit = sheet.step(sentence, DP_CHOKED, formula, clause("4.3.3"))
        elif allowed and limit:
            sheet.remark(f"По заданию кавитация допускается, но {KC_MAX} (kc_max) неизвестен, и её исключают.")
        return throttling.split_drop(sheet, self.section, self.whole, limit, (clause("4.2.3"), clause("4.2.4")))


class InLineValve(SectionRequirement[SeriesLoop]):
    def __init__(self, duty: Duty[SeriesLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        section = self.section = Section(duty, sheet, figures)
        self._flow_min = throttling.least_flow(section, loop)
        self._before = section.given(DP_BEFORE, loop.dp_line_before)
        self._after = section.given(DP_AFTER, loop.dp_line_after)
        self._equipment = section.given(terms.DP_EQUIPMENT, loop.dp_equipment)
        self._equipment_first = loop.equipment == "before"
        if self._equipment:
            assumed = "" if loop.equipment else " (не задано, принято)"
            sheet.describe(
                f"положение оборудования{assumed}", "до клапана" if self._equipment_first else "после клапана"
            )
        if loop.cavitation == "allow":
            sheet.describe("кавитация", "допускается")
        self._viscosity = ViscosityFactor(sheet, section.flow, section.liquid.viscosity(), loop.psi)
        section.state_task(_TASK, self.scheme(), clause("3.1.2"))

        throttling.check_least_flow(section, self._flow_min)
        losses = [loss for loss in (self._before, self._after, self._equipment) if loss]
        whole = section.remainder(throttling.WHOLE_SENTENCE, throttling.DP_WHOLE, losses, clause("4.2.2"))
        ahead = (self._before, self._equipment if self._equipment_first else None)
        upstream = [loss for loss in ahead if loss]
        self._inlet = section.inlet(upstream, clause("3.1.2"))
        self._pressures = _Pressures(section, loop, losses, whole, section.subcooling(self._inlet), upstream)
        self._margin = section.margin(clause("4.2.5"))
        # An orifice and viscosity can only raise the requirement.
        super().__init__(duty, section, evaluate(self._margin * section.kv(section.flow, whole)))

    def scheme(self) -> Figure:
        losses = self._before, self._after, self._equipment
        return series_scheme(self.section, *losses, equipment_first=self._equipment_first)

    def kv_required(self, valve: Valve) -> float:
        kv = self._pressures.split(Worksheet(), valve).kv.value
        return self._margin.value * self._viscosity.value(valve, kv) * kv

    def wanted_characteristic(self, valve: Valve) -> str:
        draft = Worksheet()
        losses = [*self._pressures.losses, self._pressures.split(draft, valve).orifice]
        return wanted_name(throttling.network_ratio(draft, self.section, valve, losses, _N_CLAUSES)[1])

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, section, pressures = self.sheet, self.section, self._pressures
        nearest = selection.nearest if selection else None
        if nearest and nearest.series:
            sheet.say(
                "Коэффициент кавитации и число Рейнольдса зависят от типоразмера, поэтому расчёт повторяют "
                f"для каждого; ниже он приведён для типоразмера {nearest.label}.",
                clause("4.2.10"),
            )
        split = pressures.split(sheet, nearest)
        psi = self._viscosity.write(nearest, split.kv.value, clause("4.2.8"))
        required = write_required(sheet, self._margin * psi * split.kv, clause("4.2.9"))
        self.figures.take_kv(split.kv, split.drop, required.value, psi)
        throttling.hand_over(section, split)
        valve = self.write_selection(selection)
        _check_cavitation(pressures, nearest, split, self._inlet)
        if self._equipment and self.loop.equipment is None:
            _check_assumed_place(pressures, nearest, split, self._equipment)
        if valve or nearest is None:
            orifice.fit(section, valve, orifice.AFTER_VALVE, split.orifice, section.flow)
        if valve:
            _describe(pressures, valve, split, self._flow_min, psi if psi.value != 1 else None)
        named = [("линия до клапана", self._before), ("линия после клапана", self._after)]
        throttling.draw_budget(section, split, [*named, ("оборудование", self._equipment)])


def _check_cavitation(pressures: _Pressures, valve: Valve | None, split: Split, inlet: Var | None) -> None:
    section = pressures.section
    if formula := pressures.onset(valve):
        condition = compare(split.drop, "≤", Var(terms.DP_CAVITATION, evaluate(formula)))
        advice = "Клапан работает с кавитацией, что допущено заданием: возможны шум и износ затвора."
        section.sheet.check(judge(Rule.CAVITATION, condition, advice, "warning", clause("2.3.1")))
    elif pressures.subcooling is None:
        section.sheet.check(cavitation.without_state(section))
    else:
        section.sheet.check(cavitation.without_kc(valve, split.drop, pressures.subcooling, may_fail=True))
    if inlet:
        outlet = Var(replace(terms.P_IN, symbol=Symbol("P", "2")), inlet.value - pressures.whole.value)
        if not (liquid := compare(outlet, ">", section.liquid.vapor_pressure() or 0.0)):
            comment = (
                "За арматурой среда вскипает, и расход будет меньше расчётного. "
                "Следует проверить давления и температуру."
            )
            section.sheet.check(Check.of(Rule.OUTLET_PRESSURE, "warning", liquid, comment))


def _check_assumed_place(pressures: _Pressures, valve: Valve | None, split: Split, equipment: Var) -> None:
    """The case does not say where the equipment is. Warn if the result would not stand with it before the valve."""
    if pressures.subcooling is None:
        return
    other = replace(pressures, subcooling=pressures.subcooling - equipment)
    formula = (pressures.loop.cavitation == "allow" and other.choked(valve)) or other.onset(valve)
    if formula and compare(split.drop, ">", evaluate(formula)):
        comment = (
            "Оно не задано, и принято, что оборудование стоит после клапана. Если оно стоит до клапана, давление "
            'на входе ниже и допустимый перепад меньше. Следует задать equipment = "before" или "after".'
        )
        pressures.section.sheet.check(Check.of(Rule.EQUIPMENT, "warning", comment=comment))


def _describe(pressures: _Pressures, valve: Valve, split: Split, flow_min: Var | None, psi: Var | None) -> None:
    section = pressures.section
    sheet = section.sheet
    if psi and split.orifice:
        sheet.remark("Формула диафрагмы не учитывает вязкость; диаметр отверстия уточняют при наладке.")
    describe_open(section, valve, section.flow, psi=psi)
    n, linear = throttling.network_ratio(sheet, section, valve, [*pressures.losses, split.orifice], _N_CLAUSES)
    check_characteristic(section, valve, linear, clause("4.3.3"), throttling.smaller_valve_advice(valve, n))
    if not linear and is_kind(valve, "linear") and split.orifice and section.duty.orifice is None:
        _way_out(pressures, valve, split)
    kc, formula, onset = cavitation.onset(valve.traits), pressures.onset(valve), None
    if kc and formula and pressures.loop.cavitation == "avoid":
        onset = throttling.Onset(Var(terms.DP_CAVITATION, evaluate(formula)), kc, pressures.upstream)
    throttling.describe_response(section, valve, split, n, flow_min, onset, psi)
    explain_code(sheet, valve)
    if onset and flow_min is None:
        throttling.remark_on_part_load(section, onset.drop)


def _way_out(pressures: _Pressures, valve: Valve, split: Split) -> None:
    """§4.3.3: let the valve cavitate, so that the orifice takes less and n falls."""
    section, sheet, formula = pressures.section, pressures.section.sheet, pressures.choked(valve)
    if formula is None or not compare(Var(DP_CHOKED, evaluate(formula)), ">", split.drop):
        return
    choked = sheet.step(
        "Отношение можно уменьшить, допустив кавитацию: тогда перепад на клапане ограничен значением",
        replace(DP_CHOKED, key=None),
        formula,
        clause("4.3.3"),
    )
    rest = terms.drop("ш", "перепад давления на диафрагме, если кавитация допущена", primed=True)
    less = sheet.step("На диафрагме в этом случае остаётся перепад", rest, maximum(pressures.whole - choked, 0))
    n = sheet.step(
        "Отношение пропускных способностей становится равным",
        Term(Symbol("n′"), "отношение пропускных способностей, если кавитация допущена", key=Value.N_CAVITATING),
        kvs_of(valve) / section.flow * sqrt(total([*pressures.losses, less]) / section.density),
    )
    if enough := compare(n, "≤", throttling.LINEAR_UP_TO):
        sheet.say(
            f"Так как {enough}, линейная характеристика в этом варианте подходит, но клапан работает с кавитацией. "
            'Чтобы принять его, в исходных данных задают cavitation = "allow".'
        )
    else:
        sheet.say(f"Так как {enough}, одной этой меры для линейной характеристики недостаточно.")


METHOD = Method(
    "series",
    "Клапан последовательного управления потоком",
    SeriesLoop,
    InLineValve,
    provisions("Клапаны последовательного управления потоком", 4),
    {
        "tag": '"РК-3"',
        "catalog": '"1979-25ch931"',
        "flow": '"18 м³/ч"',
        "temperature": '"130 °C"',
        "p_start": '"9,7 кгс/см² абс."',
        "p_end": '"4,5 кгс/см² абс."',
        "dp_line_before": '"0,15 кгс/см²"',
        "dp_line_after": '"0,05 кгс/см²"',
        "dp_equipment": '"0,22 кгс/см²"',
        "equipment": '"before"',
        "pipe_od": '"76 мм"',
        "straight_after": '"350 мм"',
    },
    FAMILY,
    shares_orifice=True,
    reads=("rangeability", "kc_max"),
)
