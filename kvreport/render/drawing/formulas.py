"""Typesetting a formula: boxes from its notation, broken into lines at operators."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import pairwise

from kvreport.formula.notation import EQUALS, TIMES, Atom, Brackets, Fraction, Node, Radical, Row, Scripts, Sign
from kvreport.render.drawing.lettering import ASCENT, DESCENT, SCRIPT_SCALE, SUB_DROP, SUP_RISE, Pen
from kvreport.render.drawing.shapes import BLACK, Drawing, Group, Path, Segment, Shape, line

BODY = Pen(12)
#: Of the label beside a formula of the brief form, mm.
LABEL_WIDTH = 62.0
#: In ems: the height of a fraction's rule over the baseline, a rule's thickness, and the air around a rule.
_AXIS, _RULE, _AIR = 0.32, 0.045, 0.14
_LINE_GAP = 1.6  # mm
#: What a line break costs at each sign, against the cost of one more line.
_LINE_COST, _BRACKET_COST, _LONE_SYMBOL_COST = 10.0, 8.0, 25.0
_BREAK_COSTS = {"=": 0.0, "+": 11.0, "−": 11.0, ";": 11.0, "·": 30.0}


@dataclass(frozen=True)
class _Box:
    """Its origin is the left end of its baseline."""

    width: float
    ascent: float
    descent: float
    shapes: tuple[Shape, ...]

    def at(self, x: float, y: float) -> Group:
        return Group(x, y, self.shapes)


def _text(text: str, pen: Pen) -> _Box:
    shapes, width = pen.run(text)
    return _Box(width, ASCENT * pen.em, DESCENT * pen.em, shapes)


def _join(boxes: Iterable[_Box]) -> _Box:
    x, ascent, descent, shapes = 0.0, 0.0, 0.0, []
    for box in boxes:
        shapes.append(box.at(x, 0))
        x, ascent, descent = x + box.width, max(ascent, box.ascent), max(descent, box.descent)
    return _Box(x, ascent, descent, tuple(shapes))


def _row(row: Row, pen: Pen) -> _Box:
    return _join(_node(node, pen) for node in row)


def _sign(sign: Sign, pen: Pen) -> _Box:
    if sign == TIMES or (pen.points < BODY.points and sign.text != ";"):
        return _text(sign.text, pen)
    return _text("; " if sign.text == ";" else f" {sign.text} ", pen)


def _fraction(node: Fraction, pen: Pen) -> _Box:
    top, bottom, em = _row(node.numerator, pen), _row(node.denominator, pen), pen.em
    members = (*node.numerator, *node.denominator)
    if pen.points < BODY.points and len(members) == 2 and all(isinstance(member, Atom) for member in members):
        return _join([top, _text("/", pen), bottom])
    width, margin = max(top.width, bottom.width) + 0.4 * em, 0.1 * em
    up, down = (_AXIS + _AIR) * em + top.descent, (_AIR - _AXIS) * em + bottom.ascent + 0.04 * em
    rule = line((margin, -_AXIS * em), (width - margin, -_AXIS * em), width=_RULE * em)
    shapes = (top.at((width - top.width) / 2, -up), rule, bottom.at((width - bottom.width) / 2, down))
    return _Box(width, up + top.ascent, down + bottom.descent, shapes)


def _scripts(node: Scripts, pen: Pen) -> _Box:
    base, em = _row(node.base, pen), pen.em
    small = replace(pen, points=max(pen.points * SCRIPT_SCALE, BODY.points * 0.58))
    width, ascent, descent, shapes = base.width, base.ascent, base.descent, [base.at(0, 0)]
    if node.index:
        index, drop = _text(node.index, small), (SUB_DROP + 0.06 * bool(node.power)) * em
        shapes.append(index.at(base.width, drop))
        width, descent = base.width + index.width, max(descent, drop + index.descent)
    if node.power:
        power, x = _row(node.power, small), base.width + 0.06 * em
        rise = max(SUP_RISE * em, base.ascent - 0.42 * em, power.descent + 0.22 * em)
        shapes.append(power.at(x, -rise))
        width, ascent = max(width, x + power.width), max(ascent, rise + power.ascent)
    return _Box(width + 0.03 * em, ascent, descent, tuple(shapes))


def _radical(node: Radical, pen: Pen) -> _Box:
    body, em = _row(node.body, pen), pen.em
    top, bottom = -body.ascent - _AIR * em, body.descent
    knee, start = bottom - min(0.45 * (bottom - top), 0.9 * em), 0.8 * em
    end = start + body.width + 0.08 * em
    hook = (0.08 * em, knee + 0.1 * em), (0.22 * em, knee), (0.45 * em, bottom)
    sign = line(*hook, (0.72 * em, top), (end, top), width=_RULE * em)
    stem = line((0.21 * em, knee + 0.03 * em), (0.42 * em, bottom - 0.08 * em), width=1.6 * _RULE * em)
    return _Box(end + 0.08 * em, -top + _RULE * em, bottom, (sign, stem, body.at(start, 0)))


def _fences(body: _Box, bars: bool, pen: Pen) -> tuple[_Box, _Box]:
    """The font's own brackets around an ordinary line, drawn ones around anything taller."""
    em = pen.em
    if body.ascent <= 0.95 * em and body.descent <= 0.45 * em:
        return (_text("|", pen),) * 2 if bars else (_text("(", pen), _text(")", pen))
    top, bottom, width = -body.ascent, body.descent, 0.42 * em
    upper, lower = top + 0.25 * (bottom - top), bottom - 0.25 * (bottom - top)

    def fence(tip: float, outer: float, inner: float) -> _Box:
        segments = (
            Segment("M", (tip * em, top)),
            Segment("C", (outer * em, upper, outer * em, lower, tip * em, bottom)),
            Segment("C", (inner * em, lower, inner * em, upper, tip * em, top)),
        )
        bar = line((width / 2, top), (width / 2, bottom), width=_RULE * em)
        return _Box(width, body.ascent, body.descent, (bar if bars else Path(segments, 0.02 * em, BLACK),))

    return fence(0.37, -0.02, 0.06), fence(0.05, 0.44, 0.36)


def _node(node: Node, pen: Pen) -> _Box:
    match node:
        case Atom():
            return _text(node.text, pen)
        case Sign():
            return _sign(node, pen)
        case Fraction():
            return _fraction(node, pen)
        case Scripts():
            return _scripts(node, pen)
        case Radical():
            return _radical(node, pen)
        case Brackets():
            body = _row(node.body, pen)
            opening, closing = _fences(body, node.bars, pen)
            return _join([opening, body, closing])


@dataclass(frozen=True)
class _Link:
    """A box in a line; at a `sign` the line may break, for `cost`."""

    box: _Box
    sign: Sign | None = None
    cost: float = 0.0


def _links(row: Row, width: float, depth: int = 0) -> Iterator[_Link]:
    """Brackets too wide for a line are opened up, so that it can break inside them."""
    for node in row:
        box = _node(node, BODY)
        if isinstance(node, Sign):
            yield _Link(box, node, _BREAK_COSTS[node.text] + depth * _BRACKET_COST)
        elif isinstance(node, Brackets) and box.width > 0.8 * width:
            opening, closing = _fences(_row(node.body, BODY), node.bars, BODY)
            yield from (_Link(opening), *_links(node.body, width, depth + 1), _Link(closing))
        else:
            yield _Link(box)


def _line(links: list[_Link], start: int, end: int) -> _Box:
    """From one break to the next. The sign stands at both sides of a break, and there a product takes «×»."""
    boxes = [link.box for link in links[start : end + 1]]
    if start and (sign := links[start].sign):
        boxes[0] = _text({"·": "× ", ";": ""}.get(sign.text, f"{sign.text} "), BODY)
    if sign := links[end].sign:
        boxes[-1] = _text({"·": " ×", ";": ";"}.get(sign.text, f" {sign.text}"), BODY)
    return _join(boxes)


def _breaks(links: list[_Link], width: float) -> list[int]:
    """The cheapest breaking. A piece with no sign inside may overflow; the caller then scales all down."""
    stops = [0, *(index for index, link in enumerate(links) if link.sign), len(links) - 1]
    edges = [0.0]
    for link in links:
        edges.append(edges[-1] + link.box.width)
    best: list[tuple[float, list[int]]] = [(0.0, [0])]
    for position, end in enumerate(stops[1:], 1):
        penalty = _LINE_COST + links[end].cost
        if position == 1 and links[end].sign == EQUALS:
            penalty += _LONE_SYMBOL_COST
        options: list[tuple[float, list[int]]] = []
        for previous in reversed(range(position)):
            used = edges[end + 1] - edges[stops[previous]] + BODY.em * (previous > 0)
            if used > width and options:
                break
            cost, breaks = best[previous]
            options.append((cost + penalty + (1 - min(used / width, 1)) ** 2, [*breaks, end]))
        best.append(min(options))
    return best[-1][1]


def _lines(row: Row, width: float) -> list[_Box]:
    links = list(_links(row, width))
    return [_line(links, start, end) for start, end in pairwise(_breaks(links, width))]


def row_size(row: Row) -> tuple[float, float]:
    """Width and height on one line, mm."""
    box = _row(row, BODY)
    return box.width, box.ascent + box.descent


def break_row(row: Row, width: float) -> list[Row]:
    """Lines for a renderer that sets them itself. Brackets stay whole; a sign stands at both sides of its break."""
    return [row[start : end + 1] for start, end in pairwise(_breaks(list(_links(row, math.inf)), width))]


def draw_formula(row: Row, number: str, width: float) -> Drawing:
    """The formula centred in `width`, with its number in brackets at the right edge."""
    label = f"({number})"
    reserve = BODY.width(label) + 2.5
    lines = _lines(row, width - reserve - 2)
    widest = max(box.width for box in lines)
    scale = min(1.0, (width - reserve) / widest)
    middle = min(width / 2, width - reserve - widest * scale / 2)
    shapes: list[Shape] = []
    y = baseline = 0.0
    for box in lines:
        baseline = y + max(box.ascent * scale, ASCENT * BODY.em)
        shapes.append(Group(middle - box.width * scale / 2, baseline, box.shapes, scale))
        y = baseline + box.descent * scale + _LINE_GAP
    shapes.append(_text(label, BODY).at(width - BODY.width(label), baseline))
    return Drawing(width, max(y - _LINE_GAP, baseline + DESCENT * BODY.em), tuple(shapes))


def draw_labelled(label: str, row: Row, number: str, width: float, points: float) -> Drawing:
    """A line of the brief form: the label, the formula from a fixed edge, and its number, all on one level."""
    pen, scale = Pen(points), points / BODY.points
    text, mark = Pen(points - 1).block(label, LABEL_WIDTH - 2, "left"), f"({number})"
    room = width - LABEL_WIDTH - pen.width(mark) - 2
    lines = _lines(row, room / scale)
    scale = min(scale, room / max(box.width for box in lines))
    shapes: list[Shape] = []
    y = 0.0
    for box in lines:
        shapes.append(Group(0, y + box.ascent, box.shapes))
        y += box.ascent + box.descent + _LINE_GAP
    own = (y - _LINE_GAP) * scale
    height = max(own, text.height)
    formula = Group(LABEL_WIDTH, (height - own) / 2, tuple(shapes), scale)
    left, right = text.at(0, (height - text.height) / 2), pen.write(mark, width, height / 2, "right")
    return Drawing(width, height, (left, formula, right))
