"""The whole note as a Word file."""

import zlib
from dataclasses import replace

from kvreport.formula.text import NBSP
from kvreport.project.details import Details
from kvreport.project.result import CaseResult
from kvreport.project.specification import specification
from kvreport.render.docx import styles
from kvreport.render.docx.body import Body
from kvreport.render.docx.flow import Flow, height_of, paginate
from kvreport.render.docx.front import contents, title_page
from kvreport.render.docx.grids import add_specification
from kvreport.render.docx.markup import Bookmarks, Element, qualified, runs
from kvreport.render.docx.package import Package, fonts_part, settings_part
from kvreport.render.docx.sheets import LANDSCAPE, PORTRAIT, Framer, Sheets
from kvreport.render.glyphs import locating_missing_glyphs
from kvreport.render.outline import ENTRIES_ON_A_SHEET, Section, outline

#: Left free on a sheet, for the error of the estimate, mm.
_SPARE = 3.0
#: The content of a Word section, and its sheets.
_Volume = tuple[list[Element], Sheets]


def _last_sheet(elements: list[Element], bookmarks: Bookmarks) -> str:
    """A field that gives the number of the sheet where these end. It counts the sheets of one volume out of two."""
    name, mark = bookmarks.around("Ref")
    elements[-1].extend(mark)
    return f"PAGEREF {name}"


def _closed(flow: Flow) -> list[Element]:
    """A section ends in a paragraph. LibreOffice would drop an empty one, and its bookmark with it."""
    if flow.elements[-1].tag == qualified("w:p"):
        return flow.elements
    return [*flow.elements, styles.spacer(styles.NORMAL, 0.5, *runs(NBSP))]


def _note(body: Body, details: Details, bookmarks: Bookmarks) -> list[_Volume]:
    text, code = _closed(body.flow), details.sheet_code
    if details.appendix:
        return [(text, Sheets(PORTRAIT, "following", code, details.appendix.first_sheet))]
    entries = [entry for entry in body.entries if entry.level == 1 or len(body.entries) <= ENTRIES_ON_A_SHEET]
    count = _last_sheet(text, bookmarks) if details.specification else "NUMPAGES"
    return [
        (title_page(details, PORTRAIT.room("title")).elements, Sheets(PORTRAIT, "title", code)),
        ([*contents(entries).elements, *text], Sheets(PORTRAIT, "first", code, count=count)),
    ]


def _specification(result: CaseResult, bookmarks: Bookmarks) -> _Volume:
    flow, listed = Flow(), specification(result)
    add_specification(flow, listed)
    if listed.remark:
        flow.write(replace(styles.VERDICT, left=5, right=5), listed.remark)
    elements = _closed(flow)
    alone = height_of(flow.strips) <= LANDSCAPE.room("specification")
    code, count = result.case.details.specification_sheet_code, _last_sheet(elements, bookmarks)
    return elements, Sheets(LANDSCAPE, "specification", code, 1, count, alone)


def _fitted(section: Section) -> Section:
    """A brief section in the roomiest fit that keeps it to its sheets; as it is, if none does."""
    room = PORTRAIT.room("following") - _SPARE
    for variant in (section, *section.denser()) if section.fit else ():
        trial = Body(None, Bookmarks(0))
        trial.add(variant)
        if paginate(trial.flow.strips, room, room)[-1] < section.sheets:
            return variant
    return section


def _assemble(result: CaseResult) -> bytes:
    details, sections = result.case.details, outline(result).sections
    package = Package(details.full_title())
    bookmarks = Bookmarks(zlib.crc32(repr([details.code, details.name, *(s.heading for s in sections)]).encode()))
    body, framer = Body(package, bookmarks), Framer(package, details)
    for section in sections:
        body.add(_fitted(section))
    volumes = _note(body, details, bookmarks)
    if details.specification:
        volumes.append(_specification(result, bookmarks))
    for index, (elements, sheets) in enumerate(volumes, 1):
        package.body.extend(elements)
        # A section's properties end its last paragraph's; those of the last section end the body.
        holder = package.body if index == len(volumes) else elements[-1].find(qualified("w:pPr"))
        holder.append(framer.section(sheets))
    result.case.document.reject(framer.flaws)
    package.add("styles", styles.styles_part())
    package.add("numbering", styles.numbering_part(details.appendix.letter if details.appendix else ""))
    package.add("fontTable", fonts_part())
    package.add("settings", settings_part(update_fields=not details.appendix))
    return package.save()


def render_note(result: CaseResult) -> bytes:
    """Raises `InputError` for a text that a picture or the title block cannot show, else `RenderError`."""
    with locating_missing_glyphs(result.case.document):
        return _assemble(result)
