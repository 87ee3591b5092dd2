"""All that shapes a note besides its case and catalogs: code, templates, fonts and the versions of libraries."""

import ctypes
import hashlib
import sys
import zlib
from functools import cache
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

from kvreport.render.native import library_folders
from kvreport.render.templates import Templates
from kvreport.resources import PACKAGE, TEMPLATES

_LIBRARIES = (
    *("weasyprint", "pydyf", "tinycss2", "tinyhtml5", "cssselect2", "pyphen", "pillow", "fonttools"),
    *("jinja2", "markupsafe", "matplotlib", "numpy", "pikepdf"),
    *("pydantic", "tomli", "tomlkit", "seuif97", "SecondaryCoolantProps", "python-docx", "lxml", "xlsxwriter"),
)
#: The function that gives a native library's version, and its file on Linux, macOS and Windows.
_NATIVE = {
    "pango_version_string": ("libpango-1.0.so.0", "libpango-1.0.0.dylib", "libpango-1.0-0.dll"),
    "hb_version_string": ("libharfbuzz.so.0", "libharfbuzz.0.dylib", "libharfbuzz-0.dll"),
}


def _installed(name: str) -> str:
    try:
        return version(name)
    except PackageNotFoundError:
        return ""


def _native_version(function: str, names: tuple[str, ...]) -> str | None:
    for path in (*(str(Path(folder, name)) for folder in library_folders() for name in names), *names):
        try:
            read = getattr(ctypes.CDLL(path), function)
        except (OSError, AttributeError):
            continue
        read.restype = ctypes.c_char_p
        return str(read())
    return None


def _text_engine() -> list[object]:
    """Asking the libraries directly spares an unchanged note the import of WeasyPrint."""
    versions: list[object] = [_native_version(function, names) for function, names in _NATIVE.items()]
    if None in versions:
        from kvreport.render.pdf.engine import native_versions

        return [*native_versions()]
    return versions


@cache
def _program() -> str:
    digest = hashlib.sha256()
    for path in (*sorted(PACKAGE.rglob("*.py")), *sorted(TEMPLATES.glob("fonts/*.ttf"))):
        digest.update(path.read_bytes())
    versions = [sys.version, zlib.ZLIB_RUNTIME_VERSION, *map(_installed, _LIBRARIES), *_text_engine()]
    return f"{digest.hexdigest()}{versions}"


def fingerprint(templates: Templates) -> str:
    files = [(name, hashlib.sha256(data).hexdigest()) for name, data in templates.files]
    return hashlib.sha256(f"{_program()}{files}".encode()).hexdigest()
