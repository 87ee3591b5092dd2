"""Where on its travel a valve works, and the charts of its characteristics."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from kvreport.catalog.curves import NamedCurve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import holds
from kvreport.formula.expr import Var
from kvreport.formula.figures import Axis, Curve, LineChart, Marks, Point
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.installed import relative_flow
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

TRAVEL = Term(Symbol("l"), "относительный ход затвора")
CAPACITY = Term(Symbol("σ"), "относительная пропускная способность")
TRAVEL_AXIS = Axis(f"Относительный ход {TRAVEL}", 0.0, 1.0)
_SAMPLES = 50


@dataclass(frozen=True)
class WorkingPoint:
    """`travel` is None where the valve cannot reach `capacity`."""

    capacity: float
    travel: float | None


def sampled(function: Callable[[float], float], low: float = 0.0, high: float = 1.0) -> tuple[Point, ...]:
    """Points of a function for a chart."""
    arguments = (low + (high - low) * step / _SAMPLES for step in range(_SAMPLES + 1))
    return tuple((x, function(x)) for x in arguments)


def working_point(
    sheet: Worksheet, curve: NamedCurve, kv: Var, kvs: Var, when: str, index: str, key: Value
) -> WorkingPoint:
    """Find the travel that gives `kv`. `when` reads «при расчётном расходе»; `index` marks the symbols."""
    term = Term(Symbol("l", index), f"{TRAVEL.meaning} {when}", key=key)
    capacity = sheet.step(
        f"Относительную пропускную способность {when} определяют по формуле",
        Term(Symbol("σ", index), f"{CAPACITY.meaning} {when}"),
        kv / kvs,
    )
    law = curve.law
    if not (holds(law.capacity(0.0), "≤", capacity.value) and holds(capacity.value, "≤", law.capacity(1.0))):
        sheet.say(f"Это значение лежит за пределами пропускной характеристики клапана ({curve.title}).")
        return WorkingPoint(capacity.value, None)
    if inverse := law.inverse(capacity):
        sentence = f"Относительный ход затвора {when} (характеристика {curve.title}) определяют по формуле"
        return WorkingPoint(capacity.value, sheet.step(sentence, term, inverse).value)
    if Value.TRAVEL in sheet.recorded and key is not Value.TRAVEL:
        lead = "По тому же уравнению ему соответствует относительный ход затвора"
        return WorkingPoint(capacity.value, sheet.introduce(lead, Var(term, law.travel(capacity.value))).value)
    travel = sheet.introduce(
        f"По характеристике {curve.title} этому значению соответствует относительный ход затвора",
        Var(term, law.travel(capacity.value)),
    )
    sheet.step(
        "Ход найден подбором; его проверяют подстановкой в уравнение характеристики",
        capacity.term,
        law.capacity(travel),
    )
    return WorkingPoint(capacity.value, travel.value)


def travel_check(points: Mapping[str, WorkingPoint]) -> Check:
    """`points` are by their labels: the largest flow, then perhaps the least."""
    if beyond := [label.lower() for label, point in points.items() if point.travel is None]:
        comment = f"За пределы характеристики выходит: {', '.join(beyond)}. Плавно поддерживать его клапан не сможет."
        return Check.of(Rule.TRAVEL, "warning", comment=comment)
    travels = (
        Var(Term(Symbol("l", index), ""), p.travel or 0.0)
        for index, p in zip(("", "min"), points.values(), strict=False)
    )
    return Check.of(Rule.TRAVEL, "ok", "; ".join(map(str, travels)))


def _marks(points: Mapping[str, WorkingPoint], height: Callable[[float], float]) -> tuple[Marks, ...]:
    return tuple(
        Marks(label, ((point.travel, height(point.capacity)),))
        for label, point in points.items()
        if point.travel is not None
    )


def inherent_chart(curve: NamedCurve, points: Mapping[str, WorkingPoint]) -> LineChart:
    """σ against travel; `points` are by their labels."""
    return LineChart(
        TRAVEL_AXIS,
        Axis(f"{CAPACITY} = {Symbol('K', 'v')}/{Symbol('K', 'vs')}", 0.0, 1.0),
        (Curve(f"Характеристика {curve.title}", sampled(curve.law.capacity)),),
        _marks(points, lambda capacity: capacity),
    )


def installed_chart(curve: NamedCurve, n: Var, flow_open: Var, points: Mapping[str, WorkingPoint]) -> LineChart:
    """Flow against travel in series with the network; `flow_open` is the flow at σ = 1."""

    def flow(capacity: float) -> float:
        return flow_open.value * relative_flow(capacity, n.value)

    return LineChart(
        TRAVEL_AXIS,
        Axis(f"Расход {Symbol('Q')}, {flow_open.term.unit.label}"),
        (Curve(f"В сети, {n}", sampled(lambda travel: flow(curve.law.capacity(travel)))),),
        _marks(points, flow),
    )
