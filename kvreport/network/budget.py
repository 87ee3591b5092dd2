"""How the network's drop is shared out: what each circuit needs, the setpoints, and what is left for a regulator."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from kvreport.formula.comparison import holds
from kvreport.formula.expr import Expr, Var, evaluate, less, maximum, total
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.network.flows import Flows
from kvreport.network.givens import CircuitGivens, Givens, InletPressures, pressure
from kvreport.network.losses import Loss, Losses, Resistances, drops
from kvreport.network.plant import Branch, Plant
from kvreport.network.sources import SP_510

#: kPa: the least drop that a valve is sized on where the case states none.
_LEAST_VALVE_DROP = 30.0


@dataclass(frozen=True)
class Need:
    """What a circuit takes at its largest flow: across its valve, and with its losses."""

    valve: Var
    circuit: Var


@dataclass(frozen=True)
class Setpoint:
    """`held` is the `required` one unless the case states another."""

    required: Var
    held: Var


@dataclass(frozen=True)
class InletDrops:
    """What the plant gets, with the back pressure if there is one; and what a shut valve must hold."""

    least: Var
    largest: Var
    shutoff: Var


def write_need(sheet: Worksheet, givens: Givens, own: CircuitGivens, resistances: Resistances) -> Need:
    losses, valve = resistances.stated(own.tag), own.dp_valve
    if valve is None:
        term = own.term("ΔP", "кл", "расчётный перепад на клапане", KPA)
        valve = Var(term, _LEAST_VALVE_DROP, given=True)
        if losses:
            heater = [2 * own.losses["heat_exchanger"]] if "heat_exchanger" in own.losses else []
            valve = sheet.step(
                f"Перепад на клапане {own.tag} не задан. Его принимают не меньше "
                f"{'удвоенных потерь в теплообменнике, ' if heater else ''}потерь в контуре и 30\u00a0кПа",
                term,
                maximum(*heater, losses, _LEAST_VALVE_DROP),
                SP_510.at("пункт 8.2.8") if heater else None,
            )
        givens.assume(valve, "dp_valve")
    if losses is None:
        return Need(valve, valve)
    term = own.term("ΔP", "тр", "перепад, который требуется контуру", KPA)
    return Need(
        valve, sheet.step(f"Перепад, который требуется контуру {own.tag}, определяют по формуле", term, valve + losses)
    )


def valve_drops(givens: Givens, flows: Flows, losses: Losses, needs: Mapping[str, Need]) -> dict[str, Var]:
    """The drop that each working circuit's valve is sized on in this mode."""
    sized = {}
    for tag in flows.draws:
        term = flows.weather.term("ΔP", "кл", "расчётный перепад на клапане", KPA, givens.circuits[tag])
        sized[tag] = Var(term, evaluate(less(needs[tag].circuit, drops(losses.by_tag.get(tag)))))
    return sized


def common_losses(plant: Plant, branch: Branch, losses: Losses) -> list[Loss]:
    """Those between a branch's ends that all its circuits share."""
    own = losses.by_tag.get(branch.regulator.tag) if branch.regulator else None
    return [loss for loss in (own, losses.first_stage if plant.first_stage_is_held else None) if loss]


def inlet_losses(plant: Plant, losses: Losses) -> list[Loss]:
    """Those between the network and the ends of the branches."""
    first_stage = None if plant.first_stage_is_held else losses.first_stage
    return [loss for loss in (losses.supply, first_stage, losses.back) if loss]


def _largest_of(options: Sequence[Expr]) -> Expr:
    different = list(dict.fromkeys(options))
    return different[0] if len(different) == 1 else maximum(*different)


def branch_need(plant: Plant, branch: Branch, flows: Flows, losses: Losses, needs: Mapping[str, Need]) -> Expr | None:
    """The common losses and the neediest working circuit; None if all are off."""
    if not (working := [needs[circuit.tag].circuit for circuit in branch.circuits if circuit.tag in flows.draws]):
        return None
    return total([*drops(*common_losses(plant, branch, losses)), _largest_of(working)])


def write_setpoint(
    sheet: Worksheet, givens: Givens, branch: Branch, modes: Sequence[tuple[Flows, Losses]], needs: Mapping[str, Need]
) -> Setpoint:
    assert branch.regulator
    own, by_mode = givens.regulators[branch.regulator.tag], []
    neediest: dict[tuple[Var, ...], Var] = {}
    for flows, losses in modes:
        working = tuple(needs[circuit.tag].circuit for circuit in branch.circuits if circuit.tag in flows.draws)
        if len(working) > 1 and working not in neediest:
            index, when = ("тр", "") if flows.weather.share else ("тр.л", " летом")
            neediest[working] = sheet.step(
                f"Из контуров, которые работают{when} за регулятором {own.tag}, определяющему требуется перепад",
                own.term("ΔP", index, f"наибольший из требуемых{when} перепадов", KPA),
                maximum(*working),
            )
        if working:
            common = drops(*common_losses(givens.plant, branch, losses))
            by_mode.append(total([*common, neediest.get(working, working[0])]))
    required = sheet.step(
        f"Регулятор {own.tag} настраивают один раз. Его уставка должна в каждом режиме покрывать общие потери "
        "и перепад определяющего контура",
        own.term("ΔP", "уст.тр" if own.setpoint else "уст", "требуемая уставка", KPA),
        _largest_of(by_mode),
    )
    return Setpoint(required, own.setpoint or required)


def write_inlet_drops(sheet: Worksheet, givens: Givens, pressures: InletPressures) -> InletDrops:
    index, when = ("", "") if pressures is givens.winter else (".л", " летом")
    supply, back, held = pressures.supply, pressures.back, givens.back_pressure
    shutoff = sheet.step(
        f"Закрытый клапан должен удерживать наибольший перепад давления в сети, который{when} определяют по формуле",
        pressure("ΔP", f"закр{index}", f"наибольший перепад давления в сети{when}"),
        supply.high - back.low,
    )
    least_term = pressure("ΔP", f"min{index}", f"наименьший располагаемый перепад{when}")
    sentence = f"Наименьший располагаемый перепад{when} определяют по формуле"
    if held is None or holds(held.value, "≤", back.high.value):
        # A back pressure that the return can reach fails its own check, and holds nothing there.
        if supply.low is supply.high and back.low is back.high:
            return InletDrops(shutoff, shutoff, shutoff)
        return InletDrops(
            pressures.guaranteed or sheet.step(sentence, least_term, supply.low - back.high), shutoff, shutoff
        )
    lowest: Expr = supply.low
    if pressures.guaranteed:
        lowest = maximum(supply.low, back.low + pressures.guaranteed)
    least = sheet.step(f"Давление после контуров держит регулятор подпора. {sentence}", least_term, lowest - held)
    if supply.low is supply.high:
        return InletDrops(least, least, shutoff)
    largest = sheet.step(
        f"Наибольший располагаемый перепад{when} определяют по формуле",
        pressure("ΔP", f"max{index}", f"наибольший располагаемый перепад{when}"),
        supply.high - held,
    )
    return InletDrops(least, largest, shutoff)


def write_spare_drop(
    sheet: Worksheet, givens: Givens, branch: Branch, flows: Flows, losses: Losses, least: Var, taken: Expr
) -> Var:
    """What the least drop of the network leaves once the inlet's losses and what the branch has `taken` are met."""
    weather, left = flows.weather, less(least, [taken, *drops(*inlet_losses(givens.plant, losses))])
    if branch.regulator:
        own = givens.regulators[branch.regulator.tag]
        sentence = f"Перепад, по которому выбирают регулятор {own.tag}, в режиме «{weather.name}» определяют по формуле"
        return sheet.step(sentence, weather.term("ΔP", "", "перепад на регуляторе", KPA, own), left)
    sentence = f"Запас перепада у контуров без регулятора в режиме «{weather.name}» определяют по формуле"
    return sheet.step(sentence, weather.term("ΔP", "зап", "запас располагаемого перепада", KPA), left)
