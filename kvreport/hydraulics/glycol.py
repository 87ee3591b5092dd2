"""Solutions of glycols in water, by Melinder's correlations. Temperatures in °C."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

from kvreport.formula.numbers import number
from kvreport.hydraulics.water import OutOfRangeError

Glycol = Literal["ethylene-glycol", "propylene-glycol"]

#: Beyond these the library clamps its arguments and answers all the same.
MAX_SHARE, T_MAX = 0.6, 100.0


@cache
def _fluid(glycol: Glycol, share: float) -> Any:
    from scp.ethylene_glycol import EthyleneGlycol
    from scp.propylene_glycol import PropyleneGlycol

    if not 0 <= share <= MAX_SHARE:
        raise OutOfRangeError("Свойства растворов гликолей известны при массовой доле до 60 %.")
    return (EthyleneGlycol if glycol == "ethylene-glycol" else PropyleneGlycol)(share)


@dataclass(frozen=True)
class Solution:
    """`share` is the glycol's share of the mass."""

    glycol: Glycol
    share: float

    @property
    def freezing_point(self) -> float:
        return float(_fluid(self.glycol, self.share).freeze_point(self.share))

    @property
    def limits(self) -> str:
        return f"от {number(self.freezing_point, 3)} °C (замерзание) до 100 °C"

    def covers(self, temperature: float) -> bool:
        return self.freezing_point <= temperature <= T_MAX

    def _at(self, temperature: float) -> Any:
        if not self.covers(temperature):
            raise OutOfRangeError(f"Свойства этого раствора известны {self.limits}.")
        return _fluid(self.glycol, self.share)

    def density(self, temperature: float) -> float:
        """kg/m³."""
        return float(self._at(temperature).density(temperature))

    def kinematic_viscosity(self, temperature: float) -> float:
        """mm²/s."""
        return 1e6 * float(self._at(temperature).viscosity(temperature)) / self.density(temperature)

    def heat_capacity(self, temperature: float) -> float:
        """kJ/(kg·K)."""
        return float(self._at(temperature).specific_heat(temperature)) / 1000
