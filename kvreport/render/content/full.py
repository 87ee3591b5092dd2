"""The full form of a loop: its result first, and then every part of its worksheet."""

from collections.abc import Iterator

from kvreport.formula.blocks import Block, Part
from kvreport.project.result import LoopResult
from kvreport.render.content import tables
from kvreport.render.content.deciding import told_in_full

#: In the order of the note.
PARTS = (Part.CONCLUSION, *(part for part in Part if part is not Part.CONCLUSION))


def full_parts(loop: LoopResult, cite: tables.Cite) -> Iterator[tuple[Part, list[Block]]]:
    """The parts that hold something. They come one at a time, so that sources are numbered as they are met."""
    lines = list(told_in_full(loop))
    for part in PARTS:
        content = [line.block for line in lines if line.part is part]
        if part is Part.INPUTS and loop.sheet.inputs:
            content.insert(0, tables.inputs_table(loop.sheet))
        if part is Part.CHECKS and loop.checks:
            content.insert(0, tables.checks_table(loop.sheet, cite))
        if content:
            yield part, content
