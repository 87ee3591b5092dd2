"""Finding Pango, the one library that pip does not bring."""

import ctypes.util
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager

#: Where WeasyPrint looks on Windows unless WEASYPRINT_DLL_DIRECTORIES is set.
_MSYS2 = r"C:\msys64\ucrt64\bin;C:\msys64\mingw64\bin"
#: Homebrew's folders on Apple silicon and on Intel. macOS does not search the first by itself.
_HOMEBREW = ("/opt/homebrew/lib", "/usr/local/lib")
_FALLBACK = "DYLD_FALLBACK_LIBRARY_PATH"


def library_folders() -> list[str]:
    """Where Pango may be, besides the places that the system searches."""
    if sys.platform == "darwin":
        return [*filter(None, os.environ.get(_FALLBACK, "").split(":")), *_HOMEBREW]
    if sys.platform == "win32":
        return [*filter(None, os.environ.get("WEASYPRINT_DLL_DIRECTORIES", _MSYS2).split(";"))]
    return []


@contextmanager
def finding_pango() -> Iterator[None]:
    """Import WeasyPrint within this. It tries each library under every system's name, and searches for each miss.

    On macOS the search is given Homebrew's folders. On Linux it is switched off: the right name needs none, and each
    wrong one would run ldconfig, gcc and ld.
    """
    search, fallback = ctypes.util.find_library, os.environ.get(_FALLBACK)
    if sys.platform == "linux":
        ctypes.util.find_library = lambda name: None
    elif sys.platform == "darwin":
        os.environ[_FALLBACK] = ":".join(library_folders())
    try:
        yield
    finally:
        ctypes.util.find_library = search
        if fallback is None:
            os.environ.pop(_FALLBACK, None)
        else:
            os.environ[_FALLBACK] = fallback
