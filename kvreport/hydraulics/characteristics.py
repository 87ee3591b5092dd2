"""Inherent characteristics σ(l) = Kv/Kvs against the relative travel l, which runs from 0 to 1."""

import math
from abc import ABC, abstractmethod
from bisect import bisect_right
from dataclasses import dataclass
from typing import ClassVar

from kvreport.formula.expr import Const, Expr, Operand, Var, evaluate, ln, sqrt
from kvreport.hydraulics.roots import bisect


class Characteristic(ABC):
    """A rising curve with a derivative and an inverse."""

    #: Steps of a scan over the travel that misses no hill of the installed gain.
    samples: ClassVar[int] = 40

    @abstractmethod
    def capacity(self, travel: Operand) -> Operand:
        """σ(l): a number for a number, a formula for a variable."""

    @abstractmethod
    def slope(self, travel: float) -> float:
        """dσ/dl."""

    def inverse(self, capacity: Var) -> Expr | None:
        """l(σ) as a formula, for a curve that has one; valid from σ(0) to σ(1)."""
        return None

    def travel(self, capacity: float) -> float:
        """l(σ), held at 0 or 1 where σ is beyond the curve's ends: LDMspline stops at 0.987."""
        if capacity <= self.capacity(0.0):
            return 0.0
        if capacity >= self.capacity(1.0):
            return 1.0
        return self._travel_within(capacity)

    def _travel_within(self, capacity: float) -> float:
        return bisect(lambda travel: self.capacity(travel) - capacity, 0.0, 1.0)


def _from_initial(initial: float, rise: Operand) -> Operand:
    return initial + (1 - initial) * rise if initial else rise


def _rise(initial: float, capacity: Expr) -> Expr:
    return (capacity - initial) / (1 - Const(initial)) if initial else capacity


@dataclass(frozen=True)
class Linear(Characteristic):
    """σ = σ0 + (1 − σ0)·l."""

    samples = 6
    initial: float = 0.0

    def capacity(self, travel: Operand) -> Operand:
        return _from_initial(self.initial, travel)

    def slope(self, travel: float) -> float:
        return 1 - self.initial

    def inverse(self, capacity: Var) -> Expr:
        return _rise(self.initial, capacity)

    def _travel_within(self, capacity: float) -> float:
        return (capacity - self.initial) / (1 - self.initial)


@dataclass(frozen=True)
class Parabolic(Characteristic):
    """σ = σ0 + (1 − σ0)·l²."""

    initial: float = 0.0

    def capacity(self, travel: Operand) -> Operand:
        return _from_initial(self.initial, travel**2)

    def slope(self, travel: float) -> float:
        return 2 * (1 - self.initial) * travel

    def inverse(self, capacity: Var) -> Expr:
        return sqrt(_rise(self.initial, capacity))


@dataclass(frozen=True)
class EqualPercentage(Characteristic):
    """σ = σ0^(1 − l). The default σ0 is that of the Soviet sources."""

    samples = 6
    initial: float = 0.04

    def capacity(self, travel: Operand) -> Operand:
        capacity: Operand = self.initial ** (1 - travel)
        return capacity

    def slope(self, travel: float) -> float:
        return -math.log(self.initial) * self.capacity(travel)

    def inverse(self, capacity: Var) -> Expr:
        return 1 - ln(capacity) / ln(Const(self.initial))

    def _travel_within(self, capacity: float) -> float:
        return 1 - math.log(capacity, self.initial)


@dataclass(frozen=True)
class Polynomial(Characteristic):
    """σ = c0 + c1·l + c2·l² + …"""

    coefficients: tuple[float, ...]

    def capacity(self, travel: Operand) -> Operand:
        first, second, *others = self.coefficients
        result = first + second * travel if second >= 0 else first - abs(second) * travel
        for power, factor in enumerate(others, start=2):
            if factor:
                term = abs(factor) * travel**power
                result = result + term if factor > 0 else result - term
        return result

    def slope(self, travel: float) -> float:
        return sum(power * factor * travel ** (power - 1) for power, factor in enumerate(self.coefficients) if power)


@dataclass(frozen=True)
class Tabulated(Characteristic):
    """Straight lines between points (l, σ) that rise from l = 0 to l = 1."""

    points: tuple[tuple[float, float], ...]

    def _segment(self, value: float, axis: int) -> tuple[float, float, float, float]:
        index = bisect_right(self.points, value, 1, len(self.points) - 1, key=lambda point: point[axis])
        return (*self.points[index - 1], *self.points[index])

    def capacity(self, travel: Operand) -> Operand:
        l0, s0, l1, s1 = self._segment(evaluate(travel) if isinstance(travel, Expr) else travel, 0)
        return s0 + (s1 - s0) * (travel - l0) / (l1 - l0)

    def slope(self, travel: float) -> float:
        l0, s0, l1, s1 = self._segment(travel, 0)
        return (s1 - s0) / (l1 - l0)

    def inverse(self, capacity: Var) -> Expr:
        l0, s0, l1, s1 = self._segment(capacity.value, 1)
        return l0 + (Const(l1) - l0) * ((capacity - s0) / (Const(s1) - s0))
