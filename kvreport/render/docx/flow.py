"""Content in reading order, with an estimate of the sheets that it will fall on.

Only Word knows its own page breaks. The estimate chooses how densely a brief section is set; no sheet number is
printed from it.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from kvreport.render.docx.markup import Element, runs
from kvreport.render.docx.styles import Style, paragraph
from kvreport.render.drawing.items import TEXT_WIDTH
from kvreport.render.wrapping import count_lines


class Strip(NamedTuple):
    """A line or a table row, in mm. With `keep` it stays on one sheet with the next strip."""

    height: float
    before: float = 0.0
    after: float = 0.0
    keep: bool = False
    new_sheet: bool = False
    #: The height of the table header that is repeated over it at the top of a sheet.
    header: float = 0.0


def line_count(style: Style, text: str, width: float = TEXT_WIDTH) -> int:
    return count_lines(text, style.pen, width - style.left - style.right, style.first)


class Flow:
    def __init__(self) -> None:
        self.elements: list[Element] = []
        self.strips: list[Strip] = []
        #: The least space over the next paragraph: a table has no way to keep space under itself.
        self.space = 0.0
        #: While this is on, what is written stays on one sheet with what follows it.
        self.keeping = False

    def add(self, content: Element, strips: Iterable[Strip]) -> None:
        self.elements.append(content)
        self.strips += strips

    def write(self, style: Style, text: str, content: Sequence[Element] | None = None, height: float = 0.0) -> None:
        """A paragraph of marked text, or of `content` that reads as that text or is `height` high."""
        if self.space > style.before and not style.new_sheet:
            style = replace(style, before=self.space)
        if self.keeping:
            style = replace(style, keep_next=True, keep_lines=True)
        self.space, count = 0.0, line_count(style, text)
        strips = [
            # A paragraph leaves no single line at either side of a page break.
            Strip(height or style.line, keep=style.keep_lines or line in (0, count - 2))
            for line in range(count)
        ]
        strips[0] = strips[0]._replace(before=style.before, new_sheet=style.new_sheet)
        strips[-1] = strips[-1]._replace(after=style.after, keep=style.keep_next)
        self.add(paragraph(style, *(runs(text) if content is None else content)), strips)


def _chains(strips: Sequence[Strip]) -> Iterator[Sequence[Strip]]:
    start = 0
    for end, strip in enumerate(strips, 1):
        if not strip.keep or end == len(strips):
            yield strips[start:end]
            start = end


def height_of(strips: Sequence[Strip], space: float = 0.0) -> float:
    """Under a strip that leaves `space`. Of the spaces between two paragraphs, the larger one counts."""
    height = 0.0
    for strip in strips:
        height, space = height + max(space, strip.before) + strip.height, strip.after
    return height


def paginate(strips: Sequence[Strip], first_room: float, room: float) -> list[int]:
    """The sheet of each strip, from 0, where the first sheet and the others have this much room."""
    sheets: list[int] = []
    sheet, left, space = 0, first_room, 0.0
    for chain in _chains(strips):
        if sheets and (chain[0].new_sheet or height_of(chain, space) > left):
            sheet, left, space = sheet + 1, room - chain[0].header + chain[0].before, 0.0
        left, space = left - height_of(chain, space), chain[-1].after
        sheets += [sheet] * len(chain)
        while left < -1e-6:
            sheet, left = sheet + 1, left + room
    return sheets
