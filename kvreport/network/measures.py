"""What a designer would try where the plant fails. Whether a measure works is for a whole calculation to say."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from kvreport.formula.numbers import exact
from kvreport.formula.text import plain
from kvreport.network.circuit_pressures import held_return
from kvreport.network.finding import rounded_up
from kvreport.network.plant import Branch, Circuit, MixingCircuit, Plant, Regulator
from kvreport.network.result import PlantResult
from kvreport.nomenclature.checks import Rule

#: kPa: what a cure leaves for a regulator, and the least drop that it leaves a control valve.
_REGULATOR_DROP, _LEAST_VALVE_DROP = 30.0, 15.0
#: kPa above the limit that a measure aims at, so that the strict inequalities hold.
_CLEARANCE = 1.0

TomlValue = str | tuple[str, ...]


@dataclass(frozen=True)
class Edit:
    """Gives a key of the loop `tag` this value. `path` has two keys for one inside a table."""

    tag: str
    path: tuple[str, ...]
    value: TomlValue


@dataclass(frozen=True)
class Measure:
    """`title` starts with a verb in lower case. A tag that the case lacks is a new loop."""

    title: str
    edits: tuple[Edit, ...]


def _kpa(value: float) -> str:
    return f"{plain(exact(value))} кПа"


def _lacks(result: PlantResult, *rules: Rule) -> Iterator[tuple[tuple[str, ...], float]]:
    """The loops that these checks find fault with, and by how many kPa."""
    for finding in result.findings:
        if finding.check.id in rules and finding.check.status in ("failed", "warning"):
            yield finding.tags, finding.lack


def pump_heads(result: PlantResult) -> Iterator[Measure]:
    """Nothing else cures make-up, and it has no bearing on the rest."""
    for filling in result.hydraulics.fillings:
        if any(filling.make_up.tag in tags for tags, _ in _lacks(result, Rule.MAKE_UP)):
            fitted = filling.pump_head.value if filling.pump_head else 0.0
            head, tag = _kpa(rounded_up(filling.required.value - filling.feed.value + fitted)), filling.make_up.tag
            title = f"поставить перед {tag} подпиточный насос с напором {head}"
            yield Measure(title, (Edit(tag, ("system", "pump_head"), head),))


def _moved(tags: list[str], position: str) -> Iterator[Measure]:
    if tags:
        line = "обратный" if position == "return" else "подающий"
        edits = tuple(Edit(tag, ("position",), position) for tag in tags)
        yield Measure(f"перенести {', '.join(tags)} на {line} трубопровод", edits)


def _branches(plant: Plant, tags: set[str]) -> list[Branch]:
    """Those that have one of these loops."""
    return [
        branch
        for branch in plant.branches
        if tags & {loop.tag for loop in (branch.regulator, *branch.circuits) if loop}
    ]


def _relocations(result: PlantResult, short_of_pressure: set[str]) -> Iterator[Measure]:
    """To the return, where the water is cool and the circuits stay under the supply's pressure; or back from it."""
    plant = result.plant
    regulators = [branch.regulator for branch in _branches(plant, short_of_pressure) if branch.regulator]
    yield from _moved([regulator.tag for regulator in regulators if regulator.position == "supply"], "return")
    valves = [own for own in plant.circuits if own.tag in short_of_pressure and not isinstance(own, MixingCircuit)]
    yield from _moved([valve.tag for valve in valves if valve.position == "supply"], "return")

    overpressed = {tag for tags, _ in _lacks(result, Rule.SYSTEM_PRESSURE) for tag in tags}
    ahead: list[Regulator | Circuit] = [own.regulator for own in _branches(plant, overpressed) if own.regulator]
    ahead += (circuit for circuit in plant.circuits if circuit.tag in overpressed)
    yield from _moved([loop.tag for loop in ahead if loop.position == "return"], "supply")


def _back_pressure(result: PlantResult, rise: float, new_tag: str) -> Measure:
    """`rise` is above the lowest pressure that the plant's return has now."""
    hydraulics, plant = result.hydraulics, result.plant
    highest = max(mode.weather.pressures.back.high.value for mode in result.modes)
    wanted = max(held_return(hydraulics).value + rise + _CLEARANCE, highest + _REGULATOR_DROP)
    setpoint = f"{_kpa(rounded_up(wanted))} изб."
    if plant.back_pressure and plant.back_pressure.tag != new_tag:
        tag = plant.back_pressure.tag
        return Measure(f"задать регулятору подпора {tag} уставку {setpoint}", (Edit(tag, ("p_in",), setpoint),))
    keys: dict[str, TomlValue] = {"method": "back-pressure", "serves": plant.heads, "p_in": setpoint}
    edits = tuple(Edit(new_tag, (key,), value) for key, value in keys.items())
    return Measure(f"поставить регулятор подпора {new_tag} с уставкой {setpoint}", edits)


def _smaller_drops(result: PlantResult, cuts: Mapping[str, float]) -> Iterator[Measure]:
    """`cuts` say, by the tags of the circuits, by how many kPa each must need less."""
    edits = []
    for tag, cut in cuts.items():
        drop = 5 * math.floor((result.hydraulics.needs[tag].valve.value - cut) / 5 + 1e-9)
        if drop < _LEAST_VALVE_DROP:
            return
        edits.append(Edit(tag, ("dp_valve",), _kpa(drop)))
    if edits:
        drops = ", ".join(f"{edit.tag} до {edit.value}" for edit in edits)
        yield Measure(f"уменьшить перепад на {'клапанах' if len(edits) > 1 else 'клапане'} {drops}", tuple(edits))


def _cuts(result: PlantResult, circuits: tuple[Circuit, ...], cut: float) -> dict[str, float]:
    """What each circuit must give up for the neediest of them to need `cut` less."""
    needs = {circuit.tag: result.hydraulics.needs[circuit.tag].circuit.value for circuit in circuits}
    allowed = max(needs.values()) - cut
    return {tag: need - allowed for tag, need in needs.items() if need > allowed}


def _economies(result: PlantResult, cavitation: Mapping[str, float], failed: set[str]) -> Iterator[Measure]:
    """Smaller valve drops: where the network's drop is short, and where a valve behind a regulator cavitates."""
    cuts: dict[str, float] = {}
    for branch in result.plant.branches:
        tag = branch.regulator.tag if branch.regulator else None
        spare = min(mode.spare[tag].value for mode in result.modes if tag in mode.spare)
        cut = -spare
        if tag:
            starved = _REGULATOR_DROP - spare if tag in failed else 0.0
            # A valve's inlet pressure falls with its drop, and its limit with that.
            cut = max(starved, *(2 * cavitation.get(circuit.tag, 0.0) for circuit in branch.circuits))
        if cut > 0:
            cuts |= _cuts(result, branch.circuits, cut)
    yield from _smaller_drops(result, cuts)


def _setpoints(result: PlantResult, failed: set[str]) -> Iterator[Measure]:
    """A stated setpoint may be too low for the circuits, or too high for the network."""
    for tag, setpoint in result.hydraulics.setpoints.items():
        needed = rounded_up(setpoint.required.value, 5)
        if tag in failed and setpoint.held is not setpoint.required and needed != setpoint.held.value:
            yield Measure(f"задать регулятору {tag} уставку {_kpa(needed)}", (Edit(tag, ("setpoint",), _kpa(needed)),))


def measures(result: PlantResult, cavitation: Mapping[str, float], failed: set[str], new_tag: str) -> Iterator[Measure]:
    """The cheapest first.

    `cavitation` says, by tag, by how many kPa a valve's drop exceeds its limit. `failed` are the tags of all the
    failed loops, and `new_tag` is free for a back-pressure regulator.
    """
    plant = result.plant
    in_line = {loop.tag for loop in (*plant.circuits, *plant.regulators)}
    cavitating = {tag: excess for tag, excess in cavitation.items() if tag in in_line}
    boiling = list(_lacks(result, Rule.PLANT_BOILING))
    yield from _setpoints(result, failed)
    yield from _relocations(result, {*cavitating, *(tag for tags, _ in boiling for tag in tags)})
    rises = [lack for _, lack in (*boiling, *_lacks(result, Rule.STATIC_HEAD, Rule.BACK_PRESSURE))]
    # Back pressure takes from a regulator's drop; for a valve behind it, it only raises the limit, by Z of the rise.
    regulators = {regulator.tag for regulator in plant.regulators}
    rises += (excess if tag in regulators else 2 * excess for tag, excess in cavitating.items())
    if rises:
        yield _back_pressure(result, max(rises), new_tag)
    yield from _economies(result, cavitating, failed)
