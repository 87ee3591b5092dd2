"""Roots and maxima in one unknown. SciPy would cost more to import than a whole `calc` takes."""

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


def peak(function: Callable[[float], float], low: float, high: float, samples: int = 40) -> float:
    """Where a function is largest between `low` and `high`, the ends included.

    A scan finds the highest hill and a golden-section search its top, so a hill narrower than a step can be missed.
    """
    grid = [*(low + (high - low) * step / samples for step in range(samples)), high]
    best = max(range(samples + 1), key=lambda index: function(grid[index]))
    left, right = grid[max(best - 1, 0)], grid[min(best + 1, samples)]
    for _ in range(_GOLDEN_STEPS):
        reach = _GOLDEN * (right - left)
        if function(right - reach) < function(left + reach):
            left = right - reach
        else:
            right = left + reach
    return max(grid[best], (left + right) / 2, key=function)
