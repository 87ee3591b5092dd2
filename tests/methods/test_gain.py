import pytest

from kvreport.hydraulics.characteristics import EqualPercentage, Linear
from kvreport.hydraulics.installed import InSeries
from kvreport.methods.common.gain import Installed, response_figure

LINEAR = Installed("линейная", InSeries(Linear(), 1.0))
EQUAL = Installed("равнопроцентная", InSeries(EqualPercentage(), 1.0))


def test_the_rejected_curve_stands_beside_the_chosen_one_over_the_working_range():
    flow, gain = response_figure(LINEAR, [EQUAL], {"Наибольший": 0.75, "Наименьший": 0.0}).content
    assert [curve.label for curve in flow.curves] == ["Линейная (принята)", "Равнопроцентная"]
    # At n = 1 and l = 0.75: q = 0.75·√2/1.25, K = √2/1.25³.
    assert flow.marks[0].points[0] == pytest.approx((0.75, 0.84853), abs=1e-5)
    assert gain.marks[0].points[0] == pytest.approx((0.84853, 0.72408), abs=1e-5)
    assert sorted({x for x, _ in gain.regions[0].points}) == pytest.approx([0, 0.84853], abs=1e-5)
    assert all(y < gain.y.high for curve in gain.curves for _, y in curve.points)


def test_one_working_point_is_no_range():
    _, gain = response_figure(LINEAR, [], {"Наибольший": 0.75}, wanted=None).content
    assert ([curve.label for curve in gain.curves], gain.regions) == (["Линейная"], ())
