"""What the note says of a known valve whose flow or drop was sought."""

from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import ATMOSPHERE, KPA, M3_H, PERCENT
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.core.duty import Sought
from kvreport.methods.core.figures import Figures
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_OUTLET = Term(Symbol("P", "2.абс"), "абсолютное давление на выходе", KPA, Value.P_OUT)
#: These judge how well a valve was chosen for control, which was not asked.
_OF_SIZING = (Rule.TRAVEL, Rule.AUTHORITY)


def describe_sought(sheet: Worksheet, sought: Sought, figures: Figures) -> None:
    """For a sheet that the method has written with the value that was found."""
    opening = "при полном открытии"
    if sought.travel is not None:
        sheet.describe("относительный ход затвора", PERCENT.show_exact(100 * sought.travel))
        opening = f"при ходе {PERCENT.show_exact(100 * sought.travel)}"
    what = "расход" if sought.key == "flow" else "перепад давления"
    task = (
        f"Арматура известна; требуется найти {what} {opening}, когда её пропускная способность равна "
        f"{M3_H.show(sought.kv)}. Он найден последовательными приближениями, без запаса. Расчёт ниже выполнен в прямом "
        "порядке и служит проверкой; заданные потери отнесены к тому же расходу."
    )
    sheet.parts[Part.TASK][0] = Paragraph(task)
    sheet.checks[:] = [check for check in sheet.checks if check.id not in _OF_SIZING]
    if sought.choked:
        sheet.checks[:] = [check for check in sheet.checks if check.id != Rule.CHOKED]
        comment = (
            "Поток заперт, и расход найден с учётом этого по IEC 60534-2-1. Формула метода запирания не учитывает, "
            "поэтому даёт меньшую пропускную способность."
        )
        sheet.check(Check.of(Rule.CHOKED, "warning", comment=comment))
    sheet.parts[Part.CONCLUSION].insert(0, Paragraph(_answer(sheet, sought, figures, opening)))


def _answer(sheet: Worksheet, sought: Sought, figures: Figures, opening: str) -> str:
    assert figures.kv_drop is not None
    drop = KPA.show(figures.kv_drop)
    if sought.key == "flow":
        flow = sought.value.unit.show(sought.value.magnitude)
        return f"{opening.capitalize()} и перепаде {drop} арматура пропускает {flow}."
    text = f"{opening.capitalize()} арматура пропускает заданный расход с перепадом {drop}"
    if sought.key == "dp_available":
        text += f" (на всём участке {KPA.show(sought.value.value)})"
    if figures.inlet_pressure is None:
        return f"{text}."
    if Value.P_OUT not in sheet.recorded:
        sheet.record(Var(_OUTLET, figures.inlet_pressure - figures.kv_drop))
    return f"{text}; давление за ней {KPA.show(figures.inlet_pressure - figures.kv_drop - ATMOSPHERE)} (изб.)."
