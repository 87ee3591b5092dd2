"""A valve shut, at part load and on its worst day. envelope.toml gives the reason for each of its loops."""

from functools import cache
from pathlib import Path

import pytest
from fluids.control_valve import size_control_valve_l

import kvreport
from kvreport.catalog.pipes import pipe_dn
from kvreport.formula.text import plain
from tests.support.cases import ROOT, VALVE_METHODS, calculated, check, loop_result, one_loop, problems
from tests.support.judge import judge

OIL = '{ name = "мазут", density = "950 кг/м³", viscosity = "400 сСт", vapor_pressure = "5 кПа абс." }'


@cache
def loops():
    return {loop.tag: loop for loop in calculated(Path(__file__).with_name("envelope.toml").read_text("utf-8")).loops}


def statuses(loop):
    return {each.id: each.status for each in loop.checks}


def with_modes(method, modes, **keys):
    return loop_result(method, mode=f"[{modes}]", **keys)


# The shut valve.


@pytest.mark.parametrize(
    ("tag", "drop", "status"),
    [
        ("shut-steam", 1200, "failed"),
        ("shut-reducer", 1000, "failed"),
        ("shut-mode", 400, "ok"),
        ("header-on", 250, "ok"),
    ],
)
def test_the_drop_across_the_shut_valve(tag, drop, status):
    loop = loops()[tag]
    assert loop.values["dp_shutoff"] == pytest.approx(drop)
    assert statuses(loop).get("actuator", statuses(loop).get("dp_max")) == status


@pytest.mark.parametrize(
    ("method", "keys", "drop"),
    [
        ("gost-steam", {}, 13 * 98.0665 - 101.325),
        ("gost-gas", {}, 6 * 98.0665 - 101.325),
        ("universal", {"medium": '"air"', "flow": '"500 нм³/ч"'}, 600),
        ("dp-regulator", {}, 400),
        ("back-pressure", {}, 150),
        ("overflow", {"dp_available": '"200 кПа"'}, 200),
        ("series", {}, 5.2 * 98.0665),
        ("gost-liquid", {}, 3 * 98.0665),
    ],
)
def test_its_default_in_other_methods(method, keys, drop):
    assert loop_result(method, **keys).values["dp_shutoff"] == pytest.approx(drop)


def test_the_actuator_is_chosen_by_it():
    assert loops()["shut-mode"].valve.actuator.force.value == 1600


def test_a_loop_gives_the_largest_of_its_modes():
    loop = with_modes("two-way", '{ name = "Ночь", dp_available = "150 кПа" }')
    assert (loop.mode, loop.values["dp_shutoff"]) == ("Основной", 150)


def test_a_stated_one_replaces_the_default_but_not_the_working_drop():
    assert loop_result("pressure-reducer", dp_shutoff='"5 бар"').values["dp_shutoff"] == 500
    low = loop_result("pressure-reducer", dp_shutoff='"2 бар"')
    assert (low.values["dp_shutoff"], statuses(low)["design_figures"]) == (300, "warning")


def test_a_limit_on_the_working_drop_stays_one():
    valve = '{ dn = 25, kvs = 6.3, dp_working = "250 кПа" }'
    loop = loop_result("dp-regulator", catalog=None, valve=valve)
    assert (loop.values["dp_closing"], loop.values["dp_shutoff"], statuses(loop)["dp_working"]) == (230, 400, "ok")


# Modes without flow, and ratings.


def test_a_valve_that_is_off_stands_on_its_regulators_header():
    assert statuses(loops()["header-off"])["pn"] == "failed"


@pytest.mark.parametrize("method", VALVE_METHODS)
def test_a_mode_that_is_off_counts_for_the_temperature(method):
    keys = {"valve": '{ t_max = "260 °C" }'}
    assert loop_result(method, **keys).status != "failed"
    assert with_modes(method, '{ name = "Стоп", off = true, temperature = "300 °C" }', **keys).status == "failed"


@pytest.mark.parametrize(
    ("method", "key"), [("two-way", "p_in"), ("series", "p_start"), ("iec", "p_in"), ("gost-liquid", "p_start")]
)
def test_and_for_the_pressure(method, key):
    loop = with_modes(method, f'{{ name = "Стоп", off = true, {key} = "30 бар изб." }}', valve="{ pn = 16 }")
    assert statuses(loop)["pn"] == "failed"
    assert any("без расхода в режиме «Стоп»" in plain(row.shown) for row in loop.sheet.inputs)
    assert [(given.path, given.mode) for given in loop.inputs if given.path == (key,)][-1] == ((key,), "Стоп")


def test_it_states_nothing_else_and_its_figures_are_checked():
    (flow,) = problems(one_loop("two-way", mode='[{ name = "Стоп", off = true, margin = 1.3 }]'))
    assert "только давления и температуры: уберите ключ «margin»" in flow
    (unit,) = problems(one_loop("two-way", mode='[{ name = "Стоп", off = true, p_in = "6 кг" }]'))
    assert "p_in: единица «кг»" in unit


def test_a_valve_in_the_return_gets_the_class_of_the_supply():
    assert "16/150" in loops()["return-class"].designation


def test_shut_in_the_return_it_holds_the_supply_pressure():
    keys = {"position": '"return"', "p_in": '"15,9 бар изб."'}
    assert "1612 кПа >" in check(loop_result("two-way", **keys), "pn").message


def test_the_ratings_may_be_stated_outright():
    keys = {"position": '"return"', "t_supply": '"70 °C"', "t_return": '"30 °C"', "temperature": None}
    assert "16/40" in loop_result("two-way", catalog='"ldm-rv113"', t_design='"40 °C"', **keys).designation
    assert statuses(loop_result("two-way", p_design='"25 бар изб."'))["pn"] == "failed"
    assert statuses(loop_result("two-way", p_design='"4 бар изб."'))["design_figures"] == "warning"


def test_port_a_gets_the_networks_water():
    loop = loops()["pump-flow"]
    assert loop.values["vapor_pressure"] == pytest.approx(476.1, abs=0.1)
    assert "= 150 °C ≤" in check(loop, "temperature").message


# Part load.


def test_a_valve_that_cavitates_only_at_its_least_flow():
    loop = loops()["part-load"]
    assert (statuses(loop)["cavitation"], statuses(loop)["cavitation_part_load"]) == ("ok", "warning")
    assert loop.values["dp_valve_min"] == pytest.approx(180 - 60 * (1 / 6.25) ** 2, rel=1e-3)


def test_in_the_return_the_inlet_pressure_rises_with_the_drop():
    keys = {"position": '"return"', "temperature": '"70 °C"', "p_in": '"1 бар изб."', "valve": "{ z = 0.2 }"}
    values = loop_result("two-way", **keys).values
    gain = 22 * (1 - (0.4 / 3.5) ** 2)
    assert values["dp_cavitation_part_load"] == pytest.approx(0.2 * (201.325 + gain - 31.2), rel=1e-3)


def test_a_regulator_is_checked_at_its_largest_drop():
    # 0,6·(461,3 − 84,6) = 226 kPa lies between the 215 at the design flow and the 230 without the outside losses.
    loop = loop_result("dp-regulator", p_in='"3,6 бар изб."')
    assert (statuses(loop)["cavitation"], statuses(loop)["cavitation_part_load"]) == ("ok", "warning")


@pytest.mark.parametrize("method", ["gost-liquid", "iec", "universal"])
def test_so_is_a_valve_in_a_line(method):
    # 0,5·(600 − 70,2) = 265 kPa; the valve takes 200, and 350 − 150·0,2² = 344 at the least flow.
    keys = {"p_start": None, "p_end": None, "pipe_in": None, "pipe_out": None, "valve": "{ kc = 0.5, kc_max = 0.8 }"}
    keys |= {"flow": '"20 м³/ч"', "flow_min": '"4 м³/ч"', "temperature": '"90 °C"', "losses": '{ pipes = "150 кПа" }'}
    loop = loop_result(method, p_in='"600 кПа абс."', p_out='"400 кПа абс."', **keys)
    assert (statuses(loop)["cavitation"], statuses(loop)["cavitation_part_load"]) == ("ok", "warning")
    assert loop.values["dp_valve_min"] == pytest.approx(344)


def test_an_orifice_does_not_shield_a_valve_at_part_load():
    assert statuses(loop_result("series", flow_min='"4 м³/ч"'))["cavitation_part_load"] == "warning"


# Selection.


def test_a_series_does_not_win_in_silence_by_lacking_a_figure():
    message = check(loops()["no-z"], "missing_data").message
    assert "TRV" in message
    assert "ΔPрк = 70 кПа ≥ ΔPкав" in message


def test_the_same_for_the_closing_drop():
    keys = {"flow": '"2 м³/ч"', "flow_min": None, "dp_shutoff": '"900 кПа"'}
    loop = loop_result("two-way", catalog='["ldm-rv111", "generic-single-seat"]', **keys)
    assert "ΔPотс = 900 кПа >" in check(loop, "missing_data").message


@pytest.mark.parametrize(
    ("outer", "dn"),
    [(32, 25), (38, 32), (45, 40), (57, 50), (76, 65), (89, 80), (108, 100), (33.5, 25), (48, 40), (60, 50)],
)
def test_the_dn_of_a_pipe(outer, dn):
    assert pipe_dn(outer) == dn


def test_a_valve_is_no_wider_than_its_pipe():
    assert (loops()["pipe"].dn, loops()["pipe"].kvs) == (65, 40)
    assert statuses(loop_result("two-way", pipe_od='"25 мм"'))["pipe_size"] == "warning"


def test_a_later_series_wins_over_an_oversized_valve():
    assert (loops()["oversized"].kvs, "oversized" in statuses(loops()["oversized"])) == (6.3, False)
    assert statuses(loop_result("two-way", catalog='"ldm-rv113"'))["oversized"] == "warning"


def test_it_is_judged_at_the_real_drop():
    # Sized on 1 bar it needs 11; at the real 7 bar, 10·1,1/√7 = 4,16.
    loop = loop_result("pressure-reducer", p_out='"2 бар изб."', valve="{ kvs = 12.5 }", catalog=None)
    assert "= 3,007 > 2" in check(loop, "oversized").message


def test_a_valve_is_not_oversized_for_a_small_mode_alone():
    assert "oversized" not in statuses(with_modes("two-way", '{ name = "Лето", flow = "1 м³/ч" }'))


def test_a_mixing_valve_has_an_authority():
    loop = loops()["authority"]
    assert (loop.values["authority"], statuses(loop)["authority"]) == (pytest.approx(0.042, abs=0.001), "warning")


@pytest.mark.parametrize(
    ("method", "keys"),
    [
        (
            "two-way",
            {"catalog": '"teplosila-trv"', "flow": '"30 м³/ч"', "dp_available": '"400 кПа"', "p_in": '"14 бар изб."'},
        ),
        ("gost-liquid", {"velocity_limit": '"3 м/с"'}),
        ("gost-gas", {"velocity_limit": '"60 м/с"'}),
    ],
)
def test_the_size_that_the_velocity_warning_names_meets_the_limit(method, keys):
    line = check(loop_result(method, **keys), "velocity").message.partition("select = ")[2].rstrip(".")
    assert statuses(loop_result(method, select=line, **keys))["velocity"] == "ok"


def test_a_stated_valve_short_of_the_margin_has_all_its_figures():
    loop = loops()["stated"]
    assert (loop.values["dp_open"], loop.values["authority"]) == pytest.approx((20, 0.465), rel=2e-3)
    assert loop.values["velocity"] == pytest.approx(0.984, rel=1e-3)
    assert (loop.status, "margin = 1" in check(loop, "capacity").message) == ("failed", True)


@pytest.mark.parametrize("method", [name for name in VALVE_METHODS if name not in ("gost-design", "three-way")])
def test_in_other_methods_too(method):
    kvs = 1.05 * loop_result(method).values["kv"]
    loop = loop_result(method, catalog=None, valve=f"{{ dn = 80, kvs = {kvs} }}")
    assert (loop.status, "margin = 1" in check(loop, "capacity").message) == ("failed", True)
    assert "velocity" in loop.values


# Losses and flows.


def test_a_loss_that_a_mode_inherits_follows_the_square_of_the_flow():
    loop = loops()["losses"]
    assert (loop.modes[1].values["dp_valve"], loop.kvs) == (pytest.approx(92 - 9 * 7), 50)


def test_one_that_it_restates_is_taken_as_typed():
    loop = with_modes("two-way", '{ name = "Лето", flow = "1,75 м³/ч", losses = { pipes = "5 кПа" } }')
    assert loop.modes[1].values["dp_losses"] == pytest.approx(5 + 15 / 4)


def test_without_a_flow_of_its_own_a_loop_states_them_at_the_largest():
    loop = with_modes("two-way", '{ name = "А", flow = "1,75 м³/ч" }, { name = "Б", flow = "3,5 м³/ч" }', flow=None)
    assert [mode.values["dp_losses"] for mode in loop.modes] == pytest.approx([5.5, 22])


@pytest.mark.parametrize(
    ("method", "mode", "drop"),
    [
        ("heat-exchanger", 'flow = "1,75 м³/ч"', (0.75 - 0.25 / 4) * 98.0665),
        ("three-way", 'flow = "7,2 м³/ч", equipment_flow = "4,8 м³/ч"', (1 - 0.12 * 0.81 - 0.05 * 0.64) * 98.0665),
        ("gost-liquid", 'flow = "20 м³/ч"', (3 - 1.2 / 4) * 98.0665),
    ],
)
def test_losses_follow_in_other_methods(method, mode, drop):
    loop = with_modes(method, f'{{ name = "Лето", {mode} }}')
    assert loop.modes[1].values["dp_valve"] == pytest.approx(drop)


def test_a_regulator_keeps_one_setpoint_as_its_losses_follow():
    loop = with_modes("dp-regulator", '{ name = "Лето", flow = "3 м³/ч" }')
    assert ([mode.values["setpoint"] for mode in loop.modes], loop.status) == ([170, 170], "ok")


def test_a_regulator_carries_only_the_heat_of_a_mixing_loop():
    assert loops()["network-flow"].values["mass_flow"] == pytest.approx(250_000 / 80, rel=1e-3)


@pytest.mark.parametrize(
    "method", ["two-way", "mixing", "dp-regulator", "pressure-reducer", "back-pressure", "overflow"]
)
def test_the_maker_methods_correct_for_viscosity(method):
    loop = loop_result(method, medium=OIL, flow='"2 м³/ч"', flow_min=None, catalog=None, valve="{ dn = 25, kvs = 16 }")
    drop = 1000 * loop.values["dp_valve"]
    turbulent = size_control_valve_l(950, 5e3, 2e6, 1e-6, 2e6, 2e6 - drop, 2 / 3600)
    assert loop.values["kv_turbulent"] == pytest.approx(turbulent, rel=2e-3)
    same = {"medium": OIL, "flow": '"2 м³/ч"', "p_in": '"20 бар абс."', "p_out": None, "dp_valve": f'"{drop} Па"'}
    iec = loop_result("iec", **same, catalog=None, pipe_in=None, pipe_out=None, valve="{ dn = 25, kvs = 16 }")
    assert loop.values["kv"] == pytest.approx(iec.values["kv"], rel=2e-3)
    assert loop.values["kv"] > 1.2 * turbulent


def test_which_takes_a_larger_size():
    assert loops()["viscous"].kvs == 4


# Pressures that disagree, and the code's limits.


def test_pressures_that_contradict_the_drop():
    message = check(loops()["contradiction"], "pressures").message
    assert loops()["contradiction"].status == "failed"
    assert "p_in (600 кПа) и p_return (480 кПа) дают перепад 120 кПа, а dp_available равен 250 кПа" in message


def test_pressures_that_leave_more_count_for_closing():
    loop = loop_result("dp-regulator", p_return='"2 бар изб."')
    assert (statuses(loop)["pressures"], loop.values["dp_shutoff"]) == ("warning", pytest.approx(600))


def test_a_supply_that_boils():
    assert statuses(loops()["supply-boils"])["supply_boiling"] == "failed"
    keys = {"position": '"return"', "t_supply": '"150 °C"', "t_return": '"70 °C"', "temperature": None}
    assert statuses(loop_result("two-way", p_in='"3 бар изб."', **keys))["supply_boiling"] == "failed"


@pytest.mark.parametrize(("method", "p_in"), [("dp-regulator", 4.4), ("two-way", 0.8)])
def test_a_return_below_half_a_bar(method, p_in):
    assert "Pобр = 40 кПа < 50 кПа" in check(loop_result(method, p_in=f'"{p_in} бар изб."'), "network_return").message


def test_a_heater_that_loses_more_than_30_kpa():
    loop = loop_result("two-way", dp_available='"280 кПа"', losses='{ heat_exchanger = "80 кПа" }')
    assert (check(loop, "heater_loss").status, "80 кПа > 30 кПа" in check(loop, "heater_loss").message) == (
        "warning",
        True,
    )


def test_two_regulators_in_series():
    ahead = one_loop("dp-regulator", tag='"Р"', flow=None, serves='"РПД-1"', dp_available='"700 кПа"', losses=None)
    first, second = calculated(ahead + one_loop("dp-regulator")).loops
    assert ("regulators_in_series" in statuses(first), statuses(second)["regulators_in_series"]) == (False, "warning")


def test_a_designed_line_names_one_flow_for_the_open_valve():
    loop = next(
        loop
        for loop in kvreport.calculate(kvreport.load_case(ROOT / "cases/boiler-house.toml")).loops
        if loop.method == "gost-design"
    )
    steps = [plain(str(block.result)) for block in loop.sheet.blocks() if hasattr(block, "result")]
    assert not [step for step in steps if "14,4 м³/ч" in step]


def test_an_independent_judge_finds_no_accepted_valve_at_fault():
    counts, faults = judge(range(400))
    assert faults == []
    assert counts["ok"] + counts["warning"] > 300
