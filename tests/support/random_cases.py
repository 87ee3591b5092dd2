"""Seeded random cases over all methods, with modes and links, as data for `parse_case`.

Pressures are gauge and in kPa, so that a test can read them back with `figure`.
"""

import random

TWO_WAY = ["teplosila-trv", "ldm-rv111", "ldm-rv113", "danfoss-vfm2", "danfoss-vfs2"]
THREE_WAY = ["teplosila-trv3", "ldm-rv113", "ldm-rv111", "danfoss-vf3"]
GENERIC = ["generic-single-seat", "generic-double-seat", "generic-butterfly", "ldm-rv113", "teplosila-trv"]
SOVIET = ["1979-25ch931", "1979-25ch30", "1979-6s", "1979-pou8", "generic-double-seat", "teplosila-trv", "ldm-rv111"]
OIL = {"name": "масло", "density": "900 кг/м³", "viscosity": "150 сСт", "vapor_pressure": "3 кПа абс."}


def figure(text):
    return float(text.split()[0])


def _amount(value, unit):
    return f"{value:.4g} {unit}"


class Dice(random.Random):
    def chance(self, share):
        return self.random() < share

    def spread(self, low, high):
        """Evenly in the logarithm."""
        return low * (high / low) ** self.random()

    def kpa(self, low, high):
        return _amount(self.spread(low, high), "кПа")

    def celsius(self, low, high):
        return f"{self.randint(low, high)} °C"

    def maybe(self, share, **keys):
        return keys if self.chance(share) else {}

    def losses(self, total, names=("heat_exchanger", "pipes", "filter")):
        chosen = names[: self.randint(1, len(names))]
        return {name: _amount(total * self.uniform(0.3, 1) / len(chosen), "кПа") for name in chosen}


def _water(dice, flow):
    """`flow` is in m³/h or t/h."""
    if dice.chance(0.35):
        supply = dice.randint(70, 150)
        back = dice.randint(25, min(70, supply - 10))
        load = _amount(flow * (supply - back) * 1.163, "кВт")
        return {"heat_load": load, "t_supply": f"{supply} °C", "t_return": f"{back} °C"}
    if dice.chance(0.3):
        return {"flow": _amount(flow, "т/ч"), "temperature": dice.celsius(5, 150)}
    if dice.chance(0.12):
        medium = dice.choice([OIL, "propylene-glycol 40 %"])
        return {"flow": _amount(flow, "м³/ч"), "temperature": dice.celsius(10, 90), "medium": medium}
    return {"flow": _amount(flow, "м³/ч"), **dice.maybe(0.85, temperature=dice.celsius(5, 150))}


def _least(dice, keys, flow, share=0.4):
    unit = keys["flow"].split()[1] if "flow" in keys else "т/ч"
    return dice.maybe(share, flow_min=_amount(flow * dice.uniform(0.08, 0.6), unit))


def _own_valve(dice, kv):
    kvs = float(f"{kv * dice.spread(0.9, 3):.2g}")
    sizes = (15, 25, 40, 65, 100, 200, 400)
    valve = {"kvs": kvs, **dice.maybe(0.9, dn=next((dn for dn in sizes if kvs < 0.016 * dn**2), 600))}
    valve |= dice.maybe(0.7, pn=dice.choice([6, 10, 16, 25]))
    valve |= dice.maybe(0.7, t_max=dice.celsius(90, 220))
    valve |= dice.maybe(0.7, dp_max=dice.kpa(150, 1600))
    valve |= dice.maybe(0.5, z=dice.choice([0.3, 0.45, 0.6]))
    return valve | dice.maybe(0.7, characteristic=dice.choice(["linear", "equal-percentage"]))


def _source(dice, series, kv):
    """Where the valve comes from."""
    if dice.chance(0.08):
        return {}
    if dice.chance(0.15):
        return {"valve": _own_valve(dice, kv)}
    keys = {"catalog": dice.sample(series, min(dice.choice([1, 1, 2, 3]), len(series)))}
    return keys | dice.maybe(0.1, margin=dice.choice([1.05, 1.3]))


def _maker(dice, series, flow, drop):
    keys = _water(dice, flow) | _source(dice, series, 10 * flow / drop**0.5)
    keys |= dice.maybe(0.15, pipe_od=dice.choice(["57 мм", "76 мм", "108 мм"]))
    return keys | dice.maybe(0.1, velocity_limit="2 м/с") | dice.maybe(0.05, margin_tolerance="3 %")


def _budget(dice, drop):
    losses = dice.losses(drop * dice.spread(0.2, 1.5))
    whole = _amount(drop + sum(map(figure, losses.values())), "кПа")
    own = _amount(drop, "кПа")
    return dice.choice(
        [
            {"dp_available": whole, "losses": losses},
            {"dp_available": whole, "losses": losses},
            {"dp_valve": own, "losses": losses},
            {"dp_valve": own},
            {"dp_valve": _amount(0.8 * drop, "кПа"), "dp_available": whole},
        ]
    )


def two_way(dice, flow, drop):
    keys = _maker(dice, TWO_WAY, flow, drop) | _budget(dice, drop) | dice.maybe(0.8, p_in=dice.kpa(450, 1900))
    keys |= dice.maybe(0.3, position="return") | dice.maybe(0.1, water_heater=True)
    return keys | _least(dice, keys, flow)


def mixing(dice, flow, drop):
    drop = min(drop, 80)
    return _maker(dice, THREE_WAY, flow, drop) | _budget(dice, drop) | dice.maybe(0.8, p_in=dice.kpa(400, 1600))


def dp_regulator(dice, flow, drop):
    series = ["teplosila-rdt", "teplosila-rdt-classic", "ldm-rd122", "danfoss-afp-vfg2"]
    held = dice.spread(25, 300)
    keys = _maker(dice, series, flow, drop) | {"dp_available": _amount(held + 1.2 * drop, "кПа")}
    keys |= dice.choice([{"losses": dice.losses(held, ("valve", "system"))}, {"setpoint": _amount(held, "кПа")}])
    keys |= dice.maybe(0.5, losses_outside=dice.losses(0.2 * drop, ("filter", "pipes")))
    keys |= dice.maybe(0.85, p_in=_amount(held + 1.2 * drop + dice.spread(150, 900), "кПа"))
    if dice.chance(0.3):
        keys["position"] = "return"
        if "p_in" in keys and dice.chance(0.6):
            keys["p_return"] = _amount(figure(keys["p_in"]) - figure(keys["dp_available"]), "кПа")
    return keys


def _between(dice, drop):
    outlet = dice.spread(120, 900)
    return {"p_in": _amount(outlet + drop, "кПа"), "p_out": _amount(outlet, "кПа")}


def pressure_reducer(dice, flow, drop):
    return _maker(dice, ["teplosila-rdt-p", "ldm-rd103"], flow, min(drop, 100)) | _between(dice, drop)


def back_pressure(dice, flow, drop):
    return _maker(dice, ["teplosila-rdt-s"], flow, min(drop, 100)) | _between(dice, drop)


def overflow(dice, flow, drop):
    keys = _maker(dice, ["teplosila-rdt-b"], flow, drop) | dice.maybe(0.8, p_in=dice.kpa(600, 1700))
    keys |= dice.choice([{"setpoint": _amount(drop, "кПа")}, {"losses": dice.losses(drop, ("system",))}])
    return keys | dice.maybe(0.3, losses_outside=dice.losses(0.1 * drop, ("pipes",)))


def _section(dice, series, flow, drop, whole):
    keys = _water(dice, flow) | _source(dice, series, 14 * flow / drop**0.5)
    start = whole + dice.spread(150, 900)
    if dice.chance(0.3):
        keys |= {"dp_available": _amount(whole, "кПа"), **dice.maybe(0.6, p_start=_amount(start, "кПа"))}
    else:
        keys |= {"p_start": _amount(start, "кПа"), "p_end": _amount(start - whole, "кПа")}
    return keys | dice.maybe(0.3, pipe_od="76 мм", straight_after=dice.choice(["300 мм", "1500 мм"]))


def series(dice, flow, drop):
    lost = drop * dice.spread(0.05, 1)
    keys = _section(dice, SOVIET, flow, drop, drop + lost) | {"dp_line_before": _amount(0.3 * lost, "кПа")}
    keys |= dice.maybe(0.8, dp_equipment=_amount(0.7 * lost, "кПа"), **dice.maybe(0.5, equipment="before"))
    return keys | dice.maybe(0.15, cavitation="allow") | _least(dice, keys, flow)


def heat_exchanger(dice, flow, drop):
    lost = drop * dice.spread(0.1, 1)
    keys = {"t_supply": dice.celsius(95, 150), "t_return": "70 °C"} | _section(dice, SOVIET, flow, drop, drop + lost)
    keys.pop("temperature", None)
    keys.pop("medium", None)
    return keys | {"dp_network": _amount(lost, "кПа")} | _least(dice, keys, flow)


def _by_volume(keys, flow):
    keys = {key: value for key, value in keys.items() if key != "heat_load"}
    return keys | {"flow": _amount(flow, "м³/ч")}


def bypass(dice, flow, drop):
    keys = _by_volume(_section(dice, SOVIET, flow, drop, drop + 50), flow)
    least = flow * dice.uniform(0.7, 0.9)
    flows = {"flow_min": least, "equipment_flow": least * dice.uniform(0.8, 0.99), "equipment_flow_min": 0.4 * flow}
    keys |= {key: _amount(value, "м³/ч") for key, value in flows.items()}
    return keys | {"dp_line": dice.kpa(2, 20), "dp_equipment": dice.kpa(2, 20)}


def three_way(dice, flow, drop):
    keys = _by_volume(_section(dice, ["1979-27ch905", *THREE_WAY], flow, drop, drop + 25), flow)
    keys |= {"equipment_flow": _amount(flow * dice.uniform(0.3, 0.9), "м³/ч")}
    return keys | {"dp_line": dice.kpa(2, 12), "dp_equipment": dice.kpa(2, 12)} | dice.maybe(0.1, opening=0.7)


def _line(dice, drop):
    losses = dice.losses(drop * dice.spread(0.1, 1.2))
    if dice.chance(0.3):
        ends = _between(dice, drop + sum(map(figure, losses.values())))
        return {"p_start": ends["p_in"], "p_end": ends["p_out"], "losses": losses}
    return _between(dice, drop) | dice.maybe(0.6, losses=losses)


def gost_liquid(dice, flow, drop):
    keys = _water(dice, flow) | _source(dice, GENERIC, 12 * flow / drop**0.5) | _line(dice, drop)
    return keys | _least(dice, keys, flow, 0.6) | dice.maybe(0.2, gain_tolerance=0.6)


def _gas(dice, flow, drop):
    keys = {"medium": dice.choice(["air", "natural-gas"]), "temperature": dice.celsius(0, 60)}
    keys |= {"flow": _amount(60 * flow, "нм³/ч")} | _source(dice, GENERIC, 12 * flow / drop**0.5)
    return keys | _least(dice, keys, 60 * flow)


def _steam(dice, flow, drop):
    keys = {"medium": "steam", "flow": _amount(0.05 * flow, "т/ч"), **dice.maybe(0.3, temperature="230 °C")}
    return keys | _source(dice, GENERIC, 12 * flow / drop**0.5) | _least(dice, keys, 0.05 * flow)


def gost_gas(dice, flow, drop):
    return _gas(dice, flow, drop) | _line(dice, drop) | dice.maybe(0.4, variant=2)


def gost_steam(dice, flow, drop):
    return _steam(dice, flow, drop) | _line(dice, drop)


def gost_design(dice, flow, drop):
    flow = max(flow, 3)
    keys = _water(dice, flow) | _source(dice, GENERIC[:3], 12 * flow / drop**0.5)
    keys |= {"p_end": dice.kpa(30, 700), "losses": dice.losses(0.3 * drop), "gain_tolerance": dice.choice([0.5, 0.9])}
    return keys | _least(dice, keys, flow, 1)


def universal(dice, flow, drop):
    if dice.chance(0.5):
        keys = dice.choice([_gas, _steam])(dice, flow, drop)
    else:
        keys = _water(dice, flow) | _source(dice, GENERIC, 12 * flow / drop**0.5)
        keys |= _least(dice, keys, flow)
    return keys | _between(dice, drop) | dice.maybe(0.5, losses=dice.losses(0.5 * drop))


def iec(dice, flow, drop):
    keys = universal(dice, flow, drop)
    pipe = dice.choice(["50 мм", "100 мм", "200 мм"])
    return keys | (dice.maybe(0.4, pipe_in=pipe, pipe_out=pipe) if "catalog" in keys else {})


MAKERS = {
    make.__name__.replace("_", "-"): make
    for make in (
        *(dp_regulator, pressure_reducer, back_pressure, overflow, two_way, mixing),
        *(series, heat_exchanger, bypass, three_way),
        *(gost_liquid, gost_gas, gost_steam, gost_design, universal, iec),
    )
}
_FLOWS = ("flow", "heat_load", "flow_min", "equipment_flow", "equipment_flow_min")


def _times(text, factor):
    return _amount(figure(text) * factor, text.split(maxsplit=1)[1])


def _mode(dice, keys, name):
    mode = {"name": name}
    if dice.chance(0.12):
        return mode | {"off": True}
    factor = dice.spread(0.4, 1.5)
    mode |= {key: _times(keys[key], factor) for key in _FLOWS if key in keys}
    if "losses" in keys and dice.chance(0.5):
        mode["losses"] = {key: _times(loss, factor) for key, loss in keys["losses"].items()}
    if "dp_available" in keys and "p_return" not in keys and dice.chance(0.4):
        mode["dp_available"] = _times(keys["dp_available"], dice.uniform(0.9, 1.6))
    if "p_in" in keys and "p_return" not in keys and dice.chance(0.4):
        mode["p_in"] = _times(keys["p_in"], dice.uniform(1, 1.4))
    if "t_supply" in keys and dice.chance(0.3):
        mode["t_supply"] = dice.celsius(80, 150)
    return mode


def _with_modes(dice, keys, share):
    if not dice.chance(share):
        return keys
    names = dice.sample(["Излом", "Лето", "Ночь"], dice.randint(1, 2))
    modes = [{"name": "Зима"}] * dice.chance(0.7) + [_mode(dice, keys, name) for name in names]
    return keys | {"mode": modes}


def _loop(dice, method, tag):
    keys = MAKERS[method](dice, dice.spread(0.4, 120), dice.spread(15, 450))
    return {"tag": tag, "method": method} | keys | dice.maybe(0.12, cross_check=True)


def _linked(dice, tag, depth=0):
    """A regulator and the circuits that it serves."""
    loops, tags = [], []
    for number in range(dice.randint(1, 3)):
        tags.append(f"{tag}.{number}")
        if depth == 0 and dice.chance(0.12):
            loops += _linked(dice, tags[-1], 1)
            continue
        method = dice.choice(["two-way", "two-way", "two-way", "mixing", "dp-regulator"])
        keys = MAKERS[method](dice, dice.spread(0.4, 25), dice.spread(15, 90))
        kept = {key: value for key, value in keys.items() if key not in ("medium", "p_return")}
        if dice.chance(0.7):
            kept.pop("p_in", None)
        loops.append(_with_modes(dice, {"tag": tags[-1], "method": method} | kept, 0.4))
    available = dice.spread(150, 400) if depth else dice.spread(250, 800)
    head = {"tag": tag, "method": "dp-regulator", "serves": tags, "dp_available": _amount(available, "кПа")}
    head |= dice.maybe(0.9, catalog=dice.choice(["teplosila-rdt", "danfoss-afp-vfg2"]))
    head |= dice.maybe(0.3 if depth else 0.9, p_in=_amount(available + dice.spread(400, 1000), "кПа"))
    head |= dice.maybe(0.4, losses={"meter": dice.kpa(2, 15)}) | dice.maybe(0.2, position="return")
    head |= dice.maybe(0.4, losses_outside={"filter": dice.kpa(2, 15)})
    head |= dice.maybe(0.15, setpoint=_amount(0.6 * available, "кПа"))
    return [_with_modes(dice, head, 0.4), *loops]


def random_case(seed):
    """One loop, often with modes; or, one time in six, a regulator with its circuits."""
    dice = Dice(seed)
    if dice.chance(1 / 6):
        loops = _linked(dice, "Р")
    else:
        loops = [_with_modes(dice, _loop(dice, dice.choice(list(MAKERS)), "К"), 0.45)]
    return {"project": {"pressure_basis": "gauge"}, "loop": loops}
