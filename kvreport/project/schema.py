"""JSON Schemas of case and catalog files, for editors and for forms.

Draft 7 is the newest that TOML editors read. Keys that start with «x-» are for forms: `x-form` is the kind of
field, `x-units` and `x-basis` describe a quantity, and `x-choices` gives values with their Russian labels.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import tomli

from kvreport.catalog.library import Library
from kvreport.catalog.model import Series
from kvreport.formula.text import capitalized
from kvreport.inputs.fields import InputModel
from kvreport.inputs.limits import MAX_LOOPS, MAX_TEXT
from kvreport.inputs.shapes import Key, Shape, keys_of
from kvreport.inputs.spellings import unit_labels
from kvreport.methods.common.losses import LOSS_KEYS, loss_name
from kvreport.methods.method import Method
from kvreport.methods.registry import METHODS
from kvreport.project.case import CaseFile
from kvreport.project.labels import choice_labels, suggested_values
from kvreport.project.layers import MODE_DESCRIPTION, ModeHead, not_defaults, not_in_modes
from kvreport.project.plant_reading import plant_keys

Schema = dict[str, Any]

_DRAFT = "http://json-schema.org/draft-07/schema#"
#: Loose on purpose: an editor must never underline what the program reads.
_NUMBER = r"^[^0-9A-Za-zА-Яа-я]*[0-9]"
_QUANTITY = _NUMBER + r".*[^0-9\s.,]"
_LIMITS = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}


def _sized(shape: Shape, noun: str) -> Schema:
    return {f"{end}{noun}": shape.bounds[f"{end}_length"] for end in ("min", "max") if f"{end}_length" in shape.bounds}


def _choices(labels: Mapping[Any, str]) -> Schema:
    return {"x-choices": [{"value": value, "label": label} for value, label in labels.items()]}


class _Builder:
    """Nested tables go to `definitions`, each once."""

    def __init__(self) -> None:
        self.definitions: dict[str, Schema] = {}
        self._names: dict[type[InputModel], str] = {}

    def define(self, name: str, schema: Schema) -> Schema:
        self.definitions[name] = schema
        return {"$ref": f"#/definitions/{name}"}

    def table(self, model: type[InputModel]) -> Schema:
        keys = keys_of(model).values()
        required = [key.name for key in keys if key.info.is_required()]
        return {
            "type": "object",
            "properties": {key.name: self.key(key) for key in keys},
            **({"required": required} if required else {}),
            "additionalProperties": model.model_config.get("extra") == "allow" and {"type": ["string", "integer"]},
        }

    def key(self, key: Key) -> Schema:
        schema = {"title": key.title, "description": capitalized(key.description), **self.value(key.shape)}
        schema["x-form"] = key.shape.form
        examples = [tomli.loads(f"value = {key.example}")["value"]] if key.example else []
        if labels := choice_labels(key) or suggested_values(key):
            schema |= _choices(labels)
            examples += [value for value in labels if value not in examples and not key.shape.choices]
        if measure := key.shape.measure:
            schema["description"] += f". Единицы: {', '.join(unit_labels(measure.dimensions))}"
        if key.name.startswith("losses") and key.shape.form == "map":
            loss = schema["additionalProperties"]
            schema["properties"] = {name: {"title": capitalized(loss_name(name)), **loss} for name in LOSS_KEYS}
        schema |= {"examples": examples} if examples else {}
        return schema if key.default is None else {**schema, "default": key.default}

    def value(self, shape: Shape) -> Schema:
        if shape.measure:
            units = {"x-units": unit_labels(shape.measure.dimensions), "x-basis": shape.measure.basis}
            return {"type": "string", "pattern": _QUANTITY, **units}
        if shape.model:
            return {"anyOf": [self._nested(shape.model), *([{"type": "string"}] if shape.short else [])]}
        items = [self.value(item) for item in shape.items]
        match shape.form:
            case "number" | "count" | "share":
                limits = {_LIMITS[name]: bound for name, bound in shape.bounds.items()}
                return {
                    "type": ["integer" if shape.form == "count" else "number", "string"],
                    "pattern": _NUMBER,
                    **limits,
                }
            case "text" | "date":
                return {"type": "string", "maxLength": MAX_TEXT}
            case "flag":
                return {"type": "boolean"}
            case "choice":
                return {"enum": list(shape.choices)}
            case "map":
                return {"type": "object", "additionalProperties": items[0], **_sized(shape, "Properties")}
            case "row":
                return {"type": "array", "items": items, "minItems": len(items), "maxItems": len(items)}
            case "list":
                array = {"type": "array", "items": items[0], **_sized(shape, "Items")}
                return {"anyOf": [items[0], array]} if shape.short else array
        return {}

    def _nested(self, model: type[InputModel]) -> Schema:
        if model not in self._names:
            name = model.__name__.lstrip("_")
            self._names[model] = name + "_" * sum(other.rstrip("_") == name for other in self._names.values())
            self.define(self._names[model], self.table(model))
        return {"$ref": f"#/definitions/{self._names[model]}"}

    def loop(self, method: Method[Any], library: Library) -> Schema:
        """A key that the method needs may come from `[defaults]` or from the modes, so it is only `x-required`."""
        table = self.table(method.model)
        keys = table["properties"]
        keys["method"] |= {"const": method.id, "examples": [method.id]}
        if method.model.kind:
            keys["catalog"] |= _series(s for s in library.values() if method.model.kind in s.kinds)
        mode = self.table(ModeHead)
        for name in (
            name for name in keys if name not in not_in_modes(method.model) and name not in mode["properties"]
        ):
            mode["properties"][name] = {"$ref": f"#/definitions/{method.id}/properties/{name}"}
        keys |= {name: self.key(key) for name, key in plant_keys(method).items()}
        keys["mode"] = {"title": "Режимы работы", "description": capitalized(MODE_DESCRIPTION), "type": "array"}
        keys["mode"]["items"] = mode
        starter = {name: tomli.loads(f"value = {text}")["value"] for name, text in method.starter.items()}
        about = {"title": method.title, "examples": [{**starter, "method": method.id}]}
        return self.define(
            method.id, {**about, **table, "required": ["tag", "method"], "x-required": table["required"]}
        )


def _series(series: Iterable[Series]) -> Schema:
    """Offered, but not required: the user may have catalogs of their own."""
    labels = {one.id: one.title for one in series}
    return {**_choices(labels), "examples": list(labels)}


def _defaults(builder: _Builder) -> Schema:
    """Each key as the methods that have it take it."""
    forms: dict[str, dict[str, Schema]] = {}
    for method in METHODS.values():
        for name, key in keys_of(method.model).items():
            if name not in not_defaults(method.model):
                link = {"$ref": f"#/definitions/{method.id}/properties/{name}"}
                forms.setdefault(name, {}).setdefault(repr(builder.value(key.shape)), link)
    keys = {name: {"anyOf": list(links.values())} for name, links in forms.items()}
    return {"type": "object", "properties": keys, "additionalProperties": False}


def case_schema(library: Library) -> Schema:
    """`definitions` has a table for each method, under the method's name."""
    builder = _Builder()
    top = builder.table(CaseFile)
    keys = top["properties"]
    keys["project"] |= {"title": "Проект", "description": "Сведения для титульного листа и основной надписи"}
    keys["defaults"] |= _defaults(builder)
    loops = {"oneOf": [builder.loop(method, library) for method in METHODS.values()]}
    keys["loop"] = {"title": "Контуры", "description": "По таблице [[loop]] на каждый клапан или регулятор"}
    keys["loop"] |= {"type": "array", "items": loops, "minItems": 1, "maxItems": MAX_LOOPS}
    title = "Исходные данные kvreport"
    return {"$schema": _DRAFT, "title": title, **top, "required": ["loop"], "definitions": builder.definitions}


def catalog_schema() -> Schema:
    builder = _Builder()
    return {"$schema": _DRAFT, "title": "Каталог kvreport", **builder.table(Series), "definitions": builder.definitions}
