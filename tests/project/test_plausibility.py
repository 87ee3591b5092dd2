"""Legal values that are probably slips get a warning; real duties get none."""

import pytest

import kvreport
from kvreport.catalog.library import read_catalogs
from kvreport.methods.registry import METHODS
from kvreport.resources import CATALOGS
from tests.support.cases import CASE_FILES, calculated, check, loop_result, one_loop


def doubts(loop):
    return [found.id for found in loop.checks if found.id.startswith("plausible.")]


@pytest.mark.parametrize(
    ("key", "typed", "advice"),
    [
        ("dp_available", "400 Па", "имелось в виду 400 кПа."),
        ("dp_available", "0,4 кПа", "необычно мало"),
        ("dp_available", "400 МПа", "имелось в виду 400 кПа."),
        ("p_in", "600 МПа изб.", "имелось в виду 600 кПа изб."),
        ("flow", "6 кг/ч", "имелось в виду 6 т/ч."),
        ("flow", "6 м³/с", "имелось в виду 6 м³/ч."),
        ("flow", "1,200 м³/ч", "Если имелось в виду 1200 м³/ч"),
        ("pipe_od", "57 м", "имелось в виду 57 мм."),
        ("pipe_od", "0,057 мм", "проверить число и единицу"),
    ],
)
def test_a_value_in_the_wrong_unit(key, typed, advice):
    warning = check(loop_result("two-way", **{key: f'"{typed}"'}), f"plausible.{key}")
    assert warning.status == "warning"
    assert advice in warning.message


def test_values_inside_tables_and_from_a_heat_load():
    medium = '{ name = "масло", phase = "liquid", density = "0,88 кг/м³", heat_capacity = "2 кДж/(кг·К)" }'
    keys = {"flow": None, "flow_min": None, "heat_load": '"0,3 кВт"', "t_supply": '"95 K"', "t_return": '"70 °C"'}
    loop = loop_result("two-way", medium=medium, losses='{ filter = "10 Па" }', **keys)
    assert "0,88 г/см³" in check(loop, "plausible.medium.density").message
    assert "95 °C" in check(loop, "plausible.t_supply").message
    assert {"plausible.losses.filter", "plausible.heat_load"} < set(doubts(loop))


def test_a_drop_above_the_inlet_pressure():
    above = loop_result("dp-regulator", dp_available='"400 кПа"', p_in='"3 бар изб."')
    assert "больше избыточного давления на входе, равного 300 кПа" in check(above, "plausible.dp_available").message
    assert not doubts(loop_result("dp-regulator", dp_available='"400 кПа"', p_in='"4 бар изб."'))


def test_a_valve_that_barely_opens():
    keys = {"catalog": None, "flow_min": None, "losses": None, "dp_available": '"100 кПа"', "flow": '"2 м³/ч"'}
    loop = loop_result("two-way", valve='{ dn = 80, kvs = 100, characteristic = "linear" }', **keys)
    assert "открыта лишь на 2 % хода" in check(loop, "plausible.opening").message
    loop = loop_result("two-way", valve="{ dn = 20, kvs = 100 }", **keys)
    assert "лишь 2 % своей пропускной" in check(loop, "plausible.opening").message
    assert "Для DN 20 значение Kvs 100" in check(loop, "plausible.valve.kvs").message


def test_a_warning_stands_at_the_line_of_its_key():
    text = one_loop("two-way", dp_available='"400 Па"', losses=None)
    finding = next(found for found in calculated(text).findings() if "400 кПа" in found.message)
    assert text.split("\n")[finding.line - 1].startswith("dp_available")


@pytest.mark.parametrize("method", METHODS)
def test_every_method_is_covered(method):
    assert not doubts(loop_result(method))
    unit = METHODS[method].starter["flow"].strip('"').split(" ", 1)[1]
    assert "plausible.flow" in doubts(loop_result(method, flow=f'"900 000 000 {unit.replace("т/ч", "кг/ч")}"'))


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.stem)
def test_real_cases_raise_no_doubt(path):
    assert not [(loop.tag, doubts(loop)) for loop in kvreport.calculate(kvreport.load_case(path)).loops if doubts(loop)]


def test_the_bundled_catalogs_raise_no_doubt():
    read_catalogs(CATALOGS, found := [])
    assert not found


STEAM = {"catalog": None, "valve": "{ xt = 0.7 }", "pipe_in": None, "pipe_out": None, "temperature": None}
STEAM |= {"medium": '"steam"', "p_in": '"7 barg"', "p_out": '"4 barg"'}
LOAD = {"flow": None, "flow_min": None, "catalog": None, "t_supply": '"130 °C"', "t_return": '"70 °C"'}


@pytest.mark.parametrize(
    ("method", "keys", "key", "typed", "meant"),
    [
        ("iec", STEAM, "flow", "14,942 kg/h", "14942 кг/ч"),
        ("iec", STEAM, "flow", "14.942 lb/h", "14942 lb/h"),
        ("iec", STEAM, "flow", "14,9420 kg/h", None),
        ("iec", STEAM, "flow", "2,345 т/ч", None),
        ("iec", {**STEAM, "flow": '"5 т/ч"'}, "flow_min", "1,250 кг/ч", "1250 кг/ч"),
        ("two-way", {}, "flow", "3,484 м³/ч", "3484 м³/ч"),
        ("two-way", {"pipe_od": '"57 мм"'}, "flow", "3,484 м³/ч", None),
        ("two-way", {}, "flow_min", "1,125 м³/ч", None),
        ("two-way", {}, "p_in", "6,125 бар изб.", None),
        ("two-way", LOAD, "heat_load", "1,275 Гкал/ч", None),
        ("two-way", LOAD, "heat_load", "1,275 кВт", "1275 кВт"),
        ("two-way", LOAD, "heat_load", "0,3 Гкал/год", None),
        ("two-way", LOAD, "heat_load", "120 Гкал/год", "как час"),
        # The water boils at 1 bar, and the failure would not say why the pressure is so low.
        ("two-way", {"temperature": '"150 °C"'}, "p_in", "1,000 bara", "1000 бар абс."),
    ],
)
def test_a_number_that_reads_in_two_ways(method, keys, key, typed, meant):
    loop = loop_result(method, **{**keys, key: f'"{typed}"'})
    if meant:
        assert meant in check(loop, f"plausible.{key}").message.replace("\u00a0", " ")
    else:
        assert f"plausible.{key}" not in doubts(loop)


def gas_loop(flow, p_in="0,3 МПа изб.", method="gost-gas"):
    keys = {"medium": '"natural-gas"', "flow": f'"{flow}"', "temperature": '"10 °C"', "p_in": f'"{p_in}"'}
    return loop_result(method, **keys, catalog=None, pipe_in=None, pipe_out=None, p_out='"1 кПа изб."')


@pytest.mark.parametrize("method", ["gost-gas", "iec", "universal", "pressure-reducer", "back-pressure"])
def test_a_plain_gas_volume_is_doubted(method):
    # 500 · 401.325/101.325 · 273.15/283.15 = 1910.
    message = check(gas_loop("500 м3/ч", method=method), "plausible.flow").message.replace("\u00a0", " ")
    assert "около 1910 нм³/ч" in message
    assert "«500 раб. м³/ч»" in message


def test_a_gas_volume_that_reads_in_one_way():
    actual = gas_loop("500 раб. м³/ч")
    assert actual.values["kv"] == gas_loop("500 м3/ч").values["kv"]
    assert not doubts(actual) + doubts(gas_loop("500 нм3/ч")) + doubts(gas_loop("500 м3/ч", "3 кПа изб."))
