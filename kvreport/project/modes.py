"""One valve for all the modes of a loop: sized by the governing mode and checked in the others.

No method knows of modes. It asks its loop's `select` for sizes, and that is where it is steered: in the governing
mode every size on offer is configured for all the duties and can be vetoed by another mode, and in the others only
the chosen valve is on offer.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from pydantic import PrivateAttr

from kvreport.catalog.model import Series
from kvreport.catalog.traits import Traits
from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check
from kvreport.formula.text import NBSP, capitalized, lowered
from kvreport.methods.common.loop import Select
from kvreport.nomenclature.values import Value
from kvreport.project.running import Outcome, Task, run

#: Flows within this share of each other count as one load.
SAME_FLOW = 0.05
_DESIGN_CHECKS = ("authority", "characteristic")
_REFUSAL = Check("mode", "Пригодность типоразмера", "failed", comment="Метод его не принимает.")

#: Gets the series, the duty, and what the case's `select` would offer for a duty.
_Offer = Callable[[Series, Duty, Callable[[Duty], list[Valve]]], list[Valve]]


class _Steered(Select):
    _offer: _Offer = PrivateAttr()

    def valves(self, series: Series, duty: Duty, overrides: Traits | None = None) -> list[Valve]:
        """A method may have narrowed the choice further, and that binds whatever is on offer."""
        offered = self._offer(series, duty, lambda final: Select.valves(self, series, final, overrides))
        return [
            valve
            for valve in offered
            if valve.dn in (self.dn or [valve.dn])
            and valve.kvs in (self.kvs or [valve.kvs])
            and (self.characteristic is None or valve.traits.characteristic == self.characteristic)
        ]


def _steered(task: Task, catalogs: Sequence[Series], offer: _Offer) -> Outcome:
    own = task.mode.loop.select
    select = _Steered.model_construct(own.model_fields_set, **dict(own))
    select._offer = offer
    return run(task, catalogs, select)


@dataclass(frozen=True)
class Sized:
    """`outcomes` are in the order of the modes. Without a valve, those of other modes hold what they require."""

    governing: Outcome
    outcomes: tuple[Outcome, ...]
    valve: Valve | None


def in_modes(names: Sequence[str]) -> str:
    return f"в{NBSP}{'режимах' if len(names) > 1 else 'режиме'}{NBSP}{', '.join(f'«{name}»' for name in names)}"


def in_mode(check: Check, names: Sequence[str]) -> Check:
    """The check, saying which modes it is about."""
    where = in_modes(names)
    if check.condition:
        return replace(check, condition=f"{where}{NBSP}{check.condition}")
    return replace(check, comment=f"{capitalized(where)}: {lowered(check.comment)}" if check.comment else "")


def _objections(outcome: Outcome) -> list[Check]:
    return [check for check in outcome.sheet.checks if check.status == "failed" and check.id != "selection"]


def _alone(task: Task, catalogs: Sequence[Series]) -> tuple[Outcome, list[Duty]]:
    """The mode as if it were the only one, and its duty if it gets as far as choosing from a catalog."""
    duties: list[Duty] = []

    def offer(series: Series, duty: Duty, usual: Callable[[Duty], list[Valve]]) -> list[Valve]:
        duties[:] = [duty]
        return usual(duty)

    return _steered(task, catalogs, offer), duties


def _checked(task: Task, valve: Valve) -> Outcome:
    """The mode with this very valve."""
    assert valve.series
    pinned = replace(valve, veto=None)
    return _steered(task, [valve.series], lambda series, duty, usual: [pinned])


def _jointly(
    task: Task, others: Sequence[Task], duties: Sequence[Duty], catalogs: Sequence[Series]
) -> tuple[Outcome, dict[str, list[Check]]]:
    """The governing mode's outcome and, by mode, the vetoes on the nearest size if none passes."""
    vetoes: dict[Check, tuple[str, Check]] = {}

    def veto(valve: Valve) -> Iterator[Check]:
        for other in others:
            if (outcome := _checked(other, valve)).valve is None:
                for check in _objections(outcome) or [_REFUSAL]:
                    told = in_mode(check, [other.name])
                    vetoes[told] = other.name, check
                    yield told

    def offer(series: Series, duty: Duty, usual: Callable[[Duty], list[Valve]]) -> list[Valve]:
        return [replace(valve, veto=veto) for valve in usual(replace(duty, others=tuple(duties)))]

    governing = _steered(task, catalogs, offer)
    by_mode: dict[str, list[Check]] = {}
    for name, check in (vetoes[told] for told in governing.sheet.checks if told in vetoes):
        by_mode.setdefault(name, []).append(check)
    governing.sheet.checks[:] = [check for check in governing.sheet.checks if check not in vetoes]
    return governing, by_mode


def _requirement(outcome: Outcome) -> float:
    values = outcome.sheet.values
    # Rounded, so that binary noise does not decide between equal modes; the first of them governs.
    return float(f"{values.get('kv_required', values.get('kv', 0.0)):.9g}")


def _without_valve(governing: Outcome, alone: Sequence[Outcome], failures: Mapping[str, list[Check]]) -> Sized:
    """The other modes may each have tried another size, so they keep only their requirement and their failures."""
    outcomes = []
    for outcome in alone:
        if outcome.task is governing.task:
            outcomes.append(governing)
        elif outcome.valve and outcome.valve.series is None:
            outcomes.append(outcome)
        else:
            outcomes.append(bare := run(outcome.task, []))
            bare.sheet.checks += [check for check in failures.get(outcome.name, ()) if check not in bare.sheet.checks]
    return Sized(governing, tuple(outcomes), None)


def _drop_design_checks(outcome: Outcome, governing: Outcome) -> None:
    """Authority and the choice of a characteristic belong to the design flow; at part load they say nothing."""
    flow, design = (each.sheet.values.get("flow", 0.0) for each in (outcome, governing))
    if flow < (1 - SAME_FLOW) * design:
        outcome.sheet.checks[:] = [check for check in outcome.sheet.checks if check.id not in _DESIGN_CHECKS]
        outcome.sheet.recorded.pop(Value.AUTHORITY, None)


def size(tasks: Sequence[Task], catalogs: Sequence[Series]) -> Sized:
    """The mode that needs the largest Kvs governs; but one that no size can serve is shown in its place."""
    if len(tasks) == 1:
        only = run(tasks[0], catalogs)
        return Sized(only, (only,), only.valve)
    alone, duties = zip(*(_alone(task, catalogs) for task in tasks), strict=True)
    governing = max(alone, key=lambda outcome: (outcome.rejected, _requirement(outcome)))
    if governing.rejected:
        return _without_valve(governing, alone, {outcome.name: _objections(outcome) for outcome in alone})
    outcomes, valve = alone, governing.valve
    if valve and valve.series:
        others = [index for index, task in enumerate(tasks) if task is not governing.task]
        theirs = [duty for index in others for duty in duties[index]]
        governing, vetoes = _jointly(governing.task, [tasks[index] for index in others], theirs, catalogs)
        if governing.valve is None:
            return _without_valve(governing, alone, vetoes)
        # The result is pickled for the renderer's workers, and a veto is a closure.
        valve = replace(governing.valve, veto=None)
        outcomes = tuple(governing if task is governing.task else _checked(task, valve) for task in tasks)
    for outcome in outcomes:
        _drop_design_checks(outcome, governing)
    return Sized(governing, outcomes, valve)
