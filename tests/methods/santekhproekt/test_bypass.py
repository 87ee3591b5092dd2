import re

import pytest

from tests.support.cases import check, loop_result
from tests.support.notes import figures, prose


def bypass(**keys):
    return loop_result("bypass", **keys)


@pytest.mark.parametrize(
    ("keys", "check_id"),
    [
        ({"flow_min": '"15 м³/ч"'}, "flow_min"),
        ({"flow_min": '"14 м³/ч"'}, "flow_min"),
        ({"equipment_flow_min": '"9 м³/ч"'}, "equipment_flow_min"),
        ({"equipment_flow": '"12 м³/ч"'}, "equipment_flow"),
        ({"dp_equipment": '"1,5 кгс/см²"'}, "dp_orifice_equipment"),
        ({"dp_line": '"1,7 кгс/см²"'}, "dp_orifice_line"),
    ],
)
def test_impossible_data(keys, check_id):
    loop = bypass(**keys)
    assert [found.id for found in loop.checks if found.status == "failed"] == [check_id]
    assert loop.kvs is None


def test_the_advice_on_a_negative_orifice_works():
    keys = {"dp_equipment": '"1,5 кгс/см²"', "p_start": None, "p_end": None}
    message = check(bypass(**keys, dp_available='"1,8 кгс/см²"'), "dp_orifice_equipment").message
    enough = float(re.search(r"выше ([\d,]+)", message)[1].replace(",", "."))
    assert bypass(**keys, dp_available=f'"{enough * 1.001} кгс/см²"').status != "failed"
    assert bypass(**keys, dp_available=f'"{enough * 0.999} кгс/см²"').status == "failed"


@pytest.mark.parametrize(("kvs", "characteristic"), [(25, "linear"), (40, "equal-percentage")])
def test_the_characteristic_follows_the_region(kvs, characteristic):
    loop = bypass(select=f"{{ kvs = {kvs} }}")
    n, m = loop.values["n"], loop.values["m"]
    assert (n > 1.3 * (1 + m**2)) == (characteristic == "equal-percentage")
    assert loop.characteristic == characteristic
    assert figures(loop)[1].content[0].marks[0].points == ((m, n),)


def test_all_the_flow_through_the_equipment_shuts_the_valve():
    loop = bypass(equipment_flow='"11 м³/ч"')
    assert loop.status == "ok"
    assert "клапан закрыт" in prose(loop)


def test_cavitation_is_checked_when_the_case_allows_it():
    assert check(bypass(), "cavitation").status == "ok"
    assert check(bypass(temperature='"140 °C"'), "cavitation").status == "warning"


def test_mass_flows():
    flows = {"flow": 14, "flow_min": 11, "equipment_flow": 9, "equipment_flow_min": 5.5}
    medium = '{ name = "рассол", density = "1200 кг/м³" }'
    by_mass = bypass(medium=medium, **{key: f'"{1.2 * value} т/ч"' for key, value in flows.items()})
    assert by_mass.values["kv"] == pytest.approx(bypass().values["kv"] * 1.2**0.5)
