"""Reading one `[[loop]]` with its modes. Every flaw points to the line that gives the value."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.library import Library
from kvreport.formula.units import Basis
from kvreport.inputs.names import folded, known_name
from kvreport.inputs.problems import Flaw, KeyPath, quoted, suggestion
from kvreport.inputs.validation import validate
from kvreport.methods.core.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.project.entries import MAIN_MODE, CaseLoop, OperatingMode
from kvreport.project.layers import Layered, ModeHead, not_in_modes, with_defaults, with_mode

MAX_MODES = 24
_HEAD = tuple(ModeHead.model_fields)
_ZERO = re.compile(r"\s*0+(?:[.,]0+)?(?=\s*[^\d\s.,])")


def is_tables(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(table, dict) for table in value)


def method_name(raw: Mapping[str, Any]) -> str:
    return known_name(str(raw.get("method")).strip(), METHODS)


def _lacks(model: type[Loop], source: Layered, flaw: Flaw) -> bool:
    """Whether the flaw is about a key that a mode could still supply."""
    return bool(flaw.path) and flaw.path[0] not in source.table and flaw.path[0] not in not_in_modes(model)


@dataclass(frozen=True)
class Reader:
    library: Library
    pressure_basis: Basis | None
    defaults: Mapping[str, Any]
    #: The keys that the working modes of the loop in hand state.
    varied: frozenset[str] = frozenset()

    def _validate(self, model: type[Loop], table: Mapping[str, Any]) -> tuple[Loop | None, list[Flaw]]:
        context = {"library": self.library, "pressure_basis": self.pressure_basis}
        return validate(model, dict(table), context, self._sought_key(model, table))

    def _sought_key(self, model: type[Loop], table: Mapping[str, Any]) -> str | None:
        """What some mode states is left to the modes, or forgotten, and not sought; unless `travel` asks for it."""
        key = model.sought_key(table)
        if "travel" in table or key == model.sought_key({**dict.fromkeys(self.varied), **table}):
            return key
        return None

    def unused_default_flaws(self, key: str) -> list[Flaw]:
        """A default that no loop has taken must still be good for some method."""
        found = []
        for method in METHODS.values():
            source = with_defaults(method.model, Layered({}, ()), {key: self.defaults[key]}, self.library)
            if key in source.table:
                flaws = self._validate(method.model, source.table)[1]
                found.append([flaw.under("defaults") for flaw in flaws if flaw.path[:1] == (key,)])
                if not found[-1]:
                    break
        return min(found, key=len, default=[])

    def entry(self, raw: dict[str, Any], home: KeyPath) -> tuple[CaseLoop | None, list[Flaw]]:
        """The entry if it has no flaws; their paths start at the top of the file."""
        tables, _ = _mode_tables(raw, home)
        working = [table.table for table in tables if not (table.table.get("off") or _with_some_flow(table))]
        return replace(self, varied=frozenset().union(*working))._entry(raw, home)

    def _entry(self, raw: dict[str, Any], home: KeyPath) -> tuple[CaseLoop | None, list[Flaw]]:
        if "method" not in raw:
            return None, [Flaw(home, f"нужен ключ method (метод расчёта); допустимы: {', '.join(METHODS)}")]
        if (name := method_name(raw)) not in METHODS:
            message = f"неизвестный метод {quoted(raw['method'])}; {suggestion(name, METHODS)}"
            return None, [Flaw((*home, "method"), message)]
        model = METHODS[name].model
        own = Layered.at(home, {**raw, "method": name}).without("mode", "modes")
        source = with_defaults(model, own, self.defaults, self.library)
        loop, found = self._validate(model, source.table)
        main = OperatingMode(MAIN_MODE, loop, source, main=True) if loop and not found else None

        tables, flaws = _mode_tables(raw, home)
        heads = [validate(ModeHead, {key: table.table[key] for key in _HEAD if key in table.table}) for table in tables]
        stand_ins = [_with_some_flow(table) for table in tables]
        off = tuple(head.name for (head, _), idle in zip(heads, stand_ins, strict=True) if head and (head.off or idle))
        # One mode cannot stand in for a key that the loop lacks: the loop's own duty would go unsized.
        found = [
            flaw for flaw in found if len(tables) < 2 or len(tables) == len(off) or not _lacks(model, source, flaw)
        ]
        flaws += (self._located(source, flaw) for flaw in found)
        modes: list[OperatingMode] = []
        idle_modes: list[OperatingMode] = []
        shut = []
        for table, (head, head_flaws), idle in zip(tables, heads, stand_ins, strict=True):
            flaws += (flaw.under(*table.home) for flaw in head_flaws)
            if head and head.off:
                shut.append((head.name, table.without(*_HEAD)))
                continue
            instance, merged, more = self._mode(model, source, (idle or table).without(*_HEAD), found, main is not None)
            flaws += more
            if head and instance:
                (idle_modes if idle else modes).append(OperatingMode(head.name, instance, merged))
        modes = _with_main(main, modes)
        for name, table in shut:
            mode, more = self._off_mode(model, name, table, source, modes)
            flaws += more
            idle_modes += [mode] if mode else []
        flaws += _name_flaws(tables, any(mode.source is source for mode in modes))
        if flaws:
            return None, flaws
        catalogs = tuple(self.library[series] for series in modes[0].loop.series_ids)
        return CaseLoop(tuple(modes), off, tuple(idle_modes), catalogs), []

    def _mode(
        self, model: type[Loop], loop: Layered, table: Layered, reported: list[Flaw], sound: bool
    ) -> tuple[Loop | None, Layered, list[Flaw]]:
        """`reported` are the flaws of the loop itself; it is `sound` if it is complete and has none."""
        fixed = [key for key in table.table if key in not_in_modes(model)]
        message = "ключ {} не может зависеть от режима; перенесите его выше первой строки [[loop.mode]]"
        flaws = [Flaw(table.place((key,)), message.format(key)) for key in fixed]
        source = with_mode(model, loop, table.without(*fixed))
        instance, found = self._validate(model, source.table)
        for flaw in found:
            place = source.place(flaw.path)
            if place[: len(table.home)] == table.home and not (flaw in reported and _lacks(model, source, flaw)):
                flaws.append(Flaw(place, flaw.message))
            elif flaw not in reported:
                # What is good for the loop itself can only be spoilt by the mode.
                flaws.append(Flaw(table.home, flaw.message) if sound else self._located(source, flaw))
        return instance, source, flaws

    def _off_mode(
        self, model: type[Loop], name: str, table: Layered, loop: Layered, working: Sequence[OperatingMode]
    ) -> tuple[OperatingMode | None, list[Flaw]]:
        """A mode with `off = true`. It may state pressures and temperatures, which need not make a duty that flows."""
        allowed = model.standing_keys()
        message = (
            "в этом режиме контур отключён (off = true), и задать можно только давления и температуры: "
            "уберите ключ {} или off"
        )
        flaws = [Flaw(table.place((key,)), message.format(quoted(key))) for key in table.table if key not in allowed]
        if flaws or not working:
            return None, flaws
        source = with_mode(model, loop, table)
        required = {key for key, field in model.model_fields.items() if field.is_required()}
        borrowed = {key: working[0].source.table[key] for key in required - source.table.keys()}
        instance, found = self._validate(model, {**borrowed, **source.table})
        if instance is None:
            return None, [Flaw(table.place(flaw.path), flaw.message) for flaw in found if flaw.path[0] in table.table]
        return OperatingMode(name, instance, source), []

    def _located(self, source: Layered, flaw: Flaw) -> Flaw:
        """A default may be wrong for one loop only, as a series of another kind is; then the loop is named."""
        place = source.place(flaw.path)
        if place[0] == "defaults" and flaw.path[0] in ("catalog", "select"):
            return Flaw(place, f"{flaw.message} (для метода {source.table['method']})")
        return Flaw(place, flaw.message)


def _with_some_flow(table: Layered) -> Layered | None:
    """A zero flow or load shuts a mode off. Its keys are still read for mistakes, with 1 in place of the zero."""
    for key in ("flow", "heat_load"):
        if isinstance(text := table.table.get(key), str) and (zero := _ZERO.match(text)):
            return replace(table, table={**table.table, key: f"1{text[zero.end() :]}"})
    return None


def _mode_tables(raw: dict[str, Any], home: KeyPath) -> tuple[list[Layered], list[Flaw]]:
    advice = "каждый режим начинают строкой [[loop.mode]], в двойных скобках"
    flaws = [Flaw((*home, "modes"), f"неизвестный ключ «modes»; {advice}")] if "modes" in raw else []
    tables = raw.get("mode", [])
    if not is_tables(tables):
        return [], [*flaws, Flaw((*home, "mode"), advice)]
    if len(tables) > MAX_MODES:
        return [], [*flaws, Flaw((*home, "mode", MAX_MODES), f"у контура может быть не больше {MAX_MODES} режимов")]
    return [Layered.at((*home, "mode", index), table) for index, table in enumerate(tables)], flaws


def _with_main(main: OperatingMode | None, modes: list[OperatingMode]) -> list[OperatingMode]:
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
