"""What the registry knows about a method."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from kvreport.catalog.model import Series
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Paragraph
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.loop import Loop

Input = TypeVar("Input", bound=Loop)


@dataclass(frozen=True)
class Method(Generic[Input]):
    id: str
    #: Names a loop that has no name of its own.
    title: str
    model: type[Input]
    #: Fills the worksheet and returns the valve, if one was chosen; may raise `LoopFailedError`.
    calculate: Callable[[Input, Worksheet, Sequence[Series]], Valve | None]
    #: For the note's general provisions; a paragraph that methods share is printed once.
    provisions: tuple[Paragraph, ...]
    #: Keys and TOML values of a loop that calculates as it stands.
    starter: Mapping[str, str]
