"""Plants for tests: the two worked cases, and seeded random ones."""

import random

import tomli

from kvreport.network.calculation import calculate_plant
from kvreport.network.reading import LoopTable, read_plant
from tests.support.cases import ROOT

CASES = ROOT / "tests" / "network" / "cases"
SMALL = (CASES / "substation-small.toml").read_text("utf-8")
LARGE = (CASES / "substation-large.toml").read_text("utf-8")


def changed(text, replacements):
    for old, new in replacements.items():
        assert old in text, old
        text = text.replace(old, new, 1)
    return text


def plant_result(text):
    """The hydraulics of a case's plant, with no valve selected."""
    data = tomli.loads(text)
    loops = [LoopTable({"mixing": "three-way"}.get(loop["method"], loop["method"]), loop) for loop in data["loop"]]
    plant, flaws = read_plant(data["network"], loops, "gauge")
    assert not flaws, flaws
    return calculate_plant(plant)


def _losses(chance, *keys):
    return "{ " + ", ".join(f'{key} = "{chance.randint(0, 20)} кПа"' for key in keys if chance.random() < 0.8) + " }"


def _pressures(chance, low, spread):
    return f'["{low} кПа", "{low + chance.choice([0, spread // 2, spread])} кПа"]'


def _network(chance, t_supply, p_return):
    p_supply = p_return + chance.randrange(300, 600, 10)
    lines = [
        "[network]",
        f't_supply = "{t_supply} °C"',
        't_return = "70 °C"',
        f't_break = "{chance.choice([70, 70, 75, 80])} °C"',
        f't_outdoor = "{chance.randint(-45, -5)} °C"',
        f"p_supply = {_pressures(chance, p_supply, 100)}",
        f"p_return = {_pressures(chance, p_return, 60)}",
        f"losses_supply = {_losses(chance, 'filter', 'meter')}",
        f"losses_return = {_losses(chance, 'filter', 'meter')}",
    ]
    if chance.random() < 0.2:
        lines.append(f'dp_available = "{p_supply - p_return} кПа"')
    if chance.random() < 0.4:
        lines.append(f'summer = {{ t_supply = "72 °C", p_supply = {_pressures(chance, p_supply - 40, 50)} }}')
    return lines


def _circuit(chance, tag, kind, t_network, heated):
    """The lines of a circuit, and whether it can have make-up."""
    method, connection = "two-way", chance.choice(["one-stage", "two-stage"] if heated else ["one-stage"])
    keys = f'circulation = "{chance.randint(5, 25)} %"'
    if kind != "hot-water":
        method, connection = chance.choice(["two-way"] * 3 + ["mixing"]), chance.choice(["dependent", "independent"])
        t_supply, t_return = chance.choice([(80, 60), (90, 65), (min(105, t_network - 5), 70)])
        keys = f't_supply = "{t_supply} °C", t_return = "{t_return} °C"'
        keys += f', height = "{chance.randint(6, 45)} м", volume = "{chance.randint(2, 30)} м³"'
    elif connection == "two-stage":
        keys += f', first_stage = "{chance.randint(5, 30)} кПа"'
    lines = [
        f'[[loop]]\ntag = "{tag}"\nmethod = "{method}"\nheat_load = "{chance.randint(40, 900)} кВт"',
        f'system = {{ kind = "{kind}", connection = "{connection}", {keys} }}',
        f"losses = {_losses(chance, 'system' if connection == 'dependent' else 'heat_exchanger', 'pipes')}",
    ]
    if chance.random() < 0.6:
        lines.append(f'dp_valve = "{chance.randint(45, 90)} кПа"')
    if method == "two-way" and chance.random() < 0.4:
        lines.append('position = "return"')
    return lines, connection == "independent"


def random_plant(seed, circuits=None):
    """The text of a valid case; its plant may well fail its checks."""
    chance = random.Random(seed)
    t_network, p_return = chance.choice([95, 115, 130, 150]), chance.randrange(200, 600, 10)
    catalogs = '["teplosila-rdt", "teplosila-rdt-s", "teplosila-rdt-p", "teplosila-trv", "teplosila-trv3"]'
    lines = ['[project]\npressure_basis = "gauge"', f"[defaults]\ncatalog = {catalogs}"]
    lines += _network(chance, t_network, p_return)
    kinds = chance.choices(["heating", "ventilation", "hot-water"], [3, 1, 2], k=circuits or chance.randint(1, 5))
    served = {"РПД-1": [], "РПД-2": [], None: []}
    shares = chance.choice([[1, 0, 0]] * 4 + [[0, 0, 1], [1, 1, 0], [1, 1, 1]])
    for number, kind in enumerate(kinds, 1):
        tag = f"РК-{number}"
        own, independent = _circuit(chance, tag, kind, t_network, "heating" in kinds)
        lines += own
        served[chance.choices(list(served), shares)[0]].append(tag)
        if independent and chance.random() < 0.5:
            pump = ', pump_head = "250 кПа"' if chance.random() < 0.5 else ""
            lines.append(f'[[loop]]\ntag = "РД-{number}"\nmethod = "pressure-reducer"')
            lines.append(f'system = {{ kind = "make-up", fills = "{tag}"{pump} }}')
    heads = served.pop(None)
    for tag, tags in served.items():
        if tags:
            heads.append(tag)
            lines.append(f'[[loop]]\ntag = "{tag}"\nmethod = "dp-regulator"\nserves = {tags}')
            lines.append(f'position = "{chance.choice(["supply", "supply", "return"])}"')
            lines.append(f"losses = {_losses(chance, 'pipes')}")
    if chance.random() < 0.3:
        lines.append(f'[[loop]]\ntag = "РДС-1"\nmethod = "back-pressure"\nserves = {heads}')
        lines.append(f'p_in = "{p_return + chance.randrange(80, 160, 10)} кПа"')
    return "\n".join(lines) + "\n"
