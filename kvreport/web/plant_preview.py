"""What the page shows of a substation as a whole."""

from collections.abc import Mapping
from typing import Any

import tomli

from kvreport import CaseResult
from kvreport.formula.blocks import Paragraph, Part
from kvreport.network.cures import Change
from kvreport.project.summary import summary_table
from kvreport.render import outline
from kvreport.web.note_json import check_json, runs, section_json, table_json
from kvreport.web.sketch import sketch

_VERDICTS = {"failed": "Не проходит проверку", "warning": "Есть замечания", "ok": "Без замечаний"}


def _members(result: CaseResult) -> list[int]:
    """The positions of the plant's loops in the result."""
    assert result.plant
    tags = {member.tag for member in result.plant.plant.members}
    return [position for position, loop in enumerate(result.loops) if loop.tag in tags]


def plant_brief(result: CaseResult) -> dict[str, Any]:
    """The worst of the plant's own checks and of its loops."""
    assert result.plant
    found = {result.plant.sheet.status, *(result.loops[position].status for position in _members(result))}
    status = next(status for status in _VERDICTS if status in found)
    incomplete = status == "ok" and result.plant.sheet.skipped()
    return {"status": status, "verdict": "Проверен не полностью" if incomplete else _VERDICTS[status]}


def _change_json(change: Change) -> dict[str, Any]:
    data = tomli.loads("\n".join(change.lines))
    values = data["loop"][0] if change.new else data
    return {"tag": change.tag, "table": change.table, "new": change.new, "values": values}


def plant_detail(result: CaseResult, places: list[int]) -> dict[str, Any]:
    """`places` are where the result's loops stand in the file."""
    assert result.plant
    sheet, members, note = result.plant.sheet, _members(result), outline.outline(result)
    loops = [result.loops[position] for position in members]
    conclusion = (block for block in sheet.parts[Part.CONCLUSION] if isinstance(block, Paragraph))
    said = [block.text for block in conclusion if block.kind == "verdict"]
    if failed := [loop.tag for loop in loops if loop.status == "failed"]:
        said.append(f"Арматура не принята: {', '.join(failed)}.")
    return plant_brief(result) | {
        "conclusion": runs(" ".join(said)),
        "cures": [{"text": runs(own.text), "changes": list(map(_change_json, own.changes))} for own in result.cures],
        "places": [places[position] for position in members],
        "summary": table_json(summary_table(loops, conditions=False)),
        "checks": [check_json(check) for check in sheet.checks],
        "sections": [section_json(section) for section in (note.plant, note.sources) if section],
    }


def sketch_json(data: Mapping[str, Any]) -> list[dict[str, Any]]:
    from kvreport.render.drawing.schemes import draw_scheme
    from kvreport.render.drawing.svg import as_svg

    return [{"title": runs("Принципиальная схема"), "svg": as_svg(draw_scheme(scheme))} for scheme in sketch(data)]
