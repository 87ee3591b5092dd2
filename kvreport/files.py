"""Writing files so that each is either whole or untouched."""

import os
import secrets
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


def write_together(files: Mapping[Path, bytes]) -> None:
    """Write all beside their targets, then rename them in order. Raise `InputError` at the first that fails.

    So a full disk changes no file. One that already holds its bytes is left alone, even if a viewer locks it.
    """
    changed = [path for path, data in files.items() if not _holds(path, data)]
    staged = {path: path.with_name(_TEMPORARY.format(secrets.token_hex(6))) for path in changed}
    try:
        for path, temporary in staged.items():
            _write(temporary, files[path])
        for path, temporary in staged.items():
            temporary.replace(path)
    except OSError as error:
        raise InputError.about(path, f"не удалось записать: {os_reason(error)}") from error
    finally:
        for temporary in staged.values():
            with suppress(OSError):
                temporary.unlink()
    for folder in {path.parent for path in staged}:
        _sweep(folder)


def write_atomically(path: Path, data: bytes) -> None:
    write_together({path: data})
