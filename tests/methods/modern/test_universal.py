"""`universal`: the unified formula, the two beside it, and characteristics through points."""

import math

import pytest
from fluids.fittings import Kv_to_K

from tests.support.cases import check, loop_result, one_loop, problems

TRAVELS = [step / 10 for step in range(11)]
DUTY = {"flow": '"3600 кг/ч"', "p_in": '"10 бар абс."', "p_out": '"8 бар абс."', "temperature": None}
GAS = '{ name = "газ", density = "10 кг/м³", heat_capacity_ratio = 1.4 }'


def fitted(curve, **keys):
    points = [[travel, round(40 * curve(travel), 6)] for travel in TRAVELS]
    return loop_result("universal", catalog=None, kv_points=str(points), **keys)


def test_a_liquid_by_all_three_formulas():
    loop = loop_result("universal", medium='{ density = "900 кг/м³" }')
    assert loop.values["kv"] == pytest.approx(20000 / math.sqrt(1.5 * 1000 * 900))
    assert loop.values["kv_55508"] == pytest.approx(loop.values["kv"] * 3.57 / 3.6)
    assert loop.values["zeta"] == pytest.approx(Kv_to_K(loop.kvs, loop.dn / 1000), rel=2e-3)


def test_a_gas_takes_y_from_xt_and_b_from_the_table():
    values = loop_result("universal", **DUTY, medium=GAS, valve="{ xt = 0.5 }").values
    y = 1 - 0.2 / (3 * 0.5)
    assert values["kv"] == pytest.approx(3600 / (y * math.sqrt(2 * 1000 * 10)))
    assert values["kv_55508"] == pytest.approx(3.57e4 * 0.1 / 0.886 * math.sqrt(10 / 2e5), rel=1e-3)


def test_a_choked_gas_is_sized_on_the_critical_drop():
    values = loop_result("universal", **{**DUTY, "p_out": '"2 бар абс."'}, medium=GAS, valve="{ xt = 0.5 }").values
    assert values["kv"] == pytest.approx(3600 / (2 / 3 * math.sqrt(5 * 1000 * 10)))


@pytest.mark.parametrize(("outlet", "status"), [(8, "skipped"), (4, "warning")])
def test_a_mixture_with_a_stated_y(outlet, status):
    medium = '{ name = "влажный пар", phase = "mixture", density = "40 кг/м³" }'
    loop = loop_result("universal", **{**DUTY, "p_out": f'"{outlet} бар абс."'}, medium=medium, expansion_factor="0.9")
    assert loop.values["kv"] == pytest.approx(3600 / (0.9 * math.sqrt((10 - outlet) * 1000 * 40)))
    assert check(loop, "choked").status == status


def test_what_the_formula_ignores_is_a_warning():
    assert check(loop_result("universal", p_out='"0,1 бар изб."'), "choked").status == "warning"
    oil = '{ name = "масло", density = "900 кг/м³", viscosity = "300 сСт" }'
    assert check(loop_result("universal", medium=oil), "viscosity").status == "warning"
    assert loop_result("universal").status == "ok"


@pytest.mark.parametrize(
    ("name", "curve", "inverse"),
    [
        ("linear", lambda u: 0.02 + 0.98 * u, lambda s: (s - 0.02) / 0.98),
        ("parabolic", lambda u: 0.05 + 0.95 * u**2, lambda s: math.sqrt((s - 0.05) / 0.95)),
        ("equal-percentage", lambda u: 0.03 ** (1 - u), lambda s: 1 - math.log(s) / math.log(0.03)),
    ],
)
def test_points_of_a_standard_curve_give_that_curve(name, curve, inverse):
    loop = fitted(curve)
    assert (loop.characteristic, loop.kvs) == (name, 40)
    assert loop.values["fit_error"] < 1e-4
    assert loop.values["travel"] == pytest.approx(inverse(loop.values["kv"] / 40), rel=1e-3)


def test_each_curve_reports_its_error():
    """The best line from σ0 ≥ 0 to 1 through a parabola is σ = l, a quarter off at mid-travel."""
    values = fitted(lambda u: u**2).values
    assert values["fit_error_linear"] == pytest.approx(0.25)
    assert values["fit_error_parabolic"] < 1e-6 < 0.05 < values["fit_error_equal_percentage"]


def test_a_special_curve_falls_back_to_a_polynomial():
    loop = fitted(lambda u: 1.8 * u - 0.8 * u**2)
    assert loop.characteristic == "polynomial"
    assert loop.valve.curve.law.coefficients == pytest.approx((0, 1.8, -0.8))


def test_a_tighter_tolerance_rejects_a_near_fit():
    def curve(u):
        return 0.9 * u + 0.1 * u**2

    assert (fitted(curve).characteristic, fitted(curve, fit_tolerance='"1 %"').characteristic) == (
        "linear",
        "polynomial",
    )


def test_points_that_no_rising_polynomial_follows_are_joined():
    assert fitted(lambda u: 0.01 * u + (0.99 if u > 0.5 else 0)).characteristic == "table"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"kv_points": "[[0, 1], [0.5, 5], [1, 25]]"}, "оставьте kv_points или catalog"),
        ({"catalog": None, "kv_points": "[[0, 1], [0.5, 30], [1, 25]]"}, "должны возрастать"),
        ({"catalog": None, "kv_points": "[[0, 1], [0.5, 5], [0.8, 25]]"}, "точка при полном ходе"),
        ({"catalog": None, "kv_points": "[[0, 1], [0.5, 5], [1, 25]]", "valve": "{ kvs = 40 }"}, "не согласуется"),
        ({"expansion_factor": "0.9"}, "равен единице"),
        ({"medium": '{ name = "смесь", phase = "mixture", density = "40 кг/м³" }'}, "expansion_factor"),
    ],
)
def test_bad_input(keys, words):
    assert words in " ".join(problems(one_loop("universal", **keys)))
