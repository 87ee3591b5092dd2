"""What the page shows while a case is typed: its problems, every loop that is sound, and one loop's section.

Marked text goes to the page as a list of [text, style] runs, so none of it is ever parsed as HTML.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import kvreport
from kvreport import CaseResult, InputError, Library, LoopResult, Problem, RenderError
from kvreport.formula.blocks import CHECK_WORDS, Table
from kvreport.formula.expr import Var
from kvreport.formula.text import capitalized, plain, spans
from kvreport.inputs.document import Document
from kvreport.inputs.names import folded
from kvreport.inputs.problems import Flaw
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.values import Value
from kvreport.project.case import parse_case
from kvreport.project.reading import is_tables
from kvreport.project.summary import summary_table, verdict
from kvreport.render import outline
from kvreport.web.answers import problem_json
from kvreport.web.jobs import Resources as Office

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


class _Outcome(NamedTuple):
    """`places` are where the result's loops stand in the file."""

    problems: tuple[Problem, ...]
    result: CaseResult | None
    places: list[int]


def runs(text: str) -> list[tuple[str, str]]:
    return list(spans(text))


def table_json(table: Table) -> dict[str, Any]:
    return {
        "columns": [{"title": runs(column.title), "align": column.align} for column in table.columns],
        "rows": [[runs(cell) for cell in row] for row in table.rows],
        "strong": table.strong,
    }


def _drawing(item: outline.Formula | outline.Figure) -> dict[str, str]:
    from kvreport.render.drawing.items import draw_item
    from kvreport.render.drawing.svg import as_svg

    try:
        return {"svg": as_svg(draw_item(item))}
    except RenderError as error:
        return {"error": capitalized(str(error))}


def _item_json(item: outline.Item) -> dict[str, Any]:
    match item:
        case outline.Heading():
            return {"text": runs(f"{item.number} {item.text}")}
        case outline.Prose():
            return {"text": runs(item.text), "style": item.style}
        case outline.Table():
            return {"caption": runs(item.caption), **table_json(item.table)}
        case outline.Formula():
            return _drawing(item)
    chart = isinstance(item.figure.content, tuple)
    return {"caption": runs(item.caption), "title": runs(item.figure.title), "chart": chart, **_drawing(item)}


def _section_json(section: outline.Section) -> dict[str, Any]:
    return {
        "title": runs(section.heading),
        "items": [{"kind": item.kind, **_item_json(item)} for item in section.items],
    }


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
        "checks": [
            {"status": check.status, "word": CHECK_WORDS[check.status]}
            | {"title": runs(check.title), "condition": runs(check.condition), "comment": runs(check.comment)}
            | {"requirement": runs(check.requirement)}
            for check in loop.checks
        ],
        "sections": [_section_json(section) for section in (note.loops[position], note.sources) if section],
    }


def _linked(tables: list[dict[str, Any]], some: set[int]) -> set[int]:
    """Some loops and all that `serves` ties to them. Apart, these would give other numbers."""
    groups = []
    for table in tables:
        served = table.get("serves", [])
        names = [table.get("tag"), *(served if isinstance(served, list) else [served])]
        groups.append({folded(str(name)) for name in names if name})
    while True:
        tags = {tag for index in some for tag in groups[index]}
        if not (more := {index for index, group in enumerate(groups) if group & tags} - some):
            return some
        some = some | more


def _worth_calculating(tables: Any, problems: Iterable[Problem], shown: int | None) -> list[int]:
    """The places in the file of the loops that the problems leave untouched."""
    paths = [problem.path for problem in problems]
    if not is_tables(tables) or not all(len(path) > 1 and path[0] == "loop" for path in paths):
        return []
    wanted = set(range(len(tables)))
    if len(tables) > _MANY_LOOPS and shown is not None:
        wanted = _linked(tables, wanted & {shown})
    return sorted(wanted - _linked(tables, {int(path[1]) for path in paths}))


def _calculated(document: Document, library: Library, shown: int | None) -> _Outcome:
    case, problems = None, tuple[Problem, ...]()
    try:
        case = parse_case(document, library)
    except InputError as error:
        problems = error.problems
    tables: Any = document.data.get("loop")
    if places := _worth_calculating(tables, problems, shown):
        with suppress(InputError):
            if case is None or len(places) < len(tables):
                part = replace(document, data={**document.data, "loop": [tables[index] for index in places]})
                case = parse_case(part, library)
            return _Outcome(problems, kvreport.calculate(case), places)
    return _Outcome(problems, None, [])


def _doubts(result: CaseResult, document: Document, places: list[int]) -> Iterator[Problem]:
    """The findings that are about one value, located in the whole file."""
    for finding in result.findings():
        match finding.path:
            case ("loop", int(position), *keys) if keys:
                message = finding.message.removeprefix(f"{result.loops[position].tag}: ")
                yield document.locate(Flaw(("loop", places[position], *keys), message))
            case ("defaults", *_):
                yield document.locate(Flaw(finding.path, finding.message))


def preview(document: Document, library: Library, shown: int | None) -> dict[str, Any]:
    """`loops` is keyed by the place in the file, and lacks those that were not calculated."""
    problems, result, places = _calculated(document, library, shown)
    loops = dict(zip(places, result.loops if result else (), strict=True))
    return {
        "problems": [problem_json(problem) for problem in problems],
        "doubts": [problem_json(doubt) for doubt in _doubts(result, document, places)] if result else [],
        "loops": {index: _brief(loop) for index, loop in loops.items()},
        "summary": table_json(summary_table(result.loops)) if result and shown is None else None,
        "detail": _detail(result, places.index(shown)) if result and shown is not None and shown in loops else None,
    }


def warm_up_preview(office: Office) -> None:
    """Load the drawing libraries, and the series that are read on first use."""
    preview(Document.parse(kvreport.starter_case(["dp-regulator"]), ""), kvreport.load_catalogs(), 0)
    list(office.library.values())
