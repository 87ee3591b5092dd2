"""Media as a case names them: where each property comes from, and what is refused."""

import pytest

from kvreport.formula.blocks import Paragraph, Step
from kvreport.formula.text import plain
from kvreport.methods.registry import METHODS
from tests.support.cases import check, loop_result, one_loop, problems

LIQUID_METHODS = [name for name in METHODS if name not in ("gost-gas", "gost-steam")]
LIQUID_ONLY = [name for name in LIQUID_METHODS if name not in ("universal", "iec", "pressure-reducer", "back-pressure")]


def prose(loop):
    return plain(" ".join(block.text for block in loop.sheet.blocks() if isinstance(block, Paragraph)))


@pytest.mark.parametrize("method", [name for name in LIQUID_METHODS if name != "heat-exchanger"])
def test_a_glycol_serves_in_every_liquid_method(method):
    loop = loop_result(method, medium='"ethylene-glycol 40 %"', temperature='"20 °C"')
    assert loop.values["density"] == pytest.approx(1051.4, rel=0.002)
    assert any("Melinder" in source.entry for source in loop.sheet.sources())


@pytest.mark.parametrize("method", LIQUID_ONLY)
def test_a_gas_in_a_liquid_method_is_refused_at_its_line(method):
    text = one_loop(method, medium='"air"')
    line = text.split("\n").index('medium = "air"') + 1
    assert any(found.startswith(f"{line}: ") and "только жидкости" in found for found in problems(text))


@pytest.mark.parametrize("method", ["gost-liquid", "gost-design", "universal", "iec"])
def test_a_heat_load_replaces_the_flow_as_a_step(method):
    keys = {"heat_load": '"1 МВт"', "t_supply": '"90 °C"', "t_return": '"70 °C"', "flow": None, "temperature": None}
    loop = loop_result(method, **keys)
    assert loop.values["mass_flow"] == pytest.approx(3600 * 1000 / (4.187 * 20))
    assert loop.values["flow"] == pytest.approx(loop.values["mass_flow"] / 965.4, rel=1e-3)
    assert any(isinstance(block, Step) and block.result.term.key == "mass_flow" for block in loop.sheet.blocks())
    assert "kv" in loop.values


@pytest.mark.parametrize("name", ["Этиленгликоль 40 %", "ethylene glycol, 40%", "ETHYLENE-GLYCOL 40,0 %"])
def test_spellings_of_a_glycol(name):
    assert loop_result("universal", medium=f'"{name}"').loop.medium.solution.share == 0.4


def test_a_stated_property_wins_and_lifts_the_range():
    medium = '{ name = "propylene-glycol 30 %", density = "970 кг/м³" }'
    loop = loop_result("iec", medium=medium, temperature='"120 °C"')
    assert loop.values["density"] == 970
    assert loop.values["vapor_pressure"] == pytest.approx(198.67, rel=1e-4)
    assert check(loop, "viscosity").status == "skipped"


def test_dynamic_viscosity_is_divided_by_density():
    medium = '{ name = "масло", density = "880 кг/м³", viscosity = "44 мПа·с" }'
    assert loop_result("gost-liquid", medium=medium).values["viscosity"] == pytest.approx(50)
    assert loop_result("iec", medium=medium).values["viscosity"] == pytest.approx(50)


@pytest.mark.parametrize("method", ["gost-gas", "universal", "iec"])
@pytest.mark.parametrize(
    ("flow", "mass"),
    [
        ("1000 нм³/ч", 1293),
        ("1000 ст.м³/ч", 1293 * 273.15 / 293.15),
        ("1000 м³/ч", 1293 * (500 / 101.325) * (273.15 / 323.15)),
    ],
)
def test_three_kinds_of_gas_volume(method, flow, mass):
    keys = {"medium": '"air"', "temperature": '"50 °C"', "p_in": '"500 кПа абс."', "p_out": '"400 кПа абс."'}
    by_volume = loop_result(method, flow=f'"{flow}"', **keys).values
    assert by_volume["mass_flow"] == pytest.approx(mass)
    assert by_volume["kv"] == pytest.approx(loop_result(method, flow=f'"{mass} кг/ч"', **keys).values["kv"])


def test_computed_properties_are_printed_with_their_origin():
    gas = prose(loop_result("gost-gas"))
    assert "типовое значение для газа, близкого по составу к метану) принимают равной γн = 0,73 кг/м³" in gas
    assert "газ считают идеальным" in gas
    assert any("IAPWS R7-97" in source.entry for source in loop_result("gost-steam").sheet.sources())


def test_a_stated_density_gives_the_compressibility():
    ideal = 0.73 * (6 * 98.0665 / 101.325) * (273.15 / 293.15)
    loop = loop_result("gost-gas", medium=f'{{ name = "natural-gas", density = "{ideal / 0.9} кг/м³" }}')
    assert loop.values["compressibility"] == pytest.approx(0.9)


def test_a_normal_density_typed_as_the_inlet_density_fails_the_loop():
    loop = loop_result("gost-gas", medium='{ name = "natural-gas", density = "0,73 кг/м³" }', variant="2")
    assert check(loop, "density").status == "failed"
    assert "kv" not in loop.values


def test_an_ideal_gas_at_high_pressure_is_a_warning():
    assert check(loop_result("gost-gas", p_in='"6 МПа абс."'), "compressibility").status == "warning"


@pytest.mark.parametrize(
    ("method", "keys", "words"),
    [
        ("gost-steam", {"temperature": '"150 °C"'}, "вода, а не пар: температура насыщения 190,7 °C"),
        ("iec", {"medium": '"steam"'}, "вода, а не пар"),
        ("gost-steam", {"temperature": '"900 °C"'}, "до 800 °C"),
        ("gost-steam", {"p_in": '"30 МПа абс."'}, "до 22 МПа"),
        ("gost-steam", {"medium": '"air"'}, "только водяной пар"),
        ("gost-gas", {"medium": '"steam"'}, "gost-steam"),
        ("gost-gas", {"medium": '"water"'}, "gost-liquid"),
        ("gost-gas", {"temperature": None}, "нужен ключ temperature"),
        ("gost-gas", {"temperature": '"20 K"'}, "может быть жидкостью"),
        ("gost-gas", {"flow_min": '"500 м³/ч"'}, "так же задайте и flow_min"),
        ("gost-gas", {"medium": '{ name = "азот", phase = "gas" }'}, "normal_density, molar_mass или density"),
        ("gost-gas", {"medium": '{ name = "азот", molar_mass = "28 г/моль" }', "variant": "2"}, "heat_capacity_ratio"),
        ("iec", {"flow": '"60 нм³/ч"'}, "измеряют только газ"),
        ("iec", {"medium": '"steam"', "flow": '"60 нм³/ч"', "temperature": None}, "измеряют только газ"),
        ("iec", {"medium": '{ name = "азот", density = "7 кг/м³" }'}, "мала для жидкости"),
        ("iec", {"medium": '{ name = "water", phase = "gas" }'}, "вода — жидкость"),
        ("iec", {"medium": '{ name = "air", vapor_pressure = "1 кПа" }'}, "к этой среде не относится"),
        ("iec", {"medium": '{ name = "смесь", phase = "mixture", density = "50 кг/м³" }'}, "universal"),
        ("two-way", {"medium": '"ethylene-glycol"'}, "массовую долю"),
        ("two-way", {"medium": '"ethylene-glycol 80 %"'}, "не больше 60 %"),
        ("two-way", {"medium": '"ethylene-glycol 40 %"', "temperature": '"120 °C"'}, "до 100 °C"),
        ("two-way", {"medium": '"ethylene-glycol 40 %"', "temperature": '"-40 °C"'}, "замерзание"),
        ("two-way", {"medium": '"ethylene-glycol 40 %"', "temperature": None}, "нужен ключ temperature"),
        ("two-way", {"medium": '"watr"'}, "возможно, имелось в виду «water»"),
    ],
)
def test_bad_media(method, keys, words):
    found = problems(one_loop(method, **keys))
    assert any(words in plain(problem) and not problem.startswith("None") for problem in found), found


def test_steam_that_turns_out_wet_at_a_calculated_pressure_fails_the_loop():
    line = {"p_start": '"13 бар абс."', "p_end": '"9 бар абс."', "losses": '{ pipes = "1 бар" }'}
    loop = loop_result("gost-steam", p_in=None, p_out=None, temperature='"150 °C"', **line)
    assert "вода, а не пар" in check(loop, "medium").message


def test_the_specific_gravity_of_a_liquid_is_against_water():
    keys = {"flow": '"100 m3/hr"', "p_out": None, "dp_valve": '"1 bar"', "pipe_in": None, "pipe_out": None}
    loop = loop_result("iec", **keys, medium='{ name = "liquid", specific_gravity = 0.9 }')
    assert loop.values["kv"] == pytest.approx(100 * 0.9**0.5)
    assert any(
        given.shown.replace("\u00a0", " ").startswith("0,9 от плотности воды (899,") for given in loop.sheet.inputs
    )


@pytest.mark.parametrize("keys", ['name = "natural-gas"', 'name = "gas", phase = "gas"'])
def test_the_specific_gravity_of_a_gas_is_against_air(keys):
    loop = loop_result("gost-gas", medium=f"{{ {keys}, specific_gravity = 0.6 }}")
    assert loop.values["normal_density"] == pytest.approx(0.6 * 1.293)


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        ('name = "fuel gas"', "укажите phase"),
        ('name = "steam"', "только для"),
        ('density = "900 кг/м³"', "одно и то же"),
    ],
)
def test_a_specific_gravity_that_is_not_clear(keys, cause):
    (message,) = problems(one_loop("iec", medium=f"{{ {keys}, specific_gravity = 0.6 }}"))
    assert cause in message
