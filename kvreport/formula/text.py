"""Running text that carries italics, indices and table numbers inside a plain `str`.

The marks are Unicode noncharacters, which the readers of cases and catalogs refuse. So a sentence is an
ordinary f-string, and nothing that a user types can become markup. A line feed breaks the line in a
table's cell.
"""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

Style = Literal["plain", "italic", "sub", "sup"]

NBSP = "\u00a0"
_ITALIC, _SUB, _SUP, _END = "\ufdd0", "\ufdd1", "\ufdd2", "\ufdd3"
#: Stands for the number of a table or figure in the sentence that introduces it.
REF = "\ufdd4"

_STYLES: dict[str, Style] = {_ITALIC: "italic", _SUB: "sub", _SUP: "sup"}
_MARKED = re.compile(f"([{_ITALIC}{_SUB}{_SUP}])([^{_END}]*){_END}")
_PLAIN = str.maketrans({_ITALIC: None, _SUB: None, _SUP: "^", _END: None, NBSP: " ", "\n": " "})


class Span(NamedTuple):
    text: str
    style: Style


def italic(text: str) -> str:
    return f"{_ITALIC}{text}{_END}"


def sub(text: str) -> str:
    return f"{_SUB}{text}{_END}"


def sup(text: str) -> str:
    return f"{_SUP}{text}{_END}"


def spans(text: str) -> Iterator[Span]:
    """Split marked text into runs of one style."""
    position = 0
    for match in _MARKED.finditer(text):
        if match.start() > position:
            yield Span(text[position : match.start()], "plain")
        yield Span(match[2], _STYLES[match[1]])
        position = match.end()
    if position < len(text):
        yield Span(text[position:], "plain")


def plain(text: str) -> str:
    """The text on one line, without marks and with ordinary spaces, for the console and JSON."""
    return text.translate(_PLAIN)


def capitalized(text: str) -> str:
    """Raise the first letter only; `str.capitalize` would turn «кПа» into «кпа»."""
    return text[:1].upper() + text[1:]


def lowered(text: str) -> str:
    """Lower the first letter of an ordinary word, leaving «DN» or «Kvs» as it is."""
    return text[0].lower() + text[1:] if re.match("[А-ЯЁ][а-яё \u00a0]", text) else text
