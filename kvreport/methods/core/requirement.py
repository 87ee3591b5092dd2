"""What a method is to the rest of the program."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar, Generic, Self

from kvreport.catalog.model import Series
from kvreport.formula.blocks import Check
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.core.duty import Duty, LoopT
from kvreport.methods.core.equipment import Equipment
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Assessment, Candidate, Offer, Selection, Trial


class Requirement(ABC, Generic[LoopT, Candidate]):
    """What one duty asks of the equipment.

    The constructor writes the inputs and every step that no candidate changes. The selector then calls `offers`
    and `assess`, which write nothing. Last, `describe` writes the rest of the section for the selector's choice.
    The constructor and `describe` may raise `LoopFailedError`.
    """

    #: Whether the selector goes on past the first candidate that passes, so that the note can name others.
    tries_all: ClassVar[bool] = False

    def __init__(self, duty: Duty[LoopT], sheet: Worksheet, figures: Figures) -> None:
        self.duty, self.loop, self.sheet, self.figures = duty, duty.loop, sheet, figures
        #: A candidate of a lower capacity cannot suffice, and is not assessed.
        self.floor = 0.0

    @abstractmethod
    def offers(self, catalogs: Sequence[Series], others: Sequence[Self]) -> list[Offer[Candidate]]:
        """The candidates, each made to suit the `others` too; none if the loop asks only for its requirement."""

    @abstractmethod
    def capacity(self, candidate: Candidate) -> float:
        """In the unit of `Assessment.demand`."""

    @abstractmethod
    def assess(self, candidate: Candidate, offered: Sequence[Candidate]) -> Assessment:
        """`offered` are the candidates that could be taken in its place."""

    @abstractmethod
    def shortage(self, candidate: Candidate, assessment: Assessment) -> Check:
        """The failed check of a candidate that is not sufficient."""

    @abstractmethod
    def describe(self, selection: Selection[Candidate] | None) -> None:
        """`selection` is None if nothing was on offer."""

    @abstractmethod
    def equipment(self, candidate: Candidate) -> Equipment:
        """The chosen candidate as something to accept and to order."""

    def preference(self, candidate: Candidate) -> tuple[float, ...]:
        """Among passing candidates of one capacity, the lowest wins."""
        return ()

    def second_offer(self, chosen: Candidate, others: Sequence[Self]) -> Offer[Candidate] | None:
        """Candidates that would suit better than `chosen`. Their best replaces it if it has the same capacity."""
        return None

    def misfit(self, trial: Trial[Candidate]) -> tuple[float, ...] | None:
        """Among the choices of several offers, the lowest wins. With None, the first offer that has a choice wins."""
        return None
