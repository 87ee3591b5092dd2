"""On seeded random plants, heat and mass balance and the drops add up, in every mode and on every day."""

from itertools import pairwise

import pytest

from kvreport.network.paths import Corner
from kvreport.network.plant import MixingCircuit
from tests.support.plants import plant_result, random_plant

C = 4.187 / 3600


@pytest.fixture(scope="module", params=range(8))
def results(request):
    return [plant_result(random_plant(seed)) for seed in range(request.param, 200, 8)]


def days(result):
    return [*result.modes, result.hydraulics.day(-2.0), result.hydraulics.day(8.0)]


def load_of(network, circuit, t_outdoor):
    """kW, from the case alone."""
    if not circuit.system.heats_rooms:
        return circuit.heat_load.value
    if t_outdoor is None:
        return 0.0
    return circuit.heat_load.value * (18 - t_outdoor) / (18 - network.t_outdoor.value)


def test_the_network_gives_the_heat_and_the_water_that_the_circuits_take(results):
    for result in results:
        for mode in days(result):
            flows, weather = mode.flows, mode.weather
            loads = {c.tag: load_of(result.plant.network, c, weather.t_outdoor) for c in result.plant.circuits}
            assert {*flows.draws} == {tag for tag, load in loads.items() if load}
            if not flows.draws:
                assert flows.inlet is None
                continue
            assert flows.inlet.value == pytest.approx(sum(draw.flow.value for draw in flows.draws.values()))
            given = C * flows.inlet.value * (weather.t_supply.value - flows.t_return)
            assert given == pytest.approx(sum(loads.values()))
            assert flows.t_return >= 15 - 1e-9
            for tag, draw in flows.draws.items():
                own = C * draw.flow.value * (weather.t_supply.value - draw.t_leaving)
                assert own + draw.first_stage_load == pytest.approx(loads[tag])
            for branch in result.plant.branches:
                through = sum(flows.draws[c.tag].flow.value for c in branch.circuits if c.tag in flows.draws)
                if branch.regulator and through:
                    assert flows.regulators[branch.regulator.tag].value == pytest.approx(through)


def stated_loss(plant, circuit, kind):
    regulator = plant.branch_of(circuit).regulator
    losses = {
        "supply-losses": plant.network.losses_supply.values(),
        "return-losses": plant.network.losses_return.values(),
        "common-losses": regulator.losses.values() if regulator else (),
        "first-stage": [heater.system.first_stage for heater in plant.two_stage],
        "load": circuit.losses.values(),
    }
    return sum(loss.value for loss in losses[kind]) if kind in losses else None


def test_the_drops_along_each_circuit_add_up_to_the_networks(results):
    for result in results:
        plant, network = result.plant, result.plant.network
        for circuit in plant.circuits:
            working = [mode for mode in result.modes if circuit.tag in mode.flows.draws]
            for mode in working:
                supply = (mode.name == "Лето" and network.summer.p_supply) or network.p_supply
                elements = mode.paths(Corner.LARGEST_DROP)[circuit.tag]
                assert sum(e.drop for e in elements) == pytest.approx(supply[-1].gauge - network.p_return[0].gauge)
                assert all(before.p_out == after.p_in for before, after in pairwise(elements))
                for place, element in enumerate(elements):
                    if (stated := stated_loss(plant, circuit, element.kind)) is not None:
                        largest = max(m.paths(Corner.LOWEST)[circuit.tag][place].mass_flow for m in working)
                        if element.kind != "load":
                            largest = max(flow_of(result, circuit, element.kind, m) for m in result.modes)
                        assert element.drop == pytest.approx(stated * (element.mass_flow / largest) ** 2, abs=1e-6)


def flow_of(result, circuit, kind, mode):
    branch = result.plant.branch_of(circuit)
    circuits = branch.circuits if kind == "common-losses" else result.plant.circuits
    return sum(mode.flows.draws[c.tag].flow.value for c in circuits if c.tag in mode.flows.draws)


def test_a_regulator_holds_its_setpoint_and_gives_every_valve_its_drop(results):
    for result in results:
        for branch in (branch for branch in result.plant.branches if branch.regulator):
            tag, spare = branch.regulator.tag, []
            for mode in result.modes:
                for circuit in (c for c in branch.circuits if c.tag in mode.flows.draws):
                    elements = mode.paths(Corner.LEAST_DROP)[circuit.tag]
                    held = ["valve", "pump", "load", "common-losses"] + ["first-stage"] * (
                        len(result.plant.branches) == 1
                    )
                    assert sum(e.drop for e in elements if e.kind in held) == pytest.approx(result.setpoints[tag])
                    assert mode.element(tag, Corner.LEAST_DROP).drop == pytest.approx(mode.spare[tag].value)
                    across = sum(e.drop for e in elements if e.kind in ("valve", "pump", "load"))
                    spare.append(across - result.hydraulics.needs[circuit.tag].circuit.value)
                    if not isinstance(circuit, MixingCircuit):
                        real = mode.element(circuit.tag, Corner.LEAST_DROP).drop
                        assert real - mode.valve_drops[circuit.tag].value == pytest.approx(spare[-1], abs=1e-6)
            assert min(spare) == pytest.approx(0, abs=1e-6)
