"""What the four methods do alike."""

import pytest

from kvreport.catalog.library import Library
from kvreport.formula.blocks import Part
from kvreport.methods.registry import METHODS
from tests.support.cases import check, loop_result, one_loop, problems
from tests.support.network import KGF
from tests.support.notes import devices, figures, prose

NAMES = ["series", "heat-exchanger", "bypass", "three-way"]
each_method = pytest.mark.parametrize("method", NAMES)


@each_method
def test_the_values_that_modes_tabulate(method):
    loop = loop_result(method)
    assert loop.status != "failed"
    assert {"flow", "dp_valve", "kv", "kv_required", "dp_open", "velocity"} <= loop.values.keys()
    assert check(loop, "cavitation")


@each_method
def test_a_heat_load_replaces_the_flow(method):
    load = loop_result(method).values["flow"] * 977.8 * 4.187 * 20 / 3600  # water at 70 °C is 977.8 kg/m³
    keys = {"t_supply": '"70 °C"', "t_return": '"50 °C"', "temperature": None}
    loop = loop_result(method, flow=None, heat_load=f'"{load} кВт"', **keys)
    assert loop.values["flow"] == pytest.approx(loop_result(method).values["flow"], rel=1e-3)
    assert "по тепловой нагрузке" in prose(loop)
    assert loop.status != "failed"


@each_method
def test_every_orifice_is_drawn_ordered_and_in_the_conclusion(method):
    loop = loop_result(method, **({"flow": '"0,64 м³/ч"'} if method == "heat-exchanger" else {}))
    bores = [value for key, value in loop.values.items() if key.startswith("orifice_bore")]
    assert len(devices(loop, "orifice")) == len(loop.sheet.accessories) == len(bores) > 0
    for bore in bores:
        assert f"диаметром {round(bore, 1):g} мм".replace(".", ",") in prose(loop, Part.CONCLUSION)


@each_method
def test_any_catalog_of_the_right_kind_gives_a_valve_or_a_reason(method):
    for series in Library().values():
        if METHODS[method].model.kind in series.kinds:
            loop = loop_result(method, catalog=f'"{series.id}"')
            failed = [found.id for found in loop.checks if found.status == "failed"]
            assert (failed[0] == "selection") if failed else loop.kvs >= loop.values["kv_required"], series.id
            assert all(found.comment for found in loop.checks if found.status == "skipped")


@each_method
def test_without_a_catalog_only_kv_is_given(method):
    loop = loop_result(method, catalog=None)
    assert (loop.status, loop.kvs) == ("ok", None)
    assert loop.values["kv_required"] > loop.values["kv"] > 0


@each_method
def test_a_valve_of_the_case_without_dn(method):
    loop = loop_result(method, catalog=None, valve="{ kvs = 40 }")
    assert (loop.kvs, check(loop, "characteristic").status) == (40, "skipped")
    assert figures(loop)


@pytest.mark.parametrize(
    ("method", "key"), [("series", "dp_equipment"), ("heat-exchanger", "dp_network"), ("three-way", "dp_line")]
)
def test_losses_above_the_available_drop(method, key):
    loop = loop_result(method, **{key: '"6 кгс/см²"'})
    assert "Потери поглощают весь перепад" in check(loop, "dp_valve").message
    assert (loop.status, loop.kvs, loop.sheet.accessories) == ("failed", None, [])
    assert figures(loop, Part.TASK)


@pytest.mark.parametrize("keys", [{"p_end": '"12 кгс/см² абс."'}, {"height_over_end": '"-60 м"'}])
def test_no_drop_on_the_section(keys):
    assert check(loop_result("series", **keys), "dp_available").status == "failed"


@pytest.mark.parametrize(
    ("keys", "margin"),
    [
        ({"straight_after": '"759 мм"'}, 1.4),
        ({"straight_after": '"760 мм"'}, 1.2),
        ({"straight_after": None}, 1.4),
        ({"margin": 1.3}, 1.3),
    ],
)
def test_the_margin_follows_the_straight_run(keys, margin):
    values = loop_result("series", **keys).values
    assert values["kv_required"] / values["kv"] == pytest.approx(margin)


def test_heights_are_signed():
    values = loop_result("series", height_over_end='"-3 м"', height_over_valve='"2 м"').values
    assert values["dp_available"] == pytest.approx((9.7 - 4.5 - 0.3) * KGF)
    assert values["p_in"] == pytest.approx((9.7 - 0.15 - 0.22 + 0.2) * KGF)


def test_pn_is_held_against_the_pressure_at_a_closed_valve():
    # 9.7 kgf/cm² absolute is 8.50 bar gauge, and 20 m of water add 1.96.
    assert check(loop_result("series", valve="{ pn = 10 }"), "pn").status == "ok"
    assert check(loop_result("series", valve="{ pn = 10 }", height_over_valve='"20 м"'), "pn").status == "failed"
    assert "(p_start)" in check(loop_result("heat-exchanger", valve="{ pn = 10 }"), "pn").message


@pytest.mark.parametrize("method", NAMES[1:])
def test_a_viscous_liquid_is_flagged_where_the_method_ignores_viscosity(method):
    oil = '{ name = "масло", density = "900 кг/м³", viscosity = "%s" }'
    assert check(loop_result(method, medium=oil % "200 сСт"), "viscosity").status == "warning"
    assert check(loop_result(method, medium=oil % "1 сСт"), "viscosity").status == "ok"


@pytest.mark.parametrize(
    ("method", "keys", "words"),
    [
        ("series", {"p_end": None}, "нужен ключ p_end"),
        ("series", {"dp_available": '"1 бар"'}, "уберите его или p_end"),
        ("series", {"pipe_od": None}, "нужен ключ pipe_od"),
        ("series", {"catalog": '"1979-27ch905"'}, "нужен двухходовой"),
        ("heat-exchanger", {"t_return": None}, "нужен ключ t_return"),
        ("heat-exchanger", {"cavitation": '"actual"'}, "нужен ключ p_start"),
        ("bypass", {"equipment_flow": '"9 т/ч"'}, "так же задайте"),
        ("three-way", {"opening": 1}, "opening"),
        ("three-way", {"opening": 0}, "opening"),
    ],
)
def test_bad_keys(method, keys, words):
    (problem,) = problems(one_loop(method, **keys))
    assert words in problem
