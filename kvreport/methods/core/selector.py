"""The one selector: it tries candidates in order, in every mode, and takes the first that passes in all."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Generic

from kvreport.catalog.model import Series
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import holds
from kvreport.methods.core.requirement import Requirement
from kvreport.methods.core.selection import Candidate, Offer, Selection, Shortlist, Trial


@dataclass(frozen=True)
class _Jury(Generic[Candidate]):
    """The modes that judge a candidate."""

    leading: Requirement[Any, Candidate]
    others: Sequence[Requirement[Any, Candidate]]
    offered: Sequence[Candidate]

    def trial(self, candidate: Candidate) -> Trial[Candidate]:
        own = self.leading.assess(candidate, self.offered)
        assessments, elsewhere = [own], list[tuple[str, Check]]()
        if own.sufficient and not own.failures:
            for other in self.others:
                theirs = other.assess(candidate, [candidate])
                assessments.append(theirs)
                shortage = [] if theirs.sufficient else [other.shortage(candidate, theirs)]
                elsewhere += ((other.duty.mode, check) for check in (*shortage, *theirs.failures))
        surplus, quiet = min(each.surplus for each in assessments), all(each.quiet for each in assessments)
        return Trial(candidate, own, tuple(elsewhere), surplus, quiet)

    def shortlist(self, offer: Offer[Candidate]) -> Shortlist[Candidate]:
        tried: dict[int, list[Trial[Candidate]]] = {}
        for index, step in enumerate(offer.steps):
            if holds(self.leading.capacity(step[0]), "<", self.leading.floor):
                continue
            tried[index] = [self.trial(candidate) for candidate in step]
            if any(trial.passes and trial.quiet for trial in tried[index]) and not self.leading.tries_all:
                break
        last = len(offer.steps) - 1
        sufficient = next((index for index in tried if any(trial.own.sufficient for trial in tried[index])), last)
        found = next((index for index in tried if any(trial.passes for trial in tried[index])), sufficient)
        quiet = None
        for index, trials in tried.items():
            if quiet := min((trial for trial in trials if trial.passes and trial.quiet), key=self._rank, default=None):
                found = index if self.leading.duty.step_up else found
                break
        shown = sorted({sufficient - 1, sufficient, found - 1, found, found + 1} & set(range(last + 1)))
        for index in shown:
            if index not in tried:
                tried[index] = [self.trial(candidate) for candidate in offer.steps[index]]
        return Shortlist(
            offer,
            quiet if quiet and self.leading.duty.step_up else min(tried[found], key=self._rank),
            tuple(trial for index in shown for trial in tried[index]),
            tuple(trial for index in sorted(tried) for trial in tried[index]),
            quiet,
        )

    def refitted(self, shortlist: Shortlist[Candidate]) -> Shortlist[Candidate]:
        """The shortlist of the method's second offer, if that has a choice of the same capacity."""
        if shortlist.chosen is None:
            return shortlist
        offer = self.leading.second_offer(shortlist.chosen, self.others)
        if offer is None:
            return shortlist
        second, capacity = self.shortlist(offer), self.leading.capacity
        if second.chosen is not None and capacity(second.chosen) == capacity(shortlist.chosen):
            return second
        return shortlist

    def _rank(self, trial: Trial[Candidate]) -> tuple[bool, int, tuple[float, ...]]:
        objections = len(trial.own.failures) + len(trial.elsewhere)
        return not trial.own.sufficient, objections, self.leading.preference(trial.candidate)


def select(
    leading: Requirement[Any, Candidate], others: Sequence[Requirement[Any, Candidate]], catalogs: Sequence[Series]
) -> Selection[Candidate] | None:
    """Choose by the `leading` mode among the candidates that the `others` allow. None if nothing is on offer."""
    offers = leading.offers(catalogs, others)
    if not offers:
        return None
    jury = _Jury(leading, others, [candidate for offer in offers for step in offer.steps for candidate in step])
    return _decide(leading, [jury.refitted(jury.shortlist(offer)) for offer in offers])


def confirm(requirement: Requirement[Any, Candidate], made: Selection[Candidate]) -> Selection[Candidate]:
    """The selection of a mode that is given the choice which another mode has `made`."""
    offer = Offer(((made.nearest,),))
    shortlist = replace(_Jury(requirement, (), [made.nearest]).shortlist(offer), quiet=made.taken.quiet)
    return replace(_decide(requirement, [shortlist]), leading=False)


def _decide(leading: Requirement[Any, Candidate], shortlists: list[Shortlist[Candidate]]) -> Selection[Candidate]:
    """Take the choice of least misfit; else the first choice; else the candidate that came nearest.

    An oversized choice yields to any that is less so.
    """

    def excess(shortlist: Shortlist[Candidate]) -> float:
        return shortlist.best.surplus if shortlist.best.oversized else 0.0

    passing = sorted((shortlist for shortlist in shortlists if shortlist.best.passes), key=excess)
    misfits = {shortlist: leading.misfit(shortlist.best) for shortlist in passing}
    ranked = sorted((shortlist for shortlist in passing if misfits[shortlist]), key=lambda s: (excess(s), misfits[s]))
    if ranked and excess(ranked[0]) > excess(passing[0]):
        ranked = []
    best: dict[str | None, Shortlist[Candidate]] = {}
    for shortlist in (*ranked, *passing, *shortlists):
        best.setdefault(shortlist.offer.origin, shortlist)
    by_origin = [best[origin] for origin in dict.fromkeys(shortlist.offer.origin for shortlist in shortlists)]

    def nearness(shortlist: Shortlist[Candidate]) -> float:
        capacity, demand = leading.capacity(shortlist.best.candidate), shortlist.best.own.demand
        return 1.0 if capacity >= demand else capacity / demand

    taken = next(iter([*ranked, *passing]), None) or max(by_origin, key=nearness)
    return Selection(taken, tuple(shortlists), tuple(by_origin), tuple(ranked))
