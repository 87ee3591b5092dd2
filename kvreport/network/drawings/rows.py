"""One circuit of the scheme: a row with its supply above and its return below, and the system at the right."""

from dataclasses import dataclass, field
from typing import NamedTuple

from kvreport.formula.figures import CAP, PLATE_PORTS, STEM, Device, DeviceKind, Label, Pipe, Point, Side
from kvreport.formula.numbers import exact
from kvreport.formula.text import capitalized
from kvreport.formula.units import CELSIUS
from kvreport.network.plant import Circuit, MakeUp, MixingCircuit
from kvreport.network.systems import KIND_TITLES, SystemKind

WIDTH = 175.0
#: Below a row's supply, mm: its return, the upper and lower ports of a first stage, and the make-up line.
RETURN, STAGE_IN, STAGE_OUT, FILLING = PLATE_PORTS, 24.0, 24.0 + PLATE_PORTS, 27.5
#: What an actuator takes above its pipe.
ACTUATOR = 11.0
#: From the left edge.
_VALVE, _BRIDGE, _EXCHANGER, _TAP_WATER, _PUMP, _CONSUMER = 99.0, 110.5, 119.0, 127.0, 134.0, 145.0
_CONSUMERS: dict[SystemKind, DeviceKind] = {"heating": "radiator", "ventilation": "air-heater", "hot-water": "taps"}
#: A tag longer than this is given a second line.
_SHORT_TAG = 6


class Riser(NamedTuple):
    """An upright pipe that joins all that is led to it. Those of different branches may share an `x`."""

    x: float
    branch: int = 0


class Risers(NamedTuple):
    """What a circuit is connected to. A first stage takes water from `warm` and gives it to `cooled`."""

    supply: Riser
    back: Riser
    warm: Riser
    cooled: Riser
    filling: Riser


@dataclass
class Row:
    """Heights count from its supply pipe; it takes the room from `-above` to `below`."""

    above: float = 5.0
    below: float = RETURN + 3
    items: list[Pipe | Device | Label] = field(default_factory=list)
    leads: list[tuple[Riser, float]] = field(default_factory=list)

    def add(self, *items: Pipe | Device | Label) -> None:
        self.items += items

    def lead(self, riser: Riser, y: float) -> Point:
        """The end of a pipe on a riser."""
        self.leads.append((riser, y))
        return riser.x, y

    def reach(self, y: float) -> None:
        self.above, self.below = max(self.above, -y), max(self.below, y)

    def tag(self, text: str, valve: Point, side: Side = "below", width: float = 19.0) -> None:
        """Above or below a valve, on the side away from its actuator."""
        lines = 1 if len(text) <= _SHORT_TAG else 2
        (x, y), sign = valve, 1 if side == "below" else -1
        self.add(Label(text, (x, y + sign * 3), side, width, lines, bold=True))
        self.reach(y + sign * (4 + 3.5 * lines))


def _valve(row: Row, circuit: Circuit) -> None:
    if isinstance(circuit, MixingCircuit):
        row.add(
            Pipe(((_VALVE, RETURN), (_VALVE, 0)), arrows=((_VALVE, 8.7),)),
            Device("joint", (_VALVE, RETURN)),
            Device("three-way", (_VALVE, 0)),
            Label(circuit.tag, (_VALVE + 3.5, -STEM), "right", 40, 1, bold=True),
        )
        row.reach(-ACTUATOR)
        return
    y = 0.0 if circuit.position == "supply" else RETURN
    row.add(Device("valve", (_VALVE, y)))
    row.tag(circuit.tag, (_VALVE, y))
    row.reach(y - ACTUATOR)


def _system(row: Row, circuit: Circuit, figures: bool) -> None:
    system = circuit.system
    lines = ["ГВС" if system.kind == "hot-water" else capitalized(KIND_TITLES[system.kind]), str(circuit.heat_load)]
    if system.t_supply and system.t_return:
        lines.append(f"{exact(system.t_supply.value)}/{CELSIUS.show_exact(system.t_return.value)}")
    left = _CONSUMER + 6
    row.add(
        Device(_CONSUMERS[system.kind], (_CONSUMER, RETURN / 2)),
        Label("\n".join(lines if figures else lines[:1]), (left, RETURN / 2), "right", WIDTH - left, 4),
    )


def _primary(row: Row, risers: Risers, far: float, arrows: tuple[Point, ...]) -> None:
    """The network's water, out to `far` and back."""
    row.add(Pipe((row.lead(risers.supply, 0), (far, 0), (far, RETURN), row.lead(risers.back, RETURN)), arrows))


def _dependent(row: Row, circuit: Circuit, risers: Risers) -> None:
    _primary(row, risers, _CONSUMER, ((_EXCHANGER, 0), (_EXCHANGER, RETURN)))
    row.add(Device("pump", (_PUMP, 0)))
    if not isinstance(circuit, MixingCircuit):
        row.add(
            Pipe(((_BRIDGE, RETURN), (_BRIDGE, 0))),
            Device("joint", (_BRIDGE, 0)),
            Device("joint", (_BRIDGE, RETURN)),
            Device("check-valve", (_BRIDGE, RETURN / 2), "up"),
        )


def _independent(row: Row, circuit: Circuit, risers: Risers) -> None:
    """A three-way valve needs a pump on the network's side too."""
    if isinstance(circuit, MixingCircuit):
        _primary(row, risers, _EXCHANGER, ((_BRIDGE, RETURN),))
        row.add(Device("pump", (_BRIDGE - 0.7, 0)))
    else:
        _primary(row, risers, _EXCHANGER, ((_BRIDGE, 0), (_BRIDGE, RETURN)))
    _secondary(row, arrows=((_TAP_WATER + 1, RETURN),))
    row.add(Device("pump", (_PUMP, 0)))


def _secondary(row: Row, arrows: tuple[Point, ...]) -> None:
    """The system's own loop, from the exchanger's upper port to its lower one."""
    port = _EXCHANGER + 3.5
    row.add(
        Pipe(((port, 0), (_CONSUMER, 0), (_CONSUMER, RETURN), (port, RETURN)), arrows),
        Device("plate-exchanger", (_EXCHANGER, RETURN / 2)),
    )


def _cold_water(row: Row, y: float, *onward: Point) -> None:
    row.add(Pipe(((_CONSUMER, y), *onward), arrows=((_CONSUMER - 4, y),)), Label("В1", (_CONSUMER + 1.5, y), "right"))
    row.reach(y + 3)


def _hot_water(row: Row, circuit: Circuit, risers: Risers) -> None:
    _primary(row, risers, _EXCHANGER, ((_BRIDGE, 0), (_BRIDGE, RETURN)))
    _secondary(row, arrows=((_PUMP, 0),))
    row.add(
        Device("pump", (_PUMP + 1, RETURN), "left"),
        Label("Т3", (_CONSUMER - 2, -0.8)),
        Label("Т4", (_CONSUMER - 2, RETURN + 0.5), "below"),
        Device("joint", (_TAP_WATER, RETURN)),
    )
    if circuit.system.connection == "one-stage":
        _cold_water(row, RETURN + 7, (_TAP_WATER, RETURN + 7), (_TAP_WATER, RETURN))
        return
    port, middle = _EXCHANGER + 3.5, (STAGE_IN + STAGE_OUT) / 2
    heating = (
        row.lead(risers.warm, STAGE_IN),
        (_EXCHANGER, STAGE_IN),
        (_EXCHANGER, STAGE_OUT),
        row.lead(risers.cooled, STAGE_OUT),
    )
    row.add(Pipe(heating, arrows=((_BRIDGE, STAGE_IN), (_VALVE, STAGE_OUT))))
    _cold_water(row, STAGE_OUT, (port, STAGE_OUT))
    row.add(
        Pipe(((port, STAGE_IN), (_TAP_WATER, STAGE_IN), (_TAP_WATER, RETURN)), arrows=((_TAP_WATER, RETURN + 6),)),
        Device("plate-exchanger", (_EXCHANGER, middle)),
        Label("II ступень", (port + 1.2, RETURN / 2 - 1), "right", 16, 1),
        Label("I ступень", (port + 1.2, middle), "right", 16, 1),
    )


def _make_up(row: Row, make_up: MakeUp, riser: Riser) -> None:
    """The reducer senses the pressure behind itself."""
    at, sensed, cap = (_EXCHANGER - 1, FILLING), _TAP_WATER, FILLING - STEM
    path = (row.lead(riser, FILLING), (_PUMP, FILLING), (_PUMP, RETURN))
    row.add(
        Pipe(path, arrows=((_BRIDGE - 3, FILLING),)),
        Pipe(((at[0] + CAP, cap), (sensed, cap), (sensed, FILLING)), impulse=True),
        Device("regulator", at),
        Device("check-valve", (_PUMP, (RETURN + FILLING) / 2), "up"),
        Device("joint", (_PUMP, RETURN)),
        Label("Подпитка", (_PUMP + 3, FILLING - 2), "right"),
    )
    row.tag(make_up.tag, at, width=32)
    if make_up.system.pump_head:
        row.add(Device("pump", (_VALVE - 1, FILLING)))


def circuit_row(circuit: Circuit, make_up: MakeUp | None, risers: Risers, figures: bool) -> Row:
    row, connection = Row(), circuit.system.connection
    if connection == "dependent":
        _dependent(row, circuit, risers)
    elif connection == "independent":
        _independent(row, circuit, risers)
    else:
        _hot_water(row, circuit, risers)
    _valve(row, circuit)
    _system(row, circuit, figures)
    if make_up:
        _make_up(row, make_up, risers.filling)
    return row
