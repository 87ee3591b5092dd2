"""Reading a case file."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from kvreport.catalog.library import Library
from kvreport.formula.units import BASIS_LABELS
from kvreport.inputs.document import Document
from kvreport.inputs.fields import FORMAT, Format, InputModel, about
from kvreport.inputs.problems import Flaw, quoted, suggestion
from kvreport.inputs.validation import validate
from kvreport.methods.common.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.project.details import Details


class _CaseFile(InputModel):
    format: Format = about("версия формата", "1", FORMAT)
    project: Details = Field(default_factory=Details)
    #: Each is validated by its method's model.
    loop: Any = None


@dataclass(frozen=True)
class Case:
    """A valid case, with the catalogs that it was checked against."""

    details: Details
    loops: tuple[Loop, ...]
    library: Library
    document: Document


def _pressure_basis(data: dict[str, Any]) -> str | None:
    """A mistyped basis is reported once, at its own key, and not again at every pressure."""
    project = data.get("project")
    basis = project.get("pressure_basis") if isinstance(project, dict) else None
    return basis if basis in (None, *BASIS_LABELS) else "gauge"


def _read_loop(raw: dict[str, Any], context: dict[str, Any]) -> tuple[Loop | None, list[Flaw]]:
    if "method" not in raw:
        return None, [Flaw((), f"нужен ключ method (метод расчёта); допустимы: {', '.join(METHODS)}")]
    name = str(raw["method"]).strip().lower()
    if name not in METHODS:
        return None, [Flaw(("method",), f"неизвестный метод {quoted(raw['method'])}; {suggestion(name, METHODS)}")]
    return validate(METHODS[name].model, {**raw, "method": name}, context)


def _repeated_tags(document: Document, tables: list[dict[str, Any]]) -> Iterator[Flaw]:
    first: dict[str, int] = {}
    for index, table in enumerate(tables):
        if (
            isinstance(tag := table.get("tag"), str)
            and (earlier := first.setdefault(" ".join(tag.split()), index)) != index
        ):
            line = document.line(("loop", earlier, "tag"))
            yield Flaw(("loop", index, "tag"), f"позиция {quoted(tag)} уже есть в строке {line}; дайте контуру другую")


def parse_case(document: Document, library: Library) -> Case:
    """Raise `InputError` with every problem of the file."""
    head, flaws = validate(_CaseFile, document.data)
    tables = document.data.get("loop", [])
    if not (isinstance(tables, list) and all(isinstance(table, dict) for table in tables)):
        flaws.append(Flaw(("loop",), "каждый контур начинают строкой [[loop]], в двойных скобках"))
        tables = []
    elif not tables:
        flaws.append(Flaw((), "в файле нет ни одного контура [[loop]]; образец создаст команда kvreport new"))

    context = {"library": library, "pressure_basis": _pressure_basis(document.data)}
    loops = []
    for index, table in enumerate(tables):
        loop, found = _read_loop(table, context)
        flaws += (flaw.under("loop", index) for flaw in found)
        loops += [loop] if loop else []
    document.reject([*flaws, *_repeated_tags(document, tables)])
    assert head is not None
    return Case(head.project, tuple(loops), library, document)
