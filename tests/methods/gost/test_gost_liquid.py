"""`gost-liquid` against the examples of ГОСТ 16443-70 and against its formulas worked by hand."""

import math

import pytest
from fluids.control_valve import Reynolds_factor, Reynolds_valve

from kvreport.formula.blocks import Paragraph, Part, Table
from kvreport.formula.text import plain
from tests.support.cases import check, loop_result, one_loop, problems
from tests.support.notes import prose

KGF = 98.0665
BARE = dict.fromkeys(("p_start", "p_end", "losses", "flow_min", "temperature"))
EXAMPLE_2 = BARE | {
    "flow": '"140 м³/ч"',
    "p_in": '"18 ата"',
    "dp_valve": '"16 кгс/см²"',
    "medium": '{ density = "1 г/см³", vapor_pressure = "0,7 кгс/см²" }',
}
EXAMPLE_3 = BARE | {
    "flow": '"10 м³/ч"',
    "flow_min": '"5 м³/ч"',
    "p_start": '"1,69 ата"',
    "p_end": '"1,3 ата"',
    "losses": '{ pipes = "0,014 кгс/см²", other = "0,172 кгс/см²" }',
    "medium": '{ name = "сырьё", density = "0,872 г/см³" }',
}


def liquid(base, **keys):
    return loop_result("gost-liquid", **{**base, **keys})


def table(loop, title):
    return next(block for block in loop.sheet.blocks() if isinstance(block, Table) and block.title == title)


def remarks(loop):
    return " ".join(b.text for b in loop.sheet.blocks() if isinstance(b, Paragraph) and b.kind == "note")


def oil(viscosity, valve, **keys):
    medium = f'{{ name = "мазут", density = "0,99 г/см³", viscosity = "{viscosity} см²/с" }}'
    return liquid(BARE, flow='"10 м³/ч"', dp_valve='"2,5 кгс/см²"', medium=medium, catalog=None, valve=valve, **keys)


@pytest.mark.parametrize(("reynolds", "psi"), [(120, 1.40), (188, 1.27), (240, 1.22), (2001, 1)])
def test_psi_meets_the_published_readings(reynolds, psi):
    loop = oil(3530 * 10 / (reynolds * 50), '{ dn = 50, kvs = 12, body = "single-seat" }')
    assert loop.values["psi"] == pytest.approx(psi, abs=0.005)
    assert ("аппроксимация" in remarks(loop)) == (psi > 1)


def test_psi_of_another_body_is_the_inverse_of_fr():
    values = oil(5.9, '{ dn = 50, kvs = 25, body = "double-seat", fl = 0.85, fd = 0.32 }').values
    needed = values["kv"] * values["psi"]
    reynolds = Reynolds_valve(5.9e-4, 10, 50, 0.85, 0.32, needed)
    assert 1 / values["psi"] == pytest.approx(Reynolds_factor(0.85, needed, 50, reynolds, full_trim=False))


def test_a_stated_psi_wins():
    assert oil(5.9, "{ dn = 50, kvs = 25 }", psi="1.1").values["kv_required"] == pytest.approx(1.2 * 1.1 * 6.293, 1e-4)


def test_a_viscous_liquid_with_no_size_is_a_warning():
    assert check(oil(5.9, None), "viscosity").status == "warning"
    assert check(oil(0.01, None), "viscosity").status == "skipped"


def test_the_first_size_of_example_2():
    values = liquid(EXAMPLE_2, select="{ kvs = 40 }").values
    assert [values["zeta"], values["kc"], values["dp_cavitation"] / KGF] == pytest.approx([6.12, 0.51, 8.8], rel=0.003)


def test_between_onset_and_choking_the_real_drop_is_kept():
    loop = liquid(EXAMPLE_2, dp_valve='"8 кгс/см²"', select="{ dn = 80 }")
    assert loop.values["kv"] == pytest.approx(140 / math.sqrt(8))
    assert check(loop, "cavitation").status == "warning"
    assert "действительный перепад" in remarks(loop)


@pytest.mark.parametrize(
    ("valve", "kc", "kc_max"),
    [
        ('body = "single-seat", flow_direction = "under-plug"', 0.85, 0.85),
        ("kc = 0.6, kc_max = 0.7", 0.6, 0.7),
        ("z = 0.55", 0.55, 0.55),
        ("kc_max = 0.3", 0.3, 0.3),
        ('body = "butterfly", fl = 0.6', None, 0.36),
    ],
)
def test_where_the_cavitation_coefficients_come_from(valve, kc, kc_max):
    values = liquid(EXAMPLE_2, catalog=None, valve=f"{{ dn = 80, kvs = 63, {valve} }}").values
    assert (values.get("kc"), values["kc_max"]) == pytest.approx((kc, kc_max))
    assert values["kv"] == pytest.approx(140 / math.sqrt(kc_max * 17.3))


def test_r_scales_the_vapour_pressure():
    values = liquid(EXAMPLE_2, valve="{ kc_max = 0.5 }", vapor_pressure_factor="0.8").values
    assert values["dp_choked"] / KGF == pytest.approx(0.5 * (18 - 0.8 * 0.7))


def test_kc_beyond_the_last_reading_is_extrapolated_with_a_warning():
    loop = liquid(EXAMPLE_2, flow='"10 м³/ч"', catalog=None, valve="{ dn = 50, kvs = 8 }")
    zeta = 25.4 * (math.pi * 25 / 4) ** 2 / 64
    assert loop.values["kc"] == pytest.approx(0.27 - 0.06 * math.log(zeta / 68) / math.log(68 / 35))
    assert check(loop, "kc_range").status == "warning"


def test_cavitation_without_a_vapour_pressure():
    medium = '{ name = "масло", density = "0,9 г/см³" }'
    assert check(liquid(EXAMPLE_2, medium=medium), "cavitation").status == "warning"
    assert check(liquid(EXAMPLE_2, medium=medium, dp_valve='"1 бар"'), "cavitation").status == "skipped"


def test_boiling_fails_and_flashing_warns():
    hot = {"medium": None, "temperature": '"150 °C"'}
    assert check(liquid(EXAMPLE_2, **hot), "flashing").status == "warning"
    assert check(liquid(EXAMPLE_2, **hot, p_in='"4 ата"', dp_valve='"1 бар"'), "boiling").status == "failed"


def test_bodies_compete_as_in_example_3():
    loop = liquid(EXAMPLE_3, catalog='["generic-butterfly", "generic-double-seat"]', select="{ dn = 50 }")
    assert (loop.valve.series.id, loop.kvs, loop.characteristic) == ("generic-double-seat", 25, "linear")
    deviations = {
        row[1]: float(row[5].replace(",", ".")) for row in table(loop, "Выбор пропускной характеристики").rows
    }
    # The standard reads 0.40 and 0.70 off its graphs.
    assert [deviations["Линейная"], deviations["Равнопроцентная"]] == pytest.approx([0.4, 0.7], abs=0.07)
    assert deviations["Заслоночная"] > deviations["Линейная"]


def test_a_large_n_calls_for_equal_percentage():
    loop = liquid(EXAMPLE_3, losses='{ pipes = "0,33 кгс/см²" }')
    assert loop.characteristic == "equal-percentage"
    n, low, high = (loop.values[key] for key in ("n", "q_min", "q_max"))
    flows = (low + (high - low) * step / 1000 for step in range(1001))
    worst = max(abs(math.log(25) * q * (1 - n**2 * q**2 / (1 + n**2)) - 1) for q in flows)
    assert loop.values["gain_deviation"] == pytest.approx(worst, rel=1e-4)


def test_a_wanted_equal_percentage_curve():
    loop = liquid(EXAMPLE_3, flow_characteristic='"equal-percentage"', gain_tolerance="0.5")
    n, high = loop.values["n"], loop.values["q_max"]
    assert loop.characteristic == "equal-percentage"
    assert loop.values["gain_deviation"] == pytest.approx(math.log(25) * high**3 * n**2 / (1 + n**2))
    assert check(loop, "gain_deviation").status == "warning"


def test_the_angle_of_a_butterfly_valve():
    values = liquid(EXAMPLE_3, catalog='"generic-butterfly"').values
    assert values["angle_max"] == pytest.approx(60 + 10 * (20.675 / 40 - 0.494) / (0.698 - 0.494), rel=1e-4)


def test_losses_from_pipe_runs():
    runs = (
        '[{ length = "40 м", diameter = "80 мм", friction = 0.03, local = [0.5, 4.5] }, '
        '{ length = "10 м", diameter = "65 мм", friction = 0.035, side = "after" }]'
    )
    values = liquid(EXAMPLE_3, losses=None, pipe_runs=runs).values
    head = {bore: 872 * (10 / 3600 / (math.pi * bore**2 / 4)) ** 2 / 2000 for bore in (0.08, 0.065)}
    before, after = (0.03 * 40 / 0.08 + 5) * head[0.08], 0.035 * 10 / 0.065 * head[0.065]
    assert values["dp_losses"] == pytest.approx(before + after)
    assert (values["p_in"], values["p_out"]) == pytest.approx((1.69 * KGF - before, 1.3 * KGF + after))


def test_losses_from_measured_pressures():
    measured = {"losses": None, "p_in": '"1,6 ата"', "p_out": '"1,35 ата"', "height_over_end": '"2 м"'}
    values = liquid(EXAMPLE_3, **measured).values
    assert values["dp_losses"] / KGF == pytest.approx(0.09 + 0.05 + 0.2 * 0.872)
    assert values["dp_valve"] / KGF == pytest.approx(0.25)


def test_measured_pressures_that_rise_along_a_level_line():
    loop = liquid(EXAMPLE_3, losses=None, p_in='"1,75 ата"', p_out='"1,6 ата"')
    assert check(loop, "pressure_order").status == "warning"


@pytest.mark.parametrize(("height", "lift"), [(1, 0.0), (-1, -0.0872)])
def test_a_valve_at_an_unknown_level_counts_as_at_the_top(height, lift):
    values = liquid(EXAMPLE_3, height_over_end=f'"{height} м"').values
    assert values["dp_valve"] / KGF == pytest.approx(0.204 + height * 0.0872)
    assert values["p_in"] / KGF == pytest.approx(1.69 - 0.186 + lift)


@pytest.mark.parametrize(
    ("keys", "check_id"),
    [
        ({"losses": '{ pipes = "0,39 кгс/см²" }'}, "dp_valve"),
        ({"losses": None, "dp_valve": '"1 кгс/см²"'}, "dp_valve"),
        ({"flow_min": '"11 м³/ч"'}, "flow_min"),
        ({"flow": '"5000 м³/ч"'}, "selection"),
    ],
)
def test_impossible_duties(keys, check_id):
    loop = liquid(EXAMPLE_3, **keys)
    assert (check(loop, check_id).status, loop.valve) == ("failed", None)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        (BARE, "нужен ключ dp_valve"),
        ({"p_end": None}, "нужен ключ p_end"),
        ({"losses": None}, "нужен pipe_runs или losses"),
        ({"dp_valve": '"1 бар"'}, "удалите dp_valve или потери"),
        (BARE | {"p_in": '"2 ата"', "p_out": '"3 ата"'}, "должно быть меньше p_in"),
        (BARE | {"p_in": '"2 ата"', "dp_valve": '"3 бар"'}, "меньше абсолютного давления"),
        (BARE | {"dp_valve": '"1 бар"', "height_over_end": '"1 м"'}, "только вместе с p_start"),
        ({"pipe_runs": '[{ length = "1 м", friction = 0.03 }]'}, "нужен ключ diameter"),
    ],
)
def test_bad_input(keys, words):
    assert words in plain(" ".join(problems(one_loop("gost-liquid", **keys))))


def test_zeta_is_given_without_any_pressure():
    loop = loop_result("gost-liquid", **BARE, dp_valve='"1,5 кгс/см²"')
    assert (loop.dn, loop.kvs, loop.values["zeta"]) == pytest.approx((50, 40, 6.12), abs=0.005)  # example 2, step 4


def test_a_fast_liquid_is_remarked_on_where_no_limit_is_stated():
    # 40 m³/h in DN 50 is 5.7 m/s, and in DN 80 it is 2.2.
    assert "возможен шум" in prose(loop_result("gost-liquid"), Part.CONCLUSION)
    assert "возможен шум" not in prose(loop_result("gost-liquid", select="{ dn = 80 }"), Part.CONCLUSION)


def test_the_size_of_the_last_reading_is_not_an_extrapolation():
    # DN 50 with Kvs 12 has ζ = 68.004 and Kc = 0.27: table 7 of the Сантехпроект appendix.
    loop = loop_result("gost-liquid", catalog='"generic-single-seat"', flow='"12 м³/ч"', flow_min=None)
    assert (loop.kvs, loop.values["kc"]) == pytest.approx((12, 0.27), abs=1e-4)
    assert "kc_range" not in {found.id for found in loop.checks}
