"""One `[[loop]]` of a case as understood: its modes, and where each of its values came from."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Literal

from kvreport.catalog.model import Series
from kvreport.inputs.fields import InputModel
from kvreport.inputs.problems import KeyPath
from kvreport.methods.core.loop import Loop
from kvreport.project.layers import Layered

Origin = Literal["loop", "defaults", "mode", "serves", "network"]

#: The name of the mode that a loop's own keys describe.
MAIN_MODE = "Основной"


@dataclass(frozen=True)
class Input:
    """A validated value. `path` is its key, with the entry's key if it is in a table."""

    path: tuple[str, ...]
    value: object
    origin: Origin
    #: None for a value that all modes start from.
    mode: str | None = None


def leaves(value: object, path: tuple[str, ...] = ()) -> Iterator[tuple[tuple[str, ...], object]]:
    entries: Mapping[str, object]
    if isinstance(value, InputModel):
        entries = {key: getattr(value, key) for key in type(value).model_fields if key in value.model_fields_set}
        entries = {**entries, **dict(sorted((value.model_extra or {}).items()))}
    elif isinstance(value, dict):
        entries = {str(key): value[key] for key in sorted(value)}
    elif isinstance(value, tuple | list) and any(isinstance(item, InputModel) for item in value):
        entries = {str(number): item for number, item in enumerate(value, 1)}
    else:
        yield path, value
        return
    for key, entry in entries.items():
        yield from leaves(entry, (*path, key))


@dataclass(frozen=True)
class OperatingMode:
    """A loop as it is in one mode. The `main` one is what the loop's own keys describe."""

    name: str
    loop: Loop
    source: Layered
    main: bool = False

    def place(self, path: KeyPath) -> KeyPath:
        """The path in the file that gives a key of the loop."""
        return self.source.place(path)

    def states(self, path: KeyPath) -> bool:
        """Whether the mode's own table gives this key, so that it is not inherited."""
        return self.place(path)[:3:2] == ("loop", "mode")

    def inputs(self) -> Iterator[Input]:
        for path, value in leaves(self.loop):
            match self.place(path):
                case ("defaults", *_):
                    yield Input(path, value, "defaults")
                case ("loop", _, "mode", *_):
                    yield Input(path, value, "mode", self.name)
                case _:
                    yield Input(path, value, "loop")


@dataclass(frozen=True)
class CaseLoop:
    """A loop without `[[loop.mode]]` has just its main mode."""

    modes: tuple[OperatingMode, ...]
    #: The names of the modes in which the loop is shut off.
    off: tuple[str, ...] = ()
    #: Those modes with their keys, of which only pressures and temperatures count.
    idle: tuple[OperatingMode, ...] = ()
    #: The series that the equipment is chosen from.
    catalogs: tuple[Series, ...] = ()

    @property
    def main(self) -> OperatingMode | None:
        """None if only the modes make the loop's keys complete."""
        return next((mode for mode in self.modes if mode.main), None)

    @property
    def loop(self) -> Loop:
        return (self.main or self.modes[0]).loop

    def inputs(self) -> tuple[Input, ...]:
        """The values that the modes start from, then those of each mode."""
        common: dict[tuple[str, ...], Input] = {}
        own = []
        for mode in self.modes:
            own += [] if mode.main and mode.name == MAIN_MODE else [Input(("name",), mode.name, "mode", mode.name)]
            for found in mode.inputs():
                if found.mode is None:
                    common.setdefault(found.path, found)
                else:
                    own.append(found)
        for mode in self.idle:
            own += (found for found in mode.inputs() if found.mode and found.path[0] in mode.loop.standing_keys())
        return (*common.values(), *own, *(Input(("off",), True, "mode", name) for name in self.off))
