"""`kvreport build --watch`. It polls, which also works on the network drives where offices keep projects."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NoReturn

from kvreport import InputError
from kvreport.catalog.library import catalog_files
from kvreport.cli.console import complain
from kvreport.render.templates import template_files

_PAUSE = 0.4  # s

_Stamps = dict[Path, tuple[int, int] | None]


def _stamps(files: Iterable[Path]) -> _Stamps:
    stamps: _Stamps = dict.fromkeys(files)
    for path in stamps:
        with suppress(OSError):
            status = path.stat()
            stamps[path] = status.st_mtime_ns, status.st_size
    return stamps


class Watcher:
    """`cases` lists the case files afresh; `shared` are the catalogs and templates, which touch every case."""

    def __init__(self, cases: Callable[[], Sequence[Path]], shared: Sequence[Path]) -> None:
        self._cases, self._shared = cases, shared
        self._built: tuple[_Stamps, _Stamps] = {}, {}
        self._last: tuple[_Stamps, _Stamps] | None = None

    def _shared_files(self) -> list[Path]:
        files = []
        for place in self._shared:
            with suppress(InputError, OSError):
                files += template_files(place)
                files += catalog_files(place)
        return [path for path in files if not path.name.endswith(".results.toml")]

    def due(self) -> list[Path]:
        """The cases to build now. A change counts once two looks in a row agree, so a save can finish."""
        cases, shared = now = _stamps(self._cases()), _stamps(self._shared_files())
        settled, self._last = self._last in (None, now), now
        if not settled:
            return []
        (cases_before, shared_before), self._built = self._built, now
        return [path for path in cases if shared != shared_before or cases[path] != cases_before.get(path, ())]


def watch(
    cases: Callable[[], Sequence[Path]], shared: Sequence[Path], build: Callable[[list[Path]], object]
) -> NoReturn:
    """Runs until it is interrupted. A bad file is reported once, and waited out."""
    watcher, reported = Watcher(cases, shared), ""
    while True:
        try:
            if due := watcher.due():
                reported = ""
                build(due)
                complain("Ожидание изменений; для выхода нажмите Ctrl+C.")
        except InputError as error:
            if str(error) != reported:
                complain(reported := str(error))
        time.sleep(_PAUSE)
