"""A freshly calculated case against its earlier record."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from kvreport.formula.text import plain
from kvreport.nomenclature.checks import Rule
from kvreport.project.calculation import Progress
from kvreport.project.result import CaseResult, LoopResult
from kvreport.review.causes import Investigation
from kvreport.review.changes import GRAVITY, LoopChange, compare_loops
from kvreport.review.editions import CatalogDiff
from kvreport.review.facts import FactChange, natural
from kvreport.review.record import Record, keyed_checks

#: A check that is no longer made has only its usual heading.
_HEADINGS = {rule.value: rule.heading for rule in Rule}


@dataclass(frozen=True)
class CaseDiff:
    case: str
    #: What the case was compared with: a record, or a file at a git revision.
    baseline: str
    #: The program's version in the baseline, and now.
    program: tuple[str, str]
    #: How many loops the case has now.
    total: int
    #: The changed loops, the gravest first.
    loops: tuple[LoopChange, ...] = ()
    #: The changed series that the case uses, whether or not they touch a loop.
    catalogs: tuple[CatalogDiff, ...] = ()
    #: Whether the record would now be written differently, even if no loop has changed.
    stale: bool = False
    #: The case file is gone; `loops` are then all that it had.
    deleted: bool = False

    @property
    def changed(self) -> bool:
        return bool(self.loops) or self.deleted

    def as_json(self) -> dict[str, Any]:
        return {
            "case": self.case,
            "baseline": self.baseline,
            "changed": self.changed,
            "stale": self.stale,
            "deleted": self.deleted,
            "program": {"before": self.program[0], "after": self.program[1]},
            "loops": [loop.as_json() for loop in self.loops],
            "catalogs": [catalog.as_json() for catalog in self.catalogs],
        }


def _titled(facts: tuple[FactChange, ...], titles: Mapping[str, str]) -> tuple[FactChange, ...]:
    return tuple(replace(fact, title=plain(titles.get(fact.key, ""))) for fact in facts)


def _described(change: LoopChange, result: LoopResult) -> LoopChange:
    """The record holds keys only, so that rewording moves nothing in it; the words come from the fresh result."""
    checks = keyed_checks(result.checks)
    meanings = {key.value: variable.term.meaning for key, variable in result.sheet.recorded.items()}
    titles = _HEADINGS | {key: check.title for key, check in checks.items()}
    described = (
        replace(fact, detail=checks[fact.key].message) if fact.key in checks and not fact.mode else fact
        for fact in _titled(change.checks, titles)
    )
    return replace(change, checks=tuple(described), values=_titled(change.values, meanings))


def changed_catalogs(old: Record, new: Record) -> tuple[CatalogDiff, ...]:
    pairs = ((old.catalogs.get(series_id), table) for series_id, table in new.catalogs.items())
    diffs = (CatalogDiff(before, after) for before, after in pairs if before and before != after)
    return tuple(diff for diff in diffs if diff.changed)


def _changes(
    old: Record, new: Record, result: CaseResult, catalogs: tuple[CatalogDiff, ...], progress: Progress | None
) -> Iterator[LoopChange]:
    yield from (LoopChange(tag, loop, None) for tag, loop in old.loops.items() if tag not in new.loops)
    yield from (LoopChange(tag, None, loop) for tag, loop in new.loops.items() if tag not in old.loops)
    common = (compare_loops(old.loops[tag], loop) for tag, loop in new.loops.items() if tag in old.loops)
    changes = {change.tag: change for change in common if change}
    results = {loop.tag: loop for loop in result.loops}
    investigation = Investigation(result.case, (old, new), changes, {catalog.id: catalog for catalog in catalogs})
    for done, (tag, change) in enumerate(changes.items(), 1):
        causes = tuple(investigation.causes(tag)) if change.results_moved else ()
        yield replace(_described(change, results[tag]), causes=causes)
        if progress:
            progress(done, len(changes))


def changed_loops(
    old: Record, new: Record, result: CaseResult, catalogs: tuple[CatalogDiff, ...], progress: Progress | None = None
) -> tuple[LoopChange, ...]:
    """`new` is the record of `result`. Loops match by tag."""
    changes = _changes(old, new, result, catalogs, progress)
    return tuple(sorted(changes, key=lambda change: (GRAVITY[change.kind], natural(change.tag))))
