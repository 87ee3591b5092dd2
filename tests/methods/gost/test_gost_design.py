"""`gost-design` around example 4 of ГОСТ 16443-70."""

import pytest

from kvreport.formula.blocks import Part, Table
from kvreport.hydraulics.characteristics import EqualPercentage, Linear
from kvreport.methods.gost.admissible import Tolerance
from tests.support.cases import check, loop_result, one_loop, problems
from tests.support.notes import prose

KGF = 98.0665
EXAMPLE_4 = {
    "losses": '{ pipes = "0,014 кгс/см²", other = "0,172 кгс/см²" }',
    "medium": '{ name = "сырьё", density = "0,872 г/см³", viscosity = "0,008 см²/с" }',
}


def design(**keys):
    return loop_result("gost-design", **{**EXAMPLE_4, **keys})


def test_admissible_n_as_the_standard_reads_them_off_its_graphs():
    tolerance = Tolerance("linear", 0.5, 5 / 12, 10 / 12)
    assert tolerance.ranges(Linear()) == [pytest.approx((0, 1.6), rel=0.06)]
    assert tolerance.ranges(EqualPercentage()) == [pytest.approx((1.5, 10), rel=0.15)]


def test_the_preliminary_flows_and_the_regime():
    values = design().values
    got = [values[key] for key in ("q_max_preliminary", "q_min_preliminary", "reynolds")]
    assert got == pytest.approx([0.834, 0.417, 44200], rel=0.002)


def test_a_butterfly_valve_competes():
    loop = design(catalog='["generic-butterfly", "generic-double-seat"]')
    assert (loop.valve.series.id, loop.dn, loop.kvs) == ("generic-double-seat", 50, 40)
    loose = design(catalog='["generic-butterfly", "generic-double-seat"]', gain_tolerance="1.2")
    assert (loose.valve.series.id, loose.kvs) == ("generic-butterfly", 60)


def test_the_source_lifts_the_liquid():
    lifted = design(height_over_end='"-10 м"').values["p_start"]
    assert lifted / KGF == pytest.approx(1.3 + 0.872 * (12 / 40) ** 2 + 0.186 + 0.872)


def test_the_designed_line_gives_its_valve_back_to_the_method_for_a_known_one():
    runs = '[{ length = "30 м", diameter = "50 мм", friction = 0.03, local = 4 }]'
    designed = design(pipe_runs=runs.replace('diameter = "50 мм", ', ""), height_over_end='"-3 м"')
    line = {key: f'"{designed.values[key]} кПа абс."' for key in ("p_start", "p_end")}
    flows = {"flow": '"10 м³/ч"', "flow_min": '"5 м³/ч"', "height_over_end": '"-3 м"'}
    known = loop_result("gost-liquid", **EXAMPLE_4, **line, **flows, pipe_runs=runs)
    assert known.values["kv_required"] == pytest.approx(designed.kvs)


def test_the_valve_is_no_wider_than_a_stated_pipe():
    loop = design(pipe_dn="40", design_velocity=None)
    assert (loop.dn, loop.kvs, loop.characteristic) == (40, 25, "linear")


def test_without_a_series_the_admissible_kvs_are_listed():
    loop = design(catalog=None)
    assert (loop.status, loop.valve) == ("ok", None)
    rows = next(block.rows for block in loop.sheet.blocks() if isinstance(block, Table))
    assert [row[0] for row in rows] == ["Линейная", "Равнопроцентная"]


@pytest.mark.parametrize(
    ("keys", "check_id"),
    [
        ({"medium": '{ name = "мазут", density = "0,99 г/см³", viscosity = "5,9 см²/с" }'}, "turbulent"),
        ({"gain_tolerance": "0.001"}, "selection"),
        ({"catalog": '"generic-butterfly"', "pipe_dn": "40", "design_velocity": None}, "selection"),
        ({"catalog": None, "valve": "{ dn = 50, kvs = 40 }"}, "selection"),
        ({"height_over_end": '"40 м"'}, "p_start"),
    ],
)
def test_what_cannot_be_designed(keys, check_id):
    loop = design(**keys)
    assert (loop.status, loop.valve) == ("failed", None)
    assert any(found.id == check_id and found.status == "failed" for found in loop.checks)


def test_the_real_range_may_leave_the_tolerance():
    assert check(design(losses='{ pipes = "0,8 кгс/см²" }'), "gain_deviation").status == "warning"


@pytest.mark.parametrize("key", ["flow_min", "p_end", "losses"])
def test_what_the_method_needs(key):
    assert f"нужен ключ {key}" in problems(one_loop("gost-design", **{key: None}))[0]


@pytest.mark.parametrize(("flow", "status"), [(6, "ok"), (10.5, "warning"), (30, "failed")])
def test_choking_fails_only_a_valve_that_cannot_pass_its_flow(flow, status):
    # ΔP = (1.2·Q/10)² is 0.52, 1.59 and 13; 0.65·(1 + ΔP − 0.5) is 0.66, 1.36 and 8.75, against 13/1.2² = 9.
    loop = design(
        flow=f'"{flow} м³/ч"',
        flow_min=f'"{flow / 2} м³/ч"',
        p_end='"1 ата"',
        medium='{ density = "1 г/см³", vapor_pressure = "0,5 кгс/см²" }',
        select="{ kvs = 10 }",
        gain_tolerance=1,
    )
    assert check(loop, "choked").status == status


def test_the_conclusion_gives_the_flow_through_the_open_valve():
    # ΔPс = 0.186 + 0.0785; Q = √(ΔPс/0.872)/√(1/21.65² + 1/40²) = 10.49, far below η·Qmax = 12.
    assert "пропустит 10,49" in prose(design(), Part.CONCLUSION)
