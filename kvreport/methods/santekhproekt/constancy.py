"""§7.4: the flows that a balanced three-way section really gives, and how even their sum stays.

They come from the network itself. The source's closed forms for the extreme are garbled, and not needed.
"""

import math
from collections.abc import Callable

from kvreport.formula.blocks import Check, Figure, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, maximum, sqrt, total
from kvreport.formula.figures import Axis, Curve, Guide, LineChart, Marks, Region
from kvreport.formula.numbers import exact
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.units import M3_H, PERCENT
from kvreport.hydraulics.parallel import ThreeWay, joined
from kvreport.methods.common.gain import Installed, gain_chart
from kvreport.methods.common.travel import sampled
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.balancing import Balance, Design
from kvreport.methods.santekhproekt.sources import clause
from kvreport.methods.santekhproekt.windows import MIXING_RATIO, OPENING
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

TOLERANCE = Term(Symbol("δ", "доп"), "допустимое отклонение расхода через участок", PERCENT)
_DEVIATION = Term(Symbol("δ", "макс"), "наибольшее отклонение расхода через участок", PERCENT, Value.FLOW_DEVIATION)
_EXTREME = Term(Symbol("σ", "экс"), "степень открытия при наибольшем расходе через участок", key=Value.OPENING_EXTREME)
_ACTUAL = Term(Symbol("σ", "ф"), "степень открытия при заданном расходе через оборудование", key=Value.OPENING_ACTUAL)
#: Of a design flow. A smaller miss would not show in the printed figures.
_EXACT = 1e-4
_HEADROOM = 1.15
_DEVIATION_KEYS: dict[Value | None, Value] = {
    Value.FLOW_DESIGN: Value.FLOW_DESIGN_DEVIATION,
    Value.EQUIPMENT_FLOW_DESIGN: Value.EQUIPMENT_FLOW_DESIGN_DEVIATION,
    Value.FLOW_CLOSED: Value.FLOW_CLOSED_DEVIATION,
    Value.FLOW_OPEN: Value.FLOW_OPEN_DEVIATION,
    Value.FLOW_EXTREME: Value.FLOW_EXTREME_DEVIATION,
}


def check_constancy(design: Design, balance: Balance, tolerance: Var, advice: Callable[[], str]) -> None:
    """Write §7.4, its check and its charts. `advice` is asked for only if the flow strays too far."""
    sheet, network, flow = design.section.sheet, balance.network, design.section.flow
    m = balance.kv_line and sheet.step(
        "Отношение пропускных способностей линии и ветви с оборудованием равно",
        terms.M,
        balance.kv_line / balance.kv_equipment,
        clause("7.4.2"),
    )
    working = _design_point(design, balance)
    deviations = [_deviation(design, found) for found in (*_end_flows(design, balance, m), _extreme(design, balance))]
    largest = sheet.step("Наибольшее из отклонений равно", _DEVIATION, maximum(*map(abs, deviations)))
    share = PERCENT.to_base(tolerance.value)
    ranges = network.within(flow.value * (1 - share), flow.value * (1 + share))
    if within := compare(largest, "≤", tolerance):
        sheet.check(Check.of(Rule.FLOW_CONSTANCY, "ok", within, citation=clause("7.4.5")))
    else:
        comment = f"{_steady_ranges(ranges)} {advice()}"
        sheet.check(Check.of(Rule.FLOW_CONSTANCY, "warning", within, comment, clause("7.4.5")))
    if ranges:
        nearest = min(ranges, key=lambda bounds: max(bounds[0] - working, working - bounds[1]))
        for key, bound in zip((Value.STEADY_OPENING_MIN, Value.STEADY_OPENING_MAX), nearest, strict=True):
            sheet.record(Var(Term(OPENING.symbol, "граница диапазона постоянного расхода", key=key), bound))
    _draw(design, balance, m, working, tolerance)


def _head(design: Design) -> Expr:
    return sqrt(design.section.available / design.section.density)


def _network_at(design: Design, balance: Balance, opening: Var, term: Term) -> tuple[Var, Var, Var]:
    """The Kv of the two branches with their windows, and the total flow."""
    sheet, index = design.section.sheet, term.symbol.index
    first = sheet.step(
        f"При {opening} пропускная способность ветви с оборудованием вместе с её окном равна",
        Term(Symbol("k", f"1.{index}"), "пропускная способность ветви с оборудованием и её окна", M3_H),
        joined(opening * balance.kvs, balance.kv_equipment),
    )
    second = sheet.step(
        "Для байпаса с его окном она равна",
        Term(Symbol("k", f"2.{index}"), "пропускная способность байпаса и его окна", M3_H),
        joined((1 - opening) * balance.kvs2, balance.kv_bypass),
    )
    formula = joined(first + second, balance.kv_line) * _head(design)
    return first, second, sheet.step("Расход через участок определяют по формуле", term, formula, clause("3.3.2"))


def _design_point(design: Design, balance: Balance) -> float:
    """Put the opening back into the network. Returns the opening that really gives the equipment its flow."""
    sheet, network, wanted = design.section.sheet, balance.network, design.equipment_flow
    term = terms.flow("р", "расход через участок при расчётной степени открытия", Value.FLOW_DESIGN)
    first, second, flow = _network_at(design, balance, balance.opening, term)
    branch = sheet.step(
        "Из него через оборудование проходит",
        terms.flow("1р", "расход через оборудование при расчётной степени открытия", Value.EQUIPMENT_FLOW_DESIGN),
        flow * first / (first + second),
    )
    pairs = (flow, design.section.flow), (branch, wanted)
    if all(math.isclose(found.value, given.value, rel_tol=_EXACT) for found, given in pairs):
        sheet.say("Оба расхода совпадают с заданными.")
        return sheet.record(Var(_ACTUAL, balance.opening.value)).value
    sheet.say("Требуемые сопротивления получены не полностью, поэтому расходы отличаются от заданных.")
    for found, given in pairs:
        _deviation(design, found, given)
    lead = f"Заданный расход через оборудование, {wanted}, получается при степени открытия"
    return sheet.introduce(lead, Var(_ACTUAL, network.opening_for(wanted.value))).value


def _end_flows(design: Design, balance: Balance, m: Var | None) -> tuple[Var, Var]:
    n, line = balance.n, [1 / m**2] if m else []
    bypass = [1 / balance.p**2] if balance.p else []
    scale = balance.kv_equipment * _head(design)
    closed = design.section.sheet.step(
        "Расход через участок при закрытой ветви с оборудованием определяют по формуле",
        terms.flow("0", "расход при закрытой ветви с оборудованием", Value.FLOW_CLOSED),
        scale / sqrt(total([*line, 1 / (balance.a * n) ** 2, *bypass])),
        clause("7.4.3"),
    )
    opened = design.section.sheet.step(
        "При закрытом байпасе он равен",
        terms.flow("100", "расход при закрытом байпасе", Value.FLOW_OPEN),
        scale / sqrt(total([*line, 1 / n**2]) + 1),
        clause("7.4.3"),
    )
    return closed, opened


def _extreme(design: Design, balance: Balance) -> Var:
    lead = "Наибольший по всему ходу расход через участок достигается при"
    # The top is flat, so rounding does not change the flow.
    opening = design.section.sheet.introduce(lead, Var(_EXTREME, round(balance.network.fullest(), 6)))
    return _network_at(design, balance, opening, terms.flow("экс", "наибольший расход по ходу", Value.FLOW_EXTREME))[2]


def _deviation(design: Design, found: Var, given: Var | None = None) -> Var:
    given, term = given or design.section.flow, found.term
    meaning = f"отклонение от заданного: {term.meaning}"
    return design.section.sheet.step(
        f"Отклонение расхода {term} от заданного составляет",
        Term(Symbol("δ", term.symbol.index), meaning, PERCENT, _DEVIATION_KEYS[term.key]),
        (found - given) / given * 100,
        clause("7.4.4"),
    )


def _steady_ranges(ranges: list[tuple[float, float]]) -> str:
    """Rounded inwards, so that the flow is within the tolerance at the printed bounds too."""
    rounded = [(math.ceil(100 * low) / 100, math.floor(100 * high) / 100) for low, high in ranges]
    if not (texts := [f"от {exact(low)} до {exact(high)}" for low, high in rounded if low < high]):
        return "Диапазона хода, в котором расход остаётся в допуске, нет."
    return f"Расход остаётся в допуске при степени открытия (относительном ходе) {' и '.join(texts)}."


def _flows_chart(design: Design, network: ThreeWay, axis: Axis, working: float, tolerance: Var) -> LineChart:
    flow, share = design.section.flow.value, PERCENT.to_base(tolerance.value)
    low, high = flow * (1 - share), flow * (1 + share)
    top = _HEADROOM * max(high, network.total_flow(network.fullest()))
    return LineChart(
        axis,
        Axis(f"Расход {Symbol('Q')}, {M3_H.label}", 0.0, top),
        (
            Curve("Через участок", sampled(network.total_flow)),
            Curve("Через оборудование", sampled(network.equipment_flow), "dashed"),
        ),
        (Marks("Рабочая точка", ((working, network.total_flow(working)), (working, design.equipment_flow.value))),),
        regions=(Region(f"Допуск ±{tolerance.amount}", ((0.0, low), (1.0, low), (1.0, high), (0.0, high))),),
    )


def _draw(design: Design, balance: Balance, m: Var | None, working: float, tolerance: Var) -> None:
    sheet, network = design.section.sheet, balance.network
    axis = Axis(f"Степень открытия (ход) {OPENING}", 0.0, 1.0)
    wanted = design.equipment_flow.value / design.section.flow.value
    mixing = LineChart(
        axis,
        Axis(f"Коэффициент смешения {MIXING_RATIO}", 0.0, 1.0),
        (Curve("Доля расхода через оборудование", sampled(network.mixing_ratio)),),
        (Marks("Рабочая точка", ((working, network.mixing_ratio(working)),)),),
        (Guide("Заданный", "y", wanted),),
    )
    facts = [balance.n, *([m] if m else []), balance.p or f"{Symbol('p')} = ∞", balance.a]
    sheet.begin(Part.CHARTS)
    sheet.add(
        Figure(
            f"Расходы и коэффициент смешения при {', '.join(map(str, facts))} показаны на рисунке {REF}.",
            "Расходы (слева) и коэффициент смешения (справа)",
            (_flows_chart(design, network, axis, working, tolerance), mixing),
        )
    )
    valve = Installed("ветвь с оборудованием", network)
    sheet.add(
        Figure(
            f"Коэффициент передачи по расходу через оборудование показан на рисунке {REF}.",
            "Коэффициент передачи",
            (gain_chart(valve, (), {"Рабочая точка": working}, flow=terms.RELATIVE_EQUIPMENT_FLOW),),
        )
    )
