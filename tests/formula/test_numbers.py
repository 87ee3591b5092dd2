import pytest

from kvreport.formula.comparison import between, compare, holds
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact, number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import plain
from kvreport.formula.units import KPA


@pytest.mark.parametrize(
    ("value", "printed"),
    [
        (4.091966, "4,092"),
        (215.0, "215"),
        (0.30625, "0,3063"),
        (0.00042, "0,00042"),
        (0.0000042, "4,2·10^−6"),
        (12345.6, "12346"),
        (123456.0, "1,235·10^5"),
        (99999.9, "1·10^5"),
        (-2.5, "−2,5"),
        (-0.0, "0"),
    ],
)
def test_significant_figures(value, printed):
    assert plain(number(value)) == printed


def test_a_given_figure_keeps_its_digits_and_an_endless_one_does_not():
    assert (exact(101.325), exact(1 / 3)) == ("101,325", "0,3333")


def drop(index, value):
    return Var(Term(Symbol("P", index), "", KPA), value)


def test_close_figures_get_the_digits_that_keep_an_inequality_true():
    assert plain(str(compare(drop("1", 100.001), ">", drop("2", 100.0)))) == "P1 = 100,001 кПа > P2 = 100 кПа"


def test_a_failed_comparison_prints_what_holds_in_fact():
    failed = between(10, drop("1", 25), 20)
    assert not failed
    assert plain(str(failed)) == "10 кПа ≤ P1 = 25 кПа > 20 кПа"


def test_binary_noise_is_no_difference():
    assert holds(11, "≥", 1.1 * 10)
    assert not holds(11, "<", 1.1 * 10)


@pytest.mark.parametrize(
    ("value", "printed"), [(0.3 * 98.0665, "29,42"), (98.0665, "98,0665"), (9.80665, "9,80665"), (1401.325, "1401,325")]
)
def test_a_figure_converted_from_kilograms_of_force_is_not_printed_with_false_digits(value, printed):
    assert exact(value) == printed
