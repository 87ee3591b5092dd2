"""A parsed TOML file that can say on which line each of its values stands."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from pathlib import Path
from typing import Any

import tomli

from kvreport.formula.text import plain
from kvreport.inputs.decoding import decode, read_bytes, unify_lines
from kvreport.inputs.limits import MAX_PROBLEMS, TOO_DEEP, capped, check_size, excesses
from kvreport.inputs.locations import key_lines
from kvreport.inputs.problems import Flaw, InputError, KeyPath, Problem
from kvreport.inputs.syntax import hidden_commas, syntax_problems
from kvreport.inputs.validation import at_key

#: What the parser itself would choke on, without saying where.
_BEYOND_PARSER = re.compile(r"(?<![0-9_])(?P<digits>[0-9_]{2000})|\[{50}")


@dataclass(frozen=True)
class Document:
    name: str
    text: str
    data: dict[str, Any]

    @classmethod
    def parse(cls, text: str, name: str) -> "Document":
        """Raise `InputError` unless the text is valid TOML within the limits."""
        check_size(len(text), name)
        text = unify_lines(text)
        if beyond := _BEYOND_PARSER.search(text):
            message = "слишком длинное число; проверьте его" if beyond["digits"] else TOO_DEEP
            raise InputError.about(name, message, text.count("\n", 0, beyond.start()) + 1)
        try:
            document = cls(name, text, tomli.loads(text))
        except tomli.TOMLDecodeError as error:
            raise InputError(syntax_problems(error, name)) from error
        except RecursionError as error:
            raise InputError.about(name, TOO_DEEP) from error
        try:
            document.reject(islice(excesses(document.data), MAX_PROBLEMS))
        except RecursionError as error:  # in finding the line
            raise InputError.about(name, TOO_DEEP) from error
        if doubtful := hidden_commas(text, name):
            raise InputError(doubtful)
        return document

    @classmethod
    def decode(cls, data: bytes, name: str) -> "Document":
        return cls.parse(decode(data, name), name)

    @classmethod
    def read(cls, path: Path) -> "Document":
        return cls.decode(read_bytes(path), str(path))

    @classmethod
    def from_data(cls, data: object, name: str) -> "Document":
        """Data parsed from JSON, where null stands for an absent key. Lines are those of its TOML form, `text`."""
        from kvreport.inputs.writing import toml_text, unwritable

        if not isinstance(data, dict):
            raise InputError.about(name, "ожидается объект с ключами, например project и loop")
        if flaw := next(excesses(data), None) or next(unwritable(data), None):
            raise InputError([Problem(name, None, at_key(flaw.path, flaw.message).message, flaw.path)])
        return cls.parse(toml_text(data), name)

    @cached_property
    def _lines(self) -> dict[KeyPath, int]:
        return key_lines(self.text)

    def line(self, path: KeyPath) -> int:
        """The line of a key; for a missing key, that of the table that should hold it."""
        while path and path not in self._lines:
            path = path[:-1]
        return self._lines.get(path, 1)

    def locate(self, flaw: Flaw) -> Problem:
        return Problem(self.name, self.line(flaw.path), plain(flaw.message), flaw.path)

    def reject(self, flaws: Iterable[Flaw]) -> None:
        """Raise `InputError` with all the flaws in the order of their lines, if there are any."""
        if problems := [self.locate(flaw) for flaw in dict.fromkeys(flaws)]:
            raise InputError(capped(sorted(problems, key=lambda problem: problem.line or 0)))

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
