"""Setting one piece: WeasyPrint lays out its text, and its drawings are painted into the boxes left for them."""

import gc
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from importlib import import_module
from typing import Any

from kvreport.formula.text import NBSP
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.shapes import Shape
from kvreport.render.errors import RenderError
from kvreport.render.pdf.canvas import no_glyphs, paint
from kvreport.render.pdf.engine import Engine, strictly
from kvreport.render.pdf.markup import WORD_JOINER, Filler, Reserved
from kvreport.render.pdf.pieces import Bookmark, Job, Link, Piece
from kvreport.render.templates import Templates

_MM_PER_PIXEL = 25.4 / 96
_CAPTION = Pen(12)

_Box = tuple[float, float, float, float]


@lru_cache(maxsize=2)
def _tools(templates: Templates) -> tuple[Filler, Engine]:
    return Filler(templates), Engine(templates)


def warm_up() -> None:
    """Load what setting a piece will need, so that a worker takes its first one only when it can be quick."""
    import_module("kvreport.render.drawing.charts")
    _tools(Templates.read(None))


def _boxes(page: Any) -> Iterator[tuple[str, _Box]]:
    for name, corners in page.anchors.items():
        left, top, right, bottom = (value * _MM_PER_PIXEL for value in corners)
        yield name, (left, top, right, bottom)


def _overlays(pages: Sequence[Any], reserved: Reserved, place: str) -> list[list[Shape]]:
    overlays: list[list[Shape]] = [[] for _ in pages]
    seen: set[str] = set()
    for page, shapes in zip(pages, overlays, strict=True):
        for name, (left, top, right, bottom) in _boxes(page):
            if (drawing := reserved.drawings.get(name)) and name not in seen:
                scale = min(1.0, round((right - left) / drawing.width, 3), round((bottom - top) / drawing.height, 3))
                shapes.append(drawing.at((left + right - drawing.width * scale) / 2, top, scale))
            elif name in reserved.continuations and name in seen:
                shapes.append(_CAPTION.write(reserved.continuations[name], left, (top + bottom) / 2 - 0.5))
            seen.add(name)
    if reserved.drawings.keys() - seen:
        raise RenderError(f"{place}: ошибка вёрстки: формула или рисунок не попали на лист")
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
def set_piece(job: Job, templates: Templates) -> Piece:
    filler, engine = _tools(templates)
    html, reserved = filler.fill(job)
    place, glyphs = templates.place(job.template), no_glyphs()

    def add_drawings(document: Any, pdf: Any) -> None:
        overlays = _overlays(document.pages, reserved, place)
        for page, shapes, reference in zip(document.pages, overlays, pdf.page_references, strict=True):
            contents = pdf.objects[int(reference.split()[0])]["Contents"]
            operators = pdf.objects[int(contents.split()[0])].stream
            operators[:] = [b"q", *operators, b"Q", paint(shapes, page.height * _MM_PER_PIXEL, glyphs)]

    with strictly(place):
        document = engine.lay_out(html)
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
