"""Reading a case file."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from pydantic import Field

from kvreport.catalog.library import Library
from kvreport.formula.units import BASIS_LABELS, Basis
from kvreport.inputs.document import Document
from kvreport.inputs.fields import FORMAT, Format, InputModel, about
from kvreport.inputs.names import appearance, known_name
from kvreport.inputs.problems import Flaw, quoted
from kvreport.inputs.validation import validate
from kvreport.methods.core.loop import Loop
from kvreport.network.conditions import Network
from kvreport.network.result import PlantResult
from kvreport.project.details import Details
from kvreport.project.entries import CaseLoop
from kvreport.project.layers import default_flaws
from kvreport.project.plant_reading import PlantReader
from kvreport.project.reading import Reader, is_tables
from kvreport.project.serving import serving_flaws


class CaseFile(InputModel):
    format: Format = about("версия формата", "1", FORMAT)
    project: Details = Field(default_factory=Details, description="сведения о проекте и документе")
    defaults: dict[str, Any] = about("значения для всех контуров, у метода которых есть такой ключ", None, {})
    #: `PlantReader` validates it, with the project's basis of pressures.
    network: Network | None = about("технические условия тепловой сети", None, None)
    #: Each is validated by its method's model.
    loop: Any = about("контуры, по одному на каждую единицу арматуры", None, None)


@dataclass(frozen=True)
class Case:
    """A valid case, with the catalogs that it was checked against."""

    details: Details
    entries: tuple[CaseLoop, ...]
    library: Library
    document: Document
    #: The hydraulics of a case with `[network]`, from which its loops have their duties.
    plant: PlantResult | None = None

    @property
    def loops(self) -> tuple[Loop, ...]:
        """Each loop with its defaults, as it is in its main or else its first mode."""
        return tuple(entry.loop for entry in self.entries)


def _pressure_basis(data: dict[str, Any]) -> Basis | None:
    """A mistyped basis is reported once, at its own key, and not again at every pressure."""
    project = data.get("project")
    basis = project.get("pressure_basis") if isinstance(project, dict) else None
    basis = known_name(basis, BASIS_LABELS) if isinstance(basis, str) else basis
    return basis if basis in (None, *BASIS_LABELS) else "gauge"


def _repeated_tags(document: Document, tables: list[dict[str, Any]]) -> Iterator[Flaw]:
    first: dict[str, int] = {}
    for index, table in enumerate(tables):
        if isinstance(tag := table.get("tag"), str) and (earlier := first.setdefault(appearance(tag), index)) != index:
            line = document.line(("loop", earlier, "tag"))
            yield Flaw(("loop", index, "tag"), f"позиция {quoted(tag)} уже есть в строке {line}; дайте контуру другую")


def parse_case(document: Document, library: Library) -> Case:
    """Raise `InputError` with every problem of the file."""
    head, flaws = validate(CaseFile, {key: value for key, value in document.data.items() if key != "network"})
    tables = document.data.get("loop", [])
    if not is_tables(tables):
        flaws.append(Flaw(("loop",), "каждый контур начинают строкой [[loop]], в двойных скобках"))
        tables = []
    elif not tables:
        flaws.append(Flaw((), "в файле нет ни одного контура [[loop]]; образец создаст команда kvreport new"))

    defaults = document.data.get("defaults")
    reader = Reader(library, _pressure_basis(document.data), defaults if isinstance(defaults, dict) else {})
    flaws += (flaw.under("defaults") for flaw in default_flaws(reader.defaults))
    repeated = list(_repeated_tags(document, tables))
    linked = not repeated and not any(serving_flaws(tables, [None] * len(tables)))
    plant = PlantReader(reader, document.data.get("network"), tables, linked)
    flaws += plant.flaws
    entries: list[CaseLoop | None] = []
    for index, table in enumerate(tables):
        if index in plant.entries:
            entries.append(plant.entries[index])
            continue
        entry, found = reader.entry({key: table[key] for key in table if key != "system"}, ("loop", index))
        flaws += found
        entries.append(entry)
    places = [flaw.path for flaw in flaws]
    places += (place for entry in entries if entry for mode in entry.modes for place in mode.source.default_places)
    seen = {place[1] for place in places if len(place) > 1 and place[0] == "defaults"}
    flaws += (flaw for key in reader.defaults if key not in seen for flaw in reader.unused_default_flaws(key))
    document.reject([*flaws, *repeated, *serving_flaws(tables, entries)])
    assert head is not None
    return Case(head.project, tuple(filter(None, entries)), library, document, plant.result)
