"""The valve of a water heat exchanger, by §5."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Literal

from kvreport.catalog.terms import KVS
from kvreport.catalog.valve import Valve, in_base
from kvreport.formula.blocks import Check, Figure, Paragraph, Part
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KGF_CM2
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics import water
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Loss
from kvreport.methods.common.choosing import explain_code
from kvreport.methods.common.liquid import in_unit
from kvreport.methods.common.noise import InletState
from kvreport.methods.common.sources import IF97
from kvreport.methods.common.valve_requirement import write_required
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.method import Method
from kvreport.methods.santekhproekt import cavitation, orifice, terms, throttling
from kvreport.methods.santekhproekt.characteristic import check_characteristic, wanted_name
from kvreport.methods.santekhproekt.requirement import SectionRequirement, check_thin, describe_open, kvs_of
from kvreport.methods.santekhproekt.schemes import heat_exchanger_scheme
from kvreport.methods.santekhproekt.section import Section
from kvreport.methods.santekhproekt.sources import FAMILY, clause, provisions
from kvreport.methods.santekhproekt.throttling import Split, ThrottlingLoop
from kvreport.nomenclature.checks import Rule

KC = 0.5
#: kgf/cm² absolute. From this pressure on, the valve goes before the exchanger.
HIGH_PRESSURE = 8.0
#: The valve should open to at least one part in this many of its Kvs.
OVERSIZE = 3

DP_NETWORK = terms.drop("т", "потери давления в теплообменнике и трубопроводах")
_P_SUPPLY = Term(Symbol("P", "н1"), "давление насыщенного пара в подающем трубопроводе", KGF_CM2)
_P_RETURN = Term(Symbol("P", "н2"), "давление насыщенного пара в обратном трубопроводе", KGF_CM2)
_TASK = "Требуется подобрать двухходовой клапан, который регулирует теплопроизводительность теплообменной установки."
_N_CLAUSES = clause("5.2.6"), clause("5.2.7")


class HeatExchangerLoop(ThrottlingLoop):
    dp_network: Loss = about("потери в теплообменнике и трубопроводах", '"0,25 кгс/см²"', follows="flow")
    cavitation: Literal["estimate", "actual"] = about(
        "давление для проверки кавитации",
        '"actual"',
        "estimate",
        choices={"estimate": "нижняя оценка по температуре", "actual": "фактическое"},
    )

    @property
    def valve_first(self) -> bool:
        return self.p_start is not None and holds(self.p_start.to(KGF_CM2), "≥", HIGH_PRESSURE)

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if "heat_load" not in raw:
            yield from cls.needs(raw, "t_supply")
            yield from cls.needs(raw, "t_return")
        if raw.get("cavitation") == "actual" and "dp_available" in raw:
            yield from cls.needs(raw, "p_start", 'при cavitation = "actual"')


@dataclass(frozen=True)
class _Limit:
    """The drop at which cavitation starts, and the pressure over saturation that it is a share of."""

    drop: Var
    subcooling: float
    estimated: bool
    kc: Var


class HeatExchangerValve(SectionRequirement[HeatExchangerLoop]):
    def __init__(self, duty: Duty[HeatExchangerLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        section = self.section = Section(duty, sheet, figures)
        self._flow_min = throttling.least_flow(section, loop)
        self._network, self._in_supply = sheet.given(DP_NETWORK, loop.dp_network), loop.valve_first
        section.state_task(_TASK, self.scheme(), clause("3.1.2"))

        throttling.check_least_flow(section, self._flow_min)
        self._whole = section.remainder(
            throttling.WHOLE_SENTENCE, throttling.DP_WHOLE, [self._network], clause("5.2.1")
        )
        self._limit = _cavitation_limit(section, loop, self._network)
        limit = self._limit.drop if self._limit else None
        self._split = throttling.split_drop(sheet, section, self._whole, limit, (clause("5.2.3"), clause("5.2.4")))
        usual = "В типовой обвязке теплообменника прямой участок за клапаном достаточен, и коэффициент запаса"
        margin = section.margin(clause("5.2.5"), usual)
        self._required = write_required(sheet, margin * self._split.kv, clause("5.2.5")).value
        figures.take_kv(self._split.kv, self._split.drop, self._required)
        super().__init__(duty, section, self._required)

    def scheme(self) -> Figure:
        return heat_exchanger_scheme(self.section, self._network, in_supply=self._in_supply)

    def kv_required(self, valve: Valve) -> float:
        return self._required

    def losses_ahead(self) -> float:
        return 0.0 if self._in_supply else in_base(self._network)

    def inlet_state(self) -> InletState:
        """Behind the exchanger, the valve carries return water."""
        state, medium, back = super().inlet_state(), self.loop.medium, self.loop.t_return
        if self._in_supply or back is None or medium.vapor_pressure or not medium.is_water:
            return state
        return replace(state, vapor_pressure=water.saturation_pressure(back.value))

    def wanted_characteristic(self, valve: Valve) -> str:
        draft = Worksheet()
        losses = [self._network, _for_small_load(draft, self.section, valve, self._whole, self._split).orifice]
        return wanted_name(throttling.network_ratio(draft, self.section, valve, losses, _N_CLAUSES)[1])

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, section = self.sheet, self.section
        nearest = selection.nearest if selection else None
        valve = self.write_selection(selection)
        split = _for_small_load(sheet, section, valve, self._whole, self._split) if valve else self._split
        throttling.hand_over(section, split)
        if self._limit:
            _check_cavitation(section, nearest, split, self._limit)
        check_thin(section, nearest, section.flow)
        if valve or nearest is None:
            place = "подающем трубопроводе, до" if self._in_supply else "обратном трубопроводе, после"
            sheet.parts[Part.CONCLUSION].append(Paragraph(f"Клапан установить на {place} теплообменника."))
            orifice.fit(section, valve, orifice.AFTER_VALVE, split.orifice, section.flow)
        if valve:
            describe_open(section, valve, section.flow)
            n, linear = throttling.network_ratio(sheet, section, valve, [self._network, split.orifice], _N_CLAUSES)
            check_characteristic(section, valve, linear, clause("5.2.8"), throttling.smaller_valve_advice(valve, n))
            onset = throttling.Onset(self._limit.drop, self._limit.kc, [self._network]) if self._limit else None
            throttling.describe_response(section, valve, split, n, self._flow_min, onset)
            explain_code(sheet, valve)
        throttling.draw_budget(section, split, [("теплообменник, трубы", self._network)])


def _vapor_pressures(section: Section) -> tuple[Var, Var] | None:
    """At the supply and the return temperature, for plain water."""
    liquid, medium = section.liquid, section.loop.medium
    if not medium.is_water or medium.vapor_pressure:
        return None
    assert liquid.t_supply
    assert liquid.t_return
    supply, back = (
        section.sheet.introduce(
            f"Абсолютное давление насыщенного водяного пара при {temperature} составляет",
            in_unit(term, water.saturation_pressure(temperature.value)),
            IF97.at(),
        )
        for term, temperature in ((_P_SUPPLY, liquid.t_supply), (_P_RETURN, liquid.t_return))
    )
    return supply, back


def _cavitation_limit(section: Section, loop: HeatExchangerLoop, network: Var) -> _Limit | None:
    """§5.2.2 with its two notes. Where it cannot be found, the check `cavitation` is written as skipped."""
    sheet, start, vapor = section.sheet, section.p_start, _vapor_pressures(section)
    supply, back = vapor or (section.liquid.vapor_pressure(),) * 2
    if start:
        section.subcooling(start, supply)
    stated = loop.valve and cavitation.onset(loop.valve)
    kc = stated or Var(cavitation.KC.meaning_as(f"{cavitation.KC.meaning} клапанов теплообменных установок"), KC, True)

    def limit(lead: str, subcooling: Expr, estimated: bool = False) -> _Limit:
        sentence = f"{lead} Перепад давления, при котором начинается кавитация, определяют по формуле"
        drop = sheet.step(sentence.strip(), terms.DP_CAVITATION, kc * subcooling, clause("5.2.2"))
        if not (positive := compare(drop, ">", 0.0)):
            comment = "Давление слишком близко к давлению вскипания. Следует повысить его или снизить температуру."
            raise LoopFailedError(Rule.CAVITATION, comment, positive)
        return _Limit(drop, evaluate(subcooling), estimated, kc)

    if vapor and not loop.valve_first and loop.cavitation == "estimate":
        if evaluate(estimate := vapor[0] - network - vapor[1]) > 0:
            lead = f"Чтобы вода не вскипала, давление в начале участка всегда выше {_P_SUPPLY}; его и берут, с запасом."
            return limit(lead, estimate, estimated=True)
        sheet.say(f"При этих температурах оценка давления по {_P_SUPPLY} неприменима: она не покрывает даже потерь.")
    if start is None or supply is None or back is None:
        sheet.check(cavitation.without_state(section))
        return None
    pressure = section.with_column(start - network, section.height_over_valve)
    if not loop.valve_first:
        return limit("", pressure - back)
    first = limit(
        f"Так как {compare(start, '≥', HIGH_PRESSURE)}, клапан ставят перед теплообменником.", pressure - supply
    )
    sheet.remark(
        "В источнике здесь стоит давление насыщения обратной воды. Перед теплообменником через клапан идёт "
        "теплоноситель из подающего трубопровода, поэтому взято давление насыщения при его температуре."
    )
    return first


def _for_small_load(sheet: Worksheet, section: Section, valve: Valve, whole: Var, split: Split) -> Split:
    """§5.2.5: where even the smallest size is far too large, an orifice makes it work a third open."""
    sizes = [size.kvs for size in valve.series.sizes if size.serves(section.loop.kind)] if valve.series else []
    smallest = Var(replace(KVS, symbol=Symbol("K", "vs.наим")), min(sizes, default=valve.kvs), given=True)
    tripled = Var(replace(split.kv.term, symbol=Symbol(f"{OVERSIZE}·K", "v")), OVERSIZE * split.kv.value)
    if not (section.duty.may_add_orifice and (small := compare(tripled, "<", smallest))):
        return split
    kv = sheet.step(
        f"Даже наименьший клапан велик для этой нагрузки: {small}. Перепад на нём снижают диафрагмой так, "
        "чтобы при наибольшем расходе он работал с пропускной способностью",
        terms.capacity("v.раб", "рабочая пропускная способность"),
        kvs_of(valve) / OVERSIZE,
        clause("5.2.5"),
    )
    drop = sheet.step("Перепад давления на клапане тогда равен", terms.DP_VALVE, section.drop(section.flow, kv))
    instead = "Она заменяет диафрагму против кавитации. " if split.orifice else ""
    sentence = f"{instead}Перепад давления на диафрагме определяют по формуле"
    return Split(drop, sheet.step(sentence, orifice.AFTER_VALVE.drop, whole - drop, clause("5.2.5")), kv)


def _check_cavitation(section: Section, valve: Valve | None, split: Split, limit: _Limit) -> None:
    """The method takes Kc = 0.5 for any valve; a catalog that states less is believed."""
    sheet, own = section.sheet, cavitation.onset(cavitation.traits_of(section, valve))
    if own and not (safe := compare(split.drop, "≤", Var(limit.drop.term, own.value * limit.subcooling))):
        advice = (
            f"У этого клапана {own} — меньше принятого в методике. Чтобы диафрагма была рассчитана по нему, "
            f"следует задать valve = {{ kc = {own.value:g} }}."
        )
        sheet.check(judge(Rule.CAVITATION, safe, advice, "warning"))
        return
    condition, comment = compare(split.drop, "≤", limit.drop), ""
    if limit.estimated and compare(split.drop, "≥", limit.drop) and split.orifice:
        comment = (
            "Давление взято по нижней оценке. По фактическому давлению диафрагма может не понадобиться: "
            'для этого задают p_start и cavitation = "actual".'
        )
    sheet.check(Check.of(Rule.CAVITATION, "ok", condition, comment, clause("5.2.2")))


METHOD = Method(
    "heat-exchanger",
    "Клапан теплообменной установки",
    HeatExchangerLoop,
    HeatExchangerValve,
    provisions("Клапаны теплообменных установок", 5),
    {
        "tag": '"РК-4"',
        "catalog": '"1979-25ch931"',
        "flow": '"3,5 м³/ч"',
        "t_supply": '"130 °C"',
        "t_return": '"70 °C"',
        "dp_available": '"0,75 кгс/см²"',
        "dp_network": '"0,25 кгс/см²"',
    },
    FAMILY,
    shares_orifice=True,
    reads=("rangeability",),
)
