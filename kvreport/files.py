"""Writing a file so that it is either whole or untouched."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

from kvreport.inputs.decoding import os_reason
from kvreport.inputs.problems import InputError


def write_atomically(path: Path, data: bytes) -> None:
    """Write beside the target, then rename over it. Raise `InputError` if that cannot be done."""
    temporary = path.with_name(f".kvreport-{secrets.token_hex(6)}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with temporary.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        temporary.replace(path)
    except OSError as error:
        raise InputError.about(path, f"не удалось записать: {os_reason(error)}") from error
    finally:
        with suppress(OSError):
            temporary.unlink()
