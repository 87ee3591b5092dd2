"""Binding pieces into one file: frames, sheet numbers, shared fonts, links and bookmarks."""

import io
from collections.abc import Sequence
from dataclasses import dataclass

from pikepdf import Array, Dictionary, Name, Object, ObjectStreamMode, OutlineItem, Page, Pdf, StreamDecodeLevel, String

from kvreport.inputs.document import Document
from kvreport.inputs.problems import Flaw
from kvreport.project.details import Details
from kvreport.render.cache import Cache
from kvreport.render.drawing.frames import FORMATS, Form, Size, draw_frame, draw_sheet_number
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.shapes import PT, Group
from kvreport.render.errors import RenderError
from kvreport.render.pdf.canvas import no_glyphs, paint
from kvreport.render.pdf.embedding import embed_font
from kvreport.render.pdf.pieces import Bookmark, Link, Piece

_CONTENTS = Pen(12)


@dataclass(frozen=True)
class Volume:
    """Sheets with one code and one run of numbers. `forms` are those of its first sheets; the rest follow."""

    pieces: Sequence[Piece]
    code: str
    forms: tuple[Form, ...] = ()
    first_sheet: int = 1
    #: Takes the place of the project's title in the title block.
    title: str | None = None


def _size(page: Page) -> Size:
    width, height = (float(round(float(value) * PT)) for value in list(page.mediabox)[2:])
    if (width, height) not in FORMATS:
        raise RenderError(f"шаблон задаёт лист {width:g}×{height:g} мм, а рамка есть только для А4 и альбомного А3")
    return width, height


class _Binder:
    def __init__(self, details: Details) -> None:
        self.pdf, self.details = Pdf.new(), details
        self.pages: list[Object] = []
        self.bookmarks: list[Bookmark] = []
        self.glyphs = no_glyphs()
        self.flaws: list[Flaw] = []
        #: Every dictionary of fonts in the file; all are filled at the end.
        self.font_lists: list[Object] = [self.pdf.make_indirect(Dictionary())]
        self._frames: dict[tuple[Form, Size, str, int], Object] = {}

    def _frame(self, form: Form, size: Size, volume: Volume, sheets: int) -> Object:
        if (key := (form, size, volume.code, sheets)) not in self._frames:
            details = self.details.model_copy(update={"title": volume.title}) if volume.title else self.details
            drawing, flaws = draw_frame(details, *key)
            self.flaws += flaws
            self._frames[key] = self.pdf.make_stream(
                paint(drawing.shapes, size[1], self.glyphs),
                Type=Name.XObject,
                Subtype=Name.Form,
                BBox=[0, 0, round(size[0] / PT, 3), round(size[1] / PT, 3)],
                Resources=Dictionary(Font=self.font_lists[0]),
            )
        return self._frames[key]

    def add(self, volume: Volume) -> None:
        start, sheets = len(self.pages), sum(piece.pages for piece in volume.pieces)
        for piece in volume.pieces:
            self._add_piece(piece)
        for index, page in enumerate(self.pages[start:]):
            form, size = volume.forms[index] if index < len(volume.forms) else "following", _size(Page(page))
            page.Resources.XObject[f"/{form}{size[0]:g}"] = self._frame(form, size, volume, sheets)
            # ГОСТ Р 21.101, appendix Ж, графа 7: a document of one sheet leaves its number out.
            alone = sheets == 1 and form != "following"
            shapes = () if alone else draw_sheet_number(form, size, volume.first_sheet + index)
            number = paint(shapes, size[1], self.glyphs)
            page.Contents = Array([page.Contents, self.pdf.make_stream(f"/{form}{size[0]:g} Do\n".encode() + number)])

    def _add_piece(self, piece: Piece) -> None:
        self.bookmarks += [mark._replace(page=mark.page + len(self.pages)) for mark in piece.bookmarks]
        for face, used in piece.glyphs.items():
            self.glyphs[face].update(used)
        with Pdf.open(io.BytesIO(piece.pdf)) as source:
            for page in source.pages:
                kept = {key: page.obj[key] for key in ("/Type", "/MediaBox", "/Contents", "/Resources")}
                self.pages.append(self.pdf.copy_foreign(source.make_indirect(Dictionary(kept))))
        self.font_lists.append(self.pages[-1].Resources.Font)

    def destination(self, mark: Bookmark) -> Array:
        page = self.pages[mark.page]
        return Array([page, Name.XYZ, 0, round(float(page.MediaBox[3]) - (mark.top - 8) / PT, 1), None])

    def link(self, page: Object, entry: Link, mark: Bookmark) -> None:
        """Finish a line of the contents: dots, the sheet's number, and a link."""
        left, top, right, bottom = (value / PT for value in entry.box)
        height = float(page.MediaBox[3])
        number = f" {mark.page + 1}"
        dots = "." * int((entry.box[2] - entry.end[0] - _CONTENTS.width(number)) / _CONTENTS.width("."))
        texts, width = _CONTENTS.run(dots + number)
        leader = Group(entry.box[2] - width, entry.end[1], texts)
        page.Contents.append(self.pdf.make_stream(paint([leader], height * PT, self.glyphs)))
        rect = [round(value, 1) for value in (left, height - bottom, right, height - top)]
        link = Dictionary(Type=Name.Annot, Subtype=Name.Link, Rect=rect, Border=[0, 0, 0], Dest=self.destination(mark))
        page.Annots = Array([*page.get("/Annots", Array()).as_list(), self.pdf.make_indirect(link)])

    def finish(self, cache: Cache) -> bytes:
        pdf, details = self.pdf, self.details
        fonts = {f"/{face}": embed_font(pdf, face, used, cache) for face, used in self.glyphs.items() if used}
        for font_list in self.font_lists:
            for name, font in fonts.items():
                font_list[name] = font
        for page in self.pages:
            page.Parent = pdf.Root.Pages
        pdf.Root.Pages.Kids, pdf.Root.Pages.Count = Array(self.pages), len(self.pages)
        with pdf.open_outline() as outline:
            for mark in self.bookmarks:
                siblings = outline.root[-1].children if mark.level > 1 and outline.root else outline.root
                siblings.append(item := OutlineItem(mark.label, self.destination(mark)))
                item.is_closed = True
        pdf.Root.Lang, pdf.Root.PageMode = String("ru"), Name.UseOutlines
        pdf.docinfo["/Title"] = details.full_title()
        pdf.docinfo["/Creator"] = "kvreport"
        pdf.save(
            output := io.BytesIO(),
            deterministic_id=True,
            object_stream_mode=ObjectStreamMode.generate,
            stream_decode_level=StreamDecodeLevel.none,
        )
        return output.getvalue()


def bind(
    volumes: Sequence[Volume], entries: Sequence[Bookmark], details: Details, case: Document, cache: Cache
) -> bytes:
    """`entries` are where the lines of the contents lead, with pages counted from the start of the file."""
    binder, start = _Binder(details), 0
    for volume in volumes:
        binder.add(volume)
    case.reject(binder.flaws)
    for piece in (piece for volume in volumes for piece in volume.pieces):
        for link in (link for link in piece.links if link.entry < len(entries)):
            binder.link(binder.pages[start + link.page], link, entries[link.entry])
        start += piece.pages
    return binder.finish(cache)
