"""Drops and setpoints that the case states beside the figures they could follow from."""

import pytest

from tests.support.cases import calculated, check, loop_result, one_loop, problems
from tests.support.notes import statuses


def picked(loop, *keys):
    return [loop.values[key] for key in keys]


@pytest.mark.parametrize("method", ["two-way", "mixing"])
def test_a_valve_is_sized_on_its_stated_drop_and_works_at_what_the_losses_leave(method):
    keys = {"flow": '"6 м³/ч"', "dp_available": '"100 кПа"', "losses": '{ pipes = "36 кПа" }', "catalog": '"ldm-rv111"'}
    loop = loop_result(method, dp_valve='"25 кПа"', **keys)
    # 6/√0,25 and 6/√0,64.
    assert picked(loop, "dp_valve", "kv", "dp_actual", "kv_actual") == pytest.approx([25, 12, 64, 7.5])
    assert loop.kvs == 16
    assert loop_result(method, dp_valve='"64 кПа"', **keys).kvs == loop_result(method, **keys).kvs == 10
    assert statuses(loop_result(method, dp_valve='"65 кПа"', **keys))["dp_valve"] == "failed"


def test_a_valve_without_any_drop_is_told_of_both_keys():
    (message,) = problems(one_loop("two-way", dp_available=None))
    assert "dp_available" in message
    assert "dp_valve" in message


@pytest.mark.parametrize("losses", [None, '{ system = "170 кПа" }'])
def test_a_regulator_takes_a_stated_setpoint(losses):
    loop = loop_result("dp-regulator", setpoint='"200 кПа"', losses=losses)
    assert picked(loop, "setpoint", "dp_valve") == [200, 400 - 200 - 15]
    assert loop.status == "ok"


def test_a_setpoint_below_the_losses_fails():
    loop = loop_result("dp-regulator", setpoint='"150 кПа"')
    assert (loop.kvs, check(loop, "setpoint").status) == (None, "failed")


def serving(**keys):
    regulator = one_loop("dp-regulator", flow=None, serves='"РК-1"', **keys)
    return calculated(regulator + one_loop("two-way", dp_shutoff='"200 кПа"')).loops


def test_a_stated_setpoint_reaches_the_circuits():
    regulator, valve = serving(setpoint='"100 кПа"', losses='{ meter = "10 кПа" }')
    assert regulator.values["dp_valve"] == 400 - 100 - 15
    assert picked(valve, "dp_held", "dp_excess") == [90, 90 - 40]
    assert serving(setpoint='"45 кПа"', losses='{ meter = "10 кПа" }')[0].status == "failed"


def test_the_advice_on_a_served_valves_authority_can_be_followed():
    valve = serving(setpoint='"100 кПа"', losses=None)[1]
    assert "вместо dp_available dp_valve около 78 кПа" in check(valve, "authority").message


def test_a_circuits_losses_left_in_its_regulator_are_warned_of():
    assert "valve, system" in check(serving()[0], "common_losses").message
    assert "common_losses" not in statuses(serving(losses='{ meter = "10 кПа" }')[0])


def test_an_overflow_takes_the_keys_of_its_siblings():
    alone = loop_result("overflow", setpoint=None, dp_available='"144 кПа"')
    assert picked(alone, "setpoint", "dp_valve", "kv") == pytest.approx([144, 144, 5])
    capped = loop_result("overflow", dp_design='"64 кПа"')
    assert picked(capped, "setpoint", "dp_actual", "dp_valve", "kv") == pytest.approx([120, 120, 64, 7.5])
    assert loop_result("overflow", setpoint=None, dp_available='"120 кПа"', dp_design='"130 кПа"').status == "failed"


def test_an_overflow_that_never_opens_is_warned_of():
    assert statuses(loop_result("overflow", dp_available='"100 кПа"'))["opens"] == "warning"
    assert statuses(loop_result("overflow", dp_available='"200 кПа"'))["opens"] == "ok"


def test_a_back_pressure_regulator_in_the_return_line_meets_return_water():
    keys = {"temperature": None, "t_supply": '"150 °C"', "t_return": '"70 °C"'}
    assert loop_result("back-pressure", **keys).status == "failed"
    loop = loop_result("back-pressure", position='"return"', **keys)
    assert (loop.status, loop.values["vapor_pressure"]) == ("ok", pytest.approx(31.2, rel=1e-3))
