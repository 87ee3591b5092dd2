"""The pipe behind a valve, as the velocity in it and the noise through its wall need it."""

from dataclasses import dataclass

from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import DBA, MM
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.valve_loop import ValveLoop

PIPE_OUT = Term(Symbol("D", "2"), "внутренний диаметр трубопровода за арматурой", MM)
PIPE_WALL = Term(Symbol("s"), "толщина стенки трубопровода за арматурой", MM)
NOISE_LIMIT = Term(Symbol("L", "A.доп"), "допустимый уровень звука", DBA)

#: Customary walls of steel pipes, each up to an outer diameter, mm. The last serves all larger pipes too.
_USUAL_WALLS = ((18, 2.0), (50, 2.5), (92, 3.5), (142, 4.0), (170, 4.5), (330, 6.0), (630, 8.0))
#: Two stated diameters describe one pipe if the wall between them is within these multiples of the customary one.
_THINNEST, _THICKEST = 0.5, 2.0


@dataclass(frozen=True)
class OutletPipe:
    bore: Var
    wall: Var
    wall_assumed: bool


def _usual_wall(outer: float) -> float:
    wall = next((wall for largest, wall in _USUAL_WALLS if outer <= largest), _USUAL_WALLS[-1][1])
    return min(wall, outer / 4)


def _known_wall(loop: ValveLoop) -> float | None:
    if loop.pipe_wall:
        return loop.pipe_wall.value
    if loop.pipe_od and loop.pipe_out:
        between = (loop.pipe_od.value - loop.pipe_out.value) / 2
        if _THINNEST <= between / _usual_wall(loop.pipe_od.value) <= _THICKEST:
            return between
    return None


def outlet_pipe(loop: ValveLoop) -> OutletPipe | None:
    """From `pipe_out`, or else from `pipe_od`; None if the loop gives neither."""
    known = _known_wall(loop)
    if loop.pipe_out:
        bore = loop.pipe_out.value
        wall = known or _usual_wall(bore + 2 * _usual_wall(bore))
    elif loop.pipe_od:
        wall = known or _usual_wall(loop.pipe_od.value)
        bore = loop.pipe_od.value - 2 * wall
    else:
        return None
    return OutletPipe(Var(PIPE_OUT, bore, given=True), Var(PIPE_WALL, wall, given=True), known is None)


def list_outlet_inputs(sheet: Worksheet, loop: ValveLoop) -> None:
    for term, value in ((PIPE_OUT, loop.pipe_out), (PIPE_WALL, loop.pipe_wall), (NOISE_LIMIT, loop.noise_limit)):
        if value:
            sheet.given(term, value)
