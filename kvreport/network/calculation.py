"""Calculating a plant, and writing its section of the note."""

from kvreport.formula.worksheet import Worksheet
from kvreport.network.hydraulics import Hydraulics
from kvreport.network.plant import Plant
from kvreport.network.result import PlantResult


def calculate_plant(plant: Plant) -> PlantResult:
    """Raise `ImpossibleSystemError` for a system that the network cannot heat."""
    sheet = Worksheet()
    return PlantResult(plant, sheet, Hydraulics(sheet, plant))
