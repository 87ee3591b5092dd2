"""The JSON Schema accepts what the program reads, and finds the usual slips."""

import re

import jsonschema
import pytest
import tomli

import kvreport
from kvreport.inputs.shapes import keys_of
from kvreport.methods.registry import METHODS
from kvreport.project.schema import case_schema, catalog_schema
from kvreport.resources import CATALOGS
from tests.support.cases import CASE_FILES, one_loop

CASE = case_schema(kvreport.load_catalogs())
CATALOG = catalog_schema()


def errors(schema, text):
    return [error.message for error in jsonschema.Draft7Validator(schema).iter_errors(tomli.loads(text))]


def described_keys(schema):
    for table in (schema, *schema["definitions"].values()):
        yield from table["properties"].items()


@pytest.mark.parametrize("schema", [CASE, CATALOG], ids=["case", "catalog"])
def test_every_key_is_described_in_russian_and_its_examples_are_valid(schema):
    jsonschema.Draft7Validator.check_schema(schema)
    validator = jsonschema.Draft7Validator(schema)
    for name, key in described_keys(schema):
        assert re.search("[а-я]", key["description"]), name
        assert key["title"], name
        for example in key.get("examples", ()):
            assert validator.evolve(schema=key).is_valid(example), name


def test_the_projects_own_files_are_valid():
    for path in CASE_FILES:
        assert not errors(CASE, path.read_text("utf-8")), path
    for path in CATALOGS.glob("*.toml"):
        assert not errors(CATALOG, path.read_text("utf-8")), path
    assert not errors(CASE, kvreport.starter_case(list(METHODS)))


def test_defaults_and_modes():
    text = '[defaults]\nflow = "6 м3/ч"\n' + one_loop("two-way", flow=None) + '[[loop.mode]]\nname = "Лето"\n'
    assert not errors(CASE, text + 'flow = "2 м3/ч"')
    assert errors(CASE, text + 'catalog = "ldm-rv113"')
    assert errors(CASE, text.replace("flow =", "tag =", 1))


@pytest.mark.parametrize(
    "keys",
    [
        {"flow": "6"},
        {"flow": '"6,5"'},
        {"flov": '"6 м3/ч"'},
        {"margin": "0.9"},
        {"tag": None},
        {"select": "{ dn = [] }"},
    ],
    ids=str,
)
def test_slips_are_found(keys):
    assert errors(CASE, one_loop("two-way", **keys))


def test_forms_get_units_labels_and_series():
    keys = CASE["definitions"]["dp-regulator"]["properties"]
    assert (keys["p_in"]["x-basis"], keys["p_in"]["x-units"][0]) == ("stated", "кПа")
    assert {"м³/ч", "т/ч"} < set(keys["flow"]["x-units"])
    assert {"value": "return", "label": "на обратке"} in keys["position"]["x-choices"]
    assert {"value": "water", "label": "вода"} in keys["medium"]["x-choices"]
    assert "ldm-rd122" in keys["catalog"]["examples"]
    assert "ldm-rv111" not in keys["catalog"]["examples"]


def test_the_shape_of_every_key_is_known():
    def unknown(shape):
        inner = [*shape.items, *(key.shape for key in keys_of(shape.model).values())] if shape.model else shape.items
        return shape.form == "any" or (shape.form == "quantity" and not shape.measure) or any(map(unknown, inner))

    assert not [name for m in METHODS.values() for name, key in keys_of(m.model).items() if unknown(key.shape)]
