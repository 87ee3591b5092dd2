"""The substation as the case describes it: one inlet, and parallel circuits behind their regulators."""

from dataclasses import dataclass

from kvreport.inputs.fields import InputModel, Name, OneOrMany, about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, HeatLoad, Pressure
from kvreport.methods.common.losses import Losses
from kvreport.methods.common.position import POSITION_TITLES, Position
from kvreport.network.conditions import Network
from kvreport.network.systems import System

#: The keys of a loop that only the plant reads.
PLANT_KEYS = ("system", "heat_load")
_FED = "расход, температуры, давления и режимы тогда следуют из [network]"


class Member(InputModel):
    """The keys of a loop that the plant reads; its method reads the others."""

    tag: Name = about("позиция по схеме", '"РК-1"')
    name: Name | None = about("наименование контура", '"Клапан системы отопления"', None)


class Circuit(Member):
    """A control valve with its heating, ventilation or hot water system."""

    system: System = about("система", '{ kind = "hot-water", connection = "one-stage" }', help=_FED, scope="identity")
    heat_load: HeatLoad = about("тепловая нагрузка", '"0,25 Гкал/ч"')
    dp_valve: Drop | None = about("расчётный перепад на клапане", '"60 кПа"', None)
    losses: Losses = about("потери в контуре без клапана", '{ heat_exchanger = "20 кПа" }', {})
    position: Position = about("место установки", '"return"', "supply", choices=POSITION_TITLES)


class MixingCircuit(Circuit):
    """Its valve is a three-way one, ahead of a pump."""


class Regulator(Member):
    """A differential pressure regulator. Its `losses` lie between its impulse points."""

    losses: Losses = about("общие потери контуров", '{ pipes = "5 кПа" }', {})
    setpoint: Drop | None = about("уставка", '"120 кПа"', None)
    position: Position = about("место установки", '"return"', "supply", choices=POSITION_TITLES)


class BackPressure(Member):
    """Stands last in the return."""

    serves: OneOrMany[Name] = about(
        "позиции контуров перед регулятором",
        '"РПД-1"',
        help="только с [network]: регулятор перепада, а без него клапаны",
        scope="identity",
    )
    p_in: Pressure = about("давление, которое нужно поддерживать перед регулятором", '"6 бар изб."')


class MakeUp(Member):
    """A pressure reducer that fills an independent system from the network's return."""

    system: System = about("система", '{ kind = "make-up", fills = "РК-1" }', help=_FED, scope="identity")


@dataclass(frozen=True)
class Branch:
    """Circuits behind one regulator, or those that have none."""

    regulator: Regulator | None
    circuits: tuple[Circuit, ...]

    @property
    def heads(self) -> tuple[str, ...]:
        """The tags of the loops that face the network: the regulator, or else the circuits."""
        return (self.regulator.tag,) if self.regulator else tuple(circuit.tag for circuit in self.circuits)


@dataclass(frozen=True)
class Plant:
    network: Network
    #: In parallel. The usual plant has one.
    branches: tuple[Branch, ...]
    back_pressure: BackPressure | None = None
    #: Each with the circuit whose system it fills.
    make_ups: tuple[tuple[MakeUp, Circuit], ...] = ()

    @property
    def circuits(self) -> tuple[Circuit, ...]:
        return tuple(circuit for branch in self.branches for circuit in branch.circuits)

    @property
    def regulators(self) -> tuple[Regulator, ...]:
        return tuple(branch.regulator for branch in self.branches if branch.regulator)

    @property
    def members(self) -> tuple[Member, ...]:
        loops = (*self.circuits, *self.regulators, self.back_pressure, *(make_up for make_up, _ in self.make_ups))
        return tuple(loop for loop in loops if loop)

    @property
    def heads(self) -> tuple[str, ...]:
        return tuple(tag for branch in self.branches for tag in branch.heads)

    @property
    def two_stage(self) -> tuple[Circuit, ...]:
        return tuple(circuit for circuit in self.circuits if circuit.system.connection == "two-stage")

    @property
    def first_stage_is_held(self) -> bool:
        """The first stage carries the whole inlet flow, so only a sole regulator has it between its impulse points."""
        return len(self.branches) == 1

    def served_by(self, tag: str) -> tuple[str, ...]:
        """The tags of the loops that the regulator `tag` serves; none for any other loop."""
        if self.back_pressure and self.back_pressure.tag == tag:
            return self.heads
        served = (branch.circuits for branch in self.branches if branch.regulator and branch.regulator.tag == tag)
        return tuple(circuit.tag for circuit in next(served, ()))

    def branch_of(self, circuit: Circuit) -> Branch:
        return next(branch for branch in self.branches if any(own is circuit for own in branch.circuits))


class ImpossibleSystemError(Exception):
    """The network cannot heat the system of the loop `tag`. The flaw's path starts at that loop."""

    def __init__(self, tag: str, flaw: Flaw) -> None:
        super().__init__(flaw.message)
        self.tag, self.flaw = tag, flaw
