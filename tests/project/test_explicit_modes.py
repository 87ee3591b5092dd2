"""A substation with typed modes and links, against figures worked out by hand.

A gigacalorie an hour over Δt is 1000/Δt t/h. Steam tables give water 977,8 kg/m³ at 70 °C, 991,8 at 41 °C, 995,7 at
30 °C and 917,0 at 150 °C. Kv = G/√(ρ·Δp) with G in t/h, ρ in t/m³ and Δp in bar.
"""

import pytest

from kvreport.project.specification import specification
from tests.support.cases import EXPLICIT_MODES, calculated

TEXT = EXPLICIT_MODES.read_text("utf-8")


def loops(text=TEXT):
    return {loop.tag: loop for loop in calculated(text).loops}


def by_mode(loop, key):
    return {mode.name: mode.values[key] for mode in loop.modes}


def near(expected):
    return pytest.approx(expected, rel=1e-3)


def test_it_has_no_failure():
    assert {tag: (loop.status, loop.designation) for tag, loop in loops().items()} == {
        "РПД-1": ("ok", "RDT-1.1-80-63"),
        "РК-1": ("ok", "TRV-65-40"),
        "РК-2": ("ok", "RV 113 R 4331-16/150-50"),
        "РК-3": ("ok", "TRV-32-10"),
        # The open valve takes 15,1 kPa of 55: an authority of 0,27.
        "РК-4": ("warning", "RV 113 M 6331-16/150-65"),
        "РДС-1": ("ok", "RDT-S-2.2-80-80"),
    }


def test_only_a_least_flow_that_is_not_given_leaves_a_check_open():
    skipped = [check for loop in loops().values() for check in loop.checks if check.status == "skipped"]
    assert skipped
    assert all(check.requirement or "flow_min" in check.comment for check in skipped)


def test_the_inlet_regulator():
    # Winter: 2400/80 + 950/120 + 600/80. The break point: 850/29 + 950/40 + 210/29. Summer: 760/40.
    regulator = loops()["РПД-1"]
    assert by_mode(regulator, "mass_flow") == near({"Зима": 45_417, "Излом графика": 60_302, "Лето": 19_000})
    # Heating needs most: at the break point 80 + 30·(29,31/30)² kPa, and the meter loses 10 more.
    assert list(by_mode(regulator, "setpoint").values()) == near([118.64] * 3)
    assert by_mode(regulator, "dp_valve") == near({"Зима": 172.36, "Излом графика": 166.36, "Лето": 129.86})
    assert (regulator.mode, regulator.values["kv"]) == ("Излом графика", near(47.27))


def test_hot_water_absorbs_its_excess():
    # It needs 92 kPa, and gets the setpoint less the meter's 6, 10 and 1.
    assert by_mode(loops()["РК-2"], "dp_excess") == near({"Зима": 20.64, "Излом графика": 16.64, "Лето": 25.64})


def test_raising_one_heat_load_changes_that_valve_and_the_inlet_regulators_flow():
    before, after = loops(), loops(TEXT.replace('"2,4 Гкал/ч"', '"3,6 Гкал/ч"'))

    # 30 t/h: 30/√(0,9778·0,8) = 33,92, and 37,3 with the margin. 45 t/h: 50,88, and 56,0; 3,85 m/s in DN 65.
    assert (before["РК-1"].values["kv"], before["РК-1"].designation) == (near(33.92), "TRV-65-40")
    assert (after["РК-1"].values["kv"], after["РК-1"].designation) == (near(50.88), "TRV-80-63")

    # Winter gains 15 t/h and now governs, and sets 116 kPa: 60,42/√(0,917·1,75) = 47,69.
    assert by_mode(before["РПД-1"], "flow")["Зима"] == near(45.417 / 0.917)
    assert by_mode(after["РПД-1"], "flow")["Зима"] == near(60.417 / 0.917)
    assert (after["РПД-1"].mode, after["РПД-1"].values["kv"]) == ("Зима", near(47.69))
    assert (before["РПД-1"].values["flow"], after["РПД-1"].values["flow"]) == near((61.67, 65.89))

    assert [after[tag].designation for tag in ("РК-2", "РК-3")] == [before[tag].designation for tag in ("РК-2", "РК-3")]
    for tag in ("РК-4", "РДС-1"):
        assert after[tag].as_json() == before[tag].as_json()


def test_the_specification_says_what_to_order():
    rows = {(item.tags, item.name.split(",")[0]): item for item in specification(calculated(TEXT)).items}
    assert (("РК-4",), "Трёхходовой смесительный клапан") in rows
    actuators = {tags: (item.mark, item.supplier) for (tags, name), item in rows.items() if name == "Привод клапана"}
    assert actuators == {
        ("РК-1",): ("TSL-2200-40-2M-230-IP67", "Теплосила"),
        # The 700 N actuator closes 170 kPa in DN 50, and the network has 300.
        ("РК-2",): ("Модель выбрать по усилию", "Belimo"),
        ("РК-4",): ("Модель выбрать по усилию", "Siemens"),
        ("РК-3",): ("TSL-1600-25-2M-230-IP67", "Теплосила"),
    }
