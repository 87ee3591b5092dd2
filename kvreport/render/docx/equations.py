"""Notation as native Word equations (OMML), in lines that fit the sheet."""

import re
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal

from kvreport.formula.notation import TIMES, Atom, Brackets, Fraction, Node, Radical, Row, Scripts, Sign
from kvreport.formula.text import NBSP, spans
from kvreport.render.docx.markup import Element, element, holding, qualified, setting
from kvreport.render.docx.styles import MATH_FONT, fonts
from kvreport.render.drawing.formulas import break_row, row_size

#: How much wider Word and LibreOffice set a formula than the PDF does.
WIDER = 1.22

#: "Function application", which Word itself puts after a function's name. It shows nothing.
INVISIBLE = "\u2061"

#: A line with indices but no fraction or root is no higher than this, mm.
_FLAT = 5.0
_NUMBER = re.compile(r"\d+(,\d+)?")
_ONE, _HALF, _MINUS_ONE = (Atom("1"),), (Atom("0,5"),), (Atom("−1"),)


def _unfolded(row: Row, width: float) -> Row:
    """Neither program shrinks or wraps a fraction, a root or brackets. Too wide ones become rows that can break."""
    return tuple(
        part for node in row for part in (_opened(node, width) if row_size((node,))[0] > 0.9 * width else (node,))
    )


def _opened(node: Node, width: float) -> Row:
    match node:
        case Brackets():
            opening, closing = "||" if node.bars else "()"
            return (Atom(opening), *_unfolded(node.body, width), Atom(closing))
        case Radical():
            return _opened(Scripts((Brackets(node.body),), power=_HALF), width)
        case Scripts():
            *start, last = _opened(node.base[0], width) if isinstance(node.base[0], Brackets) else node.base
            return (*start, replace(node, base=(last,)))
        case Fraction():
            factor = node.numerator if len(node.numerator) == 1 else (Brackets(node.numerator),)
            divisor: Node = Fraction(_ONE, node.denominator)
            if row_size((divisor,))[0] > 0.9 * width:
                divisor = Scripts((Brackets(node.denominator),), power=_MINUS_ONE)
            return _unfolded((*factor, TIMES, divisor), width)
    return (node,)


def _with_broken_signs(line: Row) -> Row:
    """A sign at a break has one operand, which LibreOffice marks as an error unless the sign is text."""
    first, last = line[0], line[-1]
    if isinstance(first, Sign):
        line = line[1:] if first.text == ";" else (Atom(("×" if first == TIMES else first.text) + NBSP), *line[1:])
    if isinstance(last, Sign):
        line = (*line[:-1], Atom({"·": f"{NBSP}×", ";": ";"}.get(last.text, NBSP + last.text)))
    return line


def lines(row: Row, width: float) -> list[Row]:
    """The formula in lines of at most `width` mm, each sign repeated after its break."""
    room = width / WIDER
    return [_with_broken_signs(line) for line in break_row(_unfolded(row, room), room)]


def _run(text: str, upright: bool) -> Element:
    """Upright text is "normal text": the one kind that LibreOffice does not slant or read as its own commands."""
    look = element("m:rPr", element("m:nor")) if upright else None
    return element("m:r", look, element("w:rPr", fonts(MATH_FONT)), holding("m:t", text))


def _marked(text: str) -> Iterator[Element]:
    for part, style in spans(text):
        if style == "italic":
            # Letter by letter: LibreOffice would turn «Re» into ℜ.
            yield from (_run(letter, upright=False) for letter in part)
        else:
            yield _run(part, upright=not _NUMBER.fullmatch(part))


def _centred(tag: str, row: Row) -> Element:
    """LibreOffice pushes a part of a fraction to the left if it starts with normal text."""
    part = element(tag, *_row(row))
    if next(part.iter(qualified("m:r"))).find(qualified("m:rPr")) is not None:
        part.insert(0, _run(INVISIBLE, upright=False))
    return part


def _scripts(node: Scripts) -> Element:
    index = element("m:sub", *_marked(node.index)) if node.index else None
    power = element("m:sup", *_row(node.power)) if node.power else None
    tag = "m:sSubSup" if node.index and node.power else "m:sSub" if node.index else "m:sSup"
    return element(tag, element("m:e", *_row(node.base)), index, power)


def _node(node: Sign | Fraction | Scripts | Radical | Brackets) -> Element:
    match node:
        case Sign(text=";"):
            return _run(f";{NBSP}", upright=True)
        case Sign():
            return _run("⋅" if node == TIMES else node.text, upright=False)
        case Fraction():
            return element("m:f", _centred("m:num", node.numerator), _centred("m:den", node.denominator))
        case Scripts():
            return _scripts(node)
        case Radical():
            square = element("m:radPr", setting("m:degHide", 1))
            return element("m:rad", square, element("m:deg"), element("m:e", *_row(node.body)))
        case Brackets():
            bars = element("m:dPr", setting("m:begChr", "|"), setting("m:endChr", "|")) if node.bars else None
            return element("m:d", bars, element("m:e", *_row(node.body)))


def _row(row: Row) -> Iterator[Element]:
    for node in row:
        if isinstance(node, Atom):
            yield from _marked(node.text)
        elif isinstance(node, Brackets) and not node.bars and row_size(node.body)[1] < _FLAT:
            # LibreOffice draws growing brackets around an ordinary line as hairlines.
            yield from (_run("(", upright=False), *_row(node.body), _run(")", upright=False))
        else:
            yield _node(node)


def equation(line: Row, align: Literal["left"] | None = None) -> Element:
    """A display equation. It must be alone in its paragraph, or Word sets it as small inline maths."""
    look = element("m:oMathParaPr", setting("m:jc", align)) if align else None
    return element("m:oMathPara", look, element("m:oMath", *_row(line)))
