"""Operating modes and linked loops, in the record and as causes."""

import tomli

from kvreport.review.facts import FactChange
from tests.support.office import regulator

SUMMER = '[[loop.mode]]\nname = "Лето"\nflow = "{}"\n'


def valve(tag, flow):
    return (
        f'[[loop]]\ntag = "{tag}"\nmethod = "two-way"\ncatalog = "ldm-rv111"\nflow = "{flow}"\n'
        'dp_available = "100 кПа"\nlosses = { pipes = "20 кПа" }\n'
    )


def inlet(serves='["РК-1", "РК-2"]', **keys):
    return regulator(serves=serves, flow=None, losses='{ meter = "10 кПа" }', **keys)


def causes(found):
    return {c.tag: [(cause.kind, cause.name, cause.confirmed) for cause in c.causes] for c in found.loops}


def test_the_record_holds_each_modes_inputs_and_results(office):
    text = office.build(regulator(), SUMMER.format("3 м³/ч"), '[[loop.mode]]\nname = "Ремонт"\noff = true\n')
    (loop,) = tomli.loads(text)["loop"]
    main, summer, off = loop["mode"]
    assert (loop["governing"], main["implied"], main["values"]["kv"]) == ("Основной", True, "4,092 м³/ч")
    # At half the flow the 15 kPa outside the impulse points are 3,75: 3/√2,2625.
    assert (summer["name"], summer["inputs"], summer["values"]["kv"]) == ("Лето", {"flow": "3 м³/ч"}, "1,994 м³/ч")
    assert off == {"name": "Ремонт", "inputs": {"off": True}}


def test_a_change_in_a_mode_that_does_not_govern(office):
    office.build(regulator(), SUMMER.format("3 м³/ч"))
    office.write(regulator(), SUMMER.format("1,5 м³/ч"))
    (change,) = office.diff().loops
    assert (change.kind, {fact.mode for fact in change.values}) == ("values", {"Лето"})
    assert change.causes[0].facts == (FactChange("flow", "3 м³/ч", "1,5 м³/ч", "Лето"),)


def test_a_new_mode_that_takes_over(office):
    office.build(regulator())
    office.write(regulator(), SUMMER.format("7 м³/ч"))
    (change,) = office.diff().loops
    assert (change.kind, change.values[0].key, change.values[0].after) == ("valve", "governing", "Лето")
    assert [(fact.key, fact.after) for fact in change.causes[0].facts] == [("mode", ["Лето"]), ("flow", "7 м³/ч")]


def test_a_served_loop_is_the_cause_of_its_regulators_change(office):
    office.build(inlet(), valve("РК-1", "2 м³/ч"), valve("РК-2", "4 м³/ч"))
    office.write(inlet(), valve("РК-1", "7 м³/ч"), valve("РК-2", "4 м³/ч"))
    office.set_catalog(("kvs = 2.5", "kvs = 2"))
    found = office.diff()
    assert causes(found) == {"РПД-1": [("linked-loop", "РК-1", True)], "РК-1": [("input", None, True)]}
    assert FactChange("flow", "6 м³/ч", "11 м³/ч") in found.loops[1].linked


def test_a_mode_that_a_circuit_brings_is_not_the_regulators_own_input(office):
    office.build(inlet(), valve("РК-1", "2 м³/ч"), valve("РК-2", "4 м³/ч"))
    office.write(inlet(), valve("РК-1", "2 м³/ч"), SUMMER.format("1 м³/ч"), valve("РК-2", "4 м³/ч"))
    assert causes(office.diff())["РПД-1"] == [("linked-loop", "РК-1", True)]


def test_of_two_changed_circuits_neither_is_blamed_for_certain(office):
    office.build(inlet(), valve("РК-1", "2 м³/ч"), valve("РК-2", "4 м³/ч"))
    office.write(inlet(), valve("РК-1", "3 м³/ч"), valve("РК-2", "5 м³/ч"))
    assert causes(office.diff())["РПД-1"] == [("linked-loop", "РК-1", False), ("linked-loop", "РК-2", False)]


def test_a_loop_that_is_no_longer_served(office):
    office.build(inlet(), valve("РК-1", "2 м³/ч"), valve("РК-2", "4 м³/ч"))
    office.write(inlet('"РК-1"'), valve("РК-1", "2 м³/ч"), valve("РК-2", "4 м³/ч"))
    assert causes(office.diff())["РК-2"] == [("linked-loop", "РПД-1", True)]


def test_the_order_of_links_and_of_linked_loops_is_no_change(office):
    office.build(inlet(), valve("РК-1", "2 м³/ч"), valve("РК-2", "4 м³/ч"))
    office.write(valve("РК-2", "4 м³/ч"), valve("РК-1", "2 м³/ч"), inlet('["РК-2", "РК-1"]'))
    assert not office.diff().stale


def test_a_regulators_catalog_reaches_the_loops_that_it_serves(office):
    """With no regulator to hold their drop, the circuits get a warning."""
    office.build(inlet(), valve("РК-1", "2 м³/ч"), valve("РК-2", "4 м³/ч"))
    office.set_catalog(("pn = 16", 'pn = 16\ndp_max = "1 бар"'), ("первая", "вторая"))
    found = office.diff()
    assert causes(found) == {tag: [("catalog", "own", True)] for tag in ("РПД-1", "РК-1", "РК-2")}
    assert {entry.name for change in found.loops for entry in change.causes[0].entries} == {"dp_max"}
