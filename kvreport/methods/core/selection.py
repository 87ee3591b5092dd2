"""The records of a selection: what was on offer, how each candidate fared, and which was taken."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from kvreport.formula.blocks import Check
from kvreport.formula.comparison import holds
from kvreport.formula.text import NBSP, capitalized, lowered

Candidate = TypeVar("Candidate")

#: Equipment of more than this many times the capacity that it needs controls badly.
LARGEST_SURPLUS = 2.0


def in_modes(names: Sequence[str]) -> str:
    return f"в{NBSP}{'режимах' if len(names) > 1 else 'режиме'}{NBSP}{', '.join(f'«{name}»' for name in names)}"


def in_mode(check: Check, names: Sequence[str]) -> Check:
    """The check, saying which modes it is about."""
    where = in_modes(names)
    if check.condition:
        return replace(check, condition=f"{where}{NBSP}{check.condition}")
    return replace(check, comment=f"{capitalized(where)}: {lowered(check.comment)}" if check.comment else "")


@dataclass(frozen=True)
class Offer(Generic[Candidate]):
    """Candidates in the order in which they are tried. Those of one step have the same capacity."""

    steps: tuple[tuple[Candidate, ...], ...]
    #: The id of their series. Several offers may have one origin.
    origin: str | None = None


@dataclass(frozen=True)
class Assessment:
    """One candidate in one duty. It passes if it is `sufficient` and no check has failed."""

    #: What the candidate's capacity must reach; it may depend on the candidate.
    demand: float
    sufficient: bool
    checks: tuple[Check, ...] = ()
    #: Its capacity over what the duty needs at the real drop.
    surplus: float = 1.0
    #: False if it is beyond a limit that only warns, as that of velocity does.
    quiet: bool = True

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if check.status == "failed"]


@dataclass(frozen=True, eq=False)
class Trial(Generic[Candidate]):
    """A candidate in all the modes. Other modes are asked only if it passes in the leading one."""

    candidate: Candidate
    own: Assessment
    #: The checks that it fails in other modes, each with the mode's name.
    elsewhere: tuple[tuple[str, Check], ...] = ()
    #: The least surplus of any mode, and whether it is quiet in all.
    surplus: float = 1.0
    quiet: bool = True

    @property
    def objections(self) -> list[Check]:
        return [*self.own.failures, *(in_mode(check, [mode]) for mode, check in self.elsewhere)]

    @property
    def oversized(self) -> bool:
        return holds(self.surplus, ">", LARGEST_SURPLUS)

    @property
    def passes(self) -> bool:
        return self.own.sufficient and not self.own.failures and not self.elsewhere


@dataclass(frozen=True, eq=False)
class Shortlist(Generic[Candidate]):
    """The outcome of one offer. `best` is its choice if that passes, and otherwise the candidate that came nearest."""

    offer: Offer[Candidate]
    best: Trial[Candidate]
    #: The best and those around it, for the note's table.
    neighbours: tuple[Trial[Candidate], ...]
    #: Every candidate that was tried, in order.
    trials: tuple[Trial[Candidate], ...]
    #: The first that passes and is quiet, if there is one.
    quiet: Trial[Candidate] | None = None

    @property
    def chosen(self) -> Candidate | None:
        return self.best.candidate if self.best.passes else None


@dataclass(frozen=True)
class Selection(Generic[Candidate]):
    taken: Shortlist[Candidate]
    #: One for each offer.
    shortlists: tuple[Shortlist[Candidate], ...]
    #: The best of each origin, in the order of the offers.
    by_origin: tuple[Shortlist[Candidate], ...]
    #: The shortlists that the method ranked by misfit, best first; empty if it does not rank them.
    ranked: tuple[Shortlist[Candidate], ...] = ()
    #: False in a mode that is only given another mode's choice.
    leading: bool = True

    @property
    def chosen(self) -> Candidate | None:
        return self.taken.chosen

    @property
    def nearest(self) -> Candidate:
        """The chosen candidate, or else the one that came nearest."""
        return self.taken.best.candidate
