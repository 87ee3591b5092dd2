"""What reaches a piece of equipment that is shut."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple


class Peak(NamedTuple):
    value: float
    #: Where it comes from, for the note: «перед регулятором РПД-1». Empty for the duty's own.
    origin: str = ""


def highest(*peaks: Peak | None) -> Peak | None:
    """Of equal ones, the first."""
    return max(filter(None, peaks), key=lambda peak: round(peak.value, 9), default=None)


def _peak(values: Iterable[float | None]) -> Peak | None:
    return highest(*(Peak(value) for value in values if value is not None))


@dataclass(frozen=True)
class Exposure:
    """The highest gauge pressure, temperature and drop, in kPa and °C; None where the case is silent."""

    pressure: Peak | None = None
    temperature: Peak | None = None
    shutoff: Peak | None = None

    def raised(
        self,
        pressure: Iterable[float | None] = (),
        temperature: Iterable[float | None] = (),
        shutoff: Iterable[float | None] = (),
    ) -> "Exposure":
        """Covering these figures too."""
        return self | Exposure(_peak(pressure), _peak(temperature), _peak(shutoff))

    def __or__(self, other: "Exposure") -> "Exposure":
        return Exposure(
            highest(self.pressure, other.pressure),
            highest(self.temperature, other.temperature),
            highest(self.shutoff, other.shutoff),
        )

    def named(self, origin: str) -> "Exposure":
        peaks = self.pressure, self.temperature, self.shutoff
        return Exposure(*(Peak(peak.value, origin) if peak else None for peak in peaks))
