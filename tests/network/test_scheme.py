"""The scheme is read as an engineer reads it: by following its pipes."""

import math
from collections import defaultdict
from itertools import combinations, pairwise

import pytest

from kvreport.formula.figures import Device, Label, Pipe, Scheme
from kvreport.network.drawings.scheme import TALLEST, plant_schemes
from kvreport.network.figures import scheme_figures
from kvreport.network.paths import Corner
from kvreport.render.drawing.schemes import draw_scheme
from tests.support.drawings import extent, overlaps, struck, within
from tests.support.plants import LARGE, SMALL, changed, plant_result, random_plant

VALVES = ("valve", "three-way", "regulator")
PLANTS = {
    "small": SMALL,
    "large": LARGE,
    **{f"seed {seed}": random_plant(seed) for seed in range(30)},
    **{f"eight, seed {seed}": random_plant(seed, circuits=8) for seed in range(8)},
    "forty": random_plant(1, circuits=40),
}


def long_tags(text):
    for prefix in ("РК-", "РПД-", "РДС-", "РД-"):
        text = text.replace(prefix, f"Шестой щит, {prefix}")
    return text


def of_type(scheme, kind):
    return [item for item in scheme.items if isinstance(item, kind)]


def lies_on(point, start, end):
    return math.isclose(math.dist(start, point) + math.dist(point, end), math.dist(start, end))


class Piping:
    """Nodes are (sheet, point). Pipes join where one has a corner or an end on another, or through a letter."""

    def __init__(self, schemes):
        self.links, self.named = defaultdict(set), {}
        loose = {}
        for sheet, scheme in enumerate(schemes):
            pipes = [pipe for pipe in of_type(scheme, Pipe) if not pipe.impulse]
            devices = [device for device in of_type(scheme, Device) if device.scale == 1]
            points = {point for pipe in pipes for point in pipe.points} | {device.at for device in devices}
            for start, end in (leg for pipe in pipes for leg in pairwise(pipe.points)):
                along = sorted(point for point in points if lies_on(point, start, end))
                for one, other in pairwise(along):
                    self.join((sheet, one), (sheet, other))
            valves = [device.at for device in devices if device.kind in VALVES]
            for label in of_type(scheme, Label):
                tagged = label.bold and label.text not in ("Т1", "Т2")
                node = sheet, min(valves if tagged else points, key=lambda point: math.dist(point, label.at))
                if len(label.text) > 1:
                    self.named[label.text] = node
                elif label.side == "below":
                    loose[label.text] = node
                else:
                    self.join(loose.pop(label.text), node)
        assert not loose

    def join(self, one, other):
        self.links[one].add(other)
        self.links[other].add(one)

    def way(self, start, end, shut=()):
        """The shortest list of nodes between two labels; None if the `shut` valves part them."""
        ways = [[self.named[start]]]
        seen = {self.named[name] for name in (start, *shut)}
        for way in ways:
            if way[-1] == self.named[end]:
                return way
            ways += ([*way, node] for node in self.links[way[-1]] - seen)
            seen |= self.links[way[-1]]
        return None


@pytest.mark.parametrize("name", PLANTS)
def test_the_water_meets_the_valves_in_the_order_of_the_calculation(name):
    result = plant_result(PLANTS[name])
    piping = Piping(plant_schemes(result.plant))
    circuits = {circuit.tag for circuit in result.plant.circuits}
    assert piping.way("Т1", "Т2", shut=circuits) is None
    tags = {piping.named[tag]: tag for tag in (*circuits, *result.setpoints)}
    for tag, elements in result.modes[0].paths(Corner.LEAST_DROP).items():
        way = piping.way("Т1", "Т2", shut=circuits - {tag})
        assert [tags[node] for node in way if node in tags] == [own.tag for own in elements if own.tag]


@pytest.mark.parametrize("name", [name for name, text in PLANTS.items() if "two-stage" in text])
def test_all_the_return_passes_a_first_stage(name):
    plant = plant_result(PLANTS[name]).plant
    schemes = plant_schemes(plant)
    piping, stages = Piping(schemes), []
    for sheet, scheme in enumerate(schemes):
        exchangers = [device.at for device in of_type(scheme, Device) if device.kind == "plate-exchanger"]
        for label in of_type(scheme, Label):
            if label.text == "I ступень":
                stages.append(f"stage {len(stages)}")
                piping.named[stages[-1]] = sheet, min(exchangers, key=lambda at: math.dist(at, label.at))
    assert len(stages) == len(plant.two_stage)
    assert piping.way("Т1", "Т2", shut=stages) is None


def test_make_up_comes_from_the_network_s_return_and_the_back_pressure_regulator_has_a_bypass():
    piping = Piping(plant_schemes(plant_result(LARGE).plant))
    assert piping.named["РДС-1"] not in piping.way("Т2", "РД-1")
    assert piping.way("Т1", "Т2", shut=["РДС-1"])


@pytest.mark.parametrize("tags", [str, long_tags])
@pytest.mark.parametrize("name", PLANTS)
def test_nothing_overlaps_and_every_part_fits_a_sheet(name, tags):
    for scheme in plant_schemes(plant_result(tags(PLANTS[name])).plant):
        drawing = draw_scheme(scheme)
        assert drawing.height <= TALLEST
        assert within(drawing)
        assert overlaps(drawing) == []
        assert struck(drawing) == []
        symbols = [device for device in of_type(scheme, Device) if device.kind != "joint"]
        boxes = {symbol: extent(draw_scheme(Scheme(0, 0, (symbol,)))) for symbol in symbols}
        for (one, a), (other, b) in combinations(boxes.items(), 2):
            assert min(a[2], b[2]) < max(a[0], b[0]) or min(a[3], b[3]) < max(a[1], b[1]), (one, other)


@pytest.mark.parametrize("name", PLANTS)
def test_the_legend_explains_just_the_symbols_in_use(name):
    devices = [
        device for scheme in plant_schemes(plant_result(PLANTS[name]).plant) for device in of_type(scheme, Device)
    ]
    in_legend = {device.kind for device in devices if device.scale < 1}
    assert in_legend == {device.kind for device in devices if device.scale == 1} - {"joint"}


def test_a_strainer_and_a_meter_are_drawn_where_the_case_has_their_losses():
    def kinds(text):
        [scheme] = plant_schemes(plant_result(text).plant)
        return [device.kind for device in of_type(scheme, Device) if device.scale == 1]

    assert (kinds(LARGE).count("strainer"), kinds(LARGE).count("meter")) == (2, 2)
    assert {"strainer", "meter"} & {*kinds(changed(SMALL, {'filter = "8 кПа", ': ""}))} == {"meter"}


def test_eight_plain_circuits_fit_one_sheet_and_more_go_on():
    head, heating = SMALL.split("[[loop]]")[0], SMALL.split("[[loop]]")[2]

    def titles(count):
        loops = ("[[loop]]" + heating.replace("РК-1", f"РК-{number}") for number in range(count))
        return [figure.title for figure in scheme_figures(plant_result(head + "".join(loops)).plant)]

    assert titles(8) == ["Принципиальная схема"]
    assert titles(20) == [f"Принципиальная схема{part}" for part in ("", " (продолжение)", " (окончание)")]
