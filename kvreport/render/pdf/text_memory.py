"""WeasyPrint does not remember how it broke or drew a text, and a note repeats its words all the time.

These stand in for its functions, so that Pango is asked once for each text and style. `shortcuts` installs them.
"""

import re
from copy import copy
from dataclasses import dataclass, field
from typing import Any

from weasyprint.draw.text import draw_first_line, draw_text
from weasyprint.matrix import Matrix
from weasyprint.text.line_break import split_first_line, strut

from kvreport.render.drawing.fonts import metrics
from kvreport.render.drawing.shapes import Face
from kvreport.render.pdf.pieces import WORD_JOINER

#: Every property that WeasyPrint's line breaking and shaping read.
_TEXT_PROPERTIES = (
    *("font_family", "font_style", "font_stretch", "font_weight", "font_size", "font_kerning", "font_variant_caps"),
    *("font_variant_ligatures", "font_variant_position", "font_variant_numeric", "font_variant_alternates"),
    *("font_variant_east_asian", "font_feature_settings", "font_variation_settings", "font_language_override"),
    *("lang", "direction", "letter_spacing", "word_spacing", "tab_size", "white_space", "overflow_wrap", "word_break"),
    *("hyphens", "hyphenate_character", "hyphenate_limit_chars", "hyphenate_limit_zone", "text_decoration_line"),
)
#: Entries of one kind; past this they are forgotten, which bounds a long-lived process.
_MOST_ENTRIES = 20_000
#: A text that leaves this many pixels of a line free is set alike on any such line.
_SLACK = 1.0
_GLYPH_RUN = re.compile("<([0-9a-f]*)>")


class _Recording:
    """Stands in for the page while a line is drawn, and keeps what it is told."""

    def __init__(self, stream: Any) -> None:
        self.add_font, self.ink_rect, self.logical_rect = stream.add_font, stream.ink_rect, stream.logical_rect
        self.calls: list[tuple[str, tuple[Any, ...]]] = []
        self.glyphs: dict[Face, set[int]] = {}

    def set_text_matrix(self, *_: float) -> None:
        """The place is given anew each time."""

    def set_font_size(self, face: Face, size: float) -> None:
        self.calls.append(("set_font_size", (face, size)))
        self._used = self.glyphs.setdefault(face, set())

    def set_text_rise(self, height: float) -> None:
        self.calls.append(("set_text_rise", (height,)))

    def show_text(self, operands: str) -> None:
        self.calls.append(("show_text", (operands,)))
        digits = "".join(_GLYPH_RUN.findall(operands))
        self._used.update(int(digits[start : start + 4], 16) for start in range(0, len(digits), 4))


@dataclass(frozen=True, slots=True)
class _Line:
    """The calls that draw a line of text, and the glyphs that they use."""

    calls: tuple[tuple[str, tuple[Any, ...]], ...]
    glyphs: tuple[tuple[Face, tuple[int, ...]], ...]


@dataclass
class Memory:
    """What Pango has answered so far, with one set of fonts."""

    styles: dict[str, int] = field(default_factory=dict)
    whole_lines: dict[object, Any] = field(default_factory=dict)
    broken_lines: dict[object, Any] = field(default_factory=dict)
    drawn_lines: dict[object, _Line] = field(default_factory=dict)

    def style_number(self, style: Any) -> int:
        """The same for all styles that set text alike."""
        number: int | None = getattr(style, "text_style_number", None)
        if number is None:
            description = repr([style[name] for name in _TEXT_PROPERTIES])
            number = style.text_style_number = self.styles.setdefault(description, len(self.styles))
        return number

    def trim(self) -> None:
        for entries in (self.whole_lines, self.broken_lines, self.drawn_lines):
            if len(entries) > _MOST_ENTRIES:
                entries.clear()


def remembered_first_line(text: str, style: Any, context: Any, room: float | None, *options: Any, **named: Any) -> Any:
    """The answer is Pango's layout, the line's length, where the next line starts, and width, height and baseline."""
    memory: Memory | None = getattr(style.font_config, "memory", None)
    if memory is None or room is None:
        return split_first_line(text, style, context, room, *options, **named)
    key = (text, memory.style_number(style), *options, *named.items())
    answer = memory.whole_lines.get(key)
    if answer is None or answer[3] + _SLACK > room:
        answer = memory.broken_lines.get((key, room))
    if answer is None:
        answer = split_first_line(text, style, context, room, *options, **named)
        if answer[2] is None and answer[3] + _SLACK <= room:
            memory.whole_lines[key] = answer
        else:
            memory.broken_lines[key, room] = answer
    layout = copy(answer[0])
    layout.max_width = room
    return layout, *answer[1:]


def remembered_strut(style: Any) -> Any:
    """A line's height and baseline."""
    if not hasattr(style.font_config, "memory"):
        return strut(style)
    if not hasattr(style, "known_strut"):
        style.known_strut = strut(style)
    return style.known_strut


def _recorded(stream: Any, box: Any) -> _Line | None:
    """None for a text with a character that the font may lack: WeasyPrint must complain of that every time."""
    known = metrics("regular").glyphs
    if not box.text.strip() or not all(sign in known or sign == WORD_JOINER for sign in box.text):
        return None
    recording = _Recording(stream)
    box.pango_layout.reactivate(box.style)
    draw_first_line(recording, box, "clip", "none", Matrix())
    box.pango_layout.deactivate()
    return _Line(tuple(recording.calls), tuple((face, tuple(used)) for face, used in recording.glyphs.items()))


def draw_remembered_text(stream: Any, box: Any, offset_x: float, overflow: str, ellipsis: Any = "none") -> None:
    style, layout = box.style, box.pango_layout
    memory: Memory | None = getattr(style.font_config, "memory", None)
    plain = style["text_decoration_line"] == "none" and style["visibility"] == "visible" and style["font_size"] >= 1
    line = None
    if memory and plain and (overflow, ellipsis) == ("clip", "none"):
        key = (layout.text, layout.justification_spacing, memory.style_number(style))
        line = memory.drawn_lines.get(key) or _recorded(stream, box)
        if line:
            memory.drawn_lines[key] = line
    if line is None:
        draw_text(stream, box, offset_x, overflow, ellipsis)
        return
    stream.set_color(style["color"])
    stream.begin_text()
    stream.set_text_matrix(1, 0, 0, -1, box.position_x, box.position_y + box.baseline)
    for name, arguments in line.calls:
        getattr(stream, name)(*arguments)
    stream.end_text()
    for face, used in line.glyphs:
        stream._fonts.used[face].update(used)
