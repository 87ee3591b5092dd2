"""The sections of the outline as Word paragraphs and tables.

Numbers are live: headings number themselves, captions and formulas count by fields, and the text refers to them.
"""

import re
from dataclasses import replace
from typing import NamedTuple, assert_never

from kvreport.formula.notation import Atom
from kvreport.formula.text import NBSP, plain
from kvreport.render.docx import equations, graphics, styles, tables
from kvreport.render.docx.descriptions import description
from kvreport.render.docx.flow import Flow, Strip, line_count
from kvreport.render.docx.grids import add_table
from kvreport.render.docx.markup import Bookmarks, Element, field, runs
from kvreport.render.docx.package import Package
from kvreport.render.docx.raster import as_png
from kvreport.render.docx.styles import Style, paragraph
from kvreport.render.drawing.formulas import row_size
from kvreport.render.drawing.items import TEXT_WIDTH, draw_item
from kvreport.render.drawing.shapes import Drawing
from kvreport.render.outline import Figure, Fit, Formula, Heading, Item, Prose, Section, Table
from kvreport.render.tail import Tail, tail_of

_PROSE = {
    "text": styles.TEXT,
    "note": styles.NOTE,
    "verdict": styles.VERDICT,
    "lead": styles.LEAD,
    "where": styles.WHERE,
    "source": styles.SOURCE,
}
#: White around a picture, so that no stroke at its edge is cut; and the most that a picture may take of a sheet, mm.
_BLEED, _TALLEST = 0.5, 215.0
#: How much higher a line of a formula is than in the PDF.
_HIGHER = 1.07
_LABEL_WIDTH, _NUMBER_WIDTH, _WIDER_AT_12 = 45.0, 13.0, 1.08


class Entry(NamedTuple):
    """A heading, for the contents."""

    level: int
    label: str
    bookmark: str


class Body:
    """Without a `package` it only measures: pictures are not painted."""

    def __init__(self, package: Package | None, bookmarks: Bookmarks) -> None:
        self.flow, self.entries = Flow(), list[Entry]()
        self._package, self._bookmarks = package, bookmarks
        self._fit: Fit | None = None
        self._whole_tables = False
        #: The places in the section of the items that stay on one sheet with the next.
        self._kept = range(0)

    def _sized(self, style: Style) -> Style:
        if self._fit is None:
            return style
        if style.level == 1:
            return replace(style, points=12, after=2)
        return styles.compact(style, self._fit.table_points if style is styles.NOTE else self._fit.points)

    def add(self, section: Section) -> None:
        self._fit, self._whole_tables = section.fit, section.sheets > 1
        style = styles.SECTION if section.number else styles.UNNUMBERED
        for index, text in enumerate(section.above):
            line = replace(styles.NORMAL, align="center", keep_next=True) if index == 1 else styles.APPENDIX
            self.flow.write(replace(line, new_sheet=False), text)
        if section.above:
            style = replace(style, new_sheet=False, before=6)
        self._heading(style, section.number, section.title)
        items = section.items
        tail = Tail(len(items)) if section.fit else tail_of(section)
        self._kept = range(tail.item, len(items) - 1)
        for index, (previous, item, following) in enumerate(
            zip((None, *items), items, (*items[1:], None), strict=False)
        ):
            self.flow.keeping = index in self._kept
            match item:
                case Heading():
                    self._heading(styles.SUBSECTION, item.number, item.text)
                case Prose() if isinstance(following, Table | Figure):
                    self._cited(item, following, tail, index + 1)
                case Prose():
                    self._prose(item, previous)
                case Formula(fit=Fit() as fit):
                    self._labelled(item, fit, isinstance(previous, Formula))
                case Formula():
                    self._formula(item)
                case Table() | Figure():
                    assert isinstance(previous, Prose), "a table or figure is set with the sentence that cites it"
                case _:
                    assert_never(item)
        self.flow.keeping = False

    def _heading(self, style: Style, number: str, text: str) -> None:
        name, content = self._bookmarks.around("Toc", *runs(text))
        label = f"{number} {text}".strip()
        self.entries.append(Entry(style.level, label, name))
        in_appendix = number[:1].isalpha()
        self.flow.write(replace(self._sized(style), own_numbers=in_appendix), label, content)

    def _prose(self, item: Prose, previous: Item | None) -> None:
        style = self._sized(_PROSE[item.style])
        if item.style == "where" and isinstance(previous, Formula):
            style = replace(style, first=-style.left)
        elif item.style != "where" and isinstance(previous, Prose) and previous.style == "where":
            self.flow.space = 1.2
        self.flow.write(style, item.text)

    def _cited(self, lead: Prose, item: Table | Figure, tail: Tail, index: int) -> None:
        """A table or figure at `index` of its section, after the sentence that refers to it."""
        word, _, rest = item.caption.partition(NBSP + item.number)
        name, number = self._bookmarks.around("Ref", *_counted(word, item.number))
        caption = [*runs(word + NBSP), *number, *runs(rest)]
        *start, end = re.split(rf"(?<={NBSP}){re.escape(item.number)}(?!\d)", lead.text, maxsplit=1)
        reference = [*runs(start[0]), *field(rf"REF {name} \h", item.number)] if start else []
        self.flow.write(self._sized(_PROSE[lead.style]), lead.text, [*reference, *runs(end)])
        if isinstance(item, Table):
            self.flow.write(self._sized(styles.TABLE_CAPTION), item.caption, caption)
            kept_row = 1 if self._whole_tables else tail.kept_row(index, item.table)
            self.flow.keeping = index in self._kept
            add_table(self.flow, item.table, kept_row, self._fit.table_points if self._fit else None)
        else:
            self._picture(item)
            self.flow.keeping = index in self._kept
            self.flow.write(self._sized(styles.CAPTION), item.caption, caption)

    def _picture(self, item: Figure) -> None:
        drawn = draw_item(item, TEXT_WIDTH - 2 * _BLEED)
        drawing = Drawing(drawn.width + 2 * _BLEED, drawn.height + 2 * _BLEED, (drawn.at(_BLEED, _BLEED),))
        scale = min(1.0, TEXT_WIDTH / drawing.width, _TALLEST / drawing.height)
        size, style = (scale * drawing.width, scale * drawing.height), self._sized(styles.PICTURE)
        if self._package is None:
            self.flow.write(style, "", height=size[1])
            return
        relation = self._package.add_image(as_png(drawing))
        name = plain(item.caption).partition(" — ")[0]
        picture = graphics.picture(self._package.drawing_number(), relation, size, name, description(item.figure))
        self.flow.write(style, "", [picture], size[1])

    def _formula(self, item: Formula) -> None:
        """An unruled table: a row for each line, and the number beside the last."""
        equation = item.step.equation
        doubled = item.ending == "." and equation.unit.endswith(".")
        side = styles.FORMULA.pen.width(f"({item.number})") + 3
        widths = TEXT_WIDTH - side, side
        lines = equations.lines(equation.row if doubled else (*equation.row, Atom(item.ending)), widths[0])
        sizes = [row_size(line) for line in lines]
        # Centred on the sheet where there is room for that, else in its cell.
        indent = side if equations.WIDER * max(width for width, _ in sizes) < TEXT_WIDTH - 2 * side else 0.0
        rows, strips = [], []
        for index, (line, (_, height)) in enumerate(zip(lines, sizes, strict=True), 1):
            last = index == len(lines)
            style = replace(styles.FORMULA, keep_next=not last or bool(item.step.where))
            number = [*runs("("), *_counted("Формула", item.number), *runs(")")] if last else []
            cells = paragraph(replace(style, left=indent), equations.equation(line))
            both = cells, paragraph(replace(style, align="right"), *number)
            rows.append(tables.row(map(tables.cell, widths, both)))
            strips.append(Strip(max(_HIGHER * height, style.line) + style.before + style.after, keep=style.keep_next))
        self.flow.add(tables.table(widths, rows), strips)

    def _labelled(self, item: Formula, fit: Fit, continued: bool) -> None:
        """A line of the brief form: a row of an unruled table, with the label, the formula and its number."""
        label = replace(styles.LABEL, points=fit.table_points)
        style = replace(styles.FORMULA, points=fit.points, align="left", before=0.3, after=0.3)
        widths = _LABEL_WIDTH, TEXT_WIDTH - _LABEL_WIDTH - _NUMBER_WIDTH, _NUMBER_WIDTH
        # LibreOffice sets every formula at 12 pt, which is as wide as Word's wider type at the brief form's size.
        lines = equations.lines(item.step.equation.row, widths[1] * equations.WIDER / _WIDER_AT_12)
        number = [*runs("("), *_counted("Формула", item.number), *runs(")")]
        cells = [
            tables.cell(widths[0], paragraph(label, *runs(item.step.sentence))),
            tables.cell(widths[1], *(paragraph(style, equations.equation(line, "left")) for line in lines)),
            tables.cell(widths[2], paragraph(replace(style, align="right"), *number)),
        ]
        own = sum(max(_HIGHER * row_size(line)[1], styles.FORMULA.line) + style.before + style.after for line in lines)
        height = max(own, label.line * line_count(label, item.step.sentence, widths[0]))
        if not continued:
            self.flow.add(tables.table(widths, []), [])
        self.flow.elements[-1].append(tables.row(cells))
        self.flow.strips.append(Strip(height))


def _counted(name: str, number: str) -> list[Element]:
    """«2.1» counts within its section, «А.1» through the appendix."""
    prefix, _, count = number.rpartition(".")
    # LibreOffice knows no restart at a heading, so the first of a section says it too.
    restart = r" \r 1" if count == "1" else ""
    if not prefix.isdigit():
        return [*runs(f"{prefix}."), *field(rf"SEQ {name} \* ARABIC{restart}", count)]
    counter = field(rf"SEQ {name} \* ARABIC" + (restart or r" \s 1"), count)
    return [*field(r"STYLEREF 1 \n", prefix), *runs("."), *counter]
