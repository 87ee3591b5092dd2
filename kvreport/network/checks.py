"""The checks of the plant as a whole. Each is also a check of the loops that it concerns."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from kvreport.formula.blocks import Check, CheckStatus
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate, total
from kvreport.formula.units import CELSIUS, KPA, M_WATER
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.inputs.plausibility import unusual_values
from kvreport.methods.common.sources import IF97
from kvreport.network.budget import common_losses, inlet_losses
from kvreport.network.givens import CircuitGivens, HotWater, RoomHeating
from kvreport.network.hydraulics import Hydraulics, Mode
from kvreport.network.losses import drops
from kvreport.network.make_up import METRE_OF_WATER, Filling, lowest_return
from kvreport.network.paths import Corner, Element, ElementKind, boiling_pressure, network_ends
from kvreport.network.plant import PLANT_KEYS, Branch
from kvreport.network.sources import SP_124, SP_510
from kvreport.nomenclature.checks import Rule

#: kPa: the least pressure in the return, and by how much it must exceed a dependent system's static head.
_LEAST_RETURN = _ABOVE_STATIC = 50.0
#: kPa that circuits may get beyond their need without a regulator, and that a first stage may lose without a bypass.
_LARGEST_SURPLUS, _LARGEST_FIRST_STAGE = 200.0, 50.0
_LOSSES_NAMED = 3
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


@dataclass(frozen=True)
class Finding:
    """A check, and the loops that it concerns. `lack` is by how many kPa it misses its limit."""

    check: Check
    tags: tuple[str, ...]
    lack: float = 0.0


def rounded_up(value: float, step: float = 10.0) -> float:
    return math.ceil(value / step - 1e-9) * step


def _about(rule: Rule, tag: str) -> str:
    return f"{rule.heading} ({tag})"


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


def _boiling(sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens) -> Finding:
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
    check = judge(rule, compare(least, ">", vapor), advice, severity, SP_124.at("пункт 8.9"), _about(rule, own.tag))
    return Finding(check, tuple(dict.fromkeys([own.tag, point.tag or own.tag])), -min(point.reserve, idle.reserve))


def _vapor(sheet: Worksheet, own: CircuitGivens, index: str, temperature: float) -> Var:
    return sheet.introduce(
        f"Вода с температурой {CELSIUS.show(temperature)} вскипает при избыточном давлении",
        Var(own.term("P", index, "избыточное давление насыщенного пара", KPA), boiling_pressure(temperature)),
        IF97.at(),
    )


def _top(sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens, system: RoomHeating) -> Iterator[Finding]:
    """The top of a dependent system must neither boil nor run dry."""
    boils = f"Отсутствие вскипания в верхней точке системы ({own.tag})"
    filled = _about(Rule.STATIC_HEAD, own.tag)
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


def _system_pressure(sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens, system: RoomHeating) -> Finding:
    expression, from_supply = _highest(hydraulics, own)
    sentence = f"Наибольшее давление в системе контура {own.tag} определяют по формуле"
    highest = _shown(sheet, sentence, own, "max", "наибольшее давление в системе", expression)
    advice = "Систему следует присоединить по независимой схеме."
    if from_supply:
        advice = (
            "Когда арматура на обратном трубопроводе закрыта, система оказывается под давлением подающего. "
            "Следует перенести арматуру на подающий трубопровод или присоединить систему по независимой схеме."
        )
    return _within_p_max(own, system, highest, advice, (own.tag,))


def _within_p_max(own: CircuitGivens, system: RoomHeating, highest: Var, advice: str, tags: tuple[str, ...]) -> Finding:
    rule, clause = Rule.SYSTEM_PRESSURE, SP_124.at("пункт 8.10")
    if system.p_max is None:
        comment = f"Не задано допустимое давление системы (system.p_max); она должна выдерживать {highest.amount} изб."
        return Finding(Check.of(rule, "skipped", "", comment, clause, _about(rule, own.tag)), tags)
    check = judge(rule, compare(highest, "≤", system.p_max), advice, "failed", clause, _about(rule, own.tag))
    return Finding(check, tags, highest.value - system.p_max.value)


def _return_temperature(hydraulics: Hydraulics, own: CircuitGivens) -> Finding:
    leaving = hydraulics.modes[0].flows.draws[own.tag].t_leaving
    condition = compare(
        Var(own.term("τ", "2", "температура сетевой воды после контура", CELSIUS), leaving),
        "≤",
        hydraulics.givens.t_return,
    )
    advice = "В расчётном режиме вода возвращается горячее, чем по графику сети. Следует снизить system.t_return."
    rule = Rule.RETURN_TEMPERATURE
    return Finding(
        judge(rule, condition, advice, "warning", SP_510.at("пункт 12.3"), _about(rule, own.tag)), (own.tag,)
    )


def _largest_losses(hydraulics: Hydraulics, branch: Branch, mode: Mode) -> str:
    plant, losses = hydraulics.plant, mode.day.losses
    working = [circuit.tag for circuit in branch.circuits if circuit.tag in mode.flows.draws]
    neediest = max(working, key=lambda tag: hydraulics.needs[tag].circuit.value)
    found = [*inlet_losses(plant, losses), *common_losses(plant, branch, losses), losses.by_tag.get(neediest)]
    named = [(f"на клапане {neediest}", mode.valve_drops[neediest].value)]
    named += ((loss.where, loss.drop.value) for loss in found if loss)
    named.sort(key=lambda pair: -pair[1])
    return "; ".join(f"{where} — {KPA.show(value)}" for where, value in named[:_LOSSES_NAMED])


def _network_drop(hydraulics: Hydraulics, branch: Branch) -> Finding:
    key = branch.regulator.tag if branch.regulator else None
    mode = min((mode for mode in hydraulics.modes if key in mode.spare), key=lambda mode: mode.spare[key].value)
    spare = mode.spare[key]
    shortfall = f"не хватает {KPA.show(-spare.value)}" if spare.value else "перепад исчерпан"
    advice = (
        f"В режиме «{mode.name}» {shortfall}{', не считая перепада на самом регуляторе' if key else ''}. "
        f"Наибольшие потери: {_largest_losses(hydraulics, branch, mode)}."
    )
    tags = branch.heads
    if key is None and spare.value < 0:
        # A circuit that needs little may still get its flow.
        tags = tuple(tag for tag in tags if _starves(hydraulics, tag)) or tags
    title = _about(Rule.NETWORK_DROP, ", ".join(branch.heads))
    return Finding(
        judge(Rule.NETWORK_DROP, compare(spare, ">" if key else "≥", 0.0), advice, title=title), tags, -spare.value
    )


def _starves(hydraulics: Hydraulics, tag: str) -> bool:
    need = hydraulics.needs[tag].circuit.value
    return any(mode.across(tag, Corner.LEAST_DROP) < need for mode in hydraulics.modes if tag in mode.flows.draws)


def _setpoint(hydraulics: Hydraulics, tag: str) -> Finding:
    setpoint = hydraulics.setpoints[tag]
    advice = "При заданной уставке расчётный расход не пройдёт. Следует повысить её или убрать ключ setpoint."
    check = judge(
        Rule.SETPOINT, compare(setpoint.held, "≥", setpoint.required), advice, title=_about(Rule.SETPOINT, tag)
    )
    return Finding(check, (tag,), setpoint.required.value - setpoint.held.value)


def _surplus(sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens) -> Finding:
    working = [mode for mode in hydraulics.modes if own.tag in mode.flows.draws]
    mode = max(working, key=lambda mode: mode.across(own.tag, Corner.LARGEST_DROP))
    losses = mode.day.losses
    taken = [*drops(losses.supply, losses.first_stage, losses.back), hydraulics.needs[own.tag].circuit]
    surplus = sheet.step(
        f"Перед контуром {own.tag} нет регулятора перепада. Наибольший избыток перепада, в режиме «{mode.name}», "
        "определяют по формуле",
        own.term("ΔP", "изб", "избыток располагаемого перепада", KPA),
        mode.inlet_drops.largest - total(taken),
    )
    advice, rule = "При таком избытке следует поставить регулятор перепада давления.", Rule.DP_SURPLUS
    condition = compare(surplus, "≤", _LARGEST_SURPLUS)
    return Finding(
        judge(rule, condition, advice, "warning", SP_510.at("пункт 12.3"), _about(rule, own.tag)), (own.tag,)
    )


def _first_stage(own: CircuitGivens, loss: Var) -> Finding:
    rule, clause = Rule.FIRST_STAGE, SP_510.at("пункт 5.28")
    advice = "При таких потерях первой ступени нужна обводная линия с перепускным клапаном."
    check = judge(rule, compare(loss, "≤", _LARGEST_FIRST_STAGE), advice, "warning", clause, _about(rule, own.tag))
    if own.circuit.system.first_stage is None:
        check = Check.of(
            rule, "skipped", "", "Не заданы потери в первой ступени (system.first_stage).", clause, check.title
        )
    return Finding(check, (own.tag,))


def _filling(hydraulics: Hydraulics, filling: Filling) -> Iterator[Finding]:
    tag, lack = filling.make_up.tag, filling.required.value - filling.feed.value
    head = lack + (filling.pump_head.value if filling.pump_head else 0.0)
    advice = (
        f"Давления в обратном трубопроводе сети не хватает. Нужен подпиточный насос с напором не менее "
        f"{KPA.show(head)} ({M_WATER.show(M_WATER.from_base(head))}); его задают ключом system.pump_head."
    )
    condition = compare(filling.feed, "≥", filling.required)
    yield Finding(judge(Rule.MAKE_UP, condition, advice, title=_about(Rule.MAKE_UP, tag)), (tag,), lack)
    own = hydraulics.givens.circuits[filling.filled.tag]
    assert isinstance(own.system, RoomHeating)
    advice = "Давления подпитки система не выдержит; её следует разделить на зоны по высоте."
    yield _within_p_max(own, own.system, filling.setpoint, advice, (tag,))


def _circuit_findings(sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens) -> Iterator[Finding]:
    system, plant = own.system, hydraulics.plant
    yield _boiling(sheet, hydraulics, own)
    if plant.branch_of(own.circuit).regulator is None:
        yield _surplus(sheet, hydraulics, own)
    if isinstance(system, HotWater):
        if system.first_stage:
            yield _first_stage(own, system.first_stage)
        return
    if system.approach is None:
        yield from _top(sheet, hydraulics, own, system)
        yield _system_pressure(sheet, hydraulics, own, system)
    elif system.p_max and all(filled is not own.circuit for _, filled in plant.make_ups):
        comment = "Давление в независимой системе задаёт подпитка, а её в расчёте нет."
        rule = Rule.SYSTEM_PRESSURE
        yield Finding(Check.of(rule, "skipped", comment=comment, title=_about(rule, own.tag)), (own.tag,))
    yield _return_temperature(hydraulics, own)


def _inlet_findings(hydraulics: Hydraulics) -> Iterator[Finding]:
    plant, givens = hydraulics.plant, hydraulics.givens
    for branch in plant.branches:
        yield _network_drop(hydraulics, branch)
        if branch.regulator and branch.regulator.setpoint:
            yield _setpoint(hydraulics, branch.regulator.tag)
    advice = "В обратный трубопровод может подсасываться воздух. Следует уточнить технические условия."
    condition = compare(lowest_return(givens), "≥", _LEAST_RETURN)
    check = judge(Rule.NETWORK_RETURN, condition, advice, "warning", SP_124.at("пункт 8.10"))
    yield Finding(check, plant.heads)
    if plant.back_pressure and givens.back_pressure:
        highest = max(givens.winter.back.high, givens.summer.back.high, key=lambda back: back.value)
        advice = "Регулятору подпора не остаётся перепада. Следует повысить его уставку p_in или отказаться от него."
        check = judge(Rule.BACK_PRESSURE, compare(givens.back_pressure, ">", highest), advice)
        yield Finding(check, (plant.back_pressure.tag,), highest.value - givens.back_pressure.value)


def _doubts(hydraulics: Hydraulics) -> Iterator[Finding]:
    """Values that are more likely a slip. A loop's other keys are doubted with its method's."""
    plant = hydraulics.plant
    doubts = [(flaw.under("network"), plant.heads) for flaw in unusual_values(plant.network)]
    for member in plant.members:
        doubts += ((flaw, (member.tag,)) for flaw in unusual_values(member) if flaw.path[0] in PLANT_KEYS)
    for flaw, tags in doubts:
        check_id = ".".join(map(str, (Rule.PLAUSIBLE, *flaw.path)))
        yield Finding(Check(check_id, Rule.PLAUSIBLE.heading, "warning", comment=flaw.message), tags)


def write_checks(sheet: Worksheet, hydraulics: Hydraulics) -> tuple[Finding, ...]:
    """The steps that the checks need go to the current part of the sheet."""
    findings = list(_inlet_findings(hydraulics))
    for own in hydraulics.givens.circuits.values():
        findings += _circuit_findings(sheet, hydraulics, own)
    for filling in hydraulics.fillings:
        findings += _filling(hydraulics, filling)
    findings += _doubts(hydraulics)
    for finding in findings:
        sheet.check(finding.check)
    return tuple(findings)
