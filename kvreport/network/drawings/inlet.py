"""The left part of the scheme: the inlet, and each branch's regulator."""

from collections.abc import Mapping, Sequence

from kvreport.formula.figures import CAP, STEM, Device, DeviceKind, Label, Pipe
from kvreport.formula.numbers import exact, number
from kvreport.formula.units import CELSIUS, KPA, Quantity
from kvreport.network.conditions import Network
from kvreport.network.drawings.rows import ACTUATOR, FILLING, RETURN, Riser, Row
from kvreport.network.plant import BackPressure, Plant, Regulator

#: From the left edge, mm.
_NETWORK, _FILLING_TAP, _BACK_PRESSURE, _REGULATOR = 5.0, 10.5, 22.5, 72.0
#: The places of the inlet's devices, from the network inwards.
_PLACES = (38.5, 48.5)
_METERING: dict[str, DeviceKind] = {"filter": "strainer", "meter": "meter"}


def _pressures(pressures: Sequence[Quantity]) -> str:
    low, high = pressures[0].gauge, pressures[-1].gauge
    return KPA.show(low) if low == high else f"{number(low)}–{KPA.show(high)}"


def _metering(row: Row, losses: Mapping[str, Quantity], y: float, inwards: bool) -> None:
    """The water meets the strainer first."""
    for x, (key, kind) in zip(_PLACES if inwards else _PLACES[::-1], _METERING.items(), strict=True):
        if key in losses:
            row.add(Device(kind, (x, y), "right" if inwards else "left"))


def _back_pressure(row: Row, regulator: BackPressure, y: float) -> None:
    """It senses the pressure ahead of itself; its bypass lets the network fill the plant."""
    x, cap, bypass = _BACK_PRESSURE, y + STEM, y - 6.5
    left, right = x - 8.5, x + 9
    row.add(
        Pipe(((left, y), (left, bypass), (right, bypass), (right, y))),
        Pipe(((x + CAP, cap), (x + 7, cap), (x + 7, y)), impulse=True),
        Device("joint", (left, y)),
        Device("joint", (right, y)),
        Device("check-valve", (x, bypass)),
        Device("regulator", (x, y), flipped=True),
        Label(regulator.tag, (x + 8.5, cap), "right", 18, 2, bold=True),
    )


def add_conditions(row: Row, network: Network) -> None:
    chart = f"{exact(network.t_supply.value)}/{CELSIUS.show_exact(network.t_return.value)}"
    pressures = f"Т1: {_pressures(network.p_supply)}; Т2: {_pressures(network.p_return)}"
    row.add(Label(f"Тепловая сеть {chart}\n{pressures}", (0, -8), "right", 60, 2))


def add_inlet(row: Row, plant: Plant, y: float, supply: Riser, back: Riser, filling: Riser) -> float:
    """The return runs at the height `y`. Returns the bottom of what is drawn."""
    network = plant.network
    row.add(
        Pipe(((_NETWORK, 0), row.lead(supply, 0)), arrows=((_NETWORK + 2.5, 0),)),
        Pipe((row.lead(back, y), (_NETWORK, y)), arrows=((_NETWORK + 2, y),)),
        Label("Т1", (0, 0), "right", bold=True),
        Label("Т2", (0, y), "right", bold=True),
    )
    row.reach(-ACTUATOR - 1)
    _metering(row, network.losses_supply, 0, inwards=True)
    _metering(row, network.losses_return, y, inwards=False)
    bottom = y + 4
    if plant.back_pressure:
        _back_pressure(row, plant.back_pressure, y)
        bottom = y + ACTUATOR + 1
    if plant.make_ups:
        bottom = y + FILLING - RETURN
        path = ((_FILLING_TAP, y), (_FILLING_TAP, bottom), row.lead(filling, bottom))
        row.add(Pipe(path, arrows=((_FILLING_TAP, y + 7),)), Device("joint", (_FILLING_TAP, y)))
    return bottom


def add_regulator(row: Row, regulator: Regulator, y: float) -> None:
    """Between a supply at the height 0 and a return at `y`. One impulse is taken on the circuits' side of it."""
    in_supply = regulator.position == "supply"
    own, other, cap = (0.0, y, STEM) if in_supply else (y, 0.0, y - STEM)
    x = _REGULATOR
    row.add(
        Pipe(((x + CAP, cap), (x + 7, cap), (x + 7, own)), impulse=True),
        Pipe(((x - CAP, cap), (x - 6.5, cap), (x - 6.5, other)), impulse=True),
        Device("regulator", (x, own), flipped=in_supply),
    )
    row.tag(regulator.tag, (x, own), "above" if in_supply else "below", 17)
