"""A known valve gives the flow or the drop that its loop leaves out."""

import math
import random

import pytest

from kvreport.formula.text import plain
from tests.methods.test_printed_formulas import redo
from tests.support.cases import calculated, check, loop_result, one_loop, problems

VALVE = "{ dn = 25, kvs = 10 }"


def toml(method, **keys):
    return "".join(f"{key} = {value}\n" for key, value in {"tag": '"1"', "method": f'"{method}"', **keys}.items())


def solved(method, more="", **keys):
    return calculated("[[loop]]\n" + toml(method, **keys) + more).loops[0]


def text_of(loop, check_id):
    return check(loop, check_id).message.replace("\u00a0", " ")


def test_the_flow_and_the_drop_of_water():
    assert solved("two-way", valve=VALVE, dp_valve='"0,5 бар"').values["flow"] == pytest.approx(10 * 0.5**0.5)
    loop = solved("two-way", valve=VALVE, flow='"5 м³/ч"', p_in='"3 бар абс."', margin=1.3)
    assert (loop.values["dp_valve"], loop.values["p_out"]) == pytest.approx((25, 275))
    assert (loop.status, loop.values["kv_required"]) == ("ok", pytest.approx(10))


def test_the_note_marks_the_value_as_sought_and_gives_the_answer():
    loop = solved("two-way", valve=VALVE, dp_valve='"0,5 бар"')
    assert "7,071 м³/ч (искомое значение)" in [plain(given.shown) for given in loop.sheet.inputs]
    paragraphs = [plain(getattr(block, "text", "")) for block in loop.sheet.blocks()]
    assert "При полном открытии и перепаде 50 кПа арматура пропускает 7,071 м³/ч." in paragraphs


def test_a_valve_in_cv():
    loop = solved("two-way", valve="{ dn = 32, cv = 18.5 }", dp_valve='"1 psid"')
    assert loop.values["flow"] == pytest.approx(18.5 * 0.2271247, rel=1e-3)
    assert any(plain(given.shown).startswith("18,5 (") for given in loop.sheet.inputs)
    assert "одно и то же" in problems(one_loop("two-way", catalog=None, valve="{ kvs = 16, cv = 18.5 }"))[0]


@pytest.mark.parametrize(("curve", "share"), [("linear", 0.6), ("equal-percentage", 0.04**0.4)])
def test_a_stated_travel(curve, share):
    spec = f'{{ kind = "{curve}", initial = {0 if curve == "linear" else 0.04} }}'
    valve = f'{{ dn = 25, kvs = 10, characteristic = "own", characteristics = {{ own = {spec} }} }}'
    loop = solved("two-way", valve=valve, dp_valve='"1 бар"', travel='"60 %"')
    assert (loop.values["flow"], loop.values["travel"]) == pytest.approx((10 * share, 0.6))


def test_a_travel_needs_a_characteristic_and_something_to_find():
    assert "characteristic" in text_of(solved("two-way", valve=VALVE, dp_valve='"1 бар"', travel=0.5), "travel")
    assert "уберите travel" in problems(one_loop("two-way", travel=0.5))[0]


def test_a_size_pinned_in_a_catalog():
    keys = {"catalog": '"teplosila-trv"', "dp_valve": '"1 бар"'}
    loop = solved("two-way", **keys, select="{ kvs = 6.3 }")
    assert (loop.kvs, loop.values["flow"]) == (6.3, pytest.approx(6.3))
    assert "закрепить одну" in text_of(solved("two-way", **keys, select="{ dn = 25 }"), "selection")
    assert "нужен ключ flow" in problems("[[loop]]\n" + toml("two-way", **keys))[0]


def test_only_one_of_the_two_may_be_left_out():
    assert len(problems("[[loop]]\n" + toml("two-way", valve=VALVE))) == 2


def test_a_flow_that_the_valve_cannot_pass_says_what_it_can():
    # Choked air: W = 3.16·Kv·(2/3)·√(xT·P1·ρ1), with ρ1 = 1.293·(500/101.325)·(273.15/293.15) = 5.945 kg/m³.
    most = 3.16 * 10 * 2 / 3 * math.sqrt(0.7 * 500 * 5.945)
    keys = {"medium": '"air"', "temperature": '"20 °C"', "p_in": '"5 бар абс."', "valve": "{ kvs = 10, xt = 0.7 }"}
    loop = solved("iec", **keys, flow='"1000 кг/ч"')
    assert loop.status == "failed"
    assert f"{most:.0f}" in text_of(loop, "capacity")
    assert solved("iec", **keys, p_out='"0,5 бар абс."').values["mass_flow"] == pytest.approx(most, rel=1e-3)


@pytest.mark.parametrize("method", ["two-way", "universal", "iec"])
def test_a_liquid_chokes_even_where_the_method_ignores_it(method):
    # At 20 °C: ΔP = 0.8²·(500 − 0.957·2.34) = 318.6 kPa, and Q = 10·√3.186.
    keys = {"temperature": '"20 °C"', "p_in": '"5 бар абс."', "valve": "{ dn = 25, kvs = 10, fl = 0.8 }"}
    loop = solved(method, **keys, dp_valve='"4,5 бар"')
    assert loop.values["flow"] == pytest.approx(17.85, rel=2e-3)
    assert check(loop, "choked").status == "warning"
    assert "— 17,8" in text_of(solved(method, **keys, flow='"19 м³/ч"'), "capacity")


def test_a_fault_of_the_other_keys_is_named():
    loop = solved("two-way", valve=VALVE, dp_valve='"0,5 бар"', temperature='"150 °C"', p_in='"1 бар изб."')
    assert check(loop, "boiling").status == "failed"


def modes(*lines):
    return "".join(f'[[loop.mode]]\nname = "{name}"\n{line}\n' for name, line in zip("АБВ", lines, strict=False))


def test_each_mode_is_solved():
    loop = solved("two-way", modes('flow = "5 м³/ч"', 'flow = "2 м³/ч"'), valve=VALVE)
    assert [mode.values["dp_valve"] for mode in loop.modes] == pytest.approx([25, 4])


def test_a_flow_that_the_modes_give_is_not_sought():
    flows = ['flow = "5 м³/ч"', 'flow = "2 м³/ч"']
    head = "[[loop]]\n" + toml("two-way", valve=VALVE, dp_valve='"1 бар"')
    assert [mode.values["flow"] for mode in calculated(head + modes(*flows)).loops[0].modes] == [5, 2]
    assert "нужен ключ flow" in problems(head + modes(*flows, ""))[0]
    (loop,) = calculated(head + modes(*flows, "travel = 1")).loops
    assert loop.modes[2].values["flow"] == pytest.approx(10)


@pytest.mark.parametrize(
    "method", ["dp-regulator", "pressure-reducer", "back-pressure", "overflow", "mixing", "series", "heat-exchanger"]
)
def test_the_flow_in_the_other_methods(method):
    keys = {"catalog": None, "valve": VALVE}
    flow = loop_result(method, **keys, flow=None).values["flow"]
    assert loop_result(method, **keys, flow=f'"{flow!r} м³/ч"').values["kv"] == pytest.approx(10)


MEDIA = {
    "liquid": (["two-way", "universal", "iec", "gost-liquid"], '"water"', "м³/ч", "flow", (10, 90)),
    "oil": (["iec"], '{ name = "масло", density = "900 кг/м³", viscosity = "300 сСт" }', "м³/ч", "flow", (10, 90)),
    "gas": (["universal", "iec", "gost-gas"], '"natural-gas"', "нм³/ч", "normal_flow", (-20, 90)),
    "steam": (["universal", "iec", "gost-steam"], '"steam"', "кг/ч", "mass_flow", (220, 350)),
}


@pytest.mark.parametrize("phase", MEDIA)
@pytest.mark.parametrize("seed", range(12))
def test_the_forward_calculation_of_the_answer_returns_the_same_kv(phase, seed):
    chance = random.Random(seed)
    methods, medium, unit, flow_key, temperatures = MEDIA[phase]
    method, kvs, inlet = methods[seed % len(methods)], chance.uniform(4, 40), chance.uniform(300, 2000)
    # A method that ignores a liquid's choking cannot return the Kv of a choked flow.
    drop = inlet * chance.uniform(0.01, 0.6 if phase == "liquid" and method in ("two-way", "universal") else 0.95)
    keys = {"medium": medium, "temperature": f'"{chance.uniform(*temperatures):.1f} °C"', "p_in": f'"{inlet} кПа абс."'}
    keys["valve"] = f"{{ dn = 50, kvs = {kvs} }}"
    if method == "iec" and chance.random() < 0.5:
        keys |= {"pipe_in": '"80 мм"', "pipe_out": '"100 мм"'}

    def forward(flow, drop):
        values = solved(method, **keys, flow=f'"{flow!r} {unit}"', dp_valve=f'"{drop!r} кПа"').values
        return values["kv"] * values.get("psi", 1)

    result = calculated("[[loop]]\n" + toml(method, **keys, dp_valve=f'"{drop} кПа"'))
    flow = result.loops[0].values[flow_key]
    assert redo(result)
    assert forward(flow, drop) == pytest.approx(kvs, rel=1e-6)
    less = flow * chance.uniform(0.3, 0.98)
    smaller = solved(method, **keys, flow=f'"{less!r} {unit}"').values["dp_valve"]
    assert smaller < drop
    assert forward(less, smaller) == pytest.approx(kvs, rel=1e-6)
