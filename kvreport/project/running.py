"""Running a method once: one loop in one mode."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.model import Series
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.expr import FormulaError
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.hydraulics.water import OutOfRangeError
from kvreport.methods.common.loop import Loop, Select
from kvreport.methods.makers import LINKED
from kvreport.methods.makers.links import UNLINKED, Link
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.checks import Rule
from kvreport.project.entries import Mode


@dataclass(frozen=True)
class Task:
    """A mode with what the loop's neighbours give it there."""

    mode: Mode
    link: Link = UNLINKED
    #: What the links found. A failed one stops the calculation.
    checks: tuple[Check, ...] = ()

    @property
    def name(self) -> str:
        return self.mode.name

    def linked(self, **changes: Any) -> "Task":
        return replace(self, link=replace(self.link, **changes))


@dataclass(frozen=True)
class Outcome:
    task: Task
    sheet: Worksheet
    valve: Valve | None

    @property
    def name(self) -> str:
        return self.task.name

    @property
    def rejected(self) -> bool:
        """A failure that leaves the loop without a valve."""
        return self.valve is None and self.sheet.status == "failed"


def run_method(loop: Loop, catalogs: Sequence[Series], link: Link = UNLINKED) -> tuple[Worksheet, Valve | None]:
    """Whatever stops the method becomes a failed check."""
    sheet = Worksheet()
    try:
        if link is UNLINKED:
            return sheet, METHODS[loop.method].calculate(loop, sheet, catalogs)
        return sheet, LINKED[loop.method](loop, sheet, catalogs, link)
    except LoopFailedError as error:
        sheet.check(error.check)
    except OutOfRangeError as error:
        sheet.check(Check.of(Rule.MEDIUM, "failed", comment=str(error)))
    except FormulaError:
        comment = "При этих данных очередная формула не имеет решения. Следует проверить значения и их единицы."
        sheet.check(Check.of(Rule.INPUTS, "failed", comment=comment))
    return sheet, None


def run(task: Task, catalogs: Sequence[Series], select: Select | None = None) -> Outcome:
    """`select` takes the place of the loop's own."""
    loop = task.mode.loop if select is None else task.mode.loop.model_copy(update={"select": select})
    stopped = any(check.status == "failed" for check in task.checks)
    sheet, valve = (Worksheet(), None) if stopped else run_method(loop, catalogs, task.link)
    sheet.checks += task.checks
    return Outcome(task, sheet, valve)
