"""Inequalities that are true as printed."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from kvreport.formula.expr import Var
from kvreport.formula.numbers import DIGITS, MAX_DIGITS, exact, number, rounded, typed_digits
from kvreport.formula.text import NBSP

Relation = Literal["<", "≤", ">", "≥"]

_ACCEPTS = {"<": (-1,), "≤": (-1, 0), ">": (1,), "≥": (0, 1)}
_OPPOSITE: dict[Relation, Relation] = {"<": "≥", "≤": ">", ">": "≤", "≥": "<"}


def order(left: float, right: float) -> int:
    """−1, 0 or 1. Binary noise is no difference: a Kvs of 11 meets a requirement of 1.1 · 10."""
    return 0 if math.isclose(left, right, rel_tol=1e-9) else -1 if left < right else 1


def holds(left: float, relation: Relation, right: float) -> bool:
    return order(left, right) in _ACCEPTS[relation]


def _value(operand: Var | float) -> float:
    return operand.value if isinstance(operand, Var) else operand


def _digits(operand: Var | float, digits: int) -> int:
    return max(digits, operand.digits if isinstance(operand, Var) else typed_digits(operand))


@dataclass(frozen=True)
class Comparison:
    """A chain such as `low ≤ x ≤ high`. A bare number is in the unit of the chain's variables."""

    operands: tuple[Var | float, ...]
    relation: Relation

    def __post_init__(self) -> None:
        if len({operand.term.unit for operand in self.operands if isinstance(operand, Var)}) != 1:
            raise ValueError("a comparison needs variables of one unit")

    def _relations(self) -> list[Relation]:
        """The relation that really stands between each pair: the wanted one or its opposite."""
        return [
            self.relation if holds(left, self.relation, right) else _OPPOSITE[self.relation]
            for left, right in pairwise(map(_value, self.operands))
        ]

    def __bool__(self) -> bool:
        return all(relation == self.relation for relation in self._relations())

    def _true_with(self, digits: int) -> bool:
        # Rounding moves a figure by less than a thousandth, so only near neighbours can change places.
        if not any(math.isclose(left, right, rel_tol=0.01) for left, right in pairwise(map(_value, self.operands))):
            return True
        printed = [rounded(_value(operand), _digits(operand, digits)) for operand in self.operands]
        return all(
            int(left.compare(right)) in _ACCEPTS[relation]
            for (left, right), relation in zip(pairwise(printed), self._relations(), strict=True)
        )

    @property
    def variables(self) -> tuple[Var, ...]:
        return tuple(operand for operand in self.operands if isinstance(operand, Var))

    @property
    def slack(self) -> float:
        """How far the tightest pair is from its limit, as a share of the larger figure; negative past the limit."""
        direction = 1 if self.relation in "<≤" else -1
        return min(
            direction * (right - left) / (max(abs(left), abs(right)) or 1.0)
            for left, right in pairwise(map(_value, self.operands))
        )

    def _printed(self) -> Iterator[tuple[str, Var | float, str]]:
        """Each operand with the sign before it and its figure."""
        digits = next((n for n in range(DIGITS, MAX_DIGITS) if self._true_with(n)), MAX_DIGITS)
        for operand, relation in zip(self.operands, ["", *self._relations()], strict=True):
            sign = f" {relation}{NBSP}" if relation else ""
            yield sign, operand, number(_value(operand), _digits(operand, digits))

    @property
    def in_letters(self) -> str:
        """What is required: «w ≤ wдоп»."""
        names = (str(operand.term) if isinstance(operand, Var) else exact(operand) for operand in self.operands)
        return f"{NBSP}{self.relation}{NBSP}".join(names)

    @property
    def in_figures(self) -> str:
        """What holds in fact, without names and units: «5,305 > 3,5»."""
        return "".join(sign + figure for sign, _, figure in self._printed())

    def __str__(self) -> str:
        """What holds in fact: «w = 5,305 м/с > wдоп = 3,5 м/с» for a `≤` that fails."""
        unit, text = self.variables[0].term.unit, ""
        for sign, operand, figure in self._printed():
            name = f"{operand.term}{NBSP}={NBSP}" if isinstance(operand, Var) else ""
            text += sign + name + unit.attach(figure)
        return text


def compare(left: Var | float, relation: Relation, right: Var | float) -> Comparison:
    return Comparison((left, right), relation)


def between(low: Var | float, value: Var, high: Var | float) -> Comparison:
    return Comparison((low, value, high), "≤")
