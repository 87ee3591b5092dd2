"""The scheme of a valve in a straight line, and the chart of its flow against its drop."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from kvreport.formula.blocks import Figure, Part
from kvreport.formula.expr import Var
from kvreport.formula.figures import STEM, Axis, Curve, Device, Gap, Guide, Label, LineChart, Marks, Pipe
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.budget import budget_figure
from kvreport.methods.common.by_size import Limits
from kvreport.methods.common.circuit import Item, scheme_figure
from kvreport.methods.common.pressures import Pressures, PressureTerms
from kvreport.methods.common.travel import sampled

_X, _Y, _LEFT, _RIGHT = 85.0, 21.0, 5.0, 165.0
#: From the valve to its pressure taps, and to the narrow end of a reducer.
_TAP, _NECK = 22.0, 9.0
_HEADROOM = 1.3

#: The flow against the drop, to any scale.
FlowCurve = Callable[[float], float]


@dataclass(frozen=True)
class Line:
    """What stands around the valve: the pressures at the line's `ends`, a `pump`, and each side's reducer."""

    losses: bool = False
    ends: tuple[str, str] | None = None
    pump: bool = False
    reducers: tuple[str | None, str | None] = (None, None)


def _gauge(x: float, caption: str) -> Iterator[Item]:
    yield Device("gauge", (x, _Y))
    yield Label(caption, (x, _Y + 2), "below")


def _span(start: float, end: float, y: float, caption: str) -> Iterator[Item]:
    yield Gap((start, y), (end, y))
    yield Label(caption, ((start + end) / 2, y + 0.5), "below", 60, 1)


def _reducer(side: int, caption: str) -> Iterator[Item]:
    neck, mouth = _X + side * _NECK, _X + side * (_NECK + 6)
    yield Pipe(((neck, _Y - 1.2), (mouth, _Y - 2.8), (mouth, _Y + 2.8), (neck, _Y + 1.2), (neck, _Y - 1.2)))
    yield Label(caption, (mouth, _Y - 3.5))


def line_scheme(tag: str, flow: Term, terms: PressureTerms, line: Line) -> Figure:
    left, right = (_LEFT, _RIGHT) if line.losses or line.ends else (_LEFT + 25, _RIGHT - 25)
    items: list[Item] = [
        Pipe(((left, _Y), (right, _Y)), ((_X - _TAP - 7, _Y), (_X + _TAP + 9, _Y))),
        Device("valve", (_X, _Y)),
        Label(tag, (_X, _Y - STEM - 3), "above", 44, 1, bold=True),
        Label(str(flow), (_X + _TAP + 9, _Y - 2)),
        *_gauge(_X - _TAP, str(terms.inlet)),
        *_gauge(_X + _TAP, str(terms.outlet)),
        *_span(_X - _TAP, _X + _TAP, _Y + 10, str(terms.drop)),
    ]
    for side, caption in zip((-1, 1), line.reducers, strict=True):
        items += _reducer(side, caption) if caption else ()
    if line.pump:
        items.append(Device("pump", (_LEFT + 6, _Y)))
    if not (line.losses or line.ends):
        return scheme_figure(items, _Y + 17)
    start, end = _LEFT + 16, _RIGHT - 16
    for x in (_X - _TAP - 22, _X + _TAP + 24):
        items += [Device("load", (x, _Y)), Label("трубы и аппараты", (x, _Y + 4.5), "below", 22)]
    if line.ends:
        items += [*_gauge(start, line.ends[0]), *_gauge(end, line.ends[1])]
    items += _span(start, end, _Y + 19, f"{terms.whole} = {terms.drop} + {terms.losses}")
    return scheme_figure(items, _Y + 26)


def liquid_passage(choked: Var | None) -> FlowCurve:
    """A liquid's flow against its drop, to any scale."""
    return lambda drop: float((min(drop, choked.value) if choked else drop) ** 0.5)


def draw_throttling(
    sheet: Worksheet,
    flow: Var,
    pressures: Pressures,
    passage: FlowCurve,
    known: Limits,
    viscous: bool = False,
) -> None:
    """The flow against the drop with the valve held at its working point; `passage` gives it to any scale."""
    drop, cavitation, choked = pressures.drop, known.onset, known.choked
    limits = [limit for limit in (cavitation, choked) if limit]
    widest = _HEADROOM * max(variable.value for variable in (drop, *limits))
    widest = min(widest, pressures.inlet.value) if pressures.inlet else widest
    scale = flow.value / passage(drop.value)
    # Denser near zero, where the root is steep, and with a point at each kink.
    drops = {x for _, x in sampled(lambda share: widest * share**2)} | {x.value for x in limits if x.value < widest}
    guides = [Guide(f"Начало кавитации, {cavitation}", "x", cavitation.value, "dotted")] if cavitation else []
    guides += [Guide(f"Запирание потока, {choked}", "x", choked.value)] if choked else []
    chart = LineChart(
        Axis(f"Перепад давления {Symbol('ΔP')}, {drop.term.unit.label}", 0.0, widest),
        Axis(f"Расход, {flow.term.unit.label}"),
        (Curve("Расход при рабочем открытии", tuple((x, scale * passage(x)) for x in sorted(drops))),),
        (Marks("Рабочая точка", ((drop.value, flow.value),)),),
        tuple(guides),
    )
    state = " и неизменных условиях на входе" if pressures.inlet else ""
    caveat = " Поправка на вязкость принята в ней постоянной." if viscous else ""
    sheet.begin(Part.CHARTS)
    sheet.add(
        Figure(
            f"Зависимость расхода от перепада давления при рабочем открытии{state} показана на рисунке {REF}.{caveat}",
            "Расход в зависимости от перепада давления",
            (chart,),
        )
    )


def draw_budget(sheet: Worksheet, pressures: Pressures) -> None:
    if pressures.whole and pressures.losses:
        shares = pressures.shares or (("трубопровод и аппараты", pressures.losses),)
        sheet.begin(Part.CHARTS)
        sheet.add(budget_figure(pressures.whole, [("регулирующая арматура", pressures.drop), *shares], pressures.drop))
