"""Operating modes: one valve, sized by the governing mode and checked in all."""

import math
import pickle

import pytest

from tests.support.cases import VALVE_METHODS, calculated, check, loop_result, one_loop, problems
from tests.support.notes import figure, prose, statuses, table, tables
from tests.support.series import with_series

RESULTS = "Результаты и проверки по режимам"


def mode(name, **keys):
    return f'[[loop.mode]]\nname = "{name}"\n' + "".join(f"{key} = {value}\n" for key, value in keys.items())


#: The losses of the two-way starter, for a mode that keeps them at another flow.
SAME_LOSSES = '{ pipes = "7 кПа", heat_exchanger = "15 кПа" }'


def with_modes(method, *modes, **keys):
    return calculated(one_loop(method, **keys) + "".join(modes)).loops[0]


def names(loop):
    return [each.name for each in loop.modes]


# gost-design works the other way round: it takes the largest Kvs that is admissible.
@pytest.mark.parametrize("method", [method for method in VALVE_METHODS if method != "gost-design"])
def test_every_method_is_sized_by_its_governing_mode(method):
    loop = with_modes(method, mode("С запасом", margin="1.6"))
    governing = loop_result(method, margin="1.6")
    assert names(loop) == ["Основной", "С запасом"]
    assert (loop.mode, loop.designation) == ("С запасом", governing.designation)
    assert loop.values == pytest.approx(governing.values)
    assert loop.status != "failed"
    header, *rows = table(loop, RESULTS)
    assert header[1:3] == ["Основной", "С запасом"]
    assert any(row[1] != row[2] for row in rows if "пропускная способность" in row[0].lower())
    assert pickle.loads(pickle.dumps(loop)).designation == loop.designation


def test_the_characteristic_that_the_governing_mode_chose_holds_in_the_others():
    for wanted in ("linear", "equal-percentage"):
        keys = {"catalog": '"generic-double-seat"', "flow_characteristic": f'"{wanted}"'}
        loop, alone = with_modes("gost-liquid", mode("Лето", margin="1"), **keys), loop_result("gost-liquid", **keys)
        assert loop.designation == alone.designation
        assert [each.values["travel"] for each in loop.modes] == pytest.approx([alone.values["travel"]] * 2)


def test_the_other_modes_are_checked_with_the_valve_of_the_governing_one():
    # 3,5 m³/h at 18 kPa needs Kvs 10 by itself; 5 m³/h at 18 kPa needs 12,96, hence Kvs 16 in DN 32, linear.
    loop = with_modes("two-way", mode("Лето", flow='"5 м³/ч"', losses=SAME_LOSSES))
    main, summer = loop.modes
    assert (loop.mode, loop.dn, loop.kvs) == ("Лето", 32, 16)
    for each, flow in ((main, 3.5), (summer, 5)):
        assert each.values["velocity"] == pytest.approx(flow / 3600 / (math.pi * 0.016**2))
        assert each.values["travel"] == pytest.approx((flow / math.sqrt(0.18) / 16 - 0.0183) / 0.9817)
    rows = {row[0]: row[1:] for row in table(loop, RESULTS)}
    assert rows["Открытие, % от Kvs"][:2] == ["51,6", "73,7"]
    assert rows["Скорость среды: w ≤ wдоп, м/с"][:2] == ["1,209 ≤ 3,5", "1,727 ≤ 3,5"]
    assert rows["Отсутствие кавитации"][2] == "Не проверено"
    assert [row for row in table(loop, "Исходные данные")[1:] if row[1] != row[2]] == [
        ["Расчётный расход Q", "3,5 м³/ч", "5 м³/ч"]
    ]


def test_every_mode_is_on_its_own_curve():
    loop = with_modes("two-way", mode("Ночь", dp_available='"80 кПа"'))
    inherent, installed = figure(loop, "Пропускная").content
    assert [marks.label for marks in inherent.marks] == ["Основной", "Ночь", "Наименьший расход"]
    assert [marks.points[0][1] for marks in inherent.marks[:2]] == pytest.approx([0.35 / 0.18**0.5, 0.35 / 0.58**0.5])
    assert (len(inherent.curves), [curve.label for curve in installed.curves]) == (1, ["Основной", "Ночь"])


def test_the_smallest_drop_governs_and_the_largest_picks_the_actuator_and_the_class():
    loop = with_modes("mixing", mode("Зима", dp_available='"300 кПа"', temperature='"130 °C"'), temperature='"30 °C"')
    assert (loop.mode, loop.designation) == ("Основной", "RV 113 M 6331-16/150-65")
    assert loop.valve.actuator.force.value == 1600


def test_the_largest_flow_picks_the_dn():
    # Both need Kvs 6,3; 8 m³/h runs at 4,5 m/s in DN 25.
    peak = mode("Пик", flow='"8 м³/ч"', dp_available='"600 кПа"')
    loop = with_modes("dp-regulator", peak, losses=None, setpoint='"170 кПа"')
    assert (loop.mode, loop.dn, loop.kvs, statuses(loop)["velocity"]) == ("Основной", 32, 6.3, "ok")


def test_another_mode_vetoes_a_size(tmp_path):
    sizes = '[{ dn = 25, kvs = 10, dp_max = "1 бар" }, { dn = 32, kvs = 16, dp_max = "2 бар" }]'
    case = one_loop("two-way", catalog='"own"') + mode("Ночь", dp_available='"150 кПа"')
    loop = with_series(tmp_path, case, sizes=sizes)
    assert (loop.mode, loop.kvs) == ("Основной", 16)
    assert "в режиме «Ночь» ΔPотс = 150 кПа > ΔPmax = 100 кПа" in table(loop, "Выбор типоразмера")[1][3]


def test_a_veto_moves_on_to_the_next_series():
    loop = with_modes("two-way", mode("Ночь", dp_available='"250 кПа"'), catalog='["ldm-rv111", "teplosila-trv"]')
    assert loop.designation == "TRV-25-10"


def test_modes_that_no_one_size_serves():
    # Each mode has a size of its own, but none of Kvs 10 or more closes against 250 kPa.
    loop = with_modes("two-way", mode("Ночь", dp_available='"250 кПа"'))
    assert (loop.status, loop.kvs) == ("failed", None)
    (refusal,) = [found for found in loop.checks if found.id == "dp_max"]
    assert refusal.status == "failed"
    assert "в режиме «Ночь» ΔPотс = 250 кПа > ΔPmax = 200 кПа" in refusal.message
    assert [each.status for each in loop.modes] == ["failed", "failed"]
    assert loop.modes[1].values["kv"] == pytest.approx(3.5 / math.sqrt(2.28))


def test_a_mode_that_cannot_be_served_is_the_one_shown():
    hot = mode("Зима", flow='"5 м³/ч"', temperature='"150 °C"', t_return='"70 °C"', p_in='"7 бар изб."')
    loop = with_modes("dp-regulator", hot)
    assert (loop.status, loop.mode, loop.kvs) == ("failed", "Зима", None)
    assert "в режиме «Зима»" in check(loop, "cavitation").message
    assert statuses(loop)["cavitation_return"] == "ok"


def test_a_failure_after_the_choice_keeps_the_valve():
    loop = with_modes("two-way", mode("Ночь", flow_min='"0,1 м³/ч"'))
    assert (loop.status, loop.kvs, [each.status for each in loop.modes]) == ("failed", 10, ["ok", "failed"])
    assert check(loop, "control_ratio").message.startswith("Диапазон регулирования: в режиме «Ночь» r = 63,2")


def test_a_valve_of_the_case_is_checked_in_every_mode():
    own = {"catalog": None, "valve": '{ dn = 25, kvs = 10, t_max = "100 °C" }'}
    assert with_modes("two-way", mode("Зима", temperature='"100 °C"'), **own).kvs == 10
    loop = with_modes("two-way", mode("Зима", temperature='"101 °C"'), **own)
    assert (loop.status, loop.kvs, statuses(loop)["temperature"]) == ("failed", None, "failed")


def test_without_a_catalog_the_largest_requirement_is_given():
    loop = with_modes("two-way", mode("Лето", flow='"7 м³/ч"', losses=SAME_LOSSES), catalog=None)
    assert "с Kvs не менее 18,15 м³/ч" in prose(loop)


def test_authority_counts_at_full_flow_only():
    assert statuses(with_modes("two-way", mode("Лето", flow='"1 м³/ч"')))["authority"] == "ok"
    assert statuses(with_modes("two-way", mode("Ночь", dp_available='"80 кПа"')))["authority"] == "warning"


def test_a_check_that_one_mode_cannot_make_is_not_passed():
    loop = with_modes("dp-regulator", mode("Зима", p_in='"8 бар изб."'), p_in=None)
    assert statuses(loop)["cavitation"] == "skipped"
    assert "В режиме «Основной»" in check(loop, "cavitation").message


def test_a_setpoint_that_differs_needs_one_spring_and_a_warning():
    loop = with_modes("pressure-reducer", mode("Ночь", p_out='"2,5 бар изб."'))
    assert loop.designation == "RD 103 V13 16/40-40"
    assert "«Основной» — 600 кПа; «Ночь» — 250 кПа" in check(loop, "mode_setpoint").message


def test_an_orifice_that_would_starve_another_mode_is_warned_of():
    loop = with_modes("series", mode("Лето", flow='"5 м³/ч"'))
    assert statuses(loop)["mode_accessories"] == "warning"


def by_mode(loop, key):
    return [each.values[key] for each in loop.modes]


def test_one_orifice_stands_in_all_modes():
    """Cold water needs none, but passes through the one that hot water needs, at (20/18)² times its drop."""
    alone = loop_result("series").values
    loop = with_modes("series", mode("Лето", flow='"20 м³/ч"', temperature='"70 °C"'))
    whole, orifice = alone["dp_valve"] + alone["dp_orifice"], alone["dp_orifice"] * (20 / 18) ** 2
    whole -= 0.42 * 98.0665 * ((20 / 18) ** 2 - 1)  # what the losses grow by
    assert by_mode(loop, "dp_orifice") == pytest.approx([alone["dp_orifice"], orifice])
    assert by_mode(loop, "dp_valve") == pytest.approx([alone["dp_valve"], whole - orifice])
    assert by_mode(loop, "orifice_bore") == pytest.approx([alone["orifice_bore"]] * 2)
    assert (loop.mode, loop.status, len(loop.sheet.accessories)) == ("Лето", "ok", 1)
    assert "нужна в режиме «Основной» и остаётся в линии" in prose(loop)
    assert pickle.loads(pickle.dumps(loop)).kvs == loop.kvs


def test_the_orifice_of_the_highest_pressure_enlarges_the_valve_for_the_lowest():
    low = {"p_start": '"7 кгс/см² абс."'}
    loop = with_modes("series", mode("Минимум", **low))
    # 7 − 4,5 − 0,42 kgf/cm², less the orifice.
    assert loop.values["dp_valve"] == pytest.approx(2.08 * 98.0665 - loop_result("series").values["dp_orifice"])
    assert loop.kvs > loop_result("series", **low).kvs


def test_an_orifice_that_leaves_the_valve_next_to_nothing_is_not_shared():
    # 6,45 − 4,5 − 0,42 = 1,53 kgf/cm², of which the orifice would take 1,43.
    loop = with_modes("series", mode("Минимум", p_start='"6,45 кгс/см² абс."'))
    assert statuses(loop)["mode_accessories"] == "warning"
    assert loop.values["dp_valve"] == pytest.approx(1.53 * 98.0665)


def test_a_small_load_in_one_mode_does_not_throttle_the_others():
    loop = with_modes("heat-exchanger", mode("Ночь", flow='"0,2 м³/ч"'))
    assert (by_mode(loop, "dp_orifice"), loop.kvs) == ([0, 0], loop_result("heat-exchanger").kvs)


def test_a_designed_line_warns_of_what_another_mode_asks_of_its_source_and_its_pipe():
    raised = with_modes("gost-design", mode("Подпор", p_end='"9 кгс/см² абс."'))
    assert (raised.kvs, statuses(raised)["mode_source"]) == (loop_result("gost-design").kvs, "warning")
    wider = with_modes("gost-design", mode("Тихий", design_velocity='"0,5 м/с"'))
    assert statuses(wider)["mode_pipe"] == "warning"


def test_a_mode_that_repeats_the_loop_names_it():
    assert names(with_modes("two-way", mode("Лето", flow='"2 м³/ч"'), mode("Зима"))) == ["Лето", "Зима"]


def test_a_loop_that_only_its_modes_complete_is_no_mode():
    loop = with_modes("two-way", mode("Зима", flow='"3 м³/ч"'), mode("Лето", flow='"2 м³/ч"'), flow=None)
    assert names(loop) == ["Зима", "Лето"]


def test_a_mode_changes_losses_one_by_one():
    loop = with_modes("two-way", mode("Лето", losses='{ pipes = "2 кПа" }'))
    assert loop.modes[1].values["dp_valve"] == 40 - 2 - 15
    losses = [(found.path[1], found.origin, found.mode) for found in loop.inputs if found.path[0] == "losses"]
    assert losses == [("heat_exchanger", "loop", None), ("pipes", "loop", None), ("pipes", "mode", "Лето")]


def test_a_key_of_a_mode_displaces_the_one_it_excludes():
    summer = mode("Лето", heat_load='"0,1 Гкал/ч"', t_supply='"70 °C"', t_return='"30 °C"', dp_valve='"10 кПа"')
    values = with_modes("two-way", summer).modes[1].values
    assert (values["mass_flow"], values["dp_available"]) == pytest.approx((2500, 10 + 22 * (2.5 / 3.5) ** 2), rel=1e-3)


def test_a_mode_that_is_off_is_not_calculated():
    loop = with_modes("two-way", mode("Лето", off="true"))
    assert (loop.kvs, loop.modes) == (10, ())
    assert "В режиме «Лето» контур отключён." in prose(loop)


def test_many_modes_are_spread_over_tables():
    loop = with_modes("two-way", *(mode(f"Ступень {n}", flow=f'"2,{n} м³/ч"') for n in range(6)))
    assert [len(each.alike) for each in tables(loop, RESULTS)] == [4, 3]


def test_json():
    plain, found = (
        loop_result("two-way").as_json(),
        with_modes("two-way", mode("Лето", flow='"2 м³/ч"', losses=SAME_LOSSES)).as_json(),
    )
    assert (plain["mode"], plain["modes"], found["mode"]) == (None, [], "Основной")
    assert found["values"] == plain["values"] == found["modes"][0]["values"]
    assert [list(each) for each in found["modes"]] == [["name", "status", "values", "checks"]] * 2
    assert [each["id"] for each in found["checks"]] == [each["id"] for each in plain["checks"]]


@pytest.mark.parametrize(
    ("keys", "modes", "line", "words"),
    [
        ({}, mode("Лето", flow="2"), "flow = 2", "нет единицы"),
        ({}, mode("Лето", flwo='"2 м³/ч"'), "flwo", "«flow»"),
        ({}, mode("Лето", losses="{ pipes = 2 }"), "losses = { pipes = 2", "losses.pipes"),
        ({}, mode("Лето", temperature='"400 °C"'), 'temperature = "400', "от 0 до 350"),
        ({}, mode("Лето", catalog='"ldm-rv113"'), 'catalog = "ldm-rv113', "не может зависеть от режима"),
        ({}, mode("Лето", position='"return"'), "position", "не может зависеть от режима"),
        ({}, mode("Лето", off="true", margin="1.2"), "margin", "контур отключён"),
        ({}, mode("Лето", off='"летом"'), "off", "true или false"),
        ({}, '[[loop.mode]]\nflow = "2 м³/ч"', "[[loop.mode]]", "нужен ключ name"),
        ({}, mode("Лето") + mode("ЛЕТО"), 'name = "ЛЕТО', "уже есть"),
        ({}, mode("основной", margin="1.2"), "name", "описывают ключи самого контура"),
        ({}, '[loop.mode]\nname = "Лето"', "[loop.mode]", "в двойных скобках"),
        ({}, '[[loop.modes]]\nname = "Лето"', "[[loop.modes]]", "[[loop.mode]]"),
        ({}, "".join(mode(str(n)) for n in range(25)), "[[loop.mode]]", "не больше 24"),
        ({"flow": "3"}, mode("Зима") + mode("Лето"), "flow = 3", "нет единицы"),
        ({"flow": None}, mode("Лето", flow='"2 м³/ч"'), "[[loop]]", "нужен ключ flow"),
        ({"flow": None}, mode("Зима", flow='"2 м³/ч"') + mode("Лето"), "[[loop.mode]]", "нужен ключ flow"),
        ({"t_supply": '"70 °C"', "t_return": '"70 °C"'}, mode("Лето", heat_load='"9 кВт"'), "[[loop.mode]]", "равны"),
    ],
)
def test_a_flaw_is_reported_once_at_its_own_line(keys, modes, line, words):
    text = one_loop("two-way", **keys) + modes
    (problem,) = problems(text)
    assert words in problem
    assert text.split("\n")[int(problem.partition(":")[0]) - 1].startswith(line)


@pytest.mark.parametrize("zero", [{"flow": '"0 м³/ч"'}, {"heat_load": '"0,0 Гкал/ч"', "t_supply": '"70 °C"'}])
def test_a_zero_flow_shuts_a_mode_off(zero):
    loop = with_modes("two-way", mode("Лето", **zero), t_return='"5 °C"')
    assert loop.values["flow"] == 3.5
    assert "В режиме «Лето» контур отключён" in prose(loop)


def test_a_mode_with_a_zero_flow_is_still_read_for_mistakes():
    assert len(problems(one_loop("two-way") + mode("Лето", flow='"0 бар"', flw='"1 м³/ч"'))) == 2
    assert names(with_modes("two-way", mode("Лето", flow='"0,5 м³/ч"'))) == ["Основной", "Лето"]


def test_one_working_mode_beside_an_idle_one_may_supply_a_key():
    loop = with_modes("two-way", mode("Зима", flow='"3,5 м³/ч"'), mode("Лето", off="true"), flow=None)
    assert (loop.mode, loop.kvs) == ("Зима", 10)


def test_each_mode_starts_a_line_in_a_check_but_not_in_the_conclusion():
    loop = with_modes("two-way", mode("Ночь", dp_available='"41 кПа"'), velocity_limit='"1 м/с"', flow='"3,4 м³/ч"')
    assert check(loop, "capacity").condition.count(";\n") == 1
    assert not any("\n" in getattr(block, "text", "") for block in loop.sheet.blocks())


def test_a_regulator_adds_up_only_flows_that_meet():
    text = one_loop("dp-regulator", flow=None, losses=None, serves='["А", "Б"]')
    for tag, winter, summer in (("А", 3, 1), ("Б", 2, 4)):
        text += one_loop("two-way", tag=f'"{tag}"', flow=None)
        text += mode("Зима", flow=f'"{winter} м³/ч"') + mode("Лето", flow=f'"{summer} м³/ч"')
    regulator = calculated(text).loops[0]
    assert {each.name: each.values["flow"] for each in regulator.modes} == {"Зима": 5, "Лето": 5}
