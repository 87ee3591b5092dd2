"""The «Вывод» part of a loop."""

from kvreport.catalog.terms import KVS
from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.core.equipment import Equipment
from kvreport.methods.core.loop import Loop
from kvreport.nomenclature.values import Value


def _verdict(sheet: Worksheet, loop: Loop, equipment: Equipment | None) -> list[Paragraph]:
    if sheet.status == "failed":
        return [Paragraph(equipment.refused if equipment else "Арматура не выбрана.", kind="verdict")]
    if equipment:
        particulars = [Paragraph(equipment.particulars)] if equipment.particulars else []
        return [Paragraph(equipment.accepted, kind="verdict"), *particulars]
    if not isinstance(loop, ValveLoop):
        return [Paragraph("Расчёт выполнен.", kind="verdict")]
    required = sheet.recorded.get(Value.KV_REQUIRED)
    need = f"Требуется {loop.valve_title} с {KVS} не менее {required.amount}." if required else "Расчёт выполнен."
    return [Paragraph(need, kind="verdict"), Paragraph("Серия арматуры не задана, типоразмер не подбирался.")]


def conclude(sheet: Worksheet, loop: Loop, equipment: Equipment | None) -> None:
    """Put the verdict before whatever the method has written in the conclusion, and open points after it."""
    failures = [Paragraph(check.text) for check in sheet.checks if check.status == "failed"]
    sheet.parts[Part.CONCLUSION][:0] = [*_verdict(sheet, loop, equipment), *failures]
    sheet.begin(Part.CONCLUSION)
    for check in sheet.checks:
        if check.status == "warning":
            sheet.say(f"Замечание. {check.text}")
    if skipped := sheet.skipped():
        sheet.say(f"Из-за нехватки данных не проверено: {skipped}.")
