"""The checks of the pressures along a circuit: its water must not boil, and its system must stay full and whole."""

from collections.abc import Iterator
from dataclasses import dataclass

from kvreport.formula.blocks import Check, CheckStatus
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate, total
from kvreport.formula.units import CELSIUS, KPA
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.methods.common.sources import IF97
from kvreport.network.finding import Finding, rounded_up, titled
from kvreport.network.givens import CircuitGivens, RoomHeating
from kvreport.network.hydraulics import Hydraulics, Mode
from kvreport.network.losses import drops
from kvreport.network.make_up import METRE_OF_WATER, lowest_return
from kvreport.network.paths import Corner, Element, ElementKind, boiling_pressure, network_ends
from kvreport.network.sources import SP_124, SP_510
from kvreport.nomenclature.checks import Rule

#: kPa by which the return must exceed a dependent system's static head.
_ABOVE_STATIC = 50.0
_BEHIND: dict[ElementKind, str] = {
    "supply-losses": "в подающем трубопроводе за узлом ввода",
    "dp-regulator": "за регулятором",
    "valve": "за клапаном",
    "pump": "за насосом",
    "load": "на выходе из потребителя",
    "common-losses": "в общем обратном трубопроводе",
    "first-stage": "за первой ступенью",
    "return-losses": "в обратном трубопроводе ввода",
    "back-pressure": "за регулятором",
}


def _shown(sheet: Worksheet, sentence: str, own: CircuitGivens, index: str, meaning: str, value: Expr) -> Var:
    """A pressure that is an input as it stands needs no step."""
    return value if isinstance(value, Var) else sheet.step(sentence, own.term("P", index, meaning, KPA), value)


def held_return(hydraulics: Hydraulics, highest: bool = False) -> Var:
    """The lowest or highest pressure at the end of the plant's own return: the network's, or the back pressure."""
    givens = hydraulics.givens
    ends = [givens.winter.back.high, givens.summer.back.high] if highest else [lowest_return(givens)]
    return max(filter(None, [*ends, givens.back_pressure]), key=lambda end: end.value)


@dataclass(frozen=True)
class _Point:
    """Somewhere along a circuit; `tag` is of the regulator that has this water at its inlet or outlet."""

    mode: Mode
    place: str
    pressure: Expr
    temperature: float
    tag: str | None

    @property
    def reserve(self) -> float:
        return evaluate(self.pressure) - boiling_pressure(self.temperature)


def _points(mode: Mode, elements: tuple[Element, ...]) -> Iterator[_Point]:
    start = network_ends(mode.weather.pressures, Corner.LOWEST)[0]
    yield _Point(mode, "на вводе", start, mode.weather.t_supply.value, None)
    for element in elements:
        yield _Point(
            mode, f"{_BEHIND[element.kind]} {element.tag or ''}".strip(), element.outlet, element.t_out, element.tag
        )


def _nearest_to_boiling(hydraulics: Hydraulics, tag: str, idle: bool) -> _Point:
    paths = ((mode, mode.paths(Corner.LOWEST, idle).get(tag)) for mode in hydraulics.modes)
    points = (point for mode, elements in paths if elements for point in _points(mode, elements))
    return min(points, key=lambda point: point.reserve)


def boiling(sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens) -> Finding:
    """Boiling at the design flows fails the circuit; if it needs the losses to vanish, it is a warning."""
    point, idle = (_nearest_to_boiling(hydraulics, own.tag, idle) for idle in (False, True))
    severity: CheckStatus = "failed"
    where = f"в режиме «{point.mode.name}» {point.place}"
    if point.reserve > 0 >= idle.reserve:
        point, severity = idle, "warning"
        where = f"в режиме «{point.mode.name}» при малых расходах {point.place}"
    lead = f"В контуре {own.tag} вода ближе всего к вскипанию {where}."
    if isinstance(point.pressure, Var):
        sheet.say(f"{lead} Наименьшее давление там равно {point.pressure.term}.")
    least = _shown(
        sheet,
        f"{lead} Наименьшее давление там определяют по формуле",
        own,
        "min",
        "наименьшее давление",
        point.pressure,
    )
    vapor = _vapor(sheet, own, "нас", point.temperature)
    advice = f"Вода вскипает {where}. Следует повысить там давление или перенести арматуру на обратный трубопровод."
    rule = Rule.PLANT_BOILING
    check = judge(rule, compare(least, ">", vapor), advice, severity, SP_124.at("пункт 8.9"), titled(rule, own.tag))
    return Finding(check, tuple(dict.fromkeys([own.tag, point.tag or own.tag])), -min(point.reserve, idle.reserve))


def _vapor(sheet: Worksheet, own: CircuitGivens, index: str, temperature: float) -> Var:
    return sheet.introduce(
        f"Вода с температурой {CELSIUS.show(temperature)} вскипает при избыточном давлении",
        Var(own.term("P", index, "избыточное давление насыщенного пара", KPA), boiling_pressure(temperature)),
        IF97.at(),
    )


def top_of_system(
    sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens, system: RoomHeating
) -> Iterator[Finding]:
    """The top of a dependent system must neither boil nor run dry."""
    boils = f"Отсутствие вскипания в верхней точке системы ({own.tag})"
    filled = titled(Rule.STATIC_HEAD, own.tag)
    if system.height is None:
        for rule, title in ((Rule.PLANT_BOILING, boils), (Rule.STATIC_HEAD, filled)):
            check = Check.of(rule, "skipped", comment="Не задана высота системы (system.height).", title=title)
            yield Finding(check, (own.tag,))
        return
    back = held_return(hydraulics)
    static = sheet.step(
        f"Статическое давление системы контура {own.tag} определяют по формуле",
        own.term("P", "ст", "статическое давление системы", KPA),
        METRE_OF_WATER * system.height,
    )
    top = sheet.step(
        "Наименьшее давление в её верхней точке определяют по формуле",
        own.term("P", "в", "давление в верхней точке системы", KPA),
        back - static,
    )
    vapor = _vapor(sheet, own, "нас.в", system.t_supply.value)
    setpoint = rounded_up(static.value + max(_ABOVE_STATIC, vapor.value + 1))
    advice = f"Нужен регулятор подпора с уставкой не ниже {KPA.show(setpoint)} изб."
    downstream = _highest(hydraulics, own)[0]
    if system.p_max and setpoint + evaluate(downstream) - held_return(hydraulics, True).value > system.p_max.value:
        advice = "Подпора, который для этого нужен, система не выдержит; её следует присоединить по независимой схеме."
    check = judge(Rule.PLANT_BOILING, compare(top, ">", vapor), advice, "failed", SP_124.at("пункт 8.9"), boils)
    yield Finding(check, (own.tag,), vapor.value - top.value)
    advice = f"Верхняя часть системы может опорожниться. {advice}"
    check = judge(Rule.STATIC_HEAD, compare(top, "≥", _ABOVE_STATIC), advice, "warning", SP_510.at("пункт 5.9"), filled)
    yield Finding(check, (own.tag,), _ABOVE_STATIC - top.value)


def _highest(hydraulics: Hydraulics, own: CircuitGivens) -> tuple[Expr, bool]:
    """The highest pressure in a dependent system, and whether it is the supply's, for want of a valve ahead."""
    givens, branch = hydraulics.givens, hydraulics.plant.branch_of(own.circuit)
    if "return" in (own.circuit.position, branch.regulator.position if branch.regulator else None):
        return max(givens.winter.supply.high, givens.summer.supply.high, key=lambda supply: supply.value), True
    options = []
    for mode in hydraulics.modes:
        losses = mode.day.losses
        common = losses.by_tag.get(branch.regulator.tag) if branch.regulator else None
        end = max(filter(None, [mode.weather.pressures.back.high, givens.back_pressure]), key=lambda end: end.value)
        options.append(total([end, *drops(losses.back, losses.first_stage, common, losses.by_tag.get(own.tag))]))
    return max(options, key=evaluate), False


def highest_system_pressure(hydraulics: Hydraulics, tag: str) -> float:
    """kPa gauge, in the dependent system of the circuit `tag`."""
    return evaluate(_highest(hydraulics, hydraulics.givens.circuits[tag])[0])


def system_pressure(sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens, system: RoomHeating) -> Finding:
    expression, from_supply = _highest(hydraulics, own)
    sentence = f"Наибольшее давление в системе контура {own.tag} определяют по формуле"
    highest = _shown(sheet, sentence, own, "max", "наибольшее давление в системе", expression)
    advice = "Систему следует присоединить по независимой схеме."
    if from_supply:
        advice = (
            "Когда арматура на обратном трубопроводе закрыта, система оказывается под давлением подающего. "
            "Следует перенести арматуру на подающий трубопровод или присоединить систему по независимой схеме."
        )
    return within_p_max(own, system, highest, advice, (own.tag,))


def within_p_max(own: CircuitGivens, system: RoomHeating, highest: Var, advice: str, tags: tuple[str, ...]) -> Finding:
    rule, clause = Rule.SYSTEM_PRESSURE, SP_124.at("пункт 8.10")
    if system.p_max is None:
        comment = f"Не задано допустимое давление системы (system.p_max); она должна выдерживать {highest.amount} изб."
        return Finding(Check.of(rule, "skipped", "", comment, clause, titled(rule, own.tag)), tags)
    check = judge(rule, compare(highest, "≤", system.p_max), advice, "failed", clause, titled(rule, own.tag))
    return Finding(check, tags, highest.value - system.p_max.value)
