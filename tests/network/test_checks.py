"""The checks of a plant as a whole."""

import pytest

from kvreport.formula.blocks import Paragraph
from tests.support.plants import LARGE, SMALL, changed, plant_result

LOW_RETURN = {'"7,5 кгс/см²"': '"6 бар"', '"4,5 кгс/см²"': '"3,2 бар"'}
P_MAX = {'height = "30 м"': 'height = "30 м", p_max = "6 бар"'}
NO_REGULATOR = {'[[loop]]\ntag = "РПД-1"\nmethod = "dp-regulator"\nserves = ["РК-1", "РК-2"]\n': ""}


def findings(text, check_id):
    return [found for found in plant_result(text).findings if found.check.id == check_id]


def worst(text, check_id):
    order = ["failed", "warning", "skipped", "ok"]
    return min(findings(text, check_id), key=lambda found: order.index(found.check.status))


def said(text):
    return " ".join(block.text for block in plant_result(text).sheet.blocks() if isinstance(block, Paragraph))


@pytest.mark.parametrize("text", [SMALL, LARGE], ids=["small", "large"])
def test_the_worked_plants_pass(text):
    assert plant_result(text).sheet.status == "ok"


def test_water_at_150_degrees_boils_behind_a_valve_on_a_low_return():
    found = worst(changed(SMALL, {**LOW_RETURN, '"130 °C"': '"150 °C"'}), "plant_boiling")
    # Steam tables: 476.1 kPa absolute at 150 °C.
    assert (found.check.status, found.lack) == ("failed", pytest.approx(374.8 - 320, abs=0.1))


def test_boiling_that_only_the_losses_prevent_is_a_warning():
    text = changed(SMALL, {'"4,5 кгс/см²"': '"3,72 бар"', '"130 °C"': '"150 °C"', '"25 кПа"': '"34 кПа"'})
    assert [found.check.status for found in findings(text, "plant_boiling")] == ["warning", "ok", "warning"]


def test_the_top_of_a_tall_system_boils_and_a_lower_one_only_lacks_its_reserve():
    assert worst(changed(SMALL, {'"30 м"': '"50 м"'}), "plant_boiling").check.status == "failed"
    text = changed(SMALL, LOW_RETURN)
    assert worst(text, "plant_boiling").check.status == "ok"
    static = worst(text, "static_head").check
    assert static.status == "warning"
    assert "не ниже 350 кПа" in static.message  # 294.2 + 50, rounded up


def test_no_back_pressure_is_advised_that_the_system_cannot_stand():
    text = changed(SMALL, {'height = "30 м"': 'height = "58 м", p_max = "6 бар"'})
    assert "по независимой схеме" in worst(text, "static_head").check.message


def test_checks_without_data_are_skipped():
    text = changed(SMALL, {', height = "30 м"': ""})
    assert {worst(text, key).check.status for key in ("plant_boiling", "static_head", "system_pressure")} == {"skipped"}


@pytest.mark.parametrize("moved", ['method = "dp-regulator"', 'heat_load = "0,25 Гкал/ч"'])
def test_a_valve_in_the_return_puts_a_dependent_system_under_the_supply_pressure(moved):
    held = worst(changed(SMALL, P_MAX), "system_pressure")
    assert (held.check.status, held.lack) == ("ok", pytest.approx(441.3 + 5 - 600, abs=0.1))
    found = worst(changed(SMALL, {**P_MAX, moved: f'{moved}\nposition = "return"'}), "system_pressure")
    assert (found.check.status, found.tags, found.lack) == ("failed", ("РК-1",), pytest.approx(135.5, abs=0.1))


def test_a_shortfall_is_given_with_the_largest_losses():
    found = worst(changed(SMALL, {'"7,5 кгс/см²"': '"5 бар"', '"4,5 кгс/см²"': '"4 бар"'}), "network_drop")
    assert (found.check.status, found.tags) == ("failed", ("РПД-1",))
    assert "«Излом графика» не хватает 20 кПа" in found.check.message
    assert "на клапане РК-2 — 70 кПа; в контуре РК-2 — 30 кПа" in found.check.message


def test_without_a_regulator_only_the_starved_circuit_fails():
    text = changed(SMALL, {**NO_REGULATOR, '"7,5 кгс/см²"': '"5,1 бар"', '"4,5 кгс/см²"': '"4 бар"'})
    assert worst(text, "network_drop").tags == ("РК-2",)


def test_without_a_regulator_a_large_surplus_is_a_warning():
    # 294.2 − 85 − 9.05 in winter, and 294.2 − 100 − 5.95 in summer.
    assert [found.check.status for found in findings(changed(SMALL, NO_REGULATOR), "dp_surplus")] == ["warning", "ok"]


@pytest.mark.parametrize(
    ("text", "old", "new", "check_id", "status", "tags"),
    [
        (SMALL, '"4,5 кгс/см²"', '"0,4 бар"', "network_return", "warning", ("РПД-1",)),
        (LARGE, 't_return = "65 °C", volume', 't_return = "70 °C", volume', "return_temperature", "warning", ("РК-1",)),
        (LARGE, 'first_stage = "20 кПа"', 'first_stage = "55 кПа"', "first_stage", "warning", ("РК-2",)),
        (LARGE, 'first_stage = "20 кПа", ', "", "first_stage", "skipped", ("РК-2",)),
        (LARGE, 'p_in = "6 бар"', 'p_in = "4,5 бар"', "back_pressure", "failed", ("РДС-1",)),
        (LARGE, '"dp-regulator"', '"dp-regulator"\nsetpoint = "100 кПа"', "setpoint", "failed", ("РПД-1",)),
        (LARGE, '"24 м"', '"24 м", p_max = "3 бар"', "system_pressure", "failed", ("РД-1",)),
        (LARGE, '"24 м"', '"40 м"', "make_up", "failed", ("РД-1",)),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isidentifier() else "",
)
def test_a_check_goes_to_the_loop_that_it_concerns(text, old, new, check_id, status, tags):
    found = worst(changed(text, {old: new}), check_id)
    assert (found.check.status, found.tags) == (status, tags)


def test_make_up_gives_the_head_that_a_pump_must_add():
    text = changed(LARGE, {'"24 м"': '"40 м"'})
    assert "не менее 140,3 кПа" in worst(text, "make_up").check.message  # 490.3 + 50 − 400
    pumped = changed(text, {'fills = "РК-1"': 'fills = "РК-1", pump_head = "15 м вод. ст."'})
    assert worst(pumped, "make_up").check.status == "ok"


def test_a_scheme_that_differs_from_the_code_is_remarked():
    assert "принята одноступенчатая схема" in said(SMALL)
    assert "ступенчатая схема. " not in said(LARGE)
    assert "принята двухступенчатая схема" in said(changed(LARGE, {'"0,7 Гкал/ч"': '"1,5 Гкал/ч"'}))
