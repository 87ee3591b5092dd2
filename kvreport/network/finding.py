"""A check of the plant, with the loops that it concerns."""

import math
from dataclasses import dataclass

from kvreport.formula.blocks import Check
from kvreport.nomenclature.checks import Rule


@dataclass(frozen=True)
class Finding:
    """A check, and the loops that it concerns. `lack` is by how many kPa it misses its limit."""

    check: Check
    tags: tuple[str, ...]
    lack: float = 0.0


def rounded_up(value: float, step: float = 10.0) -> float:
    return math.ceil(value / step - 1e-9) * step


def titled(rule: Rule, tag: str) -> str:
    return f"{rule.heading} ({tag})"
