"""The schemes of the Сантехпроект methods. Each shows only the orifices that are fitted."""

from collections.abc import Iterator

from kvreport.formula.blocks import Figure
from kvreport.formula.expr import Var
from kvreport.formula.figures import STEM, Device, DeviceKind, Direction, Label, Pipe, Point
from kvreport.formula.units import METRE
from kvreport.methods.common import circuit
from kvreport.methods.common.circuit import RETURN, SUPPLY, Item, scheme_figure
from kvreport.methods.santekhproekt import orifice, terms
from kvreport.methods.santekhproekt.section import Section

_START, _END = 8.0, 162.0
#: Between the levels of a scheme with heights, and between two plates of one orifice, mm.
_LEVEL, _PLATES = 9.0, 4.0
#: The parallel schemes: the line and the equipment above, the bypass below, between the fork and the junction.
_MAIN, _BYPASS = 17.0, 42.0
_FORK, _JUNCTION = 45.0, 118.0


def _tag(section: Section, x: float, y: float, below: bool = False) -> Label:
    at = (x, y + STEM + 3) if below else (x, y - STEM - 3)
    return Label(section.loop.tag, at, "below" if below else "above", 44, 1, bold=True)


def _device(kind: DeviceKind, at: Point, caption: object) -> Iterator[Item]:
    yield Device(kind, at)
    yield Label(str(caption), (at[0], at[1] + 4), "below")


def _orifice(section: Section, place: orifice.Place, at: Point, direction: Direction = "right") -> Iterator[Item]:
    x, y = at
    count = section.orifices.get(place.drop.symbol, 0)
    for plate in range(count):
        yield Device("orifice", (x + _PLATES * (plate - (count - 1) / 2), y), direction)
    if count:
        yield (
            Label(str(place.drop), (x, y + 4), "below") if direction == "right" else Label(str(place.drop), (x, y - 4))
        )


def _ends(start: float, end: float) -> Iterator[Item]:
    for x, y, term in ((_START + 2, start, terms.P_START), (_END - 2, end, terms.P_END)):
        yield Device("gauge", (x, y))
        yield Label(str(term), (x, y + 2), "below")


def series_scheme(
    section: Section, before: Var | None, after: Var | None, equipment: Var | None, *, equipment_first: bool
) -> Figure:
    """The start, the valve and the end lie on levels in the order of their real heights."""
    depths = [
        0.0,
        *(height.value if height else 0.0 for height in (section.height_over_valve, section.height_over_end)),
    ]
    levels = sorted(set(depths))
    start, y, end = (17 + _LEVEL * levels.index(depth) for depth in depths)
    left, right = 40.0, 130.0
    corners = ((_START, start), (left, start), (left, y), (right, y), (right, end), (_END, end))
    valve = 95.0 if equipment and equipment_first else 72.0
    items: list[Item] = [
        Pipe(tuple(dict.fromkeys(corners)), ((left - 6, start), (right + 8, end))),
        *_ends(start, end),
        *_device("valve", (valve, y), terms.DP_VALVE),
        _tag(section, valve, y),
        *_orifice(section, orifice.AFTER_VALVE, (valve + 20, y)),
    ]
    if equipment:
        items += _device("load", (72.0 if equipment_first else 115.0, y), equipment.term)
    for loss, at in ((before, (left - 14, start + 2)), (after, (right + 14, end + 2))):
        if loss:
            items.append(Label(str(loss.term), at, "below"))
    if len(levels) > 1:
        for depth, at in zip(depths, ((left - 14, start), (left + 11, y), (right + 14, end)), strict=True):
            mark = f"отм. {'+' if depth < 0 else ''}{METRE.show(METRE.from_base(0.0 - depth))}"
            items.append(Label(mark, (at[0], at[1] - 2), "above", 26, 1))
    return scheme_figure(items, max(start, y, end) + 11)


def heat_exchanger_scheme(section: Section, network: Var, *, in_supply: bool) -> Figure:
    x, y = 80.0, SUPPLY if in_supply else RETURN
    plate = _orifice(
        section, orifice.AFTER_VALVE, (x + (25 if in_supply else -25), y), "right" if in_supply else "left"
    )
    items: list[Item] = [
        circuit.pipes(),
        *circuit.inlet(str(terms.DP_AVAILABLE)),
        *circuit.on_pipe("valve", x, y, str(terms.DP_VALVE)),
        _tag(section, x, y, below=not in_supply),
        *plate,
        *circuit.equipment({"heat_exchanger": network}, x),
    ]
    return scheme_figure(items, 52 if in_supply else 64)


def _parallel(section: Section) -> Iterator[Item]:
    """The line with its orifice downstream, where it keeps the pressure in the valve high, and the equipment."""
    yield Pipe(((_START, _MAIN), (_END, _MAIN)), ((_FORK - 7, _MAIN), (_FORK + 10, _MAIN), (_END - 11, _MAIN)))
    yield Pipe(((_FORK, _MAIN), (_FORK, _BYPASS), (_JUNCTION, _BYPASS), (_JUNCTION, _MAIN)), ((_FORK + 10, _BYPASS),))
    yield Device("joint", (_FORK, _MAIN))
    yield from _ends(_MAIN, _MAIN)
    yield Label(str(terms.DP_LINE), (27, _MAIN + 2), "below")
    yield Label(str(terms.FLOW), (_FORK - 8, _MAIN - 2))
    yield Label(str(terms.EQUIPMENT_FLOW), (_FORK + 11, _MAIN - 2))
    yield from _device("load", (74, _MAIN), terms.DP_EQUIPMENT)
    yield from _orifice(section, orifice.EQUIPMENT, (97, _MAIN))
    yield from _orifice(section, orifice.LINE, (140, _MAIN))


def bypass_scheme(section: Section) -> Figure:
    x = (_FORK + _JUNCTION) / 2
    items: list[Item] = [
        *_parallel(section),
        Device("joint", (_JUNCTION, _MAIN)),
        Device("valve", (x, _BYPASS), flipped=True),
        Label(str(terms.DP_VALVE), (x, _BYPASS - 4)),
        _tag(section, x, _BYPASS, below=True),
    ]
    return scheme_figure(items, 59)


def three_way_scheme(section: Section) -> Figure:
    items: list[Item] = [
        *_parallel(section),
        Device("three-way", (_JUNCTION, _MAIN)),
        _tag(section, _JUNCTION, _MAIN),
        Label("байпас", (_FORK + 12, _BYPASS - 2)),
        *_orifice(section, orifice.BYPASS, ((_FORK + _JUNCTION) / 2, _BYPASS)),
    ]
    return scheme_figure(items, 53)
