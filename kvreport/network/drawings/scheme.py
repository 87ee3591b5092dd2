"""«Принципиальная схема»: the inlet at the left, risers in the middle, and a row for each circuit.

A plant too tall for a sheet is cut between rows, and a letter marks both ends of each riser that is cut.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from kvreport.formula.figures import Device, Label, Pipe, Scheme
from kvreport.network.drawings.inlet import add_conditions, add_inlet, add_regulator
from kvreport.network.drawings.legend import legend
from kvreport.network.drawings.rows import RETURN, STAGE_OUT, WIDTH, Riser, Risers, Row, circuit_row
from kvreport.network.plant import Branch, Circuit, Plant

#: What a sheet holds above a caption, mm.
TALLEST = 232.0
#: The room for the end of a riser that is cut, with its letter.
_CUT = 7.0
_POINTS = 9.0
_FILLING, _COOLED, _SUPPLY, _RETURN = Riser(51.5), Riser(55.0), Riser(58.5), Riser(62.0)
#: Of a branch's own risers.
_BRANCH_COOLED, _BRANCH_SUPPLY, _BRANCH_RETURN = 81.5, 85.0, 88.5
_LETTERS = {
    **{_BRANCH_SUPPLY: "а", _BRANCH_RETURN: "б", _BRANCH_COOLED: "в"},
    **{_FILLING.x: "г", _COOLED.x: "д", _SUPPLY.x: "е", _RETURN.x: "ж"},
}

_Item = Pipe | Device | Label


def _is_staged(circuit: Circuit) -> bool:
    return circuit.system.connection == "two-stage"


def _branch_rows(plant: Plant, branch: Branch, number: int, figures: bool) -> list[Row]:
    """Two-stage heaters come first, so that the return leaves a first stage in a straight line."""
    supply, back = Riser(_BRANCH_SUPPLY, number), Riser(_BRANCH_RETURN, number)
    risers, outlet, y = Risers(supply, back, _RETURN, _COOLED, _FILLING), back, RETURN
    if plant.two_stage and plant.first_stage_is_held:
        outlet, y = Riser(_BRANCH_COOLED, number), STAGE_OUT
        risers = risers._replace(warm=back, cooled=outlet)
    make_ups = {filled.tag: make_up for make_up, filled in plant.make_ups}
    circuits = sorted(branch.circuits, key=_is_staged, reverse=True)
    rows = [circuit_row(circuit, make_ups.get(circuit.tag), risers, figures) for circuit in circuits]
    head = rows[0]
    head.add(Pipe((head.lead(_SUPPLY, 0), head.lead(supply, 0))), Pipe((head.lead(outlet, y), head.lead(_RETURN, y))))
    if branch.regulator:
        add_regulator(head, branch.regulator, y)
    return rows


def _rows(plant: Plant, figures: bool) -> tuple[list[Row], float]:
    """The first has the inlet. Also returns how far below its supply the inlet ends."""
    branches = sorted(plant.branches, key=lambda branch: any(map(_is_staged, branch.circuits)), reverse=True)
    rows = [row for number, branch in enumerate(branches, 1) for row in _branch_rows(plant, branch, number, figures)]
    if figures:
        add_conditions(rows[0], plant.network)
    back = _COOLED if plant.two_stage and not plant.first_stage_is_held else _RETURN
    return rows, add_inlet(rows[0], plant, STAGE_OUT if plant.two_stage else RETURN, _SUPPLY, back, _FILLING)


def _height(rows: Sequence[Row]) -> float:
    return sum(row.above + row.below for row in rows)


def _sheets(rows: Sequence[Row]) -> list[list[Row]]:
    """As few as hold the rows, and about equally full."""
    if _height(rows) <= TALLEST:
        return [list(rows)]

    def filled(limit: float) -> list[list[Row]]:
        sheets: list[list[Row]] = [[]]
        for row in rows:
            if sheets[-1] and _height([*sheets[-1], row]) > limit:
                sheets.append([])
            sheets[-1].append(row)
        return sheets

    room = int(TALLEST - 2 * _CUT)
    fewest = len(filled(room))
    return next(sheets for sheets in map(filled, range(room // 2, room + 1)) if len(sheets) == fewest)


def _lowered(item: _Item, by: float) -> _Item:
    if isinstance(item, Pipe):
        points, arrows = (tuple((x, y + by) for x, y in own) for own in (item.points, item.arrows))
        return replace(item, points=points, arrows=arrows)
    return replace(item, at=(item.at[0], item.at[1] + by))


def _riser(x: float, leads: Sequence[float], start: float | None, end: float | None) -> Iterator[_Item]:
    """`start` and `end` are where it is cut, if it comes from the sheet before or goes on to the next."""
    heights = [*leads, *(y for y in (start, end) if y is not None)]
    top, bottom = min(heights), max(heights)
    if top < bottom:
        yield Pipe(((x, top), (x, bottom)))
    for y in sorted(set(leads)):
        if leads.count(y) + (y > top) + (y < bottom) > 2:
            yield Device("joint", (x, y))
    if start is not None:
        yield Label(_LETTERS[x], (x, start - 0.5))
    if end is not None:
        yield Label(_LETTERS[x], (x, end), "below")


def _risers(sheets: Sequence[Sequence[Row]]) -> dict[Riser, None]:
    return dict.fromkeys(riser for rows in sheets for row in rows for riser, _ in row.leads)


def _sheet(sheets: Sequence[Sequence[Row]], index: int) -> tuple[list[_Item], float]:
    """The items of one sheet, and their bottom."""
    before, after = _risers(sheets[:index]), _risers(sheets[index + 1 :])
    items: list[_Item] = []
    leads: dict[Riser, list[float]] = defaultdict(list, {riser: [] for riser in before if riser in after})
    y = _CUT if before else 0.0
    for row in sheets[index]:
        y += row.above
        items += (_lowered(item, y) for item in row.items)
        for riser, at in row.leads:
            leads[riser].append(y + at)
        y += row.below
    for riser, heights in leads.items():
        items += _riser(riser.x, heights, _CUT - 3 if riser in before else None, y + 2 if riser in after else None)
    # Symbols cover the pipes that run through them.
    items.sort(key=lambda item: not isinstance(item, Pipe))
    return items, y + _CUT if after else y


def plant_schemes(plant: Plant, figures: bool = True) -> list[Scheme]:
    """One for each sheet. The first has the legend. Without `figures`, no load, pressure or temperature is shown."""
    rows, inlet_bottom = _rows(plant, figures)
    sheets = _sheets(rows)
    drawn = [_sheet(sheets, index) for index in range(len(sheets))]
    first, bottom = drawn[0]
    explained, bottom = legend([item for row in rows for item in row.items], rows[0].above + inlet_bottom + 5, bottom)
    drawn[0] = [*first, *explained], bottom
    return [Scheme(WIDTH, height, tuple(items), _POINTS) for items, height in drawn]
