"""The factor B against the table of ГОСТ 16443-70, §4, and handbook properties of gases and glycols."""

from pathlib import Path

import pytest

from kvreport.hydraulics.gases import KNOWN_GASES, nozzle_factor_at
from kvreport.hydraulics.glycol import Solution
from kvreport.hydraulics.water import OutOfRangeError


def test_b_meets_every_cell_of_the_standards_table():
    header, *rows = map(str.split, Path(__file__).with_name("gost_16443_b.txt").read_text("utf-8").splitlines())
    cells = {
        (float(kappa), float(row[0])): float(cell)
        for row in rows
        for kappa, cell in zip(header[1:], row[1:], strict=True)
    }
    assert len(cells) == 372
    assert {cell: nozzle_factor_at(*cell) for cell in cells} == pytest.approx(cells, abs=0.002)


@pytest.mark.parametrize("ratio", [0.2, 0.8])
def test_b_has_no_step_where_its_isothermal_limit_takes_over(ratio):
    assert nozzle_factor_at(1.00001, ratio) == pytest.approx(nozzle_factor_at(1, ratio), rel=1e-5)


@pytest.mark.parametrize(
    ("gas", "kelvin", "mpa_s"), [("air", 300, 0.01846), ("air", 500, 0.0270), ("natural-gas", 300, 0.0112)]
)
def test_viscosity_of_gases(gas, kelvin, mpa_s):
    assert KNOWN_GASES[gas].viscosity(kelvin) == pytest.approx(mpa_s, rel=0.02)


@pytest.mark.parametrize(
    ("glycol", "share", "density", "mpa_s", "freezing"),
    [("ethylene-glycol", 0.4, 1051.4, 2.83, -23.8), ("propylene-glycol", 0.3, 1023.5, 2.99, -12.8)],
)
def test_glycols_at_20_degrees(glycol, share, density, mpa_s, freezing):
    solution = Solution(glycol, share)
    assert solution.density(20) == pytest.approx(density, rel=0.002)
    assert solution.kinematic_viscosity(20) == pytest.approx(1000 * mpa_s / density, rel=0.05)
    assert solution.freezing_point == pytest.approx(freezing, abs=1)


@pytest.mark.parametrize(("share", "temperature"), [(0.4, 101), (0.4, -30), (0.7, 20)])
def test_a_glycol_is_refused_where_the_library_would_clamp(share, temperature):
    with pytest.raises(OutOfRangeError):
        Solution("ethylene-glycol", share).density(temperature)
