"""A loop in one mode, with all that its neighbours give it. Pressures are in kPa."""

from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from kvreport.formula.blocks import Check
from kvreport.formula.expr import Var
from kvreport.formula.units import Quantity
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.loop import Loop

LoopT = TypeVar("LoopT", bound=Loop, covariant=True)


@dataclass(frozen=True)
class Feed:
    """What a circuit is fed with. Pressures are gauge, and None if they are unknown."""

    #: Of the regulator that holds the drop; None if the network feeds the circuit directly.
    tag: str | None
    #: Across the circuit at the design flows.
    drop: float
    #: Across the circuit once all flow has stopped.
    setpoint: float
    #: At the regulator's second impulse point, where the circuits end.
    p_end: float | None
    #: The highest pressure that reaches the circuit.
    p_highest: float | None
    #: Of the water that reaches the circuit.
    t_supply: Quantity | None = None


@dataclass(frozen=True)
class Circuit:
    """A loop that a regulator serves, in one of its modes."""

    tag: str
    #: Its place in `serves`, from 1.
    number: int
    #: None for a loop without modes.
    mode: str | None
    flow: float
    #: None if the circuit is given by its volume flow.
    mass_flow: float | None
    density: float
    #: The drop across the circuit with its valve; 0 for a circuit with a pump of its own.
    need: float
    t_supply: Quantity | None
    t_return: Quantity | None
    #: True if `flow` is that of the circuit's own pump, of which only a part comes through the regulator.
    mixes: bool = False


class CavitationPoint(NamedTuple):
    """The gauge inlet pressure and the drop that bring a valve nearest to cavitation."""

    p_in: float
    drop: float


class HeldSetpoint(NamedTuple):
    """A regulator is set once, for the mode that needs the highest setpoint."""

    mode: str
    setpoint: float


@dataclass(frozen=True)
class FittedOrifice:
    """The orifice behind a valve that one mode calls for, with its drop at that mode's flow and density."""

    mode: str
    drop: Var
    flow: Var
    density: Var
    is_water: bool

    @property
    def resistance(self) -> float:
        """To any scale. The formula of the bore goes by the mass flow for water, and by γ·Q² for other liquids."""
        return self.drop.value / (self.flow.value**2 * self.density.value ** (2 if self.is_water else 1))


@dataclass(frozen=True)
class Sought:
    """The flow or the drop that a loop with a known valve has left out, and that now stands under its `key`."""

    key: str
    value: Quantity
    #: The valve's Kv at `travel`, which is None for the full opening.
    kv: float
    travel: float | None
    #: True if choking limits the flow, though the method itself ignores it.
    choked: bool = False


@dataclass(frozen=True)
class Duty(Generic[LoopT]):
    """`loop` holds the flow, temperatures, pressures and losses, with the defaults and the mode's own keys applied."""

    mode: str
    loop: LoopT
    #: From the regulator ahead.
    feed: Feed | None = None
    #: The circuits behind a regulator that work in this mode, and the setpoint that it keeps for them.
    circuits: tuple[Circuit, ...] = ()
    held: HeldSetpoint | None = None
    #: An orifice that stands in the line for the sake of any mode.
    orifice: FittedOrifice | None = None
    #: False if the orifice is shared and another mode governs: no orifice is then added for this mode's small load.
    may_add_orifice: bool = True
    #: What reaches the shut equipment in the loop's modes without flow, and through the regulator ahead.
    idle: Exposure = field(default_factory=Exposure)
    upstream: Exposure = field(default_factory=Exposure)
    #: Where the surroundings know it, cavitation is judged here instead of at the design point.
    extreme: CavitationPoint | None = None
    #: Whether a larger size is taken to meet the velocity limit.
    step_up: bool = False
    sought: Sought | None = None
    #: What was found while the duty was put together. A failed check stops the calculation.
    findings: tuple[Check, ...] = ()
