"""Cures for a plant that fails: measures are tried on the whole case, and only those that it passes with are kept."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace
from itertools import count
from typing import Any

from kvreport.formula.expr import Var
from kvreport.inputs.names import appearance
from kvreport.inputs.problems import InputError
from kvreport.network.cures import Cure
from kvreport.network.measures import Edit, Measure, measures, pump_heads
from kvreport.network.result import PlantResult
from kvreport.nomenclature.checks import Rule
from kvreport.project.case import Case, parse_case
from kvreport.project.result import LoopResult

#: Each trial calculates the whole plant, so their number bounds the time that a failing case takes.
_MOST_TRIALS, _MOST_CURES = 24, 2

#: Sizes the loops of a case.
Sizer = Callable[[Case], Sequence[LoopResult]]


@dataclass(frozen=True)
class _Trial:
    """The plant with some measures taken. `loops` are the plant's own."""

    measures: tuple[Measure, ...]
    plant: PlantResult
    loops: tuple[LoopResult, ...]

    @property
    def failed(self) -> set[str]:
        return {loop.tag for loop in self.loops if loop.status == "failed"}

    @property
    def runs_dry(self) -> bool:
        return any(check.id == Rule.STATIC_HEAD and check.status == "warning" for check in self.plant.sheet.checks)

    def cavitation(self) -> dict[str, float]:
        """By tag, the kPa by which the nearest size's drop exceeds its limit."""
        excess: dict[str, float] = {}
        for loop in self.loops:
            for check in (check for mode in loop.modes for check in mode.checks):
                if check.id == Rule.CAVITATION and check.status == "failed" and check.comparison is not None:
                    drop, limit = (side.value if isinstance(side, Var) else side for side in check.comparison.operands)
                    excess[loop.tag] = max(drop - limit, excess.get(loop.tag, 0.0))
        return excess


def _with(taken: Sequence[Measure], new: Measure) -> tuple[Measure, ...]:
    """A measure takes the place of an earlier one that sets the same keys."""
    keys = {(edit.tag, edit.path) for edit in new.edits}
    return (*(old for old in taken if not {(edit.tag, edit.path) for edit in old.edits} <= keys), new)


def _edited(data: Mapping[str, Any], taken: Sequence[Measure], tags: set[str]) -> dict[str, Any]:
    """The case with the measures taken, and with only the loops of these tags."""
    loops = {appearance(table["tag"]): deepcopy(table) for table in data["loop"] if appearance(table["tag"]) in tags}
    for edit in (edit for measure in taken for edit in measure.edits):
        table = loops.setdefault(appearance(edit.tag), {"tag": edit.tag})
        for key in edit.path[:-1]:
            table = table[key]
        table[edit.path[-1]] = edit.value if isinstance(edit.value, str) else list(edit.value)
    return {**data, "loop": list(loops.values())}


class _Search:
    """Tries the fewest measures first."""

    def __init__(self, case: Case, start: _Trial, sizer: Sizer) -> None:
        self._case, self._start, self._sizer = case, start, sizer
        self._tags = {appearance(loop.tag) for loop in start.loops}
        taken = {appearance(loop.tag) for loop in case.loops}
        self._new_tag = next(tag for number in count(1) if appearance(tag := f"РДС-{number}") not in taken)
        self._seen: set[frozenset[Edit]] = set()

    def _try(self, taken: tuple[Measure, ...]) -> _Trial | None:
        """None if these edits have been tried, or make no valid case."""
        edits = frozenset({(edit.tag, edit.path): edit for measure in taken for edit in measure.edits}.values())
        if edits in self._seen or len(self._seen) >= _MOST_TRIALS:
            return None
        self._seen.add(edits)
        document = replace(self._case.document, data=_edited(self._case.document.data, taken, self._tags))
        try:
            case = parse_case(document, self._case.library)
        except InputError:
            return None
        assert case.plant
        return _Trial(taken, case.plant, tuple(self._sizer(case)))

    def _with_series(self, measure: Measure) -> Measure:
        """A new regulator needs a series, unless `[defaults]` has one of its kind."""
        library = self._case.library
        if not any(edit.path == ("method",) for edit in measure.edits):
            return measure
        suitable = [series.id for series in library.values() if "back-pressure" in series.kinds]
        listed = self._case.document.data.get("defaults", {}).get("catalog", [])
        if any(name in suitable for name in (listed if isinstance(listed, list) else [listed])):
            return measure
        makers = {library[name].maker for loop in self._start.loops for name in loop.loop.series_ids}
        preferred = [name for name in suitable if library[name].maker in makers] or suitable
        return replace(measure, edits=(*measure.edits, Edit(self._new_tag, ("catalog",), tuple(preferred))))

    def _next(self, trial: _Trial) -> Iterator[tuple[Measure, ...]]:
        """The trial's measures with one more, or with one of them taken further. A valve is moved only once."""
        moved = {edit.tag for measure in trial.measures for edit in measure.edits if edit.path == ("position",)}
        for measure in measures(trial.plant, trial.cavitation(), trial.failed, self._new_tag):
            if not any(edit.path == ("position",) and edit.tag in moved for edit in measure.edits):
                yield _with(trial.measures, self._with_series(measure))

    def passing(self) -> Iterator[_Trial]:
        """Trials in which no loop fails. Once one is a whole cure, none with more measures is made."""
        pumps = tuple(pump_heads(self._start.plant))
        ahead, enough = [pumps] if pumps else list(self._next(self._start)), math.inf
        while ahead and len(taken := min(ahead, key=len)) <= enough:
            ahead.remove(taken)
            if (trial := self._try(taken)) is None:
                continue
            if not trial.failed:
                yield trial
            if trial.failed or trial.runs_dry:
                ahead += self._next(trial)
            else:
                enough = len(taken)


def find_cures(case: Case, loops: Sequence[LoopResult], sizer: Sizer) -> tuple[Cure, ...]:
    """None for a plant that neither fails nor lets a system run dry, or that no measure helps."""
    if case.plant is None:
        return ()
    tags = {member.tag for member in case.plant.plant.members}
    start = _Trial((), case.plant, tuple(loop for loop in loops if loop.tag in tags))
    if not (start.failed or start.runs_dry):
        return ()
    passing = list(_Search(case, start, sizer).passing())
    best = [trial for trial in passing if not trial.runs_dry]
    if not best and start.failed:
        best = passing
    return tuple(Cure.of(trial.measures, case.plant, trial.plant) for trial in best[:_MOST_CURES])
