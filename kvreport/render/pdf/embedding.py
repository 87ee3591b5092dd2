"""One subset of each face for the whole note.

Glyphs keep their numbers, so pages set apart can share it. It is always cut by fontTools, so the bytes do not
depend on whether the machine has harfbuzz-subset.
"""

import hashlib
import io
from functools import lru_cache
from typing import Any

from pikepdf import Array, Dictionary, Name, Object, Pdf, String

from kvreport.render.cache import Cache
from kvreport.render.drawing.fonts import FILES, metrics
from kvreport.render.drawing.shapes import Face

#: Always included, so that most notes need the very same subset and it is cut once.
_USUAL = "".join(map(chr, (*range(0x20, 0x7F), *range(0x410, 0x450)))) + "Ёё\u00a0«»—–−·×°²³№≤≥′…ΔΣαβγζηκλνξπρσψ"
_SYMBOLIC, _SERIF, _ITALIC = 4, 2, 64
#: Of Liberation Serif, in thousandths of an em.
_DESCRIPTOR: dict[str, Any] = {
    "Ascent": 891,
    "Descent": -216,
    "CapHeight": 655,
    "StemV": 80,
    "FontBBox": [-544, -303, 1344, 1008],
}


@lru_cache(maxsize=16)
def _subset(face: Face, glyphs: tuple[int, ...]) -> bytes:
    from fontTools import subset
    from fontTools.ttLib import TTFont

    options = subset.Options(retain_gids=True, hinting=False, notdef_outline=True, layout_features=[], name_IDs=["*"])
    options.drop_tables += ["FFTM", "GDEF", "GPOS", "GSUB", "kern"]
    with TTFont(FILES[face], recalcTimestamp=False, recalcBBoxes=False, lazy=True) as font:
        subsetter = subset.Subsetter(options)
        subsetter.populate(gids=glyphs)
        subsetter.subset(font)
        font.save(output := io.BytesIO())
    return output.getvalue()


def _to_unicode(face: Face, glyphs: tuple[int, ...]) -> bytes:
    """A non-breaking space is copied and searched as a plain one."""
    characters = {glyph: character for character, glyph in sorted(metrics(face).glyphs.items(), reverse=True)}
    texts = ((glyph, characters[glyph].replace("\u00a0", " ")) for glyph in glyphs if glyph in characters)
    pairs = [f"<{glyph:04x}> <{text.encode('utf-16-be').hex()}>" for glyph, text in texts]
    lines = [
        "/CIDInit /ProcSet findresource begin 12 dict begin begincmap",
        "/CIDSystemInfo << /Registry (Adobe) /Ordering (UCS) /Supplement 0 >> def",
        "/CMapName /Adobe-Identity-UCS def /CMapType 2 def",
        "1 begincodespacerange <0000> <ffff> endcodespacerange",
    ]
    for batch in (pairs[start : start + 100] for start in range(0, len(pairs), 100)):
        lines += [f"{len(batch)} beginbfchar", *batch, "endbfchar"]
    return "\n".join([*lines, "endcmap CMapName currentdict /CMap defineresource pop end end"]).encode("ascii")


def embed_font(pdf: Pdf, face: Face, used: set[int], cache: Cache) -> Object:
    font = metrics(face)
    glyphs = tuple(sorted({*used, *(font.glyphs[character] for character in _USUAL)}))
    data = cache.remember(("font", face, glyphs), lambda: _subset(face, glyphs))
    tag = "".join(chr(ord("A") + byte % 26) for byte in hashlib.sha256(data).digest()[:6])
    name, italic = Name(f"/{tag}+{FILES[face].stem}"), "italic" in face
    descriptor = Dictionary(
        Type=Name.FontDescriptor,
        FontName=name,
        Flags=_SYMBOLIC | _SERIF | (_ITALIC * italic),
        ItalicAngle=-16 * italic,
        FontFile2=pdf.make_stream(data, Length1=len(data)),
        **_DESCRIPTOR,
    )
    descendant = Dictionary(
        Type=Name.Font,
        Subtype=Name.CIDFontType2,
        BaseFont=name,
        CIDSystemInfo=Dictionary(Registry=String("Adobe"), Ordering=String("Identity"), Supplement=0),
        CIDToGIDMap=Name.Identity,
        FontDescriptor=pdf.make_indirect(descriptor),
        W=Array([entry for glyph in glyphs for entry in (glyph, Array([round(1000 * font.advances[glyph])]))]),
    )
    return pdf.make_indirect(
        Dictionary(
            Type=Name.Font,
            Subtype=Name.Type0,
            BaseFont=name,
            Encoding=Name("/Identity-H"),
            DescendantFonts=Array([pdf.make_indirect(descendant)]),
            ToUnicode=pdf.make_stream(_to_unicode(face, glyphs)),
        )
    )
