"""A table of points that were read off a smooth curve."""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from kvreport.hydraulics.characteristics import Tabulated


@dataclass(frozen=True)
class SmoothTable(Tabulated):
    """Capacity and travel lie on the chords, but the slope is the curve's.

    A chord's slope is the curve's at its middle, to the second order. Taken all along the chord it would give
    the gain a saw's teeth, and its deviation their height.
    """

    @cached_property
    def _middles(self) -> list[tuple[float, float]]:
        return [((l0 + l1) / 2, (s1 - s0) / (l1 - l0)) for (l0, s0), (l1, s1) in pairwise(self.points)]

    def slope(self, travel: float) -> float:
        middles = self._middles
        index = bisect_right(middles, travel, key=lambda middle: middle[0])
        if index in (0, len(middles)):
            return middles[max(index - 1, 0)][1]
        (l0, k0), (l1, k1) = middles[index - 1], middles[index]
        return k0 + (k1 - k0) * (travel - l0) / (l1 - l0)
