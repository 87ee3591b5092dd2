"""One orifice behind the valve for all the modes of a loop."""

from collections.abc import Sequence
from dataclasses import replace

from kvreport.catalog.model import Series
from kvreport.methods.common.liquid import LiquidLoop
from kvreport.methods.santekhproekt.shared_orifice import Fitted, SharesOrifice, Sharing
from kvreport.project.modes import Sized, size
from kvreport.project.running import Task

#: A narrower orifice may call for a larger valve, whose lower Kc calls for a narrower orifice again.
_ROUNDS = 8
#: Left with less than this share of its own drop, a valve would be over three times too large to control.
_STARVED = 0.1


def _sharing(task: Task, fitted: Fitted | None, leader: Task) -> Task:
    loop = task.mode.loop
    assert isinstance(loop, SharesOrifice)
    return replace(task, mode=replace(task.mode, loop=loop.with_sharing(Sharing(fitted, task is leader))))


def _narrowest(sized: Sized) -> Fitted | None:
    loop = sized.governing.task.mode.loop
    is_water = isinstance(loop, LiquidLoop) and loop.medium.is_water
    called = filter(None, (Fitted.of(outcome.name, outcome.sheet.recorded) for outcome in sized.outcomes))
    return max(called, key=lambda fitted: fitted.resistance(is_water), default=None)


def _agree(sized: Sized) -> bool:
    return all(outcome.sheet.accessories == sized.governing.sheet.accessories for outcome in sized.outcomes)


def _starves(sized: Sized, apart: Sized) -> bool:
    return any(
        shared.sheet.status == "failed" or shared.sheet.values["dp_valve"] < _STARVED * own.sheet.values["dp_valve"]
        for shared, own in zip(sized.outcomes, apart.outcomes, strict=True)
    )


def size_with_one_orifice(tasks: Sequence[Task], catalogs: Sequence[Series]) -> Sized:
    """The narrowest orifice that any mode needs stands in all. If that starves a mode, each keeps its own."""
    apart = size(tasks, catalogs)
    if not isinstance(tasks[0].mode.loop, SharesOrifice) or apart.governing.rejected or _agree(apart):
        return apart
    fitted = None
    for _ in range(_ROUNDS):
        sized = size([_sharing(task, fitted, apart.governing.task) for task in tasks], catalogs)
        if _starves(sized, apart):
            break
        if _agree(sized):
            return sized
        fitted = _narrowest(sized)
    return apart
