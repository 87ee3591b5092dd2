"""Seeded loops: the chosen valve and orifices, put into an independent network solver, give the design flows."""

import random

import pytest

from tests.support.cases import check, loop_result
from tests.support.network import kv_of, orifice_kv, solve

SEEDS = range(80)


def flow(value):
    return f'"{value!r} м³/ч"'


def drop(value):
    return f'"{value!r} кгс/см²"'


def liquid(chance):
    """Water, or now and then a light oil."""
    if chance.random() < 0.7:
        return 1.0, {}
    medium = '{ name = "керосин", density = "0,8 г/см³", viscosity = "1 сСт", vapor_pressure = "20 кПа абс." }'
    return 0.8, {"medium": medium}


def valve_kv(loop, travel):
    return loop.kvs * (travel if loop.characteristic == "linear" else 0.04 ** (1 - travel))


def accuracy(loop):
    """An orifice that is left out as too wide may move a flow by 1 %."""
    values = loop.values
    drops = (key for key in values if key.startswith("dp_orifice") and values[key])
    return 1e-6 if all(key.replace("dp_orifice", "orifice_bore") in values for key in drops) else 0.02


def in_series(loop, travel, network, available, gamma):
    links = {
        "network": ("in", "a", network),
        "valve": ("a", "b", valve_kv(loop, travel)),
        "orifice": ("b", "out", orifice_kv(loop)),
    }
    return solve(links, available, gamma)["valve"]


def test_series():
    orifices = 0
    for seed in SEEDS:
        chance = random.Random(seed)
        gamma, medium = liquid(chance)
        q, start, height = 10 ** chance.uniform(0, 1.9), chance.uniform(7, 14), chance.uniform(-5, 5)
        end, losses = chance.uniform(3, start - 2), [chance.uniform(0.01, 0.4) for _ in range(3)]
        loop = loop_result(
            "series",
            flow=flow(q),
            flow_min=flow(0.6 * q),
            p_start=f'"{start!r} кгс/см² абс."',
            p_end=f'"{end!r} кгс/см² абс."',
            height_over_end=f'"{height!r} м"',
            cavitation=chance.choice(['"avoid"', '"allow"']),
            catalog='"1979-25ch30"',
            pipe_od='"159 мм"',
            **dict(zip(("dp_line_before", "dp_line_after", "dp_equipment"), map(drop, losses), strict=True)),
            **medium,
        )
        assert loop.status != "failed", seed
        orifices += bool(loop.sheet.accessories)
        network = kv_of(q, sum(losses), gamma), start - end + height * gamma / 10, gamma
        assert in_series(loop, loop.values["travel"], *network) == pytest.approx(q, rel=accuracy(loop)), seed
        if "travel_min" in loop.values:
            assert in_series(loop, loop.values["travel_min"], *network) == pytest.approx(0.6 * q, rel=accuracy(loop))
    assert 10 < orifices < len(SEEDS) - 10


def test_heat_exchanger():
    plates = set()
    for seed in SEEDS:
        chance = random.Random(seed)
        q, loss, available = 10 ** chance.uniform(-0.9, 1.5), chance.uniform(0.02, 0.4), chance.uniform(0.6, 2.5)
        loop = loop_result("heat-exchanger", flow=flow(q), dp_network=drop(loss), dp_available=drop(available))
        assert loop.status != "failed", seed
        plates.add(loop.values.get("orifice_count", 0))
        found = in_series(loop, loop.values["travel"], kv_of(q, loss), available, 1.0)
        assert found == pytest.approx(q, rel=accuracy(loop)), seed
        assert loop.kvs <= 3 * loop.values["kv"] or valve_kv(loop, loop.values["travel"]) == pytest.approx(4 / 3)
    assert plates == {0, 1, 2}


def parallel(loop, windows, line, equipment, available, gamma):
    """The flows through the section and the equipment; `windows` are the Kv in the branch and in the bypass."""
    links = {
        "line": ("in", "a", line),
        "branch window": ("a", "b", windows[0]),
        "equipment orifice": ("b", "c", orifice_kv(loop, "_equipment")),
        "equipment": ("c", "d", equipment),
        "bypass orifice": ("a", "e", orifice_kv(loop, "_bypass")),
        "bypass window": ("e", "d", windows[1]),
        "line orifice": ("d", "out", orifice_kv(loop, "_line")),
    }
    flows = solve(links, available, gamma)
    return flows["equipment"] + flows["bypass window"], flows["equipment"]


def by_drop(available):
    return {"dp_available": drop(available), "p_start": None, "p_end": None}


def test_bypass():
    sized = 0
    for seed in SEEDS:
        chance = random.Random(seed)
        gamma, medium = liquid(chance)
        most, available = chance.uniform(3, 30), chance.uniform(1, 4)
        least = most * chance.uniform(0.6, 0.9)
        branch_most = least * chance.uniform(0.6, 0.9)
        branch_least = branch_most * chance.uniform(0.4, 0.8)
        line, equipment = chance.uniform(0.02, 0.4), chance.uniform(0.02, 0.6)
        loop = loop_result(
            "bypass",
            flow=flow(most),
            flow_min=flow(least),
            equipment_flow=flow(branch_most),
            equipment_flow_min=flow(branch_least),
            dp_line=drop(line),
            dp_equipment=drop(equipment),
            **by_drop(available),
            **medium,
        )
        if loop.status == "failed":
            assert loop.values["dp_orifice_equipment"] < 0, seed
            continue
        sized += 1
        network = kv_of(most, line, gamma), kv_of(branch_most, equipment, gamma), available, gamma
        for key, expected in (("travel", (most, branch_least)), ("travel_min", (least, branch_most))):
            if key == "travel" or key in loop.values:
                found = parallel(loop, (None, valve_kv(loop, loop.values[key])), *network)
                assert found == pytest.approx(expected, rel=accuracy(loop)), seed
    assert sized > 60


def three_way_loop(seed):
    """The result, its design flows, and the solver's flows as a function of the opening."""
    chance = random.Random(seed)
    gamma, medium = liquid(chance)
    total, available = chance.uniform(4, 30), chance.uniform(0.7, 2)
    branch = total * chance.choice(
        [0.5, chance.uniform(0.2, 0.5), chance.uniform(0.5, 0.83), chance.uniform(0.84, 0.9)]
    )
    line, equipment = chance.uniform(0.01, 0.3), 10 ** chance.uniform(-2, -0.6)
    keys = {"flow": flow(total), "equipment_flow": flow(branch), "dp_line": drop(line), "dp_equipment": drop(equipment)}
    keys |= {**by_drop(available), **medium}
    loop = loop_result("three-way", **keys)
    network = kv_of(total, line, gamma), kv_of(branch, equipment, gamma), available, gamma

    def flows(opening):
        return parallel(loop, (opening * loop.kvs, (1 - opening) * loop.kvs * loop.values["a"]), *network)

    return loop, keys, (total, branch), flows


def test_three_way():
    exact = approximate = 0
    for seed in SEEDS:
        loop, _, design, flows = three_way_loop(seed)
        assert loop.status != "failed", seed
        values, rel = loop.values, max(accuracy(loop), 1e-5)
        found = flows(values["opening"])
        assert found == pytest.approx((values["flow_design"], values["equipment_flow_design"]), rel=rel), seed
        if "flow_design_deviation" in values:
            approximate += 1
            assert values["flow_design_deviation"] == pytest.approx(found[0] / design[0] - 1, abs=rel)
            assert values["equipment_flow_design_deviation"] == pytest.approx(found[1] / design[1] - 1, abs=rel)
            assert flows(values["opening_actual"])[1] == pytest.approx(design[1], rel=rel)
        else:
            exact += 1
            assert found == pytest.approx(design, rel=max(rel, 1e-4)), seed
        totals = [flows(step / 10)[0] for step in range(11)]
        assert (totals[0], totals[-1]) == pytest.approx((values["flow_closed"], values["flow_open"]), rel=rel), seed
        assert flows(values["opening_extreme"])[0] == pytest.approx(values["flow_extreme"], rel=rel), seed
        assert max(totals) <= values["flow_extreme"] * (1 + rel), seed
        assert (check(loop, "flow_constancy").status == "warning") == (values["flow_deviation"] > 0.1)
        for key in ("steady_opening_min", "steady_opening_max"):
            if 0 < values.get(key, 0) < 1:
                assert abs(flows(values[key])[0] / design[0] - 1) == pytest.approx(0.1, abs=rel), seed
    assert exact > 20
    assert approximate > 10


@pytest.mark.parametrize("seed", range(8))
def test_no_admissible_opening_beats_the_chosen_one(seed):
    loop, keys, _, _ = three_way_loop(seed)
    pinned = f"{{ dn = {loop.dn}, kvs = {loop.kvs} }}"
    rivals = [loop_result("three-way", **keys, select=pinned, opening=step / 50) for step in range(1, 50)]
    deviations = [rival.values["flow_deviation"] for rival in rivals if rival.status != "failed"]
    assert loop.values["flow_deviation"] <= min(deviations) + 1e-6
