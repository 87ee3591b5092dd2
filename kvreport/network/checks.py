"""The checks of the plant as a whole. Each is also a check of the loops that it concerns."""

from collections.abc import Iterator

from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, total
from kvreport.formula.units import CELSIUS, KPA, M_WATER
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.inputs.plausibility import unusual_values
from kvreport.network.budget import common_losses, inlet_losses
from kvreport.network.circuit_pressures import boiling, system_pressure, top_of_system, within_p_max
from kvreport.network.finding import Finding, titled
from kvreport.network.givens import CircuitGivens, HotWater, RoomHeating
from kvreport.network.hydraulics import Hydraulics, Mode
from kvreport.network.losses import drops
from kvreport.network.make_up import Filling, lowest_return
from kvreport.network.paths import Corner
from kvreport.network.plant import PLANT_KEYS, Branch
from kvreport.network.sources import SP_124, SP_510
from kvreport.nomenclature.checks import Rule

#: kPa gauge.
_LEAST_RETURN = 50.0
#: kPa that circuits may get beyond their need without a regulator, and that a first stage may lose without a bypass.
_LARGEST_SURPLUS, _LARGEST_FIRST_STAGE = 200.0, 50.0
_LOSSES_NAMED = 3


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
        judge(rule, condition, advice, "warning", SP_510.at("пункт 12.3"), titled(rule, own.tag)), (own.tag,)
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
    title = titled(Rule.NETWORK_DROP, ", ".join(branch.heads))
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
        Rule.SETPOINT, compare(setpoint.held, "≥", setpoint.required), advice, title=titled(Rule.SETPOINT, tag)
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
        judge(rule, condition, advice, "warning", SP_510.at("пункт 12.3"), titled(rule, own.tag)), (own.tag,)
    )


def _first_stage(own: CircuitGivens, loss: Var) -> Finding:
    rule, clause = Rule.FIRST_STAGE, SP_510.at("пункт 5.28")
    advice = "При таких потерях первой ступени нужна обводная линия с перепускным клапаном."
    check = judge(rule, compare(loss, "≤", _LARGEST_FIRST_STAGE), advice, "warning", clause, titled(rule, own.tag))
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
    yield Finding(judge(Rule.MAKE_UP, condition, advice, title=titled(Rule.MAKE_UP, tag)), (tag,), lack)
    own = hydraulics.givens.circuits[filling.filled.tag]
    assert isinstance(own.system, RoomHeating)
    advice = "Давления подпитки система не выдержит; её следует разделить на зоны по высоте."
    yield within_p_max(own, own.system, filling.setpoint, advice, (tag,))


def _circuit_findings(sheet: Worksheet, hydraulics: Hydraulics, own: CircuitGivens) -> Iterator[Finding]:
    system, plant = own.system, hydraulics.plant
    yield boiling(sheet, hydraulics, own)
    if plant.branch_of(own.circuit).regulator is None:
        yield _surplus(sheet, hydraulics, own)
    if isinstance(system, HotWater):
        if system.first_stage:
            yield _first_stage(own, system.first_stage)
        return
    if system.approach is None:
        yield from top_of_system(sheet, hydraulics, own, system)
        yield system_pressure(sheet, hydraulics, own, system)
    elif system.p_max and all(filled is not own.circuit for _, filled in plant.make_ups):
        comment = "Давление в независимой системе задаёт подпитка, а её в расчёте нет."
        rule = Rule.SYSTEM_PRESSURE
        yield Finding(Check.of(rule, "skipped", comment=comment, title=titled(rule, own.tag)), (own.tag,))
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
