"""Water and steam against the verification values of IAPWS-IF97 (tables 5, 15, 35 and 36)."""

import pytest

from kvreport.hydraulics import water
from kvreport.hydraulics.steam import Steam, saturation_temperature
from kvreport.hydraulics.water import OutOfRangeError


@pytest.mark.parametrize(
    ("kelvin", "mpa", "volume"), [(300, 3, 0.100215168e-2), (300, 80, 0.971180894e-3), (500, 3, 0.120241800e-2)]
)
def test_density_of_water(kelvin, mpa, volume):
    assert water.density(kelvin - 273.15, 1000 * mpa) == pytest.approx(1 / volume, rel=1e-8)


@pytest.mark.parametrize(("kelvin", "mpa"), [(300, 0.353658941e-2), (500, 0.263889776e1), (600, 0.123443146e2)])
def test_saturation_pressure(kelvin, mpa):
    assert water.saturation_pressure(kelvin - 273.15) == pytest.approx(1000 * mpa, rel=1e-8)


@pytest.mark.parametrize(("mpa", "kelvin"), [(0.1, 372.755919), (1, 453.035632), (10, 584.149488)])
def test_saturation_temperature(mpa, kelvin):
    assert saturation_temperature(1000 * mpa) == pytest.approx(kelvin - 273.15, abs=1e-5)


@pytest.mark.parametrize(("kelvin", "volume", "sound"), [(300, 39.4913866, 427.920172), (700, 92.3015898, 644.289068)])
def test_superheated_steam(kelvin, volume, sound):
    steam = Steam(3.5, kelvin - 273.15)
    assert steam.density == pytest.approx(1 / volume, rel=1e-8)
    assert steam.isentropic_exponent == pytest.approx(sound**2 / (3500 * volume), rel=1e-6)


def test_viscosity_of_water_at_20_degrees():
    """The calibration value of ISO/TR 3666."""
    assert water.kinematic_viscosity(20, 101.325) == pytest.approx(1.0034, rel=2e-4)


def test_water_below_its_saturation_pressure_is_taken_on_the_line_and_not_as_steam():
    assert water.density(150, 100) == pytest.approx(917.0, abs=0.1)


def test_steam_at_a_rounded_saturation_temperature_is_dry_saturated():
    assert Steam(1000, 179.5).density == Steam(1000).density == pytest.approx(5.145, abs=1e-3)


@pytest.mark.parametrize("state", [(-1, None), (351, None), (20, 100_001)])
def test_water_out_of_range(state):
    with pytest.raises(OutOfRangeError):
        water.density(*state)


@pytest.mark.parametrize("state", [(0.5, 100), (23_000, 500), (1000, 801), (1000, 179)])
def test_steam_out_of_range(state):
    with pytest.raises(OutOfRangeError):
        Steam(*state)
