import math

import pytest

from kvreport.hydraulics.characteristics import EqualPercentage, Linear
from kvreport.hydraulics.installed import InSeries, capacity_for, relative_flow
from tests.support.curves import LAWS, TRAVELS, derivative

each_n = pytest.mark.parametrize("n", [0.0, 0.5, 1.24, 4.5])


def test_relative_flow_follows_from_resistances_added_up():
    # Kvs 16 at σ = 0.25 in a network of Kv 8: 1/4² + 1/8² against 1/16² + 1/8² when open.
    assert relative_flow(0.25, 2.0) == pytest.approx(math.sqrt((1 / 256 + 1 / 64) / (1 / 16 + 1 / 64)))


@each_n
def test_capacity_undoes_relative_flow(n):
    assert capacity_for(relative_flow(0.37, n), n) == pytest.approx(0.37)


@each_n
@pytest.mark.parametrize("law", LAWS, ids=lambda law: type(law).__name__)
def test_gain_is_the_derivative_of_flow(law, n):
    valve = InSeries(law, n)
    for travel in TRAVELS:
        assert valve.gain(travel) == pytest.approx(derivative(valve.flow, travel), rel=1e-6)
        assert valve.travel(valve.flow(travel)) == pytest.approx(travel)


@each_n
def test_the_closed_forms_of_santekhproekt_3_1_4(n):
    linear, equal = InSeries(Linear(), n), InSeries(EqualPercentage(), n)
    for travel in TRAVELS:
        q = linear.flow(travel)
        assert linear.gain(travel) == pytest.approx((1 + n**2 - n**2 * q**2) ** 1.5 / (1 + n**2))
        q = equal.flow(travel)
        assert equal.gain(travel) == pytest.approx(3.22 * q * (1 - q**2 * n**2 / (1 + n**2)), rel=1e-3)


@pytest.mark.parametrize("n", [1.0, 1.24, 2.0])
def test_the_largest_deviations_of_santekhproekt_3_1_5(n):
    assert InSeries(Linear(), n).gain_deviation(0, 0.9) == pytest.approx(math.sqrt(1 + n**2) - 1)
    # The source's figure for an equal-percentage valve is the top of the hump, away from the low flows.
    deviation = InSeries(EqualPercentage(), n).gain_deviation(0.3, 0.9)
    assert deviation == pytest.approx(1.24 / n * math.sqrt(1 + n**2) - 1, abs=2e-3)


def test_deviation_from_a_wanted_curve():
    ideal = InSeries(EqualPercentage(), 0.0)
    assert ideal.gain_deviation(0.1, 0.9, lambda flow: math.log(25) * flow) == pytest.approx(0, abs=1e-12)


def test_a_flow_beyond_the_valve_holds_it_at_an_end():
    valve = InSeries(EqualPercentage(), 3.0)
    assert (valve.travel(0.01), valve.travel(1.5)) == (0, 1)
