"""Writing data as TOML in the style of the project's own files."""

import datetime
from collections.abc import Iterator, Mapping
from typing import Any

import tomlkit

from kvreport.inputs.problems import Flaw, KeyPath, printable


def toml_value(value: Any) -> str:
    """On one line. Keys whose value is None are left out."""
    if isinstance(value, Mapping):
        inside = ", ".join(toml_pair(key, item) for key, item in value.items() if item is not None)
        return f"{{ {inside} }}" if inside else "{}"
    if isinstance(value, list):
        return f"[{', '.join(map(toml_value, value))}]"
    return str(tomlkit.item(value).as_string())


def toml_pair(key: str, value: Any) -> str:
    return f"{tomlkit.key(key).as_string()} = {toml_value(value)}"


def toml_comment(text: str) -> str:
    return f"# {printable(text)}".rstrip()


def _is_tables(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def toml_lines(table: Mapping[str, Any], header: str = "") -> Iterator[str]:
    """The keys of a table. Lists of tables, and tables at the top of a file, get headers; the rest is inline."""
    later = {k: v for k, v in table.items() if _is_tables(v) or (isinstance(v, dict) and not header)}
    yield from (toml_pair(key, value) for key, value in table.items() if key not in later and value is not None)
    for key, value in later.items():
        name = f"{header}{'.' if header else ''}{tomlkit.key(key).as_string()}"
        for item in value if isinstance(value, list) else [value]:
            yield from ("", f"[[{name}]]" if isinstance(value, list) else f"[{name}]", *toml_lines(item, name))


def toml_text(data: Mapping[str, Any]) -> str:
    return "\n".join(toml_lines(data)).lstrip("\n") + "\n"


def unwritable(value: object, path: KeyPath = ()) -> Iterator[Flaw]:
    """What TOML cannot hold."""
    if isinstance(value, dict):
        for key, item in value.items():
            if not isinstance(key, str):
                yield Flaw(path, "ключ должен быть текстом")
            elif item is not None:
                yield from unwritable(item, (*path, key))
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from unwritable(item, (*path, index))
    elif not isinstance(value, str | int | float | datetime.date):
        yield Flaw(path, "ожидается текст, число, список или таблица")
