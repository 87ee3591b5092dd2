"""Two editions of a series: the entries in which they differ, and any edition between the two."""

from collections.abc import Callable, Container
from dataclasses import dataclass
from typing import Any, Literal

from kvreport.review.facts import FactChange, Facts, Table, differences, flatten, hashable, natural, same, shown

Entry = Literal["series", "size", "option", "choice", "actuator", "characteristic", "order"]
Action = Literal["added", "removed", "changed"]


@dataclass(frozen=True, eq=False)
class EntryChange:
    """`name` tells the entry from others of its kind; `facts` leaves out what the name says."""

    entry: Entry
    name: str
    action: Action
    facts: tuple[FactChange, ...]

    def as_json(self) -> dict[str, Any]:
        facts = [{"key": fact.key, "before": fact.before, "after": fact.after} for fact in self.facts]
        return {"entry": self.entry, "name": self.name, "change": self.action, "facts": facts}


@dataclass(frozen=True)
class _Kind:
    """A list of entries: the keys that identify one, and its name."""

    entry: Entry
    identity: tuple[str, ...]
    name: str


_LISTS = {
    "sizes": _Kind("size", ("dn", "kvs"), "DN {dn}, Kvs {kvs}"),
    "option": _Kind("option", ("key",), "{key}"),
    "choices": _Kind("choice", ("name",), "{owner} = {name}"),
    "actuator": _Kind("actuator", ("name", "force"), "{name}, {force}"),
}
#: They say which file it is, not what is in it.
_NOT_CONTENT = ("id", "format")

#: Gives a part of the data with only the given changes made; None if the part is then absent.
_Blend = Callable[[Container[EntryChange]], Any]
#: Positions in the old and in the new list.
_Pair = tuple[int | None, int | None]


def entry_names(valve: Facts) -> set[str]:
    """The names of the size and the choices that a recorded valve is made of."""
    options = ((key.removeprefix("option."), name) for key, name in valve.items() if key.startswith("option."))
    size = _LISTS["sizes"].name.format(dn=shown(valve.get("dn")), kvs=shown(valve.get("kvs")))
    return {size, *(_LISTS["choices"].name.format(owner=key, name=name) for key, name in options)}


def _pairs(old: list[Table], new: list[Table], identity: tuple[str, ...]) -> list[_Pair]:
    """Among entries of one name, the most alike are taken for the same entry."""
    namesakes: dict[tuple[object, ...], list[int]] = {}
    for j, after in enumerate(new):
        namesakes.setdefault(tuple(hashable(after.get(key)) for key in identity), []).append(j)
    candidates = sorted(
        (len(list(differences(flatten(before), flatten(new[j])))), i, j)
        for i, before in enumerate(old)
        for j in namesakes.get(tuple(hashable(before.get(key)) for key in identity), ())
    )
    partners: dict[int, int] = {}
    added = set(range(len(new)))
    for _, i, j in candidates:
        if i not in partners and j in added:
            partners[i] = j
            added.remove(j)
    return [*((i, partners.get(i)) for i in range(len(old))), *((None, j) for j in sorted(added))]


def _in_order(pairs: list[_Pair], side: int) -> list[_Pair]:
    """In the order of one list; an entry that it lacks follows its predecessor in the other."""

    def present(which: int) -> list[_Pair]:
        return sorted((pair for pair in pairs if pair[which] is not None), key=lambda pair: pair[which] or 0)

    merged, others = present(side), present(1 - side)
    for previous, pair in zip([None, *others], others, strict=False):
        if pair[side] is None:
            merged.insert(merged.index(previous) + 1 if previous else 0, pair)
    return merged


class CatalogDiff:
    """What differs between two snapshots of a series. `old` or `new` is None for a series only one side has."""

    def __init__(self, old: Table | None, new: Table | None) -> None:
        self.old, self.new = old, new
        self._changes: list[EntryChange] = []
        self._blend = self._table(old, new, "") if old and new else None

    @property
    def id(self) -> str:
        return str((self.new or self.old or {})["id"])

    @property
    def action(self) -> Action:
        return _action(self.old, self.new)

    @property
    def changes(self) -> tuple[EntryChange, ...]:
        return tuple(self._changes)

    @property
    def changed(self) -> bool:
        return self._blend is None or bool(self._changes)

    def blend(self, made: Container[EntryChange]) -> Table:
        """The old edition with only some of the changes made."""
        assert self._blend
        table: Table = self._blend(made)
        return table

    def as_json(self) -> dict[str, Any]:
        sides = {"before": self.old, "after": self.new}
        return {
            "id": self.id,
            "change": self.action,
            **{side: table and {"id": table["id"], "edition": table["edition"]} for side, table in sides.items()},
            "entries": [change.as_json() for change in self._changes],
        }

    def _whole(self, entry: Entry, name: str, old: Any, new: Any, facts: tuple[Table, Table]) -> _Blend:
        """One entry, which is taken either as it was or as it is."""
        if same(old, new):
            return _constant(new)
        change = EntryChange(entry, name, _action(old, new), tuple(differences(*map(flatten, facts))))
        self._changes.append(change)
        return lambda made: new if change in made else old

    def _table(self, old: Table, new: Table, owner: str) -> _Blend:
        """The series itself, or the option that `owner` names."""
        parts: dict[str, _Blend] = {}
        places = {key: place for place, key in enumerate([*_LISTS, "characteristics"])}
        for key in sorted(old.keys() | new.keys(), key=lambda key: (places.get(key, len(places)), key)):
            before, after = old.get(key), new.get(key)
            if key in _LISTS:
                parts[key] = self._list(key, before or [], after or [], owner)
            elif key == "characteristics":
                parts[key] = self._curves(before or {}, after or {})
            elif key in _NOT_CONTENT:
                parts[key] = _constant(after)
            else:
                entry: Entry = "option" if owner else "series"
                parts[key] = self._whole(entry, owner or key, before, after, ({key: before}, {key: after}))
        return _assembled(parts)

    def _curves(self, old: Table, new: Table) -> _Blend:
        parts = {}
        for name in sorted(old.keys() | new.keys(), key=natural):
            before, after = old.get(name), new.get(name)
            parts[name] = self._whole("characteristic", name, before, after, (before or {}, after or {}))
        return _assembled(parts)

    def _list(self, key: str, old: list[Table], new: list[Table], owner: str) -> _Blend:
        kind = _LISTS[key]
        pairs = _pairs(old, new, kind.identity)
        as_was, as_is = _in_order(pairs, 0), _in_order(pairs, 1)
        parts = {
            (i, j): self._item(kind, None if i is None else old[i], None if j is None else new[j], owner)
            for i, j in as_is
        }
        order = _constant(as_is)
        if [pair for pair in as_was if None not in pair] != [pair for pair in as_is if None not in pair]:
            # The first of several equally good entries is the one chosen.
            order = self._whole("order", owner or key, as_was, as_is, ({}, {}))
        return lambda made: [item for pair in order(made) if (item := parts[pair](made)) is not None]

    def _item(self, kind: _Kind, old: Table | None, new: Table | None, owner: str) -> _Blend:
        item = new or old or {}
        name = kind.name.format(owner=owner, **{key: shown(item.get(key)) for key in kind.identity})
        name = name.removesuffix(f", {shown(None)}")  # an actuator whose force is not given
        if kind.entry == "option" and old and new:
            return self._table(old, new, name)
        before, after = ({k: v for k, v in (side or {}).items() if k not in kind.identity} for side in (old, new))
        return self._whole(kind.entry, name, old, new, (before, after))


def _action(old: object, new: object) -> Action:
    return "added" if old is None else "removed" if new is None else "changed"


def _constant(value: object) -> _Blend:
    return lambda made: value


def _assembled(parts: dict[str, _Blend]) -> _Blend:
    return lambda made: {key: value for key, part in parts.items() if (value := part(made)) is not None}
