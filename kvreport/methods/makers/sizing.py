"""What the maker methods do alike: from the drop across the valve to a checked size."""

import math
from collections.abc import Iterator, Sequence
from typing import Literal

from kvreport.catalog.limits import limit_checks, no_data
from kvreport.catalog.model import Series
from kvreport.catalog.selection import KV_REQUIRED, KVS, Demands, Preference, Trial, nearest_dn
from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check, Citation, Part
from kvreport.formula.comparison import Comparison, compare, holds
from kvreport.formula.expr import Expr, Var, evaluate, sqrt
from kvreport.formula.numbers import exact, last_place
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import BAR, KPA, M3_H, Quantity
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Diameter, Pressure, Temperature, Velocity
from kvreport.methods.common import choosing
from kvreport.methods.common import glossary as terms
from kvreport.methods.common.liquid import Liquid, LiquidLoop
from kvreport.methods.common.velocity import NOISY, VELOCITY_LIMIT, velocity, write_velocity
from kvreport.methods.makers.inlet import DP_CAVITATION, Inlet
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

MARGIN = 1.1
_USUAL_PN = 16.0

_DP_OPEN = Term(Symbol("ΔP", "откр"), "потери давления при полном открытии", KPA, Value.DP_OPEN)
_REAL_MARGIN = Term(Symbol("k", "ф"), "фактический запас пропускной способности", key=Value.MARGIN_ACTUAL)


class MakerLoop(LiquidLoop):
    p_in: Pressure | None = about("давление на входе в арматуру", '"6 бар изб."', None)
    pipe_od: Diameter | None = about(
        "наружный диаметр трубопровода", '"57 мм"', None, help="DN берётся ближайший", scope="loop"
    )
    velocity_limit: Velocity | None = about("допустимая скорость", '"3 м/с"', None, help="по умолчанию 3,5 м/с")


class PlacedLoop(MakerLoop):
    """A loop whose valve may stand in either line."""

    temperature: Temperature | None = about(
        "температура среды на входе", '"70 °C"', None, help="по умолчанию t_supply, а на обратном трубопроводе t_return"
    )
    position: Literal["supply", "return"] = about(
        "место установки", '"return"', "supply", choices={"supply": "на подаче", "return": "на обратке"}, scope="loop"
    )

    @property
    def inlet_temperature(self) -> Quantity | None:
        return self.temperature or (self.t_return if self.position == "return" else None) or self.t_supply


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


class Sizing:
    """Create it first and list the method's own inputs. Then call `start` and, with the drop known, `choose`.

    `flow` stands for the loop's own; `p_in` is the term under which the stated pressure is listed.
    """

    def __init__(
        self,
        sheet: Worksheet,
        loop: MakerLoop,
        catalogs: Sequence[Series],
        flow: Var | None = None,
        p_in: Term = terms.P_IN_GAUGE,
    ) -> None:
        self._sheet, self._loop, self._catalogs = sheet, loop, catalogs
        if loop.inlet_temperature is not (loop.temperature or loop.t_supply):
            loop = loop.model_copy(update={"temperature": loop.inlet_temperature})
        self.liquid = Liquid(sheet, loop, loop.p_in.value if loop.p_in else None, flow=flow)
        self.p_in = loop.p_in and sheet.given(p_in, loop.p_in, "gauge")
        self.inlet = Inlet(sheet, loop, self.liquid, self.p_in)
        #: The size that was chosen or, failing that, came nearest.
        self.nearest: Trial | None = None
        self._w_limit = Var(VELOCITY_LIMIT, NOISY, given=True)
        self._margin = Var(terms.MARGIN, MARGIN, given=True)

    def start(self) -> None:
        """Close the list of inputs."""
        sheet, loop = self._sheet, self._loop
        if loop.pipe_od:
            sheet.given(terms.PIPE_OD, loop.pipe_od)
        if loop.velocity_limit:
            self._w_limit = sheet.given(VELOCITY_LIMIT, loop.velocity_limit)
        if loop.margin:
            self._margin = sheet.given(terms.MARGIN, loop.margin)
        choosing.list_choice_inputs(sheet, loop)
        sheet.begin(Part.CALCULATION)

    def duty(self, closing_drop: Var, setpoint: Var | None = None, closing_drop_known: bool = True) -> Duty:
        pressure, temperature = self.inlet.highest, self.liquid.temperature
        return Duty(
            self._loop.kind, pressure, temperature, closing_drop, closing_drop_known, setpoint, self.liquid.flow
        )

    def kv_formula(self, flow: Var, drop: Var) -> Expr:
        # Formula 2.1 of the RDT guide has ρ on the wrong side of the fraction; it is right only at 1000 kg/m³.
        return 10 * flow * sqrt(self.liquid.density / (1000 * drop))

    def choose(
        self,
        drop: Var,
        duty: Duty,
        kv_clause: Citation,
        margin_clause: Citation,
        real_drop: Var | None = None,
        cavitation_rule: Citation | None = None,
    ) -> Valve | None:
        """Size on `drop`. Cavitation is checked at `real_drop`, if that is another."""
        sheet = self._sheet
        self.kv = sheet.step(
            "Расчётную пропускную способность определяют по формуле",
            terms.KV,
            self.kv_formula(self.liquid.flow, drop),
            kv_clause,
        )
        required = sheet.step(
            "Требуемую пропускную способность с учётом запаса определяют по формуле",
            KV_REQUIRED,
            self._margin * self.kv,
            margin_clause,
        )
        working_drop = real_drop or drop
        self.inlet.check_boiling()
        self.inlet.check_outlet(working_drop)

        def checks(valve: Valve) -> Iterator[Check]:
            yield from limit_checks(valve, duty)
            yield self.inlet.cavitation_check(valve, working_drop, cavitation_rule)

        demands = Demands(lambda valve: required.value, checks, self._preference(), self._loop.margin_tolerance)
        if not (selections := choosing.find(self._loop, self._catalogs, duty, demands)):
            return None
        selection = choosing.leading(selections)
        self.nearest = selection.best
        valve = choosing.report(sheet, self._loop, selections, selection, lambda trial: self._advice(trial, drop))
        if valve:
            self._work_out(valve)
        if limit := self.inlet.cavitation_limit(selection.best.valve):
            sheet.step(
                "Перепад давления, при котором начинается кавитация, определяют по формуле", DP_CAVITATION, limit
            )
        return valve

    def cavitating_z(self) -> float | None:
        """Z of the nearest size, if cavitation rejects it in this mode."""
        if self.nearest and any(c.id == "cavitation" and c.status == "failed" for c in self.nearest.own_checks):
            return self.nearest.valve.traits.z
        return None

    def _work_out(self, valve: Valve) -> None:
        sheet = self._sheet
        self.kvs = Var(KVS.meaning_as(f"{KVS.meaning} принятой арматуры"), valve.kvs, given=True)
        margin = sheet.step(
            "Фактический запас пропускной способности определяют по формуле", _REAL_MARGIN, self.kvs / self.kv
        )
        if valve.series and (band := valve.series.margin_band) and holds(margin.value, ">", band[1]):
            sheet.remark(
                f"Запас больше рекомендуемого для серии (от {exact(band[0])} до {exact(band[1])}): "
                "меньшего подходящего типоразмера нет."
            )
        self.dp_open = sheet.step(
            "Потери давления в полностью открытой арматуре при расчётном расходе определяют по формуле",
            _DP_OPEN,
            100 * (self.liquid.density / 1000) * (self.liquid.flow / self.kvs) ** 2,
        )
        if valve.dn is None:
            sheet.skip(Rule.VELOCITY, no_data(valve, "номинального диаметра"))
            return
        write_velocity(sheet, self.liquid.flow, valve.dn)
        advice = "Возможен шум; следует рассмотреть арматуру большего диаметра."
        sheet.check(judge(Rule.VELOCITY, self._velocity_condition(valve, self.liquid.flow), advice, "warning"))

    def _velocity_condition(self, valve: Valve, flow: Var) -> Comparison:
        return compare(Var(terms.VELOCITY, evaluate(velocity(flow, valve.dn or 0))), "≤", self._w_limit)

    def _preference(self) -> Preference:
        """The DN nearest the pipe; else the smallest within the velocity limit; else the largest."""
        if self._loop.pipe_od:
            return nearest_dn(self._loop.pipe_od.value)

        def at_largest_flow(valve: Valve) -> Comparison:
            """The mode of the largest flow need not be the one that governs."""
            flows = [duty.flow for duty in valve.duty.modes if duty.flow] if valve.duty else []
            return self._velocity_condition(valve, max(flows, key=lambda flow: flow.value, default=self.liquid.flow))

        def rank(valve: Valve) -> tuple[float, ...]:
            if valve.dn is None:
                return ()
            return (0, valve.dn) if at_largest_flow(valve) else (1, -valve.dn)

        def reason(loser: Valve, winner: Valve) -> str:
            condition = at_largest_flow(loser)
            return "при той же Kvs достаточно меньшего DN" if condition else f"велика скорость: {condition}"

        return Preference(rank, reason)

    def _advice(self, trial: Trial, drop: Var) -> str:
        """A larger drop is advised only while the size could stand it and the inlet pressure could give it."""
        ratio, traits = trial.kv_required / trial.valve.kvs, trial.valve.traits
        needed = _rounded_to(drop.value * ratio**2, True)
        limits = [limit.value for limit in (traits.dp_max, self.inlet.highest) if limit]
        possible = needed <= min([BAR.to_base(traits.pn or _USUAL_PN), *limits])
        more_drop = f"перепад на арматуре не менее {KPA.show(needed)} или " if possible else ""
        return (
            f"При этой {KVS} нужен {more_drop}"
            f"расход не более {M3_H.show(_rounded_to(self.liquid.flow.value / ratio, False))}; "
            "иначе следует взять арматуру большей пропускной способности."
        )
