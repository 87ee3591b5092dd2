"""The result record: the facts of a calculated case that a reviewer cares about."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from kvreport.catalog.actuators import Actuator
from kvreport.catalog.order import order_data
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.expr import Var
from kvreport.formula.text import plain
from kvreport.formula.units import Quantity
from kvreport.methods.common.medium import Medium
from kvreport.nomenclature.values import Value
from kvreport.project.entries import Input
from kvreport.project.result import CaseResult, LoopResult
from kvreport.review.facts import (
    Fact,
    Facts,
    Table,
    as_data,
    as_fact,
    computed,
    flatten,
    natural,
    plain_number,
    printed,
    toml_key,
)
from kvreport.review.snapshot import snapshot
from kvreport.version import __version__

RECORD_FORMAT = 1
RECORD_SUFFIX = ".results.toml"

#: The tables of a loop and of a mode, in the order they are written.
LOOP_TABLES = ("valve", "accessories", "inputs", "origins", "linked", "values", "checks")
MODE_TABLES = ("inputs", "linked", "values", "checks")


@dataclass(frozen=True)
class ModeRecord:
    name: str
    #: None for a mode in which the loop is shut off.
    status: str | None = None
    #: True for a mode that the loop does not list: its main one, or one that a linked loop brings.
    implied: bool = False
    #: Only those that the mode itself states.
    inputs: Facts = field(default_factory=dict)
    linked: Facts = field(default_factory=dict)
    values: Facts = field(default_factory=dict)
    checks: Facts = field(default_factory=dict)


@dataclass(frozen=True)
class LoopRecord:
    tag: str
    method: str
    status: str
    #: The mode that the valve is sized by.
    governing: str | None = None
    valve: Facts = field(default_factory=dict)
    #: Counts by name.
    accessories: Facts = field(default_factory=dict)
    inputs: Facts = field(default_factory=dict)
    #: Where an input came from, unless from the loop's own table.
    origins: Facts = field(default_factory=dict)
    #: Inputs that linked loops hand over. Being calculated, they count as results.
    linked: Facts = field(default_factory=dict)
    values: Facts = field(default_factory=dict)
    checks: Facts = field(default_factory=dict)
    modes: tuple[ModeRecord, ...] = ()


@dataclass(frozen=True)
class Record:
    program: str
    #: By tag.
    loops: dict[str, LoopRecord]
    #: Snapshots of the series that the loops name, by id.
    catalogs: dict[str, Table]


def record_path(case: Path, output: Path) -> Path:
    return output / f"{case.stem}{RECORD_SUFFIX}"


def keyed_checks(checks: Iterable[Check]) -> dict[str, Check]:
    """By key in the record: the id, with a number where it repeats."""
    seen: Counter[str] = Counter()
    keyed = {}
    for check in checks:
        seen[check.id] += 1
        keyed[toml_key(check.id if seen[check.id] == 1 else f"{check.id}-{seen[check.id]}")] = check
    return keyed


def _checks(checks: Iterable[Check]) -> Facts:
    return {key: check.status for key, check in keyed_checks(checks).items()}


def _values(recorded: Mapping[Value, Var]) -> Facts:
    return {toml_key(key.value): printed(variable) for key, variable in recorded.items()}


def _actuator(actuator: Actuator) -> Table:
    return {key: value for key, value in as_data(actuator).items() if key in ("name", "force", "article")}


def _valve(valve: Valve, designation: str | None) -> Facts:
    table = {
        **as_data(valve.traits),
        "designation": designation,
        "series": valve.series and valve.series.id,
        "dn": valve.dn,
        "kvs": plain_number(valve.kvs),
        "option": {option.key: choice.name for option, choice in valve.choices},
        "actuator": valve.actuator and _actuator(valve.actuator),
        "article": order_data(valve).article or None,
    }
    return flatten({key: value for key, value in table.items() if value is not None})


def _equipment(result: LoopResult) -> Facts:
    if result.valve:
        return _valve(result.valve, result.designation)
    return flatten({"designation": result.designation}) if result.designation else {}


def _key(given: Input) -> str:
    return ".".join(map(toml_key, given.path))


def _understood(given: Input) -> Fact:
    if given.path == ("medium", "name") and (known := Medium.model_construct(name=given.value).known):
        return known
    return as_fact(as_data(given.value, given.path[-1]))


def _stated(inputs: Iterable[Input]) -> Facts:
    typed = (given for given in inputs if given.origin != "serves" and given.value is not None)
    return {_key(given): _understood(given) for given in typed}


def _linked(inputs: Iterable[Input]) -> Facts:
    handed = ((_key(given), given.value) for given in inputs if given.origin == "serves")
    return {key: computed(value) if isinstance(value, Quantity) else as_data(value) for key, value in handed}


def _modes(result: LoopResult) -> Iterator[ModeRecord]:
    worked = {mode.name: mode for mode in result.modes}
    for name in dict.fromkeys([*worked, *(given.mode for given in result.inputs if given.mode)]):
        inputs = [given for given in result.inputs if given.mode == name]
        implied = not any(given.origin == "mode" for given in inputs)
        stated = _stated(given for given in inputs if given.path != ("name",))
        if (mode := worked.get(name)) is None:
            yield ModeRecord(name, None, implied, stated)
        else:
            values, checks = _values(mode.sheet.recorded), _checks(mode.checks)
            yield ModeRecord(name, mode.status, implied, stated, _linked(inputs), values, checks)


def loop_record(result: LoopResult) -> LoopRecord:
    common = [given for given in result.inputs if given.mode is None and given.path not in (("tag",), ("method",))]
    accessories: Counter[str] = Counter()
    for accessory in result.sheet.accessories:
        accessories[plain(accessory.name)] += accessory.count
    return LoopRecord(
        result.tag,
        result.method,
        result.status,
        result.mode,
        valve=_equipment(result),
        accessories=flatten(accessories),
        # The tags as the served loops spell them, which need not be as `serves` does.
        inputs=_stated(common) | ({"serves": as_fact(sorted(result.serves, key=natural))} if result.serves else {}),
        origins={_key(given): given.origin for given in common if given.origin not in ("loop", "serves", "network")},
        linked=_linked(common),
        values=_values(result.sheet.recorded),
        checks=_checks(result.checks),
        modes=tuple(_modes(result)),
    )


def make_record(result: CaseResult) -> Record:
    """Loops stand in the order of their tags, so moving one within the case moves nothing here."""
    loops = sorted(result.loops, key=lambda loop: natural(loop.tag))
    used = sorted({series_id for loop in loops for series_id in loop.loop.series_ids})
    return Record(
        __version__,
        {loop.tag: loop_record(loop) for loop in loops},
        {series_id: snapshot(result.case.library[series_id]) for series_id in used},
    )
