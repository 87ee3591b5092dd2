"""The whole note as a PDF. Nothing heavy is imported until a page has to be set."""

from collections.abc import Sequence
from dataclasses import dataclass

from kvreport.project.calculation import Progress
from kvreport.project.data_sheets import DataSheet, data_sheets
from kvreport.project.details import Details
from kvreport.project.result import CaseResult
from kvreport.project.specification import specification
from kvreport.render.cache import Cache
from kvreport.render.glyphs import locating_missing_glyphs
from kvreport.render.outline import ENTRIES_ON_A_SHEET, Section, outline
from kvreport.render.pdf.data_sheets import data_sheet_job
from kvreport.render.pdf.pieces import Bookmark, Job, Piece
from kvreport.render.pdf.workers import Workers
from kvreport.render.tail import tail_of
from kvreport.render.templates import Templates


@dataclass(frozen=True)
class _Press:
    """Gets pieces from the cache, or has them set."""

    templates: Templates
    cache: Cache
    workers: Workers

    def pieces(self, jobs: Sequence[Job], keys: Sequence[str], progress: Progress | None = None) -> list[Piece]:
        done = {index: Piece.load(data) for index, key in enumerate(keys) if (data := self.cache.get(key))}
        wanted = {index: job for index, job in enumerate(jobs) if index not in done}
        for index, piece in self.workers.set(wanted, self.templates):
            self.cache.put(keys[index], piece.dump())
            done[index] = piece
            if progress:
                progress(len(done), len(jobs))
        return [done[index] for index in range(len(jobs))]

    def piece(self, job: Job) -> Piece:
        return self.pieces([job], [self.cache.key(job)])[0]


def _section_job(section: Section) -> Job:
    if section.fit:
        return Job("brief.html", {"section": section})
    return Job("section.html", {"section": section, "tail": tail_of(section)})


def _fitted(press: _Press, job: Job, piece: Piece) -> Piece:
    """A brief section that runs over by a sheet is set more densely, if that saves the sheet."""
    section: Section | None = job.context.get("section")
    if section and piece.pages == section.sheets + 1:
        for variant in section.denser():
            denser = press.piece(_section_job(variant))
            if denser.pages <= section.sheets:
                return denser
    return piece


def _contents(press: _Press, title: Piece, body: Sequence[Piece]) -> tuple[Piece, list[Bookmark]]:
    """The contents and where their lines lead. The sheet numbers are painted in later, so they move nothing."""
    marks, start = [], title.pages
    for piece in body:
        marks += [mark._replace(page=mark.page + start) for mark in piece.bookmarks]
        start += piece.pages
    if len(marks) > ENTRIES_ON_A_SHEET:
        marks = [mark for mark in marks if mark.level == 1]
    piece = press.piece(Job("contents.html", {"entries": [{"level": m.level, "label": m.label} for m in marks]}))
    return piece, [mark._replace(page=mark.page + piece.pages) for mark in marks]


def _assemble(result: CaseResult, press: _Press, sheets: Sequence[DataSheet], pieces: list[Piece]) -> bytes:
    from kvreport.render.drawing.frames import Form
    from kvreport.render.pdf.binding import Volume, bind

    details = result.case.details
    # The specification and the data sheets are documents of their own, and their pieces come last.
    extra = [Volume([pieces.pop()], sheet.code, ("first",), title="Опросный лист") for sheet in reversed(sheets)]
    if details.specification:
        extra.append(Volume([pieces.pop()], details.specification_sheet_code, ("specification",)))
    if details.appendix:
        note, entries = Volume(pieces, details.sheet_code, (), details.appendix.first_sheet), list[Bookmark]()
    else:
        title, *body = pieces
        contents, entries = _contents(press, title, body)
        forms: list[Form] = ["title"] * title.pages
        note = Volume([title, contents, *body], details.sheet_code, (*forms, "first"))
    return bind([note, *reversed(extra)], entries, details, result.case.document, press.cache)


def _jobs(result: CaseResult, details: Details) -> list[Job]:
    jobs = [] if details.appendix else [Job("title.html", {"project": details})]
    jobs += map(_section_job, outline(result).sections)
    if details.specification:
        jobs.append(Job("specification.html", {"specification": specification(result)}))
    return jobs


def render_note(
    result: CaseResult, templates: Templates, cache: Cache, workers: Workers, progress: Progress | None
) -> bytes:
    details = result.case.details
    press, sheets = _Press(templates, cache, workers), list(data_sheets(result))
    jobs = [*_jobs(result, details), *map(data_sheet_job, sheets)]
    keys = [cache.key(job) for job in jobs]

    def make() -> bytes:
        pieces = zip(jobs, press.pieces(jobs, keys, progress), strict=True)
        return _assemble(result, press, sheets, [_fitted(press, job, piece) for job, piece in pieces])

    with locating_missing_glyphs(result.case.document):
        return cache.remember((details, keys), make)
