"""Fitting an inherent characteristic to points (l, σ), by least squares in σ."""

import math
from collections.abc import Callable, Sequence

from kvreport.hydraulics.characteristics import Characteristic, EqualPercentage, Linear, Parabolic, Polynomial
from kvreport.hydraulics.roots import peak

Points = Sequence[tuple[float, float]]

#: Coefficients are rounded to what the note prints, so that its formula is the one that is used.
_DIGITS = 5
_LOWEST_INITIAL, _HIGHEST_INITIAL = 1e-4, 0.99


def _printed(value: float) -> float:
    return 0.0 if abs(value) < 1e-7 else float(f"{value:.{_DIGITS}g}")


def _residuals(law: Characteristic, points: Points) -> list[float]:
    return [law.capacity(travel) - capacity for travel, capacity in points]


def largest_error(law: Characteristic, points: Points) -> float:
    """As a share of Kvs."""
    return max(map(abs, _residuals(law, points)))


def rms_error(law: Characteristic, points: Points) -> float:
    return math.hypot(*_residuals(law, points)) / math.sqrt(len(points))


def _initial(rise: Callable[[float], float], points: Points) -> float:
    """σ0 of σ = σ0 + (1 − σ0)·rise(l), which is linear in it."""
    product = sum((capacity - rise(travel)) * (1 - rise(travel)) for travel, capacity in points)
    square = sum((1 - rise(travel)) ** 2 for travel, _ in points)
    return _printed(min(max(product / square, 0.0), _HIGHEST_INITIAL))


def fit_linear(points: Points) -> Linear:
    """Like the other two standard curves it ends at σ(1) = 1, so only σ0 is free."""
    return Linear(_initial(lambda travel: travel, points))


def fit_parabolic(points: Points) -> Parabolic:
    return Parabolic(_initial(lambda travel: travel**2, points))


def fit_equal_percentage(points: Points) -> EqualPercentage:
    bounds = math.log(_LOWEST_INITIAL), math.log(_HIGHEST_INITIAL)
    best = peak(lambda log: -rms_error(EqualPercentage(math.exp(log)), points), *bounds)
    return EqualPercentage(_printed(math.exp(best)))


def fit_polynomial(points: Points, degree: int) -> Polynomial | None:
    """None if the polynomial does not rise all the way, and so is no characteristic."""
    from numpy.polynomial.polynomial import polyfit

    travels, capacities = zip(*points, strict=True)
    coefficients = polyfit(travels, capacities, degree, full=True)[0]
    law = Polynomial(tuple(_printed(float(coefficient)) for coefficient in coefficients))
    return law if all(law.slope(step / 100) > 0 for step in range(1, 100)) else None
