"""The «Вывод» part of a loop."""

from kvreport.catalog.designation import designation
from kvreport.catalog.selection import KVS
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.text import NBSP, capitalized
from kvreport.formula.units import NEWTON
from kvreport.formula.worksheet import Worksheet
from kvreport.nomenclature.values import Value


def _particulars(valve: Valve) -> str:
    traits = valve.traits
    facts = [
        valve.series and valve.series.maker and f"изготовитель — {valve.series.maker}",
        valve.dn and f"DN{NBSP}{valve.dn}",
        str(Var(KVS, valve.kvs, given=True)),
        traits.pn and f"PN{NBSP}{exact(traits.pn)}",
        traits.t_max and f"температура среды до {traits.t_max}",
        valve.curve and f"пропускная характеристика {valve.curve.title}",
    ]
    text = capitalized("; ".join(fact for fact in facts if isinstance(fact, str))) + "."
    if actuator := valve.actuator:
        force = NEWTON.show_exact(actuator.force.value)
        text += f" Привод — {actuator.name} с осевым усилием {force}, заказывается отдельно"
        text += "." if actuator.model else "; модель выбирают по этому усилию."
    return text


def _verdict(sheet: Worksheet, title: str, valve: Valve | None) -> list[Paragraph]:
    failed = sheet.status == "failed"
    if valve is None and failed:
        return [Paragraph("Арматура не выбрана.", kind="verdict")]
    if valve is None:
        required = sheet.recorded.get(Value.KV_REQUIRED)
        need = f"Требуется {title} с {KVS} не менее {required.amount}." if required else "Расчёт выполнен."
        return [Paragraph(need, kind="verdict"), Paragraph("Серия арматуры не задана, типоразмер не подбирался.")]
    name = f"{title} {(designation(valve) or valve.label)}"
    if failed:
        text = f"{capitalized(name)} не может быть принят: выполняются не все проверки."
        return [Paragraph(text, kind="verdict")]
    return [Paragraph(f"К установке принят {name}.", kind="verdict"), Paragraph(_particulars(valve))]


def conclude(sheet: Worksheet, title: str, valve: Valve | None) -> None:
    """Put the verdict before whatever the method has written in the conclusion, and open points after it.

    `title` is what the valve is called, in lower case.
    """
    failures = [Paragraph(check.text) for check in sheet.checks if check.status == "failed"]
    sheet.parts[Part.CONCLUSION][:0] = [*_verdict(sheet, title, valve), *failures]
    sheet.begin(Part.CONCLUSION)
    for check in sheet.checks:
        if check.status == "warning":
            sheet.say(f"Замечание. {check.text}")
    if skipped := sheet.skipped():
        sheet.say(f"Из-за нехватки данных не проверено: {skipped}.")
