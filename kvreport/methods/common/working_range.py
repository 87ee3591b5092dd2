"""Relative flows, travel and gain of a valve in series with its line, by annexes 3 and 4 of ГОСТ 16443-70."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from kvreport.catalog.requirements import require_rangeability
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Part
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Const, Expr, Var, ln, sqrt
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M3_H, Dimension, Unit
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.hydraulics.installed import InSeries, capacity_for, relative_flow
from kvreport.hydraulics.roots import peak
from kvreport.methods.common.gain import GAIN, RELATIVE_FLOW, UNIT_GAIN, Installed, Wanted, response_figure
from kvreport.methods.common.glossary import N
from kvreport.methods.common.sources import GOST_16443
from kvreport.methods.common.suitable_curve import require_suitable_curve
from kvreport.methods.common.travel import CAPACITY, WorkingPoint, travel_check, working_point
from kvreport.methods.common.valve_requirement import kvs_of
from kvreport.methods.core.figures import Figures
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

FlowCharacteristic = Literal["linear", "equal-percentage"]

KV_NETWORK = Term(Symbol("K", "v.т"), "пропускная способность трубопровода", M3_H, Value.KV_NETWORK)
Q_MAX = Term(Symbol("q", "max"), "наибольший относительный расход", key=Value.Q_MAX)
Q_MIN = Term(Symbol("q", "min"), "наименьший относительный расход", key=Value.Q_MIN)
DEVIATION = Term(Symbol("ΔK", "max"), "наибольшее отклонение коэффициента передачи", key=Value.GAIN_DEVIATION)
_KV_MIN = Term(Symbol("K", "v.min"), "пропускная способность при наименьшем расходе", M3_H, Value.KV_MIN)
_TRAVEL_MAX = Term(Symbol("l", "max"), "относительный ход затвора при наибольшем расходе", key=Value.TRAVEL_MAX)
_RATIO = Term(Symbol("D", "р"), "требуемый диапазон регулирования", key=Value.CONTROL_RATIO)
_DEGREES = Unit("град", Dimension.NONE)
#: Of the equal-percentage curve that the standard draws.
_RANGEABILITY = 25.0
_CONSTANT_DROP = "Потери в трубопроводе не заданы, поэтому перепад на арматуре принят постоянным."

WANTED: dict[FlowCharacteristic, Wanted] = {
    "linear": UNIT_GAIN,
    "equal-percentage": Wanted(f"Желаемый {GAIN} = {RELATIVE_FLOW}·ln 25", lambda flow: math.log(_RANGEABILITY) * flow),
}


def reaches(response: InSeries, flow: float) -> bool:
    """Whether the valve can throttle down to this relative flow."""
    return holds(response.flow(0.0), "≤", flow)


@dataclass(frozen=True)
class WorkingRange:
    """What a valve works in. The flows share a unit; with no `kv_network` the valve's drop is constant."""

    flow: Var
    flow_min: Var | None
    kv_network: Var | None
    wanted: FlowCharacteristic = "linear"
    #: Follows the sentence that cites the charts.
    caveat: str = ""

    def response(self, valve: Valve) -> InSeries:
        assert valve.curve
        return InSeries(valve.curve.law, valve.kvs / self.kv_network.value if self.kv_network else 0.0)

    def span(self, valve: Valve, kv: float) -> tuple[float, float]:
        """The least and the largest relative flow of a valve that needs `kv` at the largest."""
        high = relative_flow(kv / valve.kvs, self.response(valve).n)
        return high * (self.flow_min.value / self.flow.value if self.flow_min else 1.0), high


def write_ratio(sheet: Worksheet, valve: Valve, kv_network: Var) -> Var:
    sentence = "Отношение пропускных способностей арматуры и трубопровода определяют по формуле"
    return sheet.step(sentence, N, kvs_of(valve) / kv_network, GOST_16443.at("формула 15"))


def describe_range(
    sheet: Worksheet, figures: Figures, valve: Valve, kv: Var, working: WorkingRange, rejected: Sequence[Installed] = ()
) -> Var | None:
    """Write the working range of travel and its charts. Returns the gain's deviation, where a line gives one."""
    sheet.begin(Part.SELECTION)
    n = write_ratio(sheet, valve, working.kv_network) if working.kv_network else None
    if (curve := valve.curve) is None:
        _describe_unknown_curve(sheet, valve, kv, working, n)
        return None
    kvs = kvs_of(valve)
    top = working_point(sheet, curve, kv, kvs, "при наибольшем расходе", "", Value.TRAVEL)
    points = {"Наибольший расход": top}
    figures.travel = top.travel
    if top.travel is not None:
        sheet.record(Var(_TRAVEL_MAX, top.travel))
    high = n and sheet.step(
        "Наибольший относительный расход (долю расхода через полностью открытую арматуру) определяют по формуле",
        Q_MAX,
        relative_flow(Var(CAPACITY, top.capacity), n),
        GOST_16443.at("приложение 3"),
    )
    deviation = None
    if working.flow_min:
        share = working.flow_min / working.flow
        low = high and sheet.step("Наименьший относительный расход определяют по формуле", Q_MIN, high * share)
        sentence = "Пропускную способность при наименьшем расходе определяют по формуле"
        kv_min = sheet.step(sentence, _KV_MIN, kvs * capacity_for(low, n) if low and n else kv * share)
        bottom = working_point(sheet, curve, kv_min, kvs, "при наименьшем расходе", "min", Value.TRAVEL_MIN)
        points["Наименьший расход"] = bottom
        _check_rangeability(sheet, valve, kv_min, n is not None)
        if n and low and high:
            deviation = _write_gains(sheet, working.response(valve), n, (low.value, high.value), working.wanted)

    travels = {label: point.travel for label, point in points.items() if point.travel is not None}
    if valve.traits.rotation:
        _write_angles(sheet, valve.traits.rotation, points.values())
    sheet.check(travel_check(points))
    constant = "" if n else _CONSTANT_DROP
    caveat = f"{constant} {working.caveat}".strip()
    sheet.begin(Part.CHARTS)
    chosen = Installed(curve.title, working.response(valve))
    sheet.add(response_figure(chosen, rejected, travels, WANTED[working.wanted] if deviation else None, caveat=caveat))
    return deviation


def _describe_unknown_curve(sheet: Worksheet, valve: Valve, kv: Var, working: WorkingRange, n: Var | None) -> None:
    ratio, share = n.value if n else 0.0, None
    if working.flow_min:
        share = working.flow_min.value / working.flow.value
        lowest = share * relative_flow(kv.value / valve.kvs, ratio)
        lead = "При наименьшем расходе арматура работает с пропускной способностью"
        kv_min = sheet.introduce(lead, Var(_KV_MIN, valve.kvs * capacity_for(lowest, ratio)))
        _check_rangeability(sheet, valve, kv_min, n is not None)
    caveat = f"{'' if n else _CONSTANT_DROP} {working.caveat}"
    require_suitable_curve(sheet, valve, ratio, kv.value, share, WANTED[working.wanted], caveat)


def _check_rangeability(sheet: Worksheet, valve: Valve, kv_min: Var, in_line: bool) -> None:
    ratio = sheet.step("Требуемый диапазон регулирования определяют по формуле", _RATIO, kvs_of(valve) / kv_min)
    if (limit := valve.traits.rangeability) is None:
        sheet.check(require_rangeability(valve, ratio))
        return
    condition = compare(ratio, "≤", limit)
    if condition and not in_line:
        sheet.skip(Rule.CONTROL_RATIO, f"Не заданы потери (losses), поэтому {_RATIO} — лишь оценка снизу.")
        return
    advice = "Наименьший расход арматура не отрегулирует. Следует поставить параллельно вторую, меньшего размера."
    sheet.check(judge(Rule.CONTROL_RATIO, condition, advice, "warning"))


def _write_angles(sheet: Worksheet, rotation: float, points: Iterable[WorkingPoint]) -> None:
    ends = (("max", "", "Наибольший", Value.ANGLE_MAX), ("min", "min", "Наименьший", Value.ANGLE_MIN))
    for point, (index, travel_index, which, key) in zip(points, ends, strict=False):
        if point.travel is not None:
            term = Term(Symbol("α", index), f"{which.lower()} угол поворота затвора", _DEGREES, key)
            travel = Var(Term(Symbol("l", travel_index), ""), point.travel)
            sheet.step(f"{which} угол поворота затвора определяют по формуле", term, rotation * travel)


def _write_gains(
    sheet: Worksheet, response: InSeries, n: Var, span: tuple[float, float], wanted: FlowCharacteristic
) -> Var:
    scan = response.travel(span[0]), response.travel(span[1]), response.law.samples
    worst = peak(lambda travel: abs(response.gain(travel) - WANTED[wanted].gain(response.flow(travel))), *scan)
    least, most = (response.gain(peak(f, *scan)) for f in (lambda travel: -response.gain(travel), response.gain))
    sheet.record(Var(Term(Symbol("K", "min"), "наименьший коэффициент передачи", key=Value.GAIN_MIN), least))
    sheet.record(Var(Term(Symbol("K", "max"), "наибольший коэффициент передачи", key=Value.GAIN_MAX), most))
    flow = sheet.introduce(
        f"В рабочем диапазоне коэффициент передачи {GAIN} = d{RELATIVE_FLOW}/d{Symbol('l')} "
        f"меняется от {number(least, 3)} до {number(most, 3)}. От желаемого он дальше всего при относительном расходе",
        Var(RELATIVE_FLOW, response.flow(worst)),
        GOST_16443.at("приложение 4"),
    )
    capacity = Var(Term(Symbol("σ", "q"), f"{CAPACITY.meaning} в этой точке"), response.law.capacity(worst))
    slope = Var(Term(Symbol("σ′", "q"), "наклон пропускной характеристики в этой точке"), response.law.slope(worst))
    formula = slope * sqrt(1 + n**2) / (1 + n**2 * capacity**2) ** 1.5
    gain = sheet.step("Коэффициент передачи в этой точке определяют по формуле", GAIN, formula)
    target: Expr = Const(1.0) if wanted == "linear" else flow * ln(Const(_RANGEABILITY))
    return sheet.step("Его отклонение от желаемого определяют по формуле", DEVIATION, abs(gain - target))
