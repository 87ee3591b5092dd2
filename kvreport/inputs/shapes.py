"""What each key of a model takes, read from its annotation. The schema, the key reference and import build on it."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BeforeValidator
from pydantic.fields import FieldInfo

from kvreport.formula.text import capitalized
from kvreport.formula.units import Quantity
from kvreport.inputs.fields import About, InputModel, listed, share
from kvreport.inputs.names import known_name
from kvreport.inputs.quantities import Measure

Form = Literal[
    "quantity", "number", "count", "share", "text", "date", "flag", "choice", "table", "map", "list", "row", "any"
]
_PLAIN: dict[object, Form] = {float: "number", int: "count", str: "text", datetime.date: "date", bool: "flag"}
_BOUNDS = ("gt", "ge", "lt", "le", "min_length", "max_length")
FLAG_WORDS = {"true": True, "false": False, "да": True, "нет": False, "истина": True, "ложь": False}


@dataclass(frozen=True)
class Shape:
    """A "table" has the keys of its `model`, a "map" any keys; a "row" is a list of fixed length."""

    form: Form
    measure: Measure | None = None
    choices: tuple[str | int, ...] = ()
    model: type[InputModel] | None = None
    #: One for a list or a map, one a place for a row.
    items: tuple["Shape", ...] = ()
    #: By pydantic's names: gt, ge, lt, le, min_length, max_length.
    bounds: Mapping[str, float] = field(default_factory=dict)
    #: A list that may be given as its one item, or a table that may be given by a name.
    short: bool = False


@dataclass(frozen=True)
class Key:
    name: str
    shape: Shape
    info: FieldInfo

    @property
    def description(self) -> str:
        return self.info.description or self.name

    @property
    def about(self) -> About:
        return About.of(self.info)

    @property
    def title(self) -> str:
        return capitalized(self.about.label or self.name)

    @property
    def example(self) -> str | None:
        """As TOML text."""
        return str(self.info.examples[0]) if self.info.examples else None

    @property
    def default(self) -> str | float | None:
        """The default, if it is worth showing."""
        value = self.info.default
        return value if isinstance(value, str | int | float) and value != "" else None


def _bare(annotation: Any) -> Shape:
    origin, arguments = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _marked(_bare(arguments[0]), arguments[1:])
    if origin in (Union, UnionType):
        options = [_bare(option) for option in arguments if option is not NoneType]
        if all(option.form == "choice" for option in options):
            return Shape("choice", choices=tuple(choice for option in options for choice in option.choices))
        return options[0] if len(options) == 1 else Shape("any")
    if origin is Literal:
        return Shape("choice", choices=arguments)
    if origin is dict:
        return Shape("map", items=(_bare(arguments[1]),))
    if origin in (tuple, list):
        if origin is list or arguments[-1] is Ellipsis:
            return Shape("list", items=(_bare(arguments[0]),))
        return Shape("row", items=tuple(map(_bare, arguments)))
    if isinstance(annotation, type) and issubclass(annotation, InputModel):
        return Shape("table", model=annotation)
    return Shape("quantity" if annotation is Quantity else _PLAIN.get(annotation, "any"))


def _marked(shape: Shape, marks: Any) -> Shape:
    for mark in marks:
        if isinstance(mark, FieldInfo):
            shape = _marked(shape, mark.metadata)
        elif isinstance(mark, Measure):
            shape = replace(shape, measure=mark)
        elif isinstance(mark, BeforeValidator):
            if mark.func is share:
                shape = replace(shape, form="share")
            elif mark.func is listed or shape.form == "table":
                shape = replace(shape, short=True)
        elif bounds := {name: getattr(mark, name) for name in _BOUNDS if getattr(mark, name, None) is not None}:
            # A bound laid over a type's own takes its place.
            replaced = {"gt": "ge", "ge": "gt", "lt": "le", "le": "lt"}
            kept = {name: bound for name, bound in shape.bounds.items() if replaced.get(name) not in bounds}
            shape = replace(shape, bounds={**kept, **bounds})
    return shape


_KEYS: dict[type[InputModel], dict[str, Key]] = {}


def keys_of(model: type[InputModel]) -> Mapping[str, Key]:
    if model not in _KEYS:
        fields = model.model_fields.items()
        _KEYS[model] = {name: Key(name, _marked(_bare(i.annotation), i.metadata), i) for name, i in fields}
    return _KEYS[model]


def respelled(model: type[InputModel], raw: object) -> object:
    """A raw table with each option as the model spells it, whatever its letter case was."""
    if not isinstance(raw, dict):
        return raw
    keys = keys_of(model)
    return {name: _respelled(keys[name].shape, value) if name in keys else value for name, value in raw.items()}


def _respelled(shape: Shape, raw: object) -> object:
    if shape.form == "choice" and isinstance(raw, str):
        by_name = {str(choice): choice for choice in shape.choices}
        return by_name.get(known_name(raw, by_name), raw)
    if shape.form == "flag" and isinstance(raw, str):
        return FLAG_WORDS.get(raw.strip().lower(), raw)
    if shape.model:
        return respelled(shape.model, raw)
    if shape.form == "list":
        item = shape.items[0]
        return [_respelled(item, value) for value in raw] if isinstance(raw, list) else _respelled(item, raw)
    if shape.form == "map" and isinstance(raw, dict):
        return {name: _respelled(shape.items[0], value) for name, value in raw.items()}
    return raw
