"""A three-way mixing valve ahead of a circulation pump, by ВГТУ §4."""

from typing import ClassVar

from kvreport.catalog.model import Kind
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import capitalized
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Drop
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.common.liquid import Liquid
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.makers.control_valve import (
    DP_VALVE,
    BudgetInputs,
    ControlValve,
    ControlValveLoop,
    check_authority,
    check_standing_drop,
    draw_budget,
)
from kvreport.methods.makers.links import DP_ACTUAL, DP_EXCESS, FeedInputs, network_temperature
from kvreport.methods.makers.requirement import Clauses, Drops, Supply
from kvreport.methods.makers.schemes import mixing_scheme
from kvreport.methods.makers.sources import CONVENTIONS, FAMILY, VGTU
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


class Mixing(ControlValve[MixingLoop]):
    def __init__(self, duty: Duty[MixingLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        supply = Supply(sheet, figures, loop)
        inputs = BudgetInputs(sheet, loop, PUMP_HEAD)
        # The circuit's own pump meets its losses.
        figures.need, figures.mixes = 0.0, True
        feed = FeedInputs(sheet, duty.feed) if duty.feed else None

        sheet.begin(Part.TASK)
        sheet.say(
            "Требуется подобрать трёхходовой смесительный клапан. Он подмешивает к теплоносителю из подающего "
            "трубопровода (патрубок A) теплоноситель из обратного (патрубок B); циркуляцию в контуре создаёт насос."
        )
        sheet.add(mixing_scheme(loop.tag, str(PUMP_HEAD), str(DP_VALVE), inputs.losses))

        sheet.begin(Part.CALCULATION)
        self._design = inputs.solve(VGTU.at("раздел 4"), "Следует взять насос с большим напором или снизить потери.")
        budget = self._real = self._design.real
        working, closing = budget.drop, budget.available or budget.drop
        if feed:
            working, closing = _across_ports(sheet, feed, budget.drop, closing)
            supply.inlet.follow(feed, working)
        supply.inlet.hotter = _port_a_temperature(supply.liquid, feed)
        drops = Drops(self._design.drop, working, closing, budget.available is not None, flowing=budget.drop)
        super().__init__(duty, sheet, figures, supply, drops, Clauses(VGTU.at("формула 4.1"), VGTU.at("формула 4.2")))

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, opened = self.sheet, self.write_choice(selection)
        kv = self.write_actual_kv(self._design, self._real)
        if opened is None:
            draw_budget(sheet, self._real)
            return
        sheet.begin(Part.SELECTION)
        check_authority(sheet, opened, self._real)
        check_standing_drop(sheet, opened.valve, self.drops.closing)
        self.describe_travel(opened, self._real, kv, caveat=" Они относятся к прямому проходу A–AB без учёта подмеса.")
        explain_code(sheet, opened.valve)
        sheet.begin(Part.CONCLUSION)
        sheet.remark(
            "Давления перед патрубками A и B должны быть по возможности равны, иначе характеристика клапана "
            "искажается. При прямом присоединении к первичной сети лучше применить двухходовой клапан "
            "с постоянной перемычкой.",
            VGTU.at("раздел 4"),
        )


def _port_a_temperature(liquid: Liquid, feed: FeedInputs | None) -> Var | None:
    """That of the supply, if it is above the mixed water's."""
    known = [
        temperature for temperature in (liquid.temperature, liquid.t_supply, network_temperature(feed)) if temperature
    ]
    hottest = max(known, key=lambda temperature: temperature.value, default=None)
    return None if hottest is liquid.temperature else hottest


def _across_ports(sheet: Worksheet, feed: FeedInputs, drop: Var, head: Var) -> tuple[Var, Var]:
    """Port A's working and closing drops. The pump meets the circuit's losses, so all that is held is excess."""
    excess = sheet.record(Var(DP_EXCESS, feed.drop.value))
    comment = (
        f"{capitalized(feed.holder)} держит между патрубками A и B перепад {excess.amount}, и характеристика клапана "
        "искажается. Лучше применить двухходовой клапан с постоянной перемычкой."
    )
    sheet.check(Check.of(Rule.PORTS, "warning", "", comment, VGTU.at("раздел 4")))
    sentence = f"Проход A гасит и перепад, который поддерживает {feed.holder}; действительный перепад на нём"
    real = sheet.step(f"{sentence} определяют по формуле", DP_ACTUAL, drop + feed.drop)
    return real, sheet.step("Перепад на закрытом проходе A определяют по формуле", _DP_CLOSING, head + feed.setpoint)


METHOD = Method(
    "mixing",
    "Трёхходовой смесительный клапан",
    MixingLoop,
    Mixing,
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
    FAMILY,
    servable=True,
    reads=("rangeability",),
)
