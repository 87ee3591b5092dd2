"""How units are spelled."""

import re
import unicodedata

from kvreport.formula import units as u
from kvreport.formula.units import Basis, Dimension, Unit

#: Spellings besides each unit's own label. Case, spaces, dots, `^` and raised digits are ignored.
_SPELLINGS: dict[Unit, str] = {
    u.PERCENT: "",
    u.KPA: "kPa",
    u.BAR: "bar",
    u.MPA: "MPa",
    u.KGF_CM2: "kgf/cm2 кг/см2 kg/cm2 ат at",
    u.M_WATER: "м.в.ст. mH2O mwc",
    u.PA: "Pa",
    u.MBAR: "mbar",
    u.ATM: "atm",
    u.MM_WATER: "мм.в.ст. mmH2O",
    u.PSI: "",
    u.M3_H: "m3/h м3/час куб.м/ч куб.м/час",
    u.L_S: "l/s л/сек",
    u.L_MIN: "l/min",
    u.L_H: "l/h л/час",
    u.M3_S: "m3/s",
    u.NM3_H: "Nm3/h нм3/час",
    u.STANDARD_M3_H: "Sm3/h ст.м3/час",
    u.T_H: "t/h т/час",
    u.KG_H: "kg/h кг/час",
    u.KG_S: "kg/s",
    u.CELSIUS: "°С C С degC град",
    u.KELVIN: "K",
    u.MM: "mm",
    u.CM: "cm",
    u.METRE: "m",
    u.KG_M3: "kg/m3",
    u.G_CM3: "g/cm3 гс/см3 т/м3 t/m3",
    u.CST: "cSt мм2/с mm2/s",
    u.CM2_S: "cm2/s Ст St",
    u.M2_S: "m2/s",
    u.MPA_S: "mPa·s сП cP",
    u.PA_S: "Pa·s",
    u.M_S: "m/s м/сек",
    u.KW: "kW",
    u.MW: "MW",
    u.GCAL_H: "Gcal/h Гкал/час",
    u.KCAL_H: "kcal/h ккал/час",
    u.WATT: "W",
    u.KJ_KG_K: "kJ/(kg·K) кДж/(кг·°С) кДж/(кг·°C)",
    u.KCAL_KG_K: "kcal/(kg·K) ккал/(кг·°С) ккал/(кг·°C)",
    u.G_MOL: "g/mol кг/кмоль kg/kmol",
    u.NEWTON: "N",
    u.KILONEWTON: "kN",
}
_BASES: dict[str, Basis] = {"изб": "gauge", "g": "gauge", "абс": "absolute", "abs": "absolute", "a": "absolute"}
#: A small «м» means milli: read as mega, it would be wrong by nine orders.
_MILLI = re.compile("(мПа|mPa|мВт|mW)")


def _folded(spelling: str) -> str:
    return re.sub(r"[\s.^·*()]", "", unicodedata.normalize("NFKC", spelling)).casefold()


_UNITS: dict[str, tuple[Unit, Basis | None]] = {
    _folded(spelling): (unit, None) for unit, others in _SPELLINGS.items() for spelling in [unit.label, *others.split()]
}
_UNITS = {
    **{
        spelling + suffix: (unit, basis)
        for spelling, (unit, _) in _UNITS.items()
        if unit.dimension is Dimension.PRESSURE
        for suffix, basis in _BASES.items()
    },
    "ати": (u.KGF_CM2, "gauge"),
    "ата": (u.KGF_CM2, "absolute"),
    **_UNITS,
}


def find_unit(spelling: str) -> tuple[Unit, Basis | None] | None:
    """The unit, and the basis if the spelling names one, as «бар изб.» or «ати» do."""
    found = _UNITS.get(_folded(spelling))
    return None if found and found[0] in (u.MPA, u.MW) and _MILLI.match(spelling) else found


def unit_labels(dimensions: tuple[Dimension, ...]) -> list[str]:
    return [unit.label for unit in _SPELLINGS if unit.dimension in dimensions]
