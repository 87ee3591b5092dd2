"""The «Вывод» part of a loop."""

from collections.abc import Iterable

from kvreport.catalog.terms import KVS
from kvreport.formula.blocks import Check, Paragraph, Part, lacking_input, requirements
from kvreport.formula.text import lowered
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.core.equipment import Equipment
from kvreport.methods.core.loop import Loop
from kvreport.nomenclature.values import Value

_ACCEPTED_IF = "Принята при условии, что поставщик подтвердит следующее"


def _conditions(sheet: Worksheet, lead: str) -> list[Paragraph]:
    listed = requirements(sheet.checks)
    return [Paragraph(f"{lead}: {'; '.join(listed)}.")] if listed else []


def unchecked_text(checks: Iterable[Check]) -> str:
    """The checks that lack input, then the keys that would let them be made; empty if there are none."""
    lacking = lacking_input(checks)
    titles = "; ".join(lowered(check.title) for check in lacking)
    return " ".join([f"{titles}.", *dict.fromkeys(check.comment for check in lacking)]) if lacking else ""


def _verdict(sheet: Worksheet, loop: Loop, equipment: Equipment | None) -> list[Paragraph]:
    if sheet.status == "failed":
        return [Paragraph(equipment.refused if equipment else "Арматура не выбрана.", kind="verdict")]
    if equipment:
        particulars = [Paragraph(equipment.particulars)] if equipment.particulars else []
        return [Paragraph(equipment.accepted, kind="verdict"), *particulars, *_conditions(sheet, _ACCEPTED_IF)]
    if not isinstance(loop, ValveLoop):
        return [Paragraph("Расчёт выполнен.", kind="verdict")]
    required = sheet.recorded.get(Value.KV_REQUIRED)
    need = f"Требуется {loop.valve_title} с {KVS} не менее {required.amount}." if required else "Расчёт выполнен."
    return [
        Paragraph(need, kind="verdict"),
        Paragraph("Серия арматуры не задана, типоразмер не подбирался."),
        *_conditions(sheet, "Требования к арматуре"),
    ]


def conclude(sheet: Worksheet, loop: Loop, equipment: Equipment | None) -> None:
    """Put the verdict before whatever the method has written in the conclusion, and open points after it."""
    failures = [Paragraph(check.text) for check in sheet.checks if check.status == "failed"]
    sheet.parts[Part.CONCLUSION][:0] = [*_verdict(sheet, loop, equipment), *failures]
    sheet.begin(Part.CONCLUSION)
    for check in sheet.checks:
        if check.status == "warning":
            sheet.say(f"Замечание. {check.text}")
    if unchecked := unchecked_text(sheet.checks):
        sheet.say(f"Из-за нехватки данных не проверено: {unchecked}")
