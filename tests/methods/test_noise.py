"""Noise in every valve method, and a gas behind its valve."""

import pytest
from fluids.control_valve import control_valve_noise_g_2011, control_valve_noise_l_2015

from kvreport.formula.text import plain
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.registry import METHODS
from tests.methods.test_printed_formulas import redo
from tests.support.cases import calculated, check, loop_result, one_loop, problems

VALVE_METHODS = [name for name, method in METHODS.items() if issubclass(method.model, ValveLoop)]
PIPE = {"pipe_out": '"100 мм"', "pipe_wall": '"4 мм"'}
WATER = {"catalog": None, "flow_min": None, "dp_available": None, "losses": None, "temperature": '"20 °C"'}
WATER |= {"flow": '"30 м³/ч"', "p_in": '"1000 кПа абс."', "dp_valve": '"350 кПа"'}
WATER |= {"valve": "{ dn = 50, kvs = 40, fl = 0.92, fd = 0.42 }"}
STEAM = {"catalog": None, "pipe_in": None, "pipe_out": None, "temperature": None, "medium": '"steam"'}
STEAM |= {"flow": '"2 т/ч"', "p_in": '"1300 кПа абс."', "p_out": '"600 кПа абс."', "valve": "{ dn = 40, kvs = 25 }"}


def prose(loop):
    return " ".join(plain(getattr(block, "text", "")) for block in loop.sheet.blocks())


def ids(loop):
    return [found.id for found in loop.checks]


def water_noise(kv, outlet=650e3, wall=0.004, bore=0.1):
    keys = {"Kv": kv, "d": 0.05, "Di": bore, "FL": 0.92, "Fd": 0.42, "t_pipe": wall, "rho_air": 1.293}
    return control_valve_noise_l_2015(m=30_000 / 3600, P1=1e6, P2=outlet, Psat=2339, rho=1000, c=1480, **keys)


@pytest.mark.parametrize("method", VALVE_METHODS)
def test_every_valve_method_predicts_it(method):
    keys = {"pipe_out": '"150 мм"', "pipe_wall": '"4 мм"', "noise_limit": '"1 дБА"'}
    if method == "heat-exchanger":
        keys["p_start"] = '"6 кгс/см² абс."'
    if "temperature" not in METHODS[method].starter and "t_supply" not in METHODS[method].starter:
        keys["temperature"] = '"70 °C"'
    result = calculated(one_loop(method, **keys))
    assert 1 < result.loops[0].values["noise"] < 110
    assert check(result.loops[0], "noise").status == "warning"
    assert redo(result)


def test_it_is_taken_at_the_working_kv():
    loop = loop_result("two-way", **WATER, **PIPE, noise_limit='"90 дБА"')
    assert loop.values["noise"] == pytest.approx(water_noise(30 / 3.5**0.5), abs=0.3)
    assert abs(loop.values["noise"] - water_noise(40)) > 2
    assert check(loop, "noise").status == "ok"
    assert "шум создаёт кавитация" in prose(loop)
    assert "Это оценка" not in prose(loop)


def test_a_reducer_is_heard_at_its_real_drop_and_not_at_the_design_one():
    keys = {key: WATER[key] for key in ("catalog", "temperature", "flow", "p_in", "valve")}
    loop = loop_result("pressure-reducer", **keys, **PIPE, p_out='"650 кПа абс."')
    assert loop.values["dp_valve"] == 100
    assert loop.values["noise"] == pytest.approx(water_noise(30 / 3.5**0.5), abs=0.3)


def test_each_mode_has_its_own_and_the_loudest_is_judged():
    text = one_loop("two-way", **{**WATER, **PIPE, "dp_valve": '"100 кПа"', "noise_limit": '"70 дБА"'})
    (loop,) = calculated(text + '[[loop.mode]]\nname = "Ночь"\ndp_valve = "500 кПа"\n').loops
    expected = [water_noise(30, 900e3), water_noise(30 / 5**0.5, 500e3)]
    assert [mode.values["noise"] for mode in loop.modes] == pytest.approx(expected, abs=0.3)
    assert (check(loop, "noise").status, "Ночь" in check(loop, "noise").message) == ("warning", True)


def test_a_loop_without_a_pipe_has_none():
    loop = loop_result("two-way", **WATER)
    assert "noise" not in [*loop.values, *ids(loop)]
    assert "pipe_out" in check(loop_result("two-way", **WATER, noise_limit='"80 дБА"'), "noise").message


def test_the_outer_diameter_alone_gets_a_wall():
    loop = loop_result("two-way", **WATER, pipe_od='"57 мм"')
    assert loop.values["noise"] == pytest.approx(water_noise(30 / 3.5**0.5, wall=0.0035, bore=0.05), abs=0.3)
    assert "стенкой 3,5 мм (не задана, принята обычная)" in prose(loop)
    assert "не оставляет прохода" in problems(one_loop("two-way", pipe_od='"57 мм"', pipe_wall='"40 мм"'))[0]


@pytest.mark.parametrize(
    ("keys", "cause"),
    [({"p_in": None}, "p_in"), ({"temperature": None}, "temperature"), ({"temperature": '"170 °C"'}, "вскипает")],
)
def test_without_data_or_outside_the_standard_the_limit_is_never_met(keys, cause):
    loop = loop_result("two-way", **{**WATER, **PIPE, **keys}, noise_limit='"120 дБА"')
    assert "noise" not in loop.values
    assert (check(loop, "noise").status, cause in check(loop, "noise").message) == ("skipped", True)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({**STEAM, "p_out": '"150 кПа абс."'}, "близка к звуковой"),
        ({**STEAM, "p_in": '"10 МПа абс."', "p_out": '"3 МПа абс."'}, "влажный"),
        ({"medium": '{ name = "water", viscosity = "900 сСт" }'}, "не турбулентное"),
    ],
)
def test_a_level_beyond_the_standards_range_is_not_trusted(keys, cause):
    found = check(loop_result("iec", **{**keys, **PIPE}, noise_limit='"139 дБА"'), "noise")
    assert (found.status, cause in found.message) == ("warning", True)


def test_air_agrees_with_fluids_and_typical_factors_make_it_an_estimate():
    loop = loop_result("iec", **{**STEAM, **PIPE, "medium": '"air"', "temperature": '"20 °C"', "flow": '"1800 кг/ч"'})
    gas = {"m": 0.5, "P1": 1.3e6, "P2": 6e5, "T1": 293.15, "rho": 15.46, "gamma": 1.4, "MW": 28.97, "rho_air": 1.293}
    expected = control_valve_noise_g_2011(**gas, Kv=loop.values["kv"], d=0.04, Di=0.1, t_pipe=0.004, Fd=0.46, FL=0.9)
    assert loop.values["noise"] == pytest.approx(expected, abs=0.1)
    assert "режим III" in prose(loop)
    assert "Это оценка" in prose(loop)


@pytest.mark.parametrize("method", ["iec", "universal", "gost-steam", "pressure-reducer", "back-pressure"])
def test_steam_behind_the_valve(method):
    # By the tables h″ = 2786.5 kJ/kg at 1.3 MPa. At 0.6 MPa that is 171.6 °C and 0.3272 m³/kg; saturation is at 158.8.
    result = calculated(one_loop(method, **STEAM))
    (loop,) = result.loops
    volume = 2000 * 0.3272 / 3600
    assert (loop.values["temperature_out"], loop.values["superheat_out"]) == pytest.approx((171.6, 12.8), abs=0.3)
    assert loop.values["velocity_out"] == pytest.approx(volume / 0.001257, rel=0.003)
    assert loop.values["mach"] == pytest.approx(volume / 0.001257 / 505, rel=0.01)
    assert (check(loop, "velocity").status, check(loop, "mach").status) == ("warning", "ok")
    assert loop.values["pipe_out_required"] == pytest.approx(1000 * (volume / 40 / 0.7854) ** 0.5, rel=0.003)
    assert loop.values["pipe_out_dn"] == 80
    assert redo(result)


def test_superheated_steam_may_run_faster_and_a_stated_limit_wins():
    keys = {**STEAM, "flow": '"1 т/ч"', "valve": "{ dn = 50, kvs = 16 }"}
    assert check(loop_result("iec", **keys), "velocity").status == "warning"
    assert check(loop_result("iec", **{**keys, "temperature": '"250 °C"'}), "velocity").status == "ok"
    stated = loop_result("iec", **keys, velocity_limit='"150 м/с"')
    assert check(stated, "velocity").status == "ok"
    assert stated.values["pipe_out_dn"] == 65  # still for 40 m/s


def test_a_gas_is_judged_by_its_mach_number_and_a_stated_pipe_by_its_velocity():
    keys = {**STEAM, "medium": '"air"', "temperature": '"20 °C"', "flow": '"4 т/ч"', "pipe_out": '"50 мм"'}
    loop = loop_result("iec", **keys)
    assert loop.values["mach"] == pytest.approx(4000 / 7.134 / 3600 / 0.001257 / 343.2, rel=0.003)
    assert check(loop, "mach").status == check(loop, "pipe_velocity").status == "warning"
    assert "velocity" not in ids(loop)


def test_a_choked_flow_gets_two_stages():
    assert "p_middle" not in loop_result("iec", **STEAM).values
    loop = loop_result("iec", **{**STEAM, "p_in": '"1600 кПа абс."', "p_out": '"400 кПа абс."'})
    assert loop.values["p_middle"] == pytest.approx(800)
    assert "ступеней должно быть" not in prose(loop)
    deep = loop_result("iec", **{**STEAM, "p_in": '"1600 кПа абс."', "p_out": '"110 кПа абс."'})
    assert "ступеней должно быть 3" in prose(deep)


def test_a_regulator_takes_the_wider_body_of_one_kvs_where_the_steam_is_too_fast():
    keys = {**STEAM, "catalog": '"teplosila-rdt-ph"', "valve": None, "flow": '"1100 кг/ч"'}
    keys |= {"p_in": '"7 бар изб."', "p_out": '"4 бар изб."'}
    assert loop_result("pressure-reducer", **keys).dn == 50
    assert loop_result("pressure-reducer", **keys, velocity_limit='"100 м/с"').dn == 40
