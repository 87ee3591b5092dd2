"""What the registry knows about a method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from kvreport.formula.blocks import Paragraph
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.loop import Loop
from kvreport.methods.core.requirement import Requirement
from kvreport.nomenclature.values import Value

Input = TypeVar("Input", bound=Loop)
#: Keys of `valve`, and the `viscosity` of a gas.
SpecialFigure = Literal["setting", "kvs2", "rangeability", "kc_max", "flow_direction", "rotation", "gas_viscosity"]


class Family(NamedTuple):
    """Methods that size by the same formulas."""

    #: Heads them in a list of methods.
    heading: str
    #: Names them in the cross-check's table.
    name: str


@dataclass(frozen=True)
class Rival:
    """Offers a method to the cross-check of other loops with one of these `media`."""

    key: Value
    media: tuple[Literal["liquid", "gas", "steam"], ...]
    #: For a method with variants: the keys that pick one, and what follows the family's name.
    keys: Mapping[str, Any] = field(default_factory=dict)
    variant: str = ""


@dataclass(frozen=True)
class Method(Generic[Input]):
    id: str
    #: Names a loop that has no name of its own.
    title: str
    model: type[Input]
    requirement: Callable[[Duty[Input], Worksheet, Figures], Requirement[Any, Any]]
    #: For the note's general provisions; a paragraph that methods share is printed once.
    provisions: tuple[Paragraph, ...]
    #: Keys and TOML values of a loop that calculates as it stands.
    starter: Mapping[str, str]
    family: Family
    #: Whether a regulator can serve its loops. It then fills `Figures.need` and reads `Duty.feed`.
    servable: bool = False
    #: Whether one orifice behind the valve serves all modes. It then fills `Figures.orifice` and reads `Duty.orifice`.
    shares_orifice: bool = False
    rivals: tuple[Rival, ...] = ()
    #: Which it uses of the figures that most methods do not. The note names a stated one that is left unused.
    reads: tuple[SpecialFigure, ...] = ()
    #: The values that summaries show: the drop that the equipment takes, and what its capacity must reach.
    drop: Value = Value.DP_VALVE
    demand: Value = Value.KV_REQUIRED
