"""No key is accepted and ignored: changing it changes the result or the note, it is refused, or it is called unused.

The table of inputs does not count, since it repeats whatever is typed. A key may matter only beside others, so each
is tried in several loops.
"""

import re
from dataclasses import replace
from typing import get_args

import pytest
import tomli

import kvreport
from kvreport.catalog.traits import Traits
from kvreport.inputs.shapes import keys_of
from kvreport.methods.common.medium import Medium
from kvreport.methods.method import SpecialFigure
from kvreport.methods.registry import METHODS
from kvreport.methods.unused import UNUSED_LEAD
from tests.support.cases import check, loop_result

LIBRARY = kvreport.load_catalogs()
OIL = {"name": "масло", "density": "900 кг/м³", "viscosity": "300 сСт", "vapor_pressure": "3 кПа абс."}
GAS = {"name": "газ", "phase": "gas", "molar_mass": "29 г/моль", "heat_capacity_ratio": 1.4}
#: These say which loop it is; `serves` has its own tests.
IDENTITY = ("tag", "name", "method", "serves")
RARE = {*get_args(SpecialFigure), "z", "kc", "xt", "p_max_steam", "viscosity", "heat_capacity"}


def literal(text):
    return tomli.loads(f"value = {text}")["value"]


def outcome(loop):
    """None if the loop is refused."""
    try:
        [result] = kvreport.calculate(kvreport.parse_case({"loop": [loop]}, catalogs=LIBRARY)).loops
    except kvreport.InputError:
        return None
    return (
        result.as_json(),
        [repr(block) for block in result.sheet.blocks()],
        result.equipment and replace(result.equipment, valve=None),
    )


def values_of(key):
    """The key's example, and others on both sides of it."""
    if key.shape.choices:
        return list(key.shape.choices)
    example = literal(key.example)
    if isinstance(example, bool):
        return [True, False]
    if key.name == "characteristic":
        return ["linear", "equal-percentage"]
    scaled = [
        re.sub(r"\d+(?:[.,]\d+)?", lambda m, f=f: f"{f * float(m[0].replace(',', '.')):g}", key.example)
        for f in (0.2, 1.5, 30)
    ]
    others = {"catalog": ["generic-single-seat", "ldm-rv113"], "medium": ["water", OIL, "air"], "media": ["water"]}
    others["valve"] = [{"dn": 25, "kvs": 6.3, "characteristic": "linear"}]
    return [example, *(literal(text) for text in scaled if text != key.example), *others.get(key.name, [])]


def loops_of(method):
    """The starter, and loops like it that bring more of the method into play."""
    starter = {"method": method.id, **{key: literal(text) for key, text in method.starter.items()}}
    keys = method.model.model_fields
    stated = {key: value for key, value in starter.items() if key != "catalog"}
    kv = (outcome(starter)[0]["values"].get("kv")) or 1
    own = stated | {"valve": {"dn": 50, "kvs": round(1.5 * kv, 1), "pn": 16, "characteristic": "equal-percentage"}}
    least = {"flow_min": re.sub(r"^[\d,]+", "0,3", starter["flow"])} if "flow_min" in keys else {}
    by_load = {key: value for key, value in starter.items() if key not in ("flow", "temperature")}
    by_load |= {"heat_load": "300 кВт", "t_supply": "130 °C", "t_return": "70 °C"}
    yield starter
    yield least | own
    yield by_load
    yield own | {"medium": OIL}
    yield own | {"medium": GAS, "temperature": "20 °C", "pipe_od": "108 мм"}
    yield own | {"medium": "steam", "flow": "0,2 т/ч", "temperature": "250 °C", "pipe_od": "108 мм"}
    yield own | {"temperature": "140 °C", "pipe_od": "76 мм"}
    yield own | {"temperature": "70 °C", "cavitation": "allow", "pipe_od": "76 мм"}
    yield own | {"cavitation": "allow", "valve": own["valve"] | {"kc": 0.4}}
    yield own | {"valve": own["valve"] | {"kvs": round(1.09 * kv, 3)}}
    yield least | own | {"losses": {"pipes": "20 кПа"}}
    yield starter | {"p_start": "9 кгс/см² абс.", "cavitation": "actual"}
    yield own | {"p_start": "7 кгс/см² абс.", "pipe_od": "76 мм"}
    yield starter | {"medium": OIL | {"viscosity": "2 сСт"}, "pipe_out": "50 мм"}
    yield stated | {"kv_points": [[0, 1], [0.3, 9], [0.5, 10], [1, 25]]}


def with_key(loop, table, name, value):
    if table is None:
        return loop | {name: value}
    inner = (
        loop.get(table, "steam" if loop["method"] == "gost-steam" else "water")
        if table == "medium"
        else loop.get(table, {})
    )
    return loop | {table: ({"name": inner} if isinstance(inner, str) else inner) | {name: value}}


def is_called_unused(found, key):
    return any(UNUSED_LEAD in line and key.about.label in line for line in found[1])


def is_ignored(loops, table, key):
    accepted = False
    for loop in loops:
        seen = []
        for value in values_of(key):
            found = outcome(with_key(loop, table, key.name, value))
            if found and (is_called_unused(found, key) or (seen and found != seen[0])):
                return False
            seen += [found] if found else []
        accepted |= len(seen) > 1
    return accepted


def keys_in(method):
    tables = {None: method.model, "medium": Medium, **({"valve": Traits} if method.model.kind else {})}
    for table, model in tables.items():
        yield from ((table, key) for key in keys_of(model).values() if key.example and key.name not in IDENTITY)


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_every_key_matters(method):
    loops = [loop for loop in loops_of(method) if outcome(loop)]
    assert [(table, key.name) for table, key in keys_in(method) if is_ignored(loops, table, key)] == []


@pytest.mark.parametrize("method", METHODS.values(), ids=METHODS)
def test_figures_that_are_called_unused_change_no_value(method):
    """All of them are stated at once, in each loop."""
    tried = 0
    for loop in loops_of(method):
        if not (before := outcome(loop)):
            continue
        more = loop
        for table, key in keys_in(method):
            if table and key.name in RARE:
                found = outcome(with_key(loop, table, key.name, values_of(key)[0]))
                if found and is_called_unused(found, key):
                    more = with_key(more, table, key.name, values_of(key)[0])
        after, tried = outcome(more), tried + (more is not loop)
        assert after[0]["values"] == before[0]["values"]
        assert [each for each in after[0]["checks"] if each["id"] != "unused"] == before[0]["checks"]
    assert tried


def test_a_figure_of_another_kind_of_valve_is_a_warning():
    loop = loop_result("gost-steam", valve='{ setting = ["60 кПа", "300 кПа"] }')
    assert (check(loop, "unused").status, "valve.setting" in check(loop, "unused").message) == ("warning", True)


@pytest.mark.parametrize("method", ["two-way", "iec"])
@pytest.mark.parametrize("key", ["z", "kc"])
def test_a_stated_onset_of_cavitation_replaces_the_catalogs_under_either_name(method, key):
    """0.1 · (701.3 − 31.2) kPa at 70 °C, where the series has Z of 0.5 and more."""
    loop = {"tag": "К", "method": method, "catalog": "teplosila-trv", "flow": "5 м³/ч", "temperature": "70 °C"}
    loop |= {"p_in": "6 бар изб.", "dp_valve": "50 кПа", "valve": {key: 0.1}}
    assert outcome(loop)[0]["values"]["dp_cavitation"] == pytest.approx(67.0, abs=0.1)
