"""What the Kv of any method must do: rise with flow, pass the critical drop smoothly, and ignore units."""

import random
import re
from itertools import pairwise

import pytest

from tests.support.cases import VALVE_METHODS, calculated, loop_result, one_loop

_QUANTITY = re.compile(r'"(-?\d+(?:[.,]\d+)?) ([^"]+?)( изб\.| абс\.)?"')
#: Each unit's size in the first of its row.
_UNITS = (
    {"кПа": 1, "бар": 100, "МПа": 1000, "кгс/см²": 98.0665, "м вод. ст.": 9.80665, "psi": 6.894757293168},
    {"м³/ч": 1, "л/с": 3.6, "л/мин": 0.06},
    {"кг/ч": 1, "т/ч": 1000, "кг/с": 3600},
    {"нм³/ч": 1, "ст.м³/ч": 273.15 / 293.15},
    {"кВт": 1, "МВт": 1000, "Гкал/ч": 1163},
    {"мм": 1, "м": 1000},
    {"кг/м³": 1, "г/см³": 1000},
    {"сСт": 1, "см²/с": 100, "м²/с": 1e6},
)
_AMOUNTS = {unit for row in _UNITS[1:5] for unit in row}

OWN = {"catalog": None, "valve": "{ dn = 80, kvs = 63, fl = 0.85, fd = 0.4, xt = 0.6 }"}
LINE = dict.fromkeys(("p_start", "p_end", "losses", "flow_min")) | {"p_in": '"10 бар абс."', "p_out": '"6 бар абс."'}
AIR = {"medium": '"air"', "flow": '"1500 нм³/ч"', "temperature": '"40 °C"'}
STEAM = {"medium": '"steam"', "flow": '"2 т/ч"', "temperature": None}
OIL = {"medium": '{ name = "масло", density = "900 кг/м³", viscosity = "800 сСт", vapor_pressure = "5 кПа абс." }'}
#: One valve in each regime that has a critical drop.
THROTTLED = {
    "gost-liquid": ("gost-liquid", {}),
    "gost-liquid-oil": ("gost-liquid", OIL),
    "gost-gas-1": ("gost-gas", AIR),
    "gost-gas-1-known-critical": ("gost-gas", AIR | {"critical_ratio": "0.3"}),
    "gost-gas-2": ("gost-gas", AIR | {"variant": "2"}),
    "gost-steam-saturated": ("gost-steam", STEAM),
    "gost-steam-superheated": ("gost-steam", STEAM | {"temperature": '"400 °C"'}),
    "universal-liquid": ("universal", {}),
    "universal-gas": ("universal", AIR),
    "universal-steam": ("universal", STEAM),
    "iec-liquid": ("iec", {}),
    "iec-oil": ("iec", OIL),
    "iec-gas": ("iec", AIR),
    "iec-steam": ("iec", STEAM),
    "iec-no-reducers": ("iec", {"pipe_in": None, "pipe_out": None}),
    "iec-gas-no-reducers": ("iec", AIR | {"pipe_in": None, "pipe_out": None}),
}


def throttled(name, **keys):
    method, own = THROTTLED[name]
    return one_loop(method, **{**OWN, **LINE, **own, **keys})


CASES = {**{name: one_loop(name) for name in VALVE_METHODS}, **{f"{name}-own": throttled(name) for name in THROTTLED}}


def values(text):
    return calculated(text).loops[0].values


def with_flows_scaled(text, factor):
    def scale(match):
        return f'"{float(match[1].replace(",", ".")) * factor} {match[2]}"' if match[2] in _AMOUNTS else match[0]

    return _QUANTITY.sub(scale, text)


def retyped(text, chance):
    def retype(match):
        value, unit, basis = float(match[1].replace(",", ".")), match[2], match[3] or ""
        if unit == "°C":
            return f'"{value + 273.15} K"'
        if (row := next((row for row in _UNITS if unit in row), None)) is None:
            return match[0]
        value *= row[unit]
        if basis == " изб." and chance.random() < 0.5:
            value, basis = value + 101.325, " абс."
        other = chance.choice(sorted(row.keys() - {unit}))
        return f'"{value / row[other]} {other}{basis}"'

    return _QUANTITY.sub(retype, text)


@pytest.mark.parametrize("name", CASES)
def test_kv_never_falls_as_flow_rises(name):
    chance = random.Random(name)
    factors = sorted(10 ** chance.uniform(-1.5, 0.5) for _ in range(12))
    kvs = [found["kv"] for factor in factors if "kv" in (found := values(with_flows_scaled(CASES[name], factor)))]
    assert len(kvs) >= 5
    assert all(low <= high for low, high in pairwise(kvs))
    assert kvs[0] < kvs[-1]


def test_the_chosen_kvs_never_falls_as_a_choked_flow_rises():
    """Kv itself may: the next size can have a higher Kc max."""
    keys = LINE | {"p_out": '"1 бар абс."'}
    sizes = [loop_result("gost-liquid", **keys, flow=f'"{5 * 1.2**step} м³/ч"').kvs for step in range(25)]
    assert sizes == sorted(sizes)
    assert len(set(sizes)) > 5


@pytest.mark.parametrize("name", THROTTLED)
def test_no_jump_at_the_critical_drop(name):
    def at(drop):
        return values(throttled(name, p_out=None, dp_valve=f'"{drop} кПа"'))

    # Between reducers the critical drop depends on Kv, but not once the flow is choked.
    critical = at(990)["dp_choked"]
    below, above = at(0.9999 * critical), at(1.0001 * critical)
    assert below["dp_valve"] < below["dp_choked"]
    assert above["dp_valve"] > above["dp_choked"]
    assert above["kv"] == pytest.approx(below["kv"], rel=0.01)


@pytest.mark.parametrize("name", CASES)
def test_units_do_not_matter(name):
    expected = calculated(CASES[name]).loops[0]
    for seed in range(3):
        text = retyped(CASES[name], random.Random(seed))
        assert text != CASES[name]
        loop = calculated(text).loops[0]
        assert (loop.designation, loop.status) == (expected.designation, expected.status)
        assert loop.values == pytest.approx(expected.values, rel=1e-5, abs=1e-9)
