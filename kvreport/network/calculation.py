"""Calculating a plant, and writing its section of the note."""

from kvreport.formula.blocks import Part
from kvreport.formula.worksheet import Worksheet
from kvreport.network import tables
from kvreport.network.checks import write_checks
from kvreport.network.hydraulics import Hydraulics
from kvreport.network.plant import Plant
from kvreport.network.remarks import write_conclusion, write_task
from kvreport.network.result import PlantResult


def calculate_plant(plant: Plant) -> PlantResult:
    """Raise `ImpossibleSystemError` for a system that the network cannot heat."""
    sheet = Worksheet()
    write_task(sheet, plant)
    hydraulics = Hydraulics(sheet, plant)
    sheet.add(tables.loads_table(hydraulics))
    sheet.add(tables.flows_table(hydraulics))
    sheet.add(tables.pressures_table(hydraulics))
    findings = write_checks(sheet, hydraulics)
    sheet.begin(Part.INPUTS)
    if hydraulics.givens.assumptions:
        sheet.add(tables.assumptions_table(hydraulics.givens.assumptions))
    write_conclusion(sheet, hydraulics)
    return PlantResult(plant, sheet, hydraulics, findings)
