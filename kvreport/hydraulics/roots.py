"""Roots and maxima in one unknown. SciPy would cost more to import than a whole `calc` takes."""

import math
from collections.abc import Callable

_GOLDEN = (5**0.5 - 1) / 2
#: Narrows the interval to 10⁻⁷ of itself; a smooth top is then flat to the last bit.
_GOLDEN_STEPS = 34


def bisect(function: Callable[[float], float], low: float, high: float) -> float:
    """The root of a function that changes sign between `low` and `high`, to the last bit."""
    rising = function(low) < function(high)
    while low < (middle := (low + high) / 2) < high:
        if (function(middle) < 0) == rising:
            low = middle
        else:
            high = middle
    return middle


def boundary(holds: Callable[[float], bool], inside: float, outside: float) -> float | None:
    """The farthest value from `inside` towards `outside` for which a condition holds; None if not even `inside`.

    Both are positive and may be many orders apart. The condition may jump, and need have no value beyond the boundary.
    """
    if not holds(inside):
        return None
    while not math.isclose(inside, outside, rel_tol=1e-12):
        middle = math.sqrt(inside * outside)
        if holds(middle):
            inside = middle
        else:
            outside = middle
    return inside


def peak(function: Callable[[float], float], low: float, high: float, samples: int = 40) -> float:
    """Where a function is largest between `low` and `high`, the ends included.

    A scan finds the hills and a golden-section search their tops, so a hill narrower than a step can be missed.
    """
    grid = [*(low + (high - low) * step / samples for step in range(samples)), high]
    heights = [-math.inf, *map(function, grid), -math.inf]
    hills = (index for index in range(samples + 1) if heights[index] < heights[index + 1] >= heights[index + 2])
    return max((_top(function, grid, index) for index in hills), key=function)


def _top(function: Callable[[float], float], grid: list[float], best: int) -> float:
    left, right = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
    if best in (0, len(grid) - 1):
        # Still rising at the very end, which is the usual case: the end is the top.
        inwards = grid[best] + (left + right - 2 * grid[best]) * 1e-6
        if function(inwards) <= function(grid[best]):
            return grid[best]
    lower, upper = right - _GOLDEN * (right - left), left + _GOLDEN * (right - left)
    at_lower, at_upper = function(lower), function(upper)
    for _ in range(_GOLDEN_STEPS):
        if at_lower < at_upper:
            left, lower, at_lower = lower, upper, at_upper
            at_upper = function(upper := left + _GOLDEN * (right - left))
        else:
            right, upper, at_upper = upper, lower, at_lower
            at_lower = function(lower := right - _GOLDEN * (right - left))
    return max(grid[best], (left + right) / 2, key=function)
