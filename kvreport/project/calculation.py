"""Calculating the loops of a case. A failed loop never stops the others."""

from collections.abc import Callable

from kvreport.catalog.valve import Service
from kvreport.methods.calculation import Calculation, record_required
from kvreport.methods.common.conclusion import conclude
from kvreport.methods.common.valve_requirement import ValveRequirement
from kvreport.methods.cross_check import cross_check
from kvreport.project.case import Case
from kvreport.project.entries import CaseLoop
from kvreport.project.linking import fed_schedule, regulator_schedule, top_down
from kvreport.project.mode_orifice import size_with_one_orifice
from kvreport.project.mode_report import joint_sheet
from kvreport.project.modes import SizedModes
from kvreport.project.origins import linked_inputs, say_defaults
from kvreport.project.plausibility import plausibility_checks
from kvreport.project.result import CaseResult, LoopResult, ModeResult
from kvreport.project.schedule import Schedule
from kvreport.project.serving import served_loops

#: Called with the work done so far and its total.
Progress = Callable[[int, int], None]


def _service(mode: Calculation) -> Service | None:
    return mode.requirement.service if isinstance(mode.requirement, ValveRequirement) else None


def _result(
    entry: CaseLoop, schedule: Schedule, sized: SizedModes, serves: tuple[str, ...], served_by: str | None
) -> LoopResult:
    for mode in sized.modes:
        mode.sheet.checks += plausibility_checks(mode.duty.loop, mode.figures, sized.valve)
    governing = sized.governing
    sheet = joint_sheet(sized, schedule.off)
    sheet.recorded = dict(sheet.recorded)
    record_required(sheet)
    cross_check(governing, sheet)
    say_defaults(sheet, entry.modes)
    conclude(sheet, governing.duty.loop, sized.equipment)
    modes = tuple(ModeResult(mode.duty.loop, mode.sheet, mode.mode, service=_service(mode)) for mode in sized.modes)
    return LoopResult(
        governing.duty.loop,
        sheet,
        sized.valve,
        (*entry.inputs(), *linked_inputs(sized.modes, schedule.has_modes)),
        governing.mode if schedule.has_modes else None,
        modes if schedule.has_modes else (),
        serves,
        served_by,
        sized.equipment,
        service=_service(governing),
    )


def calculate_case(case: Case, progress: Progress | None = None) -> CaseResult:
    """The results are in the order of the case's loops, whatever order their links have them calculated in."""
    entries, served = case.entries, served_loops(case.entries)
    order = top_down(len(entries), served)
    # Flows and needs go up, from the circuits to their regulators.
    schedules: dict[int, Schedule] = {}
    for index in reversed(order):
        circuits = [schedules[circuit] for circuit in served.get(index, ())]
        schedules[index] = regulator_schedule(entries[index], circuits) if circuits else Schedule.of(entries[index])

    # Each regulator is sized before its circuits, which get the drop that it holds.
    results: dict[int, LoopResult] = {}
    regulators: dict[int, str] = {}
    for index in order:
        entry, schedule = entries[index], schedules[index]
        sized = size_with_one_orifice(schedule.duties, [case.library[series] for series in entry.loop.series_ids])
        for circuit in served.get(index, ()):
            schedules[circuit], regulators[circuit] = fed_schedule(schedules[circuit], sized), schedule.tag
        serves = tuple(schedules[circuit].tag for circuit in served.get(index, ()))
        results[index] = _result(entry, schedule, sized, serves, regulators.get(index))
        if progress:
            progress(len(results), len(entries))
    return CaseResult(case, tuple(results[index] for index in range(len(entries))))
