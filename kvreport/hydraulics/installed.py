"""A valve in series with a fixed resistance under a constant drop; n = Kvs/Kv of that resistance."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from kvreport.formula.expr import Operand, sqrt
from kvreport.hydraulics.characteristics import Characteristic
from kvreport.hydraulics.roots import peak


def relative_flow(capacity: Operand, n: Operand) -> Operand:
    """q, the flow as a share of the flow at σ = 1."""
    return capacity * sqrt((1 + n**2) / (1 + n**2 * capacity**2))


def capacity_for(flow: Operand, n: Operand) -> Operand:
    """The σ that gives the relative flow q."""
    return flow / sqrt(1 + n**2 - n**2 * flow**2)


def gain(characteristic: Characteristic, travel: float, n: float) -> float:
    """K = dq/dl."""
    stretch = 1 + (n * characteristic.capacity(travel)) ** 2
    return characteristic.slope(travel) * math.sqrt((1 + n * n) / stretch) / stretch


@dataclass(frozen=True)
class InSeries:
    """The installed characteristic of a valve with any inherent one."""

    law: Characteristic
    n: float

    def flow(self, travel: float) -> float:
        """q(l)."""
        return relative_flow(self.law.capacity(travel), self.n)

    def gain(self, travel: float) -> float:
        """K(l)."""
        return gain(self.law, travel, self.n)

    def travel(self, flow: float) -> float:
        """l(q), held at 0 or 1 where the valve cannot give that flow."""
        return self.law.travel(capacity_for(min(flow, 1.0), self.n))

    def gain_deviation(self, low: float, high: float, wanted: Callable[[float], float] = lambda flow: 1.0) -> float:
        """The largest |K − wanted(q)| over the relative flows from `low` to `high` that the valve can give."""

        def deviation(travel: float) -> float:
            return abs(self.gain(travel) - wanted(self.flow(travel)))

        return deviation(peak(deviation, self.travel(low), self.travel(high), self.law.samples))
