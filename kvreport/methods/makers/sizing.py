"""What the four maker methods do alike: from the drop across the valve to a checked size."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from kvreport.catalog.limits import limit_checks, no_data
from kvreport.catalog.model import Series
from kvreport.catalog.selection import KV_REQUIRED, KVS, Demands, Preference, Trial, nearest_dn
from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check, Citation, Part
from kvreport.formula.comparison import Comparison, compare, holds
from kvreport.formula.expr import PI, Const, Expr, Var, evaluate, sqrt
from kvreport.formula.numbers import exact, last_place
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA, M3_H, M_S
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Diameter, Pressure, Velocity
from kvreport.methods.common import choosing
from kvreport.methods.common import glossary as terms
from kvreport.methods.common.liquid import Liquid, LiquidLoop

MARGIN = 1.1
VELOCITY_LIMIT = 3.5  # m/s

_W_LIMIT = Term(Symbol("w", "доп"), "допустимая скорость среды", M_S)
_DP_OPEN = Term(Symbol("ΔP", "откр"), "потери давления при полном открытии", KPA, "dp_open")
_DP_CAVITATION = Term(Symbol("ΔP", "кав"), "перепад давления, при котором начинается кавитация", KPA, "dp_cavitation")
_Z = Term(Symbol("Z"), "коэффициент начала кавитации")
_REAL_MARGIN = Term(Symbol("k", "ф"), "фактический запас пропускной способности", key="margin_actual")
_CAVITATION = "Отсутствие кавитации"
_VELOCITY = "Скорость среды"


class MakerLoop(LiquidLoop):
    p_in: Pressure | None = about("давление на входе в арматуру", '"6 бар изб."', None)
    pipe_od: Diameter | None = about("наружный диаметр трубопровода; DN берётся ближайший", '"57 мм"', None)
    velocity_limit: Velocity | None = about("допустимая скорость; по умолчанию 3,5 м/с", '"3 м/с"', None)


def require_drop(remaining: Var, available: Var, advice: str) -> None:
    """Fail the loop if the losses leave nothing for the valve."""
    if remaining.value <= 0:
        spent = Var(Term(Symbol("ΣΔP"), "сумма потерь давления", KPA), available.value - remaining.value)
        raise LoopFailedError(
            "dp_valve",
            "Баланс давлений",
            f"Потери поглощают весь перепад, на арматуру ничего не остаётся. {advice}",
            compare(spent, "<", available),
        )


def _rounded_to(value: float, up: bool) -> float:
    """Three figures, rounded to the safe side, so that following the advice does work."""
    step = float(last_place(value, 3))
    return (math.ceil if up else math.floor)(value / step) * step


class Sizing:
    """Create it first, list the method's own inputs, then call `start` and, with the drop known, `choose`."""

    def __init__(self, sheet: Worksheet, loop: MakerLoop, catalogs: Sequence[Series]) -> None:
        self._sheet, self._loop, self._catalogs = sheet, loop, catalogs
        self.liquid = Liquid(sheet, loop, loop.p_in.value if loop.p_in else None)
        self.p_in = loop.p_in and sheet.given(terms.P_IN_GAUGE, loop.p_in, "gauge")
        self._w_limit = Var(_W_LIMIT, VELOCITY_LIMIT, given=True)
        self._margin = Var(terms.MARGIN, MARGIN, given=True)
        #: The absolute inlet pressure and the vapour pressure, if both are known.
        self._pressures: tuple[Var, Var] | None = None

    def start(self) -> None:
        """Close the list of inputs, and make sure that the liquid does not boil at the inlet."""
        sheet, loop = self._sheet, self._loop
        if loop.pipe_od:
            sheet.given(terms.PIPE_OD, loop.pipe_od)
        if loop.velocity_limit:
            self._w_limit = sheet.given(_W_LIMIT, loop.velocity_limit)
        if loop.margin:
            self._margin = sheet.given(terms.MARGIN, loop.margin)
        choosing.list_choice_inputs(sheet, loop)
        sheet.begin(Part.CALCULATION)
        if loop.p_in:
            sheet.record(Var(terms.P_IN, loop.p_in.value))
        if self.p_in is None or (vapor := self.liquid.vapor_pressure()) is None:
            sheet.skip("boiling", "Отсутствие вскипания на входе", self._missing_state())
            return
        absolute = sheet.step(
            "Абсолютное давление на входе определяют по формуле", terms.P_IN, self.p_in + terms.P_ATMOSPHERE
        )
        advice = "Среда вскипает перед арматурой. Следует повысить давление или снизить температуру."
        if not (condition := compare(absolute, ">", vapor)):
            raise LoopFailedError("boiling", "Отсутствие вскипания на входе", advice, condition)
        sheet.check(judge("boiling", "Отсутствие вскипания на входе", condition, advice))
        self._pressures = absolute, vapor

    def duty(self, closing_drop: Var, setpoint: Var | None = None, closing_drop_known: bool = True) -> Duty:
        return Duty(self._loop.kind, self.p_in, self.liquid.temperature, closing_drop, closing_drop_known, setpoint)

    def kv_formula(self, flow: Var, drop: Var) -> Expr:
        # Formula 2.1 of the RDT guide has ρ on the wrong side of the fraction; it is right only at 1000 kg/m³.
        return 10 * flow * sqrt(self.liquid.density / (1000 * drop))

    def choose(
        self, drop: Var, duty: Duty, kv_clause: Citation, margin_clause: Citation, real_drop: Var | None = None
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
        self._check_outlet(working_drop)

        def checks(valve: Valve) -> Iterator[Check]:
            yield from limit_checks(valve, duty)
            yield self._cavitation_check(valve, working_drop)

        demands = Demands(lambda valve: required.value, checks, self._preference(), self._loop.margin_tolerance)
        if not (selections := choosing.find(self._loop, self._catalogs, duty, demands)):
            return None
        selection = choosing.leading(selections)
        valve = choosing.report(sheet, self._loop, selections, selection, lambda trial: self._advice(trial, drop))
        if valve:
            self._work_out(valve)
        if limit := self._cavitation_limit(selection.best.valve):
            sheet.step(
                "Перепад давления, при котором начинается кавитация, определяют по формуле", _DP_CAVITATION, limit
            )
        return valve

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
            sheet.skip("velocity", _VELOCITY, no_data(valve, "номинального диаметра"))
            return
        sheet.step(
            "Скорость среды в присоединительном патрубке определяют по формуле", terms.VELOCITY, self._velocity(valve)
        )
        advice = "Возможен шум; следует рассмотреть арматуру большего диаметра."
        sheet.check(judge("velocity", _VELOCITY, self._velocity_condition(valve), advice, "warning"))

    def _velocity(self, valve: Valve) -> Expr:
        bore = Var(terms.BORE, float(valve.dn or 0), given=True)
        return 4 * self.liquid.flow / (Const(3600) * PI * (bore / 1000) ** 2)

    def _velocity_condition(self, valve: Valve) -> Comparison:
        return compare(Var(terms.VELOCITY, evaluate(self._velocity(valve))), "≤", self._w_limit)

    def _preference(self) -> Preference:
        """The DN nearest the pipe; else the smallest within the velocity limit; else the largest."""
        if self._loop.pipe_od:
            return nearest_dn(self._loop.pipe_od.value)

        def rank(valve: Valve) -> tuple[float, ...]:
            if valve.dn is None:
                return ()
            return (0, valve.dn) if self._velocity_condition(valve) else (1, -valve.dn)

        def reason(loser: Valve, winner: Valve) -> str:
            condition = self._velocity_condition(loser)
            return "при той же Kvs достаточно меньшего DN" if condition else f"велика скорость: {condition}"

        return Preference(rank, reason)

    def _missing_state(self) -> str:
        loop = self._loop
        missing = ["давление на входе (p_in)"] if loop.p_in is None else []
        if loop.medium.vapor_pressure is None and not (loop.medium.is_water and loop.inlet_temperature):
            missing.append("температура (temperature)" if loop.medium.is_water else "давление пара (vapor_pressure)")
        return f"В исходных данных {'отсутствуют' if len(missing) > 1 else 'отсутствует'} {' и '.join(missing)}."

    def _cavitation_limit(self, valve: Valve) -> Expr | None:
        if self._pressures is None or valve.traits.z is None:
            return None
        inlet, vapor = self._pressures
        return Var(_Z, valve.traits.z, given=True) * (inlet - vapor)

    def _cavitation_check(self, valve: Valve, drop: Var) -> Check:
        if (limit := self._cavitation_limit(valve)) is None:
            reason = self._missing_state() if valve.traits.z else no_data(valve, "коэффициента начала кавитации")
            return Check("cavitation", _CAVITATION, "skipped", comment=reason)
        advice = (
            "Следует повысить давление на входе, перенести арматуру на более холодный трубопровод "
            "или погасить часть перепада дроссельной диафрагмой за ней."
        )
        return judge("cavitation", _CAVITATION, compare(drop, "<", Var(_DP_CAVITATION, evaluate(limit))), advice)

    def _check_outlet(self, drop: Var) -> None:
        """Without Z, cavitation goes unchecked; but an outlet below the vapour pressure is plain without it."""
        if self._loop.p_in is None:
            return
        floor = self._pressures[1] if self._pressures else 0.0
        outlet = Var(replace(terms.P_IN, symbol=Symbol("P", "2.абс")), self._loop.p_in.value - drop.value)
        if not (condition := compare(outlet, ">", floor)):
            advice = (
                "При таком перепаде среда за арматурой вскипает, и расход будет меньше расчётного. "
                "Следует проверить давление на входе и перепад."
            )
            self._sheet.check(judge("outlet_pressure", "Давление за арматурой", condition, advice, "warning"))

    def _advice(self, trial: Trial, drop: Var) -> str:
        ratio = trial.kv_required / trial.valve.kvs
        return (
            f"При этой {KVS} нужен перепад на арматуре не менее {KPA.show(_rounded_to(drop.value * ratio**2, True))} "
            f"или расход не более {M3_H.show(_rounded_to(self.liquid.flow.value / ratio, False))}; "
            "иначе следует взять арматуру большей пропускной способности."
        )
