"""Every method, by the name that a case gives in `method`."""

from collections.abc import Iterator, Mapping
from functools import cache
from importlib import import_module
from typing import Any

from kvreport.methods.method import Method

#: The module that holds each method's `METHOD`.
_MODULES = {
    "dp-regulator": "makers.dp_regulator",
    "pressure-reducer": "makers.pressure_reducer",
    "back-pressure": "makers.back_pressure",
    "overflow": "makers.overflow",
    "two-way": "makers.two_way",
    "mixing": "makers.mixing",
    "series": "santekhproekt.series",
    "heat-exchanger": "santekhproekt.heat_exchanger",
    "bypass": "santekhproekt.bypass",
    "three-way": "santekhproekt.three_way",
    "gost-liquid": "gost.liquid",
    "gost-gas": "gost.gas",
    "gost-steam": "gost.steam",
    "gost-design": "gost.design",
    "universal": "modern.universal",
    "iec": "modern.iec",
    "orifice": "santekhproekt.lone_orifice",
}


@cache
def _load(name: str) -> Method[Any]:
    method: Method[Any] = import_module(f"kvreport.methods.{_MODULES[name]}").METHOD
    return method


class _Registry(Mapping[str, Method[Any]]):
    """A method is imported on first use: importing them all takes longer than calculating a usual case."""

    def __getitem__(self, name: str) -> Method[Any]:
        return _load(name)

    def __iter__(self) -> Iterator[str]:
        return iter(_MODULES)

    def __len__(self) -> int:
        return len(_MODULES)


METHODS: Mapping[str, Method[Any]] = _Registry()
