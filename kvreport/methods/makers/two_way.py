"""A two-way control valve, by ВГТУ §3."""

from collections.abc import Iterator
from dataclasses import replace

from pydantic import StrictBool

from kvreport.catalog.requirements import require_rangeability
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA, M3_H
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Flow
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.common.glossary import DP_AVAILABLE
from kvreport.methods.common.least_flow import least_volume_flow, list_least_flow
from kvreport.methods.common.liquid import is_mass
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.makers.control_valve import (
    DP_VALVE,
    KV_ACTUAL,
    NO_BUDGET,
    Budget,
    BudgetInputs,
    ControlValve,
    ControlValveLoop,
    check_authority,
    check_standing_drop,
    draw_budget,
)
from kvreport.methods.makers.inlet import Inlet
from kvreport.methods.makers.links import FeedInputs
from kvreport.methods.makers.requirement import Clauses, Drops, OpenValve, PlacedLoop, Supply
from kvreport.methods.makers.return_pressure import check_return_pressure
from kvreport.methods.makers.schemes import two_way_scheme
from kvreport.methods.makers.sources import CONVENTIONS, FAMILY, HEATER_LOSS, VGTU
from kvreport.methods.method import Method, Rival
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

DP_AT_MIN = Term(Symbol("ΔP", "рк.min"), "перепад давления на клапане при наименьшем расходе", KPA, Value.DP_VALVE_MIN)
DP_NEEDED = DP_AVAILABLE.meaning_as("перепад давления, который требуется контуру")
KV_MIN = Term(Symbol("K", "v.min"), "пропускная способность при наименьшем расходе", M3_H, Value.KV_MIN)
CONTROL_RATIO = Term(Symbol("r"), "требуемый диапазон регулирования", key=Value.CONTROL_RATIO)
#: kPa, by 8.2.8 of СП 510.
HEATER_LIMIT = 30.0
RANGEABILITY = Term(Symbol("r", "кл"), "диапазон регулирования клапана")


class TwoWayLoop(PlacedLoop, ControlValveLoop):
    flow_min: Flow | None = about("наименьший расход", '"0,4 м³/ч"', None)
    water_heater: StrictBool | None = about(
        "теплообменник контура — водоподогреватель теплового пункта",
        "true",
        None,
        help="если да, проверка его потерь обязательна; если нет, она отменяется",
        scope="loop",
    )

    def standing(self) -> Exposure:
        """Shut in the return, the valve holds the pressure at the start of its circuit."""
        if not (self.in_return and self.p_in):
            return super().standing()
        return super().standing().raised([self.p_in.gauge + sum(loss.value for loss in self.losses.values())])

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if is_mass(self.flow_min) and self.flow and not is_mass(self.flow) and not self.medium.density:
            yield Flaw(("flow_min",), 'flow задан объёмным расходом; так же задайте и flow_min, например "0,4 м³/ч"')


class TwoWay(ControlValve[TwoWayLoop]):
    def __init__(self, duty: Duty[TwoWayLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        supply = Supply(sheet, figures, loop)
        least = list_least_flow(sheet, loop.flow_min)
        inputs = BudgetInputs(sheet, loop, DP_NEEDED if duty.feed else DP_AVAILABLE)
        figures.need = inputs.need
        feed = FeedInputs(sheet, duty.feed) if duty.feed else None

        in_supply = loop.position == "supply"
        sheet.begin(Part.TASK)
        sheet.say(
            "Требуется подобрать двухходовой регулирующий клапан, который включён последовательно с потребителем "
            f"и изменяет расход через него.{'' if in_supply else ' Клапан стоит на обратном трубопроводе.'}"
        )
        available = str(DP_AVAILABLE) if inputs.available or inputs.losses else None
        sheet.add(two_way_scheme(loop.tag, available, str(DP_VALVE), inputs.losses, in_supply=in_supply))

        sheet.begin(Part.CALCULATION)
        design = inputs.solve(VGTU.at("раздел 3"), "Следует увеличить располагаемый перепад или снизить потери.")
        real, closing = design.real, design.available
        if feed:
            real = replace(real, drop=feed.real_drop(design.available or design.drop, real.drop), available=feed.drop)
            closing = feed.setpoint
            supply.inlet.follow(feed, real.drop)
        _follow_return(sheet, loop, supply.inlet, real, feed)
        self._design, self._real = design, real
        self._flow_min = least_volume_flow(supply.liquid, least) if least else None
        drops = Drops(design.drop, real.drop, closing or real.drop, closing_known=closing is not None)
        super().__init__(duty, sheet, figures, supply, drops, Clauses(VGTU.at("формула 3.1"), VGTU.at("формула 3.2")))

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, real, is_served = self.sheet, self._real, self.duty.feed is not None
        opened = self.write_choice(selection)
        kv = self.write_actual_kv(self._design, real)
        least_drop = self._write_least_drop(self._flow_min) if self._flow_min else real.drop
        kv_min = self._write_least_kv(self._flow_min, least_drop) if self._flow_min else None
        if is_served:
            sheet.record(Var(KV_ACTUAL, (kv or self.kv).value))
        _check_heater(sheet, self.loop, real)
        if opened is None:
            draw_budget(sheet, real)
            return
        self.check_part_load(opened.valve, least_drop)
        check_authority(sheet, opened, real, fed=kv is not None, capped=bool(is_served and self.loop.dp_available))
        _check_range(sheet, opened, real, kv_min)
        check_standing_drop(sheet, opened.valve, self.drops.closing)
        self.describe_travel(opened, real, kv, kv_min)
        explain_code(sheet, opened.valve)

    def _write_least_drop(self, flow_min: Var) -> Var:
        sheet, budget = self.sheet, self._real
        flow, drop = self.liquid.flow, budget.drop
        sheet.begin(Part.CALCULATION)
        if budget.available and budget.network:
            # ВГТУ §3 prints losses of 0.23 and 0.49 kPa here; the square law gives 0.091 and 0.196.
            drop = sheet.step(
                "Потери в контуре убывают пропорционально квадрату расхода, поэтому перепад на клапане "
                "при наименьшем расходе определяют по формуле",
                DP_AT_MIN,
                budget.available - budget.network * (flow_min / flow) ** 2,
            )
        return drop

    def _write_least_kv(self, flow_min: Var, drop: Var) -> Var:
        return self.sheet.step(
            "Пропускную способность при наименьшем расходе определяют по формуле",
            KV_MIN,
            self.kv_formula(flow_min, drop),
            VGTU.at("формула 3.4"),
        )


def _follow_return(sheet: Worksheet, loop: TwoWayLoop, inlet: Inlet, budget: Budget, feed: FeedInputs | None) -> None:
    """From the pressure at the valve, find those at the two ends of its circuit."""
    pressure = inlet.pressure
    if pressure is None:
        return
    if loop.in_return and feed and feed.p_end:
        inlet.stand_in_return(feed.p_end + feed.drop, feed)
    elif loop.in_return:
        inlet.stand_in_return(
            pressure + budget.network if budget.network else pressure, feed, budget.available is not None
        )
    spent = budget.drop if loop.in_return else budget.available
    if spent and not feed:
        check_return_pressure(sheet, loop.medium, pressure - spent)


def _check_heater(sheet: Worksheet, loop: TwoWayLoop, budget: Budget) -> None:
    """The rule binds a water heater; an exchanger that is not declared one is judged a grade more mildly."""
    loss, binding = budget.losses.get("heat_exchanger"), bool(loop.water_heater)
    if loss is None and binding:
        sheet.skip(Rule.HEATER_LOSS, "Не заданы потери в водоподогревателе (losses.heat_exchanger).")
    if loss is None or loop.water_heater is False:
        return
    half = Var(Term(Symbol("0,5·ΔP", budget.drop.term.symbol.index), "", KPA), budget.drop.value / 2)
    remedy = "Следует увеличить перепад на клапане или взять теплообменник с меньшими потерями."
    if not (below := compare(loss, "<", budget.drop)):
        comment = f"Потери в водоподогревателе по греющей воде должны быть меньше, чем в клапане. {remedy}"
        sheet.check(judge(Rule.HEATER_LOSS, below, comment, "failed" if binding else "warning", HEATER_LOSS))
    elif not (small := compare(loss, "≤", HEATER_LIMIT)):
        comment = "Потери по греющей воде больше рекомендуемых. Следует взять теплообменник большего размера."
        sheet.check(judge(Rule.HEATER_LOSS, small, comment, "warning", HEATER_LOSS))
    elif preferred := compare(loss, "≤", half):
        sheet.check(Check.of(Rule.HEATER_LOSS, "ok", preferred, citation=HEATER_LOSS))
    else:
        comment = f"Предпочтительно, чтобы потери были не больше половины перепада на клапане, то есть {half.amount}."
        sheet.check(Check.of(Rule.HEATER_LOSS, "warning" if binding else "ok", below, comment, HEATER_LOSS))


def _check_range(sheet: Worksheet, opened: OpenValve, budget: Budget, kv_min: Var | None) -> None:
    valve = opened.valve
    if kv_min is None:
        sheet.skip(Rule.CONTROL_RATIO, "Не задан наименьший расход (flow_min).")
        return
    clause = VGTU.at("раздел 3")
    ratio = sheet.step(
        "Требуемый диапазон регулирования определяют по формуле", CONTROL_RATIO, opened.kvs / kv_min, clause
    )
    if valve.traits.rangeability is None:
        check = require_rangeability(valve, ratio)
        if budget.available is None:
            check = replace(check, comment=f"{check.comment} {NO_BUDGET}, поэтому требуемый — лишь оценка снизу.")
        sheet.check(check)
        return
    condition = compare(ratio, "≤", Var(RANGEABILITY, valve.traits.rangeability, given=True))
    if condition and budget.available is None:
        sheet.skip(Rule.CONTROL_RATIO, f"{NO_BUDGET}, поэтому {CONTROL_RATIO.symbol} — лишь оценка снизу.")
        return
    advice = (
        "Наименьший расход клапан не отрегулирует. Следует поставить параллельно второй клапан меньшего размера "
        "или выбрать серию с большим диапазоном регулирования."
    )
    sheet.check(judge(Rule.CONTROL_RATIO, condition, advice, citation=clause))


METHOD = Method(
    "two-way",
    "Двухходовой регулирующий клапан",
    TwoWayLoop,
    TwoWay,
    (Paragraph("Двухходовые клапаны рассчитаны по методическому указанию.", VGTU.at("раздел 3")), CONVENTIONS),
    {
        "tag": '"РК-1"',
        "catalog": '"ldm-rv111"',
        "flow": '"3,5 м³/ч"',
        "flow_min": '"0,4 м³/ч"',
        "temperature": '"8 °C"',
        "p_in": '"6 бар изб."',
        "dp_available": '"40 кПа"',
        "losses": '{ pipes = "7 кПа", heat_exchanger = "15 кПа" }',
    },
    FAMILY,
    servable=True,
    rivals=(Rival(Value.KV_BY_MAKERS, ("liquid",)),),
    reads=("rangeability",),
)
