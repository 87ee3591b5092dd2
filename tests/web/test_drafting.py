"""What the workers give the page."""

import json
from xml.etree import ElementTree

import pytest
import tomli

from kvreport import load_catalogs, starter_case
from kvreport.methods.registry import METHODS
from kvreport.web import drafting, jobs
from kvreport.web.forms import forms
from tests.support.cases import EXPLICIT_MODES, one_loop

RESOURCES = jobs.Resources(load_catalogs())
SUBSTATION = EXPLICIT_MODES.read_text("utf-8")


def do(job, **draft):
    return json.loads(jobs.answer(RESOURCES, job, jobs.Upload(json.dumps(draft).encode(), "", "case.toml")).body)


def test_the_forms_have_every_key_of_every_method_and_offer_only_units_that_are_read():
    for described in forms(RESOURCES.library)["methods"]:
        assert [field["key"] for field in described["fields"]] == list(METHODS[described["id"]].model.model_fields)
    fields = {field["key"]: field for field in forms(RESOURCES.library)["methods"][0]["fields"]}
    assert {"бар изб.", "кПа абс."} <= set(fields["p_in"]["units"])
    assert {"value": "return", "title": "на обратке"} in fields["position"]["options"]
    for key in ("flow", "p_in", "dp_available", "temperature"):
        for unit in fields[key]["units"]:
            assert do(drafting.view, text=one_loop("dp-regulator", **{key: f'"300 {unit}"'}))["problems"] == []


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_a_preview(method):
    detail = do(drafting.view, text=starter_case([method]), loop=0)["detail"]
    drawings = [item for item in detail["sections"][0]["items"] if item["kind"] in ("formula", "figure")]
    demand = "Диаметр отверстия диафрагмы" if method == "orifice" else "Требуемая Kv"
    assert demand in [figure["label"] for figure in detail["figures"]]
    assert {ElementTree.fromstring(item["svg"]).tag for item in drawings} == {"{http://www.w3.org/2000/svg}svg"}


@pytest.mark.parametrize(
    ("old", "new", "calculated"),
    [
        ('"55 кПа"', '"55 кг"', ["0", "1", "2", "3", "5"]),
        # A regulator and its circuits give each other their numbers, so none is shown without the rest.
        ('"300 кПа"', '"300 кг"', ["4", "5"]),
        ('"92 кПа"', '"92 кг"', ["4", "5"]),
        ('t_supply = "150 °C"', 't_supply = "150 кг"', []),
        ("format = 1", "format = ", []),
    ],
)
def test_a_mistake_hides_only_the_loops_that_depend_on_it(old, new, calculated):
    whole, view = (do(drafting.view, text=text, loop=5) for text in (SUBSTATION, SUBSTATION.replace(old, new, 1)))
    assert view["problems"][0]["line"] == SUBSTATION[: SUBSTATION.index(old)].count("\n") + 1
    assert view["loops"] == {index: whole["loops"][index] for index in calculated}
    assert (view["detail"] or {}).get("figures") == (whole["detail"]["figures"] if calculated else None)


def test_a_large_project_recalculates_only_what_is_shown():
    text = SUBSTATION + "".join(one_loop("mixing", tag=f'"К{number}"') for number in range(60))
    view = do(drafting.view, text=text, loop=2)
    assert list(view["loops"]) == ["0", "1", "2", "3"]
    assert view["detail"]["checks"] == do(drafting.view, text=SUBSTATION, loop=2)["detail"]["checks"]
    assert len(do(drafting.view, text=text)["summary"]["rows"]) == 66


def test_a_doubtful_value_is_located_in_the_whole_file():
    text = one_loop("two-way", flow=None) + one_loop("dp-regulator", dp_available='"400 Па"')
    assert ["loop", 1, "dp_available"] in [doubt["path"] for doubt in do(drafting.view, text=text)["doubts"]]


def test_edits_that_fit_are_made_and_the_rest_counted():
    edits = [
        {"action": "set", "path": ["loop", 0, "tag"], "value": "Б"},
        {"action": "set", "path": ["loop", 7, "tag"], "value": "В"},
    ]
    answer = do(drafting.edit, text='project.date = 2026-01-02\n[[loop]]\ntag = "А"\nmargin = inf', edits=edits)
    assert answer["data"] == {"project": {"date": "02.01.2026"}, "loop": [{"tag": "Б", "margin": "inf"}]}
    assert (answer["refused"], answer["lines"]) == (1, [2])
    assert tomli.loads(answer["text"])["loop"][0]["tag"] == "Б"


def test_text_that_does_not_parse_comes_back_untouched():
    assert do(drafting.edit, text="tag = ") == {"text": "tag = ", "data": None, "lines": [], "refused": 0}
