"""Calculating the loops of a case. A failed loop never stops the others."""

from collections.abc import Callable
from dataclasses import replace

from kvreport.catalog.library import Library
from kvreport.formula.blocks import Check
from kvreport.formula.expr import FormulaError
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.hydraulics.water import OutOfRangeError
from kvreport.methods.common.conclusion import conclude
from kvreport.methods.common.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.project.case import Case
from kvreport.project.result import CaseResult, LoopResult

#: Called with the work done so far and its total.
Progress = Callable[[int, int], None]


def calculate_loop(loop: Loop, library: Library) -> LoopResult:
    sheet, valve = Worksheet(), None
    try:
        valve = METHODS[loop.method].calculate(loop, sheet, [library[series_id] for series_id in loop.catalog])
    except LoopFailedError as error:
        sheet.check(error.check)
    except OutOfRangeError as error:
        sheet.check(Check("medium", "Свойства среды", "failed", comment=str(error)))
    except FormulaError:
        comment = "При этих данных очередная формула не имеет решения. Следует проверить значения и их единицы."
        sheet.check(Check("inputs", "Исходные данные", "failed", comment=comment))
    conclude(sheet, loop.kind, valve)
    return LoopResult(loop, sheet, valve)


def calculate_case(case: Case, progress: Progress | None = None) -> CaseResult:
    results = []
    for entry in case.entries:
        results.append(replace(calculate_loop(entry.loop, case.library), inputs=entry.inputs()))
        if progress:
            progress(len(results), len(case.entries))
    return CaseResult(case, tuple(results))
