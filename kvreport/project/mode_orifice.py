"""One orifice behind the valve for all the modes of a loop."""

from collections.abc import Sequence
from dataclasses import replace

from kvreport.catalog.model import Series
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.project.modes import SizedModes, size

#: A narrower orifice may call for a larger valve, whose lower Kc calls for a narrower orifice again.
_ROUNDS = 8
#: Left with less than this share of its own drop, a valve would be over three times too large to control.
_STARVED = 0.1


def _agree(sized: SizedModes) -> bool:
    return all(each.sheet.accessories == sized.governing.sheet.accessories for each in sized.modes)


def _starves(shared: SizedModes, apart: SizedModes) -> bool:
    for mode, alone in zip(shared.modes, apart.modes, strict=True):
        left, own = mode.figures.valve_drop, alone.figures.valve_drop
        if mode.sheet.status == "failed" or left is None or own is None or left < _STARVED * own:
            return True
    return False


def size_with_one_orifice(duties: Sequence[Duty[Loop]], catalogs: Sequence[Series]) -> SizedModes:
    """The narrowest orifice that any mode needs stands in all. If that starves a mode, each keeps its own."""
    apart = size(duties, catalogs)
    if not METHODS[duties[0].loop.method].shares_orifice or apart.governing.rejected or _agree(apart):
        return apart
    narrowest = None
    for _ in range(_ROUNDS):
        sharing = [replace(duty, orifice=narrowest, may_add_orifice=duty is apart.governing.duty) for duty in duties]
        sized = size(sharing, catalogs)
        if _starves(sized, apart):
            break
        if _agree(sized):
            return sized
        called_for = [mode.figures.orifice for mode in sized.modes if mode.figures.orifice]
        narrowest = max(called_for, key=lambda orifice: orifice.resistance, default=None)
    return apart
