"""What linked loops hand each other: flows and needs go up to a regulator, and the drop it holds comes down.

Modes match by name. A regulator works in its own modes and in any other that one of its circuits has. A circuit
that lacks a mode takes part with its main one or, having none, with the one of the largest flow.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from kvreport.catalog.valve import in_base
from kvreport.formula.blocks import Check
from kvreport.formula.units import Quantity
from kvreport.inputs.names import folded
from kvreport.methods.calculation import Calculation
from kvreport.methods.common.liquid import LiquidLoop
from kvreport.methods.core.duty import Circuit, Duty, Feed
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.loop import Loop
from kvreport.nomenclature.checks import Rule
from kvreport.project.entries import MAIN_MODE, CaseLoop, OperatingMode
from kvreport.project.loss_scaling import scale_losses
from kvreport.project.modes import SizedModes
from kvreport.project.schedule import Schedule, held_setpoint, idle_exposure


class _ServedLoop:
    """A served loop with what it requires in each of its modes; that does not depend on its valve."""

    def __init__(self, schedule: Schedule, number: int) -> None:
        self.schedule, self._number = schedule, number
        self._modes = {folded(duty.mode): Calculation(duty) for duty in schedule.duties}

    def in_mode(self, name: str) -> Calculation | None:
        """The loop's own mode that goes with its regulator's mode `name`; None if it is shut off then."""
        if self.schedule.is_off(name):
            return None
        if folded(name) in self._modes:
            return self._modes[folded(name)]
        return max(self._modes.values(), key=lambda mode: (mode.mode == self.schedule.main, mode.figures.flow))

    def circuit(self, mode: Calculation) -> Circuit | None:
        """None if the calculation does not get as far as the loop's flow and drop."""
        loop, liquid, need = mode.duty.loop, mode.figures.liquid, mode.figures.need
        assert isinstance(loop, LiquidLoop)
        if liquid is None or need is None:
            return None
        in_supply, in_return = (None, loop.temperature) if loop.in_return else (loop.temperature, None)
        return Circuit(
            loop.tag,
            self._number,
            mode.mode if self.schedule.has_modes else None,
            liquid.flow.value,
            liquid.mass_flow.value if liquid.mass_flow else None,
            in_base(liquid.density),
            need,
            loop.t_supply or in_supply or _hottest([circuit.t_supply for circuit in mode.duty.circuits]),
            loop.t_return or in_return,
            mode.figures.mixes,
        )


def _hottest(temperatures: Sequence[Quantity | None]) -> Quantity | None:
    """None unless every circuit has one."""
    known = [temperature for temperature in temperatures if temperature]
    if not known or len(known) < len(temperatures):
        return None
    return max(known, key=lambda temperature: temperature.value)


def _with_temperatures(loop: Loop, circuits: Sequence[Circuit]) -> Loop:
    """The temperatures that a regulator lacks are the highest of its circuits'."""
    assert isinstance(loop, LiquidLoop)
    found = {}
    if not (loop.t_supply or loop.temperature):
        found["t_supply"] = _hottest([circuit.t_supply for circuit in circuits])
    if not (loop.t_return or (loop.temperature and loop.in_return)):
        found["t_return"] = _hottest([circuit.t_return for circuit in circuits])
    return loop.model_copy(update=found)


@dataclass(frozen=True)
class _RegulatorMode:
    """The regulator's mode `base`, working with its circuits' mode `name`."""

    name: str
    base: OperatingMode
    #: What the note calls it.
    title: str


def _regulator_modes(entry: CaseLoop, served: Sequence[_ServedLoop]) -> list[_RegulatorMode]:
    """The regulator's own modes, and one for each mode of a circuit that these leave out."""
    modes = [_RegulatorMode(mode.name, mode, mode.name) for mode in entry.modes]
    varying = [loop for loop in served if loop.schedule.has_modes]
    names = {duty.mode for loop in varying for duty in loop.schedule.duties}
    if varying and MAIN_MODE not in names and [mode.name for mode in entry.modes] == [MAIN_MODE]:
        # The circuits' modes are all that there is: a main one would add up flows that never meet.
        modes, served = [], varying
    taken = {folded(name) for name in (*entry.off, *(mode.name for mode in modes))}
    for loop in served:
        for duty in loop.schedule.duties:
            used = [loop.in_mode(mode.name) for mode in modes]
            if folded(duty.mode) in taken or any(own and own.duty is duty for own in used):
                continue
            taken.add(folded(duty.mode))
            if entry.main:
                modes.append(_RegulatorMode(duty.mode, entry.main, duty.mode))
            else:
                # There is no telling which of the regulator's modes goes with it, so all are tried.
                modes += [_RegulatorMode(duty.mode, base, f"{duty.mode} + {base.name}") for base in entry.modes]
    return modes


def _regulator_duty(mode: _RegulatorMode, served: Sequence[_ServedLoop]) -> Duty[Loop] | None:
    """None if every circuit is shut off."""
    circuits, failures = [], []
    for loop in served:
        own = loop.in_mode(mode.name)
        if own is None:
            continue
        if circuit := loop.circuit(own):
            circuits.append(circuit)
        else:
            comment = f"Контур {loop.schedule.tag} не рассчитан: сначала следует исправить его исходные данные."
            failures.append(Check.of(Rule.SERVES, "failed", comment=comment))
    if not circuits and not failures:
        return None
    keys = _with_temperatures(mode.base.loop, circuits)
    return Duty(mode.title, keys, circuits=tuple(circuits), findings=tuple(failures))


def regulator_schedule(entry: CaseLoop, schedules: Sequence[Schedule]) -> Schedule:
    """The duties of a regulator that serves loops with these `schedules`."""
    served = [_ServedLoop(schedule, number) for number, schedule in enumerate(schedules, 1)]
    duties, bases, off, idle, main = [], [], list(entry.off), list(entry.idle), None
    for mode in _regulator_modes(entry, served):
        duty = _regulator_duty(mode, served)
        if duty is None:
            off.append(mode.name)
            idle.append(replace(mode.base, name=mode.name))
            continue
        duties.append(duty)
        bases.append(mode.base)
        if mode.base.main and mode.name == mode.base.name:
            main = duty.mode
    if not duties:
        comment = "Во всех режимах регулятора его контуры отключены. Следует проверить ключи off."
        failure = Check.of(Rule.SERVES, "failed", comment=comment)
        return Schedule((Duty(entry.modes[0].name, entry.modes[0].loop, findings=(failure,)),))
    duties = scale_losses(duties, bases, main)
    held, exposure = held_setpoint(duties), idle_exposure(idle)
    return Schedule(tuple(replace(duty, held=held, idle=exposure) for duty in duties), tuple(off), main)


def _worst(feeds: Sequence[Feed]) -> Feed:
    """The highest drops with the lowest pressure, of all the regulator's modes in which a circuit's mode works."""
    ends = [feed.p_end for feed in feeds if feed.p_end is not None]
    highest = [feed.p_highest for feed in feeds if feed.p_highest is not None]
    drop, setpoint = max(feed.drop for feed in feeds), max(feed.setpoint for feed in feeds)
    t_supply = _hottest([feed.t_supply for feed in feeds])
    return Feed(feeds[0].tag, drop, setpoint, min(ends, default=None), max(highest, default=None), t_supply)


def _feeds(regulator: SizedModes, tag: str, name: str | None) -> Iterator[Feed]:
    for mode in regulator.modes:
        works = any(circuit.tag == tag and circuit.mode == name for circuit in mode.duty.circuits)
        if works and mode.figures.feed:
            yield mode.figures.feed


def _passed_on(regulator: SizedModes) -> Exposure:
    """With no flow a regulator passes on all that reaches it, in any of its modes."""
    exposure = Exposure()
    for mode in regulator.modes:
        exposure |= mode.figures.exposure | mode.duty.loop.exposure() | mode.duty.idle | mode.duty.upstream
    return exposure.named(f"перед регулятором {regulator.governing.duty.loop.tag}")


def fed_schedule(schedule: Schedule, regulator: SizedModes) -> Schedule:
    """A served loop's duties with what its regulator holds in each."""
    tag = regulator.governing.duty.loop.tag
    duties, upstream = [], _passed_on(regulator)
    for duty in schedule.duties:
        findings = duty.findings
        feeds = list(_feeds(regulator, schedule.tag, duty.mode if schedule.has_modes else None))
        if not feeds:
            comment = f"Регулятор {tag} в этом режиме не рассчитан; арматура проверена при расчётном перепаде."
            findings += (Check.of(Rule.FEED, "skipped", comment=comment),)
        elif regulator.governing.rejected:
            comment = f"Регулятор {tag} не выбран, поэтому принятый перепад на контуре не обеспечен."
            findings += (Check.of(Rule.FEED, "warning", comment=comment),)
        duties.append(replace(duty, feed=_worst(feeds) if feeds else None, upstream=upstream, findings=findings))
    return replace(schedule, duties=tuple(duties))


def top_down(count: int, served: Mapping[int, Sequence[int]]) -> list[int]:
    """All the loops, each regulator before those that it serves."""
    below = {index for loops in served.values() for index in loops}
    order = [index for index in range(count) if index not in below]
    for index in order:
        order += served.get(index, ())
    return order
