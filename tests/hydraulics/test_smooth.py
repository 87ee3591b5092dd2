import pytest

from kvreport.hydraulics.smooth import SmoothTable


@pytest.mark.parametrize("travel", [0.1, 0.2, 0.37, 0.6, 0.9])
def test_points_of_a_parabola_give_its_slope(travel):
    table = SmoothTable(tuple((step / 5, (step / 5) ** 2) for step in range(6)))
    assert table.slope(travel) == pytest.approx(2 * travel)
