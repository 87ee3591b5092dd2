"""A self-acting differential pressure regulator, by the RDT guide and ВГТУ §2."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal

from pydantic import Field

from kvreport.catalog.model import Kind
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, less
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import Name, OneOrMany, about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, Pressure
from kvreport.methods.common.budget import budget_figure, named_losses
from kvreport.methods.common.glossary import DP_AVAILABLE, P_IN_GAUGE
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.core.duty import Duty, Feed
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection, Trial
from kvreport.methods.makers.links import FeedInputs
from kvreport.methods.makers.requirement import Clauses, Drops, MakerRequirement, PlacedLoop, Supply, require_drop
from kvreport.methods.makers.return_line import evaluate_return_line
from kvreport.methods.makers.return_pressure import check_agreement, check_return_pressure
from kvreport.methods.makers.schemes import dp_regulator_scheme
from kvreport.methods.makers.serving import DP_NEEDED, SETPOINT, OwnSection, ServedSection
from kvreport.methods.makers.sources import CONVENTIONS, FAMILY, NO_CAVITATION, RDT_GUIDE, SP_510
from kvreport.methods.makers.springs import describe_regulator
from kvreport.methods.method import Method
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

DP_VALVE = Term(Symbol("ΔP", "рпд"), "перепад давления на регуляторе", KPA, Value.DP_VALVE)
DP_CLOSING = Term(Symbol("ΔP", "закр"), "наибольший перепад давления на регуляторе", KPA, Value.DP_CLOSING)
_P_SUPPLY = Term(Symbol("P", "под"), "давление в подающем трубопроводе", KPA)
_P_IN_RETURN = P_IN_GAUGE.meaning_as("давление перед регулятором, в обратном трубопроводе")
_P_RETURN = Term(Symbol("P", "обр"), "давление в обратном трубопроводе сети", KPA)
_FLOWS = ("flow", "heat_load")


class DpRegulatorLoop(PlacedLoop):
    kind: ClassVar[Kind] = "dp-regulator"
    flow_keys: ClassVar[tuple[str, ...]] = (*_FLOWS, "serves")

    dp_available: Drop = about("располагаемый перепад давления", '"400 кПа"')
    losses: Losses = about(
        "потери между точками отбора импульсов", '{ valve = "120 кПа", system = "30 кПа" }', {}, follows="flow"
    )
    losses_outside: Losses = about("потери вне точек отбора импульсов", '{ filter = "10 кПа" }', {}, follows="flow")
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

    @property
    def served_tags(self) -> tuple[str, ...]:
        return self.serves

    def standing(self) -> Exposure:
        """Shut, the regulator holds the whole drop between the supply and the return."""
        available, supply, back = self.dp_available.value, self.p_in, self.p_return
        return (
            super()
            .standing()
            .raised(
                [back.gauge + available if back and not supply else None],
                shutoff=[available, supply.value - back.value if supply and back else None],
            )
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


class DpRegulator(MakerRequirement[DpRegulatorLoop]):
    reset_advice = (
        f"{MakerRequirement.reset_advice} Чтобы рассчитать его с одной уставкой, следует задать наибольшую "
        "ключом setpoint."
    )

    def __init__(self, duty: Duty[DpRegulatorLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        section = ServedSection(sheet, duty) if duty.circuits else OwnSection(sheet, duty)
        supply = Supply(sheet, figures, loop, _inlet_term(loop), section.flow)
        p_return = sheet.given(_P_RETURN, loop.p_return, "gauge") if loop.p_return else None
        available = sheet.given(DP_AVAILABLE, loop.dp_available)
        figures.need = available.value
        stated = sheet.given(SETPOINT, loop.setpoint) if loop.setpoint else None
        figures.setpoint = stated.value if stated else None
        inside = list_losses(sheet, loop.losses)
        outside = list_losses(sheet, loop.losses_outside, outside=True)
        feed = FeedInputs(sheet, duty.feed) if duty.feed else None
        _describe_task(sheet, loop, inside, outside)

        sheet.begin(Part.CALCULATION)
        if duty.feed:
            _check_regulator_ahead(sheet, duty.feed)
        elif supply.p_in and p_return:
            check_agreement(sheet, supply.p_in, p_return, available, list(outside.values()))
        held = section.write_setpoint(inside, stated)
        setpoint, figures.setpoint = held.value, held.value.value
        # Should the regulator fail below, its circuits still get their drop, though no pressures.
        figures.feed = Feed(loop.tag, held.across.value, setpoint.value, None, None)
        drops = _write_drops(sheet, loop, available, [setpoint, *outside.values()], feed)
        behind = [drops.working] if loop.in_return else [drops.working, setpoint]
        if p_return and loop.in_return:
            sentence = "Давление перед регулятором на обратном трубопроводе определяют по формуле"
            supply.inlet.derive(sentence, p_return + drops.working)
        elif feed:
            supply.inlet.follow(feed, *behind)
        _follow_return(sheet, loop, supply, p_return, available, drops.working, feed)
        figures.feed = section.feed(held, supply.inlet, [] if loop.in_return else behind, p_return)

        sheet.begin(Part.CHARTS)
        shares = [("регулятор", drops.design), *held.shares, *named_losses(outside)]
        sheet.add(budget_figure(available, shares, drops.design))
        self._p_return, self._spent = p_return, [setpoint, *outside.values()]
        clauses = Clauses(RDT_GUIDE.at("формула 2.1"), RDT_GUIDE.at("раздел 2"), NO_CAVITATION)
        super().__init__(duty, sheet, figures, supply, drops, clauses, setpoint)

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        if opened := self.write_choice(selection):
            describe_regulator(self.sheet, opened.valve, self.service, self.loop.select.wanted)
            self.check_part_load(opened.valve, self.drops.closing)
            _check_position(self.sheet, opened.valve, self.drops.working, not self.loop.in_return)
        if selection and selection.chosen is None and not self.loop.in_return and self.duty.extreme is None:
            self._try_return_line(selection.taken.best)

    def _try_return_line(self, nearest: Trial[Valve]) -> None:
        """Where cavitation rejects the nearest size in the supply, see whether the return would cure it."""
        z, pressure, drop = nearest.candidate.traits.onset, self.inlet.pressure, self.drops.working
        if z and pressure and any(check.id == Rule.CAVITATION for check in nearest.own.failures):
            there = self._p_return + drop if self._p_return else less(pressure, self._spent)
            evaluate_return_line(self.sheet, self.loop.medium, self.liquid, z, drop, there)


def _check_regulator_ahead(sheet: Worksheet, feed: Feed) -> None:
    if feed.tag:
        comment = (
            f"Регулятор стоит за другим регулятором перепада давления, {feed.tag}. Последовательно их ставить "
            "не рекомендуется: избыток перепада лучше погасить арматурой контура."
        )
        sheet.check(Check.of(Rule.REGULATORS_IN_SERIES, "warning", "", comment, SP_510.at("пункт 5.8")))


def _follow_return(
    sheet: Worksheet,
    loop: DpRegulatorLoop,
    supply: Supply,
    p_return: Var | None,
    available: Var,
    drop: Var,
    feed: FeedInputs | None,
) -> None:
    """From the pressures that are known, find those of the supply and the return."""
    inlet = supply.inlet.pressure
    if feed:
        if loop.in_return and feed.p_end:
            supply.inlet.stand_in_return(feed.p_end + feed.drop, feed)
        return
    back: Expr | None = p_return
    if back is None and inlet:
        back = inlet - (drop if loop.in_return else available)
    if back is None:
        return
    check_return_pressure(sheet, loop.medium, back)
    if loop.in_return:
        supply.inlet.stand_in_return(supply.p_in if supply.p_in and p_return else back + available, None)


def _inlet_term(loop: DpRegulatorLoop) -> Term:
    """In the return, `p_in` is the supply's pressure if `p_return` is given, and else that at the regulator."""
    if not loop.in_return:
        return P_IN_GAUGE
    return _P_SUPPLY if loop.p_return else _P_IN_RETURN


def _write_drops(
    sheet: Worksheet, loop: DpRegulatorLoop, available: Var, spent: Sequence[Var], feed: FeedInputs | None
) -> Drops:
    """`spent` are the setpoint and then the losses outside the impulse points."""
    setpoint, *outside = spent
    design = sheet.step(
        "Перепад давления на регуляторе при расчётном расходе определяют по формуле",
        DP_VALVE,
        less(available, spent),
        RDT_GUIDE.at("формула 2.2" if loop.scheme == "inlet" else "формула 2.3"),
    )
    require_drop(design, available, "Следует увеличить располагаемый перепад или снизить потери.")
    working = feed.real_drop(available, design) if feed else design
    if not (outside or feed):
        return Drops(design, working, working)
    closing = sheet.step(
        "При малом расходе потери вне регулируемого участка исчезают; наибольший перепад на регуляторе "
        "определяют по формуле",
        DP_CLOSING,
        (feed.setpoint if feed else available) - setpoint,
    )
    return Drops(design, working, closing)


def _check_position(sheet: Worksheet, valve: Valve, drop: Var, in_supply: bool) -> None:
    if not (valve.series and (threshold := valve.series.supply_line_above)):
        return
    condition = compare(drop, "≤", threshold.value)
    check = Check.of(Rule.POSITION, "ok", condition, citation=valve.series.reference.at())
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
    DpRegulator,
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
    FAMILY,
    servable=True,
    reads=("setting",),
)
