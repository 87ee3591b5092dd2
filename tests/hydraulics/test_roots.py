import math

import pytest

from kvreport.hydraulics.roots import bisect, boundary, peak


@pytest.mark.parametrize("sign", [1, -1])
def test_a_root_of_a_rising_or_falling_function(sign):
    assert bisect(lambda x: sign * (x * x - 2), 0, 2) == pytest.approx(math.sqrt(2), rel=1e-15)


@pytest.mark.parametrize("root", [1.0, 3.0])
def test_a_root_at_an_end(root):
    assert bisect(lambda x: x - root, 1, 3) == pytest.approx(root, rel=1e-15)


def test_a_peak_between_samples():
    assert peak(math.sin, 0, 3) == pytest.approx(math.pi / 2, abs=1e-7)


def test_the_higher_of_two_hills():
    # x·sin x has its tops where tan x = −x: at 2.0288 and 7.9787.
    assert peak(lambda x: x * math.sin(x), 0, 10) == pytest.approx(7.978666, abs=1e-6)


@pytest.mark.parametrize(("function", "expected"), [(math.exp, 0.7), (lambda x: -x, 0.1)])
def test_a_peak_at_an_end_is_exactly_that_end(function, expected):
    assert peak(function, 0.1, 0.7) == expected


def test_a_peak_of_an_empty_interval():
    assert peak(math.sin, 0.4, 0.4) == 0.4


def test_peak_finds_a_top_that_the_scan_reads_lower_than_an_end():
    # Samples at 0.25 and 0.5 read 0.84 and 0.84, the end 0.95; the hill between them reaches 1.
    assert peak(lambda x: max(1 - 10 * (x - 0.375) ** 2, 5 * x - 4.05), 0, 1, samples=4) == pytest.approx(0.375)


def test_a_boundary_is_found_from_either_side_and_over_many_orders():
    assert boundary(lambda x: x * x <= 2, 1e-7, 1e9) == pytest.approx(2**0.5, rel=1e-11)
    assert boundary(lambda x: x >= 3e-5, 1e5, 1e-7) == pytest.approx(3e-5, rel=1e-11)
    assert boundary(lambda x: x < 1, 2, 10) is None
