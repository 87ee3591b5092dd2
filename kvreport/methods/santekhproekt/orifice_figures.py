"""The scheme and the chart of an orifice by itself."""

from kvreport.formula.blocks import Figure
from kvreport.formula.expr import Var
from kvreport.formula.figures import Axis, Curve, Device, Gap, Label, LineChart, Marks, Pipe
from kvreport.formula.terms import Term
from kvreport.formula.text import REF
from kvreport.methods.common.circuit import Item, scheme_figure

#: The chart runs to this multiple of the design flow, in so many steps.
_REACH, _STEPS = 1.3, 26


def orifice_scheme(tag: str, flow: Term, drop: Term) -> Figure:
    x, y, tap = 85.0, 11.0, 22.0
    items: list[Item] = [
        Pipe(((30, y), (140, y)), ((42, y), (130, y))),
        Device("orifice", (x, y)),
        Label(tag, (x, y - 4), width=44, lines=1, bold=True),
        Label(str(flow), (41, y - 2)),
        *(Pipe(((at, y), (at, y + 11)), impulse=True) for at in (x - tap, x + tap)),
        Gap((x - tap, y + 9.5), (x + tap, y + 9.5)),
        Label(str(drop), (x, y + 10), "below"),
    ]
    return scheme_figure(items, 27)


def orifice_chart(flow: Var, taken: Var) -> Figure:
    """`taken` is the drop of the chosen plates at `flow`; it follows the square of the flow."""
    shares = [_REACH * step / _STEPS for step in range(_STEPS + 1)]
    chart = LineChart(
        Axis(f"Расход, {flow.term.unit.label}"),
        Axis(f"Перепад давления, {taken.term.unit.label}"),
        (Curve("принятая диафрагма", tuple((flow.value * share, taken.value * share**2) for share in shares)),),
        (Marks("расчётный расход", ((flow.value, taken.value),)),),
    )
    lead = f"Перепад, который диафрагма гасит при других расходах, показан на рисунке {REF}."
    return Figure(lead, "Характеристика диафрагмы", (chart,))
