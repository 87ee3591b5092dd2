"""WordprocessingML: elements, runs of marked text, fields and bookmarks. Lengths come in mm.

Word refuses a file whose elements are out of the schema's order, so callers list children in that order.
"""

from functools import cache
from typing import TypeAlias

from docx.oxml.ns import nsmap
from docx.oxml.parser import oxml_parser
from docx.oxml.xmlchemy import BaseOxmlElement

from kvreport.formula.text import NBSP, spans
from kvreport.render.drawing.shapes import PT

Element: TypeAlias = BaseOxmlElement

NAMESPACES = {prefix: nsmap[prefix] for prefix in ("w", "r", "m", "wp", "a", "pic")} | {
    "mc": "http://schemas.openxmlformats.org/markup-compatibility/2006",
    "w15": "http://schemas.microsoft.com/office/word/2012/wordml",
    "wps": "http://schemas.microsoft.com/office/word/2010/wordprocessingShape",
}
#: The attributes of these vocabularies carry their element's prefix.
_QUALIFIED = ("w", "m")
_POSITIONS = {"sub": "subscript", "sup": "superscript"}


@cache
def qualified(name: str) -> str:
    prefix, _, local = name.partition(":")
    return f"{{{(nsmap | NAMESPACES)[prefix]}}}{local}"


def element(tag: str, /, *children: Element | None, **attributes: object) -> Element:
    """Children and attributes that are None are left out."""
    prefix = tag.partition(":")[0]
    made: Element = oxml_parser.makeelement(qualified(tag), nsmap={prefix: NAMESPACES[prefix]})
    for name, value in attributes.items():
        if value is not None:
            full = f"{prefix}:{name}" if prefix in _QUALIFIED and ":" not in name else name
            made.set(qualified(full) if ":" in full else full, str(value))
    made.extend(child for child in children if child is not None)
    return made


def root(tag: str) -> Element:
    """The top element of a part, which declares every prefix once."""
    made: Element = oxml_parser.makeelement(qualified(tag), nsmap=NAMESPACES)
    return made


def setting(tag: str, value: object) -> Element:
    return element(tag, val=value)


def flag(tag: str, on: object) -> Element | None:
    return element(tag) if on else None


def holding(tag: str, text: object) -> Element:
    """An element with text in it."""
    made = element(tag)
    made.text = content = str(text)
    if content != content.strip():
        made.set(qualified("xml:space"), "preserve")
    return made


def twips(mm: float) -> int:
    return round(20 * mm / PT)


def emus(mm: float) -> int:
    return round(36000 * mm)


def type_size(points: float) -> list[Element]:
    return [setting(tag, round(2 * points)) for tag in ("w:sz", "w:szCs")]


def run(*content: Element) -> Element:
    return element("w:r", *content)


def tab() -> Element:
    return run(element("w:tab"))


def runs(text: str, bold: bool = False) -> list[Element]:
    """Marked text, in which «\\n» breaks the line. A dash never starts one."""
    made = []
    for part, style in spans(text.replace(" —", f"{NBSP}—")):
        look = element(
            "w:rPr",
            flag("w:b", bold),
            flag("w:i", style == "italic"),
            setting("w:vertAlign", _POSITIONS[style]) if style in _POSITIONS else None,
        )
        lines = [piece for line in part.split("\n") for piece in (element("w:br"), holding("w:t", line))]
        made.append(element("w:r", look if len(look) else None, *lines[1:]))
    return made


def field_start(code: str) -> list[Element]:
    parts = (
        element("w:fldChar", fldCharType="begin"),
        holding("w:instrText", f" {code} "),
        element("w:fldChar", fldCharType="separate"),
    )
    return [run(part) for part in parts]


def field_end() -> Element:
    return run(element("w:fldChar", fldCharType="end"))


def for_word_only(piece: Element) -> Element:
    """A run whose content only Word reads: other programs skip a choice that requires its vocabulary."""
    return run(element("mc:AlternateContent", element("mc:Choice", *piece, Requires="w15")))


def field(code: str, shown: object) -> list[Element]:
    """`shown` stands until the field is updated."""
    return [*field_start(code), *runs(str(shown)), field_end()]


class Bookmarks:
    """Word's own bookmarks are named by a kind and nine digits; those of two notes in one file must differ."""

    def __init__(self, seed: int) -> None:
        self._base, self._count = 100_000_000 + seed % 800_000_000, 0

    def around(self, kind: str, *content: Element) -> tuple[str, list[Element]]:
        """A new bookmark's name, and the content inside it."""
        self._count += 1
        name = f"_{kind}{self._base + self._count}"
        start, end = element("w:bookmarkStart", id=self._count, name=name), element("w:bookmarkEnd", id=self._count)
        return name, [start, *content, end]


def resize(content: Element, points: float) -> None:
    """Give every run inside, those of equations too, this type size."""
    for piece in content.iter(qualified("w:r"), qualified("m:r")):
        look = piece.find(qualified("w:rPr"))
        if look is None:
            look = element("w:rPr")
            piece.insert(0, look)
        # The size goes after the font, weight and slant, and before the position.
        place = len(look) - len(look.findall(qualified("w:vertAlign")))
        look[place:place] = type_size(points)
