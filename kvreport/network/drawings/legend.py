"""The legend of the scheme: the symbols that it uses, and no others."""

from collections.abc import Sequence
from itertools import count

from kvreport.formula.figures import Device, DeviceKind, Label, Pipe

_NAMES: dict[DeviceKind, str] = {
    "valve": "клапан регулирующий с\u00a0приводом",
    "three-way": "клапан трёхходовой с\u00a0приводом",
    "regulator": "регулятор прямого действия",
    "check-valve": "клапан обратный, поток к тёмной части",
    "pump": "насос",
    "strainer": "фильтр",
    "meter": "расходомер",
    "plate-exchanger": "теплообменник",
    "radiator": "система отопления",
    "air-heater": "воздухонагреватель",
    "taps": "водоразбор",
}
#: The scale of a symbol that is too tall, and how far below the middle of its line it then stands.
_TALL: dict[DeviceKind, tuple[float, float]] = {
    "valve": (0.55, 2.0),
    "three-way": (0.48, 1.2),
    "regulator": (0.55, 2.0),
    "plate-exchanger": (0.4, 0.0),
}
#: Of an entry and of its symbol, mm.
_WIDTH, _LINE, _SYMBOL = 43.5, 8.2, 9.0
_ACROSS = 4

_Items = list[Pipe | Device | Label]


def legend(items: Sequence[Pipe | Device | Label], top: float, bottom: float) -> tuple[_Items, float]:
    """For a scheme that ends at `bottom` and is empty at its left below `top`. Returns the items and their bottom."""
    used = {item.kind for item in items if isinstance(item, Device)}
    kinds = [kind for kind in _NAMES if kind in used]
    impulses = any(isinstance(item, Pipe) and item.impulse for item in items)
    heading = 6.0
    beside = top + heading + _LINE * (len(kinds) + impulses) <= bottom + _LINE * 2
    start = (top if beside else max(top, bottom)) + heading
    across = 1 if beside else _ACROSS
    places = ((index % across * _WIDTH, start + (index // across + 0.5) * _LINE) for index in count())
    drawn: _Items = [Label("Условные обозначения", (0, start - 2.5), "right", _WIDTH, 1, bold=True)]
    y = start
    for kind, (x, y) in zip(kinds, places, strict=False):
        scale, lowered = _TALL.get(kind, (0.8, 0.0))
        drawn += [Device(kind, (x + _SYMBOL / 2 - 0.5, y + lowered), scale=scale), _name(_NAMES[kind], x, y)]
    if impulses:
        x, y = next(places)
        drawn += [Pipe(((x, y), (x + _SYMBOL - 1, y)), impulse=True), _name("импульсная трубка", x, y)]
    return drawn, max(bottom, y + _LINE / 2)


def _name(text: str, x: float, y: float) -> Label:
    return Label(text, (x + _SYMBOL, y), "right", _WIDTH - _SYMBOL - 1, 2)
