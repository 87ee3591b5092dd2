"""Inequalities that are true as printed."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from kvreport.formula.expr import Var
from kvreport.formula.numbers import DIGITS, MAX_DIGITS, number, rounded, typed_digits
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

    def __str__(self) -> str:
        """What holds in fact: «w = 5,305 м/с > wдоп = 3,5 м/с» for a `≤` that fails."""
        digits = next((n for n in range(DIGITS, MAX_DIGITS) if self._true_with(n)), MAX_DIGITS)
        unit = next(operand.term.unit for operand in self.operands if isinstance(operand, Var))
        text = ""
        for operand, relation in zip(self.operands, ["", *self._relations()], strict=True):
            name = f"{operand.term}{NBSP}={NBSP}" if isinstance(operand, Var) else ""
            sign = f" {relation}{NBSP}" if relation else ""
            text += sign + name + unit.attach(number(_value(operand), _digits(operand, digits)))
        return text


def compare(left: Var | float, relation: Relation, right: Var | float) -> Comparison:
    return Comparison((left, right), relation)


def between(low: Var | float, value: Var, high: Var | float) -> Comparison:
    return Comparison((low, value, high), "≤")
