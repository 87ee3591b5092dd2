"""The chart of how the available drop is spent."""

from collections.abc import Iterable, Mapping

from kvreport.formula.blocks import Figure
from kvreport.formula.expr import Var
from kvreport.formula.figures import Axis, Bar, BarChart, Guide
from kvreport.formula.numbers import number
from kvreport.formula.text import REF
from kvreport.methods.common.losses import loss_name


def named_losses(losses: Mapping[str, Var]) -> list[tuple[str, Var]]:
    return [(loss_name(key), loss) for key, loss in losses.items()]


def budget_figure(available: Var, shares: Iterable[tuple[str, Var]], own: Var) -> Figure:
    """Named drops laid end to end up to `available`; `own`, the valve's, stands out among them."""
    bars, start = [], 0.0
    for name, drop in shares:
        text = number(drop.value, drop.digits)
        bars.append(Bar(f"{drop.term} — {name}", start, start + drop.value, text, "dark" if drop is own else "light"))
        start += drop.value
    chart = BarChart(
        Axis(f"Перепад давления, {available.term.unit.label}"),
        tuple(bars),
        (Guide(str(available), "x", available.value),),
    )
    return Figure(f"Распределение давления показано на рисунке {REF}.", "Баланс давлений", (chart,))
