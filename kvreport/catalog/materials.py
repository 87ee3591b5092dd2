"""Body materials, and the pressure that a body of a given PN bears when it is hot."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Literal

from kvreport.formula.blocks import Source

Material = Literal["grey-iron", "ductile-iron", "cast-steel", "bronze", "brass"]

MATERIAL_TITLES: dict[Material, str] = {
    "grey-iron": "серый чугун",
    "ductile-iron": "высокопрочный чугун",
    "cast-steel": "литая углеродистая сталь",
    "bronze": "бронза",
    "brass": "латунь",
}
#: °C. Up to here a body bears its full PN.
FULL_RATING_UP_TO = 120.0

_IRON_SOURCE = Source(
    "KSB. Руководство по эксплуатации арматуры BOA, таблица 21: допустимые давления для корпусов из чугуна "
    "EN-GJL-250 и EN-GJS-400-18-LT с фланцами по EN 1092-2."
)
_STEEL_SOURCE = Source(
    "Допустимые давления для корпусов из стали 1.0619 (ukvalvesdirect.co.uk/guides/pressure-temp, со ссылкой "
    "на EN 1092-1 и EN 12516). Сторонний источник, со стандартами не сверен."
)
#: Bar by °C, for a material and a PN.
_RATINGS: dict[tuple[Material, float], dict[float, float]] = {
    ("grey-iron", 6): {120: 6, 150: 5.4, 180: 5, 200: 4.8, 230: 4.4, 250: 4.2, 300: 3.6},
    ("grey-iron", 16): {120: 16, 150: 14.4, 180: 13.4, 200: 12.8, 230: 11.8, 250: 11.2, 300: 9.6},
    ("ductile-iron", 16): {120: 16, 150: 15.5, 200: 14.7, 250: 13.9, 300: 12.8, 350: 11.2},
    ("cast-steel", 16): {120: 16, 150: 15.2, 200: 14.2},
    ("cast-steel", 25): {120: 25, 150: 23.8, 200: 22.2},
    ("cast-steel", 40): {120: 40, 150: 38, 200: 35.5},
}


@dataclass(frozen=True)
class Rating:
    """The gauge pressure, bar, that a body bears. `source` is None where that is simply its PN."""

    pressure: float
    source: Source | None = None


def _interpolated(row: dict[float, float], temperature: float) -> float | None:
    for (t_low, p_low), (t_high, p_high) in pairwise(row.items()):
        if t_low <= temperature <= t_high:
            return p_low + (p_high - p_low) * (temperature - t_low) / (t_high - t_low)
    return None


def rating(material: Material | None, pn: float, temperature: float) -> Rating | None:
    """The tabulated rating at `temperature`, °C; None if the tables lack this material, PN or temperature."""
    if temperature <= FULL_RATING_UP_TO:
        return Rating(pn)
    if material is None:
        return None
    pressure = _interpolated(_RATINGS.get((material, pn), {}), temperature)
    if pressure is None:
        return None
    return Rating(pressure, _STEEL_SOURCE if material == "cast-steel" else _IRON_SOURCE)


def cautious_rating(material: Material | None, pn: float, temperature: float) -> Rating | None:
    """What grey iron, the weakest tabulated material, would bear: a floor for a body that has no `rating`.

    Grey iron keeps the same share of its PN in both of its rows, so that share serves any PN.
    None above its table, and for copper alloys, which are not known to be as strong when hot.
    """
    of_pn_16 = rating("grey-iron", 16, temperature)
    if of_pn_16 is None or material in ("bronze", "brass"):
        return None
    return Rating(of_pn_16.pressure * pn / 16, of_pn_16.source)
