"""Units of other countries. They are read and shown as typed, but no message or form offers them."""

from dataclasses import replace

from kvreport.formula import units as u
from kvreport.formula.units import Dimension, Unit

_INCH, _FOOT = 25.4, 304.8  # mm
_CUBIC_FOOT, _US_GALLON, _IMPERIAL_GALLON = 0.028316846592, 0.003785411784, 0.00454609  # m³
_POUND = 0.45359237  # kg
_BTU = 1.05505585262  # kJ
#: Normal m³ in a standard cubic foot, which is taken at 60 °F and 14.696 psi.
_STANDARD_CUBIC_FOOT = _CUBIC_FOOT * 491.67 / 519.67

ACFH = Unit("acfh", Dimension.VOLUME_FLOW, _CUBIC_FOOT)
ACFM = Unit("acfm", Dimension.VOLUME_FLOW, 60 * _CUBIC_FOOT)


def _hourly(unit: Unit) -> Unit:
    """«Год» is an hour in Ukrainian and a year in Russian, so the note shows such a value converted too."""
    return replace(unit, label=unit.label.replace("/ч", "/год"))


UKRAINIAN_GCAL_H = _hourly(u.GCAL_H)

#: With the spellings besides each unit's label.
FOREIGN: dict[Unit, str] = {
    Unit("inH₂O", Dimension.PRESSURE, _INCH * u.MM_WATER.factor): 'inwc inwg "wc',
    Unit("ftH₂O", Dimension.PRESSURE, _FOOT * u.MM_WATER.factor): "ftwc ftwg",
    Unit("inHg", Dimension.PRESSURE, _INCH * u.MM_MERCURY.factor): "",
    Unit("gpm", Dimension.VOLUME_FLOW, 60 * _US_GALLON): "USgpm gal/min USgal/min gpm(US)",
    Unit("gph", Dimension.VOLUME_FLOW, _US_GALLON): "USgph gal/h USgal/h",
    Unit("Imp gpm", Dimension.VOLUME_FLOW, 60 * _IMPERIAL_GALLON): "igpm UKgpm Impgal/min UKgal/min",
    Unit("bbl/d", Dimension.VOLUME_FLOW, 42 * _US_GALLON / 24): "bbl/day bpd",
    Unit("ft³/h", Dimension.VOLUME_FLOW, _CUBIC_FOOT): "cfh",
    Unit("ft³/min", Dimension.VOLUME_FLOW, 60 * _CUBIC_FOOT): "cfm",
    Unit("ft³/s", Dimension.VOLUME_FLOW, 3600 * _CUBIC_FOOT): "cfs",
    ACFH: "",
    ACFM: "",
    Unit("scfh", Dimension.NORMAL_FLOW, _STANDARD_CUBIC_FOOT): "scf/h",
    Unit("scfm", Dimension.NORMAL_FLOW, 60 * _STANDARD_CUBIC_FOOT): "scf/min",
    Unit("MMscfd", Dimension.NORMAL_FLOW, 1e6 * _STANDARD_CUBIC_FOOT / 24): "MMscf/d",
    Unit("lb/h", Dimension.MASS_FLOW, _POUND): "lbs/h lbm/h pph",
    Unit("klb/h", Dimension.MASS_FLOW, 1000 * _POUND): "kpph",
    Unit("lb/min", Dimension.MASS_FLOW, 60 * _POUND): "lbs/min lbm/min",
    Unit("lb/s", Dimension.MASS_FLOW, 3600 * _POUND): "lbs/s lbm/s",
    Unit("°F", Dimension.TEMPERATURE, 5 / 9, -32 * 5 / 9): "F degF oF",
    Unit("°R", Dimension.TEMPERATURE, 5 / 9, -u.ZERO_CELSIUS): "degR",
    Unit("in", Dimension.LENGTH, _INCH): 'inch inches " ″ ” дюйм дюйма дюймов',
    Unit("ft", Dimension.LENGTH, _FOOT): "foot feet",
    Unit("lb/ft³", Dimension.DENSITY, _POUND / _CUBIC_FOOT): "lbs/ft3 lbm/ft3",
    Unit("ft/s", Dimension.VELOCITY, _FOOT / 1000): "fps",
    Unit("Btu/h", Dimension.POWER, _BTU / 3600): "Btuh",
    Unit("kBtu/h", Dimension.POWER, 1e3 * _BTU / 3600): "MBH",
    Unit("MMBtu/h", Dimension.POWER, 1e6 * _BTU / 3600): "",
    Unit("Btu/(lb·°F)", Dimension.HEAT_CAPACITY, 4.1868): "Btu/(lb·F)",
    Unit("lb/lbmol", Dimension.MOLAR_MASS): "",
    Unit("lbf", Dimension.FORCE, _POUND * u.KGF.factor): "",
    **{_hourly(unit): "" for unit in (u.M3_H, u.L_H, u.NM3_H, u.STANDARD_M3_H, u.T_H, u.KG_H, u.KCAL_H)},
    UKRAINIAN_GCAL_H: "",
}
