"""Figures of the maker methods, worked by hand, and what the note says when nothing fits."""

import math
import re

import pytest

from tests.support.cases import check, loop_result, one_loop, problems
from tests.support.notes import figure, prose, statuses, table
from tests.support.series import with_series

BY_LOAD = {"flow": None, "temperature": None, "t_supply": '"130 °C"', "t_return": '"70 °C"'}


def values(loop, expected, rel=1e-3):
    assert {key: loop.values.get(key) for key in expected} == pytest.approx(expected, rel=rel)


@pytest.mark.parametrize("load", ["348,9 кВт", "0,3489 МВт", "0,3 Гкал/ч", "300000 ккал/ч"])
@pytest.mark.parametrize(
    "method", ["dp-regulator", "pressure-reducer", "back-pressure", "overflow", "two-way", "mixing"]
)
def test_flow_from_a_heat_load(method, load):
    # 300 000 kcal/h over 60 K is 5000 kg/h; steam tables give 934,8 kg/m³ at 130 °C.
    loop = loop_result(method, heat_load=f'"{load}"', **BY_LOAD)
    values(loop, {"mass_flow": 5000, "density": 934.8, "flow": 5.349})
    values(loop, {"kv": 5.349 * math.sqrt(93.48 / loop.values["dp_valve"])})


@pytest.mark.parametrize("method", ["dp-regulator", "two-way"])
def test_in_the_return_line_the_water_is_at_the_return_temperature(method):
    loop = loop_result(method, heat_load='"0,3 Гкал/ч"', position='"return"', **BY_LOAD)
    values(loop, {"density": 977.9, "vapor_pressure": 31.2, "mass_flow": 5000})
    assert "обратном трубопроводе" in prose(loop)


@pytest.mark.parametrize(("p_out", "design"), [("3 бар", 100), ("3,86 бар", 64)])
def test_back_pressure(p_out, design):
    loop = loop_result("back-pressure", p_out=f'"{p_out} изб."')
    values(loop, {"setpoint": 450, "dp_valve": design, "kv": 8 / math.sqrt(design / 100)})
    # Of the ranges that hold 450 kPa, 90–1000 has the nearest middle.
    assert loop.designation == ("RDT-S-2.2-32-10" if design == 100 else "RDT-S-2.2-32-12,5")


@pytest.mark.parametrize(
    "keys",
    [
        {},
        {"setpoint": None, "p_out": '"4,8 бар изб."'},
        {"setpoint": None, "losses": '{ system = "1 бар", pipes = "20 кПа" }'},
    ],
)
def test_overflow_by_each_form_of_its_setpoint(keys):
    loop = loop_result("overflow", losses_outside='{ pipes = "20 кПа" }', **keys)
    values(loop, {"setpoint": 120, "dp_valve": 100, "kv": 6, "kv_required": 6.6})
    assert loop.designation == "RDT-B-1.1-25-8"


@pytest.mark.parametrize(
    ("method", "keys", "words"),
    [
        ("overflow", {"setpoint": None}, "нужен ключ setpoint"),
        ("overflow", {"p_out": '"4 бар изб."'}, "уставка задана дважды"),
        ("overflow", {"setpoint": None, "p_in": None, "p_out": '"4 бар изб."'}, "нужен ключ p_in"),
        ("overflow", {"setpoint": None, "losses": "{}"}, "складывается уставка"),
        ("dp-regulator", {"losses": None}, "нужен ключ losses"),
        ("dp-regulator", {"losses": "{}"}, "складывается уставка"),
        ("back-pressure", {"catalog": '"teplosila-rdt-p"'}, "teplosila-rdt-s"),
        ("two-way", {"flow_min": '"400 кг/ч"'}, "так же задайте и flow_min"),
    ],
)
def test_bad_keys(method, keys, words):
    (problem,) = problems(one_loop(method, **keys))
    assert words in problem


@pytest.mark.parametrize(
    ("keys", "dn"),
    [({}, 25), ({"velocity_limit": '"6 м/с"'}, 20), ({"velocity_limit": '"1 м/с"'}, 32), ({"pipe_od": '"38 мм"'}, 32)],
)
def test_the_dn_among_sizes_of_one_kvs(keys, dn):
    # 6 m³/h runs at 5,3, 3,4 and 2,1 m/s in DN 20, 25 and 32.
    loop = loop_result("dp-regulator", **keys)
    assert (loop.dn, loop.kvs) == (dn, 6.3)
    values(loop, {"velocity": 6 / 3600 / (math.pi / 4 * (dn / 1000) ** 2)})


def test_the_spring_of_the_rdt_guide():
    rows = table(loop_result("dp-regulator"), "Выбор диапазона настройки")[1:]
    assert [(middle, verdict) for _, middle, verdict in rows] == [
        ("180", "Принят"),
        ("210", "Середина дальше от уставки"),
    ]


def test_a_margin_above_the_band_is_a_remark_and_no_warning():
    loop = loop_result("dp-regulator")
    assert loop.status == "ok"
    assert "Запас больше рекомендуемого для серии (от 1,1 до 1,2)" in prose(loop)


def test_own_margin_and_its_tolerance():
    assert loop_result("two-way", margin="1.22").kvs == 16
    loop = loop_result("two-way", margin="1.22", margin_tolerance='"1 %"')
    assert loop.kvs == 10
    assert "Не хватает 0,641 %; по заданию допускается недостача до 1 %" in check(loop, "capacity").message


def test_without_a_catalog_only_the_requirement_is_given():
    loop = loop_result("two-way", catalog=None)
    assert (loop.status, loop.kvs) == ("ok", None)
    assert "с Kvs не менее 9,075 м³/ч" in prose(loop)


def test_the_advice_when_nothing_fits_works():
    # 12 m³/h at 18 kPa needs 31,11; Kvs 25 needs 18·(31,11/25)² = 27,9 kPa, or 12·25/31,11 = 9,64 m³/h.
    loop = loop_result("two-way", flow='"12 м³/ч"')
    assert (loop.designation, loop.dn, loop.kvs) == (None, None, None)
    assert "Арматура не выбрана" in prose(loop)
    message = check(loop, "capacity").message
    assert "Не хватает 19,6 %" in message
    drop, flow = re.findall(r"не (?:менее|более) ([\d,]+)", message)
    assert (drop, flow) == ("27,9", "9,64")
    assert loop_result("two-way", flow='"12 м³/ч"', dp_available=None, dp_valve=f'"{drop} кПа"').kvs == 25
    assert loop_result("two-way", flow=f'"{flow} м³/ч"').kvs == 25


def test_a_drop_that_the_size_cannot_stand_is_not_advised():
    # 20 m³/h would need 77 kPa across Kvs 25, which closes against 60.
    assert "нужен расход не более 9,64 м³/ч;" in check(loop_result("two-way", flow='"20 м³/ч"'), "capacity").message


def test_a_valve_of_the_case_is_checked_and_not_replaced():
    assert loop_result("two-way", catalog=None, valve='{ name = "КР", dn = 40, kvs = 25 }').designation == "КР"
    loop = loop_result("two-way", catalog=None, valve="{ dn = 20, kvs = 6.3 }")
    assert (loop.kvs, statuses(loop)["capacity"]) == (None, "failed")


def test_a_list_takes_the_first_series_that_passes():
    loop = loop_result("two-way", flow='"12 м³/ч"', catalog='["ldm-rv111", "ldm-rv113", "teplosila-trv"]')
    assert [[*row[:3], row[3][:8]] for row in table(loop, "Сравнение серий")[1:]] == [
        ["RV 111 R (LDM)", "40", "25", "Мала про"],
        ["RV 113 (LDM)", "50", "40", "Принят"],
        ["TRV (Теплосила)", "50", "32", "Подходит"],
    ]
    assert loop.designation == "RV 113 R 4331-16/40-50"


def test_a_list_in_which_nothing_fits_shows_the_nearest():
    loop = loop_result("two-way", flow='"300 м³/ч"', catalog='["ldm-rv111", "teplosila-trv", "ldm-rv113"]')
    assert loop.kvs is None
    assert "ближайший: DN 200, Kvs 630" in check(loop, "selection").message


def test_the_mixing_valve_names_its_actuator_and_its_ports():
    loop = loop_result("mixing")
    assert loop.as_json()["actuator"] == {"name": "Siemens", "force": 700}
    assert "перед патрубками A и B должны быть по возможности равны" in prose(loop)


SIGMA = 3.5 / math.sqrt(0.18) / 10


@pytest.mark.parametrize(
    ("curve", "travel"),
    [
        ('kind = "linear"\ninitial = 0.02', (SIGMA - 0.02) / 0.98),
        ('kind = "parabolic"\ninitial = 0.02', math.sqrt((SIGMA - 0.02) / 0.98)),
        ('kind = "equal-percentage"\ninitial = 0.02', 1 + math.log(SIGMA) / math.log(50)),
        ('kind = "polynomial"\ncoefficients = [0, 0.5, 0.5]', (math.sqrt(1 + 8 * SIGMA) - 1) / 2),
        ('kind = "table"\npoints = [[0, 0], [0.5, 0.2], [1, 1]]', 0.5 + 0.5 * (SIGMA - 0.2) / 0.8),
    ],
)
def test_the_working_point_on_each_kind_of_characteristic(tmp_path, curve, travel):
    case = one_loop("two-way", catalog='"own"')
    loop = with_series(tmp_path, case, f"[characteristics.curve]\n{curve}", characteristic='"curve"')
    # Fully open, 40 kPa drives 3,5·√(40/(12,25 + 22)) m³/h.
    values(loop, {"travel": travel, "flow_open": 3.7824}, rel=1e-5)
    inherent, installed = figure(loop, "Пропускная").content
    assert inherent.marks[0].points[0] == pytest.approx((travel, SIGMA))
    assert installed.marks[0].points[0] == pytest.approx((travel, 3.5))


def test_the_end_of_the_ldm_spline_is_not_overrun():
    # Kv/Kvs = 0,99, and the curve ends at 0,987.
    loop = loop_result("two-way", flow='"4,2 м³/ч"', margin="1")
    assert (loop.kvs, statuses(loop)["travel"], loop.values.get("travel")) == (10, "warning", None)
