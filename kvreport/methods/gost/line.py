"""The losses and heights of the line around a valve, whether it exists or is still to be designed."""

from collections.abc import Callable
from typing import Annotated

from kvreport.formula.expr import Const, Expr, Var, evaluate, less, total
from kvreport.formula.units import KGF_CM2, Dimension, Quantity
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import Positive, about
from kvreport.inputs.quantities import Measure, Pressure
from kvreport.methods.common.budget import named_losses
from kvreport.methods.common.by_size import SizedLoop
from kvreport.methods.common.losses import Losses, list_losses
from kvreport.methods.common.working_range import FlowCharacteristic
from kvreport.methods.gost.pipe_runs import Loss, PipeRuns, Side, run_losses
from kvreport.methods.gost.terms import GOST, HEIGHT_OVER_END, HEIGHT_OVER_VALVE, PRESSURES

_Height = Annotated[Quantity, Measure((Dimension.LENGTH,), "2,5 м", "any")]


class LineLoop(SizedLoop):
    """What a known line and one still to be designed have in common."""

    p_end: Pressure | None = about("давление в конце расчётного участка", '"1,3 кгс/см² абс."', None)
    losses: Losses = about(
        "потери в трубопроводе и аппаратах при наибольшем расходе", '{ pipes = "0,014 кгс/см²" }', {}, follows="flow"
    )
    pipe_runs: PipeRuns = about(
        "участки трубопровода, потери в которых надо рассчитать",
        '[{ length = "40 м", diameter = "50 мм", friction = 0.03, local = [0.5, 4.5], side = "before" }]',
        (),
    )
    flow_characteristic: FlowCharacteristic = about(
        "желаемая расходная характеристика",
        '"linear"',
        "linear",
        choices={"linear": "линейная", "equal-percentage": "равнопроцентная"},
    )
    gain_tolerance: Positive | None = about("допускаемое отклонение коэффициента передачи", "0.5", None)


class HeightsLoop(SizedLoop):
    """Heights count for a liquid only."""

    height_over_end: _Height | None = about("на сколько начало участка выше его конца", '"-2,5 м"', None)
    height_over_valve: _Height | None = about("на сколько начало участка выше арматуры", '"1 м"', None)


def column(height: Var, density: Var) -> Expr:
    """The pressure of a liquid column: mm by gf/cm³, in kgf/cm²."""
    return height * density / Const(10) ** 4


class LineLosses:
    """Lists the stated losses; `add_up` works out those of the pipe runs and the sum."""

    def __init__(self, sheet: Worksheet, loop: LineLoop) -> None:
        self._sheet, self._loop = sheet, loop
        stated = named_losses(list_losses(sheet, loop.losses, KGF_CM2))
        #: A stated loss counts as before the valve. That gives the lowest inlet pressure, which is the safe side.
        self.items = [Loss(name, drop, "before") for name, drop in stated]

    def add_up(self, stream: Callable[[Side], tuple[Var, Var]], bore: Var | None = None) -> Var | None:
        self.items += run_losses(self._sheet, self._loop.pipe_runs, stream, bore)
        if not self.items:
            return None
        return self._sheet.step(
            "Потери давления в трубопроводе и аппаратах при наибольшем расходе определяют по формуле",
            PRESSURES.losses,
            total(item.drop for item in self.items),
            GOST.at("формула 1"),
        )

    @property
    def shares(self) -> tuple[tuple[str, Var], ...]:
        return tuple((item.name, item.drop) for item in self.items)

    def on(self, side: Side) -> list[Var]:
        return [item.drop for item in self.items if item.side == side]


class Heights:
    """Lists the heights of a liquid's line."""

    def __init__(self, sheet: Worksheet, loop: HeightsLoop, density: Var) -> None:
        self._density = density
        self.over_end = sheet.given(HEIGHT_OVER_END, loop.height_over_end) if loop.height_over_end else None
        self.over_valve = sheet.given(HEIGHT_OVER_VALVE, loop.height_over_valve) if loop.height_over_valve else None

    def to_end(self) -> Expr | None:
        return column(self.over_end, self._density) if self.over_end else None

    def to_valve(self) -> Expr | None:
        """A valve at an unknown level counts as at the higher end of the line, where the pressure is lowest."""
        if self.over_valve:
            return column(self.over_valve, self._density)
        return self.to_end() if self.over_end and self.over_end.value < 0 else None

    def at_closed_valve(self, start: Var) -> Var:
        """The pressure with no flow; here a valve at an unknown level counts as at the lower end."""
        height = self.over_valve or (self.over_end if self.over_end and self.over_end.value > 0 else None)
        return Var(start.term, evaluate(start + column(height, self._density))) if height else start


def plus(expr: Expr, addend: Expr | None) -> Expr:
    return expr + addend if addend else expr


def inlet_from_start(sheet: Worksheet, start: Var, before: list[Var], heights: Heights | None, assumed: bool) -> Var:
    """P1 from the start of the line. The losses `before` the valve are `assumed` if their place is not stated."""
    guesses = ["все потери, место которых не задано, лежат до арматуры"] if assumed else []
    if heights and heights.over_end and heights.over_valve is None:
        guesses.append("арматура стоит на верхней отметке участка")
    lead = f"Считая в запас, что {' и '.join(guesses)}, давление" if guesses else "Давление"
    formula = plus(less(start, before), heights.to_valve() if heights else None)
    return sheet.step(f"{lead} на входе в арматуру определяют по формуле", PRESSURES.inlet, formula)
