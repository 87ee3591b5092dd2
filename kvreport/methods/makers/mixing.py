"""A three-way mixing valve ahead of a circulation pump, by ВГТУ §4."""

from collections.abc import Sequence
from typing import ClassVar

from kvreport.catalog.model import Kind, Series
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Paragraph, Part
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
    check_standing_drop,
    describe_travel,
    draw_budget,
)
from kvreport.methods.makers.schemes import mixing_scheme
from kvreport.methods.makers.sizing import Sizing
from kvreport.methods.makers.sources import CONVENTIONS, VGTU
from kvreport.methods.method import Method

PUMP_HEAD = Term(Symbol("ΔP", "н"), "давление, развиваемое насосом", KPA, "dp_available")


class MixingLoop(ControlValveLoop):
    kind: ClassVar[Kind] = "three-way"

    dp_available: Drop | None = about("давление, развиваемое насосом контура", '"35 кПа"', None)


def calculate(loop: MixingLoop, sheet: Worksheet, catalogs: Sequence[Series]) -> Valve | None:
    sizing = Sizing(sheet, loop, catalogs)
    inputs = BudgetInputs(sheet, loop, PUMP_HEAD)

    sheet.begin(Part.TASK)
    sheet.say(
        "Требуется подобрать трёхходовой смесительный клапан. Он подмешивает к теплоносителю из подающего "
        "трубопровода (патрубок A) теплоноситель из обратного (патрубок B); циркуляцию в контуре создаёт насос."
    )
    sheet.add(mixing_scheme(loop.tag, str(PUMP_HEAD), str(DP_VALVE), inputs.losses))

    sizing.start()
    budget = inputs.solve(VGTU.at("раздел 4"), "Следует взять насос с большим напором или снизить потери.")
    duty = sizing.duty(budget.available or budget.drop, closing_drop_known=budget.available is not None)
    valve = sizing.choose(budget.drop, duty, VGTU.at("формула 4.1"), VGTU.at("формула 4.2"))
    if valve is None:
        draw_budget(sheet, budget)
        return None
    check_standing_drop(sheet, valve, budget.available or budget.drop)
    describe_travel(sheet, sizing, valve, budget, caveat=" Они относятся к прямому проходу A–AB без учёта подмеса.")
    explain_code(sheet, valve)
    sheet.begin(Part.CONCLUSION)
    sheet.remark(
        "Давления перед патрубками A и B должны быть по возможности равны, иначе характеристика клапана искажается. "
        "При прямом присоединении к первичной сети лучше применить двухходовой клапан с постоянной перемычкой.",
        VGTU.at("раздел 4"),
    )
    return valve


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
