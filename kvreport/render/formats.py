"""The names of the output formats, and of the forms of the note."""

from collections.abc import Iterable
from dataclasses import replace

from kvreport.inputs.problems import InputError, quoted
from kvreport.project.details import DETAILS, Detail
from kvreport.project.result import CaseResult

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


def parse_detail(typed: str | None) -> Detail | None:
    """None leaves the choice to the case."""
    if typed is None:
        return None
    for detail in DETAILS:
        if detail == typed.strip().lower():
            return detail
    raise InputError.about("", f"неизвестная форма записки {quoted(typed)}; допустимы: {', '.join(DETAILS)}")


def with_detail(result: CaseResult, detail: Detail | None) -> CaseResult:
    """The result as if its case had asked for this form."""
    if detail is None:
        return result
    details = result.case.details.model_copy(update={"detail": detail})
    return replace(result, case=replace(result.case, details=details))
