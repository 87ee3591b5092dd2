import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from kvreport.formula.expr import Binary, Call, Const, FormulaError, Var, evaluate, sqrt
from kvreport.formula.notation import Equation, linear, symbolic
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA
from kvreport.formula.worksheet import Worksheet
from kvreport.nomenclature.values import Value
from tests.support import calculator


def var(letter, value):
    return Var(Term(Symbol(letter), letter), value)


a, b, c = var("a", 7.0), var("b", 3.0), var("c", -2.0)


def equation(expr):
    return Equation.of(expr, var("x", evaluate(expr)))


@pytest.mark.parametrize(
    ("expr", "formula", "substitution"),
    [
        (a - (b - c), "a − (b − c)", "7 − (3 − (−2))"),
        (a - b - c, "a − b − c", "7 − 3 − (−2)"),
        ((a + b) * c, "(a + b)·c", "(7 + 3)·(−2)"),
        (c**2, "c^{2}", "(−2)^{2}"),
        ((a / b) ** 2, "({a}/{b})^{2}", "({7}/{3})^{2}"),
        (-(a + b), "−(a + b)", "−(7 + 3)"),
        (a * sqrt(a + b), "a·√{a + b}", "7·√{7 + 3}"),
        (var("d", 2e-6) ** 2, "d^{2}", "(2·10^{−6})^{2}"),
    ],
)
def test_brackets(expr, formula, substitution):
    assert (linear(symbolic(expr)), linear(equation(expr).substitution)) == (formula, substitution)


def test_a_small_difference_gets_the_digits_it_needs():
    printed = equation(var("p", 100.01234) - var("q", 100.0))
    assert (linear(printed.substitution), linear(printed.result)) == ("100,01234 − 100", "0,01234")


def test_a_difference_that_is_only_noise_is_zero():
    assert evaluate(var("p", 0.3) - 0.1 - 0.2) == 0


@pytest.mark.parametrize("expr", [a / (b - b), sqrt(c), c**0.5, var("d", 1e200) ** 2])
def test_no_value_is_an_error_and_never_a_number(expr):
    with pytest.raises(FormulaError):
        evaluate(expr)


_LEAVES = st.floats(-1e6, 1e6).filter(lambda value: abs(value) > 1e-6).map(lambda value: var("v", value))
_TREES = st.recursive(
    _LEAVES,
    lambda trees: (
        st.builds(Binary, st.sampled_from("+-*/"), trees, trees)
        | st.builds(Binary, st.just("^"), trees, st.sampled_from([Const(2), Const(0.5), Const(-1.5)]))
        | st.builds(Call, st.sampled_from(["neg", "sqrt", "abs", "ln", "lg"]), st.tuples(trees))
        | st.builds(Call, st.sampled_from(["min", "max"]), st.tuples(trees, trees))
    ),
    max_leaves=8,
)


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(_TREES)
def test_any_tree_can_be_redone_from_its_print(expr):
    try:
        printed = equation(expr)
    except FormulaError:
        assume(False)
    result = linear(printed.result)
    assume(result != "0")
    redone = calculator.calculate(linear(printed.substitution))
    assert abs(redone - calculator.calculate(result)) <= 1.000001 * calculator.last_digit(result)


def test_a_worksheet_explains_a_symbol_once_and_records_in_base_units():
    sheet = Worksheet()
    first = sheet.given(Term(Symbol("p"), "давление", KPA), 400.0)
    sheet.step("…", Term(Symbol("q"), "", KPA, Value.DP_VALVE), first - a)
    sheet.step("…", Term(Symbol("r"), "", KPA), first - a - b)
    assert [step.where for step in sheet.blocks()] == [(a,), (b,)]
    assert sheet.values == {"dp_valve": 393}
