"""The names of the output formats."""

from collections.abc import Iterable

from kvreport.inputs.problems import InputError, quoted

FORMATS = ("pdf", "docx", "xlsx")


def parse_formats(typed: str | Iterable[str]) -> tuple[str, ...]:
    """Each text may hold several names, with commas between them."""
    names = [
        name.strip().lower() for text in ([typed] if isinstance(typed, str) else typed) for name in text.split(",")
    ]
    for name in names:
        if name not in FORMATS:
            raise InputError.about("", f"неизвестный формат {quoted(name)}; допустимы: {', '.join(FORMATS)}")
    return tuple(dict.fromkeys(names))
