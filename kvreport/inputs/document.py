"""A parsed TOML file that can say on which line each of its values stands."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

import tomli

from kvreport.inputs.decoding import decode, read_bytes
from kvreport.inputs.locations import key_lines
from kvreport.inputs.problems import Flaw, InputError, KeyPath, Problem
from kvreport.inputs.syntax import syntax_advice


@dataclass(frozen=True)
class Document:
    name: str
    text: str
    data: dict[str, Any]

    @classmethod
    def parse(cls, text: str, name: str) -> "Document":
        try:
            return cls(name, text, tomli.loads(text))
        except tomli.TOMLDecodeError as error:
            raise InputError.about(name, syntax_advice(error), error.lineno) from error
        except (RecursionError, ValueError) as error:
            raise InputError.about(name, "слишком глубокая вложенность или слишком длинное число") from error

    @classmethod
    def read(cls, path: Path) -> "Document":
        return cls.parse(decode(read_bytes(path), str(path)), str(path))

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        return key_lines(self.text)

    def line(self, path: KeyPath) -> int:
        """The line of a key; for a missing key, that of the table that should hold it."""
        while path and path not in self._lines:
            path = path[:-1]
        return self._lines.get(path, 1)

    def locate(self, flaw: Flaw) -> Problem:
        return Problem(self.name, self.line(flaw.path), flaw.message, flaw.path)

    def reject(self, flaws: Iterable[Flaw]) -> None:
        """Raise `InputError` with all the flaws in the order of their lines, if there are any."""
        if problems := [self.locate(flaw) for flaw in dict.fromkeys(flaws)]:
            raise InputError(sorted(problems, key=lambda problem: problem.line or 0))

    def texts(self) -> Iterator[tuple[KeyPath, str]]:
        """Every key and string value, with its path."""
        return _texts(self.data, ())


def _texts(value: object, path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    if isinstance(value, str):
        yield path, value
    elif isinstance(value, list):
        for index, item in enumerate(value):
            yield from _texts(item, (*path, index))
    elif isinstance(value, dict):
        for key, item in value.items():
            yield (*path, key), key
            yield from _texts(item, (*path, key))
