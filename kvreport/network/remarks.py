"""What the plant's section says in words: the task, advice on the scheme, and the conclusion."""

from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.numbers import exact, number
from kvreport.formula.units import CELSIUS, KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.network.hydraulics import Hydraulics
from kvreport.network.plant import Plant
from kvreport.network.sources import SP_124, SP_510

#: Two stages suit a supply at least this hot, °C, and hot water between these shares of heating (СП 510, 5.12).
_TWO_STAGE_SUPPLY, _TWO_STAGE_SHARES = 130.0, (0.2, 1.2)
_LINES = {"supply": "подающем", "return": "обратном"}


def write_task(sheet: Worksheet, plant: Plant) -> None:
    network = plant.network
    systems = "; ".join(f"{circuit.tag} — {circuit.system.title}" for circuit in plant.circuits)
    sheet.begin(Part.TASK)
    sheet.say(
        "Требуется по техническим условиям и тепловым нагрузкам определить расходы и давления, по которым выбирают "
        f"арматуру теплового пункта. К сети с графиком {exact(network.t_supply.value)}/"
        f"{CELSIUS.show_exact(network.t_return.value)} присоединены контуры: {systems}."
    )
    sentences = []
    for branch in plant.branches:
        tags = ", ".join(circuit.tag for circuit in branch.circuits)
        circuits = f"{'контурах' if len(branch.circuits) > 1 else 'контуре'} {tags}"
        if regulator := branch.regulator:
            line = _LINES[regulator.position]
            sentences.append(f"Перепад на {circuits} держит регулятор {regulator.tag} на {line} трубопроводе.")
        else:
            sentences.append(f"На {circuits} действует перепад самой сети.")
    if plant.back_pressure:
        sentences.append(f"Последним на обратном трубопроводе стоит регулятор подпора {plant.back_pressure.tag}.")
    sentences += (f"Систему {filled.tag} подпитывает регулятор {own.tag}." for own, filled in plant.make_ups)
    sheet.say(" ".join(sentences))


def _remark_on_stages(sheet: Worksheet, plant: Plant) -> None:
    heaters = [circuit for circuit in plant.circuits if circuit.system.kind == "hot-water"]
    heating = sum(circuit.heat_load.value for circuit in plant.circuits if circuit.system.kind == "heating")
    if not (heaters and heating):
        return
    share, (least, most) = sum(heater.heat_load.value for heater in heaters) / heating, _TWO_STAGE_SHARES
    two_suit = plant.network.t_supply.value >= _TWO_STAGE_SUPPLY and least <= share <= most
    if others := [heater.tag for heater in heaters if (heater.system.connection == "two-stage") != two_suit]:
        sheet.remark(
            f"Для {', '.join(others)} принята {'одно' if two_suit else 'двух'}ступенчатая схема. Нагрузка горячего "
            f"водоснабжения составляет {number(share, 3)} отопительной; две ступени рекомендуются при графике "
            "130/70\u00a0°C и выше и отношении нагрузок от 0,2 до 1,2, а в остальных случаях — одна.",
            SP_510.at("пункт 5.12"),
        )


def write_conclusion(sheet: Worksheet, hydraulics: Hydraulics) -> None:
    plant = hydraulics.plant
    sheet.begin(Part.CONCLUSION)
    sheet.add(Paragraph(_verdict(sheet), kind="verdict"))
    for status in ("failed", "warning"):
        for check in sheet.checks:
            if check.status == status:
                sheet.say(check.text)
    if skipped := sheet.skipped():
        sheet.say(f"Не проверено: {skipped}.")
    settings = [f"{tag} — перепад {setpoint.held.amount}" for tag, setpoint in hydraulics.setpoints.items()]
    if plant.back_pressure:
        settings.append(f"{plant.back_pressure.tag} — давление {KPA.show(plant.back_pressure.p_in.gauge)} изб.")
    settings += (f"{own.make_up.tag} — давление {own.setpoint.amount} изб." for own in hydraulics.fillings)
    if settings:
        sheet.say(f"Уставки регуляторов: {'; '.join(settings).removesuffix('.')}.")
    _remark_on_stages(sheet, plant)
    if len(plant.two_stage) > 1:
        sheet.remark("Тепло обратной воды разделено между первыми ступенями по нагрузкам, а их потери сложены в запас.")
    if plant.back_pressure:
        sheet.remark("Регулятору подпора нужна обводная линия с обратным клапаном.", SP_510.at("пункт 5.8"))
    if plant.network.p_design is None:
        sheet.remark(
            f"Номинальное давление арматуры выбрано по {hydraulics.givens.p_design}. Оно должно покрывать наибольшее "
            "давление у источника тепла, которое следует запросить у теплоснабжающей организации и задать ключом "
            "p_design.",
            SP_124.at("пункт 10.6 б"),
        )


def _verdict(sheet: Worksheet) -> str:
    if sheet.status == "failed":
        return "При заданных технических условиях схема теплового пункта неработоспособна."
    if sheet.status == "warning":
        return "Схема теплового пункта работоспособна, но к ней есть замечания."
    if sheet.skipped():
        return "Схема теплового пункта проверена не полностью; по выполненным проверкам замечаний нет."
    return "Схема теплового пункта работоспособна во всех режимах."
