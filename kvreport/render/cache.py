"""Finished pages and files by content, in the user's cache folder.

The cache only ever saves time. An entry that is damaged, or cannot be read or written, counts as absent.
"""

import hashlib
import os
import re
import secrets
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

LIMIT = 500 * 2**20  # bytes
FOLDER_VARIABLE = "KVREPORT_CACHE_DIR"

_DIGEST = hashlib.sha256().digest_size
#: Only these are ever deleted, whatever else the folder holds.
_OWN_FILE = re.compile(r"[0-9a-f]{64}\.kvpages(\.[0-9a-f]{12})?")


def user_folder() -> Path:
    from platformdirs import user_cache_path

    return Path(os.environ.get(FOLDER_VARIABLE) or user_cache_path("kvreport", appauthor=False))


class Cache:
    """With no `folder` it keeps nothing. `salt` stands for all that shapes every entry alike."""

    def __init__(self, folder: Path | None = None, salt: str = "", limit: int = LIMIT) -> None:
        self._folder, self._salt, self._limit = folder, salt, limit
        self._grown = False

    def key(self, content: object) -> str:
        return hashlib.sha256(f"{self._salt}{content!r}".encode()).hexdigest() if self._folder else ""

    def get(self, key: str) -> bytes | None:
        if self._folder is None:
            return None
        path = self._folder / f"{key}.kvpages"
        try:
            stored = path.read_bytes()
        except OSError:
            return None
        with suppress(OSError):
            os.utime(path)
        data = stored[_DIGEST:]
        return data if stored[:_DIGEST] == _checksum(key, data) else None

    def put(self, key: str, data: bytes) -> None:
        if self._folder is None:
            return
        temporary = self._folder / f"{key}.kvpages.{secrets.token_hex(6)}"
        try:
            self._folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            temporary.write_bytes(_checksum(key, data) + data)
            temporary.replace(temporary.with_suffix(""))
            self._grown = True
        except OSError:
            with suppress(OSError):
                temporary.unlink()

    def remember(self, content: object, make: Callable[[], bytes]) -> bytes:
        key = self.key(content)
        if (data := self.get(key)) is None:
            self.put(key, data := make())
        return data

    @contextmanager
    def bounded(self) -> Iterator[None]:
        """Afterwards, delete the entries unused for longest until the rest are within the limit."""
        try:
            yield
        finally:
            self._trim()

    def _trim(self) -> None:
        if self._folder is None or not self._grown:
            return
        entries = []
        with suppress(OSError), os.scandir(self._folder) as listing:
            for entry in listing:
                with suppress(OSError):
                    if _OWN_FILE.fullmatch(entry.name):
                        entries.append((entry.stat().st_mtime_ns, entry.stat().st_size, entry.path))
        total = 0
        for _, size, path in sorted(entries, reverse=True):
            total += size
            if total > self._limit:
                with suppress(OSError):
                    Path(path).unlink()


def _checksum(key: str, data: bytes) -> bytes:
    """It covers the key too, so an entry under another's name is as good as damaged."""
    return hashlib.sha256(key.encode() + data).digest()
