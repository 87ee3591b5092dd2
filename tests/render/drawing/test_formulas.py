import itertools

import pytest

from kvreport.formula.expr import Var, evaluate, sqrt, total
from kvreport.formula.notation import Equation
from kvreport.formula.terms import Symbol, Term
from kvreport.render.drawing.formulas import draw_formula
from tests.support.drawings import extent, lines, texts

WIDTH = 175


def drawn(expr):
    return draw_formula(Equation.of(expr, Var(Term(Symbol("x"), ""), evaluate(expr))).row, "2.1", WIDTH)


def terms(count):
    return [Var(Term(Symbol("P", f"п{n}"), ""), 10.25 + n) for n in range(count)]


def test_a_short_formula_is_one_centred_line_with_its_number_at_the_right():
    drawing = drawn(total(terms(2)))
    assert lines(drawing) == ["x = Pп0 + Pп1 = 10,25 + 11,25 = 21,5(2.1)"]
    *body, label = texts(drawing)
    assert (body[0].left + body[-1].right) / 2 == pytest.approx(WIDTH / 2, abs=0.3)
    assert label.right == pytest.approx(WIDTH)


def test_letters_are_italic_and_digits_and_indices_upright():
    faces = {text.text: text.face for text in texts(drawn(total(terms(2))))}
    assert (faces["P"], faces["п0"], faces["10,25"]) == ("italic", "regular", "regular")


def test_a_break_prefers_an_equals_sign():
    first, second = lines(drawn(total(terms(9))))
    assert first.endswith("Pп8 =")
    assert second.startswith("= 10,25")


def test_a_long_sum_repeats_its_operator_and_loses_no_term():
    printed = lines(drawn(total(terms(40))))
    assert len(printed) > 4
    assert all(line[-1] == following[0] and line[-1] in "+=" for line, following in itertools.pairwise(printed))
    assert sum(line.count(",25") for line in printed) == 40


def test_a_product_breaks_at_a_cross():
    product = terms(1)[0]
    for factor in terms(30):
        product *= factor
    printed = lines(drawn(product))
    assert any(line.endswith("×") for line in printed)
    assert sum(line.endswith("×") for line in printed) == sum(line.startswith("×") for line in printed)


@pytest.mark.parametrize(
    "shape", [lambda s: 2 * s, lambda s: s / 3, sqrt, lambda s: s**2, lambda s: (1 / s) ** (s / s)]
)
@pytest.mark.parametrize("count", [2, 12, 30])
def test_nothing_leaves_the_box_or_meets_the_number(shape, count):
    drawing = drawn(shape(total(terms(count))))
    left, top, right, bottom = extent(drawing)
    assert (left >= 0, top >= -0.2, right <= WIDTH + 0.01, bottom <= drawing.height + 0.2) == (True,) * 4
    *body, label = texts(drawing)
    assert max(text.right for text in body) < label.left
