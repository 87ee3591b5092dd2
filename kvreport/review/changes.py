"""What has moved in a loop between two records."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, Literal, get_args

from pydantic import BaseModel

from kvreport.methods.registry import METHODS
from kvreport.review.editions import EntryChange
from kvreport.review.facts import FactChange, Facts, as_data, defaults, differences, flatten, same
from kvreport.review.record import LoopRecord, ModeRecord

#: The gravest thing that happened to a loop, in the order of a report.
ChangeKind = Literal["valve", "verdict", "added", "removed", "checks", "values", "inputs"]
GRAVITY = {kind: place for place, kind in enumerate(get_args(ChangeKind))}

#: These facts of a valve say what is ordered; the others are its figures.
_ORDERED = ("designation", "series", "dn", "kvs", "characteristic", "setting", "option", "actuator")


@dataclass(frozen=True)
class Cause:
    """Why a loop's results moved. One that is not `confirmed` could not be told apart from the others."""

    kind: Literal["input", "network", "linked-loop", "catalog", "program"]
    #: The tag of the linked loop, or the id of the series.
    name: str | None = None
    facts: tuple[FactChange, ...] = ()
    entries: tuple[EntryChange, ...] = ()
    confirmed: bool = True

    def as_json(self) -> dict[str, Any]:
        return {
            "kind": self.kind,
            "name": self.name,
            "confirmed": self.confirmed,
            "facts": [fact.as_json() for fact in self.facts],
            "entries": [entry.as_json() for entry in self.entries],
        }


@dataclass(frozen=True)
class LoopChange:
    """`before` is None for a new loop and `after` for a removed one; then no facts are listed."""

    tag: str
    before: LoopRecord | None
    after: LoopRecord | None
    valve: tuple[FactChange, ...] = ()
    accessories: tuple[FactChange, ...] = ()
    checks: tuple[FactChange, ...] = ()
    values: tuple[FactChange, ...] = ()
    #: What linked loops hand over to this one.
    linked: tuple[FactChange, ...] = ()
    inputs: tuple[FactChange, ...] = ()
    causes: tuple[Cause, ...] = ()

    @property
    def kind(self) -> ChangeKind:
        if self.before is None or self.after is None:
            return "removed" if self.before else "added"
        if self.accessories or any(fact.key.partition(".")[0] in _ORDERED for fact in self.valve):
            return "valve"
        if self.before.status != self.after.status:
            return "verdict"
        return "checks" if self.checks else "values" if self.values or self.linked or self.valve else "inputs"

    @property
    def results_moved(self) -> bool:
        return self.kind != "inputs"

    def as_json(self) -> dict[str, Any]:
        tables = ("valve", "accessories", "checks", "values", "linked", "inputs")
        return {
            "tag": self.tag,
            "change": self.kind,
            "before": _summary(self.before),
            "after": _summary(self.after),
            **{name: [fact.as_json() for fact in getattr(self, name)] for name in tables},
            "causes": [cause.as_json() for cause in self.causes],
        }


def _summary(loop: LoopRecord | None) -> dict[str, Any] | None:
    if loop is None:
        return None
    return {"status": loop.status, **{key: loop.valve.get(key) for key in ("designation", "dn", "kvs")}}


def _default_data(model: type[BaseModel]) -> dict[str, Any]:
    return {
        key: _default_data(type(value)) if isinstance(value, BaseModel) else as_data(value)
        for key, value in defaults(model).items()
        if value is not None
    }


@cache
def _usual(method: str) -> Facts:
    """What a loop of the method means by leaving a key out."""
    return flatten(_default_data(METHODS[method].model)) if method in METHODS else {}


def _by_mode(before: LoopRecord, after: LoopRecord, table: str) -> Iterator[FactChange]:
    """Of a mode that only one side has, the inputs are listed and the checks that object, but not every value."""
    old, new = ({mode.name: mode for mode in loop.modes} for loop in (before, after))
    for name in new | old:
        facts = (getattr(side.get(name, ModeRecord(name)), table) for side in (old, new))
        for fact in differences(*facts):
            if table in ("inputs", "linked") or (name in old and name in new) or fact.after in ("warning", "failed"):
                yield replace(fact, mode=name)


def _inputs(before: LoopRecord, after: LoopRecord) -> Iterator[FactChange]:
    def stated(loop: LoopRecord) -> Facts:
        modes = [mode.name for mode in loop.modes if not mode.implied]
        return {"method": loop.method, **loop.inputs, "mode": modes or None}

    usual = _usual(after.method)
    for fact in differences(stated(before), stated(after)):
        old, new = (usual.get(fact.key) if value is None else value for value in (fact.before, fact.after))
        if not same(old, new):
            origins = before.origins if fact.after is None else after.origins
            yield FactChange(fact.key, old, new, origin=origins.get(fact.key))
    yield from _by_mode(before, after, "inputs")


def compare_loops(before: LoopRecord, after: LoopRecord) -> LoopChange | None:
    """None if nothing moved. The unit or the origin of an input, or a default spelled out, is no change."""
    if before == after:
        return None
    linked = (*differences(before.linked, after.linked), *_by_mode(before, after, "linked"))
    governing = differences({"governing": before.governing}, {"governing": after.governing})
    change = LoopChange(
        after.tag,
        before,
        after,
        tuple(differences(before.valve, after.valve)),
        tuple(differences(before.accessories, after.accessories)),
        (*differences(before.checks, after.checks), *_by_mode(before, after, "checks")),
        (*governing, *differences(before.values, after.values), *_by_mode(before, after, "values")),
        linked,
        tuple(_inputs(before, after)),
    )
    return change if change.results_moved or change.inputs else None


def same_results(one: LoopRecord, other: LoopRecord) -> bool:
    change = compare_loops(one, other)
    return change is None or not change.results_moved
