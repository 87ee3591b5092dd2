"""Guessing what a line that is not valid TOML was meant to be. The guess is only ever shown, never used."""

import json
import re

import tomli

from kvreport.inputs.names import INVISIBLE, appearance

_QUOTES = "\"'«»“”„‟‘’‚″`"
_WORD = r"""(?:[^\s=:,;{}\[\]#"'«“„]|[ ](?=\w))"""
_KEY = rf"""(?:"[^"]*"|'[^']*'|[«“„][^»”“]*[»”“]|{_WORD})+"""
#: What may follow a value, by the bracket that it stands in.
_VALUE_END = {
    "": r"\s*[,;]?\s*(?:#|$)",
    "}": r"\s*(?:[,;]\s*)?(?:\}|#|$)|\s*[,;]\s*(?![0-9])(?=[^=,;]+=)|\s+(?=[\w.-]+\s*=)",
    "]": r"\s*(?:\]|#|$|;|,(?![0-9]))",
}
_DECIMAL = re.compile(r"[-+]?[0-9]+,[0-9]+")
_FLAGS = {"true": "true", "false": "false", "да": "true", "нет": "false"}
_DEEPEST = 6

_STRAIGHT = 'значение пишут в прямых кавычках "…", а не в «ёлочках» и не в кавычках из Word'
_COMMA = 'число без кавычек пишут с точкой, а величину с единицей — в кавычках, как "6,5 м³/ч"'


def parses(text: str) -> bool:
    try:
        tomli.loads(text)
    except (tomli.TOMLDecodeError, RecursionError):
        return False
    return True


def _string(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


class _Mender:
    """Reads a line leniently and writes it out properly, noting each cause of a difference."""

    def __init__(self, line: str) -> None:
        self.causes: list[str] = []
        self.rest = re.sub(r"[^\S\t]", " ", INVISIBLE.sub("", line))
        if self.rest != line and not parses(line.lstrip(" \t")) and parses(self.rest):
            self.causes.append("в строке есть неразрывный пробел или невидимый знак; наберите её заново")

    def take(self, pattern: str) -> str | None:
        if (match := re.match(rf"\s*({pattern})", self.rest)) is None:
            return None
        self.rest = self.rest[match.end() :]
        return match[1]

    def line(self, in_list: bool) -> str:
        if self.take("//|;|№(?= )") is not None:
            self.causes.append("пояснение начинают знаком #")
            self.rest = f"# {self.rest.strip()}"
        if re.match(r"\s*(#|$)", self.rest):
            return self.rest.strip()
        if in_list:
            text = self.items("]", 1, opened=False)
        elif self.rest.lstrip().startswith("["):
            text = self.header()
        else:
            text = self.pair("", 0)
            if self.take("[,;]"):
                self.causes.append("в конце строки не ставят запятую или точку с запятой")
        return f"{text}  {self.rest.strip()}".rstrip()

    def header(self) -> str:
        opening, name, closing = self.take(r"\[+") or "", self.key(), self.take(r"\]*") or ""
        count = 2 if name == "loop" else min(2, max(len(opening), len(closing)))
        if (len(opening), len(closing)) != (count, count):
            self.causes.append("в заголовке не хватает скобки или есть лишняя")
        return "[" * count + name + "]" * count

    def key(self) -> str:
        typed = (self.take(_KEY) or "").strip()
        if not typed or parses(f"{typed} = 0"):
            return typed
        if re.search("[A-Za-z]", typed) and parses(f"{appearance(typed)} = 0"):
            self.causes.append("в ключе есть русская буква или тире, похожие на латинские")
            return appearance(typed)
        self.causes.append("ключ с русскими буквами или пробелами берут в прямые кавычки")
        own = re.sub(r"^(?:[a-z_]+\.)*", "", typed)
        return typed.removesuffix(own) + _string(own.strip(_QUOTES))

    def pair(self, closer: str, depth: int) -> str:
        bare = None if re.match('[^"#]*[=:]|\\s*["\']', self.rest) else self.take(r"[a-z_]+\b")
        key = bare or self.key()
        if (sign := self.take("==|:=|[=:]")) is None and not bare:
            raise ValueError("not a key and a value")
        if sign != "=":
            self.causes.append("между ключом и значением ставят знак =")
        return f"{key} = {self.value(closer, depth)}"

    def items(self, closer: str, depth: int, opened: bool = True) -> str:
        """Up to the closing bracket; a line that ends with a comma or an opening bracket goes on in the next."""
        items, parted = [], True
        while not (closed := self.take(re.escape(closer))) and not re.match(r"\s*(#|$)", self.rest):
            if not parted:
                self.causes.append("значения в скобках разделяют запятыми")
            before = self.rest
            items.append(self.pair(closer, depth) if closer == "}" else self.value(closer, depth))
            parted = self.take("[,;]") == ","
            if self.rest == before:
                raise ValueError("stuck")
        text = ", ".join(items)
        if not closed and (parted or not opened):
            return text + ("," if items and parted else "")
        if not closed:
            self.causes.append(f"не закрыта скобка {closer}")
        return f"{text}{' ' if closer == '}' else ''}{closer}"

    def value(self, closer: str, depth: int) -> str:
        if depth > _DEEPEST:
            raise ValueError("too deep")
        if (flat := re.match(r"\s*(\[[^\[\]]*\])", self.rest)) and parses(f"k = {flat[1]}"):
            self.rest = self.rest[flat.end() :]
            return flat[1]
        if opening := self.take(r"[\[{]"):
            return "{ " + self.items("}", depth + 1) if opening == "{" else "[" + self.items("]", depth + 1)
        end = _VALUE_END[closer]
        for pattern in (r'"[^"]*"', f"[{_QUOTES}].*?[{_QUOTES}]", r".*?"):
            if (typed := self.take(f"(?:{pattern})(?={end})")) is not None:
                return self.scalar(typed.strip())
        raise ValueError("no value")

    def scalar(self, typed: str) -> str:
        if not typed:
            raise ValueError("no value")
        if parses(f"k = {typed}"):
            return typed
        if typed.lower() in _FLAGS:
            self.causes.append("«да» и «нет» пишут словами true и false, строчными буквами")
            return _FLAGS[typed.lower()]
        if _DECIMAL.fullmatch(typed):
            self.causes.append(_COMMA)
            return typed.replace(",", ".")
        return _string(self.text(typed))

    def text(self, typed: str) -> str:
        opened, closed = typed[0] in _QUOTES, len(typed) > 1 and typed[-1] in _QUOTES
        if not opened and not (typed[-1] == '"' and typed.count('"') == 1):
            self.causes.append("текст, дату и величину с единицей пишут в прямых кавычках")
            return _nested_quotes(typed)
        if opened and not closed and typed[0] == '"' and typed.count('"') == 2:
            self.causes.append("в кавычки берут всё значение, вместе с единицей")
            return typed.replace('"', "")
        if not (opened and closed):
            self.causes.append("не хватает кавычки")
            return typed[1:] if opened else typed[:-1]
        inner = typed[2:-2] if typed[:2] == typed[-2:] in ('""', "''") and len(typed) > 4 else typed[1:-1]
        if typed[0] + typed[-1] != '""':
            self.causes.append(_STRAIGHT)
        elif '"' in typed[1:-1]:
            self.causes.append("внутри прямых кавычек других прямых кавычек не ставят")
        elif "\\" in inner:
            self.causes.append("обратную косую черту в тексте удваивают")
        # «ООО "Проект"» is often typed with one closing quote for both.
        return _nested_quotes(inner + ('"' if inner.count('"') % 2 else "»" * (inner.count("«") > inner.count("»"))))


def _nested_quotes(text: str) -> str:
    return re.sub('"([^"]*)"', r"«\1»", text)


def mended(line: str, in_list: bool = False) -> tuple[str, list[str]] | None:
    """The corrected line and what was wrong, if anything is known to be. `in_list`: it continues a list."""
    mender = _Mender(line)
    try:
        text = mender.line(in_list)
    except ValueError:
        return None
    return (text, list(dict.fromkeys(mender.causes))) if mender.causes else None
