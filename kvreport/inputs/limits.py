"""How large input may be. Each limit is far above real use, and is checked before the work that it bounds."""

from collections.abc import Iterator

from kvreport.inputs.problems import Flaw, InputError, KeyPath, Problem

MEGABYTE = 1 << 20
MAX_FILE = 5 * MEGABYTE
MAX_LOOPS = 5000
#: Items of any one list or table.
MAX_ITEMS = 5000
MAX_DEPTH = 12
MAX_TEXT = 1000
MAX_UNPACKED = 50 * MEGABYTE
MAX_ROWS = 20_000
MAX_COLUMNS = 256
#: Of all the sheets of a workbook, empty cells among the filled ones included.
MAX_CELLS = 1_000_000
#: Messages about one file; the rest are only counted.
MAX_PROBLEMS = 100

TOO_DEEP = f"вложенность скобок и таблиц глубже {MAX_DEPTH} уровней; проверьте скобки"
_LARGEST_INTEGER = 2**63


def check_size(size: int, name: str) -> None:
    if size > MAX_FILE:
        raise InputError.about(name, f"файл больше {MAX_FILE // MEGABYTE} МБ; разделите его на несколько")


def capped(problems: list[Problem]) -> list[Problem]:
    """The first problems of one file, and the count of the rest."""
    if len(problems) <= MAX_PROBLEMS:
        return problems
    first_left = problems[MAX_PROBLEMS]
    message = f"с этой строки ошибки не показаны, их ещё {len(problems) - MAX_PROBLEMS}"
    return [*problems[:MAX_PROBLEMS], Problem(first_left.file, first_left.line, message)]


def excesses(value: object, path: KeyPath = ()) -> Iterator[Flaw]:
    """Where parsed data goes beyond the limits."""
    if isinstance(value, str):
        if len(value) > MAX_TEXT:
            yield Flaw(path, f"текст длиннее {MAX_TEXT} знаков; сократите его")
    elif isinstance(value, int):
        if abs(value) > _LARGEST_INTEGER:
            yield Flaw(path, "слишком длинное число; проверьте его")
    elif isinstance(value, list | dict):
        if len(path) >= MAX_DEPTH:
            yield Flaw(path, TOO_DEEP)
        elif path == ("loop",) and len(value) > MAX_LOOPS:
            yield Flaw((*path, MAX_LOOPS), f"в файле больше {MAX_LOOPS} контуров; разделите его на несколько")
        elif len(value) > MAX_ITEMS:
            yield Flaw(path, f"в списке или таблице больше {MAX_ITEMS} значений; сократите их число")
        else:
            for key, item in enumerate(value) if isinstance(value, list) else value.items():
                yield from excesses(key, (*path, key))
                yield from excesses(item, (*path, key))
