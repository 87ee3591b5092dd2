"""Calculating the loops of a case. A failed loop never stops the others."""

from collections.abc import Callable, Iterator
from itertools import chain

from kvreport.catalog.valve import Service
from kvreport.methods.calculation import Calculation, record_required
from kvreport.methods.common.conclusion import conclude
from kvreport.methods.common.valve_requirement import ValveRequirement
from kvreport.methods.cross_check import cross_check
from kvreport.methods.unused import write_unused
from kvreport.project.case import Case
from kvreport.project.curing import find_cures
from kvreport.project.entries import CaseLoop
from kvreport.project.linking import fed_schedule, regulator_schedule, top_down
from kvreport.project.mode_orifice import size_with_one_orifice
from kvreport.project.mode_report import joint_sheet
from kvreport.project.modes import SizedModes
from kvreport.project.origins import linked_inputs, say_defaults
from kvreport.project.plant_reading import PlantLoop
from kvreport.project.plant_sizing import add_plant_checks, size_in_plant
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
    stated = entry.stated if isinstance(entry, PlantLoop) else None
    for mode in sized.modes:
        # The network's own part loads are no slip of the user's; the range of control judges them.
        valve = None if stated and mode is not sized.governing else sized.valve
        mode.sheet.checks += plausibility_checks(stated.loop if stated else mode.duty.loop, mode.figures, valve)
    governing = sized.governing
    sheet = joint_sheet(sized, schedule.off)
    sheet.recorded = dict(sheet.recorded)
    record_required(sheet)
    if isinstance(entry, PlantLoop):
        add_plant_checks(sheet, entry)
    cross_check(governing, sheet)
    write_unused(sheet, governing.duty.loop)
    say_defaults(sheet, [stated] if stated else entry.modes)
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


def _plant_loops(case: Case) -> Iterator[LoopResult]:
    """Each regulator comes before the loops that it serves, so that they learn if it has not been found."""
    entries = {entry.loop.tag: entry for entry in case.entries if isinstance(entry, PlantLoop)}
    regulators = {served: tag for tag, entry in entries.items() for served in entry.serves}
    ahead, rejected = [tag for tag in entries if tag not in regulators], set[str | None]()
    for tag in ahead:
        entry, regulator = entries[tag], regulators.get(tag)
        ahead += entry.serves
        catalogs = [case.library[series] for series in entry.loop.series_ids]
        sized = size_in_plant(entry, catalogs, regulator if regulator in rejected else None)
        if sized.governing.rejected:
            rejected.add(tag)
        schedule = Schedule(tuple(mode.duty for mode in sized.modes), entry.off)
        yield _result(entry, schedule, sized, entry.serves, regulator)


def _other_loops(case: Case) -> Iterator[LoopResult]:
    """Those that have their duties from their own keys and their links."""
    entries = [entry for entry in case.entries if not isinstance(entry, PlantLoop)]
    served = served_loops(entries)
    order = top_down(len(entries), served)
    # Flows and needs go up, from the circuits to their regulators.
    schedules: dict[int, Schedule] = {}
    for index in reversed(order):
        circuits = [schedules[circuit] for circuit in served.get(index, ())]
        schedules[index] = regulator_schedule(entries[index], circuits) if circuits else Schedule.of(entries[index])

    # Each regulator is sized before its circuits, which get the drop that it holds.
    regulators: dict[int, str] = {}
    for index in order:
        entry, schedule = entries[index], schedules[index]
        sized = size_with_one_orifice(schedule.duties, [case.library[series] for series in entry.loop.series_ids])
        for circuit in served.get(index, ()):
            schedules[circuit], regulators[circuit] = fed_schedule(schedules[circuit], sized), schedule.tag
        serves = tuple(schedules[circuit].tag for circuit in served.get(index, ()))
        yield _result(entry, schedule, sized, serves, regulators.get(index))


def calculate_loops(case: Case, progress: Progress | None = None) -> tuple[LoopResult, ...]:
    """The results are in the order of the case's loops, whatever order their links have them calculated in."""
    results: dict[str, LoopResult] = {}
    for result in chain(_plant_loops(case), _other_loops(case)):
        results[result.tag] = result
        if progress:
            progress(len(results), len(case.entries))
    return tuple(results[loop.tag] for loop in case.loops)


def calculate_case(case: Case, progress: Progress | None = None) -> CaseResult:
    loops = calculate_loops(case, progress)
    return CaseResult(case, loops, find_cures(case, loops, calculate_loops))
