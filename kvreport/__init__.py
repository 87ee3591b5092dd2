"""Size control valves and regulators, and write the calculation note.

The names in `__all__` are the public API; the subpackages are internal. The renderer is imported on first
use, so calculating needs neither its start-up time nor Pango.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path

from kvreport.catalog.library import Library
from kvreport.files import write_together
from kvreport.formula.blocks import Check
from kvreport.inputs.document import Document
from kvreport.inputs.problems import InputError, Problem
from kvreport.project import case as _case
from kvreport.project.calculation import Progress, calculate_case
from kvreport.project.case import Case
from kvreport.project.result import CaseResult, LoopResult
from kvreport.project.starter import starter_case
from kvreport.render.errors import RenderError
from kvreport.render.formats import FORMATS, parse_formats
from kvreport.review.api import diff, diff_catalogs
from kvreport.review.changes import Cause, LoopChange
from kvreport.review.comparison import CaseDiff
from kvreport.review.editions import CatalogDiff, EntryChange
from kvreport.review.facts import FactChange
from kvreport.review.record import record_path
from kvreport.review.writing import record_text
from kvreport.version import __version__

__all__ = [
    "FORMATS",
    "Build",
    "Case",
    "CaseDiff",
    "CaseResult",
    "CatalogDiff",
    "Cause",
    "Check",
    "EntryChange",
    "FactChange",
    "InputError",
    "Library",
    "LoopChange",
    "LoopResult",
    "Problem",
    "Progress",
    "RenderError",
    "__version__",
    "build",
    "calculate",
    "diff",
    "diff_catalogs",
    "load_case",
    "load_catalogs",
    "parse_case",
    "record_text",
    "render_docx",
    "render_pdf",
    "render_xlsx",
    "starter_case",
]

_Path = str | PathLike[str]
#: A loaded library, or the folders to lay over the bundled series.
_Catalogs = Library | _Path | Iterable[_Path] | None


@dataclass(frozen=True)
class Build:
    """What `build` calculated, and the files it wrote."""

    result: CaseResult
    files: tuple[Path, ...]


def load_catalogs(catalogs: _Catalogs = None) -> Library:
    """The bundled series by id, with those of the given folders added or put in their place."""
    if isinstance(catalogs, Library):
        return catalogs
    folders = [catalogs] if isinstance(catalogs, str | PathLike) else catalogs or ()
    return Library(Path(folder) for folder in folders)


def load_case(path: _Path, *, catalogs: _Catalogs = None) -> Case:
    """Read a case file. Raises `InputError` with all its problems."""
    return _case.parse_case(Document.read(Path(path)), load_catalogs(catalogs))


def parse_case(text: str, *, name: str = "case.toml", catalogs: _Catalogs = None) -> Case:
    """Read a case from its text; `name` stands for the file in messages."""
    return _case.parse_case(Document.parse(text, name), load_catalogs(catalogs))


def calculate(case: Case, *, progress: Progress | None = None) -> CaseResult:
    """Calculate every loop. One that cannot be sized gets the status "failed"; nothing is raised."""
    return calculate_case(case, progress)


def render_pdf(
    result: CaseResult,
    *,
    templates: _Path | None = None,
    progress: Progress | None = None,
    cache: bool | _Path = False,
    jobs: int = 1,
) -> bytes:
    """The note. Raises `InputError` for a bad template or text that cannot be set, else `RenderError`.

    `cache` is a folder for finished pages, or True for the user's own. `jobs` above 1 may start processes, so
    the calling script then needs the `if __name__ == "__main__"` guard. Neither changes a byte of the result.
    """
    from kvreport.render.pdf.cache import user_folder
    from kvreport.render.pdf.note import render_note

    folder = user_folder() if cache is True else Path(cache) if cache else None
    return render_note(result, None if templates is None else Path(templates), progress, folder, jobs)


def render_docx(result: CaseResult) -> bytes:
    """The same note as an editable Word file. Needs no Pango."""
    from kvreport.render.docx.note import render_note

    return render_note(result)


def render_xlsx(result: CaseResult) -> bytes:
    """A workbook with the equipment specification and a table of all loops."""
    from kvreport.render.xlsx import render_workbook

    return render_workbook(result)


def build(
    path: _Path,
    output: _Path = "output",
    *,
    formats: str | Iterable[str] = "pdf",
    catalogs: _Catalogs = None,
    templates: _Path | None = None,
    progress: Progress | None = None,
    cache: bool | _Path = False,
    jobs: int = 1,
) -> Build:
    """Read, calculate, and write `output/<stem>.<format>` for each format, and `output/<stem>.results.toml`.

    Nothing is written until everything is rendered, and a file is either replaced whole or left as it was.
    """
    wanted = parse_formats(formats)
    result = calculate(load_case(path, catalogs=catalogs))
    pdf = partial(render_pdf, templates=templates, progress=progress, cache=cache, jobs=jobs)
    renderers: dict[str, Callable[[CaseResult], bytes]] = {"pdf": pdf, "docx": render_docx, "xlsx": render_xlsx}
    files = {Path(output) / f"{Path(path).stem}.{name}": renderers[name](result) for name in wanted}
    # The record goes last: it must never vouch for a note that could not be written.
    files[record_path(Path(path), Path(output))] = record_text(result).encode()
    write_together(files)
    return Build(result, tuple(files))
