"""Equipment with a bypass round it, fed through a line under a constant drop."""

from dataclasses import dataclass

from kvreport.formula.expr import Operand, sqrt
from kvreport.hydraulics.characteristics import Characteristic
from kvreport.hydraulics.roots import bisect


def joined(kv: Operand, other: Operand | None) -> Operand:
    """The Kv of two resistances in series. The first may be shut; None offers no resistance."""
    return kv if other is None else kv * other / sqrt(kv**2 + other**2)


def _joined_slope(kv: float, other: float | None) -> float:
    """The derivative of `joined` by its first argument."""
    return 1.0 if other is None else (other / sqrt(kv**2 + other**2)) ** 3


@dataclass(frozen=True)
class InBypass:
    """A two-way valve in the bypass. n is Kvs and m the line's Kv, both over the Kv of the equipment."""

    law: Characteristic
    n: float
    m: float

    def _resistance(self, travel: float) -> float:
        return (1 + self.n * self.law.capacity(travel)) ** 2 + self.m**2

    def flow(self, travel: float) -> float:
        """q1, the flow through the equipment as a share of that at zero travel."""
        return sqrt(self._resistance(0.0) / self._resistance(travel))

    def gain(self, travel: float) -> float:
        """K1 = dq1/dl, which is negative: opening the bypass starves the equipment."""
        opening = self.n * self.law.slope(travel) * (1 + self.n * self.law.capacity(travel))
        return -opening * self.flow(travel) / self._resistance(travel)


@dataclass(frozen=True)
class ThreeWay:
    """A three-way valve whose windows open by σ to the equipment and by 1 − σ to the bypass.

    Capacities are in m³/h, None where a pipe offers no resistance. `head` is √(ΔP/γ), so that Q = Kv·head.
    """

    kvs1: float
    kvs2: float
    equipment: float
    bypass: float | None
    line: float | None
    head: float

    def _branches(self, opening: float) -> tuple[float, float]:
        return joined(opening * self.kvs1, self.equipment), joined((1 - opening) * self.kvs2, self.bypass)

    def total_flow(self, opening: float) -> float:
        return self.head * joined(sum(self._branches(opening)), self.line)

    def mixing_ratio(self, opening: float) -> float:
        first, second = self._branches(opening)
        return first / (first + second)

    def equipment_flow(self, opening: float) -> float:
        return self.mixing_ratio(opening) * self.total_flow(opening)

    def flow(self, opening: float) -> float:
        """q1, the flow through the equipment as a share of that at σ = 1."""
        return self.equipment_flow(opening) / self.equipment_flow(1.0)

    def gain(self, opening: float) -> float:
        """K1 = dq1/dσ."""
        first, second = self._branches(opening)
        rise = self.kvs1 * _joined_slope(opening * self.kvs1, self.equipment)
        fall = self.kvs2 * _joined_slope((1 - opening) * self.kvs2, self.bypass)
        both = first + second
        of_ratio = (rise * second + fall * first) / both**2
        of_total = self.head * _joined_slope(both, self.line) * (rise - fall)
        return (of_ratio * self.total_flow(opening) + first / both * of_total) / self.equipment_flow(1.0)

    def fullest(self) -> float:
        """The σ of the largest total flow. Each branch's Kv is concave in σ, so there is one top and no dip."""
        # The branches' slopes are equal where c·(1 + u·σ²) = 1 + v·(1 − σ)².
        c, u = (self.kvs2 / self.kvs1) ** (2 / 3), (self.kvs1 / self.equipment) ** 2
        v = (self.kvs2 / self.bypass) ** 2 if self.bypass else 0.0
        if c >= 1 + v:
            return 0.0
        if c * (1 + u) <= 1:
            return 1.0
        top: float = (1 + v - c) / (v + sqrt(c * u * (1 + v - c) + v * (c - 1)))
        return top

    def deviation(self, flow: float) -> float:
        """The largest share by which the total flow leaves `flow`, over the whole travel."""
        return max(abs(self.total_flow(opening) / flow - 1) for opening in (0.0, self.fullest(), 1.0))

    def opening_for(self, equipment_flow: float) -> float:
        return bisect(lambda opening: self.equipment_flow(opening) - equipment_flow, 0.0, 1.0)

    def within(self, low: float, high: float) -> list[tuple[float, float]]:
        """The ranges of σ with a total flow from `low` to `high`: none, one, or one each side of the top."""
        top = self.fullest()

        def reaches(flow: float, end: float) -> float:
            """Where the flow rises to `flow` on the way from `end` to the top."""
            if self.total_flow(end) >= flow:
                return end
            return bisect(lambda opening: self.total_flow(opening) - flow, *sorted((end, top)))

        if self.total_flow(top) <= low:
            return []
        if self.total_flow(top) <= high:
            return [(reaches(low, 0.0), reaches(low, 1.0))]
        sides = [(reaches(low, 0.0), reaches(high, 0.0)), (reaches(high, 1.0), reaches(low, 1.0))]
        return [(start, end) for start, end in sides if start < end]
