"""The stages of a reducing station. Pressures are absolute."""

import math

from kvreport.formula.expr import Operand, sqrt


def middle_pressure(inlet: Operand, outlet: Operand) -> Operand:
    """Between two stages of one pressure ratio, which keeps both as far from choking as they can be."""
    return sqrt(inlet * outlet)


def stages_needed(inlet: float, outlet: float, choking_ratio: float) -> int:
    """The fewest stages of one pressure ratio whose Δp/P1 stays below `choking_ratio`, which is below 1."""
    return math.floor(math.log(outlet / inlet) / math.log(1 - choking_ratio) + 1e-9) + 1
