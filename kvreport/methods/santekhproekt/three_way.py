"""A three-way valve that shares a constant flow between equipment and its bypass, by §3.3 and §7."""

from collections.abc import Sequence
from functools import partial
from itertools import chain
from typing import Annotated, ClassVar

from pydantic import Field

from kvreport.catalog.model import Kind
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Figure, Paragraph, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Const, Expr, Var, evaluate, minimum
from kvreport.formula.units import PERCENT
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import Share, about
from kvreport.inputs.quantities import Drop, Flow, Loss
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.common.glossary import KV
from kvreport.methods.common.suitable_curve import require_curve
from kvreport.methods.common.valve_requirement import write_required
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.method import Method
from kvreport.methods.santekhproekt import characteristic, orifice, terms
from kvreport.methods.santekhproekt.balancing import Balance, Design, R, best_opening
from kvreport.methods.santekhproekt.cavitation import check_cavitation
from kvreport.methods.santekhproekt.constancy import TOLERANCE, check_constancy
from kvreport.methods.santekhproekt.requirement import SectionRequirement, check_thin, describe_open
from kvreport.methods.santekhproekt.schemes import three_way_scheme
from kvreport.methods.santekhproekt.section import Section, SectionLoop, require_order
from kvreport.methods.santekhproekt.sources import FAMILY, clause, provisions
from kvreport.methods.santekhproekt.windows import (
    CEILING,
    MIXING_RATIO,
    OPENING,
    WIDEST_OPENING,
    Windows,
    second_window,
)
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

FLOW_TOLERANCE = 0.1
_BYPASS_FLOW = terms.flow("2", "расход через байпас", Value.BYPASS_FLOW)

_TASK = (
    "Требуется подобрать трёхходовой клапан, который распределяет поток между технологическим оборудованием "
    "и байпасом, и диафрагмы, при которых расход через весь участок остаётся постоянным."
)
_Fraction = Annotated[Share, Field(gt=0)]


class ThreeWayLoop(SectionLoop):
    kind: ClassVar[Kind] = "three-way"
    other_flows: ClassVar[tuple[str, ...]] = ("equipment_flow",)

    equipment_flow: Flow = about("наибольший расход через оборудование", '"6 м³/ч"')
    dp_line: Loss = about("потери в линии при расходе flow", '"0,12 кгс/см²"', follows="flow")
    dp_equipment: Drop = about(
        "потери в ветви с оборудованием при расходе equipment_flow", '"0,05 кгс/см²"', follows="equipment_flow"
    )
    opening: _Fraction | None = about("расчётная степень открытия", "0.8", None, help="по умолчанию подбирается")
    flow_tolerance: _Fraction | None = about(
        "допустимое отклонение общего расхода", '"5 %"', None, help="по умолчанию 10 %"
    )


class ThreeWayValve(SectionRequirement[ThreeWayLoop]):
    # §7.4.5 advises a larger valve where the flow strays too far.
    tries_all = True

    def __init__(self, duty: Duty[ThreeWayLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        section = self.section = Section(duty, sheet, figures)
        branch_flow = section.other_flow(terms.EQUIPMENT_FLOW, loop.equipment_flow)
        line = sheet.given(terms.DP_LINE, loop.dp_line)
        equipment = sheet.given(terms.DP_EQUIPMENT, loop.dp_equipment)
        stated = sheet.given(OPENING, loop.opening) if loop.opening else None
        self._tolerance = Var(TOLERANCE, PERCENT.from_base(FLOW_TOLERANCE), given=True)
        if loop.flow_tolerance:
            self._tolerance = sheet.given(TOLERANCE, PERCENT.from_base(loop.flow_tolerance))
        section.state_task(_TASK, self.scheme(), clause("3.3.2"))

        comment = (
            "Расход через оборудование (equipment_flow) — часть расхода через участок (flow) и должен быть меньше "
            "него. Если в расчётном режиме байпас закрыт, клапан подбирают методом mixing."
        )
        require_order(Rule.EQUIPMENT_FLOW, branch_flow, "<", section.flow, comment)
        sentence = "Перепад давления, которым располагает клапан по ходу ветви с оборудованием, определяют по формуле"
        drop = section.remainder(sentence, terms.DP_VALVE, [line, equipment], clause("7.2.3"))
        sentence = "Расчётную пропускную способность окна ветви с оборудованием определяют по формуле"
        kv = sheet.step(sentence, KV, section.kv(branch_flow, drop), clause("7.2.4"))
        margin = section.margin(clause("7.2.5"))
        self._required = write_required(sheet, margin * kv, clause("7.2.8")).value
        figures.take_kv(kv, drop, self._required)
        figures.valve_flow = branch_flow.value
        self._windows = _choose_windows(section, branch_flow, margin, kv, stated)
        rest = sheet.step("Расход через байпас равен", _BYPASS_FLOW, section.flow - branch_flow)
        ratio = sheet.step("Отношение расходов через оборудование и через байпас равно", R, branch_flow / rest)
        self._design = Design(section, branch_flow, rest, ratio, line, equipment)

        super().__init__(duty, section, self._required)

    def scheme(self) -> Figure:
        return three_way_scheme(self.section)

    def kv_required(self, valve: Valve) -> float:
        return self._required

    def checks(self, valve: Valve, offered: Sequence[Valve]) -> list[Check]:
        equal_on_offer = any(second_window(other).value == other.kvs for other in offered)
        return [*self._windows.checks(valve, equal_on_offer), *super().checks(valve, offered)]

    def wanted_characteristic(self, valve: Valve) -> str:
        return "linear"

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, design, windows, tolerance = self.sheet, self._design, self._windows, self._tolerance
        valve = self.write_selection(selection)
        check_thin(self.section, selection.nearest if selection else None, design.equipment_flow)
        if selection is None:
            sheet.begin(Part.CONCLUSION)
            kind = "равновеликие окна" if windows.equal else "неравновеликие окна, меньшее — на байпасе"
            sheet.say(f"Клапану нужны {kind}. Диафрагмы и постоянство расхода рассчитывают после выбора клапана.")
        elif valve and not any(check.status == "failed" for check in windows.checks(valve, False)):
            larger = [t.candidate for t in selection.taken.trials if t.passes and t.candidate.kvs > valve.kvs]
            balance = _balance(design, windows, valve)
            check_constancy(design, balance, tolerance, partial(_advice, design, windows, valve, larger, tolerance))
            explain_code(sheet, valve)


def _choose_windows(section: Section, branch_flow: Var, margin: Var, kv: Var, stated: Var | None) -> Windows:
    sheet, lack = section.sheet, section.loop.margin_tolerance
    sentence = "Наибольший коэффициент смешения определяют по формуле"
    ratio = sheet.step(sentence, MIXING_RATIO, branch_flow / section.flow, clause("7.2.6"))
    formula: Expr = 1 / (margin * (1 - Const(lack)) if lack else margin)
    if evaluate(formula) > WIDEST_OPENING:
        formula = minimum(formula, WIDEST_OPENING)
    sentence = "Запас пропускной способности ограничивает степень открытия окна значением"
    windows = Windows(ratio, sheet.step(sentence, CEILING, formula, clause("7.2.7")), kv, stated)
    kind = "равновеликими окнами" if windows.equal else "неравновеликими окнами, меньшее из которых — на байпасе"
    sheet.say(f"Так как {windows.equal}, нужен клапан с {kind}.", clause("7.2.7"))
    return windows


def _balance(design: Design, windows: Windows, valve: Valve) -> Balance:
    section = design.section
    sheet, admissible = section.sheet, windows.range(section.sheet, valve)
    if windows.stated:
        opening = sheet.introduce("По заданию принимают степень открытия", windows.stated)
    elif compare(admissible.low, "≥", admissible.high):
        opening = sheet.introduce(
            "Принимают единственную допустимую степень открытия", Var(OPENING, admissible.low.value)
        )
    else:
        lead = "Из допустимых значений принимают то, при котором расход через участок отклоняется меньше всего:"
        opening = sheet.introduce(lead, best_opening(design, valve, admissible))
    balance = Balance(sheet, design, valve, admissible.a, opening)
    check_cavitation(section, valve, balance.dp_valve, [design.dp_line, balance.dp_branch])
    branch = balance.dp_branch + section.drop(design.equipment_flow, balance.kvs)
    bypass = section.drop(design.bypass_flow, balance.kvs2)
    if balance.kvs2.value != balance.kvs.value:
        text = (
            f"Окно пропускной способностью {balance.kvs.amount} присоединить к ветви с оборудованием, "
            f"окно {balance.kvs2.amount} — к байпасу."
        )
        sheet.parts[Part.CONCLUSION].append(Paragraph(text))
    orifice.fit(section, valve, orifice.EQUIPMENT, balance.in_equipment, design.equipment_flow, branch)
    orifice.fit(section, valve, orifice.LINE, balance.in_line, section.flow)
    orifice.fit(section, valve, orifice.BYPASS, balance.in_bypass, design.bypass_flow, bypass)
    describe_open(section, valve, design.equipment_flow, section.flow)
    sheet.check(_linearity_check(valve))
    return balance


def _linearity_check(valve: Valve) -> Check:
    if valve.curve is None:
        return require_curve(Rule.CHARACTERISTIC, valve, "линейная")
    if characteristic.is_kind(valve, "linear"):
        return Check.of(Rule.CHARACTERISTIC, "ok", comment="Линейная, как и принято в методике.")
    comment = (
        f"Методика выведена для линейной характеристики обоих окон, а у клапана она {valve.curve.title}. "
        "Расходы при закрытой ветви и закрытом байпасе верны; в промежуточных положениях они будут другими."
    )
    return Check.of(Rule.CHARACTERISTIC, "warning", comment=comment)


def _advice(design: Design, windows: Windows, valve: Valve, larger: Sequence[Valve], tolerance: Var) -> str:
    """§7.4.5 says to try a larger valve. Name the first that would do, or the opening that would with this one."""
    for other in chain([valve] if windows.stated else [], larger):
        admissible = windows.range(Worksheet(), other)
        if compare(admissible.low, ">", admissible.high):
            continue
        opening = best_opening(design, other, admissible, refined=False)
        share = Balance(None, design, other, admissible.a, opening).network.deviation(design.section.flow.value)
        if (deviation := PERCENT.from_base(share)) <= tolerance.value:
            which = "этот же клапан" if other is valve else f"типоразмер {other.label}"
            return f"На всём ходу допуск выдержит {which} при {opening}: отклонение {PERCENT.show(deviation, 3)}."
    return "Отклонение уменьшится, если поднять перепад на участке: его избыток погасит диафрагма на линии."


METHOD = Method(
    "three-way",
    "Трёхходовой клапан с постоянным расходом через участок",
    ThreeWayLoop,
    ThreeWayValve,
    provisions("Трёхходовые клапаны с постоянным расходом через участок", 7),
    {
        "tag": '"РК-6"',
        "catalog": '"1979-27ch905"',
        "flow": '"8 м³/ч"',
        "equipment_flow": '"6 м³/ч"',
        "p_start": '"2,8 кгс/см² абс."',
        "p_end": '"1,8 кгс/см² абс."',
        "dp_line": '"0,12 кгс/см²"',
        "dp_equipment": '"0,05 кгс/см²"',
        "pipe_od": '"76 мм"',
        "straight_after": '"1200 мм"',
    },
    FAMILY,
    reads=("kvs2",),
)
