"""The schemes of the maker methods."""

from collections.abc import Iterator, Mapping

from kvreport.formula.blocks import Figure
from kvreport.formula.expr import Var
from kvreport.formula.figures import CAP, STEM, Device, Gap, Label, Pipe
from kvreport.methods.common import circuit
from kvreport.methods.common.circuit import LEFT, MIDDLE, RETURN, SUPPLY, Item, scheme_figure


def _tag(tag: str, x: float, y: float) -> Label:
    return Label(tag, (x, y), "above" if y < MIDDLE else "below", 44, 1, bold=True)


def _mains(available: str) -> Iterator[Item]:
    """Two risers that the circuit branches off."""
    for x, name, y, way in ((LEFT - 6, "Т1", SUPPLY, 1), (LEFT + 2, "Т2", RETURN, -1)):
        yield Pipe(((x, 6.0), (x, 54.0))[::way], ((x, MIDDLE),))
        yield Device("joint", (x, y))
        yield Label(name, (x, 5.5))
    yield Label("к другим контурам", (0, 57), "right", 40, 1)
    yield Gap((LEFT + 8, SUPPLY), (LEFT + 8, RETURN))
    yield Label(available, (LEFT + 9, MIDDLE), "right")


def dp_regulator_scheme(
    tag: str,
    captions: tuple[str, str, str],
    inside: Mapping[str, Var],
    outside: Mapping[str, Var],
    *,
    at_inlet: bool,
    in_supply: bool,
) -> Figure:
    """`captions` are the symbols of the available drop, the regulator's drop and the setpoint."""
    available, own, setpoint = captions
    x, taps = 50.0, 68.0
    y, other, inward = (SUPPLY, RETURN, 1) if in_supply else (RETURN, SUPPLY, -1)
    cap = y + inward * STEM
    items: list[Item] = [circuit.pipes() if at_inlet else circuit.pipes(LEFT - 6, LEFT + 2)]
    items += circuit.inlet(available) if at_inlet else _mains(available)
    items += [
        Pipe(((x + CAP, cap), (taps, cap), (taps, y)), impulse=True),
        Pipe(((x, cap), (x, MIDDLE), (taps, MIDDLE), (taps, other)), impulse=True),
        Device("regulator", (x, y), "right" if in_supply else "left", flipped=in_supply),
        Label(own, (x, y - inward * 3), "above" if in_supply else "below"),
        _tag(tag, x, y - inward * 8),
        Device("joint", (taps, SUPPLY)),
        Device("joint", (taps, RETURN)),
        Label("1", (taps, SUPPLY - 1.5)),
        Label("2", (taps, RETURN + 1.5), "below"),
        Gap((taps + 5, SUPPLY), (taps + 5, RETURN)),
        Label(setpoint, (taps + 6, MIDDLE), "right"),
        *circuit.equipment(inside, taps + 12),
    ]
    drawn = [key for key in ("filter", "meter") if key in outside]
    for position, key in enumerate(drawn):
        items += circuit.on_pipe(circuit.INLINE[key], 56 - 17 * position, other, str(outside[key].term))
    if rest := [str(loss.term) for key, loss in outside.items() if key not in drawn]:
        items.append(Label(", ".join(rest), (48, other + inward * 4), "below" if in_supply else "above", 32, 1))
    return scheme_figure(items)


def pressure_scheme(tag: str, p_in: str, p_out: str, flow: str, *, holds_inlet: bool) -> Figure:
    """The impulse comes from the side whose pressure the regulator holds."""
    x, y, side = 85.0, 22.0, -1 if holds_inlet else 1
    tap = x + 18 * side
    items: list[Item] = [
        Pipe(((20, y), (150, y)), ((32, y), (140, y))),
        Pipe(((x + CAP * side, y - STEM), (tap, y - STEM), (tap, y)), impulse=True),
        Device("regulator", (x, y)),
        Device("joint", (tap, y)),
        _tag(tag, x, y - STEM - 3.5),
        Label(flow, (31, y - 2)),
        Label("от потребителя" if holds_inlet else "от источника", (30, y + 2), "below"),
        Label("в сеть" if holds_inlet else "к потребителю", (139, y + 2), "below"),
    ]
    for at, caption in ((55.0, p_in), (115.0, p_out)):
        items += [Device("gauge", (at, y)), Label(caption, (at, y + 2), "below")]
    return scheme_figure(items, 30)


def overflow_scheme(tag: str, setpoint: str, losses: Mapping[str, Var]) -> Figure:
    """The regulator stands in a bypass from Т1 to Т2, with an impulse from either side of it."""
    x = 55.0
    cap = x - STEM
    return scheme_figure(
        [
            circuit.pipes(),
            Pipe(((x, SUPPLY), (x, RETURN)), ((x, SUPPLY + 5),)),
            Pipe(((cap, MIDDLE - CAP), (cap, SUPPLY)), impulse=True),
            Pipe(((cap, MIDDLE + CAP), (cap, RETURN)), impulse=True),
            *circuit.inlet(setpoint),
            *(Device("joint", (at, y)) for at in (x, cap) for y in (SUPPLY, RETURN)),
            Device("regulator", (x, MIDDLE), "down"),
            Label(tag, (x + 4, MIDDLE), "right", 30, 1, bold=True),
            *circuit.equipment(losses, x + 20),
        ],
        55,
    )


def two_way_scheme(tag: str, available: str | None, own: str, losses: Mapping[str, Var], *, in_supply: bool) -> Figure:
    x = 55.0
    return scheme_figure(
        [
            circuit.pipes(),
            *circuit.inlet(available),
            *circuit.on_pipe("valve", x, SUPPLY if in_supply else RETURN, own),
            _tag(tag, x, SUPPLY - STEM - 3 if in_supply else RETURN + STEM + 3),
            *circuit.equipment(losses, x + 14),
        ],
        55 if in_supply else 64,
    )


def mixing_scheme(tag: str, head: str, own: str, losses: Mapping[str, Var]) -> Figure:
    x, pump = 45.0, 72.0
    return scheme_figure(
        [
            circuit.pipes(),
            Pipe(((x, RETURN), (x, SUPPLY)), ((x, MIDDLE),)),
            *circuit.inlet(None),
            Device("joint", (x, RETURN)),
            Device("three-way", (x, SUPPLY)),
            _tag(tag, x, SUPPLY - STEM - 3),
            Label("A", (x - 8, SUPPLY - 1)),
            Label("AB", (x + 9, SUPPLY - 1)),
            Label("B", (x - 1.5, SUPPLY + 8), "left"),
            Label(own, (x + 3.5, SUPPLY + 6.5), "right"),
            *circuit.on_pipe("pump", pump, SUPPLY, head),
            *circuit.equipment(losses, pump + 10),
        ],
        55,
    )
