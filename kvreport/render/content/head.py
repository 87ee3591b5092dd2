"""The result that a loop's section opens with."""

from kvreport.formula.blocks import Block, Paragraph, Part
from kvreport.formula.text import capitalized
from kvreport.formula.units import KPA
from kvreport.methods.registry import METHODS
from kvreport.project.result import LoopResult


def head_of(loop: LoopResult) -> list[Block]:
    """The conclusion. The summary table is in kPa, so a method that works in other units gets its drop in both."""
    head = list(loop.sheet.parts[Part.CONCLUSION])
    drop = loop.sheet.recorded.get(METHODS[loop.method].drop)
    if drop and drop.term.unit != KPA:
        in_summary = KPA.show(drop.term.unit.to_base(drop.value))
        head.append(Paragraph(f"{capitalized(drop.term.meaning)} {drop}, или {in_summary}."))
    return head
