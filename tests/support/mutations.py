"""Seeded damage to the files that users write: slips of typing, wrong values, lost and repeated lines."""

import re

_VALUE = re.compile(r'"[^"\n]*"|(?<![\w"-])\d+(?:\.\d+)?(?![\w"])|\{[^{}\n]*\}|\[[^\[\]\n=]*\](?<!loop\])')
_FIGURE = re.compile(r"(?<=[\s\"\[])\d+(?:[.,]\d+)?(?=[\s,\]])")
_UNIT = re.compile(r'(?<=\d )[^"\d][^"]*(?=")')
_VALUES = [
    '0', '-1', '1', '0.5', '1e-9', '1e9', '1e308', 'nan', 'inf', '-inf', 'true', '""', '" "', '"текст"', '"0"', '[]',
    '{}', '[1, 2]', '[[]]', '["a"]', '[{}]', '{ a = 1 }', '2026-12-21', '"0 кПа"', '"1e-9 кПа"', '"1e9 кПа"',
    '"0 м3/ч"', '"0 K"', '"100 %"', '"steam"', '"air"', '"linear"', '"\\u0000"', '"\\ufdd0"', '"{x}"',
]  # fmt: skip
_FIGURES = ["0", "0.000001", "0.001", "0.1", "1", "2", "99", "100", "374", "1000", "99999", "1e9", "-1", "-100", "1e-9"]
_UNITS = [
    'Па', 'МПа', 'бар изб.', 'ата', 'кПа абс.', 'м3/с', 'л/ч', 'т/ч', 'кг/ч', 'нм3/ч', 'K', '°C', 'м', 'мм', 'Гкал/ч',
    '%', 'г/см3', 'Па·с', '',
]  # fmt: skip
_SIGNS = [*"\"'=,.;[]{}#\\-«» \n\t0яe", "\u00a0", "\ufeff", "\x00", '"""', "[[", "]]"]


def _replaced(pattern, text, chance, make):
    matches = list(pattern.finditer(text))
    if not matches:
        return text
    match = chance.choice(matches)
    return text[: match.start()] + make(match[0]) + text[match.end() :]


def _scaled(figure, chance):
    return f"{float(figure.replace(',', '.')) * 10 ** chance.uniform(-3, 3):.4g}"


def _lines_changed(text, chance, spare_lines):
    lines = text.split("\n")
    line = lines.pop(chance.randrange(len(lines)))
    for added in chance.choice([[], [line], [line, line], [line, chance.choice(spare_lines)]]):
        lines.insert(chance.randint(min(1, len(lines)), len(lines)), added)
    return "\n".join(lines)


def _mistyped(text, chance):
    at = chance.randrange(len(text) + 1)
    return text[:at] + chance.choice(["", *_SIGNS]) + text[at + chance.choice([0, 1, 1, 3]) :]


def mutated(text, chance, spare_lines=("",)):
    """The text with one to three changes. `spare_lines` are valid lines that it may gain."""
    changes = [
        lambda text: _replaced(_VALUE, text, chance, lambda _: chance.choice(_VALUES)),
        lambda text: _replaced(_FIGURE, text, chance, lambda _: chance.choice(_FIGURES)),
        lambda text: _replaced(_FIGURE, text, chance, lambda figure: _scaled(figure, chance)),
        lambda text: _replaced(_UNIT, text, chance, lambda _: chance.choice(_UNITS)),
        lambda text: text.replace("[[loop]]\n", f"[[loop]]\n{chance.choice(spare_lines)}\n", 1),
        lambda text: _lines_changed(text, chance, spare_lines),
        lambda text: _mistyped(text, chance),
    ]
    for change in chance.choices(changes, [2, 3, 4, 1, 3, 1, 2], k=chance.choice([1, 1, 2, 3])):
        text = change(text)
    return text


def saved(text, chance):
    """The bytes of the text in one of the encodings that Windows offers, now and then with one byte spoilt."""
    encoding = chance.choice(["utf-8"] * 4 + ["utf-8-sig", "utf-16", "cp1251"])
    data = bytearray(
        (text.replace("³", "3").replace("²", "2") if encoding == "cp1251" else text).encode(encoding, "replace")
    )
    if data and chance.random() < 0.03:
        data[chance.randrange(len(data))] = chance.randrange(256)
    return bytes(data)
