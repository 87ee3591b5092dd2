"""Expected values are from steam tables by IAPWS-IF97."""

import pytest

from kvreport.hydraulics.reducing import middle_pressure, stages_needed
from kvreport.hydraulics.steam import Steam, latent_heat


@pytest.mark.parametrize(("pressure", "heat"), [(101.325, 2256.5), (500, 2108.0), (1000, 2014.5), (5000, 1639.7)])
def test_latent_heat(pressure, heat):
    assert latent_heat(pressure) == pytest.approx(heat, abs=0.3)


def test_throttling_superheats_saturated_steam():
    # h″ = 2777.1 kJ/kg at 1 MPa. At 0.1 MPa, 150 °C has 2776.6 kJ/kg and 1.9367 m³/kg, and water boils at 99.6 °C.
    outlet = Steam(1000).throttled(100)
    assert outlet.temperature == pytest.approx(150.3, abs=0.1)
    assert outlet.superheat == pytest.approx(50.7, abs=0.1)
    assert outlet.density == pytest.approx(1 / 1.938, rel=1e-3)
    assert outlet.speed_of_sound == pytest.approx((1.32 * 100e3 * 1.938) ** 0.5, rel=0.01)
    assert outlet.dryness == 1


def test_throttling_from_a_high_pressure_wets_it():
    # h″ = 2725.5 kJ/kg at 10 MPa. At 3 MPa: 233.9 °C, h′ = 1008.4, r = 1794.9, v′ = 0.00122, v″ = 0.06666.
    outlet = Steam(10_000).throttled(3000)
    dryness = (2725.5 - 1008.4) / 1794.9
    assert outlet.dryness == pytest.approx(dryness, abs=3e-4)
    assert (outlet.temperature, outlet.superheat) == (pytest.approx(233.9, abs=0.05), 0)
    assert 1 / outlet.density == pytest.approx(0.00122 + dryness * (0.06666 - 0.00122), rel=1e-3)


def test_no_drop_changes_nothing():
    assert Steam(1300, 250).throttled(1300).temperature == pytest.approx(250)
    assert Steam(1300).throttled(1300).density == pytest.approx(Steam(1300).density)


def test_stages_of_one_pressure_ratio():
    assert middle_pressure(1600, 100) == 400
    # Each stage may at most halve the pressure.
    assert [stages_needed(1600, outlet, 0.5) for outlet in (801, 800, 401, 399, 101)] == [1, 2, 2, 3, 4]
