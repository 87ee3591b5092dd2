"""Choosing a size: the smallest sufficient Kvs that passes the limits, with the reason for every other."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import capitalized, lowered
from kvreport.formula.units import M3_H
from kvreport.nomenclature.values import Value

KVS = Term(Symbol("K", "vs"), "условная пропускная способность", M3_H)
KV_REQUIRED = Term(Symbol("K", "v.тр"), "требуемая пропускная способность", M3_H, Value.KV_REQUIRED)


@dataclass(frozen=True)
class Preference:
    """Decides among passing sizes of one Kvs: the lowest `rank` wins. `reason` gets the loser and the winner."""

    rank: Callable[[Valve], tuple[float, ...]]
    reason: Callable[[Valve, Valve], str]


SMALLEST_DN = Preference(lambda valve: (valve.dn or 0,), lambda loser, winner: "при той же Kvs есть меньший DN")


def nearest_dn(pipe_od: float) -> Preference:
    return Preference(
        lambda valve: (abs((valve.dn or 0) - pipe_od), valve.dn or 0),
        lambda loser, winner: "при той же Kvs другой DN ближе к диаметру трубопровода",
    )


@dataclass(frozen=True)
class Demands:
    """What a method asks of a size. The required Kv, m³/h, may depend on the size, as it does through Kc."""

    kv_required: Callable[[Valve], float]
    #: A failed one rejects the size.
    checks: Callable[[Valve], Iterable[Check]]
    preference: Preference = SMALLEST_DN
    #: The share by which Kvs may fall short.
    tolerance: float = 0.0
    #: No size needs less, so a smaller one is turned down without being worked out.
    floor: float = 0.0


@dataclass(frozen=True, eq=False)
class Trial:
    """One size against the demands; nothing is worked out until it is asked for."""

    valve: Valve
    demands: Demands

    @cached_property
    def kv_required(self) -> float:
        return self.demands.kv_required(self.valve)

    @property
    def sufficient(self) -> bool:
        kvs, share = self.valve.kvs, 1 - self.demands.tolerance
        return holds(kvs, "≥", self.demands.floor * share) and holds(kvs, "≥", self.kv_required * share)

    @cached_property
    def own_checks(self) -> tuple[Check, ...]:
        return tuple(self.demands.checks(self.valve))

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        """The other modes are asked only about a size that would pass in this one."""
        own = self.own_checks
        if self.valve.veto is None or not self.sufficient or any(check.status == "failed" for check in own):
            return own
        return *own, *self.valve.veto(self.valve)

    @property
    def objections(self) -> list[Check]:
        return [check for check in self.checks if check.status == "failed"]

    @property
    def passes(self) -> bool:
        return self.sufficient and not self.objections

    @property
    def capacity(self) -> str:
        """Kvs against the requirement, as it stands."""
        return str(compare(Var(KVS, self.valve.kvs, given=True), "≥", Var(KV_REQUIRED, self.kv_required)))


@dataclass(frozen=True)
class Selection:
    """`best` is the chosen size if it passes, and otherwise only the one that came nearest."""

    best: Trial
    neighbours: tuple[Trial, ...]

    @property
    def chosen(self) -> Valve | None:
        return self.best.valve if self.best.passes else None

    def verdict(self, trial: Trial) -> str:
        """Why a size was taken or rejected."""
        if not trial.sufficient:
            return f"Мала пропускная способность: {trial.capacity}"
        if trial.objections:
            faults = (f"{lowered(c.title)}: {c.condition or lowered(c.comment.rstrip('.'))}" for c in trial.objections)
            return "Не проходит проверку — " + "; ".join(faults)
        if trial is self.best:
            return "Принят"
        if trial.valve.kvs > self.best.valve.kvs:
            return "Достаточно меньшей пропускной способности"
        return capitalized(trial.demands.preference.reason(trial.valve, self.best.valve))


def select(valves: Sequence[Valve], demands: Demands) -> Selection:
    """`valves` must not be empty."""
    ordered = sorted(valves, key=lambda valve: (valve.kvs, valve.dn or 0))
    groups = [[Trial(v, demands) for v in group] for _, group in groupby(ordered, key=lambda valve: valve.kvs)]
    last = len(groups) - 1
    first_sufficient = next((i for i, group in enumerate(groups) if any(t.sufficient for t in group)), last)
    found = next((i for i in range(first_sufficient, last + 1) if any(t.passes for t in groups[i])), first_sufficient)
    best = min(
        groups[found],
        key=lambda trial: (not trial.sufficient, len(trial.objections), demands.preference.rank(trial.valve)),
    )
    shown = {first_sufficient - 1, first_sufficient, found - 1, found, found + 1}
    return Selection(best, tuple(trial for i, group in enumerate(groups) if i in shown for trial in group))
