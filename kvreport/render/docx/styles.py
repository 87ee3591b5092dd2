"""The paragraph styles of the note, and the numbering of its headings. They follow `templates/note.css`."""

from dataclasses import dataclass, replace
from typing import Literal

from kvreport.render.docx.markup import Element, element, flag, resize, root, setting, twips, type_size
from kvreport.render.drawing.items import TEXT_WIDTH
from kvreport.render.drawing.lettering import Pen
from kvreport.render.drawing.shapes import THIN

#: Every office has it, and the font of the PDF has the same metrics.
FONT = "Times New Roman"
MATH_FONT = "Cambria Math"
TABLE_STYLE = "TableGrid"

_INDENT = 12.5
#: The font's single line spacing, in ems.
SINGLE = 1.149
_NUMBERING = 1


@dataclass(frozen=True)
class Tab:
    at: float
    align: Literal["left", "right"] = "left"
    leader: Literal["none", "dot", "underscore"] = "none"


@dataclass(frozen=True)
class Style:
    """Lengths are in mm; `spacing` is a multiple of single. Word's own styles have English names in the file."""

    id: str
    name: str
    points: float = 12
    bold: bool = False
    align: Literal["left", "center", "right", "both"] = "left"
    first: float = 0.0
    left: float = 0.0
    right: float = 0.0
    before: float = 0.0
    after: float = 0.0
    spacing: float = 1.0
    keep_next: bool = False
    keep_lines: bool = False
    new_sheet: bool = False
    whole_words: bool = True
    tabs: tuple[Tab, ...] = ()
    #: Of a heading in the contents, from 1.
    level: int = 0
    numbered: bool = False
    #: Makes the numbering the paragraph's own, so that it outlasts a host document's style of the same name.
    own_numbers: bool = False

    @property
    def pen(self) -> Pen:
        return Pen(self.points, self.bold)

    @property
    def line(self) -> float:
        return self.pen.em * SINGLE * self.spacing


NORMAL = Style("Normal", "Normal")
TEXT = Style("BodyText", "Body Text", align="both", first=_INDENT, spacing=260 / 240, whole_words=False)
LEAD = replace(TEXT, id="Lead", name="Текст перед формулой", keep_next=True, keep_lines=True)
WHERE = replace(TEXT, id="Where", name="Пояснение к формуле", align="left", first=0, left=6.7)
NOTE = replace(TEXT, id="Remark", name="Текст примечания к расчёту", points=11, before=1.5, after=1.5)
VERDICT = replace(TEXT, id="Verdict", name="Вывод", align="left", bold=True, whole_words=True)
SOURCE = replace(TEXT, id="Source", name="Источник", align="left", after=1.5, whole_words=True)

_HEADING = Style("", "", bold=True, first=_INDENT, keep_next=True, keep_lines=True, numbered=True)
SECTION = replace(_HEADING, id="Heading1", name="heading 1", points=14, after=3, new_sheet=True, level=1)
SUBSECTION = replace(_HEADING, id="Heading2", name="heading 2", before=4, after=2, level=2)
_CENTRED = replace(SECTION, align="center", first=0, after=5, numbered=False)
UNNUMBERED = replace(_CENTRED, id="Unnumbered", name="Заголовок без номера")
APPENDIX = replace(_CENTRED, id="Appendix", name="Заголовок приложения", after=0, level=0)
CONTENTS = replace(_CENTRED, id="TOCHeading", name="TOC Heading", new_sheet=False, level=0)
_ENTRY = Style("", "", spacing=TEXT.spacing, keep_lines=True, tabs=(Tab(TEXT_WIDTH, "right", "dot"),))
ENTRIES = {
    1: replace(_ENTRY, id="TOC1", name="toc 1", before=0.9),
    2: replace(_ENTRY, id="TOC2", name="toc 2", left=5),
}

TITLE = Style("Title", "Title", points=20, bold=True, align="center")
COVER = Style("Cover", "Титульный лист", points=14, align="center")
SIGNATURE = Style("Signature", "Signature", before=7, tabs=(Tab(75), Tab(120, leader="underscore"), Tab(125)))

FORMULA = Style("Formula", "Формула", align="center", before=1, after=1)
PICTURE = Style("Picture", "Рисунок", align="center", before=2.5, keep_next=True)
CAPTION = Style("Caption", "caption", align="center", before=2, after=3.5, keep_lines=True)
TABLE_CAPTION = replace(CAPTION, id="TableCaption", name="Название таблицы", align="left", after=1, keep_next=True)
CELL = Style("Cell", "Текст таблицы", points=10.5)
HEADER_CELL = replace(CELL, id="HeaderCell", name="Головка таблицы", align="center", keep_next=True)
FORM_CELL = Style("FormCell", "Основная надпись", points=8, align="center")
FORM_NUMBER = Style("FormNumber", "Номер листа", points=10, align="center")
LABEL = replace(CELL, id="FormulaLabel", name="Название величины у формулы")
HEADER, FOOTER = Style("Header", "header"), Style("Footer", "footer")

_BUILT_IN = (NORMAL, TEXT, SECTION, SUBSECTION, CONTENTS, *ENTRIES.values(), TITLE, SIGNATURE, CAPTION, HEADER, FOOTER)
_OWN = (LEAD, WHERE, NOTE, VERDICT, SOURCE, UNNUMBERED, APPENDIX, COVER, FORMULA, PICTURE, TABLE_CAPTION)
_STYLES = {style.id: style for style in (*_BUILT_IN, *_OWN, CELL, HEADER_CELL, LABEL, FORM_CELL, FORM_NUMBER)}
#: So that a host document's own text and caption styles reach these too.
_PARENTS = dict.fromkeys((LEAD, WHERE, NOTE, VERDICT, SOURCE), TEXT) | {TABLE_CAPTION: CAPTION, HEADER_CELL: CELL}


def compact(style: Style, points: float) -> Style:
    """As the brief form sets it."""
    return replace(style, points=points, spacing=1.0, before=style.before / 2, after=style.after / 2)


def _differences(style: Style, base: Style) -> list[Element | None]:
    """The paragraph properties that turn `base` into `style`."""

    def changed(*names: str) -> bool:
        return any(getattr(style, name) != getattr(base, name) for name in names)

    def switch(tag: str, name: str) -> Element | None:
        return setting(tag, int(getattr(style, name))) if changed(name) else None

    number = setting("w:ilvl", style.level - 1), setting("w:numId", _NUMBERING)
    tabs = [element("w:tab", val=tab.align, leader=tab.leader, pos=twips(tab.at)) for tab in style.tabs]
    spacing = {"before": twips(style.before), "after": twips(style.after), "line": round(240 * style.spacing)}
    first = {"hanging" if style.first < 0 else "firstLine": twips(abs(style.first))}
    indents = {"left": twips(style.left), "right": twips(style.right), **first}
    return [
        switch("w:keepNext", "keep_next"),
        switch("w:keepLines", "keep_lines"),
        switch("w:pageBreakBefore", "new_sheet"),
        element("w:numPr", *number) if changed("numbered", "own_numbers") else None,
        element("w:tabs", *tabs) if changed("tabs") else None,
        switch("w:suppressAutoHyphens", "whole_words"),
        element("w:spacing", **spacing, lineRule="auto") if changed("before", "after", "spacing") else None,
        element("w:ind", **indents) if changed("first", "left", "right") else None,
        setting("w:jc", style.align) if changed("align") else None,
        setting("w:outlineLvl", style.level - 1) if changed("level") else None,
    ]


def paragraph(style: Style, *content: Element) -> Element:
    """Where `style` is a changed copy of a named one, the changes become the paragraph's own properties."""
    named = _STYLES[style.id]
    mark = element("w:rPr", *type_size(style.points)) if style.points != named.points else None
    properties = element("w:pPr", setting("w:pStyle", style.id), *_differences(style, named), mark)
    made = element("w:p", properties, *content)
    if style.points != named.points:
        resize(made, style.points)
    return made


def spacer(style: Style, height: float, *content: Element) -> Element:
    """A paragraph of an exact height."""
    spacing = element("w:spacing", before=0, after=0, line=twips(height), lineRule="exact")
    return element("w:p", element("w:pPr", setting("w:pStyle", style.id), spacing), *content)


def _definition(style: Style) -> Element:
    base = _PARENTS.get(style, NORMAL)
    size = type_size(style.points) if style.points != base.points else []
    return element(
        "w:style",
        setting("w:name", style.name),
        setting("w:basedOn", base.id) if style != NORMAL else None,
        setting("w:next", TEXT.id) if style.keep_next and style.bold else None,
        element("w:qFormat"),
        element("w:pPr", *_differences(style, base)),
        element("w:rPr", flag("w:b", style.bold), *size),
        type="paragraph",
        default=1 if style == NORMAL else None,
        customStyle=None if style in _BUILT_IN else 1,
        styleId=style.id,
    )


def borders(tag: str, **widths: float) -> Element:
    """Sides in the order top, left, bottom, right, insideH, insideV."""
    eighths = {side: round(twips(width) * 0.4) for side, width in widths.items()}
    return element(tag, *(element(f"w:{side}", val="single", sz=size, space=0) for side, size in eighths.items()))


def _table_styles() -> list[Element]:
    grid = borders("w:tblBorders", top=THIN, left=THIN, bottom=THIN, right=THIN, insideH=THIN, insideV=THIN)
    plain = setting("w:name", "Normal Table"), element("w:tblPr", element("w:tblInd", w=0, type="dxa"))
    ruled = setting("w:name", "Table Grid"), setting("w:basedOn", "TableNormal"), element("w:tblPr", grid)
    return [
        element("w:style", *plain, type="table", default=1, styleId="TableNormal"),
        element("w:style", *ruled, type="table", styleId=TABLE_STYLE),
    ]


def fonts(name: str) -> Element:
    return element("w:rFonts", ascii=name, hAnsi=name, eastAsia=name, cs=name)


def styles_part() -> Element:
    letters = element("w:rPr", fonts(FONT), *type_size(NORMAL.points), setting("w:lang", "ru-RU"))
    lines = element("w:pPr", element("w:widowControl"), element("w:suppressAutoHyphens"))
    part = root("w:styles")
    part.append(element("w:docDefaults", element("w:rPrDefault", letters), element("w:pPrDefault", lines)))
    part.extend([*map(_definition, _STYLES.values()), *_table_styles()])
    return part


def numbering_part(letter: str) -> Element:
    """Headings number themselves: 2 and 2.1, or А.2 and А.2.1 in the appendix of that `letter`."""
    levels = [
        element(
            "w:lvl",
            setting("w:start", 1),
            setting("w:numFmt", "decimal"),
            setting("w:pStyle", style.id),
            setting("w:suff", "space"),
            setting("w:lvlText", f"{letter}.{pattern}".lstrip(".")),
            setting("w:lvlJc", "left"),
            element("w:pPr", element("w:ind", left=0, firstLine=twips(_INDENT))),
            ilvl=style.level - 1,
        )
        for style, pattern in ((SECTION, "%1"), (SUBSECTION, "%1.%2"))
    ]
    part = root("w:numbering")
    part.append(element("w:abstractNum", setting("w:multiLevelType", "multilevel"), *levels, abstractNumId=0))
    part.append(element("w:num", setting("w:abstractNumId", 0), numId=_NUMBERING))
    return part
