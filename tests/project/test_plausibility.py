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
