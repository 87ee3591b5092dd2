"""From an expression tree to mathematical notation.

Brackets and the number of digits are decided here and nowhere else: a renderer draws these nodes as they are.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from enum import IntEnum

from kvreport.formula.expr import Binary, Call, Const, Expr, FormulaError, Var, evaluate
from kvreport.formula.numbers import DIGITS, MAX_DIGITS, last_place, rounded, split_number, typed_digits
from kvreport.formula.terms import Symbol
from kvreport.formula.text import NBSP, plain


@dataclass(frozen=True, slots=True)
class Atom:
    """Marked text (see `text`): a number, a letter, a function's name or a unit."""

    text: str


@dataclass(frozen=True, slots=True)
class Sign:
    """An operator between two operands; a line may break here."""

    text: str


@dataclass(frozen=True, slots=True)
class Fraction:
    numerator: Row
    denominator: Row


@dataclass(frozen=True, slots=True)
class Scripts:
    base: Row
    index: str = ""
    power: Row = ()


@dataclass(frozen=True, slots=True)
class Radical:
    body: Row


@dataclass(frozen=True, slots=True)
class Brackets:
    """Round brackets, or the bars of a modulus."""

    body: Row
    bars: bool = False


Node = Atom | Sign | Fraction | Scripts | Radical | Brackets
Row = tuple[Node, ...]

EQUALS = Sign("=")
TIMES = Sign("·")


class _Binding(IntEnum):
    """How tightly a printed piece holds together."""

    NEGATIVE = 0  # starts with a minus
    SUM = 1
    PRODUCT = 2
    COMPOUND = 3  # a fraction, power, root or function: safe as a factor, not as the base of a power
    ATOM = 4


_Piece = tuple[Row, _Binding]
_Leaf = Callable[[Var | Const], _Piece]


def symbol_row(symbol: Symbol) -> Row:
    base = (Atom(symbol.marked_base),)
    return (Scripts(base, symbol.index),) if symbol.index else base


def _number(value: float, digits: int) -> _Piece:
    mantissa, power = split_number(value, digits)
    row: Row = (Atom(mantissa),)
    if power:
        row += (TIMES, Scripts((Atom("10"),), power=(Atom(power),)))
    return row, _Binding.NEGATIVE if value < 0 else _Binding.PRODUCT if power else _Binding.ATOM


def _constant(constant: Const, digits: int = DIGITS) -> _Piece:
    if constant.name:
        return (Atom(constant.name),), _Binding.ATOM
    return _number(constant.value, max(digits, typed_digits(constant.value)))


def _at_least(piece: _Piece, binding: _Binding) -> Row:
    return piece[0] if piece[1] >= binding else (Brackets(piece[0]),)


def _binary(expr: Binary, leaf: _Leaf) -> _Piece:
    left, right = _lay_out(expr.left, leaf), _lay_out(expr.right, leaf)
    if expr.op == "/":
        return (Fraction(left[0], right[0]),), _Binding.COMPOUND
    if expr.op == "^":
        base = _at_least(left, _Binding.ATOM)
        if isinstance(base[0], Scripts):  # an indexed letter takes its power over the index
            return (Scripts(base[0].base, base[0].index, right[0]),), _Binding.COMPOUND
        return (Scripts(base, power=right[0]),), _Binding.COMPOUND
    if expr.op == "*":
        return (*_at_least(left, _Binding.PRODUCT), TIMES, *_at_least(right, _Binding.PRODUCT)), _Binding.PRODUCT
    sign, tight = (Sign("+"), _Binding.SUM) if expr.op == "+" else (Sign("−"), _Binding.PRODUCT)
    return (*left[0], sign, *_at_least(right, tight)), min(left[1], _Binding.SUM)


def _call(expr: Call, leaf: _Leaf) -> _Piece:
    first, *others = (_lay_out(argument, leaf) for argument in expr.arguments)
    if expr.function == "neg":
        return (Atom("−"), *_at_least(first, _Binding.PRODUCT)), _Binding.NEGATIVE
    if expr.function == "sqrt":
        return (Radical(first[0]),), _Binding.COMPOUND
    if expr.function == "abs":
        return (Brackets(first[0], bars=True),), _Binding.ATOM
    body = first[0]
    for row, _ in others:
        body += (Sign(";"), *row)
    return (Atom(expr.function), Brackets(body)), _Binding.COMPOUND


def _lay_out(expr: Expr, leaf: _Leaf) -> _Piece:
    if isinstance(expr, Binary):
        return _binary(expr, leaf)
    if isinstance(expr, Call):
        return _call(expr, leaf)
    assert isinstance(expr, Var | Const)
    return leaf(expr)


def symbolic(expr: Expr) -> Row:
    """The formula in letters."""

    def leaf(node: Var | Const) -> _Piece:
        return (symbol_row(node.term.symbol), _Binding.ATOM) if isinstance(node, Var) else _constant(node)

    return _lay_out(expr, leaf)[0]


def _leaf_digits(node: Var | Const, digits: int) -> int:
    return max(digits, node.digits if isinstance(node, Var) else typed_digits(node.value))


def _reproduces(expr: Expr, result: Var, digits: int) -> bool:
    def as_printed(node: Var | Const) -> float:
        if isinstance(node, Const) and node.name:
            return node.value
        return float(rounded(node.value, _leaf_digits(node, digits)))

    try:
        redone = evaluate(expr, as_printed)
    except FormulaError:
        return False
    if result.value == 0:
        return redone == 0
    return abs(Decimal(repr(redone)) - rounded(result.value)) < last_place(result.value)


def substitution(expr: Expr, result: Var) -> Row:
    """The formula in numbers, with as many digits as it takes to get the printed result to its last ± 1."""
    digits = next((n for n in range(DIGITS, MAX_DIGITS) if _reproduces(expr, result, n)), MAX_DIGITS)

    def leaf(node: Var | Const) -> _Piece:
        return _constant(node, digits) if isinstance(node, Const) else _number(node.value, _leaf_digits(node, digits))

    return _lay_out(expr, leaf)[0]


@dataclass(frozen=True)
class Equation:
    """symbol = formula = substitution = result unit."""

    symbol: Row
    formula: Row
    substitution: Row
    result: Row
    unit: str

    @classmethod
    def of(cls, expr: Expr, result: Var) -> Equation:
        return cls(
            symbol_row(result.term.symbol),
            symbolic(expr),
            substitution(expr, result),
            _number(result.value, DIGITS)[0],
            result.term.unit.label,
        )

    @property
    def row(self) -> Row:
        """The whole line; a member that would only repeat its neighbour is left out."""
        row = self.symbol
        previous = row
        for member in (self.formula, self.substitution, self.result):
            if member != previous:
                row += (EQUALS, *member)
            previous = member
        return (*row, Atom(NBSP + self.unit)) if self.unit else row


def linear(row: Row) -> str:
    """The notation on one line of plain text. What a rule or a raised position groups gets braces."""
    return "".join(map(_linear_node, row))


def _linear_node(node: Node) -> str:
    match node:
        case Atom():
            return plain(node.text)
        case Sign():
            return {"·": "·", ";": "; "}.get(node.text, f" {node.text} ")
        case Fraction():
            return f"{{{linear(node.numerator)}}}/{{{linear(node.denominator)}}}"
        case Scripts():
            return linear(node.base) + node.index + (f"^{{{linear(node.power)}}}" if node.power else "")
        case Radical():
            return f"√{{{linear(node.body)}}}"
        case Brackets():
            return f"abs({linear(node.body)})" if node.bars else f"({linear(node.body)})"
