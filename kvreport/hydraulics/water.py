"""Liquid water by IAPWS-IF97. Temperatures in °C, pressures in kPa absolute."""

import seuif97

#: Region 1 of IF97. Outside it seuif97 returns error codes that look like numbers.
T_MIN, T_MAX, P_MAX = 0.0, 350.0, 100_000.0
#: kJ/(kg·K), the customary figure of heat supply calculations.
HEAT_CAPACITY = 4.187
CRITICAL_PRESSURE = 22_064.0

_PRESSURE, _DENSITY, _KINEMATIC_VISCOSITY = 0, 2, 25


class OutOfRangeError(ValueError):
    """The state lies outside the range of a property formulation. The message is for the user."""


def _liquid(output: int, temperature: float, pressure: float | None) -> float:
    if not T_MIN <= temperature <= T_MAX or (pressure or 0) > P_MAX:
        raise OutOfRangeError("Свойства воды известны при температуре от 0 до 350 °C и давлении до 100 МПа.")
    # At or below saturation `pt` would answer for steam.
    if pressure is None or pressure <= 1000 * seuif97.tx(temperature, 0, _PRESSURE) * (1 + 1e-6):
        return float(seuif97.tx(temperature, 0, output))
    return float(seuif97.pt(pressure / 1000, temperature, output))


def saturation_pressure(temperature: float) -> float:
    """kPa absolute."""
    return 1000 * _liquid(_PRESSURE, temperature, None)


def density(temperature: float, pressure: float | None = None) -> float:
    """kg/m³; on the saturation line if no higher pressure is given."""
    return _liquid(_DENSITY, temperature, pressure)


def kinematic_viscosity(temperature: float, pressure: float | None = None) -> float:
    """mm²/s; on the saturation line if no higher pressure is given."""
    return 1e6 * _liquid(_KINEMATIC_VISCOSITY, temperature, pressure)
