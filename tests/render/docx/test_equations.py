"""Word equations say what the note's formulas say, and fit the sheet."""

import math

import pytest

from kvreport.formula.expr import Call, Var, evaluate, sqrt
from kvreport.formula.notation import substitution
from kvreport.formula.terms import Symbol, Term
from kvreport.render.docx import body, equations
from kvreport.render.drawing.formulas import row_size
from kvreport.render.drawing.shapes import Drawing
from tests.support import calculator
from tests.support.cases import CASE_FILES, one_loop
from tests.support.word import find, joined, rows, spoken, word_file


def formulas(file):
    """The lines of each formula, and its number."""
    tables = find(file.body, "w:tbl[.//m:oMath]")
    return [([spoken(line) for line in find(table, ".//m:oMath")], rows(table)[-1][-1]) for table in tables]


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.stem)
def test_every_substitution_gives_its_printed_result(path, monkeypatch):
    monkeypatch.setattr(body, "draw_item", lambda *_: Drawing(1, 1, ()))
    redone = 0
    for lines, number in formulas(word_file.__wrapped__(path.read_text("utf-8"))):
        members = joined(lines).split("=")
        if len(members) == 4:
            printed = members[3].partition("\u00a0")[0].rstrip(".,")
            expected = calculator.calculate(printed)
            allowed = 1.000001 * calculator.last_digit(printed) if expected else 1e-9
            assert abs(calculator.calculate(members[2]) - expected) <= allowed, number
            redone += 1
    assert redone > 5


def test_a_formula_is_made_of_native_fractions_roots_and_indices():
    case = one_loop(
        "dp-regulator",
        flow='"6 м³/ч"',
        dp_available='"400 кПа"',
        losses='{ system = "175 кПа" }',
        losses_outside=None,
        temperature=None,
        p_in=None,
    )
    found = [joined(lines) for lines, _ in formulas(word_file(case))]
    assert "Kv=10·Q·√{{ρ}/{1000·ΔPрпд}}=10·6·√{{1000}/{1000·225}}=4\u00a0м³/ч," in found


def test_only_latin_letters_slant():
    file = word_file(one_loop("two-way"))
    slanted = {letter for letter in find(file.body, ".//m:r[not(m:rPr/m:nor)]/m:t/text()") if letter.isalpha()}
    assert {"K", "P", "Q"} <= slanted
    assert all(letter.isascii() and len(letter) == 1 for letter in slanted)


def test_a_long_sum_takes_several_lines_and_one_number():
    losses = ", ".join(f'"участок {n}" = "{n}.25 кПа"' for n in range(1, 16))
    lines, number = formulas(word_file(one_loop("dp-regulator", losses=f"{{ {losses} }}")))[0]
    assert len(lines) > 2
    assert number == "(2.1)"
    assert calculator.calculate(joined(lines).split("=")[2]) == 15 * 16 / 2 + 15 * 0.25


def var(value):
    return Var(Term(Symbol("x"), ""), value, given=True)


LONG = sum((var(1000.5 + n) for n in range(1, 25)), var(1000.5))
TOTAL = 25 * 1012.5


@pytest.mark.parametrize(
    ("expr", "value"),
    [
        (var(2) * LONG, 2 * TOTAL),
        (LONG / var(5), TOTAL / 5),
        (var(7) - var(5) / LONG * var(3), 7 - 15 / TOTAL),
        (var(3) * sqrt(LONG / (LONG - var(9))), 3 * math.sqrt(TOTAL / (TOTAL - 9))),
        ((LONG / var(5)) ** 2, (TOTAL / 5) ** 2),
        (-var(5) / LONG, -5 / TOTAL),
        (Call("max", (LONG, LONG + var(1))), TOTAL + 1),
    ],
    ids=["brackets", "numerator", "denominator", "root", "power", "negative", "function"],
)
def test_what_cannot_break_is_rewritten_to_an_equal_formula_that_fits(expr, value):
    lines = equations.lines(substitution(expr, var(evaluate(expr))), 160)
    assert all(row_size(line)[0] < 140 for line in lines)
    assert calculator.calculate(joined([spoken(equations.equation(line)) for line in lines])) == pytest.approx(value)
