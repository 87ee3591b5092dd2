"""The published worked examples: each `cases/published/NAME.toml` against `NAME.expected.toml`."""

import tomllib
from functools import cache

import pytest

from tests.support.cases import ROOT, calculated

ANSWERS = [
    pytest.param(path.name.replace(".expected", ""), tag, answer, id=f"{path.name.split('.')[0]}-{tag}")
    for path in sorted((ROOT / "cases/published").glob("*.expected.toml"))
    for tag, answer in tomllib.loads(path.read_text("utf-8")).items()
]


@cache
def loops(name):
    result = calculated((ROOT / "cases/published" / name).read_text("utf-8"))
    return {loop["tag"]: loop for loop in result.as_json()["loops"]}


@pytest.mark.parametrize(("name", "tag", "answer"), ANSWERS)
def test_published_example(name, tag, answer):
    loop = loops(name)[tag]
    assert (loop["status"] == "failed") == answer.get("fails", False)
    if answer.get("no_valve"):
        assert loop["kvs"] is None
    for key in answer.keys() & {"designation", "dn", "kvs", "characteristic"}:
        assert loop[key] == answer[key]
    values = answer.get("values", {})
    got = {key: loop["values"].get(key) for key in values}
    assert got == pytest.approx(values, rel=answer.get("tolerance", 0.005), abs=1e-6)
