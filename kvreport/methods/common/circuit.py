"""Pieces of a scheme with a supply pipe Т1 above, a return pipe Т2 below and the load at the right."""

from collections.abc import Iterator, Mapping

from kvreport.formula.blocks import Figure
from kvreport.formula.expr import Var
from kvreport.formula.figures import Device, DeviceKind, Gap, Label, Pipe, Scheme
from kvreport.formula.text import REF

Item = Pipe | Device | Label | Gap

WIDTH, HEIGHT = 170.0, 60.0
SUPPLY, RETURN = 17.0, 47.0
MIDDLE = (SUPPLY + RETURN) / 2
LEFT, RIGHT = 10.0, 150.0

INLINE: dict[str, DeviceKind] = {"filter": "strainer", "meter": "meter", "valve": "valve"}
_LOADS: dict[str, DeviceKind] = {"heat_exchanger": "exchanger", "system": "load"}


def pipes(start: float = LEFT, return_end: float = LEFT) -> Pipe:
    """Т1 from `start` to the load, and Т2 back to `return_end`."""
    points = ((start, SUPPLY), (RIGHT, SUPPLY), (RIGHT, RETURN), (return_end, RETURN))
    return Pipe(points, ((LEFT + 17, SUPPLY), (RIGHT - 5, SUPPLY), (LEFT + 15, RETURN)))


def inlet(drop: str | None) -> Iterator[Item]:
    """The names of the pipes at the left, and the drop between them."""
    yield Label("Т1", (LEFT - 1, SUPPLY), "left")
    yield Label("Т2", (LEFT - 1, RETURN), "left")
    if drop:
        yield Gap((LEFT + 4, SUPPLY), (LEFT + 4, RETURN))
        yield Label(drop, (LEFT + 5, MIDDLE), "right")


def on_pipe(kind: DeviceKind, x: float, y: float, caption: str) -> Iterator[Item]:
    """A device on Т1 or Т2, with its caption between the two pipes."""
    on_supply = y == SUPPLY
    yield Device(kind, (x, y), "right" if on_supply else "left", flipped=not on_supply)
    yield Label(caption, (x, y + 4 if on_supply else y - 4), "below" if on_supply else "above")


def equipment(losses: Mapping[str, Var], start: float) -> Iterator[Item]:
    """What causes the losses: devices on Т1 from `start` on, the load, and the rest named beside Т2."""
    inline = [key for key in INLINE if key in losses]
    step = (RIGHT - 6 - start) / max(len(inline), 1)
    for position, key in enumerate(inline):
        yield from on_pipe(INLINE[key], start + step * (position + 0.5), SUPPLY, str(losses[key].term))
    load, *second = [key for key in _LOADS if key in losses] or ["system"]
    yield Device(_LOADS[load], (RIGHT, MIDDLE), "down")
    if load in losses:
        yield Label(str(losses[load].term), (RIGHT + 6, MIDDLE), "right")
    for key in second:
        yield from on_pipe(_LOADS[key], RIGHT - 22, RETURN, str(losses[key].term))
    if rest := [str(loss.term) for key, loss in losses.items() if key not in INLINE and key not in _LOADS]:
        yield Label(", ".join(rest), ((start + RIGHT) / 2 - 10, RETURN + 1.5), "below", 40)


def scheme_figure(items: list[Item], height: float = HEIGHT) -> Figure:
    return Figure(
        f"Расчётная схема приведена на рисунке {REF}.", "Расчётная схема", Scheme(WIDTH, height, tuple(items))
    )
