"""Finding and loading catalog files."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from functools import cache, cached_property
from pathlib import Path

from kvreport.catalog.model import Series
from kvreport.inputs.decoding import os_reason, read_bytes
from kvreport.inputs.document import Document
from kvreport.inputs.misreadings import two_way_values
from kvreport.inputs.plausibility import unusual_size, unusual_values
from kvreport.inputs.problems import Flaw, InputError, Problem, quoted
from kvreport.inputs.validation import validate
from kvreport.resources import CATALOGS


def parse_series(document: Document) -> Series:
    series, flaws = validate(Series, document.data)
    document.reject(flaws)
    assert series is not None
    return series


def series_doubts(document: Document, series: Series) -> list[Problem]:
    """Warnings about figures that are legal but unlikely."""
    sizes = ((("sizes", index, "kvs"), unusual_size(size.dn, size.kvs)) for index, size in enumerate(series.sizes))
    flaws = [*two_way_values(series), *unusual_values(series), *(Flaw(path, doubt) for path, doubt in sizes if doubt)]
    return [document.locate(Flaw(flaw.path, f"замечание: {flaw.message}")) for flaw in flaws]


def catalog_files(place: Path) -> list[Path]:
    """A file stands for itself, a folder for its TOML files."""
    try:
        if not place.is_dir():
            return [place]
        files = sorted(path for path in place.iterdir() if path.suffix.lower() == ".toml")
    except OSError as error:
        raise InputError.about(place, f"не удалось прочитать: {os_reason(error)}") from error
    # An editor or a file server may leave its own hidden copy beside a file.
    if files := [path for path in files if not path.name.startswith((".", "~$"))]:
        return files
    raise InputError.about(place, "в папке нет каталогов (файлов .toml)")


def read_catalogs(place: Path, doubts: list[Problem] | None = None) -> dict[str, Series]:
    """Every series of a file or folder. The problems of all its files are raised together; warnings go to `doubts`."""
    found: dict[str, Series] = {}
    origins: dict[str, Path] = {}
    problems: list[Problem] = []
    for path in catalog_files(place):
        try:
            document = Document.read(path)
            series = parse_series(document)
        except InputError as error:
            problems += error.problems
            continue
        if (first := origins.setdefault(series.id, path)) != path:
            message = f"серия {quoted(series.id)} уже описана в файле {first.name}; смените id или уберите один файл"
            problems.append(document.locate(Flaw(("id",), message)))
        found[series.id] = series
        if doubts is not None:
            doubts += series_doubts(document, series)
    if problems:
        raise InputError(problems)
    return found


@cache
def _bundled_file(series_id: str) -> bytes:
    """Read once, so that a library's digest and its series are of the same bytes."""
    return read_bytes(CATALOGS / f"{series_id}.toml")


@cache
def _bundled(series_id: str) -> Series:
    return parse_series(Document.decode(_bundled_file(series_id), str(CATALOGS / f"{series_id}.toml")))


class Library(Mapping[str, Series]):
    """The bundled series, and over them the user's, a later folder over an earlier one.

    A bundled file is named after its id and is read on first use.
    """

    def __init__(self, folders: Iterable[Path] = ()) -> None:
        self._own: dict[str, Series] = {}
        for folder in folders:
            self._own |= read_catalogs(folder)
        self._ids = sorted({*self._own, *(path.stem for path in CATALOGS.glob("*.toml"))})

    def __getitem__(self, series_id: str) -> Series:
        if series_id not in self._ids:
            raise KeyError(series_id)
        return self._own.get(series_id) or _bundled(series_id)

    def __iter__(self) -> Iterator[str]:
        return iter(self._ids)

    def __len__(self) -> int:
        return len(self._ids)

    def is_bundled(self, series_id: str) -> bool:
        return series_id not in self._own

    @cached_property
    def digest(self) -> str:
        """Changes whenever any series does."""
        series = [_bundled_file(name) if self.is_bundled(name) else self[name] for name in self]
        return hashlib.sha256(repr(series).encode()).hexdigest()
