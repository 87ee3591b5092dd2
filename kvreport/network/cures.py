"""A cure as the designer reads it: what to do, and the lines to put in the case."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from kvreport.formula.text import capitalized
from kvreport.formula.units import KPA
from kvreport.network.circuit_pressures import highest_system_pressure
from kvreport.network.measures import Edit, Measure, TomlValue
from kvreport.network.result import PlantResult


def _toml(value: TomlValue) -> str:
    return json.dumps(value, ensure_ascii=False)


@dataclass(frozen=True)
class Change:
    """TOML `lines` for the loop `tag`, or for its `table` if one is named. A `new` loop has all its lines."""

    tag: str
    table: str | None
    new: bool
    lines: tuple[str, ...]

    @property
    def place(self) -> str:
        if self.new:
            return "Новый контур"
        return f"В таблице {self.table} контура {self.tag}" if self.table else f"В контуре {self.tag}"


@dataclass(frozen=True)
class Cure:
    """Measures with which the whole plant has been calculated, and has passed."""

    #: Whole sentences.
    text: str
    changes: tuple[Change, ...]

    @property
    def lines(self) -> list[str]:
        """As TOML, each change after a comment that says where it goes."""
        return [line for change in self.changes for line in (f"# {change.place}:", *change.lines)]

    @classmethod
    def of(cls, measures: Sequence[Measure], before: PlantResult, after: PlantResult) -> "Cure":
        known = {member.tag for member in before.plant.members}
        tables: dict[tuple[str, str | None], dict[str, Edit]] = {}
        for edit in (edit for measure in measures for edit in measure.edits):
            table = edit.path[0] if len(edit.path) > 1 else None
            tables.setdefault((edit.tag, table), {})[edit.path[-1]] = edit
        changes = []
        for (tag, table), edits in tables.items():
            head = () if tag in known else ("[[loop]]", f"tag = {_toml(tag)}")
            lines = (f"{key} = {_toml(edit.value)}" for key, edit in edits.items())
            changes.append(Change(tag, table, tag not in known, (*head, *lines)))
        todo = capitalized("; ".join(measure.title for measure in measures)).removesuffix(".")
        return cls(" ".join([f"{todo}.", *_conditions(before, after)]), tuple(changes))


def _conditions(before: PlantResult, after: PlantResult) -> Iterator[str]:
    """A cure may raise the pressure in a dependent system whose limit the case does not state."""
    for circuit in after.plant.circuits:
        if circuit.system.connection == "dependent" and circuit.system.p_max is None:
            old, new = (highest_system_pressure(result.hydraulics, circuit.tag) for result in (before, after))
            if new > old:
                yield (
                    f"Это допустимо, только если система контура {circuit.tag} выдерживает {KPA.show(new)} изб.; "
                    "её допустимое давление (system.p_max) не задано."
                )
