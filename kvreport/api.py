"""The public functions and classes, which users import from `kvreport` itself."""

from collections.abc import Iterable
from os import PathLike
from pathlib import Path
from typing import Any

from kvreport.building import Build, Renderer, build_case, render_docx, render_xlsx
from kvreport.catalog.library import Library
from kvreport.formula.blocks import Check
from kvreport.inputs.document import Document
from kvreport.inputs.problems import InputError, Problem
from kvreport.inputs.tables.imported import Imported
from kvreport.project import case as _case
from kvreport.project.calculation import Progress, calculate_case
from kvreport.project.case import Case
from kvreport.project.entries import Input
from kvreport.project.result import CaseResult, LoopResult, ModeResult
from kvreport.project.starter import starter_case
from kvreport.render.cache import user_folder
from kvreport.render.errors import RenderError
from kvreport.render.formats import FORMATS, parse_detail, parse_formats, with_detail
from kvreport.review.api import diff, diff_catalogs
from kvreport.review.changes import Cause, LoopChange
from kvreport.review.comparison import CaseDiff
from kvreport.review.editions import CatalogDiff, EntryChange
from kvreport.review.facts import FactChange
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
    "Imported",
    "Input",
    "InputError",
    "Library",
    "LoopChange",
    "LoopResult",
    "ModeResult",
    "Problem",
    "Progress",
    "RenderError",
    "__version__",
    "blank_table",
    "build",
    "calculate",
    "case_schema",
    "catalog_schema",
    "diff",
    "diff_catalogs",
    "import_catalog",
    "import_table",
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


def load_catalogs(catalogs: _Catalogs = None) -> Library:
    """The bundled series by id, with those of the given folders added or put in their place."""
    if isinstance(catalogs, Library):
        return catalogs
    folders = [catalogs] if isinstance(catalogs, str | PathLike) else catalogs or ()
    return Library(Path(folder) for folder in folders)


def load_case(path: _Path, *, catalogs: _Catalogs = None) -> Case:
    """Read a case file. Raises `InputError` with all its problems."""
    return _case.parse_case(Document.read(Path(path)), load_catalogs(catalogs))


def parse_case(text: str | bytes | dict[str, Any], *, name: str = "case.toml", catalogs: _Catalogs = None) -> Case:
    """Read a case from its text, its bytes in any encoding that a file may have, or data parsed from JSON.

    `name` stands for the file in messages.
    """
    if isinstance(text, str):
        document = Document.parse(text, name)
    else:
        document = Document.decode(text, name) if isinstance(text, bytes) else Document.from_data(text, name)
    return _case.parse_case(document, load_catalogs(catalogs))


def calculate(case: Case, *, progress: Progress | None = None) -> CaseResult:
    """Calculate every loop. One that cannot be sized gets the status "failed"; nothing is raised."""
    return calculate_case(case, progress)


def _renderer(templates: _Path | None, cache: bool | _Path, jobs: int, progress: Progress | None) -> Renderer:
    folder = user_folder() if cache is True else Path(cache) if cache else None
    return Renderer.of(None if templates is None else Path(templates), folder, jobs, progress)


def render_pdf(
    result: CaseResult,
    *,
    templates: _Path | None = None,
    progress: Progress | None = None,
    cache: bool | _Path = False,
    jobs: int = 1,
    detail: str | None = None,
) -> bytes:
    """The note. Raises `InputError` for a bad template or text that cannot be set, else `RenderError`.

    `cache` is a folder for finished pages, or True for the user's own. `jobs` above 1 may start processes, so
    the calling script then needs the `if __name__ == "__main__"` guard. Neither changes a byte of the result.
    `detail`, "full" or "brief", takes the place of the case's own.
    """
    result = with_detail(result, parse_detail(detail))
    renderer = _renderer(templates, cache, jobs, progress)
    with renderer.cache.bounded():
        return renderer.pdf(lambda: result)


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
    detail: str | None = None,
) -> Build:
    """Read, calculate, and write `output/<stem>.<format>` for each format, and `output/<stem>.results.toml`.

    Nothing is written until everything is rendered, and a file is either replaced whole or left as it was.
    """
    wanted = parse_formats(formats)
    renderer = _renderer(templates, "pdf" in wanted and cache, jobs, progress)
    return build_case(Path(path), Path(output), wanted, load_catalogs(catalogs), renderer, parse_detail(detail))


def import_table(
    data: bytes,
    name: str,
    *,
    method: str | None = None,
    catalog: str | None = None,
    pressure_basis: str | None = None,
    sheet: str | None = None,
    draft: bool = False,
    catalogs: _Catalogs = None,
) -> Imported:
    """The text of a case from an .xlsx or .csv list of loops.

    Raises `InputError`; with `draft`, not for data that is only missing.
    """
    from kvreport.project.tables.importing import import_loops

    library = load_catalogs(catalogs)
    return import_loops(
        data, name, library, method=method, catalog=catalog, pressure_basis=pressure_basis, sheet=sheet, draft=draft
    )


def import_catalog(
    data: bytes,
    name: str,
    *,
    series_id: str | None = None,
    series_name: str | None = None,
    maker: str | None = None,
    kinds: Iterable[str] = (),
    edition: str | None = None,
    sheet: str | None = None,
    complete: str | None = None,
) -> Imported:
    """The text of a catalog from an .xlsx or .csv table of DN and Kvs or Cv. Raises `InputError`.

    `complete` names a bundled series or a catalog file, which then gets the table's codes, masses and lengths.
    """
    from kvreport.catalog.completing import complete_series
    from kvreport.catalog.importing import import_series

    if complete is not None:
        if series_name or maker or kinds:
            raise InputError.about("", "название, изготовителя и вид арматуры дополняемой серии менять нельзя")
        return complete_series(data, name, complete, series_id=series_id, edition=edition, sheet=sheet)
    return import_series(
        data,
        name,
        series_id=series_id,
        series_name=series_name,
        maker=maker,
        kinds=tuple(kinds),
        edition=edition,
        sheet=sheet,
    )


def blank_table(methods: Iterable[str] = (), *, catalogs: _Catalogs = None) -> bytes:
    """An empty workbook with the columns of these methods, for `import_table`."""
    from kvreport.project.tables import blank

    return blank.blank_table(tuple(methods), load_catalogs(catalogs))


def case_schema(*, catalogs: _Catalogs = None) -> dict[str, Any]:
    """The JSON Schema of a case."""
    from kvreport.project import schema

    return schema.case_schema(load_catalogs(catalogs))


def catalog_schema() -> dict[str, Any]:
    """The JSON Schema of a catalog file."""
    from kvreport.project import schema

    return schema.catalog_schema()
