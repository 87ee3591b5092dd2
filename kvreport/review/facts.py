"""Models as plain data, and data as facts: one dotted key and one value a line."""

import json
import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any

from pydantic import BaseModel

from kvreport.formula.expr import Var
from kvreport.formula.numbers import DIGITS, rounded
from kvreport.formula.units import BASIS_LABELS, Basis, Quantity, Unit
from kvreport.inputs.spellings import find_unit

#: A TOML value that is not a table: text, a number, a flag, or a list of these.
Fact = Any
#: By dotted TOML key, such as `losses."грязевик"`.
Facts = dict[str, Fact]
Table = dict[str, Any]

#: Digits beyond these are binary noise, which differs between machines.
_SURE_DIGITS = 12
#: A result smaller than this, in base units, is what a solver leaves of zero.
_NOTHING = 1e-9
#: Lists under these keys are sets: their order says nothing.
_SETS = ("dn", "kvs", "kinds")
_LEADING = {key: place for place, key in enumerate(["key", "name", "designation", "series", "dn", "kvs"])}
_JSON = json.JSONEncoder(ensure_ascii=False)
_BARE_KEY = re.compile("[A-Za-z0-9_-]+")
_BASES: dict[str | None, Basis] = {label: basis for basis, label in BASIS_LABELS.items()}
_AMOUNT = re.compile(rf"(-?\d+(?:,\d+)?(?:e[-+]\d+)?) (.+?)(?: ({'|'.join(map(re.escape, BASIS_LABELS.values()))}))?")


@dataclass(frozen=True)
class FactChange:
    """`before` or `after` is None where the fact is absent. `mode` names the operating mode that it belongs to."""

    key: str
    before: Fact | None
    after: Fact | None
    mode: str | None = None
    #: "defaults" for an input that the loop takes, or took, from `[defaults]`.
    origin: str | None = None
    #: What the key stands for, and for a check its message as it is now; empty where unknown.
    title: str = ""
    detail: str = ""

    def as_json(self) -> dict[str, Any]:
        return {"key": self.key, "mode": self.mode, "origin": self.origin, "before": self.before, "after": self.after}


def plain_number(value: float) -> float:
    """Without binary noise, and an `int` if it is whole."""
    sure = float(f"{value:.{_SURE_DIGITS}g}")
    return int(sure) if sure.is_integer() and abs(sure) < 1e15 else sure


def amount(value: float, unit: Unit, basis: Basis | None = None) -> str:
    """«6,5 бар изб.», as a case would state it."""
    text = f"{plain_number(value)!r}".replace(".", ",") + f" {unit.label}"
    return f"{text} {BASIS_LABELS[basis]}" if basis else text


def _rounded(value: float, unit: Unit, digits: int) -> float:
    return 0.0 if abs(value * unit.factor) < _NOTHING else float(rounded(float(plain_number(value)), digits))


def printed(variable: Var) -> Fact:
    """A result with the digits and the unit that the note gives it."""
    unit = variable.term.unit
    figure = _rounded(variable.value, unit, variable.digits)
    return amount(figure, unit) if unit.label else plain_number(figure)


def computed(quantity: Quantity) -> Fact:
    """A quantity that nobody typed, rounded like a result."""
    return amount(_rounded(quantity.magnitude, quantity.unit, DIGITS), quantity.unit, quantity.basis)


@cache
def defaults(model: type[BaseModel]) -> dict[str, Any]:
    fields = model.model_fields.items()
    return {key: field.get_default(call_default_factory=True) for key, field in fields if not field.is_required()}


def as_data(value: object, key: str = "") -> Any:
    """What a file states under `key`, as TOML data with one spelling for each value.

    A model's key that is absent or at its default is left out, so a field that a later release adds changes nothing.
    """
    match value:
        case str() | int():
            return value
        case Quantity():
            return amount(value.magnitude, value.unit, value.basis)
        case float():
            return plain_number(value)
        case tuple() | list():
            items = [as_data(item) for item in value]
            return sorted(items) if key in _SETS and _is_flat(items) else items
        case BaseModel():
            usual = defaults(type(value))
            return {name: as_data(item, name) for name, item in value if item is not None and item != usual.get(name)}
        case Mapping():
            return {str(name): as_data(item) for name, item in value.items()}
    return str(value)


def toml_string(text: str) -> str:
    """JSON's escapes are TOML's, but for one sign."""
    return _JSON.encode(text).replace("\x7f", "\\u007f")


@lru_cache(maxsize=4096)
def toml_key(key: str) -> str:
    return key if _BARE_KEY.fullmatch(key) else toml_string(key)


def natural(text: str) -> tuple[list[str | int], str]:
    """A sorting key that puts РК-2 before РК-10, whatever the locale."""
    return [int(part) if i % 2 else part for i, part in enumerate(re.split("([0-9]{1,18})", text))], text


@lru_cache(maxsize=4096)
def key_order(key: str) -> tuple[object, ...]:
    """Keys that say what a table is about come first."""
    return _LEADING.get(key, len(_LEADING)), natural(key)


def is_tables(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _leaves(table: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Fact]]:
    for key, value in table.items():
        path = prefix + toml_key(key)
        if isinstance(value, dict):
            yield from _leaves(value, f"{path}.")
        elif is_tables(value):
            yield from _leaves({str(number): item for number, item in enumerate(value, 1)}, f"{path}.")
        else:
            yield path, as_fact(value)


def as_fact(value: Any) -> Fact:
    """A key that takes one value or several reads the same with one, in brackets or not."""
    return value[0] if isinstance(value, list) and len(value) == 1 and _is_flat(value) else value


def _is_flat(values: list[Any]) -> bool:
    return not any(isinstance(item, list | dict) for item in values)


def flatten(table: Mapping[str, Any]) -> Facts:
    """The tables of a list are numbered from 1."""
    return dict(_leaves(table, ""))


def _quantity(text: str) -> Quantity | None:
    """The reverse of `amount`."""
    if (match := _AMOUNT.fullmatch(text)) and (found := find_unit(match[2])) and found[0].label == match[2]:
        return Quantity(float(match[1].replace(",", ".")), found[0], _BASES.get(match[3]))
    return None


def hashable(fact: Fact) -> object:
    """For looking up a text or a number; a quantity is found whatever its unit."""
    quantity = _quantity(fact) if isinstance(fact, str) else None
    return (plain_number(quantity.value), quantity.unit.dimension) if quantity else fact


def same(left: Fact, right: Fact) -> bool:
    """Equal data; a quantity is equal to itself in other units."""
    if left == right:
        return True
    if isinstance(left, list) and isinstance(right, list):
        return len(left) == len(right) and all(map(same, left, right))
    if isinstance(left, dict) and isinstance(right, dict):
        return left.keys() == right.keys() and all(same(value, right[key]) for key, value in left.items())
    if isinstance(left, str) and isinstance(right, str) and (one := _quantity(left)) and (other := _quantity(right)):
        alike = one.unit.dimension is other.unit.dimension and bool(one.basis) == bool(other.basis)
        return alike and math.isclose(one.value, other.value, rel_tol=1e-10, abs_tol=1e-10)
    return False


def differences(before: Facts, after: Facts) -> Iterator[FactChange]:
    for key in sorted(before.keys() | after.keys(), key=key_order) if before != after else ():
        if not same(before.get(key), after.get(key)):
            yield FactChange(key, before.get(key), after.get(key))


def shown(fact: Fact | None) -> str:
    """A fact in running Russian text."""
    match fact:
        case None:
            return "—"
        case bool():
            return "да" if fact else "нет"
        case int() | float():
            return repr(fact).replace(".", ",")
        case list():
            return "[" + "; ".join(map(shown, fact)) + "]"
    return str(fact) or "«»"
