"""Pressure regulators on steam and gas, a steam flow from a heat load, and an overflow valve's proportional band."""

import pytest
from fluids.control_valve import size_control_valve_g

from tests.support.cases import calculated, check, loop_result, one_loop, problems

STEAM = {
    "medium": '"steam"',
    "flow": '"1100 кг/ч"',
    "temperature": None,
    "p_in": '"7 бар изб."',
    "p_out": '"4 бар изб."',
}
REDUCER = {**STEAM, "catalog": '"teplosila-rdt-ph"'}
BARE = {"catalog": None, "valve": None, "pipe_in": None, "pipe_out": None}


def test_mankenbergs_steam_reducer():
    # The maker prints Kv 12.9 by its short formula; IEC 60534-2-1 gives 12.2 to 12.6 at xT 0.7.
    loop = loop_result("pressure-reducer", **REDUCER, valve="{ xt = 0.7 }")
    assert 12.2 <= round(loop.values["kv"], 1) <= 12.6
    assert (loop.values["dp_valve"], loop.values["setpoint"], loop.kvs) == (300, 400, 16)
    assert loop.designation.startswith("RDT-PH-")
    assert check(loop, "setting").status == check(loop, "temperature").status == "ok"


def test_a_spring_that_cannot_hold_the_setpoint():
    valve = '{ dn = 40, kvs = 20, setting = ["0,2 бар", "1 бар"] }'
    assert check(loop_result("pressure-reducer", **STEAM, catalog=None, valve=valve), "setting").status == "failed"


def test_a_series_for_water_is_too_cool_for_the_steam():
    loop = loop_result("pressure-reducer", **STEAM, catalog='"teplosila-rdt-p"')
    assert (loop.status, loop.kvs) == ("failed", None)


@pytest.mark.parametrize(("method", "setpoint"), [("pressure-reducer", None), ("back-pressure", 900)])
@pytest.mark.parametrize("outlet", [700, 100], ids=["free", "choked"])
def test_air_agrees_with_fluids(method, setpoint, outlet):
    keys = {"medium": '"air"', "flow": '"800 нм³/ч"', "temperature": '"20 °C"', "valve": "{ xt = 0.7 }"}
    loop = loop_result(method, **keys, catalog=None, p_in='"900 кПа изб."', p_out=f'"{outlet} кПа изб."')
    pressures = {"P1": 1001_325, "P2": 1000 * outlet + 101_325}
    expected = size_control_valve_g(T=293.15, MW=28.97, mu=1.8e-5, gamma=1.4, Z=1, Q=800 / 3600, xT=0.7, **pressures)
    assert loop.values["kv"] == pytest.approx(expected, rel=0.005)
    assert loop.values["setpoint"] == (setpoint or outlet)
    assert check(loop, "choked").status == ("warning" if outlet == 100 else "ok")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ({"dp_design": '"1 бар"'}, "по действительному перепаду"),
        ({"position": '"return"'}, "только у жидкости"),
        ({"t_supply": '"130 °C"'}, "относится только к жидкости"),
        ({"temperature": '"120 °C"'}, "вода, а не пар"),
        ({"flow": '"100 нм³/ч"'}, "измеряют только газ"),
        ({"medium": '"air"'}, "нужен ключ temperature"),
        ({"medium": '"air"', "temperature": '"20 °C"', "flow": None, "heat_load": '"1 МВт"'}, "t_supply"),
    ],
)
def test_keys_that_do_not_suit_a_gas(keys, cause):
    assert cause in problems(one_loop("pressure-reducer", **{**REDUCER, **keys}))[0]


def test_defaults_for_water_pass_a_steam_loop_by():
    defaults = '[defaults]\nt_supply = "130 °C"\nt_return = "70 °C"\ndp_design = "1 бар"\n'
    assert calculated(defaults + one_loop("pressure-reducer", **REDUCER)).loops[0].kvs == 16


@pytest.mark.parametrize("method", ["iec", "universal", "gost-steam", "pressure-reducer", "back-pressure"])
def test_steam_from_a_heat_load(method):
    # The latent heat at 501.325 kPa is 2107.6 kJ/kg.
    by_load = loop_result(method, **{**STEAM, **BARE, "flow": None, "heat_load": '"500 кВт"'})
    by_flow = loop_result(method, **{**STEAM, **BARE, "flow": '"854,05 кг/ч"'})
    assert by_load.values["mass_flow"] == pytest.approx(500 * 3600 / 2107.6, rel=1e-4)
    assert by_load.values["kv"] == pytest.approx(by_flow.values["kv"], rel=1e-4)


@pytest.mark.parametrize(
    "pressures",
    [
        {"p_out": None, "dp_valve": '"3 бар"'},
        {"p_in": None, "p_out": None, "p_start": '"7 бар изб."', "p_end": '"4 бар изб."', "losses": '{ a = "1 бар" }'},
    ],
)
def test_the_steam_condenses_behind_the_valve_however_that_pressure_is_given(pressures):
    loop = loop_result("gost-steam", **{**STEAM, "flow": None, "heat_load": '"500 кВт"', **pressures})
    assert loop.values["mass_flow"] == pytest.approx(854.05, rel=1e-4)


BAND = {"flow": '"2 м³/ч"', "setpoint": '"0,15 бар"', "dp_design": '"0,25 бар"', "catalog": None}


def test_an_overflow_valve_passes_its_flow_above_the_setpoint():
    # Danfoss AVDO: 2/√0.25 = 4.
    loop = loop_result("overflow", **BAND, valve='{ dn = 25, kvs = 5.4, setting = ["5 кПа", "20 кПа"] }')
    assert (loop.values["kv"], loop.values["setpoint"]) == (pytest.approx(4), 15)
    assert loop.status == "ok"


def test_the_body_and_the_lines_must_allow_the_higher_drop():
    weak = loop_result("overflow", **BAND, valve='{ dn = 25, kvs = 5.4, dp_max = "20 кПа" }')
    assert check(weak, "dp_max").status == "failed"
    starved = loop_result("overflow", **BAND, dp_available='"28 кПа"', losses_outside='{ pipes = "5 кПа" }')
    assert check(starved, "dp_valve").status == "failed"
