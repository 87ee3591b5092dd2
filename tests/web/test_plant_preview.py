"""What the workers give the page for a substation."""

import json
import re

import pytest
import tomli

from kvreport import load_catalogs
from kvreport.network.drawings.scheme import plant_schemes
from kvreport.web import drafting, jobs
from kvreport.web.forms import forms
from kvreport.web.sketch import sketch
from tests.support.cases import one_loop
from tests.support.plants import LARGE, SMALL, changed, plant_result, random_plant

RESOURCES = jobs.Resources(load_catalogs())
#: The six loops of the plant, and one that has nothing to do with it.
MIXED = LARGE + "\n" + one_loop("mixing", tag='"К"', catalog='"ldm-rv111"', dp_available='"35 кПа"')
PLANT = ["0", "1", "2", "3", "4", "5"]


def view(text, **shown):
    upload = jobs.Upload(json.dumps({"text": text, **shown}).encode(), "", "case.toml")
    return json.loads(jobs.answer(RESOURCES, drafting.view, upload).body)


@pytest.mark.parametrize(
    ("old", "new", "calculated"),
    [
        ('"-26 °C"', '"-26 кг"', ["6"]),
        ('"0,3 Гкал/ч"', '"0,3 кг"', ["6"]),
        # No `serves` names make-up.
        ('fills = "РК-1"', 'fills = "РК-9"', ["6"]),
        ('"35 кПа"', '"35 кг"', PLANT),
    ],
)
def test_a_mistake_hides_the_whole_plant_or_none_of_it(old, new, calculated):
    whole, flawed = view(MIXED, plant=True), view(changed(MIXED, {old: new}), plant=True)
    assert flawed["problems"]
    assert flawed["loops"] == {index: whole["loops"][index] for index in calculated}
    assert bool(flawed["plant"]) == (calculated == PLANT)


@pytest.mark.parametrize("shown", [{"loop": 5}, {"plant": True}])
def test_in_a_large_project_the_plant_is_calculated_whole(shown):
    text = LARGE + "".join(one_loop("mixing", tag=f'"К{number}"', catalog='"ldm-rv111"') for number in range(60))
    assert view(text, **shown)["loops"] == view(LARGE, **shown)["loops"]
    assert list(view(text, loop=6)["loops"]) == ["6"]


def test_the_table_of_the_plant_has_only_its_loops():
    plant = view(one_loop("mixing", tag='"К"') + SMALL.replace("format = 1", ""), plant=True)["plant"]
    assert plant["places"] == [1, 2, 3]
    assert [row[0][0][0] for row in plant["summary"]["rows"]] == ["РПД-1", "РК-1", "РК-2"]


@pytest.mark.parametrize("text", [SMALL, LARGE, *map(random_plant, range(8))], ids=range(10))
def test_a_case_without_its_figures_still_has_its_scheme(text):
    spoiled = tomli.loads(re.sub(r'"-?\d[^"]*"', '"?"', text))
    assert sketch(spoiled) == plant_schemes(plant_result(text).plant, figures=False)


@pytest.mark.parametrize("junk", [1, "x", [], [1], {}, {"kind": []}, {"connection": {}}, None])
@pytest.mark.parametrize("key", ["system", "tag", "position"])
def test_junk_in_the_layout_gives_no_sketch(key, junk):
    data = tomli.loads(LARGE)
    for loop in data["loop"]:
        if key in loop:
            loop[key] = junk
    assert sketch(data) == []


def test_the_blank_case_has_no_figure_and_a_series_for_every_part():
    described = forms(RESOURCES.library)["plant"]
    blank = tomli.loads(described["blank"])
    assert (blank["network"], "loop" in blank) == ({}, False)
    kinds = {kind for name in blank["defaults"]["catalog"] for kind in RESOURCES.library[name].kinds}
    assert kinds >= set(described["roles"])
