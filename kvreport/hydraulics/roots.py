"""Solving an equation in one unknown. SciPy would cost more to import than a whole `calc` takes."""

from collections.abc import Callable


def bisect(function: Callable[[float], float], low: float, high: float) -> float:
    """The root of a function that changes sign between `low` and `high`, to the last bit."""
    rising = function(low) < function(high)
    while low < (middle := (low + high) / 2) < high:
        if (function(middle) < 0) == rising:
            low = middle
        else:
            high = middle
    return middle
