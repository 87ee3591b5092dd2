"""Steam stations, noise, known valves and foreign units: each `cases/NAME.toml` against `NAME.expected.toml`."""

import tomllib
from functools import cache
from pathlib import Path

import pytest

from tests.support.cases import calculated, check

CASES = Path(__file__).with_name("cases")
ANSWERS = [
    pytest.param(name, tag, answer, id=tag)
    for name in ("steam", "everyday")
    for tag, answer in tomllib.loads((CASES / f"{name}.expected.toml").read_text("utf-8")).items()
]


@cache
def loops(name):
    return {loop.tag: loop for loop in calculated((CASES / f"{name}.toml").read_text("utf-8")).loops}


@pytest.mark.parametrize(("name", "tag", "answer"), ANSWERS)
def test_case(name, tag, answer):
    loop = loops(name)[tag]
    assert (loop.status == "failed") == answer.get("fails", False)
    assert answer.get("contains", "") in (loop.designation or "")
    checks, values = answer.get("checks", {}), answer.get("values", {})
    assert {key: check(loop, key).status for key in checks} == checks
    assert {key: loop.values[key] for key in values} == pytest.approx(values, rel=answer.get("tolerance", 0.005))
