"""Why a loop's results moved.

A catalog is never blamed for merely having changed. The loop is calculated again with the old edition, which
the record holds, and then with some of the changes made, until only those remain that the new result needs.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace

from pydantic import ValidationError

from kvreport.catalog.library import Library
from kvreport.catalog.model import Series
from kvreport.catalog.valve import Service, configure
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.core.loop import Loop
from kvreport.project.calculation import calculate_loops
from kvreport.project.case import Case
from kvreport.review.changes import Cause, LoopChange, same_results
from kvreport.review.editions import CatalogDiff, EntryChange, entry_names
from kvreport.review.facts import FactChange, natural
from kvreport.review.overlay import Overlay
from kvreport.review.record import LoopRecord, Record, loop_record

_Made = frozenset[EntryChange]


def _listed(loop: LoopRecord | None, key: str) -> list[str]:
    value = loop.inputs.get(key, []) if loop else []
    return [str(item) for item in (value if isinstance(value, list) else [value])]


def _of_network(key: str) -> bool:
    """Every loop of a plant has the keys of `[network]` among its inputs."""
    return key.startswith("network.")


def _groups(*records: Record) -> dict[str, frozenset[str]]:
    """For each linked loop, the tags of all the loops that it is linked with in any of the records, and its own."""
    groups: dict[str, frozenset[str]] = {}
    loops = [loop for record in records for loop in record.loops.values()]
    plant = [loop.tag for loop in loops if any(map(_of_network, loop.inputs))]
    for loop in loops:
        if served := plant if loop.tag in plant else _listed(loop, "serves"):
            group = frozenset[str]().union(*(groups.get(tag, {tag}) for tag in (loop.tag, *served)))
            groups |= dict.fromkeys(group, group)
    return groups


def _effective(change: LoopChange | None) -> tuple[FactChange, ...]:
    """The loop's own changed inputs that can enter a calculation."""
    facts = change.inputs if change else ()
    return tuple(fact for fact in facts if fact.key != "name" and not _of_network(fact.key))


def _on_offer(loop: Loop, library: Library) -> bool:
    """Methods count on reading having refused a loop for which its series have no size at all."""
    if not isinstance(loop, ValveLoop):
        return True
    catalogs = [library[series_id] for series_id in loop.catalog]
    if "select" in loop.model_fields_set:
        return any(loop.select.valves(series, Service(loop.kind)) for series in catalogs)
    service = Service(loop.kind)
    return not catalogs or any(configure(series, size, service, {}) for series in catalogs for size in series.sizes)


def needed(suspects: Sequence[EntryChange], suffices: Callable[[_Made], bool], hint: _Made = frozenset()) -> _Made:
    """Some of the suspects that suffice, none of which can be spared. All of them must suffice, and none not.

    Changes are dropped in batches, and a batch that holds a needed one is halved; the first batch is all
    that is not in `hint`.
    """
    kept = frozenset(suspects)

    def drop(batch: Sequence[EntryChange]) -> None:
        nonlocal kept
        if not batch:
            return
        if (rest := kept.difference(batch)) and suffices(rest):
            kept = rest
        elif len(batch) > 1:
            drop(batch[: len(batch) // 2])
            drop(batch[len(batch) // 2 :])

    drop([change for change in suspects if change not in hint])
    # One change may be needed only to undo another, so whatever is left is tried again.
    previous = None
    while kept != previous:
        previous = kept
        for change in suspects:
            drop([change] if change in kept else [])
    return kept


class Investigation:
    """`changes` are those of the loops that both records have, by tag; `catalogs` the changed series, by id."""

    def __init__(
        self,
        case: Case,
        records: tuple[Record, Record],
        changes: Mapping[str, LoopChange],
        catalogs: Mapping[str, CatalogDiff],
    ) -> None:
        self._case, (self._old, self._new), self._changes, self._catalogs = case, records, changes, catalogs
        self._places = {loop.tag: place for place, loop in enumerate(case.loops)}
        self._groups = _groups(*records)
        self._series: dict[tuple[str, _Made], Series | None] = {}
        self._outcomes: dict[tuple[frozenset[str], _Made], dict[str, LoopRecord]] = {}
        #: What was needed for the last loop that went from one valve to another; the next is likely the same.
        self._hints: dict[str, _Made] = {}

    def causes(self, tag: str) -> Iterator[Cause]:
        """For a loop whose results moved."""
        before, after = self._old.loops[tag], self._new.loops[tag]
        group = self._groups.get(tag, frozenset([tag]))
        catalogs = self._suspect_catalogs(group)
        with_old = self._calculate(group, catalogs, frozenset()).get(tag) if catalogs else after
        inputs = list(self._input_causes(tag, group))
        version = FactChange("program", self._old.program, self._new.program)
        if with_old is None or not same_results(before, with_old):
            yield from inputs
            if with_old and not inputs:
                yield Cause("program", facts=(version,))
            elif version.before != version.after:
                yield Cause("program", facts=(version,), confirmed=False)
        if with_old is None or not same_results(with_old, after):
            yield from self._catalog_causes(tag, group, catalogs)

    def _input_causes(self, tag: str, group: frozenset[str]) -> Iterator[Cause]:
        network = tuple(fact for fact in self._changes[tag].inputs if _of_network(fact.key))
        if network:
            yield Cause("network", facts=network)
        if own := _effective(self._changes[tag]):
            yield Cause("input", facts=own)
        if own and not self._changes[tag].linked:
            return
        others = ((other, _effective(self._changes.get(other))) for other in sorted(group - {tag}, key=natural))
        linked = {other: facts for other, facts in others if facts}
        for other, facts in linked.items():
            yield Cause("linked-loop", other, facts, confirmed=len(linked) == 1 and not (own or network))

    def _suspect_catalogs(self, group: frozenset[str]) -> list[CatalogDiff]:
        """A series that a loop has only now begun to use had no part in its old result."""
        used = {
            series_id
            for tag in group
            for series_id in _listed(self._new.loops.get(tag), "catalog")
            if series_id in _listed(self._old.loops.get(tag), "catalog")
        }
        return [self._catalogs[series_id] for series_id in sorted(used & self._catalogs.keys())]

    def _catalog_causes(self, tag: str, group: frozenset[str], catalogs: list[CatalogDiff]) -> Iterator[Cause]:
        if unreadable := [catalog for catalog in catalogs if self._edition(catalog, frozenset()) is None]:
            yield from (Cause("catalog", catalog.id, confirmed=False) for catalog in unreadable)
            return
        before, after = self._old.loops[tag], self._new.loops[tag]

        def suffices(made: _Made) -> bool:
            outcome = self._calculate(group, catalogs, made).get(tag)
            return outcome is not None and same_results(outcome, after)

        move = repr((before.valve, after.valve))
        suspects = [change for catalog in catalogs for change in catalog.changes]
        near = entry_names(before.valve) | entry_names(after.valve)
        hint = self._hints.get(move) or frozenset(change for change in suspects if change.name in near)
        culprits = self._hints[move] = needed(suspects, suffices, hint)
        for catalog in catalogs:
            if entries := tuple(change for change in catalog.changes if change in culprits):
                yield Cause("catalog", catalog.id, entries=entries)

    def _edition(self, catalog: CatalogDiff, made: _Made) -> Series | None:
        """An edition between two need not be consistent as a whole, so only its entries are validated."""
        key = catalog.id, made.intersection(catalog.changes)
        if key not in self._series:
            try:
                self._series[key] = Series.model_validate(catalog.blend(made))
            except ValidationError:
                self._series[key] = None
        return self._series[key]

    def _calculate(self, group: frozenset[str], catalogs: list[CatalogDiff], made: _Made) -> dict[str, LoopRecord]:
        """The group's loops with the old editions and the changes `made`; empty if they cannot be calculated so."""
        if (group, made) not in self._outcomes:
            editions = {catalog.id: series for catalog in catalogs if (series := self._edition(catalog, made))}
            self._outcomes[group, made] = self._try(group, editions) if len(editions) == len(catalogs) else {}
        return self._outcomes[group, made]

    def _try(self, group: frozenset[str], editions: Mapping[str, Series]) -> dict[str, LoopRecord]:
        library = Overlay(self._case.library, editions)
        places = sorted(self._places[tag] for tag in group if tag in self._places)
        case = replace(self._case, entries=tuple(self._case.entries[place] for place in places), library=library)
        if not all(_on_offer(loop, library) for loop in case.loops):
            return {}
        try:
            return {loop.tag: loop_record(loop) for loop in calculate_loops(case)}
        except KeyError:
            # Halfway between two editions, the type code may name an option that is not there yet.
            return {}
