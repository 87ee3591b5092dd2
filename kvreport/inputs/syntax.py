"""Russian advice for text that is not valid TOML, with the corrected line wherever one can be found."""

import re
from dataclasses import dataclass

import tomli

from kvreport.inputs.limits import MEGABYTE
from kvreport.inputs.locations import STRING
from kvreport.inputs.mending import mended, parses
from kvreport.inputs.problems import Problem, printable, quoted

_ADVICE = {
    "Cannot overwrite": "этот ключ уже задан выше; оставьте одно значение",
    "Cannot declare": "такая таблица уже есть выше; объедините их",
    "Cannot mutate": "эта таблица уже задана выше в фигурных скобках; допишите ключ туда",
    "Cannot redefine": "эта таблица уже задана выше; допишите ключ туда",
    "Invalid value": 'после знака = нужно значение, например flow = "6 м³/ч"; ненужную строку удалите',
    "Invalid date": 'такой даты нет; напишите, например, "21.12.2026"',
    "Expected newline": "лишнее после значения; каждый ключ пишут с новой строки",
    "Illegal character": "не закрыта кавычка, или в тексте есть недопустимый знак",
    "Found invalid character": "в строке есть непечатаемый знак; наберите её заново",
    "Unterminated string": "не закрыта кавычка",
    "Unclosed array": "не закрыта скобка ] или пропущена запятая",
    "Unclosed inline table": "не закрыта скобка }, пропущена запятая или кавычки у значения",
    "Unescaped": "обратную косую черту в тексте удваивают: \\\\",
    "Expected ']": "не закрыта скобка в заголовке таблицы",
}
_GENERAL = 'ожидается строка вида ключ = "значение"; пояснение начинают знаком #'
_REPEATED_TABLES = ("loop", "loop.mode", "option", "actuator")
_WHOLE_NUMBERS = re.compile(rf"#[^\n]*|{STRING}|(?<![\w-])(?P<key>[\w-]+)\s*=\s*\[(?P<items>[\d\s,-]+)\]", re.DOTALL)
_LONGEST_LINE = 600
_MOST_SLIPS = 30
#: Every further slip costs a new reading of the text; this many characters are spent on that.
_EFFORT = 4 * MEGABYTE


@dataclass(frozen=True)
class _Slip:
    """`replacement` lets the search go on past the line at `index`."""

    index: int
    message: str
    replacement: str | None = None


def syntax_problems(error: tomli.TOMLDecodeError, name: str) -> list[Problem]:
    """The slip behind `error`, and those that come to light as each is corrected."""
    lines = error.doc.split("\n")
    slips: dict[int, _Slip] = {}
    for _ in range(max(1, min(_MOST_SLIPS, _EFFORT // (len(error.doc) + 1)))):
        slip = _slip(lines, error)
        if slips.setdefault(slip.index, slip) is not slip or slip.replacement is None:
            break
        lines[slip.index] = slip.replacement
        try:
            tomli.loads("\n".join(lines))
        except tomli.TOMLDecodeError as following:
            error = following
        except RecursionError:
            break
        else:
            break
    return [Problem(name, index + 1, slips[index].message) for index in sorted(slips)]


def hidden_commas(text: str, name: str) -> list[Problem]:
    """Lists such as [0,5, 4,5]: valid TOML for four whole numbers, but more likely two fractions."""
    problems: list[Problem] = []
    for match in _WHOLE_NUMBERS.finditer(text) if re.search(r"\d,\d+\s*[,\]]", text) else ():
        items = re.split(r",\s+", (match["items"] or "").strip().rstrip(","))
        if match["key"] != "dn" and max(item.count(",") for item in items) == 1 and len(problems) < _MOST_SLIPS:
            fractions, wholes = (", ".join(item.replace(",", sign) for item in items) for sign in (".", ", "))
            message = (
                f"{match['key']}: неясно, запятая отделяет дробную часть или значения; "
                f"напишите {quoted(f'[{fractions}]')} или {quoted(f'[{wholes}]')}"
            )
            problems.append(Problem(name, text.count("\n", 0, match.start()) + 1, message))
    return problems


def _corrected(index: int, causes: str, line: str) -> _Slip:
    return _Slip(index, f"{causes}; исправьте строку так: {printable(line)}", line)


def _slip(lines: list[str], error: tomli.TOMLDecodeError) -> _Slip:
    index = min(error.lineno, len(lines)) - 1
    if error.msg.startswith("Cannot") and (repeat := _repeated_header(lines, index) or _repeated_key(lines, index)):
        return repeat
    if error.msg.startswith("Duplicate"):
        key = quoted(error.msg.partition("key ")[2].strip("'"))
        return _Slip(index, f"ключ {key} повторяется внутри {{ }}; оставьте одно значение")
    # A bracket or a quote that is left open is noticed only on a later line.
    above = next((i for i in range(index - 1, -1, -1) if lines[i].strip()[:1] not in ("", "#")), None)
    if above is not None and error.msg.startswith(("Unclosed", "Expected")) and (slip := _left_open(lines, above)):
        return slip
    if slip := _mended(lines, index):
        return slip
    advice = next((text for start, text in _ADVICE.items() if error.msg.startswith(start)), _GENERAL)
    line = lines[index].strip()
    return _Slip(index, f"не удалось разобрать {f'строку {quoted(line)}' if line else 'конец файла'}: {advice}")


def _mended(lines: list[str], index: int) -> _Slip | None:
    """A correction is offered only if it is valid itself."""
    if len(lines[index]) > _LONGEST_LINE:
        return None
    for in_list in (False, True) if "=" in lines[index].partition("{")[0] else (True, False):
        if in_list and not _inside_list(lines, index):
            continue
        if found := mended(lines[index], in_list):
            line, causes = found
            forms = [f"k = [{line}\n]", f"k = [{line}"] if in_list else [line, f"{line}\n]", f"{line}\n}}"]
            if any(map(parses, forms)):
                return _corrected(index, "; ".join(causes), line)
    return None


def _inside_list(lines: list[str], index: int) -> bool:
    before = next((code for line in reversed(lines[:index]) if (code := line.partition("#")[0].strip())), "")
    return before.endswith(("[", ","))


def _left_open(lines: list[str], index: int) -> _Slip | None:
    line = lines[index].strip()
    if line.startswith("{") and line.endswith("}") and parses(f"k = {line}"):
        following = next((code for later in lines[index + 1 :] if (code := later.strip())), "")
        return _corrected(index, "строки списка разделяют запятыми", f"{line},") if following[:1] == "{" else None
    return None if parses(line) else _mended(lines, index)


def _header_name(line: str) -> str | None:
    match = re.match(r"\s*\[+\s*([\w.-]+)\s*\]", line)
    return match[1] if match else None


def _repeated_header(lines: list[str], index: int) -> _Slip | None:
    if (name := _header_name(lines[index])) is None:
        return None
    same = [i for i in range(index + 1) if _header_name(lines[i]) == name]
    single = next((i for i in same if not lines[i].lstrip().startswith("[[")), None)
    if name in _REPEATED_TABLES and single is not None:
        subject = "каждый контур" if name == "loop" else "каждую такую таблицу"
        return _corrected(single, f"{subject} начинают заголовком в двойных скобках", f"[[{name}]]")
    if len(same) > 1:
        return _Slip(index, f"таблица [{name}] уже начата в строке {same[-2] + 1}; объедините их")
    return None


def _repeated_key(lines: list[str], index: int) -> _Slip | None:
    key, sign, _ = (part.strip() for part in lines[index].partition("="))
    for earlier in range(index - 1, -1, -1) if sign else ():
        if lines[earlier].partition("=")[0].strip() == key:
            message = f"ключ {quoted(key)} уже задан в строке {earlier + 1}; "
            if key == "tag":
                return _Slip(index, message + "если здесь начинается новый контур, вставьте перед ним строку [[loop]]")
            return _Slip(index, message + "оставьте одно значение", "")
        if _header_name(lines[earlier]):
            break
    return None
