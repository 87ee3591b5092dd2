import pytest

from kvreport.formula.expr import Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.hydraulics.characteristics import EqualPercentage, Linear, Parabolic
from tests.support.curves import BUTTERFLY, LAWS, LDM_SPLINE, TRAVELS, derivative

each_law = pytest.mark.parametrize("law", LAWS, ids=lambda law: type(law).__name__)


def variable(value):
    return Var(Term(Symbol("x"), ""), value)


@pytest.mark.parametrize(
    ("law", "travel", "capacity"),
    [
        (Linear(), 0.3, 0.3),
        (Linear(0.1), 0.5, 0.55),
        (Parabolic(0.2), 0.5, 0.4),
        (EqualPercentage(), 0.0, 0.04),
        (EqualPercentage(), 0.5, 0.2),
        (EqualPercentage(0.01), 0.5, 0.1),
        (LDM_SPLINE, 1.0, 0.9873),
        (BUTTERFLY, 0.25, 0.1),
        (BUTTERFLY, 0.75, 0.6),
        (BUTTERFLY, 1.0, 1.0),
    ],
)
def test_values_worked_out_on_paper(law, travel, capacity):
    assert law.capacity(travel) == pytest.approx(capacity)


@each_law
def test_the_slope_is_the_derivative(law):
    for travel in TRAVELS:
        assert law.slope(travel) == pytest.approx(derivative(law.capacity, travel), rel=1e-6)


@each_law
def test_travel_undoes_capacity(law):
    for travel in TRAVELS:
        capacity = law.capacity(travel)
        assert law.travel(capacity) == pytest.approx(travel)
        if inverse := law.inverse(variable(capacity)):
            assert evaluate(inverse) == pytest.approx(travel)


@each_law
def test_the_printed_formula_gives_the_charted_number(law):
    for travel in TRAVELS:
        assert evaluate(law.capacity(variable(travel))) == pytest.approx(law.capacity(travel))


def test_travel_stops_at_the_ends():
    assert LDM_SPLINE.travel(0.995) == 1
    assert EqualPercentage().travel(0.01) == 0
