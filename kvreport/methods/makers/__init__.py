"""The methods of the makers' guides, in kPa, with Kv defined at 1 bar."""

from collections.abc import Callable, Sequence
from typing import Any

from kvreport.catalog.model import Series
from kvreport.catalog.valve import Valve
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.makers import back_pressure, dp_regulator, mixing, overflow, pressure_reducer, two_way
from kvreport.methods.makers.links import Link
from kvreport.methods.method import Method

METHODS: tuple[Method[Any], ...] = (
    dp_regulator.METHOD,
    pressure_reducer.METHOD,
    back_pressure.METHOD,
    overflow.METHOD,
    two_way.METHOD,
    mixing.METHOD,
)

#: The methods whose loops a regulator can serve, each with its calculation among linked loops.
LINKED: dict[str, Callable[[Any, Worksheet, Sequence[Series], Link], Valve | None]] = {
    module.METHOD.id: module.calculate for module in (two_way, mixing, dp_regulator)
}
