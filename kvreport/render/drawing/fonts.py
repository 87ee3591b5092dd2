"""The four faces of the note's font, and their metrics."""

from dataclasses import dataclass
from functools import cache
from pathlib import Path

from fontTools.ttLib import TTFont

from kvreport.formula.text import spans, sup
from kvreport.render.drawing.shapes import Face
from kvreport.render.errors import MissingGlyphsError
from kvreport.resources import TEMPLATES

FAMILY = "Liberation Serif"
FILES: dict[Face, Path] = {
    "regular": TEMPLATES / "fonts/LiberationSerif-Regular.ttf",
    "italic": TEMPLATES / "fonts/LiberationSerif-Italic.ttf",
    "bold": TEMPLATES / "fonts/LiberationSerif-Bold.ttf",
    "bold-italic": TEMPLATES / "fonts/LiberationSerif-BoldItalic.ttf",
}

_STAND_INS = str.maketrans(
    {"\u2011": "-", "℃": "°C", "⌀": "Ø", "∅": "Ø", "⋅": "·", "⩽": "≤", "⩾": "≥"}
    | {"⁰": sup("0"), "⁻": sup("−"), "⁺": sup("+")}
)


@dataclass(frozen=True)
class Metrics:
    #: The glyph number of each character.
    glyphs: dict[str, int]
    #: By glyph number, in ems, rounded to thousandths as a PDF stores them.
    advances: list[float]


@cache
def metrics(face: Face) -> Metrics:
    with TTFont(FILES[face], lazy=True) as font:
        # Numbers for names spare reading the table of real ones.
        names = [str(glyph) for glyph in range(font["maxp"].numGlyphs)]
        font.setGlyphOrder(names)
        em, horizontal = font["head"].unitsPerEm, font["hmtx"]
        glyphs = {chr(code): int(name) for code, name in font.getBestCmap().items()}
        return Metrics(glyphs, [round(horizontal[name][0] / em, 3) for name in names])


def printable(text: str) -> str:
    """Marked text with stand-ins for the customary signs that the font lacks."""
    return text.translate(_STAND_INS)


def lacking(text: str) -> str:
    """The characters of a typed text that the note cannot show."""
    shown = "".join(span.text for span in spans(printable(text)))
    return "".join(sorted(c for c in set(shown) if c not in metrics("regular").glyphs and c.isprintable()))


def require(text: str, face: Face = "regular") -> None:
    """Raise `MissingGlyphsError` rather than let a character fall back to another font or vanish."""
    known = metrics(face).glyphs
    if missing := {character for character in text if character not in known} - set("\n\r\t"):
        raise MissingGlyphsError("".join(sorted(missing)))


def advance(text: str, face: Face) -> float:
    """The width of plain text, in ems."""
    font = metrics(face)
    try:
        return sum(font.advances[font.glyphs[character]] for character in text)
    except KeyError as error:
        raise MissingGlyphsError(error.args[0]) from None
