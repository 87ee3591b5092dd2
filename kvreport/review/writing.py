"""The text of a result record.

Only the line that names a loop or a catalog starts in the first column with a letter. Git takes such a line
for the heading of a hunk, so a plain `git diff` shows which loop each change belongs to.
"""

from collections.abc import Iterable, Iterator
from typing import Any

from kvreport.project.result import CaseResult
from kvreport.review.facts import Facts, Table, is_tables, key_order, toml_key, toml_string
from kvreport.review.record import LOOP_TABLES, MODE_TABLES, RECORD_FORMAT, LoopRecord, ModeRecord, Record, make_record
from kvreport.review.snapshot import fingerprint

_HEADER = "# Запись результатов расчёта. Её создаёт kvreport build, а сверяет kvreport diff; вручную её не правят."


def _ordered(keys: Iterable[str]) -> list[str]:
    return sorted(keys, key=key_order)


def _value(value: Any) -> str:
    match value:
        case str():
            return toml_string(value)
        case bool():
            return "true" if value else "false"
        case list():
            return f"[{', '.join(map(_value, value))}]"
        case dict():
            return f"{{ {', '.join(f'{toml_key(key)} = {_value(value[key])}' for key in _ordered(value))} }}"
    return repr(value)


def _tables(holder: LoopRecord | ModeRecord, path: str, names: Iterable[str], indent: str) -> Iterator[str]:
    for name in names:
        facts: Facts = getattr(holder, name)
        if facts:
            yield f"{indent}[{path}.{name}]"
            yield from (f"{indent}  {key} = {_value(facts[key])}" for key in _ordered(facts))


def _loop(loop: LoopRecord) -> Iterator[str]:
    yield from ("", "[[loop]]", f"tag = {_value(loop.tag)}")
    for key in ("method", "status", "governing"):
        if (value := getattr(loop, key)) is not None:
            yield f"  {key} = {_value(value)}"
    yield from _tables(loop, "loop", LOOP_TABLES, "  ")
    for mode in loop.modes:
        yield from ("  [[loop.mode]]", f"    name = {_value(mode.name)}")
        if mode.status:
            yield f"    status = {_value(mode.status)}"
        if mode.implied:
            yield "    implied = true"
        yield from _tables(mode, "loop.mode", MODE_TABLES, "    ")


def _entries(table: Table, path: str, indent: str) -> Iterator[str]:
    """A line for each size, choice and actuator; tables that hold such lists, as options do, come last."""
    keys = _ordered(table)
    nested = [k for k in keys if is_tables(table[k]) and any(is_tables(v) for item in table[k] for v in item.values())]
    for key in sorted((key for key in keys if key not in nested), key=lambda key: is_tables(table[key])):
        if is_tables(table[key]):
            yield f"{indent}{toml_key(key)} = ["
            yield from (f"{indent}  {_value(item)}," for item in table[key])
            yield f"{indent}]"
        elif isinstance(inner := table[key], dict) and inner:
            yield from (f"{indent}{toml_key(key)}.{toml_key(name)} = {_value(inner[name])}" for name in _ordered(inner))
        else:
            yield f"{indent}{toml_key(key)} = {_value(table[key])}"
    for key in nested:
        for item in table[key]:
            yield f"{indent}[[{path}.{toml_key(key)}]]"
            yield from _entries(item, f"{path}.{toml_key(key)}", f"{indent}  ")


def _catalog(table: Table) -> Iterator[str]:
    yield from ("", "[[catalog]]", f"id = {_value(table['id'])}", f"  edition = {_value(table['edition'])}")
    yield f'  fingerprint = "{fingerprint(table)}"'
    yield from _entries({key: value for key, value in table.items() if key not in ("id", "edition")}, "catalog", "  ")


def as_text(record: Record) -> str:
    lines = [_HEADER, f"format = {RECORD_FORMAT}", f"program = {_value(record.program)}"]
    for loop in record.loops.values():
        lines += _loop(loop)
    for table in record.catalogs.values():
        lines += _catalog(table)
    # A file cut short between two lines is still valid TOML; the last line tells it from a whole one.
    return "\n".join([*lines, "", "[end]", ""])


def record_text(result: CaseResult) -> str:
    """The text of `<stem>.results.toml`. It holds no time and no path, so equal results give equal text."""
    return as_text(make_record(result))
