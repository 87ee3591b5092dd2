"""Validating a table against a model, with pydantic's errors put into Russian."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar, get_args

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from kvreport.formula.numbers import exact
from kvreport.inputs.fields import InputModel
from kvreport.inputs.problems import Flaw, KeyPath, quoted, suggestion
from kvreport.inputs.shapes import respelled
from kvreport.inputs.thousands import with_separators_named

Model = TypeVar("Model", bound=InputModel)

_TABLE = "ожидается таблица: { ключ = значение, … }"
_LIST = "ожидается список в квадратных скобках или таблицы с заголовком в двойных скобках"
_FIXED = {
    "model_type": _TABLE,
    "dict_type": _TABLE,
    "tuple_type": _LIST,
    "list_type": _LIST,
    "bool_type": "ожидается true или false",
    "bool_parsing": "ожидается true или false",
    "string_type": "ожидается текст в кавычках",
    "missing": "в списке не хватает значения",
}
#: Errors of one table that get the nearest key; finding it is slow, and a table with more is no mere slip.
_ADVISED = 8
_BOUNDS = {"gt": "больше", "ge": "не меньше", "lt": "меньше", "le": "не больше"}


def _model_in(annotation: object) -> type[InputModel] | None:
    if isinstance(annotation, type) and issubclass(annotation, InputModel):
        return annotation
    return next(filter(None, map(_model_in, get_args(annotation))), None)


def _owner(model: type[InputModel], path: KeyPath) -> type[InputModel]:
    """The model of the table that holds the last key of `path`."""
    for key in path[:-1]:
        if isinstance(key, str) and key in model.model_fields:
            model = _model_in(model.model_fields[key].annotation) or model
    return model


def _complaint(error: ErrorDetails) -> str:
    kind, context = error["type"], error.get("ctx", {})
    if kind == "value_error":
        return str(context["error"])
    if kind == "model_type" and isinstance(error["input"], list):
        return "ожидается одна таблица, а не список: заголовок пишут в одинарных скобках, значение — в фигурных"
    if kind == "literal_error":
        known = [name.strip(" '") for name in re.split(", | or ", context["expected"])]
        return f"значение {quoted(error['input'])} не подходит; {suggestion(str(error['input']), known)}"
    if kind == "too_short":
        return f"слишком мало значений: нужно не меньше {context['min_length']}"
    if kind == "too_long":
        return f"слишком много значений: допустимо не больше {context['max_length']}"
    for bound, words in _BOUNDS.items():
        if bound in context:
            return f"значение должно быть {words} {exact(context[bound])}, а задано {quoted(error['input'])}"
    return _FIXED.get(kind, f"значение {quoted(error['input'])} не подходит")


def at_key(path: KeyPath, complaint: str) -> Flaw:
    """A flaw whose message starts with the key it is about."""
    keys = ".".join(quoted(key)[1:-1] for key in path if isinstance(key, str))
    return Flaw(path, f"{keys}: {complaint}" if keys else complaint)


def key_suggestion(typed: str, model: type[InputModel]) -> str:
    """The nearest key; for one written in Russian, those whose descriptions have its words."""
    stems = [word[:5] for word in re.findall("[а-яё]{3,}", typed.lower())]
    described = [
        key
        for key, field in model.model_fields.items()
        if stems and all(stem in (field.description or "").lower() for stem in stems)
    ]
    if described:
        hints = " или ".join(f"{key} ({model.model_fields[key].description})" for key in described[:3])
        return f"ключи пишут по-английски; возможно, имелось в виду {hints}"
    return suggestion(typed, model.model_fields)


def _flaw(model: type[InputModel], error: ErrorDetails, advise: bool) -> Flaw:
    path = tuple(key for key in error["loc"] if key != "[key]")
    key = path[-1] if path else None
    if isinstance(key, str) and error["type"] in ("missing", "extra_forbidden"):
        owner = _owner(model, path)
        if error["type"] == "missing":
            return Flaw(path, f"нужен ключ {owner.hint(key)}")
        return Flaw(path, f"неизвестный ключ {quoted(key)}" + (f"; {key_suggestion(key, owner)}" if advise else ""))
    return at_key(path, _complaint(error))


def _errors(error: ValidationError) -> Iterator[ErrorDetails]:
    """Pydantic also calls a list too short when its items are bad; the items' own errors say enough."""
    errors = error.errors(include_url=False)
    parents = {details["loc"][:length] for details in errors for length in range(len(details["loc"]))}
    return (details for details in errors if details["type"] != "too_short" or details["loc"] not in parents)


def _validated(
    model: type[Model], raw: object, context: Mapping[str, Any] | None, sought: str | None
) -> tuple[Model | None, list[Flaw]]:
    raw = respelled(model, raw)
    implied = {sought: ""} if sought else {}
    flaws = list(model.key_flaws({**raw, **implied})) if isinstance(raw, dict) else []
    try:
        instance = model.model_validate(raw, context=context)
    except ValidationError as error:
        return None, [_flaw(model, details, i < _ADVISED) for i, details in enumerate(_errors(error))] + flaws
    return instance, flaws or list(instance.flaws())


def validate(
    model: type[Model], raw: object, context: Mapping[str, Any] | None = None, sought: str | None = None
) -> tuple[Model | None, list[Flaw]]:
    """The model if every field is valid, and all flaws found, with paths from `raw`.

    `sought` is a key that the calculation will find. It counts as given.
    """
    instance, flaws = _validated(model, raw, context, sought)
    return instance, with_separators_named(raw, flaws, lambda other: _validated(model, other, context, sought)[1])
