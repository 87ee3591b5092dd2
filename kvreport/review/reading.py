"""Reading a stored result record, which may have been cut short, merged badly or written by a later release."""

import codecs
import re
from collections.abc import Iterator
from typing import Annotated, Any

import tomli
from pydantic import AfterValidator, ConfigDict, Field, StrictBool, StrictInt

from kvreport.formula.blocks import CheckStatus
from kvreport.formula.worksheet import Status
from kvreport.inputs.document import Document
from kvreport.inputs.fields import InputModel
from kvreport.inputs.problems import Flaw, InputError, quoted
from kvreport.inputs.validation import validate
from kvreport.review.facts import Facts, Table, flatten
from kvreport.review.record import RECORD_FORMAT, LoopRecord, ModeRecord, Record
from kvreport.review.snapshot import fingerprint

_REMEDY = "восстановите её из системы контроля версий или создайте заново командой kvreport build"
_CONFLICT = re.compile(r"^(?:<{7}|={7}|>{7}|\|{7})(?: |$)", re.MULTILINE)
_FORMAT = re.compile(r"^format *= *([0-9]{1,9}) *$", re.MULTILINE)
_END = re.compile(r"^[ \t]*\[end\]", re.MULTILINE)
_MAX_DEPTH = 20


def _check_plain(value: object, depth: int = 0) -> None:
    if isinstance(value, str):
        return
    if isinstance(value, list | dict) and depth < _MAX_DEPTH:
        for item in value.values() if isinstance(value, dict) else value:
            _check_plain(item, depth + 1)
    elif not (isinstance(value, int | float) and abs(value) < 1e300):
        raise ValueError("ожидаются только текст, конечные числа и их списки")


def _facts(table: Table) -> Facts:
    _check_plain(table)
    return flatten(table)


_Facts = Annotated[Table, AfterValidator(_facts), Field(default_factory=dict)]
_Checks = Annotated[dict[str, CheckStatus], AfterValidator(flatten), Field(default_factory=dict)]


class _Mode(InputModel):
    name: str
    status: Status | None = None
    implied: StrictBool = False
    inputs: _Facts
    linked: _Facts
    values: _Facts
    checks: _Checks


class _Loop(InputModel):
    tag: str
    method: str
    status: Status
    governing: str | None = None
    valve: _Facts
    accessories: _Facts
    inputs: _Facts
    origins: _Facts
    linked: _Facts
    values: _Facts
    checks: _Checks
    mode: tuple[_Mode, ...] = ()

    def as_record(self) -> LoopRecord:
        fields = dict(self)
        return LoopRecord(modes=tuple(ModeRecord(**dict(mode)) for mode in fields.pop("mode")), **fields)


class _Catalog(InputModel):
    """The other keys are those of a catalog file; the fingerprint vouches for them."""

    model_config = ConfigDict(extra="allow")

    id: str
    edition: str
    fingerprint: str

    @property
    def table(self) -> Table:
        return {key: value for key, value in self if key != "fingerprint"}

    def is_intact(self) -> bool:
        try:
            _check_plain(self.table)
        except ValueError:
            return False
        return fingerprint(self.table) == self.fingerprint


class _RecordFile(InputModel):
    format: Annotated[StrictInt, Field(ge=1, le=RECORD_FORMAT)]
    program: str
    loop: tuple[_Loop, ...]
    catalog: tuple[_Catalog, ...] = ()
    end: InputModel

    def flaws(self) -> Iterator[Flaw]:
        yield from _repeats("loop", "контур", [loop.tag for loop in self.loop])
        yield from _repeats("catalog", "каталог", [catalog.id for catalog in self.catalog])
        for index, catalog in enumerate(self.catalog):
            if not catalog.is_intact():
                message = f"данные каталога {quoted(catalog.id)} не сходятся с его отпечатком (fingerprint)"
                yield Flaw(("catalog", index, "fingerprint"), message)


def _repeats(key: str, noun: str, names: list[str]) -> Iterator[Flaw]:
    first: dict[str, int] = {}
    for index, name in enumerate(names):
        if first.setdefault(name, index) != index:
            yield Flaw((key, index), f"{noun} {quoted(name)} записан дважды")


def _damaged(name: str, fault: str, line: int | None) -> InputError:
    return InputError.about(name, f"запись результатов повреждена: {fault}; {_REMEDY}", line)


def stored_text(data: bytes, name: str) -> str:
    """Git on Windows may have changed the line ends, and an editor or a shell the encoding.

    A record is several times the size of its case, so the limits and guesses made for typed files do not apply.
    """
    encoding = "utf-16" if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) else "utf-8-sig"
    try:
        return data.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        raise _damaged(name, "файл оборван или записан не в кодировке UTF-8", line) from error


def _data(text: str, name: str) -> dict[str, Any]:
    def line(position: int) -> int:
        return text.count("\n", 0, position) + 1

    if conflict := _CONFLICT.search(text):
        message = (
            "в записи результатов остался конфликт слияния; разрешите конфликты в исходных данных "
            "и создайте запись заново командой kvreport build"
        )
        raise InputError.about(name, message, line(conflict.start()))
    if (stated := _FORMAT.search(text)) and int(stated[1]) > RECORD_FORMAT:
        message = f"запись результатов формата {stated[1]} создана более новой версией программы; обновите kvreport"
        raise InputError.about(name, message, line(stated.start()))
    if not _END.search(text):
        fault = "файл оборван или не является записью: нет последней строки [end]" if text.strip() else "файл пуст"
        raise _damaged(name, fault, line(len(text.rstrip())))
    try:
        return tomli.loads(text)
    except tomli.TOMLDecodeError as error:
        raise _damaged(name, "строку не удалось разобрать", error.lineno) from error
    except (RecursionError, ValueError) as error:
        raise _damaged(name, "файл не удалось разобрать", None) from error


def parse_record(text: str, name: str) -> Record:
    """Raise `InputError` at the first damaged place: the remedy is the same for all of them."""
    data = _data(text, name)
    file, flaws = validate(_RecordFile, data)
    if file is None or flaws:
        document = Document(name, text, data)
        first = min(flaws, key=lambda flaw: document.line(flaw.path))
        raise _damaged(name, first.message.partition("; ")[0], document.line(first.path))
    loops = {loop.tag: loop.as_record() for loop in file.loop}
    return Record(file.program, loops, {catalog.id: catalog.table for catalog in file.catalog})
