"""Sizing a loop of the plant, and giving it the plant's checks that concern it."""

from collections.abc import Sequence
from dataclasses import replace

from kvreport.catalog.model import Series
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.worksheet import Worksheet
from kvreport.nomenclature.checks import Rule
from kvreport.project.modes import SizedModes, size
from kvreport.project.plant_reading import PlantLoop

#: Where these fail, the method's own complaint that no drop is left says less, and names keys that the case lacks.
_NO_DROP = (Rule.NETWORK_DROP, Rule.BACK_PRESSURE, Rule.MAKE_UP)


def _fails(sized: SizedModes) -> bool:
    return any(mode.sheet.status == "failed" for mode in sized.modes)


def size_in_plant(entry: PlantLoop, catalogs: Sequence[Series], lacking: str | None) -> SizedModes:
    """`lacking` is the tag of the regulator that serves the loop, if none has been found for it."""
    findings = []
    if lacking:
        comment = f"Регулятор {lacking} не выбран, поэтому принятые перепад и давление не обеспечены."
        findings.append(Check.of(Rule.FEED, "warning", comment=comment))
    duties = [replace(each.duty, findings=tuple(findings)) for each in entry.duties]
    sized = size([replace(duty, step_up=True) for duty in duties], catalogs)
    if sized.equipment and _fails(sized):
        # The size that is slow enough may be too large for the least flow.
        smaller = size(duties, catalogs)
        sized = sized if _fails(smaller) else smaller
    for mode, each in zip(sized.modes, entry.duties, strict=True):
        for variable in each.values:
            mode.sheet.record(variable)
    return sized


def add_plant_checks(sheet: Worksheet, entry: PlantLoop) -> None:
    sheet.parts[Part.TASK].append(Paragraph("Расходы, температуры и давления взяты из расчёта теплового пункта."))
    own = [finding.check for finding in entry.plant.findings if entry.loop.tag in finding.tags]
    if any(check.id in _NO_DROP and check.status == "failed" for check in own):
        sheet.checks[:] = [check for check in sheet.checks if check.id != Rule.DP_VALVE]
    made = {check.id for check in sheet.checks}
    sheet.checks += (check for check in own if check.id not in made)
