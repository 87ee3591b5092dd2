"""One piece of equipment for all the modes of a loop: selected by the governing mode, and checked in the others."""

from collections.abc import Sequence
from dataclasses import dataclass

from kvreport.catalog.model import Series
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.methods.calculation import Calculation
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.equipment import Equipment
from kvreport.methods.core.loop import Loop
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

#: Flows within this share of each other count as one load.
SAME_FLOW = 0.05
#: These belong to the design flow; at part load they say nothing.
_DESIGN_CHECKS = (Rule.AUTHORITY, Rule.CHARACTERISTIC)


@dataclass(frozen=True)
class SizedModes:
    """`modes` are in the order of the duties. Without equipment, those that do not govern hold what they require."""

    governing: Calculation
    modes: tuple[Calculation, ...]

    @property
    def equipment(self) -> Equipment | None:
        return self.governing.equipment

    @property
    def valve(self) -> Valve | None:
        return self.equipment.valve if self.equipment else None


def size(duties: Sequence[Duty[Loop]], catalogs: Sequence[Series]) -> SizedModes:
    """The mode that needs the largest capacity governs; but one that nothing can serve is shown in its place."""
    modes = [Calculation(duty) for duty in duties]
    selections = [mode.select(catalogs) for mode in modes]
    choices = [selection.taken.best for selection in selections if selection and selection.taken.best.passes]
    if len(choices) == len(modes) > 1:
        demands = [_rounded(choice.own.demand) for choice in choices]
        return _size_together(modes, modes[demands.index(max(demands))], catalogs)
    for mode, selection in zip(modes, selections, strict=True):
        mode.describe(selection)
    return _settled(modes, _worst(modes))


def _rounded(demand: float) -> float:
    """Binary noise must not decide between equal modes; the first of them governs."""
    return float(f"{demand:.9g}")


def _worst(modes: Sequence[Calculation]) -> Calculation:
    return max(modes, key=lambda mode: (mode.rejected, _rounded(mode.figures.demand)))


def _size_together(modes: list[Calculation], governing: Calculation, catalogs: Sequence[Series]) -> SizedModes:
    """For modes that can each be served by itself."""
    others = [mode for mode in modes if mode is not governing]
    selection = governing.select(catalogs, others)
    governing.describe(selection)
    if selection is None or selection.chosen is None:
        return _without_equipment(modes, governing, selection.taken.best.elsewhere if selection else ())
    for mode in others:
        mode.describe(mode.confirm(selection))
    return _settled(modes, _worst(modes) if any(mode.rejected for mode in modes) else governing)


def _settled(modes: list[Calculation], governing: Calculation) -> SizedModes:
    """For modes that have all been described."""
    if governing.rejected:
        failures = [(mode.mode, check) for mode in modes for check in _objections(mode)]
        return _without_equipment(modes, governing, failures)
    for mode in modes:
        if mode.figures.flow < (1 - SAME_FLOW) * governing.figures.flow:
            mode.sheet.checks[:] = [check for check in mode.sheet.checks if check.id not in _DESIGN_CHECKS]
            mode.sheet.recorded.pop(Value.AUTHORITY, None)
    return SizedModes(governing, tuple(modes))


def _objections(mode: Calculation) -> list[Check]:
    return [check for check in mode.sheet.checks if check.status == "failed" and check.id != Rule.SELECTION]


def _without_equipment(
    modes: Sequence[Calculation], governing: Calculation, failures: Sequence[tuple[str, Check]]
) -> SizedModes:
    """The other modes may each have tried another size, so they keep only their requirement and their failures."""
    shown = []
    for mode in modes:
        if mode is governing:
            shown.append(mode)
            continue
        # With no catalog, only a valve that the case states is on offer.
        bare = Calculation(mode.duty)
        bare.describe(bare.select(()))
        bare.sheet.checks += [check for name, check in failures if name == mode.mode and check not in bare.sheet.checks]
        shown.append(bare)
    return SizedModes(governing, tuple(shown))
