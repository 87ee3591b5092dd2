"""The keys that every loop has."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar

from kvreport.catalog.model import Kind
from kvreport.inputs.fields import InputModel, Name, about
from kvreport.inputs.problems import Flaw
from kvreport.methods.core.exposure import Exposure


class Loop(InputModel):
    """Validate with a context that holds the catalog `library` and the project's `pressure_basis`."""

    #: The kind of valve that the method takes from catalogs; None for other equipment.
    kind: ClassVar[Kind | None] = None

    tag: Name = about("позиция по схеме", '"РК-1"', scope="identity")
    name: Name | None = about("наименование контура", '"Клапан системы отопления"', None)
    method: Name = about("метод расчёта", '"two-way"', scope="identity")

    @property
    def series_ids(self) -> tuple[str, ...]:
        """The series that the equipment is chosen from."""
        return ()

    @property
    def served_tags(self) -> tuple[str, ...]:
        """The loops that this one regulates."""
        return ()

    def standing(self) -> Exposure:
        """What the keys say reaches the equipment once nothing flows."""
        return Exposure()

    def exposure(self) -> Exposure:
        """`standing`, with the figures that the case states outright in its place."""
        return self.standing()

    @classmethod
    def standing_keys(cls) -> set[str]:
        """The keys that a mode without flow may state."""
        return set()

    @classmethod
    def sought_key(cls, raw: Mapping[str, Any]) -> str | None:
        """A key that the table leaves out, and that can be found from the equipment that it names."""
        return None

    @classmethod
    def surplus_keys(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        """Keys that one table may state together, but that a default or a mode must not bring together."""
        yield from ()
