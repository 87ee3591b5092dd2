"""The worksheet of a loop with modes: that of the governing mode, with the checks and working points of all."""

from collections.abc import Sequence
from copy import copy

from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.text import capitalized
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.core.selection import in_modes
from kvreport.nomenclature.values import Value
from kvreport.project.mode_charts import joint_charts
from kvreport.project.mode_checks import joint_checks
from kvreport.project.modes import SizedModes


def _introduction(sized: SizedModes) -> str:
    shown = sized.governing.mode
    if sized.governing.rejected:
        return f"Расчёт приведён для режима «{shown}»."
    return (
        f"Определяющий режим — «{shown}»: в нём требуется наибольшая пропускная способность. Расчёт приведён для "
        "него, а каждая проверка — для её наихудшего режима."
    )


def _conclusion(sized: SizedModes, off: Sequence[str]) -> str:
    names, governing = [each.mode for each in sized.modes], sized.governing.mode
    sentences = []
    if sized.equipment and len(names) > 1:
        if sized.equipment.stated:
            sentences.append(f"Арматура проверена {in_modes(names)}.")
        else:
            others = [name for name in names if name != governing]
            sentences.append(f"Типоразмер выбран по режиму «{governing}» и проверен {in_modes(others)}.")
    if off:
        sentences.append(f"{capitalized(in_modes(off))} контур отключён.")
    return " ".join(sentences)


def joint_sheet(sized: SizedModes, off: Sequence[str]) -> Worksheet:
    """A copy of the governing mode's sheet, with the other modes added; `off` are those without flow."""
    sheet = copy(sized.governing.sheet)
    sheet.parts = {part: list(blocks) for part, blocks in sheet.parts.items()}
    sheet.checks, sheet.recorded = list(sheet.checks), dict(sheet.recorded)
    if conclusion := _conclusion(sized, off):
        sheet.parts[Part.CONCLUSION].insert(0, Paragraph(conclusion))
    if len(sized.modes) == 1:
        return sheet

    sheet.parts[Part.TASK].append(Paragraph(_introduction(sized)))
    shutoffs = [
        each.sheet.recorded[Value.DP_SHUTOFF] for each in sized.modes if Value.DP_SHUTOFF in each.sheet.recorded
    ]
    if shutoffs:
        sheet.record(max(shutoffs, key=lambda drop: drop.value))
    sheet.parts[Part.CHARTS] = joint_charts(sized)
    sheet.checks = joint_checks(sized)
    return sheet
