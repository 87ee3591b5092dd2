import pytest

from kvreport.formula.blocks import Check
from kvreport.formula.comparison import between, compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import plain
from kvreport.formula.units import M_S
from kvreport.nomenclature.checks import Rule


def speed(value):
    return Var(Term(Symbol("w"), "скорость", M_S), value)


@pytest.mark.parametrize(
    ("comparison", "slack"),
    [
        (compare(speed(3), "≤", 4), 0.25),
        (compare(speed(5), "≤", 4), -0.2),
        (compare(speed(5), ">", 4), 0.2),
        (between(1, speed(9), 10), 0.1),
        (compare(speed(0), "≥", 0), 0),
    ],
)
def test_slack_is_the_share_left_to_the_nearest_limit(comparison, slack):
    assert comparison.slack == pytest.approx(slack)


def test_letters_state_the_requirement_and_figures_the_fact():
    comparison = compare(speed(3.50004), "≤", 3.5)
    assert plain(comparison.in_letters) == "w ≤ 3,5"
    assert plain(comparison.in_figures) == "3,50004 > 3,5"


def test_a_check_keeps_a_comparison_that_fails():
    comparison = compare(speed(5), "≤", 4)
    check = Check.of(Rule.VELOCITY, "failed", comparison)
    assert check.comparison is comparison
    assert plain(check.condition) == "w = 5 м/с > 4 м/с"
