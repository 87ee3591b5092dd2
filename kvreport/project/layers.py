"""Laying a loop's table over `[defaults]`, and a mode's over the loop's, before any value is read."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from pydantic import StrictBool

from kvreport.catalog.library import Library
from kvreport.inputs.fields import InputModel, Name, Scope, about
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import Flaw, KeyPath, quoted, suggestion
from kvreport.inputs.shapes import keys_of
from kvreport.methods.core.loop import Loop
from kvreport.methods.registry import METHODS

#: The keys of every loop that no model marks: a mode may have a `name`, but a default may not.
_OWN = ("name", "mode")
MODE_DESCRIPTION = "режимы работы: в каждом имя и ключи, которые отличаются от ключей контура"


class ModeHead(InputModel):
    """The keys of a `[[loop.mode]]` that are not its method's."""

    name: Name = about("название режима", '"Лето"')
    off: StrictBool = about("в этом режиме контур отключён", "true", False)


def _scoped(models: Iterable[type[Loop]], *scopes: Scope) -> set[str]:
    return {key.name for model in models for key in keys_of(model).values() if key.about.scope in scopes}


def _all_models() -> list[type[Loop]]:
    return [method.model for method in METHODS.values()]


def not_defaults(model: type[Loop] | None = None) -> list[str]:
    """The keys that tell one loop from another, of one method or of all."""
    return sorted({*_OWN, *_scoped([model] if model else _all_models(), "identity")})


def not_in_modes(model: type[Loop] | None = None) -> list[str]:
    """The keys that cannot differ between modes, of one method or of all."""
    return sorted({"mode", *_scoped([model] if model else _all_models(), "identity", "loop")})


@dataclass(frozen=True)
class Layered:
    """A raw table, and where in the file its keys stand. A key that `places` lacks belongs at `home`."""

    table: Mapping[str, Any]
    home: KeyPath
    places: Mapping[KeyPath, KeyPath] = field(default_factory=dict)

    @classmethod
    def at(cls, home: KeyPath, table: Mapping[str, Any]) -> "Layered":
        return cls(table, home, {(key,): (*home, key) for key in table})

    @property
    def default_places(self) -> list[KeyPath]:
        return [place for place in self.places.values() if place[0] == "defaults"]

    def place(self, path: KeyPath) -> KeyPath:
        """The path in the file of a path in the table."""
        for length in (2, 1):
            if path[:length] in self.places:
                return (*self.places[path[:length]], *path[length:])
        return (*self.home, *path)

    def without(self, *keys: str) -> "Layered":
        table = {key: value for key, value in self.table.items() if key not in keys}
        return Layered(table, self.home, {path: place for path, place in self.places.items() if path[0] in table})


def _clashes(model: type[Loop], table: Mapping[str, Any]) -> set[Flaw]:
    """Flaws about keys that exclude each other; the others are about missing keys."""
    flaws = (*model.key_flaws(table), *model.surplus_keys(table))
    return {flaw for flaw in flaws if flaw.path and flaw.path[0] in table}


def _laid_over(model: type[Loop], upper: Layered, lower: Layered) -> Layered:
    """`upper` with the keys of `lower` that it neither gives nor excludes: its `flow` displaces a `heat_load`."""
    table = {**lower.table, **upper.table}
    if _clashes(model, table):
        inherent = _clashes(model, upper.table) | _clashes(model, lower.table)
        table = dict(upper.table)
        # Where one of several keys has to go, tables of losses stay: they describe the circuit itself.
        for key in sorted(lower.table, key=lambda key: (not isinstance(lower.table[key], dict), key)):
            if key not in table and _clashes(model, {**table, key: lower.table[key]}) <= inherent:
                table[key] = lower.table[key]
    inherited = {path: place for path, place in lower.places.items() if path[0] in table.keys() - upper.table.keys()}
    return Layered(table, upper.home, {**inherited, **upper.places})


def _of_kind(catalog: Any, model: type[Loop], library: Library) -> Any:
    """One default list may name valves and regulators alike; each loop takes the series of its own kind."""
    if not isinstance(catalog, list):
        return catalog
    found = ((name, library.get(known_name(str(name).strip(), library))) for name in catalog)
    return [name for name, series in found if series is None or model.kind in series.kinds] or catalog


def with_defaults(model: type[Loop], loop: Layered, defaults: Mapping[str, Any], library: Library) -> Layered:
    """A default applies if the method has its key and the loop does not give it."""
    own = not_defaults(model)
    known = {key: value for key, value in defaults.items() if key in model.model_fields and key not in own}
    if not known:
        return loop
    if "catalog" in known:
        known["catalog"] = _of_kind(known["catalog"], model, library)
    merged = _laid_over(model, loop, Layered.at(("defaults",), known))
    return merged if "catalog" in merged.table or "select" in loop.table else merged.without("select")


def with_mode(model: type[Loop], loop: Layered, mode: Layered) -> Layered:
    """A mode changes a table entry by entry, so that naming one loss does not drop the others."""
    merged = _laid_over(model, mode, loop)
    table, places = dict(merged.table), dict(merged.places)
    for key, own in mode.table.items():
        common = loop.table.get(key)
        if isinstance(own, dict) and isinstance(common, dict) and not (key == "medium" and "name" in own):
            table[key] = {**common, **own}
            places |= {(key, entry): loop.place((key, entry)) for entry in common.keys() - own.keys()}
    return Layered(table, mode.home, places)


def default_flaws(defaults: Mapping[str, Any]) -> Iterator[Flaw]:
    """Keys that cannot be defaults."""
    doubtful = set(defaults)
    # A method is imported on first use, so the rest are left alone once every key is found.
    for method_id in METHODS:
        if not doubtful:
            return
        model = METHODS[method_id].model
        doubtful -= model.model_fields.keys() - not_defaults(model)
    own = not_defaults()
    known = {key: None for model in _all_models() for key in model.model_fields if key not in own}
    for key in defaults:
        if key in own:
            yield Flaw((key,), f"ключ {key} у каждого контура свой; перенесите его из [defaults] в [[loop]]")
        elif key == "pressure_basis":
            yield Flaw((key,), "ключ pressure_basis задают в таблице [project]")
        elif key not in known:
            yield Flaw((key,), f"ключа {quoted(key)} нет ни у одного метода; {suggestion(key, known)}")
