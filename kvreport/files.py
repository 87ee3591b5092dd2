"""Writing files so that each is whole, and a set of them is replaced together or not at all."""

import os
import secrets
import shutil
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from kvreport.inputs.decoding import os_reason
from kvreport.inputs.problems import InputError

_TEMPORARY = ".kvreport-{}.tmp"
#: A temporary file this old, in seconds, was left by a run that was killed.
_ABANDONED = 3600


def _holds(path: Path, data: bytes) -> bool:
    try:
        return path.stat().st_size == len(data) and path.read_bytes() == data
    except OSError:
        return False


def _write(path: Path, data: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("xb") as file:
        file.write(data)
        file.flush()
        os.fsync(file.fileno())


def _sweep(folder: Path) -> None:
    with suppress(OSError):
        for path in folder.glob(_TEMPORARY.format("*")):
            if time.time() - path.stat().st_mtime > _ABANDONED:
                path.unlink()


def _temporary(path: Path) -> Path:
    return path.with_name(_TEMPORARY.format(secrets.token_hex(6)))


class _Replacement:
    """One file's new version, and a copy of the old one, both beside it until the whole set is in place."""

    def __init__(self, path: Path) -> None:
        self.path, self._new, self._old = path, _temporary(path), _temporary(path)
        self._old_times: tuple[int, int] | None = None

    def prepare(self, data: bytes) -> None:
        _write(self._new, data)

    def keep_old(self) -> None:
        with suppress(FileNotFoundError):
            status = self.path.stat()
            shutil.copy(self.path, self._old)
            self._old_times = status.st_atime_ns, status.st_mtime_ns

    def apply(self) -> None:
        self._new.replace(self.path)

    def undo(self) -> bool:
        """Whether the file is as it was."""
        try:
            if self._old_times is None:
                self.path.unlink()
                return True
            self._old.replace(self.path)
        except OSError:
            return False
        with suppress(OSError):
            os.utime(self.path, ns=self._old_times)
        return True

    def clean_up(self) -> None:
        for temporary in (self._new, self._old):
            with suppress(OSError):
                temporary.unlink()


def write_together(files: Mapping[Path, bytes]) -> None:
    """Replace all the files or none. Raise `InputError` at the first that cannot be written.

    All are written beside their targets and then renamed in order. If a rename fails, as it does on Windows for a
    file open in Word, the files before it are put back. A file that already holds its bytes is left alone.
    """
    replacements = [_Replacement(path) for path, data in files.items() if not _holds(path, data)]
    applied: list[_Replacement] = []
    try:
        for current in replacements:
            current.prepare(files[current.path])
        for current in replacements[:-1]:
            current.keep_old()
        for current in replacements:
            current.apply()
            applied.append(current)
    except BaseException as error:
        changed = [done.path.name for done in applied if not done.undo()]
        if not isinstance(error, OSError):
            raise
        message = f"не удалось записать: {os_reason(error)}"
        if changed:
            message += f"; уже заменены и не восстановлены: {', '.join(changed)}"
        raise InputError.about(current.path, message) from error
    finally:
        for replacement in replacements:
            replacement.clean_up()
    for folder in {replacement.path.parent for replacement in replacements}:
        _sweep(folder)


def write_atomically(path: Path, data: bytes) -> None:
    write_together({path: data})


def is_case_name(name: str) -> bool:
    """Editors keep their locks and backups under names that start with a dot or a tilde."""
    name = name.lower()
    if name.endswith((".results.toml", ".expected.toml")) or name.startswith((".", "~")):
        return False
    return name.endswith(".toml")
