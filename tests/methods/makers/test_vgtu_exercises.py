"""The 80 exercises of ВГТУ against its own formulas and tables, worked here without the product."""

import math
import tomllib
from functools import cache

import pytest

from tests.support.cases import ROOT, calculated, check

TEXT = (ROOT / "cases/published/vgtu-exercises.toml").read_text("utf-8")
EXERCISES = {loop["tag"]: loop for loop in tomllib.loads(TEXT)["loop"]}
#: Kvs and its DN: tables 1.2 and 2.2, and the tables of §3 and §4.
SERIES = {
    "1": {2: 15, 3.2: 20, 5: 25, 8: 32, 12.5: 40, 20: 50},
    "2": {0.63: 15, 1: 15, 1.6: 15, 2.5: 15, 5: 15, 8: 20, 10: 25, 15: 32, 21: 40, 32: 50},
    "3": {0.16: 15, 0.25: 15, 0.4: 15, 0.63: 15, 1: 15, 1.6: 15, 2.5: 15, 4: 15, 6.3: 20, 10: 25, 16: 32, 25: 40},
    "4": {40: 50, 63: 65, 100: 80, 160: 100, 250: 125, 360: 150},
}


def figure(text):
    return float(text.split()[0].replace(",", "."))


def by_hand(tag):
    """Kv, and the smallest Kvs with a margin of 10 %, if the series has one."""
    given = EXERCISES[tag]
    if "dp_design" in given:
        bar = figure(given["dp_design"])
    else:
        bar = figure(given["dp_available"]) - sum(map(figure, given["losses"].values()))
    kv = figure(given["flow"]) / math.sqrt(bar)
    return kv, min((kvs for kvs in SERIES[tag[0]] if kvs >= 1.1 * kv), default=None)


@cache
def results():
    return {loop.tag: loop for loop in calculated(TEXT).loops}


def test_all_the_exercises_are_there():
    assert list(EXERCISES) == [f"{section}-{variant}" for section in "1234" for variant in range(1, 21)]


@pytest.mark.parametrize("tag", EXERCISES)
def test_an_exercise(tag):
    loop, (kv, kvs) = results()[tag], by_hand(tag)
    assert loop.values["kv"] == pytest.approx(kv, rel=1e-9)
    assert (loop.kvs, loop.dn) == (kvs, SERIES[tag[0]].get(kvs))
    assert (loop.status == "failed") == (kvs is None)


def test_those_beyond_their_series_fail_cleanly():
    # Variant 7 needs 1,1·7/√0,09 = 25,7 m³/h, and RV 111 ends at 25.
    beyond = [tag for tag in EXERCISES if by_hand(tag)[1] is None]
    assert beyond == [f"3-{variant}" for variant in range(7, 21)]
    for tag in beyond:
        loop = results()[tag]
        assert loop.designation is None
        assert {found.id for found in loop.checks if found.status == "failed"} == {"selection", "capacity"}
        assert "расход не более" in check(loop, "capacity").message
