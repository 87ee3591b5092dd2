"""What the page shows while a case is typed: its problems, every loop that is sound, and one section."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import kvreport
from kvreport import CaseResult, InputError, Library, LoopResult, Problem
from kvreport.formula.expr import Var
from kvreport.formula.text import capitalized, plain
from kvreport.inputs.document import Document
from kvreport.inputs.names import folded
from kvreport.inputs.problems import Flaw
from kvreport.methods.registry import METHODS
from kvreport.network.reading import roles
from kvreport.nomenclature.values import Value
from kvreport.project.case import parse_case
from kvreport.project.plant_reading import loop_tables
from kvreport.project.reading import is_tables
from kvreport.project.summary import summary_table, verdict
from kvreport.render import outline
from kvreport.web.answers import problem_json
from kvreport.web.jobs import Resources as Office
from kvreport.web.note_json import check_json, runs, section_json, table_json
from kvreport.web.plant_preview import plant_brief, plant_detail, sketch_json

#: The figures on a loop's card, of those that it has; the first of one label.
_HEADLINE = {
    Value.KV_REQUIRED: "Требуемая Kv",
    Value.FLOW: "Расход",
    Value.NORMAL_FLOW: "Расход",
    Value.MASS_FLOW: "Расход",
    Value.DP_VALVE: "Перепад",
    Value.SETPOINT: "Уставка",
    Value.AUTHORITY: "Авторитет",
}
#: Beyond this, a keystroke recalculates only the loop that is shown and those linked to it.
_MANY_LOOPS = 60
NO_PREVIEW: dict[str, Any] = {
    "problems": [],
    "doubts": [],
    "loops": {},
    "summary": None,
    "detail": None,
    "plant": None,
    "sketch": [],
}


class _Outcome(NamedTuple):
    """`places` are where the result's loops stand in the file."""

    problems: tuple[Problem, ...]
    result: CaseResult | None
    places: list[int]


def _brief(loop: LoopResult) -> dict[str, Any]:
    return {"status": loop.status, "designation": loop.designation, "verdict": verdict(loop)}


def _detail(result: CaseResult, position: int) -> dict[str, Any]:
    loop, note = result.loops[position], outline.outline(result)
    figures: dict[str, Var] = {}
    for key in filter(loop.sheet.recorded.__contains__, _HEADLINE):
        figures.setdefault(_HEADLINE[key], loop.sheet.recorded[key])
    demand = loop.sheet.recorded.get(METHODS[loop.method].demand)
    if demand and demand not in figures.values():
        figures[capitalized(demand.term.meaning)] = demand
    return _brief(loop) | {
        "dn": loop.dn,
        "kvs": loop.kvs,
        "mode": loop.mode,
        "requirements": list(map(runs, loop.requirements)),
        "figures": [
            {"label": label, "title": plain(figure.term.meaning), "amount": runs(figure.amount)}
            for label, figure in figures.items()
        ],
        "checks": [check_json(check) for check in loop.checks],
        "sections": [section_json(section) for section in (note.loops[position], note.sources) if section],
    }


def _of_plant(tables: list[dict[str, Any]]) -> set[int]:
    return {*roles(loop_tables(tables)), *(index for index, table in enumerate(tables) if "system" in table)}


def _linked(tables: list[dict[str, Any]], some: set[int]) -> set[int]:
    """Some loops and all that `serves` or the network ties to them. Apart, these would give other numbers."""
    groups = []
    for table in tables:
        served = table.get("serves", [])
        names = [table.get("tag"), *(served if isinstance(served, list) else [served])]
        groups.append({folded(str(name)) for name in names if name})
    plant = _of_plant(tables)
    while True:
        if some & plant:
            some = some | plant
        tags = {tag for index in some for tag in groups[index]}
        if not (more := {index for index, group in enumerate(groups) if group & tags} - some):
            return some
        some = some | more


def _worth_calculating(tables: Any, problems: Iterable[Problem], shown: int | None, plant: bool) -> list[int]:
    """The places in the file of the loops that the problems leave untouched."""
    paths = [problem.path for problem in problems]
    of_network = [path for path in paths if path[:1] == ("network",)]
    of_loops = [path for path in paths if len(path) > 1 and path[0] == "loop"]
    if not is_tables(tables) or len(of_network) + len(of_loops) < len(paths):
        return []
    wanted = set(range(len(tables)))
    if len(tables) > _MANY_LOOPS and shown is not None:
        wanted = _linked(tables, wanted & {shown})
    elif len(tables) > _MANY_LOOPS and plant:
        wanted = _linked(tables, _of_plant(tables))
    flawed = {int(path[1]) for path in of_loops} | (_of_plant(tables) if of_network else set())
    return sorted(wanted - _linked(tables, flawed))


def _with_only(document: Document, places: list[int]) -> Document:
    """`[network]` goes with its loops."""
    tables: Any = document.data["loop"]
    data = {**document.data, "loop": [tables[index] for index in places]}
    if not _of_plant(tables) & set(places):
        data.pop("network", None)
    return replace(document, data=data)


def _calculated(document: Document, library: Library, shown: int | None, plant: bool) -> _Outcome:
    case, problems = None, tuple[Problem, ...]()
    try:
        case = parse_case(document, library)
    except InputError as error:
        problems = error.problems
    tables: Any = document.data.get("loop")
    if places := _worth_calculating(tables, problems, shown, plant):
        with suppress(InputError):
            if case is None or len(places) < len(tables):
                case = parse_case(_with_only(document, places), library)
            return _Outcome(problems, kvreport.calculate(case), places)
    return _Outcome(problems, None, [])


def _doubts(result: CaseResult, document: Document, places: list[int]) -> Iterator[Problem]:
    """The findings that are about one value, located in the whole file."""
    for finding in result.findings():
        match finding.path:
            case ("loop", int(position), *keys) if keys:
                message = finding.message.removeprefix(f"{result.loops[position].tag}: ")
                yield document.locate(Flaw(("loop", places[position], *keys), message))
            case ("defaults" | "network", *_):
                yield document.locate(Flaw(finding.path, finding.message))


def preview(document: Document, library: Library, shown: int | None, plant: bool = False) -> dict[str, Any]:
    """Shows the loop at the place `shown`, or the `plant`, or else the summary.

    `loops` is keyed by the place in the file, and lacks those that were not calculated.
    """
    problems, result, places = _calculated(document, library, shown, plant)
    loops = dict(zip(places, result.loops if result else (), strict=True))
    substation = None
    if result and result.plant:
        substation = plant_detail(result, places) if plant else plant_brief(result)
    return {
        "plant": substation,
        "sketch": sketch_json(document.data) if plant and not substation else [],
        "problems": [problem_json(problem) for problem in problems],
        "doubts": [problem_json(doubt) for doubt in _doubts(result, document, places)] if result else [],
        "loops": {index: _brief(loop) for index, loop in loops.items()},
        "summary": table_json(summary_table(result.loops)) if result and shown is None and not plant else None,
        "detail": _detail(result, places.index(shown)) if result and shown is not None and shown in loops else None,
    }


def warm_up_preview(office: Office) -> None:
    """Load the drawing libraries, and the series that are read on first use."""
    preview(Document.parse(kvreport.starter_case(["dp-regulator"]), ""), kvreport.load_catalogs(), 0)
    list(office.library.values())
