"""The noise of a valve 1 m from its outlet pipe: IEC 60534-8-3 for gas and steam, IEC 60534-8-4 for liquids.

The `fluids` library sums the spectrum. It reports neither the regime nor the range of validity, so those are here.
Pressures in kPa absolute, mass flows in kg/h, diameters in mm, levels in dB(A).
"""

import math
from dataclasses import dataclass, replace
from typing import Any

from kvreport.formula.expr import Operand, sqrt

#: The steel wall and the surrounding air of the standards' own examples: kg/m³ and m/s.
WALL_DENSITY, WALL_SPEED_OF_SOUND, AIR_DENSITY = 7800.0, 5000.0, 1.293
#: Aη, the correction of the acoustic efficiency, and the Strouhal number of the peak, as in the same examples.
GAS_EFFICIENCY, LIQUID_EFFICIENCY, STROUHAL = -3.8, -4.6, 0.2
#: Above this Mach number in the valve's outlet, IEC 60534-8-3 adds the noise of the expander.
EXPANDER_MACH = 0.3
#: m/s. The radiated power falls as this rises and the sound pressure grows with it, so the level does not depend on it.
_LIQUID_SPEED_OF_SOUND = 1400.0
#: J/(kmol·K).
_GAS_CONSTANT = 8314.46
#: β, by which the jet contracts in the valve's outlet.
_CONTRACTION = 0.93


@dataclass(frozen=True)
class NoiseSource:
    """A valve at its working opening, and the pipe behind it."""

    mass_flow: float
    inlet: float
    outlet: float
    #: kg/m³, at the inlet.
    density: float
    kv: float
    fl: float
    fd: float
    valve_bore: float
    pipe_bore: float
    pipe_wall: float

    def mach(self, bore: float, speed_of_sound: float) -> float:
        """Of a gas behind the valve, in a passage of this bore."""
        density = self.density * self.outlet / self.inlet
        return self.mass_flow / 3600 / (density * math.pi / 4 * (bore / 1000) ** 2 * speed_of_sound)

    def library_arguments(self) -> dict[str, Any]:
        return {
            "m": self.mass_flow / 3600,
            "P1": 1000 * self.inlet,
            "P2": 1000 * self.outlet,
            "rho": self.density,
            "Kv": self.kv,
            "FL": self.fl,
            "Fd": self.fd,
            "d": self.valve_bore / 1000,
            "Di": self.pipe_bore / 1000,
            "t_pipe": self.pipe_wall / 1000,
            "rho_pipe": WALL_DENSITY,
            "c_pipe": WALL_SPEED_OF_SOUND,
            "rho_air": AIR_DENSITY,
        }


def gas_regime_bounds(kappa: float, fl: float) -> tuple[float, float, float, float]:
    """The Δp/P1 at which regimes I, II, III and IV of IEC 60534-8-3 end. `kappa` is above 1."""
    power = kappa / (kappa - 1)
    sonic_jet = 1 - math.pow(2 / (kappa + 1), power)
    critical = fl**2 * sonic_jet
    recovery = (1 - sonic_jet) / (1 - critical)
    return critical, sonic_jet, 1 - math.pow(kappa, -power) / recovery, 1 - 1 / (22 * recovery)


def gas_regime(drop_ratio: float, kappa: float, fl: float) -> int:
    """From 1, a subsonic jet, to 5, where the acoustic efficiency grows no more."""
    for regime, bound in enumerate(gas_regime_bounds(kappa, fl), start=1):
        if drop_ratio <= bound:
            return regime
    return 5


def _jet_noise(source: NoiseSource, kappa: float, speed_of_sound: float, efficiency: float, strouhal: float) -> float:
    from fluids.control_valve import control_valve_noise_g_2011

    # The library takes a temperature and a molar mass only to find the speed of sound from them.
    temperature = speed_of_sound**2 / (kappa * _GAS_CONSTANT)
    level = control_valve_noise_g_2011(
        **source.library_arguments(), gamma=kappa, T1=temperature, MW=1.0, An=efficiency, Stp=strouhal
    )
    return float(level)


def _expander_noise(source: NoiseSource, kappa: float, speed_of_sound: float) -> float:
    """The expander's own level.

    Its spectrum has the shape of the trim's and passes the same wall. So the library is given a subsonic jet with the
    same outlet state, whose two free constants are set to make its power and its peak frequency the expander's.
    """
    mach = min(source.mach(source.valve_bore, speed_of_sound) / _CONTRACTION, 1.0)
    speed = mach * speed_of_sound
    widening = (1 - (source.valve_bore / source.pipe_bore) ** 2) ** 2 + 0.2
    power, frequency = mach**3 * speed**2 * widening, STROUHAL * speed / (source.valve_bore / 1000)

    ratio = 0.9  # P2/P1 of the stand-in
    inlet = source.outlet / ratio
    jet = replace(source, inlet=inlet, density=source.density * inlet / source.inlet, fl=1.0)
    cooling = math.pow(ratio, (kappa - 1) / kappa)
    jet_mach = math.sqrt(2 / (kappa - 1) * (1 / cooling - 1))
    jet_speed = jet_mach * math.sqrt(kappa * 1000 * jet.inlet / jet.density * cooling)
    jet_diameter = 4.6e-3 * jet.fd * math.sqrt(jet.kv / 0.865)
    efficiency = GAS_EFFICIENCY + math.log10(power / (jet_mach**3 * jet_speed**2))
    return _jet_noise(jet, kappa, speed_of_sound, efficiency, frequency * jet_diameter / jet_speed)


def gas_noise(source: NoiseSource, kappa: float, speed_of_sound: float) -> float:
    """`speed_of_sound` is in the outlet pipe, m/s."""
    level = _jet_noise(source, kappa, speed_of_sound, GAS_EFFICIENCY, STROUHAL)
    # The standard adds the expander's noise by the Mach number in the valve's outlet, but the library only by that in
    # the pipe. It would miss the usual reducing station: a small valve in a wide pipe.
    in_outlet, in_pipe = (source.mach(bore, speed_of_sound) for bore in (source.valve_bore, source.pipe_bore))
    if in_pipe <= EXPANDER_MACH < in_outlet:
        expander = _expander_noise(source, kappa, speed_of_sound)
        return 10 * math.log10(10 ** (level / 10) + 10 ** (expander / 10))
    return level


def cavitation_onset(kv: Operand, fl: Operand, fd: Operand) -> Operand:
    """xFz, the Δp/(P1 − Pv) at which cavitation becomes audible with 600 kPa at the inlet. Not for multi-hole trims."""
    return 0.9 / sqrt(1 + 3 * fd * sqrt(kv / fl))


def cavitation_onset_at(onset: Operand, inlet: Operand) -> Operand:
    """xFzp1: xFz corrected to the inlet pressure."""
    corrected: Operand = onset * (600 / inlet) ** 0.125
    return corrected


def liquid_noise(source: NoiseSource, vapor_pressure: float) -> float:
    """The outlet pressure must be above `vapor_pressure`: IEC 60534-8-4 does not cover flashing."""
    from fluids.control_valve import control_valve_noise_l_2015

    if source.outlet <= vapor_pressure:
        raise ValueError("the liquid flashes")
    level = control_valve_noise_l_2015(
        **source.library_arguments(),
        Psat=1000 * vapor_pressure,
        c=_LIQUID_SPEED_OF_SOUND,
        xFz=cavitation_onset(source.kv, source.fl, source.fd),
        An=LIQUID_EFFICIENCY,
    )
    return float(level)
