"""Tracing a character that the font lacks back to the case file."""

from collections.abc import Iterator
from contextlib import contextmanager

from kvreport.inputs.document import Document
from kvreport.inputs.problems import Flaw
from kvreport.render.errors import MissingGlyphsError, RenderError


@contextmanager
def locating_missing_glyphs(case: Document) -> Iterator[None]:
    """Turn `MissingGlyphsError` into an `InputError` at every text that cannot be set, if the case is at fault."""
    try:
        yield
    except MissingGlyphsError as error:
        from kvreport.render.drawing.fonts import lacking

        texts = [(path, lacking(text)) for path, text in case.texts()]
        if any(set(missing) & set(error.characters) for _, missing in texts):
            case.reject(
                Flaw(path, f"{MissingGlyphsError(missing)}; замените текст") for path, missing in texts if missing
            )
        raise RenderError(f"{error}; проверьте тексты каталогов и шаблонов") from error
