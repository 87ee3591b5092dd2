"""Air and natural gas, and the outflow of an ideal gas through a nozzle."""

import math
from dataclasses import dataclass

from kvreport.formula.expr import Const, Expr, Operand, evaluate, ln, sqrt
from kvreport.formula.units import ZERO_CELSIUS

#: m³/kmol of an ideal gas at 0 °C and 101.325 kPa.
MOLAR_VOLUME = 22.414
_E = Const(math.e, "e")


@dataclass(frozen=True)
class KnownGas:
    """Handbook figures. `origin` tells the reader what they stand for."""

    origin: str
    normal_density: float  # kg/m³
    heat_capacity_ratio: float
    normal_viscosity: float  # mPa·s
    sutherland: float  # K
    #: °C. Below it the gas may be a liquid.
    critical_temperature: float

    def viscosity(self, kelvin: float) -> float:
        """Dynamic, mPa·s, by Sutherland's law."""
        rise = (ZERO_CELSIUS + self.sutherland) / (kelvin + self.sutherland)
        return self.normal_viscosity * rise * math.pow(kelvin / ZERO_CELSIUS, 1.5)


KNOWN_GASES = {
    "air": KnownGas("справочное значение для сухого воздуха", 1.293, 1.4, 0.01716, 110.4, -140.6),
    "natural-gas": KnownGas("типовое значение для газа, близкого по составу к метану", 0.73, 1.31, 0.0103, 162, -82.6),
}


def _is_isothermal(kappa: Expr | float) -> bool:
    """Next to κ = 1 the general formulas are 0/0, and their limits stand in."""
    return (evaluate(kappa) if isinstance(kappa, Expr) else kappa) - 1 < 1e-6


def critical_nozzle_ratio(kappa: Operand) -> Operand:
    """The P2/P1 at which a nozzle chokes."""
    if not _is_isothermal(kappa):
        ratio: Operand = (2 / (kappa + 1)) ** (kappa / (kappa - 1))
        return ratio
    if isinstance(kappa, Expr):
        return 1 / sqrt(_E)
    return math.exp(-0.5)


def nozzle_factor(kappa: Operand, ratio: Operand, throat: Operand) -> Operand:
    """B, the mass flow of a gas as a share of an incompressible one's; `ratio` is P2/P1, below 1.

    `throat` is the larger of `ratio` and the critical ratio. This meets the table of ГОСТ 16443-70, §4.
    """
    if _is_isothermal(kappa):
        return throat * sqrt(ln(1 / throat) / (1 - ratio))
    work: Operand = throat ** (2 / kappa) - throat ** ((kappa + 1) / kappa)
    return sqrt(kappa / (kappa - 1) * (work / (1 - ratio)))


def nozzle_factor_at(kappa: float, ratio: float) -> float:
    """B for any P2/P1 from 0 to 1."""
    return 1.0 if ratio >= 1 else nozzle_factor(kappa, ratio, max(ratio, critical_nozzle_ratio(kappa)))
