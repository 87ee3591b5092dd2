"""The title page and the contents."""

from collections.abc import Sequence
from dataclasses import replace

from kvreport.project.details import Details
from kvreport.render.docx import styles
from kvreport.render.docx.body import Entry
from kvreport.render.docx.flow import Flow, height_of
from kvreport.render.docx.markup import element, field, field_end, field_start, for_word_only, runs, tab
from kvreport.render.docx.styles import Style

#: Where the object's name and the signatures start, under the top of the text, mm.
_SUBJECT_AT, _SIGNATURES_AT = 62.0, 177.0


def title_page(details: Details, room: float) -> Flow:
    flow = Flow()

    def write(style: Style, text: str, points: float, at: float = 0.0) -> None:
        """No higher than `at`, in type of its own size."""
        style = replace(style, before=max(at - height_of(flow.strips), style.before), points=points)
        flow.write(style, text)

    name = details.name_in_capitals
    write(styles.COVER, details.organization, styles.COVER.points)
    write(replace(styles.COVER, before=5), name, 12 if len(name) > 200 else 16, _SUBJECT_AT)
    write(replace(styles.TITLE, before=14), details.title, 12 if len(details.title) > 120 else styles.TITLE.points)
    write(replace(styles.COVER, before=12), details.code, 12 if len(details.code) > 60 else 16)
    names, approver = details.signatures, "Утвердил" if details.profile == "eskd" else "Главный инженер проекта"
    flow.space = _SIGNATURES_AT - height_of(flow.strips)
    for role, person in ((approver, names.approver), ("Разработал", names.developer)):
        flow.write(styles.SIGNATURE, role, [*runs(role), tab(), tab(), tab(), *runs(person)])
    place = ", ".join(filter(None, [details.city, str(details.date.year) if details.date else ""]))
    # Two spare lines keep it on the sheet, whichever program sets it.
    write(replace(styles.COVER, before=5), place, 12, room - 3 * styles.NORMAL.line)
    return flow


def contents(entries: Sequence[Entry]) -> Flow:
    """A TOC field with these headings. Their sheet numbers are left to the program that sets the pages.

    LibreOffice freezes the numbers inside a TOC field, and keeps those outside one current. So only Word sees it.
    """
    flow, depth = Flow(), max(entry.level for entry in entries)
    flow.write(styles.CONTENTS, "Содержание")
    for entry in entries:
        number = field(rf"PAGEREF {entry.bookmark} \h", "")
        link = element("w:hyperlink", *runs(entry.label), tab(), *number, anchor=entry.bookmark, history=1)
        start = field_start(rf'TOC \o "1-{depth}" \h \z \u') if entry is entries[0] else []
        end = [field_end()] if entry is entries[-1] else []
        flow.write(
            styles.ENTRIES[entry.level], entry.label, [*map(for_word_only, start), link, *map(for_word_only, end)]
        )
    return flow
