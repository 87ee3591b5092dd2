"""The page's forms as data, read from the input models just as the schema is. The page knows no method."""

from collections.abc import Iterable, Mapping
from typing import Any

import tomli

from kvreport import Library
from kvreport.catalog.description import dn_range, kind_titles
from kvreport.catalog.model import Series
from kvreport.formula.text import capitalized, plain
from kvreport.formula.units import BASIS_LABELS
from kvreport.inputs.fields import InputModel
from kvreport.inputs.quantities import Measure
from kvreport.inputs.shapes import Shape, keys_of
from kvreport.inputs.spellings import unit_labels
from kvreport.inputs.writing import toml_pair
from kvreport.methods.common.losses import LOSS_KEYS, loss_name
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.method import Method
from kvreport.methods.registry import METHODS
from kvreport.network import starter
from kvreport.network.conditions import Network
from kvreport.network.reading import ROLES, network_keys
from kvreport.network.systems import CONNECTIONS, KEYS, KIND_TITLES, REQUIRED_KEYS
from kvreport.project.details import Details
from kvreport.project.labels import choice_labels, suggested_values
from kvreport.project.layers import ModeHead, not_defaults, not_in_modes
from kvreport.project.plant_reading import loop_tables

Json = dict[str, Any]


def _literal(toml: str | None) -> Any:
    return None if toml is None else tomli.loads(f"value = {toml}")["value"]


def _options(pairs: Iterable[tuple[object, str]]) -> list[Json]:
    return [{"value": value, "title": plain(title)} for value, title in pairs]


def _units(measure: Measure) -> list[str]:
    labels = [plain(label) for label in unit_labels(measure.dimensions)]
    bases = {"none": [], "stated": list(BASIS_LABELS.values()), "absolute": [BASIS_LABELS["absolute"]]}[measure.basis]
    return [f"{label} {basis}" for basis in bases for label in labels] or labels


def _shape(shape: Shape, labels: Mapping[str | int, str]) -> Json:
    described: Json = {"form": shape.form, "short": shape.short}
    if shape.measure:
        described |= {"units": _units(shape.measure), "sample": shape.measure.example}
    if shape.choices:
        described["options"] = _options((choice, labels.get(choice, str(choice))) for choice in shape.choices)
    if shape.model:
        described |= {"fields": fields(shape.model), "open": shape.model.model_config.get("extra") == "allow"}
    if shape.bounds.get("max_length") == 2:
        described["pair"] = True
    if shape.items:
        described["item"] = _shape(shape.items[0], labels)
    return described


def fields(model: type[InputModel]) -> list[Json]:
    described = []
    for key in keys_of(model).values():
        about = {"key": key.name, "title": key.title, "hint": key.about.help, "required": key.info.is_required()}
        field = about | {"example": _literal(key.example), "default": key.default}
        field |= _shape(key.shape, choice_labels(key))
        if suggested := suggested_values(key):
            field["options"] = _options(suggested.items())
        if key.name.startswith("losses") and key.shape.form == "map":
            field["options"] = _options((name, loss_name(name)) for name in LOSS_KEYS)
        described.append(field)
    return described


def _method(method: Method[Any]) -> Json:
    return {
        "id": method.id,
        "title": method.title,
        "family": method.family.heading,
        "kind": method.model.kind,
        "fields": fields(method.model),
        "standing": sorted(method.model.standing_keys()),
        "starter": {key: _literal(value) for key, value in method.starter.items()},
    }


def _series(series: Series, library: Library) -> Json:
    """With its options, as further fields of `select`. Two editions of one series are told apart."""
    options = [
        {"key": option.key, "title": capitalized(option.title), "form": "choice"}
        | {"options": _options((choice.name, f"{choice.name} — {choice.text}") for choice in option.choices)}
        for option in series.option
    ]
    purpose = f"DN {dn_range(series)}, {kind_titles(series)}"
    twins = sum(other.title == series.title for other in library.values()) > 1
    title = f"{series.title}, {series.edition}" if twins else series.title
    return {"id": series.id, "title": title, "purpose": purpose, "kinds": series.kinds, "fields": options}


def _blank_plant(library: Library) -> str:
    """A case with no figure in it. It has the series of the starter, and their makers' three-way valves."""
    listed = tomli.loads(starter.TEXT)["defaults"]["catalog"]
    makers = {library[name].maker for name in listed}
    three_way = [own.id for own in library.values() if own.maker in makers and "three-way" in own.kinds]
    catalog = toml_pair("catalog", list(dict.fromkeys([*listed, *three_way])))
    return f'format = 1\n\n[project]\npressure_basis = "gauge"\n\n[defaults]\n{catalog}\n\n[network]\n'


def _plant(library: Library) -> Json:
    """`roles` are by the kind of valve: the keys that the plant reads from such a loop, and those that it gives."""
    methods = {loop.kind: loop.table["method"] for loop in loop_tables([{"method": name} for name in METHODS])}
    return {
        "blank": _blank_plant(library),
        "network": fields(Network),
        "kinds": [{"kind": kind, "title": KIND_TITLES[kind], "connections": own} for kind, own in CONNECTIONS.items()],
        "keys": {connection or "": keys for connection, keys in KEYS.items()},
        "required": REQUIRED_KEYS,
        "roles": {
            kind: {"method": methods[kind], "fields": fields(model), "given": network_keys(model)}
            for kind, model in ROLES.items()
        },
    }


def forms(library: Library) -> Json:
    return {
        "project": fields(Details),
        "mode": fields(ModeHead),
        "methods": [_method(method) for method in METHODS.values()],
        "series": [_series(series, library) for series in library.values()],
        "plant": _plant(library),
        "common": list(ValveLoop.model_fields),
        "notDefaults": not_defaults(),
        "notInMode": not_in_modes(),
    }
