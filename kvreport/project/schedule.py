"""The duties of one loop over all its modes."""

from dataclasses import dataclass

from kvreport.inputs.names import folded
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.loop import Loop
from kvreport.project.entries import MAIN_MODE, CaseLoop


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
        duties = tuple(Duty(mode.name, mode.loop) for mode in entry.modes)
        return cls(duties, entry.off, entry.main.name if entry.main else None)

    @property
    def tag(self) -> str:
        return self.duties[0].loop.tag

    @property
    def has_modes(self) -> bool:
        return len(self.duties) > 1 or self.duties[0].mode != MAIN_MODE

    def is_off(self, name: str) -> bool:
        return folded(name) in map(folded, self.off)
