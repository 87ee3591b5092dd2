"""Bad input, and where it is."""

from collections.abc import Iterable
from dataclasses import dataclass
from difflib import get_close_matches

from kvreport.inputs.names import folded

#: Keys and array indices from the top of a document.
KeyPath = tuple[str | int, ...]


@dataclass(frozen=True)
class Flaw:
    """Something wrong at a path, before its line is known."""

    path: KeyPath
    message: str

    def under(self, *prefix: str | int) -> "Flaw":
        return Flaw((*prefix, *self.path), self.message)


@dataclass(frozen=True)
class Problem:
    """One message for the user, in Russian. `line` is None if it concerns the whole file."""

    file: str
    line: int | None
    message: str
    path: KeyPath = ()

    def __str__(self) -> str:
        place = self.file if self.line is None else f"{self.file}:{self.line}"
        return f"{place}: {self.message}" if place else self.message


class InputError(Exception):
    """A case, catalog, template or output folder cannot be used. Holds every problem found."""

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return "\n".join(map(str, self.problems))

    @classmethod
    def about(cls, file: object, message: str, line: int | None = None) -> "InputError":
        return cls([Problem(str(file), line, message)])


def printable(text: str) -> str:
    """On one line, with nothing that a terminal would obey."""
    return "".join(c if c.isprintable() else "�" for c in " ".join(text.split()))


def quoted(value: object) -> str:
    """A user's value inside a message, short and printable."""
    text = printable(str(value).lower() if isinstance(value, bool) else str(value)[:1000])
    return f"«{text if len(text) <= 60 else text[:59] + '…'}»"


def suggestion(typed: str, known: Iterable[str]) -> str:
    """The nearest known name, or all of them when none is near."""
    names = list(known)
    by_form = {folded(name): name for name in names}
    if nearest := get_close_matches(folded(typed[:100]), by_form, n=1):
        return f"возможно, имелось в виду «{by_form[nearest[0]]}»"
    return "допустимы: " + ", ".join(names)
