"""The result record: the facts of a calculated case that a reviewer cares about."""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.expr import Var
from kvreport.formula.text import plain
from kvreport.project.result import CaseResult, LoopResult
from kvreport.review.facts import Facts, Table, as_data, flatten, natural, plain_number, printed, toml_key
from kvreport.review.snapshot import snapshot
from kvreport.version import __version__

RECORD_FORMAT = 1
RECORD_SUFFIX = ".results.toml"

#: The tables of a loop and of a mode, in the order they are written.
LOOP_TABLES = ("valve", "accessories", "inputs", "origins", "values", "checks")
MODE_TABLES = ("inputs", "values", "checks")


@dataclass(frozen=True)
class ModeRecord:
    name: str
    #: Only those that differ from the loop's.
    inputs: Facts = field(default_factory=dict)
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


def _values(recorded: Mapping[str, Var]) -> Facts:
    return {toml_key(key): printed(variable) for key, variable in recorded.items()}


def _valve(valve: Valve, designation: str | None) -> Facts:
    table = {
        **as_data(valve.traits),
        "designation": designation,
        "series": valve.series and valve.series.id,
        "dn": valve.dn,
        "kvs": plain_number(valve.kvs),
        "option": {option.key: choice.name for option, choice in valve.choices},
        "actuator": valve.actuator and {"name": valve.actuator.name, "force": as_data(valve.actuator.force)},
    }
    return flatten({key: value for key, value in table.items() if value is not None})


def loop_record(result: LoopResult) -> LoopRecord:
    inputs = as_data(result.loop, keep_defaults=True)
    del inputs["tag"], inputs["method"]
    accessories: Counter[str] = Counter()
    for accessory in result.sheet.accessories:
        accessories[plain(accessory.name)] += accessory.count
    return LoopRecord(
        result.tag,
        result.method,
        result.status,
        valve=_valve(result.valve, result.designation) if result.valve else {},
        accessories=flatten(accessories),
        inputs=flatten(inputs),
        values=_values(result.sheet.recorded),
        checks=_checks(result.checks),
    )


def make_record(result: CaseResult) -> Record:
    """Loops stand in the order of their tags, so moving one within the case moves nothing here."""
    loops = sorted(result.loops, key=lambda loop: natural(loop.tag))
    used = sorted({series_id for loop in loops for series_id in loop.loop.catalog})
    return Record(
        __version__,
        {loop.tag: loop_record(loop) for loop in loops},
        {series_id: snapshot(result.case.library[series_id]) for series_id in used},
    )
