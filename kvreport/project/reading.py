"""Reading one `[[loop]]` with its modes. Every flaw points to the line that gives the value."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.library import Library
from kvreport.formula.units import Basis
from kvreport.inputs.names import folded, known_name
from kvreport.inputs.problems import Flaw, KeyPath, quoted, suggestion
from kvreport.inputs.validation import validate
from kvreport.methods.common.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.project.entries import MAIN_MODE, Entry, Mode
from kvreport.project.layers import NOT_DEFAULTS, NOT_IN_MODE, Layered, ModeHead, with_defaults, with_mode

MAX_MODES = 24
_HEAD = tuple(ModeHead.model_fields)


def is_tables(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(table, dict) for table in value)


def method_name(raw: Mapping[str, Any]) -> str:
    return known_name(str(raw.get("method")).strip(), METHODS)


def _lacks(source: Layered, flaw: Flaw) -> bool:
    """Whether the flaw is about a key that a mode could still supply."""
    return bool(flaw.path) and flaw.path[0] not in source.table and flaw.path[0] not in NOT_IN_MODE


@dataclass(frozen=True)
class Reader:
    library: Library
    pressure_basis: Basis | None
    defaults: Mapping[str, Any]

    def _validate(self, model: type[Loop], table: Mapping[str, Any]) -> tuple[Loop | None, list[Flaw]]:
        return validate(model, dict(table), {"library": self.library, "pressure_basis": self.pressure_basis})

    def unused_default_flaws(self, methods: set[str]) -> Iterator[Flaw]:
        """A default that none of these methods takes must still be good for some method."""
        for key, value in self.defaults.items():
            owners = [method for method in METHODS.values() if key in method.model.model_fields]
            if owners and key not in NOT_DEFAULTS and not any(method.id in methods for method in owners):
                found = (self._validate(method.model, {key: value})[1] for method in owners)
                own = ([flaw for flaw in flaws if flaw.path[:1] == (key,)] for flaws in found)
                yield from (flaw.under("defaults") for flaw in min(own, key=len))

    def entry(self, raw: dict[str, Any], home: KeyPath) -> tuple[Entry | None, list[Flaw]]:
        """The entry if it has no flaws; their paths start at the top of the file."""
        if "method" not in raw:
            return None, [Flaw(home, f"нужен ключ method (метод расчёта); допустимы: {', '.join(METHODS)}")]
        if (name := method_name(raw)) not in METHODS:
            message = f"неизвестный метод {quoted(raw['method'])}; {suggestion(name, METHODS)}"
            return None, [Flaw((*home, "method"), message)]
        model = METHODS[name].model
        own = Layered.at(home, {**raw, "method": name}).without("mode", "modes")
        source = with_defaults(model, own, self.defaults, self.library)
        loop, found = self._validate(model, source.table)
        main = Mode(MAIN_MODE, loop, source, main=True) if loop and not found else None

        tables, flaws = _mode_tables(raw, home)
        working = [table for table in tables if table.table.get("off") is not True]
        # One mode cannot stand in for a key that the loop lacks: the loop's own duty would go unsized.
        found = [flaw for flaw in found if len(working) < 2 or not _lacks(source, flaw)]
        flaws += (self._located(source, flaw) for flaw in found)
        modes, off = [], []
        for table in tables:
            head, mode, more = self._mode(model, source, table, found, main is not None)
            flaws += more
            modes += [mode] if mode else []
            off += [head.name] if head and head.off else []
        modes = _with_main(main, modes)
        flaws += _name_flaws(tables, any(mode.source is source for mode in modes))
        return None if flaws else Entry(tuple(modes), tuple(off)), flaws

    def _mode(
        self, model: type[Loop], loop: Layered, table: Layered, reported: list[Flaw], sound: bool
    ) -> tuple[ModeHead | None, Mode | None, list[Flaw]]:
        """`reported` are the flaws of the loop itself; it is `sound` if it is complete and has none."""
        head, found = validate(ModeHead, {key: table.table[key] for key in _HEAD if key in table.table})
        flaws = [flaw.under(*table.home) for flaw in found]
        own = table.without(*_HEAD)
        if head and head.off:
            message = "в этом режиме контур отключён (off = true): уберите ключ {} или off"
            return head, None, [Flaw(own.place((key,)), message.format(quoted(key))) for key in own.table]
        fixed = [key for key in own.table if key in NOT_IN_MODE and (key in model.model_fields or key == "mode")]
        message = "ключ {} не может зависеть от режима; перенесите его выше первой строки [[loop.mode]]"
        flaws += (Flaw(own.place((key,)), message.format(key)) for key in fixed)
        source = with_mode(model, loop, own.without(*fixed))
        instance, found = self._validate(model, source.table)
        for flaw in found:
            place = source.place(flaw.path)
            if place[: len(table.home)] == table.home and not (flaw in reported and _lacks(source, flaw)):
                flaws.append(Flaw(place, flaw.message))
            elif flaw not in reported:
                # What is good for the loop itself can only be spoilt by the mode.
                flaws.append(Flaw(table.home, flaw.message) if sound else self._located(source, flaw))
        return head, Mode(head.name, instance, source) if head and instance else None, flaws

    def _located(self, source: Layered, flaw: Flaw) -> Flaw:
        """A default may be wrong for one loop only, as a series of another kind is; then the loop is named."""
        place = source.place(flaw.path)
        if place[0] == "defaults" and flaw.path[0] in ("catalog", "select"):
            return Flaw(place, f"{flaw.message} (для метода {source.table['method']})")
        return Flaw(place, flaw.message)


def _mode_tables(raw: dict[str, Any], home: KeyPath) -> tuple[list[Layered], list[Flaw]]:
    advice = "каждый режим начинают строкой [[loop.mode]], в двойных скобках"
    flaws = [Flaw((*home, "modes"), f"неизвестный ключ «modes»; {advice}")] if "modes" in raw else []
    tables = raw.get("mode", [])
    if not is_tables(tables):
        return [], [*flaws, Flaw((*home, "mode"), advice)]
    if len(tables) > MAX_MODES:
        return [], [*flaws, Flaw((*home, "mode", MAX_MODES), f"у контура может быть не больше {MAX_MODES} режимов")]
    return [Layered.at((*home, "mode", index), table) for index, table in enumerate(tables)], flaws


def _with_main(main: Mode | None, modes: list[Mode]) -> list[Mode]:
    """A loop that is complete by itself is a mode too, unless one of its modes repeats it and so names it."""
    if main is None:
        return modes
    for index, mode in enumerate(modes):
        if mode.loop == main.loop:
            return [*modes[:index], replace(mode, main=True), *modes[index + 1 :]]
    return [main, *modes]


def _name_flaws(tables: list[Layered], main_unnamed: bool) -> Iterator[Flaw]:
    seen = set()
    for table in tables:
        if not isinstance(name := table.table.get("name"), str):
            continue
        key = folded(name)
        if key in seen:
            yield Flaw(table.place(("name",)), f"режим {quoted(name)} у этого контура уже есть; дайте другое название")
        elif main_unnamed and key == folded(MAIN_MODE):
            message = f"режим «{MAIN_MODE}» описывают ключи самого контура; дайте этому режиму другое название"
            yield Flaw(table.place(("name",)), message)
        seen.add(key)
