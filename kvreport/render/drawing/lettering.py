"""Marked text set in lines, for drawings."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import groupby
from typing import Literal

from kvreport.formula.text import Span, Style, spans
from kvreport.render.drawing.fonts import advance, printable
from kvreport.render.drawing.shapes import PT, Drawing, Face, Group, Text

#: In ems.
ASCENT, DESCENT, LEADING = 0.72, 0.22, 1.12
SCRIPT_SCALE, SUB_DROP, SUP_RISE = 0.72, 0.2, 0.38

Align = Literal["left", "center", "right"]
_SHIFTS = {"sub": SUB_DROP, "sup": -SUP_RISE}
_FACES: tuple[Face, ...] = ("regular", "italic", "bold", "bold-italic")
_Letters = list[tuple[str, Style]]


@dataclass(frozen=True)
class Pen:
    """`points` is the type size."""

    points: float
    bold: bool = False
    italic: bool = False

    @property
    def em(self) -> float:
        return self.points * PT

    def _face(self, style: Style) -> Face:
        return _FACES[2 * self.bold + (self.italic or style == "italic")]

    def _size(self, style: Style) -> float:
        return self.em * SCRIPT_SCALE if style in _SHIFTS else self.em

    def _measure(self, text: str, style: Style) -> float:
        return advance(text, self._face(style)) * self._size(style)

    def width(self, text: str) -> float:
        return sum(self._measure(*span) for span in spans(printable(text)))

    def _set(self, runs: list[Span]) -> tuple[tuple[Text, ...], float]:
        texts, x = [], 0.0
        for text, style in runs:
            texts.append(Text(x, _SHIFTS.get(style, 0.0) * self.em, text, self._face(style), self._size(style)))
            x += self._measure(text, style)
        return tuple(texts), x

    def run(self, text: str) -> tuple[tuple[Text, ...], float]:
        """One line from the origin, on the baseline y = 0, and its width."""
        return self._set(list(spans(printable(text))))

    def write(self, text: str, x: float, y: float, align: Align = "left") -> Group:
        """One line whose capitals are centred on the height `y`."""
        texts, width = self.run(text)
        return Group(x - _slack(width, align), y + self.em / 3, texts)

    def _lines(self, text: str, width: float) -> Iterator[_Letters]:
        """Break at spaces; inside a word only if it is longer than a line."""
        line: _Letters = []
        used, space = 0.0, None
        for run, style in spans(printable(text)):
            for character in run:
                step = self._measure(character, style)
                while character != " " and line and used + step > width + 1e-9:
                    cut = len(line) if space is None else space
                    yield line[:cut]
                    line, space = line[cut + 1 :], None
                    used = sum(self._measure(*letter) for letter in line)
                space = len(line) if character == " " else space
                line.append((character, style))
                used += step
        yield line

    def block(self, text: str, width: float, align: Align = "center", most_lines: int | None = None) -> Drawing:
        """Wrapped text, as wide as its longest line; «\\n» starts a paragraph. Past `most_lines` it ends in «…»."""
        lines = [line for paragraph in text.split("\n") for line in self._lines(paragraph, width)]
        if most_lines and len(lines) > most_lines:
            lines = lines[:most_lines]
            lines[-1].append(("…", "plain"))
            while len(lines[-1]) > 1 and sum(self._measure(*letter) for letter in lines[-1]) > width:
                del lines[-1][-2]
        rows = [self._set(_runs(line)) for line in lines]
        widest = max(row_width for _, row_width in rows)
        groups = tuple(
            Group(_slack(widest - row_width, align), (ASCENT + index * LEADING) * self.em, texts)
            for index, (texts, row_width) in enumerate(rows)
        )
        return Drawing(widest, (ASCENT + DESCENT + (len(rows) - 1) * LEADING) * self.em, groups)

    def fitted(self, text: str, width: float, height: float, floor: float, align: Align = "center") -> Drawing | None:
        """The text at the largest size down to `floor` that fits, with whole words if it can be; else None."""
        pens = [replace(self, points=self.points - step / 2) for step in range(int(2 * (self.points - floor)) + 1)]
        longest = max((self.width(word) for word in text.replace("\n", " ").split(" ")), default=0.0)
        whole_words = [pen for pen in pens if longest * pen.points / self.points <= width]
        blocks = (pen.block(text, width, align) for pen in whole_words or pens)
        return next((block for block in blocks if block.height <= height), None)


def _slack(spare: float, align: Align) -> float:
    return {"left": 0.0, "center": spare / 2, "right": spare}[align]


def _runs(letters: _Letters) -> list[Span]:
    groups = groupby(letters, key=lambda letter: letter[1])
    return [Span("".join(character for character, _ in group), style) for style, group in groups]
