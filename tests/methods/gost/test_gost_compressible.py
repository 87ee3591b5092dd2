"""`gost-gas` and `gost-steam` against the standard's formulas worked by hand. It has no example for either."""

import math

import pytest

from kvreport.formula.blocks import Figure, Paragraph
from tests.support.cases import check, loop_result, one_loop, problems

KGF = 98.0665
GAS = '{ name = "газ", normal_density = "0,8 кг/м³", compressibility = 0.95, heat_capacity_ratio = 1.3 }'


def gas(**keys):
    return loop_result("gost-gas", **{"medium": GAS, "temperature": '"300 K"', **keys})


@pytest.mark.parametrize("flow", ["2000 нм³/ч", "1600 кг/ч"])
@pytest.mark.parametrize(
    ("outlet", "kv"),
    [(4, 2000 / 535 * math.sqrt(0.8 * 300 * 0.95 / (2 * 4))), (2, 2000 / (268 * 6) * math.sqrt(0.8 * 300 * 0.95))],
)
def test_formulas_10_and_11(flow, outlet, kv):
    loop = gas(flow=f'"{flow}"', p_out=f'"{outlet} ата"')
    assert loop.values["kv"] == pytest.approx(kv)
    assert check(loop, "choked").status == ("ok" if outlet > 3 else "warning")


def test_formula_12_with_b_from_the_table():
    density = 0.8e-3 * (10 / 1.0332) * (273.15 / 300) / 0.95
    values = gas(variant="2", p_in='"10 ата"', p_out='"8 ата"').values
    assert values["kv"] == pytest.approx(1600 / (1000 * 0.878 * math.sqrt(2 * density)), rel=1e-3)


def test_a_known_critical_drop():
    values = gas(critical_ratio="0.25").values
    assert values["kv"] == pytest.approx(2000 / 535 * math.sqrt(0.8 * 300 * 0.95 / (1.5 * 4.5)))


@pytest.mark.parametrize(("outlet", "remarked"), [(5.7, False), (5.4, True)])
def test_the_characteristic_of_a_gas_and_the_remark_of_annex_4(outlet, remarked):
    loop = gas(p_out=f'"{outlet} ата"', losses='{ pipes = "1 кгс/см²" }', flow_min='"800 нм³/ч"')
    assert loop.values["kv_network"] == pytest.approx(2000 / 535 * math.sqrt(0.8 * 300 * 0.95 / outlet))
    assert loop.values["q_min"] == pytest.approx(0.4 * loop.values["q_max"])
    assert loop.characteristic == "equal-percentage"
    assert any(isinstance(block, Figure) and "0,08" in block.lead for block in loop.sheet.blocks()) == remarked


@pytest.mark.parametrize(("length", "status"), [(50, "ok"), (700, "warning")])
def test_pipe_runs_carry_the_gas_at_their_own_pressure(length, status):
    runs = f'[{{ length = "{length} м", diameter = "80 мм", friction = 0.02, side = "after" }}]'
    loop = gas(p_in=None, p_out=None, p_start='"8 бар абс."', p_end='"4 бар абс."', pipe_runs=runs)
    density = 0.8 * (400 / 101.325) * (273.15 / 300) / 0.95
    velocity = 1600 / density / 3600 / (math.pi * 0.08**2 / 4)
    assert loop.values["p_out"] == pytest.approx(400 + 0.02 * length / 0.08 * density * velocity**2 / 2000)
    assert check(loop, "density_after").status == status


def test_saturated_steam_from_the_steam_tables():
    """At 1 MPa it is at 179.9 °C; at that temperature and 0.8 MPa, v = 0.2471 m³/kg."""
    values = loop_result("gost-steam", temperature=None, p_in='"1 МПа абс."', p_out='"0,8 МПа абс."').values
    assert values["temperature"] == pytest.approx(179.89, abs=0.01)
    assert values["kv"] == pytest.approx(5000 / 33 * math.sqrt(0.2471 / (200 / KGF)), rel=1e-3)
    assert "kv_formula_14" not in values


def test_formula_14_is_printed_but_not_used():
    loop = loop_result("gost-steam", p_out='"2 ата"')
    assert loop.values["kv_formula_14"] / loop.values["kv"] == pytest.approx(0.7, abs=0.01)
    assert any(isinstance(block, Paragraph) and "отступление" in block.text for block in loop.sheet.blocks())


def test_a_butterfly_valve_at_a_large_drop_is_a_warning():
    assert check(gas(catalog='"generic-butterfly"'), "valve_factors").status == "warning"
    assert gas(catalog='"generic-butterfly"', p_out='"5,7 ата"').status == "ok"


def test_an_outlet_that_would_be_sonic():
    assert check(loop_result("gost-steam", p_out='"1,1 ата"'), "sonic_outlet").status == "warning"


def test_a_gas_needs_more_than_a_drop():
    assert "нужен ключ p_in" in problems(one_loop("gost-gas", p_in=None, p_out=None, dp_valve='"1 бар"'))[0]
