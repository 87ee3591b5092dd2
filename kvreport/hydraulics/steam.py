"""Dry saturated and superheated steam by IAPWS-IF97. Temperatures in °C, pressures in kPa absolute."""

from dataclasses import dataclass

import seuif97

from kvreport.formula.numbers import number
from kvreport.hydraulics.roots import bisect
from kvreport.hydraulics.water import OutOfRangeError

#: From just above the triple point to just below the critical one, and the top of region 2.
P_MIN, P_MAX, T_MAX = 1.0, 22_000.0, 800.0
#: K. A saturation temperature typed to the nearest degree may fall this far below the real one.
ROUNDING = 0.5

_TEMPERATURE, _DENSITY, _ENTHALPY, _SPEED_OF_SOUND, _ISENTROPIC_EXPONENT, _DYNAMIC_VISCOSITY = 1, 2, 4, 10, 11, 24


def saturation_temperature(pressure: float) -> float:
    if not P_MIN <= pressure <= P_MAX:
        raise OutOfRangeError("Свойства водяного пара известны при абсолютном давлении от 1 кПа до 22 МПа.")
    return float(seuif97.px(pressure / 1000, 1, _TEMPERATURE))


def latent_heat(pressure: float) -> float:
    """The heat that dry saturated steam gives up as it condenses, kJ/kg."""
    return Steam(pressure).enthalpy - float(seuif97.px(pressure / 1000, 0, _ENTHALPY))


@dataclass(frozen=True)
class ThrottledSteam:
    """Steam behind a valve: superheated, or wet if `dryness` is below 1."""

    temperature: float
    #: K above saturation.
    superheat: float
    dryness: float
    #: kg/m³, with the moisture.
    density: float
    #: m/s, in the vapour.
    speed_of_sound: float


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
    def enthalpy(self) -> float:
        """kJ/kg."""
        return self._property(_ENTHALPY)

    @property
    def speed_of_sound(self) -> float:
        """m/s."""
        return self._property(_SPEED_OF_SOUND)

    @property
    def isentropic_exponent(self) -> float:
        return self._property(_ISENTROPIC_EXPONENT)

    @property
    def viscosity(self) -> float:
        """Dynamic, mPa·s."""
        return 1000 * self._property(_DYNAMIC_VISCOSITY)

    def throttled(self, pressure: float) -> ThrottledSteam:
        """The state at a lower pressure and the same enthalpy. Saturated steam from above 3 MPa may turn wet."""
        saturation, dry = saturation_temperature(pressure), Steam(pressure)
        if self.enthalpy <= dry.enthalpy:
            dryness = 1 - (dry.enthalpy - self.enthalpy) / latent_heat(pressure)
            # For wet steam `px` would average the densities, and not the volumes.
            density = 1 / (dryness / dry.density + (1 - dryness) / float(seuif97.px(pressure / 1000, 0, _DENSITY)))
            return ThrottledSteam(saturation, 0.0, dryness, density, dry.speed_of_sound)
        temperature = bisect(lambda trial: Steam(pressure, trial).enthalpy - self.enthalpy, saturation, T_MAX)
        outlet = Steam(pressure, temperature)
        return ThrottledSteam(temperature, temperature - saturation, 1.0, outlet.density, outlet.speed_of_sound)
