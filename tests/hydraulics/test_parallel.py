import math

import pytest

from kvreport.hydraulics.characteristics import EqualPercentage, Linear
from kvreport.hydraulics.parallel import InBypass, ThreeWay, joined
from tests.support.curves import LAWS, TRAVELS, derivative
from tests.support.network import solve

THREE_WAYS = [
    ThreeWay(27, 27, 23.09, 23.09, 8.65, 1.0),
    ThreeWay(35, 15, 30.19, None, 60.1, math.sqrt(0.6)),
    ThreeWay(10, 16, 4, 9, None, 2.0),
]


def test_resistances_in_series():
    assert (joined(3.0, 4.0), joined(0.0, 4.0), joined(3.0, None)) == (2.4, 0, 3)


@pytest.mark.parametrize("law", LAWS, ids=lambda law: type(law).__name__)
def test_bypass_flow_against_the_solver_and_gain_against_its_derivative(law):
    valve = InBypass(law, 1.85, 0.76)

    def solved(travel):
        links = {"line": ("in", "a", 0.76), "unit": ("a", "out", 1), "valve": ("a", "out", 1.85 * law.capacity(travel))}
        return solve(links, 1.0)["unit"]

    for travel in TRAVELS:
        assert valve.flow(travel) == pytest.approx(solved(travel) / solved(0.0))
        assert valve.gain(travel) == pytest.approx(derivative(valve.flow, travel), rel=1e-6)


def test_the_gain_ratios_of_santekhproekt_3_2_5():
    n, m = 1.85, 0.76
    linear, equal = InBypass(Linear(), n, m), InBypass(EqualPercentage(), n, m)
    assert linear.gain(0) / linear.gain(1) == pytest.approx((((1 + n) ** 2 + m**2) / (1 + m**2)) ** 1.5 / (1 + n))
    shut = 1 + 0.04 * n
    expected = (1 + n) / (0.04 * shut) * ((shut**2 + m**2) / ((1 + n) ** 2 + m**2)) ** 1.5
    assert equal.gain(1) / equal.gain(0) == pytest.approx(expected)


@pytest.mark.parametrize("network", THREE_WAYS)
def test_three_way_gain_is_the_derivative_of_flow(network):
    for opening in TRAVELS:
        assert network.gain(opening) == pytest.approx(derivative(network.flow, opening), rel=1e-6)


def test_the_extreme_of_equal_windows_is_that_of_santekhproekt_7_4_3():
    p = 0.47
    assert ThreeWay(27, 27, 17.3, p * 17.3, 8.9, 1.0).fullest() == pytest.approx(1 / (p + 1), abs=1e-6)


@pytest.mark.parametrize(
    ("low", "high", "count"), [(7, 9, 1), (8, 9, 1), (7, 8, 2), (7.9, 8, 2), (9, 10, 0), (5, 6, 0)]
)
def test_the_ranges_within_a_band(low, high, count):
    network = THREE_WAYS[0]
    ranges = network.within(low, high)
    assert len(ranges) == count
    for opening in (step / 100 for step in range(101)):
        assert any(start <= opening <= end for start, end in ranges) == (low <= network.total_flow(opening) <= high)
