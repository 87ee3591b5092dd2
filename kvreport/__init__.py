"""Size control valves and regulators, and write the calculation note.

The names in `__all__` are the public API; the subpackages are internal. The renderer is imported on first
use, so calculating needs neither its start-up time nor Pango.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from kvreport.catalog.library import Library
from kvreport.files import write_atomically
from kvreport.formula.blocks import Check
from kvreport.inputs.document import Document
from kvreport.inputs.problems import InputError, Problem
from kvreport.project import case as _case
from kvreport.project.calculation import Progress, calculate_case
from kvreport.project.case import Case
from kvreport.project.result import CaseResult, LoopResult
from kvreport.project.starter import starter_case
from kvreport.render.errors import RenderError
from kvreport.version import __version__

__all__ = [
    "Build",
    "Case",
    "CaseResult",
    "Check",
    "InputError",
    "Library",
    "LoopResult",
    "Problem",
    "Progress",
    "RenderError",
    "__version__",
    "build",
    "calculate",
    "load_case",
    "load_catalogs",
    "parse_case",
    "render_pdf",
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


def render_pdf(result: CaseResult, *, templates: _Path | None = None, progress: Progress | None = None) -> bytes:
    """The note. Raises `InputError` for a bad template or text that cannot be set, else `RenderError`."""
    from kvreport.render.pdf.note import render_note

    return render_note(result, None if templates is None else Path(templates), progress)


def build(
    path: _Path,
    output: _Path = "output",
    *,
    catalogs: _Catalogs = None,
    templates: _Path | None = None,
    progress: Progress | None = None,
) -> Build:
    """Read, calculate and write `output/<stem>.pdf`. On any error the file is left as it was."""
    result = calculate(load_case(path, catalogs=catalogs))
    target = Path(output) / f"{Path(path).stem}.pdf"
    write_atomically(target, render_pdf(result, templates=templates, progress=progress))
    return Build(result, (target,))
