"""One case from its file to its documents. A build that has been done before is not even calculated again."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

from kvreport.catalog.library import Library
from kvreport.files import write_together
from kvreport.inputs.document import Document
from kvreport.inputs.problems import Problem
from kvreport.project.calculation import Progress, calculate_case
from kvreport.project.case import parse_case
from kvreport.project.details import Detail
from kvreport.project.result import CaseResult
from kvreport.render.cache import Cache
from kvreport.render.formats import parse_detail, with_detail
from kvreport.render.templates import Templates
from kvreport.review.record import record_path
from kvreport.review.writing import record_text


@dataclass(frozen=True)
class Build:
    """The files that `build` wrote, whether a loop failed, and the failed checks and warnings."""

    files: tuple[Path, ...]
    failed: bool
    findings: tuple[Problem, ...]
    _calculate: Callable[[], CaseResult] = field(repr=False, compare=False)

    @property
    def result(self) -> CaseResult:
        """Calculated on first use, if the files came from the cache."""
        return self._calculate()


@dataclass(frozen=True)
class Renderer:
    """How documents are made; `templates`, `cache` and `processes` concern only the PDF."""

    templates: Templates
    cache: Cache
    processes: int = 1
    progress: Progress | None = None

    @classmethod
    def of(
        cls, templates: Path | None, cache_folder: Path | None, processes: int, progress: Progress | None
    ) -> "Renderer":
        from kvreport.render.fingerprint import fingerprint

        files = Templates.read(templates)
        return cls(files, Cache(cache_folder, fingerprint(files) if cache_folder else ""), processes, progress)

    def pdf(self, calculate: Callable[[], CaseResult]) -> bytes:
        """The result is asked for only once a worker has begun to load."""
        from kvreport.render.pdf.note import render_note
        from kvreport.render.pdf.workers import Workers

        with Workers(self.processes) as workers:
            workers.expect()
            return render_note(calculate(), self.templates, self.cache, workers, self.progress)


def render_docx(result: CaseResult, *, detail: str | None = None) -> bytes:
    """The same note as an editable Word file. Needs no Pango. `detail` is as in `render_pdf`."""
    from kvreport.render.docx.note import render_note

    return render_note(with_detail(result, parse_detail(detail)))


def render_xlsx(result: CaseResult) -> bytes:
    """A workbook with the equipment specification and a table of all loops."""
    from kvreport.render.xlsx import render_workbook

    return render_workbook(result)


def _packed(result: CaseResult, documents: Sequence[bytes]) -> bytes:
    """A line of JSON, then the documents end to end. Findings go without the file's name, which may change."""
    findings = [(finding.line, finding.message, finding.path) for finding in result.findings()]
    head = json.dumps([result.failed, findings, [len(document) for document in documents]])
    return b"".join([head.encode(), b"\n", *documents])


def build_case(
    path: Path, output: Path, formats: Sequence[str], library: Library, renderer: Renderer, detail: Detail | None
) -> Build:
    case = Document.read(path)
    result = cache(lambda: calculate_case(parse_case(case, library)))
    makers: dict[str, Callable[[], bytes]] = {
        "pdf": lambda: renderer.pdf(lambda: with_detail(result(), detail)),
        "docx": lambda: render_docx(result(), detail=detail),
        "xlsx": lambda: render_xlsx(result()),
    }

    def make() -> bytes:
        documents = [makers[name]() for name in formats]
        return _packed(result(), [*documents, record_text(result()).encode()])

    with renderer.cache.bounded():
        head, _, data = renderer.cache.remember((case.text, library.digest, formats, detail), make).partition(b"\n")
    failed, findings, lengths = json.loads(head)
    # The record goes last: it must never vouch for a note that could not be written.
    targets = (*(output / f"{path.stem}.{name}" for name in formats), record_path(path, output))
    files = {}
    for target, length in zip(targets, lengths, strict=True):
        files[target], data = data[:length], data[length:]
    write_together(files)
    problems = tuple(Problem(case.name, line, message, tuple(keys)) for line, message, keys in findings)
    return Build(targets, failed, problems, result)
