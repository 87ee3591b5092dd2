"""A self-acting differential pressure regulator, by the RDT guide and ВГТУ §2."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from kvreport.catalog.model import Kind, Series
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, less, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import Name, OneOrMany, about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, Pressure
from kvreport.methods.common.budget import budget_figure, named_losses
from kvreport.methods.common.glossary import DP_AVAILABLE, P_IN_GAUGE
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.makers.consumers import (
    DP_NEEDED,
    SUM_OF_LOSSES,
    Consumers,
    hottest,
    record_pressures,
    require_setpoint,
)
from kvreport.methods.makers.links import UNLINKED, FeedInputs, Link
from kvreport.methods.makers.return_line import evaluate_return_line
from kvreport.methods.makers.schemes import dp_regulator_scheme
from kvreport.methods.makers.sizing import PlacedLoop, Sizing, require_drop
from kvreport.methods.makers.sources import CONVENTIONS, NO_CAVITATION, RDT_GUIDE
from kvreport.methods.makers.springs import describe_regulator
from kvreport.methods.method import Method
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

SETPOINT = Term(Symbol("ΔP", "12"), "уставка регулятора", KPA, Value.SETPOINT)
DP_VALVE = Term(Symbol("ΔP", "рпд"), "перепад давления на регуляторе", KPA, Value.DP_VALVE)
DP_CLOSING = Term(Symbol("ΔP", "закр"), "наибольший перепад давления на регуляторе", KPA, Value.DP_CLOSING)
_P_SUPPLY = Term(Symbol("P", "под"), "давление в подающем трубопроводе", KPA)
_P_IN_RETURN = P_IN_GAUGE.meaning_as("давление перед регулятором, в обратном трубопроводе")
_P_RETURN = Term(Symbol("P", "обр"), "давление в обратном трубопроводе сети", KPA)
_FLOWS = ("flow", "heat_load")
_CIRCUIT_LOSSES = ("valve", "system", "heat_exchanger")


class DpRegulatorLoop(PlacedLoop):
    kind: ClassVar[Kind] = "dp-regulator"

    dp_available: Drop = about("располагаемый перепад давления", '"400 кПа"')
    losses: Losses = about("потери между точками отбора импульсов", '{ valve = "120 кПа", system = "30 кПа" }', {})
    losses_outside: Losses = about("потери вне точек отбора импульсов", '{ filter = "10 кПа" }', {})
    setpoint: Drop | None = about("уставка", '"170 кПа"', None, help="по умолчанию сумма потерь losses")
    scheme: Literal["inlet", "circuit"] = about(
        "схема включения",
        '"circuit"',
        "inlet",
        choices={"inlet": "на вводе", "circuit": "на одном контуре"},
        scope="loop",
    )
    p_return: Pressure | None = about("давление в обратном трубопроводе сети", '"4 бар изб."', None)
    serves: Annotated[OneOrMany[Name], Field(max_length=40)] = about(
        "позиции обслуживаемых контуров", '["РК-1", "РК-2"]', (), help="вместо flow", scope="identity"
    )

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        if "serves" not in raw:
            yield from super().key_flaws(raw)
            if "setpoint" not in raw:
                yield from cls.needs(raw, "losses")
            return
        yield from (flaw for flaw in super().key_flaws(raw) if flaw.path[0] not in (*_FLOWS, "t_supply", "t_return"))
        message = "расход регулятора складывается из расходов контуров, названных в serves; уберите ключ {}"
        yield from (Flaw((key,), message.format(key)) for key in _FLOWS if key in raw)

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if not (self.losses or self.serves or self.setpoint):
            yield Flaw(("losses",), f"из потерь складывается уставка; заполните ключ {self.hint('losses')}")


def _with_temperatures(loop: DpRegulatorLoop, link: Link) -> DpRegulatorLoop:
    """The temperatures that a regulator lacks are the highest of its circuits'."""
    if not link.consumers:
        return loop
    t_supply = loop.t_supply or (None if loop.temperature else hottest([c.t_supply for c in link.consumers]))
    t_return = loop.t_return or hottest([c.t_return for c in link.consumers])
    return loop.model_copy(update={"t_supply": t_supply, "t_return": t_return})


def _describe_task(sheet: Worksheet, loop: DpRegulatorLoop, inside: dict[str, Var], outside: dict[str, Var]) -> None:
    at_inlet, in_supply = loop.scheme == "inlet", loop.position == "supply"
    sheet.begin(Part.TASK)
    sheet.say(
        f"Требуется подобрать регулятор перепада давления прямого действия, установленный на "
        f"{'подающем' if in_supply else 'обратном'} трубопроводе "
        f"{'ввода в тепловой пункт' if at_inlet else 'одного из контуров'}. Регулятор поддерживает постоянный "
        "перепад между точками отбора импульсов 1 и 2 и гасит избыток располагаемого перепада."
    )
    if loop.serves:
        sheet.say(
            f"Регулятор обслуживает {'контуры' if len(loop.serves) > 1 else 'контур'} {', '.join(loop.serves)}. "
            "Расходы и требуемые перепады давления взяты из их расчётов."
        )
        inside = {**inside, "circuits" if "system" in inside else "system": Var(DP_NEEDED, 0.0)}
    elif not inside:
        inside = {"system": Var(SETPOINT, 0.0)}
    captions = str(DP_AVAILABLE), str(DP_VALVE), str(SETPOINT)
    sheet.add(dp_regulator_scheme(loop.tag, captions, inside, outside, at_inlet=at_inlet, in_supply=in_supply))


def calculate(
    loop: DpRegulatorLoop, sheet: Worksheet, catalogs: Sequence[Series], link: Link = UNLINKED
) -> Valve | None:
    loop, in_supply = _with_temperatures(loop, link), loop.position == "supply"
    consumers = Consumers(sheet, link) if link.consumers else None
    p_in = P_IN_GAUGE if in_supply else _P_SUPPLY if loop.p_return else _P_IN_RETURN
    sizing = Sizing(sheet, loop, catalogs, consumers.flow if consumers else None, p_in)
    p_return = loop.p_return and sheet.given(_P_RETURN, loop.p_return, "gauge")
    available = sheet.given(DP_AVAILABLE, loop.dp_available)
    stated = loop.setpoint and sheet.given(SETPOINT, loop.setpoint)
    inside = list_losses(sheet, loop.losses)
    outside = list_losses(sheet, loop.losses_outside, outside=True)
    feed = link.feed and FeedInputs(sheet, link.feed)
    _describe_task(sheet, loop, inside, outside)

    sizing.start()
    shares = named_losses(inside)
    if consumers:
        setpoint, across = consumers.setpoint(SETPOINT, list(inside.values()), stated)
        shares.append(("обслуживаемые контуры", across))
        _check_common_losses(sheet, inside)
    elif stated:
        setpoint, shares = stated, [("регулируемый участок", stated)]
        if inside:
            require_setpoint(sheet, stated, total(inside.values()))
    else:
        setpoint = sheet.step(SUM_OF_LOSSES, SETPOINT, total(inside.values()), RDT_GUIDE.at("раздел 3"))
    drop = sheet.step(
        "Перепад давления на регуляторе при расчётном расходе определяют по формуле",
        DP_VALVE,
        less(available, [setpoint, *outside.values()]),
        RDT_GUIDE.at("формула 2.2" if loop.scheme == "inlet" else "формула 2.3"),
    )
    require_drop(drop, available, "Следует увеличить располагаемый перепад или снизить потери.")
    real = feed.real_drop(available, drop) if feed else drop
    closing = real
    if outside or feed:
        closing = sheet.step(
            "При малом расходе потери вне регулируемого участка исчезают; наибольший перепад на регуляторе "
            "определяют по формуле",
            DP_CLOSING,
            (feed.setpoint if feed else available) - setpoint,
        )
    if p_return and not in_supply:
        sizing.inlet.derive(
            "Давление перед регулятором на обратном трубопроводе определяют по формуле", p_return + real
        )
    elif feed:
        sizing.inlet.follow(feed, real, *([setpoint] if in_supply else []))
    if consumers:
        record_pressures(sheet, sizing.inlet, [real, setpoint] if in_supply else [], p_return, setpoint)
    sheet.begin(Part.CHARTS)
    sheet.add(budget_figure(available, [("регулятор", drop), *shares, *named_losses(outside)], drop))

    sheet.begin(Part.CALCULATION)
    duty = sizing.duty(closing, setpoint)
    valve = sizing.choose(drop, duty, RDT_GUIDE.at("формула 2.1"), RDT_GUIDE.at("раздел 2"), real, NO_CAVITATION)
    if valve:
        describe_regulator(sheet, valve, duty, loop.select.wanted)
        _check_position(sheet, valve, real, in_supply)
    elif in_supply and (z := sizing.cavitating_z()) and sizing.inlet.pressure:
        there = p_return + real if p_return else less(sizing.inlet.pressure, [setpoint, *outside.values()])
        evaluate_return_line(sheet, loop.medium, sizing.liquid, z, real, there)
    return valve


def _check_common_losses(sheet: Worksheet, inside: Mapping[str, Var]) -> None:
    """The losses of a regulator that stands alone are easily left in place when it is given circuits to serve."""
    if own := [key for key in _CIRCUIT_LOSSES if key in inside and inside[key].value]:
        comment = (
            f"К перепаду контуров прибавлены потери из losses регулятора: {', '.join(own)}. Если они относятся "
            "к самим контурам, то учтены дважды, и уставка завышена; их следует убрать."
        )
        sheet.check(Check.of(Rule.COMMON_LOSSES, "warning", comment=comment))


def _check_position(sheet: Worksheet, valve: Valve, drop: Var, in_supply: bool) -> None:
    if not (valve.series and (threshold := valve.series.supply_line_above)):
        return
    condition = compare(drop, "≤", threshold.value)
    check = Check.of(Rule.POSITION, "ok", str(condition), citation=valve.series.reference.at())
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
