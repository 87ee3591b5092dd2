"""The duties of one loop over all its modes."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from kvreport.inputs.names import folded
from kvreport.methods.calculation import Calculation
from kvreport.methods.core.duty import Duty, HeldSetpoint
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.loop import Loop
from kvreport.methods.core.selection import in_modes
from kvreport.methods.sought import with_sought_value
from kvreport.project.entries import MAIN_MODE, CaseLoop, OperatingMode
from kvreport.project.loss_scaling import scale_losses


@dataclass(frozen=True)
class Schedule:
    duties: tuple[Duty[Loop], ...]
    #: The names of the modes in which the loop is shut off.
    off: tuple[str, ...] = ()
    #: The name of the mode that the loop's own keys describe, if they describe one.
    main: str | None = None

    @classmethod
    def of(cls, entry: CaseLoop) -> "Schedule":
        """The duties that a loop's own table gives, before any link."""
        main, idle = entry.main.name if entry.main else None, idle_exposure(entry.idle)
        typed = [with_sought_value(Duty(mode.name, mode.loop, idle=idle), entry.catalogs) for mode in entry.modes]
        duties = scale_losses(typed, entry.modes, main)
        if any(duty is not before for duty, before in zip(duties, typed, strict=True)):
            duties = _with_one_setpoint(duties, entry.modes)
        return cls(tuple(duties), entry.off, main)

    @property
    def tag(self) -> str:
        return self.duties[0].loop.tag

    @property
    def has_modes(self) -> bool:
        return len(self.duties) > 1 or self.duties[0].mode != MAIN_MODE

    def is_off(self, name: str) -> bool:
        return folded(name) in map(folded, self.off)


def idle_exposure(modes: Iterable[OperatingMode]) -> Exposure:
    """What reaches the equipment in these modes without flow."""
    exposure = Exposure()
    for mode in modes:
        exposure |= mode.loop.exposure().named(f"без расхода {in_modes([mode.name])}")
    return exposure


def held_setpoint(duties: Iterable[Duty[Loop]]) -> HeldSetpoint:
    """The highest that any of a regulator's duties needs."""
    needed = [HeldSetpoint(duty.mode, Calculation(duty).figures.setpoint or 0.0) for duty in duties]
    return max(needed, key=lambda each: each.setpoint)


def _with_one_setpoint(duties: list[Duty[Loop]], modes: Sequence[OperatingMode]) -> list[Duty[Loop]]:
    """A regulator is not reset as its losses follow the flow. Only a mode that restates them has its own setpoint."""
    heirs = [duty for duty, mode in zip(duties, modes, strict=True) if mode.main or not mode.states(("losses",))]
    if modes[0].loop.kind != "dp-regulator" or not heirs:
        return duties
    held, names = held_setpoint(heirs), {duty.mode for duty in heirs}
    return [replace(duty, held=held) if duty.mode in names else duty for duty in duties]
