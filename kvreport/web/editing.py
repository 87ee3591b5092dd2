"""Changing one value of a case in its text, and leaving every other character as the user typed it.

tomlkit gives a comment to the table above it, so it would delete a loop's heading along with the loop before.
Each edit is also made to the parsed data, and refused unless the new text reads back as just that.
"""

import copy
import json
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any, Literal

import tomli
from pydantic import BaseModel, ConfigDict, JsonValue

from kvreport.inputs.locations import Entry, Section, comments, holders, line_end, line_start, sections, within
from kvreport.inputs.problems import KeyPath
from kvreport.inputs.writing import toml_lines, toml_pair, toml_value

#: What stands before the remark of a key whose value has been cleared.
_CLEARED = re.compile(r"^# [^#]+ =[ \t]*(?=#)")


class EditError(Exception):
    """The edit does not fit the text."""


class Edit(BaseModel):
    """What a form asks for. "set" one past the end of a list appends; "write" sets a value typed as TOML.

    "copy" repeats an item of a list after itself, and "lower" swaps it with the next.
    """

    model_config = ConfigDict(extra="forbid")

    action: Literal["set", "write", "remove", "copy", "lower"]
    path: tuple[str | int, ...]
    value: JsonValue = None


def _children(holder: Section | Entry) -> list[Entry]:
    return holder.entries if isinstance(holder, Section) else holder.inside


def _dotted(path: KeyPath) -> str:
    return ".".join(toml_pair(name, 0).removesuffix(" = 0") for name in path if isinstance(name, str))


def _nested(path: KeyPath, value: Any) -> Any:
    for name in reversed(path):
        value = {name: value} if isinstance(name, str) else [value]
    return value


def _is_tables(value: object) -> bool:
    return isinstance(value, list) and bool(value) and all(isinstance(item, dict) for item in value)


def _with_block(text: str, at: int, block: str) -> str:
    """Whole sections put in at the start of a line, with an empty line on either side."""
    return "\n\n".join(filter(None, [text[:at].rstrip("\n"), block.strip("\n"), text[at:].strip("\n")])) + "\n"


def _section_text(path: KeyPath, table: dict[str, Any]) -> str:
    name = _dotted(path)
    return "\n".join([f"[[{name}]]" if isinstance(path[-1], int) else f"[{name}]", *toml_lines(table, name)])


def _with_line(text: str, section: Section, key: str, value: str) -> str:
    """After the last key of the section; but a key that a comment names goes to that comment."""
    named = re.compile(rf"^[ \t]*# ?{re.escape(key)} =(?P<cleared>[ \t]*(?=#))?", re.MULTILINE)
    for match in named.finditer(text, section.body, section.end):
        if not any(entry.start < match.start() < entry.end for entry in section.entries):
            rest = match.start() if match["cleared"] is None else match.start("cleared")
            return f"{text[: match.start()]}{key} = {value}{chr(10) * (match['cleared'] is None)}{text[rest:]}"
    at = line_end(text, section.entries[-1].end) if section.entries else section.body
    return f"{text[:at]}{key} = {value}\n{text[at:]}"


def _with_inline(text: str, holder: Entry, item: str) -> str:
    if holder.inside:
        at = holder.inside[-1].end
        return f"{text[:at]}, {item}{text[at:]}"
    at, space = holder.value + 1, " " * (text[holder.value] == "{")
    return f"{text[:at]}{space}{item}{space}{text[at:].lstrip(' ')}"


def _set(text: str, path: KeyPath, value: Any) -> str:
    found = sections(text)
    holder = max(holders(found, path), key=lambda holder: (len(holder.path), isinstance(holder, Entry)))
    depth = len(holder.path)
    if isinstance(holder, Entry) and holder.path == path:
        return text[: holder.value] + toml_value(value) + text[holder.end :]
    if any(within(part.path, path) for part in found) or any(within(e.path, path) for e in _children(holder)):
        return _set(_remove(text, path), path, value)
    # A table that dotted keys have begun can be continued only by them.
    while depth < len(path) - 1 and any(within(other.path, path[: depth + 1]) for other in _children(holder)):
        depth += 1
    key, inner = _dotted(path[len(holder.path) : depth + 1]), _nested(path[depth + 1 :], value)
    if isinstance(holder, Entry):
        return _with_inline(text, holder, f"{key} = {toml_value(inner)}" if key else toml_value(inner))
    if depth == len(holder.path):
        own = path[: depth + 1]
        begun = [section for section in found if within(section.path, own)]
        if _is_tables(inner):
            last = (begun or [section for section in found if within(section.path, holder.path)])[-1]
            return _with_block(text, last.end, "\n\n".join(_section_text((*own, 0), table) for table in inner))
        if isinstance(inner, dict) and (begun or not depth):
            first = next(iter(begun or [section for section in found if section.path[:1] == ("loop",)]), None)
            return _with_block(text, first.start if first else len(text), _section_text(own, inner))
    return _with_line(text, holder, key, toml_value(inner))


def _without_line(text: str, entry: Entry) -> str:
    """A remark after the value stays, with its key, so that it is there again when the field is filled anew."""
    start, end = line_start(text, entry.start), line_end(text, entry.end)
    remark = text[entry.end : end]
    kept = f"# {text[entry.start : entry.value].rstrip(' =')} ={remark}" if remark.strip() else ""
    return text[:start] + kept + text[end:]


def _without_inline(text: str, holder: Entry, entry: Entry) -> str:
    if comma := re.compile(r"((?:\s|#[^\n]*+)*),[ \t]*").match(text, entry.end):
        return text[: entry.start] + comma[1].lstrip(" \t") + text[comma.end() :]
    before = text[: entry.start].rstrip(" \t")
    return (before.removesuffix(",") if len(holder.inside) > 1 else before) + text[entry.end :]


def _remove(text: str, path: KeyPath) -> str:
    """An item of a list goes in one pass, as the next takes its index; a table's dotted keys go one a pass."""
    found = sections(text)
    places = [(holder, entry) for holder in holders(found, path) for entry in _children(holder)]
    doomed = [(holder, entry) for holder, entry in places if within(entry.path, path) and holder.path != path]
    if doomed:
        holder, entry = doomed[0]
        text = _without_line(text, entry) if isinstance(holder, Section) else _without_inline(text, holder, entry)
        return text if entry.path == path else _remove(text, path)
    kept = "".join(text[section.start : section.end] for section in found if not within(section.path, path))
    return kept.rstrip("\n") + "\n" if within(found[-1].path, path) else kept


def _blocks(text: str, *paths: KeyPath) -> Iterator[tuple[int, int]]:
    """Where each item of a list stands: its sections, or its value in an inline array."""
    found = sections(text)
    for path in paths:
        if own := [section for section in found if within(section.path, path)]:
            yield own[0].start, own[0].start + len(text[own[0].start : own[-1].end].rstrip("\n"))
        else:
            yield from ((entry.start, entry.end) for entry in holders(found, path) if entry.path == path)


def _rearranged(text: str, edit: Edit, following: KeyPath) -> str:
    if edit.action == "copy":
        ((start, end),) = _blocks(text, edit.path)
        return text[:end] + (", " if text[start] == "{" else "\n\n") + text[start:]
    (start, end), (next_start, next_end) = _blocks(text, edit.path, following)
    return text[:start] + text[next_start:next_end] + text[end:next_start] + text[start:end] + text[next_end:]


def _remarks(text: str) -> Counter[str]:
    return Counter(_CLEARED.sub("", comment) for comment in comments(text))


def _with_lost_comments(old: str, new: str) -> str:
    """Comments inside a value or table that has gone are put above the place where it stood."""
    if not (lost := _remarks(old) - _remarks(new)):
        return new
    at = next((index for index, (a, b) in enumerate(zip(old, new, strict=False)) if a != b), len(new))
    at = next((entry.start for part in sections(old) for entry in part.entries if entry.start < at <= entry.end), at)
    at = line_start(new, at)
    return new[:at] + "".join(f"{comment}\n" for comment in lost.elements()) + new[at:]


def _typed(literal: object) -> Any:
    """What is not a TOML value is kept as text, for the case's own checks to explain."""
    with suppress(tomli.TOMLDecodeError, RecursionError):
        if (parsed := tomli.loads(f"value = {literal}")).keys() == {"value"}:
            return parsed["value"]
    return literal


def _canonical(value: object) -> str:
    """Equal for equal data, NaN included. An empty table or list counts as absent: text may not show one."""

    def pruned(value: object) -> object:
        if isinstance(value, dict):
            return {key: kept for key, item in value.items() if (kept := pruned(item)) not in ({}, [])}
        return [pruned(item) for item in value] if isinstance(value, list) else value

    return json.dumps(pruned(value), sort_keys=True, default=repr)


def _apply(text: str, data: dict[str, Any], edit: Edit) -> str:
    """Change `data` in place, and return the changed text."""
    *parents, last = edit.path
    holder: Any = data
    for name, following in zip(parents, edit.path[1:], strict=True):
        holder = (
            holder[name] if isinstance(name, int) else holder.setdefault(name, [] if type(following) is int else {})
        )
    if edit.action in ("set", "write"):
        value = _typed(edit.value) if edit.action == "write" else edit.value
        if isinstance(holder, list) and last == len(holder):
            holder.append(None)
        holder[last] = value
        return _set(text, edit.path, value)
    if edit.action == "remove":
        if isinstance(holder, dict) and last not in holder:
            return text
        del holder[last]
        return _remove(text, edit.path)
    index = int(last)
    holder.insert(index + 1, copy.deepcopy(holder[index]) if edit.action == "copy" else holder.pop(index))
    return _rearranged(text, edit, (*parents, index + 1))


def edited(text: str, edit: Edit) -> str:
    """Raise `EditError` rather than return a text that differs in anything but the edit."""
    try:
        data = tomli.loads(text)
        text += "" if text.endswith("\n") or not text else "\n"
        changed = _apply(text, data, edit)
        # Only a loop or a mode that is deleted takes its comments along.
        if edit.action != "remove" or not (isinstance(edit.path[-1], int) or edit.path[-1] in ("loop", "mode")):
            changed = _with_lost_comments(text, changed)
        if _canonical(tomli.loads(changed)) == _canonical(data):
            return changed
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError) as error:
        raise EditError from error
    raise EditError
