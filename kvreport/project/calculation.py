"""Calculating the loops of a case. A failed loop never stops the others."""

from collections.abc import Callable

from kvreport.methods.common.conclusion import conclude
from kvreport.methods.cross_check import cross_check
from kvreport.project.case import Case
from kvreport.project.entries import Entry
from kvreport.project.linking import Plan, fed_plan, regulator_plan, top_down
from kvreport.project.mode_orifice import size_with_one_orifice
from kvreport.project.mode_report import joint_sheet
from kvreport.project.modes import Sized
from kvreport.project.origins import linked_inputs, say_defaults
from kvreport.project.plausibility import plausibility_checks
from kvreport.project.result import CaseResult, LoopResult, ModeResult
from kvreport.project.serving import served_loops

#: Called with the work done so far and its total.
Progress = Callable[[int, int], None]


def _result(entry: Entry, plan: Plan, sized: Sized, serves: tuple[str, ...], served_by: str | None) -> LoopResult:
    for outcome in sized.outcomes:
        outcome.sheet.checks += plausibility_checks(outcome.task.mode.loop, outcome.sheet, sized.valve)
    governing = sized.governing.task.mode
    sheet = joint_sheet(sized, plan.off)
    cross_check(governing.loop, sheet, sized.valve)
    say_defaults(sheet, [task.mode for task in plan.tasks])
    conclude(sheet, governing.loop.valve_title, sized.valve)
    modes = (ModeResult(outcome.task.mode.loop, outcome.sheet, outcome.name) for outcome in sized.outcomes)
    return LoopResult(
        governing.loop,
        sheet,
        sized.valve,
        (*entry.inputs(), *linked_inputs(sized.outcomes, plan.has_modes)),
        governing.name if plan.has_modes else None,
        tuple(modes) if plan.has_modes else (),
        serves,
        served_by,
    )


def calculate_case(case: Case, progress: Progress | None = None) -> CaseResult:
    """The results are in the order of the case's loops, whatever order their links have them calculated in."""
    entries, served = case.entries, served_loops(case.entries)
    order = top_down(len(entries), served)
    plans: dict[int, Plan] = {}
    for index in reversed(order):
        circuits = [plans[circuit] for circuit in served.get(index, ())]
        plans[index] = regulator_plan(entries[index], circuits) if circuits else Plan.of(entries[index])

    results: dict[int, LoopResult] = {}
    regulators: dict[int, str] = {}
    for index in order:
        entry, plan, circuits_of = entries[index], plans[index], served.get(index, ())
        sized = size_with_one_orifice(plan.tasks, [case.library[series_id] for series_id in entry.loop.catalog])
        for circuit in circuits_of:
            plans[circuit], regulators[circuit] = fed_plan(plans[circuit], sized), plan.tag
        serves = tuple(plans[circuit].tag for circuit in circuits_of)
        results[index] = _result(entry, plan, sized, serves, regulators.get(index))
        if progress:
            progress(len(results), len(entries))
    return CaseResult(case, tuple(results[index] for index in range(len(entries))))
