"""The line of each key in a TOML text. No TOML library reports it, so valid text is scanned once more."""

import re

import tomli

from kvreport.inputs.problems import KeyPath

#: A string of any of the four kinds; needs `re.DOTALL`.
STRING = "|".join([r'"""(?:\\.|[^\\])*?"{3,5}', r"'''.*?'{3,5}", r'"(?:\\.|[^"\\])*"', r"'[^']*'"])
_TOKEN = re.compile(rf"""(?P<skip>[ \t\r]+|#[^\n]*)|{STRING}|[\[\]{{}}=,\n]|[^\s\[\]{{}}=,#"']+""", re.DOTALL)


class _Scanner:
    def __init__(self, text: str) -> None:
        self.tokens: list[tuple[str, int]] = []
        line = 1
        for match in _TOKEN.finditer(text):
            if match["skip"] is None:
                self.tokens.append((match[0], line))
            line += match[0].count("\n")
        self.tokens.append(("", line))
        self.tokens.reverse()
        self.lines: dict[KeyPath, int] = {}
        self.last_index: dict[KeyPath, int] = {}

    def peek(self, skipping: tuple[str, ...] = ()) -> str:
        while self.tokens[-1][0] in skipping:
            self.tokens.pop()
        return self.tokens[-1][0]

    def mark(self, path: KeyPath, line: int) -> None:
        for length in range(1, len(path)):
            self.lines.setdefault(path[:length], line)
        self.lines[path] = line

    def key(self, until: str) -> list[str]:
        text = ""
        while (token := self.tokens.pop()[0]) != until:
            text += token
        if "'" not in text and '"' not in text:
            return text.split(".")
        names, table = [], tomli.loads(f"{text} = 0")
        while isinstance(table, dict):
            ((name, table),) = table.items()
            names.append(name)
        return names

    def header(self) -> KeyPath:
        line = self.tokens.pop()[1]
        repeated = self.peek() == "["
        self.peek(("[",))
        *parents, last = self.key("]")
        self.peek(("]",))
        path: KeyPath = ()
        for name in parents:
            path += (name,)
            if path in self.last_index:
                path += (self.last_index[path],)
        path += (last,)
        if repeated:
            self.last_index[path] = self.last_index.get(path, -1) + 1
            path += (self.last_index[path],)
        self.mark(path, line)
        return path

    def pair(self, table: KeyPath) -> None:
        line = self.tokens[-1][1]
        path = (*table, *self.key("="))
        self.mark(path, line)
        self.value(path)

    def value(self, path: KeyPath) -> None:
        opening = self.tokens.pop()[0]
        if opening not in ("[", "{"):
            while self.peek() not in ("", "\n", ",", "]", "}"):  # a date and time has a space inside
                self.tokens.pop()
            return
        index = 0
        while self.peek(("\n", ",")) not in ("]", "}"):
            if opening == "{":
                self.pair(path)
            else:
                self.mark((*path, index), self.tokens[-1][1])
                self.value((*path, index))
                index += 1
        self.tokens.pop()


def key_lines(text: str) -> dict[KeyPath, int]:
    """Lines, from 1, of every table, key and array item of a text that is known to parse."""
    scanner = _Scanner(text)
    table: KeyPath = ()
    while token := scanner.peek(("\n",)):
        if token == "[":
            table = scanner.header()
        else:
            scanner.pair(table)
    return scanner.lines
