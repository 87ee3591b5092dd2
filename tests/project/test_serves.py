"""A regulator and the circuits that it serves. Flows are by volume unless said otherwise, so that ρ = 1000 kg/m³."""

import math

import pytest

from tests.support.cases import calculated, check, one_loop, problems
from tests.support.notes import prose, statuses, table


def regulator(serves='["РК-1", "РК-2"]', **keys):
    common = {"flow": None, "losses": '{ meter = "10 кПа" }', "losses_outside": '{ filter = "20 кПа" }'}
    return one_loop("dp-regulator", serves=serves, **common | {"catalog": '"teplosila-rdt"'} | keys)


def valve(tag, flow, drop, **keys):
    """A circuit that needs 20 kPa more than its valve's `drop`."""
    own = {"tag": f'"{tag}"', "catalog": '"teplosila-trv"', "flow": f'"{flow} м³/ч"', "dp_valve": f'"{drop} кПа"'}
    own |= {"losses": '{ system = "20 кПа" }', "temperature": '"95 °C"', "p_in": None, "dp_available": None}
    return one_loop("two-way", **own | keys)


def mode(name, text=""):
    return f'[[loop.mode]]\nname = "{name}"\n{text}\n'


HEATING, WATER = valve("РК-1", 6, 100), valve("РК-2", 4, 64)


def loops(*parts):
    return {loop.tag: loop for loop in calculated("".join(parts)).loops}


def has(loop, **expected):
    assert {key: loop.values.get(key) for key in expected} == pytest.approx(expected, rel=1e-4)


def test_the_regulator_takes_the_sum_of_flows_and_the_largest_need():
    loop = loops(regulator(), HEATING, WATER)["РПД-1"]
    has(loop, flow=10, dp_circuit=120, setpoint=130, dp_valve=250, kv=10 / math.sqrt(2.5))
    assert [row[:3] for row in table(loop, "Обслуживаемые контуры")[1:]] == [["РК-1", "120", "0"], ["РК-2", "84", "36"]]
    assert (loop.as_json()["serves"], loop.as_json()["served_by"]) == (["РК-1", "РК-2"], None)
    assert [found.path for found in loop.inputs if found.origin == "serves"] == [("flow",), ("dp_circuit",)]


def test_a_circuit_is_sized_by_its_own_drop_and_checked_at_the_real_one():
    found = loops(regulator(), HEATING, WATER)
    loop = found["РК-2"]
    has(loop, dp_valve=64, kv=5, dp_excess=36, dp_actual=100, kv_actual=4, authority=100 * (4 / 6.3) ** 2 / 120)
    assert (loop.kvs, loop.served_by) == (6.3, "РПД-1")
    assert "ΔPд = 100 кПа <" in check(loop, "cavitation").message
    assert "ΔPотс = 400 кПа ≤" in check(loop, "actuator").message
    has(found["РК-1"], dp_excess=0, dp_actual=100, kv_actual=6)


def test_the_real_drop_can_reject_a_valve_that_passes_alone():
    # RV 111 of Kvs 16 closes against 110 kPa: enough for the circuit's 84, but not for the setpoint of 130.
    water = valve("РК-2", 10, 64, catalog='"ldm-rv111"')
    assert loops(water)["РК-2"].kvs == 16
    assert statuses(loops(regulator(), HEATING, water)["РК-2"])["dp_max"] == "failed"


def test_the_order_of_loops_does_not_matter():
    forward, backward = loops(regulator(), HEATING, WATER), loops(WATER, HEATING, regulator())
    assert list(backward) == ["РК-2", "РК-1", "РПД-1"]
    assert {tag: loop.as_json() for tag, loop in forward.items()} == {t: loop.as_json() for t, loop in backward.items()}


@pytest.mark.parametrize(
    ("own", "stated", "gauge"),
    [
        # The circuits end at 800 − 250 − 130 = 420 kPa and begin at 550; the valve takes 100.
        ({}, None, 520),
        ({}, '"540 кПа изб."', 540),
        ({}, '"800 кПа изб."', 520),
        ({"position": '"return"', "p_in": None, "p_return": '"3 бар изб."'}, None, 300 + 250 + 100),
        ({"p_in": None, "p_return": '"3 бар изб."'}, None, 400),
    ],
)
def test_a_circuit_gets_its_pressure_from_the_regulator(own, stated, gauge):
    has(loops(regulator(**own), HEATING, valve("РК-2", 4, 64, p_in=stated))["РК-2"], p_in=gauge + 101.325)


def test_a_circuit_is_rated_for_the_pressure_ahead_of_the_regulator():
    assert loops(regulator(p_in='"17 бар изб."'), HEATING, WATER)["РК-2"].valve.traits.pn == 25


def test_mass_flows_are_summed_and_then_taken_at_the_regulators_temperature():
    heating = valve("РК-1", 0, 100, position='"return"', temperature=None, t_supply='"130 °C"', t_return='"70 °C"')
    heating = heating.replace('"0 м³/ч"', '"6 т/ч"').replace('"0,4 м³/ч"', '"0,4 т/ч"')
    loop = loops(regulator(temperature=None), heating, WATER)["РПД-1"]
    assert loop.values["mass_flow"] == 10_000
    assert loop.values["flow"] == pytest.approx(10_000 / 935, rel=1e-3)


def test_modes_match_by_name_and_the_setpoint_is_one():
    same = 'losses = { meter = "10 кПа" }\nlosses_outside = { filter = "20 кПа" }'
    heating = HEATING + mode("Лето", "off = true")
    water = WATER + mode("ЛЕТО", 'flow = "7 м³/ч"\nlosses = { system = "20 кПа" }')
    found = loops(regulator() + mode("Лето", f'dp_available = "200 кПа"\n{same}'), heating, water)
    loop = found["РПД-1"]
    main, summer = loop.modes
    has(main, flow=10, setpoint=130, dp_valve=250)
    has(summer, flow=7, dp_circuit=84, setpoint=130, dp_valve=50)
    assert (loop.mode, loop.kvs) == ("Лето", 12.5)
    assert "mode_setpoint" not in statuses(loop)
    assert "по режиму «Основной», где требуется наибольшая уставка" in prose(loop)
    has(found["РК-2"].modes[1], dp_actual=100, kv_actual=7)


def test_a_mode_of_a_circuit_becomes_one_of_the_regulator():
    loop = loops(regulator(), HEATING, WATER + mode("Пик", 'flow = "9 м³/ч"'))["РПД-1"]
    assert [(each.name, each.values["flow"]) for each in loop.modes] == [("Основной", 10), ("Пик", 15)]


def test_a_circuit_meets_the_worst_of_the_regulators_modes():
    found = loops(regulator() + mode("Ночь", 'dp_available = "450 кПа"\nlosses = { meter = "2 кПа" }'), HEATING, WATER)
    # At night the circuits get 130 − 2 kPa and end at 800 − 300 − 130.
    has(found["РК-2"], dp_actual=108, p_in=370 + 108 + 101.325)
    assert found["РК-2"].modes == ()


def test_without_main_modes_every_pairing_is_tried():
    own = (
        regulator(dp_available=None) + mode("Мин", 'dp_available = "250 кПа"') + mode("Макс", 'dp_available = "4 бар"')
    )
    water = WATER.replace('flow = "4 м³/ч"\n', "") + mode("Зима", 'flow = "2 м³/ч"') + mode("Лето", 'flow = "4 м³/ч"')
    loop = loops(own, HEATING, water)["РПД-1"]
    flows = {each.name: each.values["flow"] for each in loop.modes}
    assert flows == {"Мин": 10, "Макс": 10, "Зима + Мин": 8, "Зима + Макс": 8}


def test_a_mode_with_every_circuit_off_is_not_calculated():
    loop = loops(regulator('"РК-1"') + mode("Лето", 'dp_available = "1 кПа"'), HEATING + mode("Лето", "off = true"))
    assert loop["РПД-1"].status != "failed"
    assert "В режиме «Лето» контур отключён" in prose(loop["РПД-1"])


def test_a_circuit_that_works_while_its_regulator_is_off_is_not_passed_as_checked():
    found = loops(regulator() + mode("Лето", "off = true"), HEATING, WATER + mode("Лето", 'flow = "3 м³/ч"'))
    assert statuses(found["РК-2"])["feed"] == "skipped"


def test_a_regulator_may_serve_a_regulator():
    inner = regulator('"РК-2"', tag='"РПД-2"', dp_available='"150 кПа"', p_in=None, losses=None, losses_outside=None)
    found = loops(regulator('["РК-1", "РПД-2"]'), HEATING, inner, WATER)
    has(found["РПД-1"], flow=10, setpoint=160)
    has(found["РПД-2"], flow=4, setpoint=84, dp_valve=66, dp_excess=0, dp_closing=76, p_in=420 + 150 + 101.325)
    has(found["РК-1"], dp_excess=30)
    has(found["РК-2"], dp_excess=0, p_in=420 + 64 + 101.325)


def test_a_mixing_circuit_adds_its_flow_and_is_warned_of_the_drop_between_its_ports():
    found = loops(regulator(), HEATING, one_loop("mixing"))
    has(found["РПД-1"], flow=18, setpoint=130)
    has(found["РК-2"], dp_valve=5, dp_actual=125, dp_closing=165)
    assert statuses(found["РК-2"])["ports"] == "warning"
    # Shut, port A holds the 400 kPa ahead of the regulator.
    assert found["РК-2"].valve.actuator.force.value == 2000


def test_a_circuit_without_a_valve_still_counts():
    found = loops(regulator(), HEATING, valve("РК-2", 30, 64, catalog='"ldm-rv111"'))
    assert (found["РК-2"].status, found["РПД-1"].values["flow"]) == ("failed", 36)
    assert found["РПД-1"].status != "failed"


def test_a_regulator_short_of_drop_fails_and_its_circuits_say_so():
    found = loops(regulator(dp_available='"150 кПа"'), HEATING, WATER)
    assert statuses(found["РПД-1"])["dp_valve"] == "failed"
    assert (found["РК-1"].kvs, statuses(found["РК-1"])["feed"]) == (8, "warning")


def test_a_default_flow_yields_to_serves():
    has(loops('[defaults]\nflow = "1 м³/ч"\n', regulator(), HEATING, WATER)["РПД-1"], flow=10)


def test_a_tag_typed_in_latin_letters_is_found():
    assert loops(regulator('["PK-1"]'), HEATING)["РПД-1"].serves == ("РК-1",)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (regulator('["РК-11"]'), "нет контура «РК-11»; возможно, имелось в виду «РК-1»"),
        (regulator('["Насос"]'), "укажите позицию (tag)"),
        (regulator('"РПД-1"'), "сам себя"),
        (regulator('["РК-1", "РК-1"]'), "назван дважды"),
        (regulator("[]"), "слишком мало"),
        (regulator("[1]"), "ожидается текст"),
        (regulator('"РК-1"', tag='"А"') + regulator(), "уже обслуживает регулятор «А»"),
        (regulator('"Б"', tag='"А"') + regulator('"А"', tag='"Б"'), "по кругу: «А» → «Б» → «А»"),
        (
            regulator('"Б"', tag='"А"') + regulator('"В"', tag='"Б"') + regulator('"А"', tag='"В"'),
            "«А» → «Б» → «В» → «А»",
        ),
        (regulator('"РД-1"') + one_loop("pressure-reducer"), "а обслуживать можно dp-regulator, two-way, mixing"),
        (regulator('"РК-1"', medium='"ethylene-glycol 40 %"'), "одну среду"),
        (valve("РК-3", 1, 50, serves='"РК-1"'), "неизвестный ключ «serves»"),
    ],
)
def test_a_bad_link_is_reported_at_its_line(text, words):
    text += HEATING + WATER
    (problem,) = problems(text)
    assert words in problem
    assert text.split("\n")[int(problem.partition(":")[0]) - 1].startswith("serves")


def test_a_flow_beside_serves_is_refused():
    (problem,) = problems(regulator(flow='"6 м³/ч"') + HEATING + WATER)
    assert "уберите ключ flow" in problem


def test_a_flawed_circuit_is_not_also_called_unknown():
    (problem,) = problems(regulator() + HEATING + WATER.replace('"4 м³/ч"', "4"))
    assert "нет единицы" in problem
