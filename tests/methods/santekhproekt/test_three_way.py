import re

import pytest

from kvreport.formula.blocks import Part
from tests.support.cases import check, loop_result
from tests.support.network import KGF
from tests.support.notes import devices, figures, prose


def three_way(branch=6, **keys):
    """The total flow is 8 m³/h."""
    return loop_result("three-way", equipment_flow=f'"{branch} м³/ч"', **keys)


@pytest.mark.parametrize(("branch", "kvs", "a"), [(2, 27, 1), (4, 27, 1), (6.6, 27, 1), (6.7, 35, 15 / 35)])
def test_the_windows_follow_the_mixing_ratio(branch, kvs, a):
    loop = three_way(branch)
    assert (loop.kvs, loop.values["a"]) == (kvs, a)
    assert ("к байпасу" in prose(loop, Part.CONCLUSION)) == (a < 1)


def test_at_a_half_n_follows_from_the_real_loss():
    values = three_way(4).values
    assert (values["opening"], values["dp_orifice_equipment"]) == (0.5, 0)
    assert values["n"] == pytest.approx(27 * 0.05**0.5 / 4)
    assert values["dp_orifice_bypass"] == pytest.approx(0.05 * KGF)


def test_below_a_half_is_the_mirror_of_above():
    # Equal windows: Kсм 0.25 at σ 0.2 is example 7.5.1 with the branches swapped.
    values = three_way(2, opening=0.2, dp_equipment='"0,001 кгс/см²"').values
    assert (values["n"], values["p"]) == pytest.approx((1.169, 1), abs=1e-3)
    assert (values["flow_closed"], values["flow_extreme"]) == pytest.approx((7.759, 8.11), abs=1e-3)


def test_a_small_mixing_ratio_needs_a_larger_valve():
    # Kv = 10/√0.83 = 10.98 must pass below σ* = 0.25, so Kvs ≥ 43.9 where the margin alone asks for 13.2.
    loop = three_way(10, flow='"40 м³/ч"')
    assert (loop.kvs, loop.values["kv_required"]) == pytest.approx((44, 13.17), abs=0.01)


def test_an_opening_at_the_neutral_point_takes_the_real_loss():
    loop = three_way(opening=0.75)
    assert (loop.values["dp_orifice_equipment"], loop.values["flow_design"]) == pytest.approx((0, 8))


def test_a_line_without_loss_or_orifice():
    loop = three_way(15, flow='"20 м³/ч"', dp_line='"0 кПа"', opening=0.83)
    assert (loop.status != "failed", loop.values["dp_orifice_line"], "m" in loop.values) == (True, 0, False)
    assert "Требуемые сопротивления получены не полностью" in prose(loop)


@pytest.mark.parametrize(
    ("branch", "keys", "check_id"),
    [
        (9, {}, "equipment_flow"),
        (8, {}, "equipment_flow"),
        (7.8, {}, "selection"),
        (6, {"opening": 0.03}, "opening"),
        (6, {"opening": 0.995}, "opening"),
    ],
)
def test_impossible_data(branch, keys, check_id):
    loop = three_way(branch, **keys)
    assert (check(loop, check_id).status, loop.kvs) == ("failed", None)
    assert not devices(loop, "orifice")


def test_a_ratio_beyond_any_windows_names_the_windows_it_needs():
    # §7.2.7: a < (1 − 0.975)/(0.975·0.2).
    assert "не более 0,128" in check(three_way(7.8), "windows").message
    assert "увеличить расход через байпас" in check(three_way(7.8, select="{ kvs = 35 }"), "opening").message


def test_a_catalog_with_one_kvs():
    assert "kvs2" in check(three_way(catalog='"ldm-rv113"'), "windows").message
    assert check(three_way(catalog='"ldm-rv113"'), "characteristic").status == "warning"
    needs_unequal = check(three_way(7, catalog='"ldm-rv113"'), "windows")
    assert (needs_unequal.status, "kvs2" in needs_unequal.message) == ("failed", True)


def test_pinned_unequal_windows_are_calculated_with_a_warning():
    loop = three_way(select="{ kvs = 35 }")
    assert (loop.kvs, check(loop, "windows").status) == (35, "warning")


def test_no_margin_leaves_the_bypass_window_open():
    assert three_way(margin=1).values["opening"] <= 0.99


def test_the_tolerance_is_the_cases_own():
    assert check(three_way(opening=0.8), "flow_constancy").status == "ok"  # 3.0 % in example 7.5.1
    found = check(three_way(opening=0.8, flow_tolerance='"1 %"'), "flow_constancy")
    assert (found.status, len(re.findall(r"от [\d,]+ до", found.message))) == ("warning", 2)


def test_the_advised_valve_and_opening_meet_the_tolerance():
    keys = {"dp_line": '"0,05 кгс/см²"', "dp_equipment": '"0,12 кгс/см²"'}
    message = check(three_way(**keys, opening=0.8), "flow_constancy").message
    opening = re.search(r"этот же клапан при σ = ([\d,]+)", message)[1]
    assert check(three_way(**keys, opening=f'"{opening}"'), "flow_constancy").status == "ok"


def test_the_charts_are_those_of_the_loop():
    loop = three_way(opening=0.8)
    flows, mixing = figures(loop)[0].content
    total, branch = (dict(curve.points) for curve in flows.curves)
    assert (total[0], total[0.5], total[0.8], branch[0.8]) == pytest.approx((7.759, 8.11, 8, 6), abs=1e-3)
    assert dict(mixing.curves[0].points)[0.8] == pytest.approx(0.75)


@pytest.mark.parametrize(("branch", "opening"), [(6, 0.9), (6, 0.7), (4, 0.6), (2, 0.3)])
def test_a_stated_opening_beyond_the_best_ones_is_calculated_with_a_warning(branch, opening):
    loop = three_way(branch, opening=opening)
    assert (loop.kvs, check(loop, "opening").status) == (27, "warning")
    assert loop.values["dp_valve_design"] == pytest.approx((branch / (opening * 27)) ** 2 * KGF)


def test_a_stated_opening_does_not_force_a_larger_valve():
    # At Kсм = 0.88, σ* is 0.759 for the windows 35/15 and 0.737 for 165/63.
    assert three_way(7.04, opening=0.75).kvs == 35
