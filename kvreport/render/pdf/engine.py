"""WeasyPrint, fenced in: it reads only the templates, uses only the note's font, and may not fail quietly."""

import io
import logging
import mimetypes
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from typing import Any
from urllib.parse import unquote

from kvreport.render.errors import RenderError
from kvreport.render.native import finding_pango
from kvreport.render.templates import Templates

_NO_PANGO = """\
для выпуска PDF нужна библиотека Pango, а она не найдена. Установите её:
  Debian, Ubuntu: apt install libpango-1.0-0 libpangoft2-1.0-0
  macOS: brew install pango
  Windows: в MSYS2 выполните pacman -S mingw-w64-ucrt-x86_64-pango; если MSYS2 стоит не в C:\\msys64,
  укажите его папку ucrt64\\bin в переменной среды WEASYPRINT_DLL_DIRECTORIES.
Команда kvreport calc и выпуск с ключом --format docx работают и без неё."""

try:
    # Without Pango, WeasyPrint prints its own advice in English before it raises.
    with redirect_stdout(io.StringIO()), finding_pango():
        import weasyprint
        from weasyprint.urls import FatalURLFetchingError, URLFetcher, URLFetcherResponse

        from kvreport.render.pdf import shortcuts
        from kvreport.render.pdf.typeface import Fonts, NoteFonts
except OSError as error:
    raise RenderError(_NO_PANGO) from error

shortcuts.install()

#: No such folder exists: addresses under it are answered from memory.
_BASE = "file:///templates/"
_STYLE_SHEETS = ("note.css", "brief.css", "extra.css")


def _file_name(url: str) -> str:
    """WeasyPrint quotes a file's address in the encoding of file names, which need not be UTF-8."""
    return unquote(url.removeprefix(_BASE), sys.getfilesystemencoding())


class _Fetcher(URLFetcher):  # type: ignore[misc]
    def __init__(self, templates: Templates) -> None:
        super().__init__(allowed_protocols={"data"}, fail_on_errors=True)
        self._files = dict(templates.files)

    def fetch(self, url: str, headers: Any = None) -> Any:
        if url.startswith("data:"):
            return super().fetch(url, headers)
        name = _file_name(url)
        if name not in self._files:
            raise ValueError("not among the templates")
        kind = mimetypes.types_map.get("." + name.rpartition(".")[2].lower(), "application/octet-stream")
        return URLFetcherResponse(url, self._files[name], {"Content-Type": kind})


class _Complaints(logging.Handler):
    def __init__(self) -> None:
        super().__init__(logging.WARNING)
        self._thread = threading.get_ident()
        self.messages: list[str] = []

    def emit(self, record: logging.LogRecord) -> None:
        if record.thread in (self._thread, None):
            self.messages.append(record.getMessage())


@contextmanager
def strictly(place: str) -> Iterator[None]:
    """WeasyPrint only logs a rule, picture or glyph that it had to drop. Here that fails the build."""
    logger, complaints = logging.getLogger("weasyprint"), _Complaints()
    level, disabled = logger.level, logger.disabled
    logger.addHandler(complaints)
    logger.setLevel(logging.WARNING)
    logger.disabled = False
    try:
        yield
    except FatalURLFetchingError as error:
        address = _file_name(str(error).partition('"')[2].rpartition('"')[0])
        raise RenderError(f"{place}: шаблон может брать файлы только из своей папки, а там нет «{address}»") from None
    finally:
        logger.removeHandler(complaints)
        logger.setLevel(level)
        logger.disabled = disabled
    if complaints.messages:
        raise RenderError(f"{place}: ошибка вёрстки: {complaints.messages[0].replace(_BASE, '')}")


class Engine:
    """Fonts and style sheets are loaded once, for all the pieces."""

    def __init__(self, templates: Templates) -> None:
        self._fetcher, self._fonts = _Fetcher(templates), NoteFonts()
        self._html = weasyprint.HTML if templates.own else shortcuts.BundledHTML
        self._styles = [self._style(templates.text(name) or "", templates.place(name)) for name in _STYLE_SHEETS]

    def _style(self, text: str, place: str) -> Any:
        with strictly(place):
            return weasyprint.CSS(string=text, base_url=_BASE, url_fetcher=self._fetcher, font_config=self._fonts)

    def lay_out(self, html: str) -> Any:
        """A `weasyprint.Document`; call it, and write the document, within `strictly`."""
        self._fonts.memory.trim()
        source = self._html(string=html, base_url=_BASE, url_fetcher=self._fetcher)
        document = source.render(font_config=self._fonts, stylesheets=self._styles)
        document.fonts = Fonts()
        return document


def native_versions() -> tuple[int, list[int]]:
    """Of Pango and HarfBuzz; the second answers only whether it is at least a given version."""
    from weasyprint.text.ffi import harfbuzz, pango

    reached = [harfbuzz.hb_version_atleast(major, minor, 0) for major in range(30) for minor in range(12)]
    return pango.pango_version(), reached
