"""A figure that a catalog lacks becomes a requirement. Expected figures are worked out by hand beside each case."""

import pytest

import kvreport
from kvreport.formula.blocks import Paragraph, Part, lacking_input
from kvreport.project.specification import specification
from kvreport.project.summary import summary_table
from tests.support.cases import ROOT, calculated, check
from tests.support.hot_water import CIRCUIT, STEAM, case, loop, required, spaced
from tests.support.notes import figures


def test_z_is_required_everywhere():
    result = calculated(case())
    (valve,) = result.loops
    text = "Z не менее 0,13"
    assert (required(valve, "cavitation"), valve.status) == (("skipped", text), "ok")
    assert valve.values["z_required"] == pytest.approx(80 / (701.325 - 70.18), rel=1e-3)
    (in_json,) = (found for found in valve.as_json()["checks"] if found["id"] == "cavitation")
    assert spaced(in_json["requirement"]) == text
    conclusion = " ".join(block.text for block in valve.sheet.parts[Part.CONCLUSION] if isinstance(block, Paragraph))
    for place in (
        conclusion,
        summary_table([valve]).rows[0][-1],
        " ".join(map(str, specification(result).items[0].cells)),
    ):
        assert "Принята при условии" in spaced(place)
        assert text in spaced(place)


@pytest.mark.parametrize(
    ("drop", "outcome"),
    [(378, ("skipped", "Z не менее 0,6")), (380, ("warning", "Z не менее 0,61")), (506, ("failed", ""))],
)
def test_a_z_that_ordinary_valves_lack(drop, outcome):
    """P1 − Pv is 631.1 kPa."""
    assert required(loop("danfoss-vfs2", dp_valve=f'"{drop} кПа"'), "cavitation") == outcome


def test_the_strictest_mode_binds_though_another_governs():
    modes = 'mode = [{ name = "Зима" }, { name = "Лето", flow = "10 м³/ч", dp_valve = "200 кПа" }]\n'
    result = loop(tail=modes)
    assert (result.mode, required(result, "cavitation")) == ("Зима", ("skipped", "Z не менее 0,32"))
    assert result.values["z_required"] == pytest.approx(200 / 631.1, rel=1e-3)
    assert [mode.values["z_required"] for mode in result.modes] == pytest.approx([0.1268, 0.3169], rel=1e-3)


def test_a_series_without_any_ratings():
    """Kvs 40. At 2 m³/h the valve has 100 − 20/144 kPa, so Kv = 2·√(0.9656/0.9986) = 1.967."""
    result = loop("ridan-vfs2r", flow_min='"2 м³/ч"', medium='{ density = "965,6 кг/м³" }', **CIRCUIT)
    assert [spaced(text) for text in result.requirements] == [
        "PN не менее 6",
        "допустимая температура не ниже 90 °C",
        "пригодность для среды «вода»",
        "перепад закрытия не менее 100 кПа",
        "Z не менее 0,13",
        "диапазон регулирования не менее 21:1",
        "линейная пропускная характеристика",
    ]
    figures_of = {key: result.values[f"{key}_required"] for key in ("pn", "t_max", "dp_max", "rangeability")}
    assert figures_of == pytest.approx({"pn": 6, "t_max": 90, "dp_max": 100, "rangeability": 20.34}, rel=1e-3)


@pytest.mark.parametrize(("key", "check_id"), [("p_in", "pn"), ("p_in", "cavitation"), ("temperature", "temperature")])
def test_lacking_input_names_the_key(key, check_id):
    found = check(loop("ridan-vfs2r", **{key: None}), check_id)
    assert (found.status, found.requirement) == ("skipped", "")
    assert f"({key})" in found.message


@pytest.mark.parametrize(("losses", "wanted"), [(20, "линейная"), (700, "равнопроцентная")])
def test_an_unknown_characteristic(losses, wanted):
    """n = √(losses/dp_open) is about 0.6 and 3.6; ГОСТ 16443-70 wants linear below 1.5 and equal-percentage above 3."""
    result = loop("teplosila-trv", p_in='"12 бар изб."', losses=f'{{ system = "{losses} кПа" }}', flow_min='"5 м³/ч"')
    assert required(result, "travel") == ("skipped", f"{wanted} пропускная характеристика")
    labels = {curve.label for figure in figures(result) if figure.essential for curve in figure.content[0].curves}
    assert len(labels) == 2
    assert f"{wanted.capitalize()} (нужна)" in labels


@pytest.mark.parametrize(
    ("valve", "bar", "outcome"),
    [
        ('pn = 16, material = "grey-iron"', 14.4, ("ok", "")),
        ('pn = 16, material = "grey-iron"', 14.5, ("failed", "")),
        ('pn = 16, material = "ductile-iron"', 15.5, ("ok", "")),
        ("pn = 16", 14.4, ("ok", "")),
        ("pn = 16", 15, ("skipped", "допустимое давление не менее 15 бар при 150 °C")),
        ("pn = 16", 16.5, ("failed", "")),
        ('pn = 16, material = "bronze"', 8, ("skipped", "допустимое давление не менее 8 бар при 150 °C")),
        ("z = 0.5", 15, ("skipped", "PN не менее 25")),
    ],
)
def test_a_body_at_150_degrees(valve, bar, outcome):
    result = loop(None, valve=f"{{ dn = 50, kvs = 40, {valve} }}", temperature='"150 °C"', p_in=f'"{bar} бар изб."')
    assert required(result, "pn") == outcome


def test_rv113_is_of_grey_iron():
    assert check(loop(temperature='"150 °C"', p_in='"16 бар изб."'), "pn").status == "failed"


@pytest.mark.parametrize(
    ("catalog", "outcome"),
    [("ldm-rv113", ("skipped", "пригодность для среды «водяной пар»")), ("teplosila-trv-t", ("ok", ""))],
)
def test_steam_needs_a_series_made_for_it(catalog, outcome):
    keys = STEAM | {"p_in": '"2 бар изб."', "dp_valve": '"1 бар"', "flow": '"1 т/ч"'}
    assert required(loop(catalog, **keys), "media") == outcome


@pytest.mark.parametrize(("bar", "status"), [(6, "ok"), (6.5, "failed")])
def test_vfs2_takes_steam_up_to_6_bar(bar, status):
    assert check(loop("danfoss-vfs2", p_in=f'"{bar} бар изб."', **STEAM), "steam_pressure").status == status


def test_vvf43_has_other_figures_on_steam():
    pinned = '{ size = "100-160" }'
    water, steam = loop("siemens-vvf43", select=pinned), loop("siemens-vvf43", select=pinned, **STEAM)
    assert [(one.designation, one.kvs, one.valve.traits.dp_max.value) for one in (water, steam)] == [
        ("VVF43.100-160", 160, 300),
        ("VVF43.100-160", 150, 1600),
    ]
    assert check(steam, "assumed_size").status == "warning"


def test_a_size_that_exists_only_for_steam_is_not_offered_for_water():
    result = loop("siemens-vvf43", select="{ kvs = 150 }")
    assert (result.status, check(result, "selection").status) == ("failed", "failed")


def showcase(name):
    return kvreport.calculate(kvreport.load_case(ROOT / "cases" / f"{name}.toml")).loops


@pytest.mark.parametrize("name", ["substation", "boiler-house"])
def test_the_showcase_leaves_no_check_open(name):
    assert [(one.tag, found.id) for one in showcase(name) for found in lacking_input(one.checks)] == []


def test_the_boiler_house_orders_products_for_water_and_steam():
    generic = [one.tag for one in showcase("boiler-house") if one.valve.series and not one.valve.series.maker]
    assert generic == ["РК-2", "РК-3"]  # natural gas and fuel oil
