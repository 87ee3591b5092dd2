"""`iec` against the `fluids` package, where that is an oracle, and against its own equations elsewhere."""

import math
import random

import pytest
from fluids import control_valve as oracle

from tests.support.cases import calculated, check, loop_result, one_loop, problems

BARE = dict.fromkeys(("catalog", "valve", "pipe_in", "pipe_out", "temperature"))
CASES = 1000


def liquid_case(chance, pipe=None):
    inlet = 10 ** chance.uniform(2, 4)
    outlet, vapor = inlet * chance.uniform(0.02, 0.98), inlet * chance.uniform(0.001, 0.95)
    flow, density, fl = 10 ** chance.uniform(0, 3), chance.uniform(450, 1500), chance.uniform(0.5, 0.98)
    critical = vapor + chance.uniform(2000, 20000)
    medium = (
        f'{{ name = "x", density = "{density} kg/m3", vapor_pressure = "{vapor} kPa", '
        f'critical_pressure = "{critical} kPa" }}'
    )
    state = (density, 1e3 * vapor, 1e3 * critical, 1e-6, 1e3 * inlet, 1e3 * outlet, flow / 3600)
    found = oracle.size_control_valve_l(*state, FL=fl, full_output=True)
    keys = {"flow": f'"{flow} m3/h"', "medium": medium, "valve": f"{{ fl = {fl} }}"}
    if pipe:
        dn = math.ceil(math.sqrt(found["Kv"] / 0.015))
        bores = {"d": dn / 1000, "D1": pipe * dn / 1000, "D2": pipe * dn / 1000}
        found = oracle.size_control_valve_l(*state, FL=fl, full_output=True, **bores)
        keys |= {
            "valve": f"{{ dn = {dn}, fl = {fl} }}",
            "pipe_in": f'"{pipe * dn} mm"',
            "pipe_out": f'"{pipe * dn} mm"',
        }
    return keys | {"p_in": f'"{inlet} kPa abs"', "p_out": f'"{outlet} kPa abs"'}, found


def gas_case(chance):
    inlet = 10 ** chance.uniform(2, 4)
    outlet, flow, kelvin = inlet * chance.uniform(0.05, 0.99), 10 ** chance.uniform(1, 5), chance.uniform(230, 800)
    mass, kappa, z, xt = (chance.uniform(*span) for span in ((2, 70), (1.05, 1.67), (0.7, 1.1), (0.2, 0.85)))
    medium = f'{{ name = "x", molar_mass = "{mass} g/mol", heat_capacity_ratio = {kappa}, compressibility = {z} }}'
    state = (kelvin, mass, 1e-5, kappa, z, 1e3 * inlet, 1e3 * outlet, flow / 3600)
    keys = {"flow": f'"{flow} Nm3/h"', "medium": medium, "valve": f"{{ xt = {xt} }}", "temperature": f'"{kelvin} K"'}
    keys |= {"p_in": f'"{inlet} kPa abs"', "p_out": f'"{outlet} kPa abs"'}
    return keys, oracle.size_control_valve_g(*state, xT=xt, full_output=True)


def compared(cases):
    text = "".join(one_loop("iec", **{**BARE, **keys, "tag": f'"{tag}"'}) for tag, (keys, _) in enumerate(cases))
    return calculated(text).loops, [found for _, found in cases]


@pytest.mark.parametrize("make", [liquid_case, gas_case])
def test_turbulent_flow_without_reducers_agrees_with_fluids(make):
    chance = random.Random(60534)
    loops, expected = compared([make(chance) for _ in range(CASES)])
    assert [loop.values["kv"] for loop in loops] == pytest.approx([found["Kv"] for found in expected], rel=0.003)
    choked = [found["choked"] for found in expected]
    assert [check(loop, "choked").status == "warning" for loop in loops] == choked
    assert 0.2 * CASES < sum(choked) < 0.9 * CASES


def test_a_liquid_between_equal_reducers_agrees_with_fluids():
    chance = random.Random(1)
    loops, expected = compared([liquid_case(chance, pipe=chance.uniform(1.1, 3)) for _ in range(60)])
    assert [loop.values["kv"] for loop in loops] == pytest.approx([found["Kv"] for found in expected], rel=0.01)
    assert all(loop.values["fp"] < 1 for loop in loops)


@pytest.mark.parametrize(("dn", "stokes"), [(50, 1), (50, 10), (50, 300), (25, 1), (25, 10), (15, 2), (25, 3000)])
def test_non_turbulent_flow_solves_its_equation(dn, stokes):
    medium = f'{{ name = "масло", density = "900 кг/м³", viscosity = "{stokes} см²/с" }}'
    valve = f"{{ dn = {dn}, fl = 0.9, fd = 0.46 }}"
    values = loop_result("iec", **{**BARE, "flow": '"10 м³/ч"', "medium": medium, "valve": valve}).values
    kv = values["kv"]
    reynolds = oracle.Reynolds_valve(1e-4 * stokes, 10, dn, 0.9, 0.46, kv)
    factor = oracle.Reynolds_factor(0.9, kv, dn, reynolds, full_trim=kv / dn**2 >= 0.0138)
    assert factor < 0.95
    assert kv * factor == pytest.approx(100 * math.sqrt(900 / 999.1 / 260))


def test_without_a_size_viscosity_is_overestimated_and_said_to_be():
    keys = {**BARE, "medium": '{ name = "масло", density = "900 кг/м³", viscosity = "5 см²/с" }'}
    unsized, sized = (loop_result("iec", **{**keys, "valve": valve}) for valve in (None, "{ dn = 80 }"))
    assert unsized.values["kv"] > sized.values["kv"] > sized.values["kv_turbulent"]
    assert (check(unsized, "viscosity").status, check(sized, "viscosity").status) == ("warning", "ok")


def test_a_body_too_small_for_its_reducers_says_so():
    loop = loop_result("iec", catalog=None, valve="{ dn = 15 }")
    assert "Корпус мал" in check(loop, "reducers").message
    assert loop.status == "failed"
    assert "kv" not in loop.values


def test_an_expander_alone_lowers_the_kv():
    values = loop_result("iec", catalog=None, valve="{ dn = 50 }", pipe_in=None, pipe_out='"70 мм"').values
    share = (50 / 70) ** 2
    losses = (1 - share) ** 2 - (1 - share**2)
    assert values["fp"] == pytest.approx((1 + losses / 0.0016 * (values["kv"] / 2500) ** 2) ** -0.5)
    assert values["fp"] > 1


def test_a_valve_wider_than_its_pipe_is_rejected():
    loop = loop_result("iec", pipe_in='"50 мм"', pipe_out='"50 мм"')
    assert (loop.valve, check(loop, "reducers").status) == (None, "failed")
    assert ("capacity", "ok") not in [(found.id, found.status) for found in loop.checks]
    assert loop_result("iec", pipe_in='"64 мм"', pipe_out='"64 мм"').values["fp"] == 1


def test_flashing_is_flagged_and_choked():
    loop = loop_result("iec", **{**BARE, "temperature": '"160 °C"', "valve": "{ fl = 0.9 }"})
    ff = 0.96 - 0.28 * math.sqrt(618.14 / 22064)
    assert loop.values["dp_choked"] == pytest.approx(0.81 * (680 - ff * 618.14), rel=1e-3)
    assert [check(loop, name).status for name in ("flashing", "choked", "cavitation")] == ["warning"] * 3


@pytest.mark.parametrize(("outlet", "status"), [(420, "skipped"), (100, "warning")])
def test_a_typical_fl_is_never_passed_off_as_data(outlet, status):
    assert check(loop_result("iec", valve=None, p_out=f'"{outlet} кПа абс."'), "valve_factors").status == status


def test_choked_saturated_steam():
    """1000 kg/h at 10 kgf/cm², where ρ = 5.05 kg/m³ and κ = 1.29."""
    keys = {"medium": '"steam"', "flow": '"1 т/ч"', "p_in": '"10 ата"', "p_out": '"2 ата"', "valve": "{ xt = 0.72 }"}
    expected = 1000 / (3.16 * 2 / 3 * math.sqrt(1.29 / 1.4 * 0.72 * 980.665 * 5.05))
    assert loop_result("iec", **{**BARE, **keys}).values["kv"] == pytest.approx(expected, rel=2e-3)


def test_reducers_need_a_size():
    assert "нужен DN арматуры" in problems(one_loop("iec", catalog=None))[0]
