"""`cross_check = true` on a loop of any family."""

import math

import pytest

from kvreport.formula.blocks import Part, Table
from kvreport.methods.registry import METHODS
from tests.support.cases import EXPLICIT_MODES, ROOT, VALVE_METHODS, calculated, check, loop_result

CHOKED = {"p_in": '"10 бар абс."', "dp_valve": '"9 бар"', "temperature": '"150 °C"'}


def rivals(loop):
    return {key.removeprefix("kv_by_"): kv for key, kv in loop.values.items() if key.startswith("kv_by_")}


@pytest.mark.parametrize("method", VALVE_METHODS)
def test_every_method_agrees_with_the_others_on_its_starter(method):
    loop, alone = loop_result(method, cross_check="true"), loop_result(method)
    assert check(loop, "cross_check").status == "ok"
    assert list(rivals(loop).values()) == pytest.approx([loop.values["kv"]] * len(rivals(loop)), rel=0.1)
    (table,) = (block for block in loop.sheet.parts[Part.CHECKS] if isinstance(block, Table))
    assert len(table.rows) == 1 + len(rivals(loop)) >= 3
    assert (loop.designation, rivals(alone)) == (alone.designation, {})


@pytest.mark.parametrize(
    "path", [ROOT / "cases/published/santekhproekt.toml", EXPLICIT_MODES], ids=lambda path: path.stem
)
def test_small_loads_branches_and_linked_loops_are_compared_at_their_own_duty(path):
    text = path.read_text("utf-8").replace("[[loop]]\n", "[[loop]]\ncross_check = true\n")
    for loop in calculated(text).loops:
        assert rivals(loop)["universal"] == pytest.approx(loop.values["kv"], rel=0.011), loop.tag


def test_the_soviet_kv_is_one_per_cent_lower():
    loop = loop_result("two-way", cross_check="true")
    assert rivals(loop)["gost"] == pytest.approx(loop.values["kv"] * math.sqrt(0.980665))


def test_a_method_that_ignores_choking_is_warned_about():
    loop = loop_result("universal", cross_check="true", p_out=None, **CHOKED)
    assert check(loop, "cross_check").status == "warning"
    lenient = loop_result("universal", cross_check="true", p_out=None, margin="2.5", **CHOKED)
    assert check(lenient, "cross_check").status == "ok"


def test_only_the_methods_that_the_data_allow():
    own = '{ name = "газ", normal_density = "0,8 кг/м³" }'
    assert rivals(loop_result("gost-gas", cross_check="true")).keys() == {"gost_2", "universal", "iec"}
    assert check(loop_result("gost-gas", cross_check="true", medium=own), "cross_check").status == "skipped"


def test_a_failed_loop_has_nothing_to_compare():
    loop = loop_result("two-way", cross_check="true", dp_available='"1 кПа"')
    assert "cross_check" not in [found.id for found in loop.checks]


def test_the_boiler_house_has_no_warning():
    loops = calculated((ROOT / "cases/boiler-house.toml").read_text("utf-8")).loops
    assert all(loop.valve and loop.status == "ok" for loop in loops)
    assert {loop.method for loop in loops} == {
        name for name in METHODS if name.startswith(("gost", "iec", "universal"))
    }
