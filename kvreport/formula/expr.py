"""The expression tree. A formula is written once, with Python's operators; see `notation` for printing it."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import reduce
from typing import Literal, TypeVar, final, overload

from kvreport.formula.numbers import DIGITS, number, typed_digits
from kvreport.formula.terms import Term

#: Two figures closer than this share of their size are the same figure with binary noise on it.
NOISE = 1e-12

Operator = Literal["+", "-", "*", "/", "^"]
Function = Literal["neg", "sqrt", "abs", "ln", "lg", "min", "max"]


class FormulaError(ArithmeticError):
    """A formula has no finite real value for its operands."""


class Expr:
    """A node of the tree."""

    __slots__ = ()

    def __add__(self, other: Expr | float) -> Expr:
        return Binary("+", self, as_expr(other))

    def __radd__(self, other: float) -> Expr:
        return Binary("+", as_expr(other), self)

    def __sub__(self, other: Expr | float) -> Expr:
        return Binary("-", self, as_expr(other))

    def __rsub__(self, other: float) -> Expr:
        return Binary("-", as_expr(other), self)

    def __mul__(self, other: Expr | float) -> Expr:
        return Binary("*", self, as_expr(other))

    def __rmul__(self, other: float) -> Expr:
        return Binary("*", as_expr(other), self)

    def __truediv__(self, other: Expr | float) -> Expr:
        return Binary("/", self, as_expr(other))

    def __rtruediv__(self, other: float) -> Expr:
        return Binary("/", as_expr(other), self)

    def __pow__(self, other: Expr | float) -> Expr:
        return Binary("^", self, as_expr(other))

    def __rpow__(self, other: float) -> Expr:
        return Binary("^", as_expr(other), self)

    def __neg__(self) -> Expr:
        return Call("neg", (self,))

    def __abs__(self) -> Expr:
        return Call("abs", (self,))


@dataclass(frozen=True, slots=True)
class Const(Expr):
    """A number of the formula itself, printed whole, or by `name` if it has one."""

    value: float
    name: str = ""


@final
@dataclass(frozen=True, slots=True)
class Var(Expr):
    """A term with its value in the term's unit. A `given` one is printed with all its digits."""

    term: Term
    value: float
    given: bool = False

    @property
    def digits(self) -> int:
        return typed_digits(self.value) if self.given else DIGITS

    @property
    def amount(self) -> str:
        """«4,092 м³/ч»."""
        return self.term.unit.attach(number(self.value, self.digits))

    def __str__(self) -> str:
        """«Kv = 4,092 м³/ч»."""
        return f"{self.term}\u00a0=\u00a0{self.amount}"


@dataclass(frozen=True, slots=True)
class Binary(Expr):
    op: Operator
    left: Expr
    right: Expr


@dataclass(frozen=True, slots=True)
class Call(Expr):
    function: Function
    arguments: tuple[Expr, ...]


#: For a law written once that gives floats to a chart or solver, and a tree to the note.
Operand = TypeVar("Operand", float, Expr)

PI = Const(math.pi, "π")


def as_expr(value: Expr | float) -> Expr:
    return value if isinstance(value, Expr) else Const(float(value))


@overload
def sqrt(value: Expr) -> Expr: ...
@overload
def sqrt(value: float) -> float: ...
def sqrt(value: Expr | float) -> Expr | float:
    return Call("sqrt", (value,)) if isinstance(value, Expr) else math.sqrt(value)


@overload
def ln(value: Expr) -> Expr: ...
@overload
def ln(value: float) -> float: ...
def ln(value: Expr | float) -> Expr | float:
    return Call("ln", (value,)) if isinstance(value, Expr) else math.log(value)


@overload
def lg(value: Expr) -> Expr: ...
@overload
def lg(value: float) -> float: ...
def lg(value: Expr | float) -> Expr | float:
    return Call("lg", (value,)) if isinstance(value, Expr) else math.log10(value)


def minimum(*values: Expr | float) -> Expr:
    return Call("min", tuple(map(as_expr, values)))


def maximum(*values: Expr | float) -> Expr:
    return Call("max", tuple(map(as_expr, values)))


def total(terms: Iterable[Expr]) -> Expr:
    """a + b + c; needs at least one term."""
    return reduce(operator.add, terms)


def less(first: Expr, terms: Iterable[Expr]) -> Expr:
    """first − a − b − c."""
    return reduce(operator.sub, terms, first)


def _add(left: float, right: float) -> float:
    # 0.3 − 0.1 − 0.2 must be zero, or a loop with no drop left would get a huge Kv instead of failing.
    result = left + right
    return 0.0 if abs(result) < NOISE * abs(left) else result


_OPERATIONS: dict[str, Callable[..., float]] = {
    "+": _add,
    "-": lambda left, right: _add(left, -right),
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "sqrt": math.sqrt,
    "abs": abs,
    "ln": math.log,
    "lg": math.log10,
    "min": min,
    "max": max,
}


def _own_value(leaf: Var | Const) -> float:
    return leaf.value


def _apply(name: str, *operands: float) -> float:
    try:
        return _OPERATIONS[name](*operands)
    except (ArithmeticError, ValueError) as error:
        raise FormulaError(f"{name} of {list(operands)}") from error


def evaluate(expr: Expr, read: Callable[[Var | Const], float] = _own_value) -> float:
    """The value of a tree. `read` gives the values of its leaves, say rounded as printed."""
    if isinstance(expr, Binary):
        result = _apply(expr.op, evaluate(expr.left, read), evaluate(expr.right, read))
    elif isinstance(expr, Call):
        result = _apply(expr.function, *[evaluate(argument, read) for argument in expr.arguments])
    else:
        assert isinstance(expr, (Var, Const))
        result = read(expr)
    if not math.isfinite(result):
        raise FormulaError(f"not finite: {result}")
    return result


def variables(expr: Expr) -> Iterator[Var]:
    """The variables of a tree in reading order, repeats included."""
    ahead = [expr]
    while ahead:
        node = ahead.pop()
        if isinstance(node, Binary):
            ahead += node.right, node.left
        elif isinstance(node, Var):
            yield node
        elif isinstance(node, Call):
            ahead += reversed(node.arguments)
