"""The ratios n at which a characteristic keeps its gain within a tolerance, by annex 6 of the standard."""

from dataclasses import dataclass
from itertools import groupby

from kvreport.formula.comparison import holds
from kvreport.hydraulics.characteristics import Characteristic
from kvreport.hydraulics.installed import InSeries
from kvreport.methods.common.working_range import WANTED, FlowCharacteristic, reaches

#: Ranges are looked for up to this n, where the valve keeps a thousandth of the line's drop.
LARGEST_N = 30.0
_GRID = (0.0, *(LARGEST_N / 1.15**step for step in range(36, -1, -1)))
#: Brings an end of a range to within 0.03 % of n.
_HALVINGS = 9


@dataclass(frozen=True)
class Tolerance:
    """The wanted curve, how far the gain may stray from it, and the relative flows over which that must hold."""

    wanted: FlowCharacteristic
    limit: float
    low: float
    high: float

    def deviation(self, law: Characteristic, n: float) -> float | None:
        """None if the valve cannot throttle down to the least flow."""
        response = InSeries(law, n)
        if not reaches(response, self.low):
            return None
        return response.gain_deviation(self.low, self.high, WANTED[self.wanted].gain)

    def admits(self, law: Characteristic, n: float) -> bool:
        # Most n already fail at an end of the range, which spares the search for the largest deviation.
        response, wanted = InSeries(law, n), WANTED[self.wanted].gain
        for travel in map(response.travel, (self.low, self.high)):
            if holds(abs(response.gain(travel) - wanted(response.flow(travel))), ">", self.limit):
                return False
        deviation = self.deviation(law, n)
        return deviation is not None and holds(deviation, "≤", self.limit)

    def ranges(self, law: Characteristic) -> list[tuple[float, float]]:
        """For the note only: a range narrower than the grid's step can be missed, so a size is judged by its own n."""
        found = []
        for admitted, group in groupby(range(len(_GRID)), key=lambda index: self.admits(law, _GRID[index])):
            if admitted:
                indices = list(group)
                found.append((self._edge(law, indices[0], -1), self._edge(law, indices[-1], 1)))
        return found

    def _edge(self, law: Characteristic, index: int, outwards: int) -> float:
        inside = _GRID[index]
        if not 0 <= index + outwards < len(_GRID):
            return inside
        outside = _GRID[index + outwards]
        for _ in range(_HALVINGS):
            middle = (inside + outside) / 2
            inside, outside = (middle, outside) if self.admits(law, middle) else (inside, middle)
        return inside
