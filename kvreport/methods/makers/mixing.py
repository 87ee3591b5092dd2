"""A three-way mixing valve ahead of a circulation pump, by ВГТУ §4."""

from collections.abc import Sequence
from typing import ClassVar

from kvreport.catalog.model import Kind, Series
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Drop
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.makers.control_valve import (
    DP_VALVE,
    BudgetInputs,
    ControlValveLoop,
    actual_kv,
    check_standing_drop,
    describe_travel,
    draw_budget,
)
from kvreport.methods.makers.links import DP_ACTUAL, DP_EXCESS, UNLINKED, FeedInputs, Link
from kvreport.methods.makers.schemes import mixing_scheme
from kvreport.methods.makers.sizing import Sizing
from kvreport.methods.makers.sources import CONVENTIONS, VGTU
from kvreport.methods.method import Method
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

PUMP_HEAD = Term(Symbol("ΔP", "н"), "давление, развиваемое насосом", KPA, Value.DP_AVAILABLE)
_DP_CLOSING = Term(Symbol("ΔP", "закр"), "перепад давления на закрытом проходе", KPA, Value.DP_CLOSING)


class MixingLoop(ControlValveLoop):
    kind: ClassVar[Kind] = "three-way"

    dp_available: Drop | None = about("давление, развиваемое насосом контура", '"35 кПа"', None)

    @property
    def valve_title(self) -> str:
        return "трёхходовой смесительный клапан"


def calculate(loop: MixingLoop, sheet: Worksheet, catalogs: Sequence[Series], link: Link = UNLINKED) -> Valve | None:
    sizing = Sizing(sheet, loop, catalogs)
    inputs = BudgetInputs(sheet, loop, PUMP_HEAD)
    feed = link.feed and FeedInputs(sheet, link.feed)

    sheet.begin(Part.TASK)
    sheet.say(
        "Требуется подобрать трёхходовой смесительный клапан. Он подмешивает к теплоносителю из подающего "
        "трубопровода (патрубок A) теплоноситель из обратного (патрубок B); циркуляцию в контуре создаёт насос."
    )
    sheet.add(mixing_scheme(loop.tag, str(PUMP_HEAD), str(DP_VALVE), inputs.losses))

    sizing.start()
    design = inputs.solve(VGTU.at("раздел 4"), "Следует взять насос с большим напором или снизить потери.")
    budget = design.real
    closing, real = budget.available or budget.drop, budget.drop
    if feed:
        real, closing = _across_ports(sheet, feed, budget.drop, closing)
        sizing.inlet.follow(feed, real)
    duty = sizing.duty(closing, closing_drop_known=budget.available is not None)
    valve = sizing.choose(design.drop, duty, VGTU.at("формула 4.1"), VGTU.at("формула 4.2"), real)
    kv = actual_kv(sheet, sizing, design, budget)
    if valve is None:
        draw_budget(sheet, budget)
        return None
    check_standing_drop(sheet, valve, closing)
    caveat = " Они относятся к прямому проходу A–AB без учёта подмеса."
    describe_travel(sheet, sizing, valve, budget, caveat=caveat, kv=kv)
    explain_code(sheet, valve)
    sheet.begin(Part.CONCLUSION)
    sheet.remark(
        "Давления перед патрубками A и B должны быть по возможности равны, иначе характеристика клапана искажается. "
        "При прямом присоединении к первичной сети лучше применить двухходовой клапан с постоянной перемычкой.",
        VGTU.at("раздел 4"),
    )
    return valve


def _across_ports(sheet: Worksheet, feed: FeedInputs, drop: Var, head: Var) -> tuple[Var, Var]:
    """Port A's working and closing drops. The pump meets the circuit's losses, so all that is held is excess."""
    excess = sheet.record(Var(DP_EXCESS, feed.drop.value))
    comment = (
        f"Регулятор {feed.tag} держит между патрубками A и B перепад {excess.amount}, и характеристика клапана "
        "искажается. Лучше применить двухходовой клапан с постоянной перемычкой."
    )
    sheet.check(Check.of(Rule.PORTS, "warning", "", comment, VGTU.at("раздел 4")))
    sentence = f"Проход A гасит и перепад, который поддерживает регулятор {feed.tag}; действительный перепад на нём"
    real = sheet.step(f"{sentence} определяют по формуле", DP_ACTUAL, drop + feed.drop)
    return real, sheet.step("Перепад на закрытом проходе A определяют по формуле", _DP_CLOSING, head + feed.setpoint)


METHOD = Method(
    "mixing",
    "Трёхходовой смесительный клапан",
    MixingLoop,
    calculate,
    (Paragraph("Смесительные клапаны рассчитаны по методическому указанию.", VGTU.at("раздел 4")), CONVENTIONS),
    {
        "tag": '"РК-2"',
        "catalog": '"ldm-rv113"',
        "flow": '"12 м³/ч"',
        "temperature": '"90 °C"',
        "p_in": '"6 бар изб."',
        "dp_available": '"35 кПа"',
        "losses": '{ pipes = "10 кПа", heat_exchanger = "20 кПа" }',
    },
)
