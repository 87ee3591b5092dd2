"""A piece of the note: what is set on its own, and the pages that come of it."""

import json
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from kvreport.render.drawing.shapes import Face

#: Takes no glyph, and keeps a line from breaking.
WORD_JOINER = "\u2060"


@dataclass(frozen=True)
class Job:
    """A template and its variables. Its `repr` shows all that shapes the pages, and is their key in the cache."""

    template: str
    context: dict[str, Any]


class Painted(NamedTuple):
    """A drawing as PDF operators, from its own top-left corner, in mm."""

    width: float
    height: float
    operators: str


@dataclass
class Manuscript:
    """A filled template, and what is painted over its pages after layout, by the id of its box.

    It is plain data, so the process that sets it needs WeasyPrint and nothing of the calculation or matplotlib.
    """

    #: The template, as a message names it.
    place: str
    #: Those that the drawings use.
    glyphs: dict[Face, set[int]]
    html: str = ""
    drawings: dict[str, Painted] = field(default_factory=dict)
    #: Painted wherever the box is repeated on a later sheet.
    continuations: dict[str, str] = field(default_factory=dict)


class Bookmark(NamedTuple):
    """`top` is in mm from the sheet's top."""

    level: int
    label: str
    page: int
    top: float


class Link(NamedTuple):
    """An entry of the contents, by its position among them, its box, and the end of its text on the baseline, mm."""

    entry: int
    page: int
    box: tuple[float, float, float, float]
    end: tuple[float, float]


@dataclass(frozen=True)
class Piece:
    """`pdf` has no frames and no fonts: its text names the faces, and `glyphs` says what it needs of them."""

    pdf: bytes
    pages: int
    glyphs: dict[Face, list[int]]
    bookmarks: tuple[Bookmark, ...]
    links: tuple[Link, ...]

    def dump(self) -> bytes:
        return json.dumps([self.pages, self.glyphs, self.bookmarks, self.links]).encode() + b"\n" + self.pdf

    @classmethod
    def load(cls, data: bytes) -> "Piece":
        head, _, pdf = data.partition(b"\n")
        pages, glyphs, bookmarks, links = json.loads(head)
        return cls(pdf, pages, glyphs, tuple(Bookmark(*b) for b in bookmarks), tuple(Link(*link) for link in links))
