"""How an office program will wrap a text: an estimate for row heights and sheet numbers."""

import re
from collections.abc import Iterable
from functools import lru_cache
from math import ceil

from kvreport.formula.text import plain
from kvreport.render.drawing.lettering import Pen
from kvreport.render.errors import MissingGlyphsError

#: A line may break after a space, and after a hyphen inside a word.
_WORD = re.compile(r"[^ -]*-* *")


@lru_cache(maxsize=8192)
def _width(word: str, pen: Pen) -> float:
    """A word with characters that the font lacks is set in another font, and counts as wide."""
    try:
        return pen.width(word)
    except MissingGlyphsError:
        return len(plain(word)) * pen.em


def widest_word(text: str, pen: Pen, whole_codes: bool = False) -> float:
    """Of the pieces of marked text that a line cannot break inside, mm. With `whole_codes`, a hyphen is no break."""
    line = text.replace("\n", " ")
    return max(_width(word.rstrip(" "), pen) for word in (line.split(" ") if whole_codes else _WORD.findall(line)))


def stacked(tags: Iterable[str]) -> str:
    """One on each line, or a narrow column would break them at their hyphens."""
    return ",\n".join(tags)


def count_lines(text: str, pen: Pen, width: float, indent: float = 0.0) -> int:
    """Of marked text in a column `width` mm wide. Times New Roman has the metrics of the note's font."""
    if "\n" in text:
        return sum(count_lines(line, pen, width) for line in text.split("\n"))
    lines, used = 1, indent
    for word in filter(None, _WORD.findall(text)):
        length = _width(word.rstrip(" "), pen)
        if used > 0 and used + length > width:
            lines, used = lines + 1, 0.0
        more = max(ceil(length / width) - 1, 0)
        lines, used = lines + more, used + _width(word, pen) - more * width
    return lines
