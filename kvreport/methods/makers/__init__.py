"""The methods of the makers' guides, in kPa, with Kv defined at 1 bar."""

from collections.abc import Callable, Sequence
from typing import Any

from kvreport.catalog.model import Series
from kvreport.catalog.valve import Valve
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.makers import dp_regulator, mixing, two_way
from kvreport.methods.makers.links import Link

#: The methods whose loops a regulator can serve, each with its calculation among linked loops.
LINKED: dict[str, Callable[[Any, Worksheet, Sequence[Series], Link], Valve | None]] = {
    module.METHOD.id: module.calculate for module in (two_way, mixing, dp_regulator)
}
