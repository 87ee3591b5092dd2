"""Where each table, key and value stands in a TOML text that is known to parse. No TOML library reports it."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import tomli

from kvreport.inputs.problems import KeyPath

#: A string of any of the four kinds; needs `re.DOTALL`.
STRING = "|".join([r'"""(?:\\.|[^\\])*?"{3,5}', r"'''.*?'{3,5}", r'"(?:\\.|[^"\\])*"', r"'[^']*'"])
_BLANK = re.compile(r"(?:[ \t\r\n]+|#[^\n]*)*")
_KEY = re.compile(rf"(?:{STRING}|[^=\]\"'])+", re.DOTALL)
_SCALAR = re.compile(rf"{STRING}|[^\n,\]}}#]*[^\s,\]}}#]", re.DOTALL)
_STRING_OR_COMMENT = re.compile(rf"{STRING}|#[^\n]*", re.DOTALL)


@dataclass
class Entry:
    """`key = value`, or an item of an array. It runs from `start` to `end`; its value starts at `value`."""

    path: KeyPath
    start: int
    value: int
    end: int = 0
    #: The entries of an inline table or array.
    inside: list["Entry"] = field(default_factory=list)


@dataclass
class Section:
    """A header and its entries, in whole lines. It owns the comments that touch its header from above.

    The first section is the top of the file, and has no header.
    """

    path: KeyPath
    start: int
    #: The end of the header's line.
    body: int
    end: int = 0
    entries: list[Entry] = field(default_factory=list)


def line_start(text: str, position: int) -> int:
    return text.rfind("\n", 0, position) + 1


def line_end(text: str, position: int) -> int:
    """Just after the line feed."""
    return text.find("\n", position) + 1 or len(text)


class _Scanner:
    def __init__(self, text: str) -> None:
        self._text, self._at = text, 0
        self._last_index: dict[KeyPath, int] = {}

    def _take(self, pattern: re.Pattern[str]) -> str:
        match = pattern.match(self._text, self._at)
        assert match is not None
        self._at = match.end()
        return match[0]

    def _next(self) -> str:
        self._take(_BLANK)
        return self._text[self._at : self._at + 1]

    def _names(self) -> list[str]:
        key = self._take(_KEY)
        if "'" not in key and '"' not in key:
            return [name.strip() for name in key.split(".")]
        names, table = [], tomli.loads(f"{key} = 0")
        while isinstance(table, dict):
            ((name, table),) = table.items()
            names.append(name)
        return names

    def _header(self) -> KeyPath:
        repeated = self._text.startswith("[[", self._at)
        self._at += 1 + repeated
        *parents, last = self._names()
        path: KeyPath = ()
        for name in parents:
            path += (name,)
            path += (self._last_index[path],) if path in self._last_index else ()
        path += (last,)
        if repeated:
            self._last_index[path] = self._last_index.get(path, -1) + 1
            path += (self._last_index[path],)
        self._at = line_end(self._text, self._at)
        return path

    def _pair(self, table: KeyPath) -> Entry:
        start, names = self._at, self._names()
        self._at += 1
        self._next()
        return self._value(Entry((*table, *names), start, self._at))

    def _value(self, entry: Entry) -> Entry:
        if (opening := self._next()) not in "[{":
            self._take(_SCALAR)
        else:
            self._at += 1
            while (sign := self._next()) not in "]}":
                if sign == ",":
                    self._at += 1
                elif opening == "{":
                    entry.inside.append(self._pair(entry.path))
                else:
                    entry.inside.append(self._value(Entry((*entry.path, len(entry.inside)), self._at, self._at)))
            self._at += 1
        entry.end = self._at
        return entry

    def _top(self, above: Section) -> int:
        """Where the section whose header comes next starts. Comments that touch the keys above stay with them."""
        floor = line_end(self._text, above.entries[-1].end) if above.entries else above.body
        header = top = line_start(self._text, self._at)
        while top > floor and self._text[line_start(self._text, top - 1) : top].strip():
            top = line_start(self._text, top - 1)
        return top if top > floor else header

    def sections(self) -> list[Section]:
        found = [Section((), 0, 0)]
        while sign := self._next():
            if sign == "[":
                found[-1].end = top = self._top(found[-1])
                found.append(Section(self._header(), top, self._at))
            else:
                found[-1].entries.append(self._pair(found[-1].path))
        found[-1].end = len(self._text)
        return found


def sections(text: str) -> list[Section]:
    return _Scanner(text).sections()


def comments(text: str) -> list[str]:
    return [match[0].rstrip() for match in _STRING_OR_COMMENT.finditer(text) if match[0].startswith("#")]


def within(path: KeyPath, outer: KeyPath) -> bool:
    return path[: len(outer)] == outer


def holders(found: list[Section], path: KeyPath) -> Iterator[Section | Entry]:
    """The sections and entries that `path` is or lies in, outer ones first."""
    for section in found:
        if within(path, section.path):
            yield section
            entries = section.entries
            while entry := next((entry for entry in entries if within(path, entry.path)), None):
                yield entry
                entries = entry.inside


def _starts(entries: Iterable[Entry]) -> Iterator[tuple[KeyPath, int]]:
    for entry in entries:
        yield entry.path, entry.start
        yield from _starts(entry.inside)


def key_lines(text: str) -> dict[KeyPath, int]:
    """Lines, from 1, of every table, key and array item. A table without a header is where it is first implied."""
    positions: list[tuple[KeyPath, int]] = []
    for section in sections(text):
        if section.path:
            positions.append((section.path, section.body - 1))
        positions += _starts(section.entries)
    line_starts = [0, *(match.end() for match in re.finditer("\n", text))]
    lines: dict[KeyPath, int] = {}
    for path, position in positions:
        lines[path] = bisect_right(line_starts, position)
        for length in range(1, len(path)):
            lines.setdefault(path[:length], lines[path])
    return lines
