"""The plant's section: its worksheet, with the drawings and the cures, which need the selected valves."""

from collections.abc import Iterator

from kvreport.formula.blocks import Block, Column, Figure, Paragraph, Part, Step, Table
from kvreport.formula.text import REF
from kvreport.network.cures import Cure
from kvreport.network.figures import ValveSize, chart_figures, scheme_figures
from kvreport.project.result import CaseResult
from kvreport.render.content import tables
from kvreport.render.content.full import PARTS

TITLE = "Тепловой пункт"
#: The brief form is set more densely only if it runs beyond these.
BRIEF_SHEETS = 8


def _cure(cure: Cure, lead: str) -> Iterator[Block]:
    yield Paragraph(f"{lead} {cure.text}")
    yield Table(
        f"Строки, которые для этого задают в исходных данных, приведены в таблице {REF}.",
        "Изменения исходных данных",
        (Column("Где", 70, "left"), Column("Строки", 105, "left")),
        tuple((change.place, "\n".join(change.lines)) for change in cure.changes),
    )


def _conclusion(result: CaseResult) -> Iterator[Block]:
    """The cures follow the verdict and the checks that it rests on."""
    assert result.plant
    blocks = result.plant.sheet.parts[Part.CONCLUSION]
    yield from (block for block in blocks if not (isinstance(block, Paragraph) and block.kind == "note"))
    tags = {member.tag for member in result.plant.plant.members}
    if failed := [loop.tag for loop in result.loops if loop.tag in tags and loop.status == "failed"]:
        yield Paragraph(f"Арматура не принята: {', '.join(failed)}. Причины изложены в разделах этих контуров.")
    if result.cures:
        yield Paragraph("Решения, приведённые ниже, проверены расчётом всего теплового пункта.")
    for number, cure in enumerate(result.cures, 1):
        yield from _cure(cure, f"Вариант {number}." if len(result.cures) > 1 else "Решение.")
    yield from (block for block in blocks if isinstance(block, Paragraph) and block.kind == "note")


def _sizes(result: CaseResult) -> dict[str, ValveSize]:
    return {loop.tag: ValveSize(loop.valve.kvs, loop.valve.traits.rangeability) for loop in result.loops if loop.valve}


def plant_parts(result: CaseResult, cite: tables.Cite) -> Iterator[tuple[Part, list[Block]]]:
    """The parts that hold something. They come one at a time, so that sources are numbered as they are met."""
    assert result.plant
    sheet = result.plant.sheet
    for part in PARTS:
        content = list(_conclusion(result) if part is Part.CONCLUSION else sheet.parts[part])
        if part is Part.TASK:
            content += scheme_figures(result.plant.plant)
        if part is Part.CHARTS:
            content += chart_figures(result.plant, _sizes(result))
        if part is Part.INPUTS:
            content.insert(0, tables.inputs_table(sheet))
        if part is Part.CHECKS:
            content.insert(0, tables.checks_table(sheet, cite))
        if content:
            yield part, content


def brief_plant(result: CaseResult, cite: tables.Cite) -> Iterator[Block]:
    """All but the steps: the tables by mode hold their results."""
    for part, content in plant_parts(result, cite):
        if part is Part.CALCULATION:
            yield from (block for block in content if isinstance(block, Table | Figure))
        else:
            yield from (block for block in content if not isinstance(block, Step))
