"""A second opinion on the valves of a random case, by plain physics and none of the product's formulas.

`python -m tests.support.judge FIRST LAST` runs it on those seeds.
"""

import sys
from collections import Counter

from fluids.control_valve import size_control_valve_g

import kvreport
from tests.support.random_cases import figure, random_case

#: Molar mass, g/mol, and κ.
GASES = {"air": (29.0, 1.4), "natural-gas": (16.3, 1.31), "steam": (18.0, 1.3)}
SECTION_LOSSES = ("dp_line_before", "dp_line_after", "dp_equipment", "dp_network")
#: Methods in which the valve carries only a part of the flow, or the source is still free.
NOT_IN_SERIES = ("bypass", "three-way", "gost-design")


def number(keys, name, default=None):
    return figure(keys[name]) if name in keys else default


def modes_of(loop):
    """Each mode's keys, with the losses that it inherits brought to its flow."""
    base = {key: value for key, value in loop.items() if key != "mode"}
    yield base | {"losses": {name: figure(loss) for name, loss in base.get("losses", {}).items()}, "square": 1.0}
    for mode in loop.get("mode", ()):
        keys = base | mode
        square = 1.0 if "serves" in loop or mode.get("off") else (flow_of(keys) / flow_of(base)) ** 2
        losses = {name: square * figure(loss) for name, loss in base.get("losses", {}).items()}
        losses |= {name: figure(loss) for name, loss in mode.get("losses", {}).items()}
        yield keys | {"losses": losses, "square": square}


def flow_of(keys):
    """In the unit that the case gives; t/h from a heat load."""
    if "heat_load" in keys:
        return figure(keys["heat_load"]) / 1.163 / abs(figure(keys["t_supply"]) - figure(keys["t_return"]))
    return figure(keys["flow"])


def is_gas(keys):
    return isinstance(keys.get("medium"), str) and keys["medium"] in GASES


def inlet(keys):
    return number(keys, "p_start", number(keys, "p_in"))


def available(keys):
    """What stands across the valve once nothing flows, kPa; None if the case does not tell."""
    if is_gas(keys) or keys["method"] == "pressure-reducer":
        return inlet(keys)
    if "dp_available" in keys:
        return figure(keys["dp_available"])
    if "p_start" in keys and "p_end" in keys:
        return figure(keys["p_start"]) - figure(keys["p_end"])
    if "p_in" in keys and "p_out" in keys:
        return figure(keys["p_in"]) - figure(keys["p_out"])
    return number(keys, "dp_valve", number(keys, "setpoint"))


def drop_for_valve(keys):
    """The most that the valve can have at the mode's flow, kPa."""
    lost = sum(keys["losses"].values()) + keys["square"] * sum(number(keys, name, 0) for name in SECTION_LOSSES)
    if keys["method"] == "overflow":
        return number(keys, "setpoint")
    if "p_out" in keys:
        return figure(keys["p_in"]) - figure(keys["p_out"])
    if "dp_available" in keys:
        return figure(keys["dp_available"]) - number(keys, "setpoint", lost)
    if "p_start" in keys:
        return figure(keys["p_start"]) - figure(keys["p_end"]) - lost
    return number(keys, "dp_valve")


def kv_needed(keys, drop):
    """A lower bound: the lightest that the liquid can be, or the gas in the best of valves."""
    if not is_gas(keys):
        by_mass = "heat_load" in keys or "т/ч" in keys["flow"]
        return flow_of(keys) * (1.0 if by_mass else 0.89**0.5) / (drop / 100) ** 0.5
    molar_mass, kappa = GASES[keys["medium"]]
    normal = flow_of(keys) * (1000 * 22.41 / molar_mass if keys["medium"] == "steam" else 1)
    p1, kelvin = 1000 * (inlet(keys) + 101.3), number(keys, "temperature", 110) + 273
    return 0.9 * size_control_valve_g(
        T=kelvin, MW=molar_mass, mu=1e-5, gamma=kappa, Z=0.9, P1=p1, P2=p1 - 1000 * drop, Q=normal / 3600, xT=0.8
    )


def faults(loop, ahead, result):
    """`ahead` are the tables of the regulators that the loop stands behind."""
    valve, modes = result.valve, list(modes_of(loop))
    everywhere = modes + [mode for regulator in ahead for mode in modes_of(regulator)]
    traits = valve.traits
    closes = [limit.value for limit in (traits.dp_max, valve.actuator and valve.actuator.dp_max.get(valve.dn)) if limit]
    if closes and min(closes) < max(available(keys) or 0 for keys in everywhere) - 1e-6:
        yield "does not close"
    if traits.pn and 100 * traits.pn < max(inlet(keys) or 0 for keys in everywhere) - 1e-6:
        yield "pressure"
    hottest = max(number(keys, name, 0) for keys in everywhere for name in ("temperature", "t_supply"))
    if traits.t_max and traits.t_max.value < hottest:
        yield "temperature"
    if "serves" in loop or loop["method"] in NOT_IN_SERIES:
        return
    for keys in modes:
        drop = None if keys.get("off") else drop_for_valve(keys)
        if drop is not None and (drop <= 0 or valve.kvs < 0.96 * kv_needed(keys, drop)):
            yield "does not pass its flow"


def judge(seeds):
    """Counts of the loops seen and judged, and each fault as (seed, tag, what)."""
    counts, found = Counter(), []
    library = kvreport.load_catalogs()
    for seed in seeds:
        data = random_case(seed)
        try:
            results = kvreport.calculate(kvreport.parse_case(data, catalogs=library)).loops
        except kvreport.InputError:
            counts["refused"] += 1
            continue
        regulators = {tag: loop for loop in data["loop"] for tag in loop.get("serves", ())}
        for loop, result in zip(data["loop"], results, strict=True):
            counts["loops"] += 1
            counts["duties"] += len(result.modes) or 1
            if result.valve is None or result.status == "failed":
                continue
            counts[result.status] += 1
            ahead = [loop]
            while ahead[-1]["tag"] in regulators:
                ahead.append(regulators[ahead[-1]["tag"]])
            found += ((seed, loop["tag"], fault) for fault in faults(loop, ahead[1:], result))
    return counts, found


if __name__ == "__main__":
    seen, wrong = judge(range(*map(int, sys.argv[1:])))
    print(dict(seen), dict(Counter(fault for _, _, fault in wrong)), *wrong[:20], sep="\n")
