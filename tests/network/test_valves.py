"""The valves of a plant: the worked cases, and what a designer expects of the choice."""

import pytest
import tomli

import kvreport
from tests.methods.test_printed_formulas import redo
from tests.support.cases import calculated, check, one_loop
from tests.support.plants import CASES, LARGE, SMALL, changed, random_plant


def loops(text):
    return {loop.tag: loop for loop in calculated(text).loops}


@pytest.mark.parametrize("name", ["substation-small", "substation-large"])
def test_a_worked_case(name):
    result = kvreport.calculate(kvreport.load_case(CASES / f"{name}.toml")).as_json()
    answers = tomli.loads((CASES / f"{name}.expected.toml").read_text("utf-8"))
    assert [loop["tag"] for loop in result["loops"]] == list(answers)
    for loop in result["loops"]:
        answer, modes = answers[loop["tag"]], {mode["name"]: mode["values"] for mode in loop["modes"]}
        assert loop["status"] != "failed"
        assert loop["kvs"]
        for found, wanted in [
            (loop["values"], answer["values"]),
            *((modes[n], v) for n, v in answer.get("modes", {}).items()),
        ]:
            assert {key: found[key] for key in wanted} == pytest.approx(wanted, rel=0.005), loop["tag"]


def test_heating_is_off_in_summer_and_the_links_are_told():
    found = loops(LARGE)
    assert [mode.name for mode in found["РК-1"].modes] == ["Зима", "Излом графика"]
    assert (found["РДС-1"].serves, found["РПД-1"].served_by, found["РК-3"].served_by) == (("РПД-1",), "РДС-1", "РПД-1")


def test_every_valve_is_rated_for_the_networks_pressure_and_temperature():
    for loop in loops(changed(LARGE, {'"16 бар"': '"20 бар"'})).values():
        assert loop.valve is None or loop.valve.traits.pn >= 20, loop.tag
    assert "150" in check(loops(LARGE)["РК-1"], "temperature").condition


def test_a_size_is_stepped_up_to_meet_the_velocity_limit():
    # 33.1 t/h at 70 °C is 33.86 m³/h: 4.79 m/s in DN 50 and 2.83 m/s in DN 65.
    regulator = loops(changed(LARGE, {'p_in = "6 бар"': 'p_in = "5,6 бар"'}))["РПД-1"]
    assert (regulator.dn, check(regulator, "velocity").status) == (65, "ok")


def test_a_limit_that_no_size_meets_stays_a_warning():
    valve = loops(changed(SMALL, {'dp_valve = "80 кПа"': 'dp_valve = "80 кПа"\nselect = { dn = 20 }'}))["РК-1"]
    assert (valve.dn, check(valve, "velocity").status) == (20, "warning")


def test_the_regulator_is_sized_at_the_least_drop_and_must_not_cavitate_at_the_largest():
    steady = loops(SMALL)["РПД-1"]
    swinging = loops(changed(SMALL, {'"7,5 кгс/см²"': '["7,5 кгс/см²", "13 бар"]'}))["РПД-1"]
    assert swinging.modes[1].values["kv"] == pytest.approx(steady.modes[1].values["kv"])
    assert check(steady, "cavitation").status == "ok"
    assert check(swinging, "cavitation").status == "failed"
    assert "758,7 кПа" in check(swinging, "cavitation").message  # 1300 − 441.3 − 100


def test_without_a_regulator_a_valve_takes_the_networks_drop():
    text = changed(SMALL, {'[[loop]]\ntag = "РПД-1"\nmethod = "dp-regulator"\nserves = ["РК-1", "РК-2"]\n': ""})
    valve = loops(text)["РК-2"]
    at_break = next(mode for mode in valve.modes if mode.name == "Излом графика").values
    assert (at_break["dp_valve"], at_break["dp_actual"]) == pytest.approx((70, 294.2 - 20 - 30), rel=1e-4)
    assert valve.served_by is None


def test_a_three_way_valve_is_sized_on_its_common_port():
    text = changed(SMALL, {'"two-way"': '"mixing"\ncatalog = "ldm-rv113"'})
    found = loops(text)
    values = found["РК-1"].modes[0].values
    assert (values["mass_flow"], values["network_flow"]) == pytest.approx((10_000, 4166.5), rel=1e-3)
    assert found["РПД-1"].modes[0].values["mass_flow"] == pytest.approx(6166.4, rel=1e-3)


def test_a_check_of_the_plant_fails_its_loop_and_leaves_the_figures():
    make_up = loops(changed(LARGE, {'"24 м"': '"40 м"'}))["РД-1"]
    assert [found.id for found in make_up.checks if found.status == "failed"] == ["make_up"]
    assert (make_up.values["flow"], make_up.values["setpoint"]) == pytest.approx((3.6, 490.3), rel=1e-3)


def test_a_loop_without_a_system_is_left_alone():
    lone = one_loop("two-way", tag='"К-9"')
    assert loops(SMALL + lone)["К-9"].as_json() == loops(lone)["К-9"].as_json()


def test_defaults_that_the_network_gives_are_for_other_loops():
    text = changed(SMALL, {"[defaults]\n": '[defaults]\nt_supply = "95 °C"\np_in = "3 бар"\n'})
    assert calculated(text).as_json() == calculated(SMALL).as_json()


def test_a_doubtful_value_is_told_at_its_own_line():
    text = changed(SMALL, {'filter = "8 кПа"': 'filter = "8 Па"', '"0,2 Гкал/ч"': '"0,2 кВт"', '"30 м"': '"30 мм"'})
    lines = {
        text.split("\n")[found.line - 1].split()[0]
        for found in calculated(text).findings()
        if "необычно" in found.message
    }
    assert lines == {"losses_supply", "heat_load", "system"}


def test_the_json_has_the_plant_only_if_the_case_does():
    assert "plant" not in calculated(one_loop("two-way")).as_json()
    plant = calculated(LARGE).as_json()["plant"]
    assert [mode["mass_flow"] for mode in plant["modes"]] == pytest.approx([19624, 33113, 13999], rel=1e-4)
    assert {"t_indoor", "system.approach", "system.circulation"} <= {found["key"] for found in plant["assumptions"]}


def test_the_starter_passes_as_it_stands_and_with_its_optional_keys():
    text = kvreport.starter_case(["substation"])
    assert not calculated(text).failed
    head, plant = text.split("[defaults]")
    lines = [line[2:] if line.startswith("# ") and line[2].isascii() else line for line in plant.split("\n")]
    assert len(calculated(head + "[defaults]" + "\n".join(lines)).loops) == 5


@pytest.mark.parametrize("seed", range(24))
def test_on_a_random_plant_the_loops_agree_with_it_and_every_line_can_be_redone(seed):
    result = calculated(random_plant(seed))
    assert redo(result) > 20
    modes = {mode.name: mode for mode in result.plant.modes}
    for loop in result.loops:
        assert not any(found.id == "inputs" for found in loop.checks), loop.tag
        for mode in loop.modes:
            if loop.method == "dp-regulator" and "dp_valve" in mode.values:
                assert mode.values["setpoint"] == pytest.approx(result.plant.setpoints[loop.tag])
                assert mode.values["dp_valve"] == pytest.approx(modes[mode.name].spare[loop.tag].value)
    for finding in result.plant.findings:
        if finding.check.status == "failed":
            assert {loop.status for loop in result.loops if loop.tag in finding.tags} == {"failed"}
