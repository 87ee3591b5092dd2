"""`[defaults]`: which loops take a value, what displaces it, and where its errors point."""

import tomllib

import pytest

from kvreport.methods.registry import METHODS
from kvreport.project.layers import not_defaults
from tests.support.cases import calculated, one_loop, problems
from tests.support.notes import prose


def origins(loop):
    return {".".join(found.path): found.origin for found in loop.inputs}


@pytest.mark.parametrize("method", METHODS)
def test_any_key_of_any_method_can_be_a_default(method):
    shared = {key: value for key, value in METHODS[method].starter.items() if key not in not_defaults()}
    defaults = "[defaults]\n" + "".join(f"{key} = {value}\n" for key, value in shared.items())
    result = calculated(defaults + one_loop(method, **dict.fromkeys(shared)))
    assert result.as_json() == calculated(one_loop(method)).as_json()
    assert {found.path[0] for found in result.loops[0].inputs if found.origin == "defaults"} == shared.keys()


def test_a_loop_wins_and_a_method_without_the_key_ignores_it():
    defaults = '[defaults]\nflow_min = "0,5 м³/ч"\np_in = "7 бар изб."\n'
    valve, regulator = calculated(
        defaults + one_loop("two-way", flow_min=None) + one_loop("dp-regulator", p_in=None)
    ).loops
    assert (valve.values["flow_min"], valve.values["p_in"]) == pytest.approx((0.5, 701.325))
    assert regulator.values["p_in"] == pytest.approx(801.325)
    assert (origins(valve)["flow_min"], origins(valve)["p_in"]) == ("defaults", "loop")
    assert "flow_min" not in origins(regulator)
    assert "из общих данных проекта: наименьший расход (0,5 м³/ч)." in prose(valve)


def test_a_table_of_the_loop_replaces_the_default_whole():
    (loop,) = calculated('[defaults]\nlosses = { filter = "5 кПа" }\n' + one_loop("two-way")).loops
    assert loop.values["dp_valve"] == 18


@pytest.mark.parametrize(
    ("default", "keys"),
    [
        ('heat_load = "100 кВт"', {}),
        ('dp_available = "400 кПа"', {"dp_available": None, "dp_valve": '"18 кПа"'}),
        ('catalog = "ldm-rv113"\nselect = { dn = 65 }', {"catalog": None, "valve": "{ dn = 25, kvs = 10 }"}),
        ("valve = { dn = 50, kvs = 40 }", {}),
    ],
)
def test_a_default_yields_to_a_key_that_excludes_it(default, keys):
    (loop,) = calculated(f"[defaults]\n{default}\n" + one_loop("two-way", **keys)).loops
    assert (loop.kvs, loop.values["flow"], loop.values["dp_available"]) == (10, 3.5, 40)
    assert "defaults" not in origins(loop).values()


def test_two_defaults_that_exclude_each_other_are_an_error():
    text = '[defaults]\nflow = "3 м³/ч"\nheat_load = "100 кВт"\n' + one_loop("two-way", flow=None)
    assert problems(text) == ["3: расход задан дважды: оставьте flow или heat_load"]


def test_each_loop_takes_the_series_of_its_kind_from_a_default_list():
    text = '[defaults]\ncatalog = ["teplosila-rdt", "teplosila-trv3", "teplosila-trv"]\n'
    text += "".join(one_loop(method, catalog=None) for method in ("two-way", "mixing", "dp-regulator"))
    assert [loop.designation for loop in calculated(text).loops] == ["TRV-25-10", "TRV-3-65-63", "RDT-1.2-25-6,3"]


@pytest.mark.parametrize(
    ("default", "words"),
    [
        ('temprature = "70 °C"', "нет ни у одного метода; возможно, имелось в виду «temperature»"),
        ('tag = "РК"', "у каждого контура свой"),
        ('method = "two-way"', "у каждого контура свой"),
        ('pressure_basis = "gauge"', "в таблице [project]"),
        ("temperature = 70", "нет единицы"),
        ('temperature = "400 °C"', "от 0 до 350 °C"),
        ('p_out = "6 бар"', "избыточное это давление или абсолютное"),
        ("margin = 0.5", "не меньше 1"),
        ('catalog = "ldm-rd122"', "(для метода two-way)"),
    ],
)
def test_a_bad_default_is_reported_once_at_its_own_line(default, words):
    bare = {"temperature": None, "catalog": None}
    loops = one_loop("two-way", **bare) + one_loop("two-way", tag='"РК-2"', **bare)
    (problem,) = problems(f"format = 1\n[defaults]\n{default}\n{loops}")
    assert problem.startswith("3: ")
    assert words in problem


def test_a_bad_default_that_every_loop_overrides_is_still_reported():
    (problem,) = problems("[defaults]\ntemperature = 70\n" + one_loop("two-way"))
    assert problem.startswith("2: temperature")


def test_defaults_must_be_a_table():
    assert problems("defaults = 1\n" + one_loop("two-way"))[0].startswith("1: defaults: ожидается таблица")


def test_a_doubtful_default_is_warned_of_at_its_own_line():
    text = '[defaults]\np_in = "900 МПа изб."\n' + one_loop("two-way", p_in=None)
    assert "p_in" not in tomllib.loads(text)["loop"][0]
    assert [finding.line for finding in calculated(text).findings() if "необычно" in finding.message] == [2]
