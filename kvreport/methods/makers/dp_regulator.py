"""A self-acting differential pressure regulator, by the RDT guide and ВГТУ §2."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated, ClassVar, Literal

from pydantic import Field

from kvreport.catalog.model import Kind, Series
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, less, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Drop
from kvreport.methods.common.budget import budget_figure, named_losses
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.common.glossary import DP_AVAILABLE
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.makers.schemes import dp_regulator_scheme
from kvreport.methods.makers.sizing import MakerLoop, Sizing, require_drop
from kvreport.methods.makers.sources import CONVENTIONS, RDT_GUIDE
from kvreport.methods.makers.springs import describe_springs
from kvreport.methods.method import Method

SETPOINT = Term(Symbol("ΔP", "12"), "уставка регулятора", KPA, "setpoint")
DP_VALVE = Term(Symbol("ΔP", "рпд"), "перепад давления на регуляторе", KPA, "dp_valve")
DP_CLOSING = Term(Symbol("ΔP", "закр"), "наибольший перепад давления на регуляторе", KPA, "dp_closing")


class DpRegulatorLoop(MakerLoop):
    kind: ClassVar[Kind] = "dp-regulator"

    dp_available: Drop = about("располагаемый перепад давления", '"400 кПа"')
    losses: Annotated[Losses, Field(min_length=1)] = about(
        "потери между точками отбора импульсов", '{ valve = "120 кПа", system = "30 кПа" }'
    )
    losses_outside: Losses = about("потери вне точек отбора импульсов", '{ filter = "10 кПа" }', {})
    scheme: Literal["inlet", "circuit"] = about("на вводе (inlet) или на одном контуре (circuit)", '"circuit"', "inlet")
    position: Literal["supply", "return"] = about("на подаче (supply) или на обратке (return)", '"return"', "supply")


def calculate(loop: DpRegulatorLoop, sheet: Worksheet, catalogs: Sequence[Series]) -> Valve | None:
    sizing = Sizing(sheet, loop, catalogs)
    available = sheet.given(DP_AVAILABLE, loop.dp_available)
    inside = list_losses(sheet, loop.losses)
    outside = list_losses(sheet, loop.losses_outside, outside=True)

    at_inlet, in_supply = loop.scheme == "inlet", loop.position == "supply"
    sheet.begin(Part.TASK)
    sheet.say(
        f"Требуется подобрать регулятор перепада давления прямого действия, установленный на "
        f"{'подающем' if in_supply else 'обратном'} трубопроводе "
        f"{'ввода в тепловой пункт' if at_inlet else 'одного из контуров'}. Регулятор поддерживает постоянный "
        "перепад между точками отбора импульсов 1 и 2 и гасит избыток располагаемого перепада."
    )
    captions = str(DP_AVAILABLE), str(DP_VALVE), str(SETPOINT)
    sheet.add(dp_regulator_scheme(loop.tag, captions, inside, outside, at_inlet=at_inlet, in_supply=in_supply))

    sizing.start()
    setpoint = sheet.step(
        "Уставку регулятора, равную сумме потерь давления между точками 1 и 2, определяют по формуле",
        SETPOINT,
        total(inside.values()),
        RDT_GUIDE.at("раздел 3"),
    )
    drop = sheet.step(
        "Перепад давления на регуляторе при расчётном расходе определяют по формуле",
        DP_VALVE,
        less(available, [setpoint, *outside.values()]),
        RDT_GUIDE.at("формула 2.2" if at_inlet else "формула 2.3"),
    )
    require_drop(drop, available, "Следует увеличить располагаемый перепад или снизить потери.")
    closing = drop
    if outside:
        closing = sheet.step(
            "При малом расходе потери вне регулируемого участка исчезают; наибольший перепад на регуляторе "
            "определяют по формуле",
            DP_CLOSING,
            available - setpoint,
        )
    sheet.begin(Part.CHARTS)
    sheet.add(budget_figure(available, [("регулятор", drop), *named_losses(inside), *named_losses(outside)], drop))

    sheet.begin(Part.CALCULATION)
    duty = sizing.duty(closing, setpoint)
    valve = sizing.choose(drop, duty, RDT_GUIDE.at("формула 2.1"), RDT_GUIDE.at("раздел 2"))
    if valve:
        describe_springs(sheet, valve, duty, loop.select.wanted, RDT_GUIDE.at("раздел 3 и пример"))
        explain_code(sheet, valve)
        _check_position(sheet, valve, drop, in_supply)
    return valve


def _check_position(sheet: Worksheet, valve: Valve, drop: Var, in_supply: bool) -> None:
    if not (valve.series and (threshold := valve.series.supply_line_above)):
        return
    condition = compare(drop, "≤", threshold.value)
    check = Check("position", "Место установки", "ok", str(condition), citation=valve.series.reference.at())
    advice = (
        "При таком перепаде изготовитель рекомендует ставить регулятор и регулирующий клапан на подающем трубопроводе"
    )
    if condition:
        sheet.check(replace(check, comment="Допустима установка на любом трубопроводе."))
    elif in_supply:
        sheet.check(replace(check, comment=f"{advice}; так и принято."))
    else:
        sheet.check(replace(check, status="warning", comment=f"{advice}."))


METHOD = Method(
    "dp-regulator",
    "Регулятор перепада давления",
    DpRegulatorLoop,
    calculate,
    (Paragraph("Регуляторы перепада давления рассчитаны по рекомендациям изготовителя.", RDT_GUIDE.at()), CONVENTIONS),
    {
        "tag": '"РПД-1"',
        "catalog": '"teplosila-rdt-classic"',
        "flow": '"6 м³/ч"',
        "temperature": '"95 °C"',
        "p_in": '"8 бар изб."',
        "dp_available": '"400 кПа"',
        "losses": '{ filter = "10 кПа", meter = "10 кПа", valve = "120 кПа", system = "30 кПа" }',
        "losses_outside": '{ filter = "10 кПа", pipes = "5 кПа" }',
    },
)
