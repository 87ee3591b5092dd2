"""A regulator that cavitates in the supply line. Water boils at 476,1 kPa at 150 °C and at 31,2 kPa at 70 °C."""

import pytest

from tests.support.cases import check, loop_result
from tests.support.notes import prose, statuses


def regulator(**keys):
    """215 kPa across Z = 0,6, with a setpoint of 170 kPa and 15 kPa of other losses."""
    hot = {"temperature": None, "t_supply": '"150 °C"', "t_return": '"70 °C"', "p_in": '"7 бар изб."'}
    return loop_result("dp-regulator", **hot | keys)


def test_the_return_line_cures_it():
    loop = regulator()
    assert (loop.status, loop.kvs) == ("failed", None)
    assert loop.values["dp_cavitation"] == pytest.approx(0.6 * (801.325 - 476.1), rel=1e-3)
    assert loop.values["p_in_return"] == pytest.approx(801.325 - 170 - 15)
    assert loop.values["dp_cavitation_return"] == pytest.approx(0.6 * (616.325 - 31.2), rel=1e-4)
    assert statuses(loop)["cavitation_return"] == "ok"
    assert "устраняет кавитацию" in prose(loop)
    assert 'position = "return"' in check(loop, "cavitation").message
    assert "(здесь 300 кПа изб.)" in check(loop, "cavitation").message


def test_following_the_advice_gives_the_promised_figures():
    loop = regulator(position='"return"', p_return='"300 кПа изб."')
    assert (loop.status, loop.designation) == ("ok", "RDT-1-25-6,3")
    assert loop.values["p_in"] == pytest.approx(616.325)
    assert loop.values["dp_cavitation"] == pytest.approx(0.6 * (616.325 - 31.2), rel=1e-4)


def test_in_the_return_line_the_body_is_still_rated_for_the_supply_pressure():
    loop = regulator(position='"return"', p_in='"17 бар изб."', p_return='"13 бар изб."')
    assert loop.designation == "RDT-1-25-6,3-25"


def test_the_return_line_does_not_cure_it():
    # 0,6·(50 + 215 + 101,3 − 31,2) = 201 kPa.
    loop = regulator(p_return='"50 кПа изб."')
    assert loop.values["dp_cavitation_return"] == pytest.approx(201.08, rel=1e-4)
    assert statuses(loop)["cavitation_return"] == "failed"
    assert "кавитацию не устраняет" in prose(loop)


def test_without_a_return_temperature_it_is_not_judged():
    assert "t_return" in check(regulator(t_return=None), "cavitation_return").message
    assert statuses(regulator(t_return=None))["cavitation_return"] == "skipped"


@pytest.mark.parametrize(
    "keys", [{"p_in": '"9 бар изб."'}, {"position": '"return"', "p_in": '"2,5 бар изб."'}, {"catalog": '"ldm-rd122"'}]
)
def test_it_is_not_evaluated_without_cavitation_in_the_supply_line(keys):
    assert "cavitation_return" not in statuses(regulator(**keys))
