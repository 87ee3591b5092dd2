"""The note's font, as WeasyPrint and Pango see it."""

import locale
import os
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from weasyprint.text.ffi import ffi, fontconfig, pangoft2
from weasyprint.text.fonts import FontConfiguration

from kvreport.render.drawing.fonts import FAMILY, FILES, metrics
from kvreport.render.drawing.shapes import Face
from kvreport.render.errors import RenderError
from kvreport.render.pdf.canvas import no_glyphs
from kvreport.render.pdf.text_memory import Memory

#: Not the font's own name, so that a copy installed on the machine is never taken for it.
_CSS_FAMILY = "Note"
#: It names the files that are added after it, which are ours; the machine's fonts have been listed by then.
_NAMING_RULE = f"""<?xml version="1.0"?>
<fontconfig><match target="scan">
  <test name="family" compare="eq"><string>{FAMILY}</string></test>
  <edit name="family" mode="prepend"><string>{_CSS_FAMILY}</string></edit>
</match></fontconfig>"""


def _spellings(path: Path) -> Iterator[bytes]:
    """On Windows, builds of fontconfig differ: some take a path in the system's code page, some in UTF-8."""
    with suppress(UnicodeEncodeError):
        yield path.as_posix().encode(locale.getencoding())
    yield os.fsencode(path.as_posix())


class NoteFonts(FontConfiguration):  # type: ignore[misc]
    """The bundled files are used where they lie.

    An `@font-face` rule would copy them to the temp folder, and would match them there by their path in UTF-8, which
    fails for a folder with a Russian name under code page 1251.
    """

    def __init__(self) -> None:
        super().__init__()
        self.memory = Memory()
        fontconfig.FcConfigParseAndLoadFromMemory(self._config, _NAMING_RULE.encode(), True)
        for path in FILES.values():
            if not any(fontconfig.FcConfigAppFontAddFile(self._config, name) for name in _spellings(path)):
                raise RenderError(
                    f"не удалось открыть шрифт {path}; если файл на месте, "
                    "установите kvreport в папку, путь к которой записан латинскими буквами"
                )
        pangoft2.pango_fc_font_map_config_changed(ffi.cast("PangoFcFontMap *", self.font_map))


@cache
def _font_files() -> dict[Face, bytes]:
    return {face: path.read_bytes() for face, path in FILES.items()}


@cache
def _widths(face: Face) -> dict[int, int]:
    return {glyph: round(1000 * advance) for glyph, advance in enumerate(metrics(face).advances)}


class Fonts(dict[Any, Any]):
    """Takes the place of `Document.fonts`: names each font after its face and keeps it out of the piece."""

    def __init__(self) -> None:
        super().__init__()
        #: The glyphs of the lines that `text_memory` drew.
        self.used = no_glyphs()

    def __setitem__(self, key: Any, font: Any) -> None:
        face = next((face for face, data in _font_files().items() if data == font.file_content), None)
        if face is None:
            raise RenderError(
                f"записка набирается только шрифтом {FAMILY}, а шаблон требует «{font.family}»; "
                f"оставьте в стилях font-family: {_CSS_FAMILY} и уберите знаки, которых в этом шрифте нет"
            )
        font.hash = face
        # Those that will be embedded. WeasyPrint's own depend on the size in which it first meets a glyph.
        font.widths = dict(_widths(face))
        super().__setitem__(key, font)

    def values(self) -> Any:
        return ()

    def glyphs(self) -> Iterator[tuple[Face, Any]]:
        yield from self.used.items()
        yield from ((font.hash, font.to_unicode.keys()) for font in super().values())
