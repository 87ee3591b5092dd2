"""The plant's figures against the customary ones and hand calculations."""

import pytest

from kvreport.network.paths import Corner
from tests.support.plants import LARGE, SMALL, plant_result


def near(value):
    return pytest.approx(value, rel=1e-3)


def test_the_break_of_the_150_70_chart_is_the_customary_one():
    result = plant_result(LARGE)
    share = result.modes[1].weather.share.value
    assert (share, result.hydraulics.chart.return_at(share)) == (near(0.354), near(41.7))


def test_two_stages_take_the_customary_share_at_the_break():
    draw = plant_result(LARGE).modes[1].flows.draws["РК-2"]
    assert draw.flow.value == near(15166)
    assert 0.5 < 1 - draw.first_stage_load / draw.load < 0.58


def test_a_first_stage_cannot_cool_the_return_below_15_degrees():
    result = plant_result(LARGE.replace('"1,2 Гкал/ч"', '"0,02 Гкал/ч"').replace('"0,3 Гкал/ч"', '"0,02 Гкал/ч"'))
    # 500 kg/h of return at 70 °C give 27.5 Mcal/h; the other 672.5 come from 150 − 15 °C.
    assert result.modes[0].flows.draws["РК-2"].flow.value == near(672_500 / 135)
    assert result.modes[0].flows.t_return == near(15)


def test_the_pump_of_a_dependent_system():
    mixing = plant_result(SMALL).hydraulics.mixing["РК-1"]
    assert mixing.ratio.value == near(1.4)
    assert (mixing.pump_in_bridge.value, mixing.pump_in_line.value) == (near(1.1 * 4166.5 * 1.4), near(11_000))


def test_pressures_along_the_heating_circuit_at_the_break():
    elements = plant_result(LARGE).modes[1].paths(Corner.LEAST_DROP)["РК-1"]
    own = 25 * (14786 / 14999) ** 2
    assert [(element.kind, element.p_out) for element in elements] == [
        ("supply-losses", near(836)),
        ("dp-regulator", near(719)),
        ("load", near(719 - own)),
        ("valve", near(634)),
        ("first-stage", near(614)),
        ("return-losses", near(600)),
        ("back-pressure", near(450)),
    ]


def test_a_valve_drop_that_is_not_stated_is_assumed():
    result = plant_result(SMALL.replace('dp_valve = "80 кПа"', "").replace('dp_valve = "70 кПа"', ""))
    assert [need.valve.value for need in result.hydraulics.needs.values()] == [30, 50]
    assert [found.key for found in result.hydraulics.givens.assumptions].count("dp_valve") == 2


def test_make_up_of_a_system_above_100_degrees_keeps_its_top_from_boiling():
    result = plant_result(LARGE.replace('t_supply = "90 °C"', 't_supply = "130 °C"'))
    assert result.setpoints["РД-1"] == near(24 * 9.80665 + 270.3 - 101.3 + 50)


def test_a_guaranteed_drop_sizes_the_regulator_but_not_in_a_summer_of_its_own():
    ranges = 'p_supply = ["6 бар", "8 бар"]\np_return = ["3 бар", "4 бар"]\ndp_available = "250 кПа"\n'
    text = SMALL.replace('p_supply = "7,5 кгс/см²"\np_return = "4,5 кгс/см²"\n', ranges)
    assert [mode.inlet_drops.least.value for mode in plant_result(text).modes] == [250, 250, 250]
    text = text.replace(ranges, ranges + 'summer = { p_supply = "5,5 бар" }\n')
    assert [mode.inlet_drops.least.value for mode in plant_result(text).modes] == [250, 250, 150]


def test_the_season_runs_from_the_design_day_through_the_break_to_8_degrees():
    result = plant_result(SMALL)
    first, last = result.season[0], result.season[-1]
    assert (first.t_outdoor, first.t_supply, last.t_outdoor, last.t_supply) == (-24, near(130), 8, 70)
    assert result.modes[1].weather.t_outdoor in [day.t_outdoor for day in result.season]
    assert last.valves["РК-1"].mass_flow == near(1724.6)
    assert first.valves["РК-1"].kv == near(4166.5 / 934.8 * (0.9348 / 0.95) ** 0.5)
    assert [*result.summer.valves] == ["РПД-1", "РК-2"]
