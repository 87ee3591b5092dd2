"""One loop in one mode, taken through its requirement, a selection and its description."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Self

from kvreport.catalog.model import Series
from kvreport.formula.blocks import Check
from kvreport.formula.expr import FormulaError
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.hydraulics.water import OutOfRangeError
from kvreport.methods.common.known_report import describe_sought
from kvreport.methods.core import selector
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.equipment import Equipment
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.loop import Loop
from kvreport.methods.core.requirement import Requirement
from kvreport.methods.core.selection import Selection
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.checks import Rule


def record_required(sheet: Worksheet) -> None:
    """Put the figure of each requirement among the values."""
    for check in sheet.checks:
        if check.required:
            sheet.record(check.required)


class Calculation:
    """Creating it works out the requirement. Whatever stops the method becomes a failed check."""

    def __init__(self, duty: Duty[Loop]) -> None:
        self.duty, self.sheet, self.figures = duty, Worksheet(), Figures()
        #: None once the method has stopped.
        self.requirement: Requirement[Loop, Any] | None = None
        #: What `describe` has accepted.
        self.equipment: Equipment | None = None
        if not any(check.status == "failed" for check in duty.findings):
            with self._stopping_on_failure():
                self.requirement = METHODS[duty.loop.method].requirement(duty, self.sheet, self.figures)

    @property
    def mode(self) -> str:
        return self.duty.mode

    @property
    def rejected(self) -> bool:
        """Whether a failure has left the mode without equipment."""
        return self.equipment is None and self.sheet.status == "failed"

    def select(self, catalogs: Sequence[Series], others: Sequence["Calculation"] = ()) -> Selection[Any] | None:
        """Select for this mode, among the candidates that the `others` allow. Nothing is written."""
        with self._stopping_on_failure():
            if self.requirement:
                requirements = [other.requirement for other in others if other.requirement]
                return selector.select(self.requirement, requirements, catalogs)
        return None

    def confirm(self, made: Selection[Any]) -> Selection[Any] | None:
        """The selection that takes another mode's choice."""
        return selector.confirm(self.requirement, made) if self.requirement else None

    def describe(self, selection: Selection[Any] | None) -> Self:
        """Write the rest of the sheet. Call it once."""
        with self._stopping_on_failure():
            if self.requirement:
                self.requirement.describe(selection)
                if self.duty.sought and self.figures.kv is not None:
                    describe_sought(self.sheet, self.duty.sought, self.figures)
                if selection and selection.chosen is not None:
                    self.equipment = self.requirement.equipment(selection.chosen)
        self.sheet.checks += self.duty.findings
        record_required(self.sheet)
        return self

    @contextmanager
    def _stopping_on_failure(self) -> Iterator[None]:
        try:
            yield
        except LoopFailedError as error:
            self._stop(error.check)
        except OutOfRangeError as error:
            self._stop(Check.of(Rule.MEDIUM, "failed", comment=str(error)))
        except FormulaError:
            comment = "При этих данных очередная формула не имеет решения. Следует проверить значения и их единицы."
            self._stop(Check.of(Rule.INPUTS, "failed", comment=comment))

    def _stop(self, check: Check) -> None:
        self.sheet.check(check)
        self.requirement = None
