"""What linked loops hand each other: flows and needs go up to a regulator, and the drop it holds comes down.

Modes match by name. A regulator works in its own modes and in any other that one of its circuits has. A circuit
that lacks a mode takes part with its main one or, having none, with the one of the largest flow.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from kvreport.formula.blocks import Check
from kvreport.inputs.names import folded
from kvreport.methods.common.liquid import LiquidLoop
from kvreport.methods.makers.consumers import feed_of, hottest
from kvreport.methods.makers.links import Consumer, Feed
from kvreport.methods.makers.sizing import PlacedLoop
from kvreport.nomenclature.checks import Rule
from kvreport.project.entries import MAIN_MODE, Entry, Mode
from kvreport.project.modes import Sized
from kvreport.project.running import Outcome, Task, run


@dataclass(frozen=True)
class Plan:
    """The modes in which a loop is calculated, and those in which it is shut off."""

    tasks: tuple[Task, ...]
    off: tuple[str, ...] = ()

    @classmethod
    def of(cls, entry: Entry) -> "Plan":
        return cls(tuple(map(Task, entry.modes)), entry.off)

    @property
    def tag(self) -> str:
        return self.tasks[0].mode.loop.tag

    @property
    def has_modes(self) -> bool:
        return len(self.tasks) > 1 or self.tasks[0].name != MAIN_MODE

    def is_off(self, name: str) -> bool:
        return folded(name) in map(folded, self.off)


class _Circuit:
    """A served loop with what it requires in each of its modes; that does not depend on its valve."""

    def __init__(self, plan: Plan, number: int) -> None:
        self.plan, self._number = plan, number
        self._outcomes = {folded(task.name): run(task, []) for task in plan.tasks}

    def in_mode(self, mode: Mode) -> Outcome | None:
        """None if it is shut off."""
        if self.plan.is_off(mode.name):
            return None
        return self._outcomes.get(folded(mode.name)) or max(
            self._outcomes.values(), key=lambda outcome: (outcome.task.mode.main, outcome.sheet.values.get("flow", 0))
        )

    def consumer(self, outcome: Outcome) -> Consumer | None:
        """None if the circuit's calculation does not get as far as its flow and drop."""
        loop, values, own = outcome.task.mode.loop, outcome.sheet.values, outcome.task.link.consumers
        assert isinstance(loop, LiquidLoop)
        need = 0.0 if loop.method == "mixing" else values.get("dp_available", values.get("dp_valve"))
        if need is None or "flow" not in values:
            return None
        in_return = isinstance(loop, PlacedLoop) and loop.position == "return"
        return Consumer(
            loop.tag,
            self._number,
            outcome.name if self.plan.has_modes else None,
            values["flow"],
            values.get("mass_flow"),
            values["density"],
            need,
            loop.t_supply or (None if in_return else loop.temperature) or hottest([c.t_supply for c in own]),
            loop.t_return or (loop.temperature if in_return else None) or hottest([c.t_return for c in own]),
        )


def _modes(entry: Entry, circuits: Sequence[_Circuit]) -> list[Mode]:
    """The regulator's own modes, and one for each mode of a circuit that these leave out."""
    modes = list(entry.modes)
    varying = [circuit for circuit in circuits if circuit.plan.has_modes]
    names = {task.name for circuit in varying for task in circuit.plan.tasks}
    if varying and MAIN_MODE not in names and not Plan.of(entry).has_modes:
        # The circuits' modes are all that there is: a main one would add up flows that never meet.
        modes, circuits = [], varying
    taken = {folded(name) for name in (*entry.off, *(mode.name for mode in modes))}
    for circuit in circuits:
        for task in circuit.plan.tasks:
            used = (outcome and outcome.task is task for outcome in map(circuit.in_mode, modes))
            if folded(task.name) not in taken and not any(used):
                taken.add(folded(task.name))
                # Without a main mode there is no telling which of the regulator's goes with it, so all are tried.
                bases = [entry.main] if entry.main else entry.modes
                modes += [replace(base, name=task.name, main=False) for base in bases]
    return modes


def _task(mode: Mode, circuits: Sequence[_Circuit]) -> Task | None:
    """None if every circuit is shut off."""
    consumers, failures = [], []
    for circuit in circuits:
        if outcome := circuit.in_mode(mode):
            if consumer := circuit.consumer(outcome):
                consumers.append(consumer)
            else:
                comment = f"Контур {circuit.plan.tag} не рассчитан: сначала следует исправить его исходные данные."
                failures.append(Check.of(Rule.SERVES, "failed", comment=comment))
    return Task(mode, checks=tuple(failures)).linked(consumers=tuple(consumers)) if consumers or failures else None


def _renamed(task: Task, entry: Entry) -> Task:
    """Tell apart the tries of one circuit's mode with several of the regulator's."""
    if entry.main or task.mode in entry.modes:
        return task
    base = next(mode for mode in entry.modes if mode.source is task.mode.source)
    return replace(task, mode=replace(task.mode, name=f"{task.name} + {base.name}"))


def regulator_plan(entry: Entry, served: Sequence[Plan]) -> Plan:
    circuits = [_Circuit(plan, number) for number, plan in enumerate(served, 1)]
    found = [(mode, _task(mode, circuits)) for mode in _modes(entry, circuits)]
    tasks = [_renamed(task, entry) for _, task in found if task]
    if not tasks:
        comment = "Во всех режимах регулятора его контуры отключены. Следует проверить ключи off."
        return Plan((Task(entry.modes[0], checks=(Check.of(Rule.SERVES, "failed", comment=comment),)),))
    setpoints = [(task.name, run(task, []).sheet.values.get("setpoint", 0.0)) for task in tasks]
    held = max(setpoints, key=lambda pair: pair[1])
    idle = (mode.name for mode, task in found if task is None)
    return Plan(tuple(task.linked(held=held) for task in tasks), (*entry.off, *idle))


def _worst(feeds: Sequence[Feed]) -> Feed:
    """The highest drops with the lowest pressure, of all the regulator's modes in which a circuit's mode works."""
    ends = [feed.p_end for feed in feeds if feed.p_end is not None]
    highest = [feed.p_highest for feed in feeds if feed.p_highest is not None]
    drop, setpoint = max(feed.drop for feed in feeds), max(feed.setpoint for feed in feeds)
    return Feed(feeds[0].tag, drop, setpoint, min(ends, default=None), max(highest, default=None))


def _feeds(regulator: Sized, tag: str, mode: str | None) -> Iterator[Feed]:
    for outcome in regulator.outcomes:
        works = any(consumer.tag == tag and consumer.mode == mode for consumer in outcome.task.link.consumers)
        if works and (feed := feed_of(outcome.task.mode.loop.tag, outcome.sheet.values)):
            yield feed


def fed_plan(plan: Plan, regulator: Sized) -> Plan:
    """A served loop's plan with what its regulator holds in each mode."""
    tag = regulator.governing.task.mode.loop.tag
    tasks = []
    for task in plan.tasks:
        checks = task.checks
        if not (feeds := list(_feeds(regulator, plan.tag, task.name if plan.has_modes else None))):
            comment = f"Регулятор {tag} в этом режиме не рассчитан; арматура проверена при расчётном перепаде."
            checks += (Check.of(Rule.FEED, "skipped", comment=comment),)
        elif regulator.governing.rejected:
            comment = f"Регулятор {tag} не выбран, поэтому принятый перепад на контуре не обеспечен."
            checks += (Check.of(Rule.FEED, "warning", comment=comment),)
        task = replace(task, checks=checks)
        tasks.append(task.linked(feed=_worst(feeds)) if feeds else task)
    return replace(plan, tasks=tuple(tasks))


def top_down(count: int, served: Mapping[int, Sequence[int]]) -> list[int]:
    """All the loops, each regulator before those that it serves."""
    below = {index for loops in served.values() for index in loops}
    order = [index for index in range(count) if index not in below]
    for index in order:
        order += served.get(index, ())
    return order
