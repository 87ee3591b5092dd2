"""Dry saturated and superheated steam by IAPWS-IF97. Temperatures in °C, pressures in kPa absolute."""

from dataclasses import dataclass

import seuif97

from kvreport.formula.numbers import number
from kvreport.hydraulics.water import OutOfRangeError

#: From just above the triple point to just below the critical one, and the top of region 2.
P_MIN, P_MAX, T_MAX = 1.0, 22_000.0, 800.0
#: K. A saturation temperature typed to the nearest degree may fall this far below the real one.
ROUNDING = 0.5

_TEMPERATURE, _DENSITY, _ISENTROPIC_EXPONENT, _DYNAMIC_VISCOSITY = 1, 2, 11, 24


def saturation_temperature(pressure: float) -> float:
    if not P_MIN <= pressure <= P_MAX:
        raise OutOfRangeError("Свойства водяного пара известны при абсолютном давлении от 1 кПа до 22 МПа.")
    return float(seuif97.px(pressure / 1000, 1, _TEMPERATURE))


@dataclass(frozen=True)
class Steam:
    """Dry saturated if it has no `temperature`."""

    pressure: float
    temperature: float | None = None

    def __post_init__(self) -> None:
        saturation = saturation_temperature(self.pressure)
        if self.temperature is None:
            return
        if self.temperature > T_MAX:
            raise OutOfRangeError("Свойства водяного пара известны при температуре до 800 °C.")
        if self.temperature < saturation - ROUNDING:
            raise OutOfRangeError(
                f"При {number(self.temperature)} °C и этом давлении среда — вода, а не пар: температура насыщения "
                f"{number(saturation)} °C. Для сухого насыщенного пара температуру не задают."
            )

    @property
    def saturated(self) -> bool:
        # On the line itself `pt` may answer for water.
        return self.temperature is None or self.temperature < saturation_temperature(self.pressure) + 1e-3

    def _property(self, output: int) -> float:
        if self.saturated:
            return float(seuif97.px(self.pressure / 1000, 1, output))
        return float(seuif97.pt(self.pressure / 1000, self.temperature, output))

    @property
    def density(self) -> float:
        """kg/m³."""
        return self._property(_DENSITY)

    @property
    def isentropic_exponent(self) -> float:
        return self._property(_ISENTROPIC_EXPONENT)

    @property
    def viscosity(self) -> float:
        """Dynamic, mPa·s."""
        return 1000 * self._property(_DYNAMIC_VISCOSITY)
