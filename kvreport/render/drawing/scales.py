"""The limits and ticks of a chart's axis."""

import math
from collections.abc import Iterable
from dataclasses import dataclass

from matplotlib.ticker import MaxNLocator

from kvreport.formula.figures import Axis


@dataclass(frozen=True)
class Scale:
    low: float
    high: float
    ticks: tuple[float, ...]
    log: bool = False

    def share(self, value: float) -> float:
        """Where a value lies: 0 at `low`, 1 at `high`."""
        if self.log:
            return math.log(max(value, 1e-300) / self.low) / math.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)


def _logarithmic(axis: Axis, values: list[float], most_ticks: int) -> Scale:
    positive = [value for value in values if value > 0] or [1.0]
    low = axis.low or 10.0 ** math.floor(math.log10(min(positive)))
    high = max(axis.high or 10.0 ** math.ceil(math.log10(max(positive))), low * 2)
    first, last = math.floor(math.log10(low)), math.ceil(math.log10(high))
    powers = range(first, last + 1, math.ceil((last - first) / most_ticks))
    steps = (1, 2, 5) if 3 * (last - first) <= most_ticks else (1,)
    ticks = (float(f"{step}e{power}") for power in powers for step in steps)
    return Scale(low, high, tuple(tick for tick in ticks if low <= tick <= high), log=True)


def scale_for(axis: Axis, data: Iterable[float], most_ticks: int) -> Scale:
    """A limit that the axis leaves open goes to the first round number past the data."""
    values = [value for value in data if math.isfinite(value)] or [0.0]
    if axis.log:
        return _logarithmic(axis, values, most_ticks)
    low = min(values) if axis.low is None else axis.low
    high = max(values) if axis.high is None else axis.high
    if high - low <= 1e-6 * abs(low):
        high = low + (0.1 * abs(low) or 1.0)
    headroom = 0.02 * (high - low) if axis.high is None else 0.0
    locator = MaxNLocator(most_ticks, steps=[1, 2, 2.5, 5, 10])
    ticks = [float(f"{tick:.12g}") + 0.0 for tick in locator.tick_values(low, high + headroom)]
    low, high = (ticks[0] if axis.low is None else low), (ticks[-1] if axis.high is None else high)
    return Scale(low, high, tuple(tick for tick in axis.ticks or ticks if low <= tick <= high))
