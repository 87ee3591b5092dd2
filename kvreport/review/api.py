"""The public functions of the review: a case against its record, and one catalog against another."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from kvreport.catalog.library import Library, parse_series, read_catalogs
from kvreport.catalog.model import Series
from kvreport.inputs.decoding import os_reason
from kvreport.inputs.document import Document
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import InputError, quoted, suggestion
from kvreport.project.calculation import Progress, calculate_case
from kvreport.project.case import parse_case
from kvreport.review.changes import LoopChange
from kvreport.review.comparison import CaseDiff, changed_catalogs, changed_loops
from kvreport.review.deleted import gone_since, left_behind
from kvreport.review.editions import CatalogDiff
from kvreport.review.history import Revision
from kvreport.review.overlay import Overlay
from kvreport.review.reading import parse_record, stored_text
from kvreport.review.record import Record, make_record, record_path
from kvreport.review.snapshot import snapshot
from kvreport.review.writing import as_text, record_text
from kvreport.version import __version__

_Path = str | PathLike[str]
_Catalogs = Library | _Path | Iterable[_Path] | None


@dataclass(frozen=True)
class _Baseline:
    name: str
    #: Of a record; None if the case did not exist yet.
    text: str | None


def _stored(path: Path, case: Path) -> _Baseline:
    try:
        return _Baseline(str(path), stored_text(path.read_bytes(), str(path)))
    except FileNotFoundError as error:
        message = f"нет записи результатов для {case.name}; создайте её командой kvreport build или укажите папку в -o"
        raise InputError.about(path, message) from error
    except OSError as error:
        raise InputError.about(path, f"не удалось прочитать: {os_reason(error)}") from error


def _document_at(revision: Revision, path: Path) -> Document | None:
    name, data = revision.label(path), revision.read(path)
    return None if data is None else Document.decode(data, name)


def _library_at(revision: Revision, folders: list[Path]) -> Library:
    series: dict[str, Series] = {}
    for folder in folders:
        if (files := revision.toml_files(folder)) is None:
            series |= read_catalogs(folder)
            continue
        found = (parse_series(document) for file in files if (document := _document_at(revision, file)))
        series |= {one.id: one for one in found}
    return Overlay(Library(), series)


def _committed(revision: Revision, record: Path, case: Path, catalogs: Library | list[Path]) -> _Baseline:
    """The record at the revision; where none was committed, the case as it was then, calculated now."""
    if (data := revision.read(record)) is not None:
        return _Baseline(revision.label(record), stored_text(data, revision.label(record)))
    if (document := _document_at(revision, case)) is None:
        return _Baseline(revision.name, None)
    library = catalogs if isinstance(catalogs, Library) else _library_at(revision, catalogs)
    return _Baseline(document.name, record_text(calculate_case(parse_case(document, library))))


def _folders(catalogs: _Catalogs) -> Library | list[Path]:
    if isinstance(catalogs, Library):
        return catalogs
    return [Path(folder) for folder in ([catalogs] if isinstance(catalogs, str | PathLike) else catalogs or ())]


def _library(catalogs: Library | list[Path]) -> Library:
    return catalogs if isinstance(catalogs, Library) else Library(catalogs)


def _series(library: Library, name: str) -> Series:
    if (series := library.get(known_name(name.strip(), library))) is None:
        raise InputError.about("", f"нет серии {quoted(name)}; {suggestion(name, library)}")
    return series


class Reviewer:
    """Compares any number of cases on the same terms; the catalogs are read once."""

    def __init__(self, output: _Path, catalogs: _Catalogs, against: str | None, replace: Mapping[str, str]) -> None:
        self._output, self._catalogs, self._against = Path(output), _folders(catalogs), against
        library = _library(self._catalogs)
        replaced = {_series(library, old).id: _series(library, new) for old, new in replace.items()}
        self._library = Overlay(library, {old: new.model_copy(update={"id": old}) for old, new in replaced.items()})
        self._replaced = list(replaced)
        self._used: set[str] = set()

    def _baseline(self, path: Path) -> _Baseline:
        stored = record_path(path, self._output)
        if self._against is None:
            return _stored(stored, path)
        return _committed(Revision.find(self._against, path), stored, path, self._catalogs)

    def deleted_cases(self, places: Sequence[Path]) -> list[Path]:
        """The cases that these files and folders stood for in the baseline, and that are gone."""
        if self._against is None:
            return list(left_behind(places, self._output))
        gone: list[Path] = []
        for place in places:
            # A bad revision is reported with each case that is there.
            with suppress(InputError):
                gone += gone_since(Revision.find(self._against, place), place)
        return list(dict.fromkeys(gone))

    def deletion(self, path: Path) -> CaseDiff:
        """For one of `deleted_cases`."""
        baseline = self._baseline(path)
        old = parse_record(baseline.text or "", baseline.name)
        loops = tuple(LoopChange(tag, loop, None) for tag, loop in old.loops.items())
        return CaseDiff(str(path), baseline.name, (old.program, __version__), 0, loops, deleted=True)

    def diff(self, path: Path, progress: Progress | None = None) -> CaseDiff:
        case = parse_case(Document.read(path), self._library)
        baseline = self._baseline(path)
        result = calculate_case(case, progress)
        new = make_record(result)
        self._used |= new.catalogs.keys()
        if baseline.text == as_text(new):
            return CaseDiff(str(path), baseline.name, (new.program, new.program), len(new.loops))
        old = Record(__version__, {}, {}) if baseline.text is None else parse_record(baseline.text, baseline.name)
        catalogs = changed_catalogs(old, new)
        loops = changed_loops(old, new, result, catalogs, progress)
        return CaseDiff(str(path), baseline.name, (old.program, new.program), len(new.loops), loops, catalogs, True)

    def unused(self) -> Iterator[str]:
        """Warnings that "no change" may only mean that the new edition has played no part so far."""
        for series_id in (series_id for series_id in self._replaced if series_id not in self._used):
            yield f"серия {quoted(series_id)} из ключа --replace ни в одном из проектов не указана"
        for place in () if isinstance(self._catalogs, Library) else self._catalogs[-1:]:
            if not self._used & read_catalogs(place).keys() and not self._replaced:
                yield (
                    f"{place}: ни одна из этих серий в проектах не указана; "
                    "если у новой редакции другое имя (id), добавьте ключ --replace ПРЕЖНЕЕ=НОВОЕ"
                )


def diff(
    path: _Path,
    output: _Path = "output",
    *,
    catalogs: _Catalogs = None,
    against: str | None = None,
    replace: Mapping[str, str] | None = None,
    progress: Progress | None = None,
) -> CaseDiff:
    """Calculate a case and compare it with `output/<stem>.results.toml`. Nothing is written.

    `against` names a git revision to take the record from. `replace` maps the id of a series that the case
    names to the id of one to calculate with instead. Raises `InputError`, also for a missing or damaged record.
    """
    return Reviewer(output, catalogs, against, replace or {}).diff(Path(path), progress)


def _edition(place: _Path, library: Library) -> dict[str, Series]:
    """A file or folder if there is one of that name, and else a series of the library."""
    path = Path(place)
    if not isinstance(place, str) or path.exists() or path.suffix.lower() == ".toml" or path.name != place:
        return read_catalogs(path)
    series = _series(library, place)
    return {series.id: series}


def diff_catalogs(old: _Path, new: _Path, *, catalogs: _Catalogs = None) -> tuple[CatalogDiff, ...]:
    """The series that differ. Each side is a file, a folder or the id of a series.

    Two single series are compared whatever their ids. In folders series match by id, and a single series is
    compared with its namesake alone.
    """
    library = _library(_folders(catalogs))
    before, after = ({key: snapshot(one) for key, one in _edition(side, library).items()} for side in (old, new))
    single = [side for side, place in ((before, old), (after, new)) if not Path(place).is_dir()]
    if len(single) == 2:
        diffs = [CatalogDiff(*before.values(), *after.values())]
    else:
        ids = sorted(single[0] if single else before | after)
        diffs = [CatalogDiff(before.get(series_id), after.get(series_id)) for series_id in ids]
    return tuple(found for found in diffs if found.changed)
