"""What the maker methods do alike: from the drop across the valve to a checked size."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, TypeVar

from kvreport.catalog.requirements import Z_REQUIRED, no_data
from kvreport.catalog.terms import KVS
from kvreport.catalog.traits import Traits
from kvreport.catalog.valve import Service, Valve
from kvreport.formula.blocks import Check, Citation, Part
from kvreport.formula.comparison import Comparison, compare, holds
from kvreport.formula.expr import Expr, Var, evaluate, sqrt
from kvreport.formula.numbers import exact, last_place
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import BAR, KPA, M3_H, Quantity
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics.iec import TURBULENT
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Pressure, Temperature, Velocity
from kvreport.methods.common import choosing
from kvreport.methods.common import glossary as terms
from kvreport.methods.common.envelope import SHUTOFF
from kvreport.methods.common.known_valve import KnownValveLoop
from kvreport.methods.common.liquid import Liquid, LiquidLoop
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.nonturbulent import KV_TURBULENT, Passage, style_factor, write_viscous_kv
from kvreport.methods.common.position import POSITION_TITLES, Position
from kvreport.methods.common.valve_requirement import ValveRequirement, write_required
from kvreport.methods.common.velocity import NOISY, VELOCITY_LIMIT, velocity, write_velocity
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.figures import Figures, Setting
from kvreport.methods.core.selection import Selection
from kvreport.methods.makers.inlet import DP_CAVITATION, Inlet
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

MARGIN = 1.1
_USUAL_PN = 16.0
_DP_EXTREME = Term(Symbol("ΔP", "наиб"), "перепад давления в худшей по кавитации точке", KPA)
_P_EXTREME = Term(Symbol("P", "1.наим"), "давление на входе в худшей по кавитации точке", KPA)
_PSI = Term(Symbol("ψ"), "коэффициент, учитывающий вязкость")

_DP_OPEN = Term(Symbol("ΔP", "откр"), "потери давления при полном открытии", KPA, Value.DP_OPEN)
_REAL_MARGIN = Term(Symbol("k", "ф"), "фактический запас пропускной способности", key=Value.MARGIN_ACTUAL)


class MakerLoop(LiquidLoop, KnownValveLoop):
    ignores_choking: ClassVar[bool] = True

    p_in: Pressure | None = about("давление на входе в арматуру", '"6 бар изб."', None)
    velocity_limit: Velocity | None = about("допустимая скорость", '"3 м/с"', None, help="по умолчанию 3,5 м/с")

    @property
    def speed_limit(self) -> float | None:
        return self.velocity_limit.value if self.velocity_limit else NOISY

    def standing(self) -> Exposure:
        return super().standing().raised([self.p_in.gauge if self.p_in else None])


class PlacedLoop(MakerLoop):
    """A loop whose valve may stand in either line."""

    temperature: Temperature | None = about(
        "температура среды на входе", '"70 °C"', None, help="по умолчанию t_supply, а на обратном трубопроводе t_return"
    )
    position: Position = about("место установки", '"return"', "supply", choices=POSITION_TITLES, scope="loop")

    @property
    def in_return(self) -> bool:
        return self.position == "return"


def require_drop(remaining: Var, available: Var, advice: str) -> None:
    """Fail the loop if the losses leave nothing for the valve."""
    if remaining.value <= 0:
        spent = Var(Term(Symbol("ΣΔP"), "сумма потерь давления", KPA), available.value - remaining.value)
        raise LoopFailedError(
            Rule.DP_VALVE,
            f"Потери поглощают весь перепад, на арматуру ничего не остаётся. {advice}",
            compare(spent, "<", available),
        )


def _rounded_to(value: float, up: bool) -> float:
    """Three figures, rounded to the safe side, so that following the advice does work."""
    step = float(last_place(value, 3))
    return (math.ceil if up else math.floor)(value / step) * step


MakerLoopT = TypeVar("MakerLoopT", bound=MakerLoop, covariant=True)


class Supply:
    """Lists the liquid and the stated pressure, which goes under the term `p_in`.

    `flow` is for a loop that takes its flow from other loops.
    """

    def __init__(
        self,
        sheet: Worksheet,
        figures: Figures,
        loop: MakerLoop,
        p_in: Term = terms.P_IN_GAUGE,
        flow: Var | None = None,
    ) -> None:
        self.liquid = figures.liquid = Liquid(sheet, loop, loop.p_in.value if loop.p_in else None, flow=flow)
        self.p_in = sheet.given(p_in, loop.p_in, "gauge") if loop.p_in else None
        self.inlet = Inlet(sheet, loop, self.liquid, self.p_in)


@dataclass(frozen=True)
class Drops:
    """The drops across one valve."""

    #: The one that it is sized on.
    design: Var
    #: The one that it really takes at the design flow; cavitation is checked at it.
    working: Var
    #: The largest, as it nears its seat. If it is not `closing_known`, it is only a lower bound.
    closing: Var
    closing_known: bool = True
    #: The one at which it passes the design flow, if that is not `working`.
    flowing: Var | None = None


class Clauses(NamedTuple):
    """Where a method's source gives the Kv and the margin, and forbids cavitation."""

    kv: Citation
    margin: Citation
    cavitation: Citation | None = None


class OpenValve(NamedTuple):
    """The chosen valve, with its Kvs and its loss at the design flow."""

    valve: Valve
    kvs: Var
    loss: Var


def _passage(liquid: Liquid, viscosity: Var, valve: Valve | None) -> Passage:
    traits = valve.traits if valve else Traits()
    bore = Var(terms.BORE, float(valve.dn), given=True) if valve and valve.dn else None
    return Passage(liquid.flow, viscosity, style_factor(traits, "fl"), style_factor(traits, "fd"), bore, bore)


def _viscosity_that_matters(medium: Medium, liquid: Liquid, kv: Expr) -> Var | None:
    """None if the flow is turbulent in any body. Plain water counts as turbulent, as it does in the makers' guides."""
    if medium.is_water and medium.viscosity is None:
        return None
    viscosity = liquid.viscosity()
    if viscosity is None or _passage(liquid, viscosity, None).reynolds(evaluate(kv)) >= TURBULENT:
        return None
    return viscosity


class MakerRequirement(ValveRequirement[MakerLoopT]):
    """A method lists its own inputs and finds the `drops`; this takes them on to the required Kv.

    `setpoint` is that of a self-acting regulator.
    """

    #: What to do about a setpoint that differs between modes.
    reset_advice: ClassVar[str] = "При смене режима регулятор придётся перенастраивать."

    def __init__(
        self,
        duty: Duty[MakerLoopT],
        sheet: Worksheet,
        figures: Figures,
        supply: Supply,
        drops: Drops,
        clauses: Clauses,
        setpoint: Var | None = None,
    ) -> None:
        loop = duty.loop
        self.liquid, self.inlet, self.drops, self._clauses = supply.liquid, supply.inlet, drops, clauses
        if loop.pipe_od:
            sheet.given(terms.PIPE_OD, loop.pipe_od)
        self._speed_limit = Var(VELOCITY_LIMIT, NOISY, given=True)
        if loop.velocity_limit:
            self._speed_limit = sheet.given(VELOCITY_LIMIT, loop.velocity_limit)
        margin = sheet.given(terms.MARGIN, loop.margin) if loop.margin else Var(terms.MARGIN, MARGIN, given=True)
        choosing.list_choice_inputs(sheet, loop)

        sheet.begin(Part.CALCULATION)
        self._margin, self._drop_for_cavitation = margin, drops.working
        #: How much viscosity raises every Kv, once that is known for the valve.
        self._psi: Var | None = None
        self._viscosity = _viscosity_that_matters(
            loop.medium, self.liquid, self.kv_formula(self.liquid.flow, drops.design)
        )
        sentence = "Расчётную пропускную способность определяют по формуле"
        term = KV_TURBULENT if self._viscosity else terms.KV
        self.kv = sheet.step(sentence, term, self.kv_formula(self.liquid.flow, drops.design), clauses.kv)
        self._required = margin.value * self.kv.value
        if self._viscosity is None:
            write_required(sheet, margin * self.kv, clauses.margin)
        figures.take_kv(self.kv, drops.design, self._required)
        figures.inlet_pressure, figures.valve_drop = self.inlet.absolute, drops.working.value
        self.inlet.check_boiling()
        self.inlet.check_outlet(drops.working)
        if duty.extreme:
            self._drop_for_cavitation = sheet.given(_DP_EXTREME, Quantity(duty.extreme.drop, KPA, calculated=True))
            self.inlet.judge_cavitation_at(sheet.given(_P_EXTREME, Quantity(duty.extreme.p_in, KPA, calculated=True)))
        if setpoint:
            figures.settings.append(
                Setting(Rule.MODE_SETPOINT, setpoint, "Уставка зависит от режима", self.reset_advice)
            )
        standing = loop.standing().shutoff
        shut = standing and holds(standing.value, ">", drops.closing.value)
        service = Service(
            loop.kind,
            self.inlet.highest,
            self.inlet.hotter or self.liquid.temperature,
            Var(SHUTOFF, standing.value) if standing and shut else drops.closing,
            drops.closing_known,
            setpoint,
            self.liquid.flow,
            working_drop=drops.closing,
        )
        super().__init__(duty, sheet, figures, service, self._required)
        self.real_share = min(math.sqrt(drops.design.value / (drops.flowing or drops.working).value), 1.0)

    def kv_formula(self, flow: Var, drop: Var) -> Expr:
        # Formula 2.1 of the RDT guide has ρ on the wrong side of the fraction; it is right only at 1000 kg/m³.
        formula = 10 * flow * sqrt(self.liquid.density / (1000 * drop))
        return self._psi * formula if self._psi else formula

    def _passage(self, valve: Valve | None) -> Passage | None:
        """None if viscosity does not matter."""
        return _passage(self.liquid, self._viscosity, valve) if self._viscosity else None

    def kv_required(self, valve: Valve) -> float:
        passage = self._passage(valve)
        if passage is None or passage.reynolds(self.kv.value) >= TURBULENT:
            return self._required
        return self._margin.value * passage.solve(self.kv.value)

    def _write_viscous_kv(self, passage: Passage) -> None:
        """Correct the Kv as IEC 60534-2-1 does. The same factor then goes with every other flow and drop."""
        sheet, turbulent = self.sheet, self.kv
        sheet.begin(Part.CALCULATION)
        if passage.reynolds(turbulent.value) >= TURBULENT:
            turbulent = sheet.step("В этом типоразмере течение турбулентное, поэтому", terms.KV, turbulent)
        self.kv = write_viscous_kv(sheet, passage, turbulent)
        if self.kv.value > turbulent.value:
            self._psi = sheet.step("Вязкость увеличивает пропускную способность в отношении", _PSI, self.kv / turbulent)
        required = write_required(sheet, self._margin * self.kv, self._clauses.margin)
        self.figures.take_kv(self.kv, self.drops.design, required.value)

    def check_part_load(self, valve: Valve, drop: Var) -> None:
        """`drop` is the largest that the valve takes while it still flows."""
        self.sheet.begin(Part.SELECTION)
        self.inlet.check_part_load(valve, drop, self._drop_for_cavitation)

    def checks(self, valve: Valve, offered: Sequence[Valve]) -> list[Check]:
        cavitation = self.inlet.cavitation_check(valve, self._drop_for_cavitation, self._clauses.cavitation)
        return [*super().checks(valve, offered), cavitation]

    def preference(self, candidate: Valve) -> tuple[float, ...]:
        """The DN nearest the pipe; else the smallest within the velocity limit; else the largest."""
        if self.loop.pipe_od or candidate.dn is None:
            return super().preference(candidate)
        return (0, candidate.dn) if self._slow_in_all_modes(candidate) else (1, -candidate.dn)

    def why_not(self, loser: Valve, winner: Valve) -> str:
        if self.loop.pipe_od:
            return super().why_not(loser, winner)
        slow = self._slow_in_all_modes(loser)
        return "при той же Kvs достаточно меньшего DN" if slow else f"велика скорость: {slow}"

    def advice(self, valve: Valve, required: float) -> str:
        """A larger drop is advised only while the size could stand it and the inlet pressure could give it."""
        ratio, traits = required / valve.kvs, valve.traits
        needed = _rounded_to(self.drops.design.value * ratio**2, True)
        limits = [limit.value for limit in (traits.dp_max, self.inlet.highest) if limit]
        possible = needed <= min([BAR.to_base(traits.pn or _USUAL_PN), *limits])
        more_drop = f"перепад на арматуре не менее {KPA.show(needed)} или " if possible else ""
        return (
            f"При этой {KVS} нужен {more_drop}"
            f"расход не более {M3_H.show(_rounded_to(self.liquid.flow.value / ratio, False))}; "
            "иначе следует взять арматуру большей пропускной способности."
        )

    def write_choice(self, selection: Selection[Valve] | None) -> OpenValve | None:
        """Write the selection, and the figures that every maker method gives for its valve."""
        if passage := self._passage(selection.nearest if selection else self.stated):
            self._write_viscous_kv(passage)
        valve = self.write_selection(selection)
        opened = self._write_open_valve(valve) if valve else None
        limit = self.inlet.cavitation_limit(selection.nearest) if selection else None
        if limit:
            sentence = "Перепад давления, при котором начинается кавитация, определяют по формуле"
            self.sheet.step(sentence, DP_CAVITATION, limit)
        elif selection and (needed := self.inlet.needed_z(self._drop_for_cavitation)):
            sentence = "Коэффициент начала кавитации, который нужен арматуре, определяют по формуле"
            self.sheet.step(sentence, Z_REQUIRED, needed)
        return opened

    def _write_open_valve(self, valve: Valve) -> OpenValve:
        sheet, liquid = self.sheet, self.liquid
        kvs = Var(KVS.meaning_as(f"{KVS.meaning} принятой арматуры"), valve.kvs, given=True)
        sentence = "Фактический запас пропускной способности определяют по формуле"
        margin = sheet.step(sentence, _REAL_MARGIN, kvs / self.kv)
        band = valve.series.margin_band if valve.series else None
        if band and holds(margin.value, ">", band[1]):
            sheet.remark(
                f"Запас больше рекомендуемого для серии (от {exact(band[0])} до {exact(band[1])}): "
                "меньшего подходящего типоразмера нет."
            )
        loss = sheet.step(
            "Потери давления в полностью открытой арматуре при расчётном расходе определяют по формуле",
            _DP_OPEN,
            100 * (liquid.density / 1000) * ((self._psi * liquid.flow if self._psi else liquid.flow) / kvs) ** 2,
        )
        if valve.dn is None:
            sheet.skip(Rule.VELOCITY, no_data(valve, "номинального диаметра (valve.dn)"))
        else:
            slow = compare(write_velocity(sheet, liquid.flow, valve.dn), "≤", self._speed_limit)
            advice = "Возможен шум; следует рассмотреть арматуру большего диаметра."
            sheet.check(judge(Rule.VELOCITY, slow, advice, "warning"))
        return OpenValve(valve, kvs, loss)

    def _slow_in_all_modes(self, valve: Valve) -> Comparison:
        """The mode of the largest flow need not be the one that governs."""
        flows = [service.flow for service in (valve.service or self.service).modes if service.flow]
        largest = max(flows, key=lambda flow: flow.value)
        return compare(Var(terms.VELOCITY, evaluate(velocity(largest, valve.dn or 0))), "≤", self._speed_limit)
