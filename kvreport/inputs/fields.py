"""The base of every input model, and its fields other than quantities."""

import datetime
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field
from pydantic.fields import FieldInfo

from kvreport.inputs.limits import MAX_TEXT
from kvreport.inputs.names import INVISIBLE
from kvreport.inputs.problems import Flaw, quoted
from kvreport.inputs.quantities import parse_number

FORMAT = 1

_Item = TypeVar("_Item")


class InputModel(BaseModel):
    """A TOML table. A field's `description` and first example are what messages and starter files show."""

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        """Keys that need or exclude each other. Sees the raw table, so it runs even if values are bad."""
        yield from ()

    def flaws(self) -> Iterator[Flaw]:
        """Values that contradict each other; runs once every field is valid."""
        yield from ()

    @classmethod
    def hint(cls, key: str) -> str:
        """«flow (расчётный расход), например flow = "6 м³/ч"»."""
        field = cls.model_fields[key]
        text = f"{key} ({field.description})" if field.description else key
        return f"{text}, например {key} = {field.examples[0]}" if field.examples else text

    @classmethod
    def needs(cls, raw: Mapping[str, Any], key: str, reason: str = "") -> Iterator[Flaw]:
        """A flaw if `key` is missing; `reason` starts the message."""
        if key not in raw:
            yield Flaw((key,), f"{reason + ' ' if reason else ''}нужен ключ {cls.hint(key)}")


#: Where a loop's key may stand. A key of the "loop" describes what is bought and mounted once, so no mode may change
#: it. A key of its "identity" tells it from other loops, so it cannot be a default either.
Scope = Literal["mode", "loop", "identity"]


@dataclass(frozen=True)
class About:
    """What users are told of a key, in Russian. `choices` are the labels of the values that it may take."""

    label: str
    help: str = ""
    choices: Mapping[Any, str] | None = None
    scope: Scope = "mode"
    #: For a loss: the key of the flow that it is stated at. A mode that inherits the loss scales it to its own flow.
    follows: str = ""

    @classmethod
    def of(cls, field: FieldInfo) -> "About":
        declared = (mark for mark in field.metadata if isinstance(mark, About))
        return next(declared, cls(field.description or ""))

    @property
    def description(self) -> str:
        """«место установки: на подаче (supply) или на обратке (return)»."""
        text = self.label
        if self.choices:
            *others, last = (f"{label} ({value})" for value, label in self.choices.items())
            text += f": {', '.join(others)} или {last}"
        return f"{text}; {self.help}" if self.help else text

    def __hash__(self) -> int:
        return hash(self.label)


def about(
    label: str,
    example: str | None = None,
    default: Any = ...,
    *,
    help: str = "",
    choices: Mapping[Any, str] | None = None,
    scope: Scope = "mode",
    follows: str = "",
    factory: Callable[[], object] | None = None,
) -> Any:
    """A field with its label, a noun phrase in lower case, and an example as TOML text. `factory` makes a default."""
    wording = About(label, help, choices, scope, follows)
    shown: dict[str, Any] = {"description": wording.description, "examples": [example] if example else None}
    field: Any = Field(default_factory=factory, **shown) if factory else Field(default, **shown)
    field.metadata.append(wording)
    return field


def _text(raw: Any) -> str:
    if not isinstance(raw, str):
        raise ValueError(f"ожидается текст в кавычках, а не {quoted(raw)}")
    if len(raw) > MAX_TEXT:
        raise ValueError(f"текст длиннее {MAX_TEXT} знаков; сократите его")
    text = re.sub(r"[^\S\u00a0]+", " ", unicodedata.normalize("NFC", INVISIBLE.sub("", raw))).strip()
    if "\ufffd" in text:
        raise ValueError("часть текста потеряна при смене кодировки (знак �); наберите его заново")
    for character in text:
        # This also keeps out the marks of `formula.text`.
        if unicodedata.category(character).startswith("C"):
            raise ValueError(f"в тексте есть непечатаемый знак U+{ord(character):04X}; удалите его")
    return text


def _name(raw: Any) -> str:
    if not (text := _text(raw)):
        raise ValueError("текст не может быть пустым")
    return text


def _whole(raw: Any) -> int:
    if not (value := parse_number(raw)).is_integer():
        raise ValueError(f"ожидается целое число, а не {quoted(raw)}")
    return int(value)


def _number(raw: Any) -> float:
    return parse_number(raw)


def share(raw: Any) -> float:
    """Marks a field that also takes per cent."""
    return parse_number(raw, percent=True)


def listed(raw: Any) -> Any:
    """Marks a list that may be given as its one item."""
    return raw if isinstance(raw, list) else [raw]


def _date(raw: Any) -> datetime.date:
    if isinstance(raw, datetime.date):
        return datetime.date(raw.year, raw.month, raw.day)
    typed = re.sub(r"\s|г\.?\s*$", "", str(raw))
    for pattern in ("%d.%m.%Y", "%d.%m.%y", "%Y-%m-%d"):
        try:
            if (date := datetime.datetime.strptime(typed, pattern).date()).year >= 1900:
                return date
        except ValueError:
            continue
    raise ValueError(f'ожидается дата, например "21.12.2026", а не {quoted(raw)}')


def _format(raw: Any) -> int:
    if (version := _whole(raw)) != FORMAT:
        raise ValueError(f"формат {version} этой версии программы неизвестен; обновите её или укажите format = 1")
    return version


Text = Annotated[str, BeforeValidator(_text)]
Name = Annotated[str, BeforeValidator(_name)]
Number = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[Number, Field(gt=0)]
Count = Annotated[int, BeforeValidator(_whole), Field(gt=0)]
#: 0.05 or "5 %".
Share = Annotated[float, BeforeValidator(share), Field(ge=0, lt=1)]
Date = Annotated[datetime.date, BeforeValidator(_date)]
Format = Annotated[int, BeforeValidator(_format)]
OneOrMany = Annotated[tuple[_Item, ...], BeforeValidator(listed), Field(min_length=1)]
