"""What a letter in a formula stands for."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from kvreport.formula.text import italic, sub
from kvreport.formula.units import ONE, Unit
from kvreport.nomenclature.values import Value


@lru_cache(maxsize=1024)
def _latin_in_italics(text: str) -> str:
    return re.sub("[A-Za-z]+", lambda match: italic(match[0]), text)


@dataclass(frozen=True)
class Symbol:
    """Latin letters are set in italics unless `upright`; Greek, Cyrillic and the index never are."""

    base: str
    index: str = ""
    upright: bool = False

    @property
    def marked_base(self) -> str:
        return self.base if self.upright else _latin_in_italics(self.base)

    def __str__(self) -> str:
        return self.marked_base + (sub(self.index) if self.index else "")


@dataclass(frozen=True)
class Term:
    """A glossary entry. `meaning` starts in lower case; `key` is its name among a result's values."""

    symbol: Symbol
    meaning: str
    unit: Unit = ONE
    key: Value | None = None

    def meaning_as(self, meaning: str) -> "Term":
        return replace(self, meaning=meaning)

    def __str__(self) -> str:
        return str(self.symbol)
