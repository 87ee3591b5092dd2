"""Setting one piece: WeasyPrint lays out its text, and its drawings are painted into the boxes left for them."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any

from kvreport.formula.text import NBSP
from kvreport.render.drawing.lettering import Pen
from kvreport.render.errors import RenderError
from kvreport.render.pdf.canvas import Glyphs, moved, no_glyphs, on_sheet, operators
from kvreport.render.pdf.engine import Engine, strictly
from kvreport.render.pdf.pieces import WORD_JOINER, Bookmark, Link, Manuscript, Piece
from kvreport.render.templates import Templates

_MM_PER_PIXEL = 25.4 / 96
_CAPTION = Pen(12)

_Box = tuple[float, float, float, float]


_engine = lru_cache(maxsize=2)(Engine)


def warm_up() -> None:
    """Load the fonts, the style sheets and the hyphenation dictionary, while there is nothing to set yet."""
    sample = f'<html lang="ru"><h1 id="a">1</h1><p class="text">{"<i>Kv</i><sub>1</sub> регулирование " * 12}</p>'
    set_piece(Manuscript("", no_glyphs(), sample), Templates.read(None))


def _boxes(page: Any) -> Iterator[tuple[str, _Box]]:
    for name, corners in page.anchors.items():
        left, top, right, bottom = (value * _MM_PER_PIXEL for value in corners)
        yield name, (left, top, right, bottom)


def _overlays(pages: Sequence[Any], manuscript: Manuscript, glyphs: Glyphs) -> list[list[str]]:
    overlays: list[list[str]] = [[] for _ in pages]
    seen: set[str] = set()
    for page, drawn in zip(pages, overlays, strict=True):
        for name, (left, top, right, bottom) in _boxes(page):
            if (drawing := manuscript.drawings.get(name)) and name not in seen:
                scale = min(1.0, round((right - left) / drawing.width, 3), round((bottom - top) / drawing.height, 3))
                drawn.append(moved(drawing.operators, (left + right - drawing.width * scale) / 2, top, scale))
            elif name in manuscript.continuations and name in seen:
                caption = _CAPTION.write(manuscript.continuations[name], left, (top + bottom) / 2 - 0.5)
                drawn.append(operators([caption], glyphs))
            seen.add(name)
    if manuscript.drawings.keys() - seen:
        raise RenderError(f"{manuscript.place}: ошибка вёрстки: формула или рисунок не попали на лист")
    return overlays


def _links(page: Any, index: int) -> Iterator[Link]:
    boxes = dict(_boxes(page))
    for name, box in boxes.items():
        kind, _, number = name.partition("-")
        if kind == "entry" and number.isdecimal() and (end := boxes.get(f"end-{number}")):
            yield Link(int(number), index, box, end[2:])


@contextmanager
def _collecting_once() -> Iterator[None]:
    """Layout makes a great many objects that all die together; looking for garbage among them earlier is waste."""
    if not gc.isenabled():
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


@_collecting_once()
def set_piece(manuscript: Manuscript, templates: Templates) -> Piece:
    engine = _engine(templates)
    glyphs = {face: set(used) for face, used in manuscript.glyphs.items()}

    def add_drawings(document: Any, pdf: Any) -> None:
        overlays = _overlays(document.pages, manuscript, glyphs)
        for page, drawn, reference in zip(document.pages, overlays, pdf.page_references, strict=True):
            contents = pdf.objects[int(reference.split()[0])]["Contents"]
            stream = pdf.objects[int(contents.split()[0])].stream
            stream[:] = [b"q", *stream, b"Q", on_sheet(drawn, page.height * _MM_PER_PIXEL)]

    with strictly(manuscript.place):
        document = engine.lay_out(manuscript.html)
        data = document.write_pdf(finisher=add_drawings)
    for face, used in document.fonts.glyphs():
        glyphs[face].update(used)
    pages = list(enumerate(document.pages))
    return Piece(
        data,
        len(pages),
        {face: sorted(used) for face, used in glyphs.items()},
        tuple(
            Bookmark(level, label.replace(WORD_JOINER, "").replace(NBSP, " "), index, at[1] * _MM_PER_PIXEL)
            for index, page in pages
            for level, label, at, _ in page.bookmarks
        ),
        tuple(link for index, page in pages for link in _links(page, index)),
    )
