"""The calculated plant: what the duties, the drawings and the JSON are read from."""

from dataclasses import dataclass
from functools import cached_property

from kvreport.formula.units import M_WATER, METRE
from kvreport.formula.worksheet import Worksheet
from kvreport.network.finding import Finding
from kvreport.network.hydraulics import Hydraulics, Mode
from kvreport.network.plant import Plant
from kvreport.network.season import SeasonDay, heating_season, season_day


@dataclass(frozen=True)
class PlantResult:
    """Pressures are in kPa gauge, and flows in kg/h."""

    plant: Plant
    #: The plant's section of the note.
    sheet: Worksheet
    hydraulics: Hydraulics
    findings: tuple[Finding, ...]

    @property
    def modes(self) -> tuple[Mode, ...]:
        """Winter, the break and summer."""
        return self.hydraulics.modes

    @cached_property
    def season(self) -> tuple[SeasonDay, ...]:
        """From the design day to +8 °C."""
        return heating_season(self.hydraulics)

    @cached_property
    def summer(self) -> SeasonDay:
        return season_day(self.hydraulics, self.modes[-1])

    @property
    def static_heads(self) -> dict[str, float]:
        """By tag, of each system whose height is stated."""
        heights = ((circuit.tag, circuit.system.height) for circuit in self.plant.circuits)
        return {tag: M_WATER.to_base(height.to(METRE)) for tag, height in heights if height}

    @property
    def setpoints(self) -> dict[str, float]:
        """By tag, of every regulator: a drop, or a pressure."""
        hydraulics = self.hydraulics
        found = {tag: setpoint.held.value for tag, setpoint in hydraulics.setpoints.items()}
        if self.plant.back_pressure:
            found[self.plant.back_pressure.tag] = self.plant.back_pressure.p_in.gauge
        return found | {filling.make_up.tag: filling.setpoint.value for filling in hydraulics.fillings}
