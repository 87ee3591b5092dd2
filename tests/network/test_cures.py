"""A cure is typed into the case as it is printed, and the plant must then pass."""

import re

import pytest

from tests.support.cases import calculated
from tests.support.plants import LARGE, SMALL, changed, random_plant

HOT = {'"130 °C"': '"150 °C"', '"7,5 кгс/см²"': '"9 бар"', '"4,5 кгс/см²"': '"3,5 бар"'}
P_MAX = {'height = "30 м"': 'height = "30 м", p_max = "7 бар"'}


def with_cure(text, cure):
    head, *tables = re.split(r"(?m)^(?=\[\[loop\]\])", text)
    for change in cure.changes:
        if change.new:
            tables.append("\n".join(change.lines) + "\n")
            continue
        place = next(place for place, table in enumerate(tables) if f'tag = "{change.tag}"' in table)
        for line in change.lines:
            key = line.split()[0]
            if change.table:
                kept = re.sub(rf', {key} = "[^"]*"', "", tables[place])
                tables[place] = kept.replace(f"{change.table} = {{", f"{change.table} = {{ {line},")
            else:
                tables[place] = re.sub(rf"(?m)^{key} = .*\n", "", tables[place]) + f"{line}\n"
    return head + "".join(tables)


def cures(text):
    """The lines of each cure, once it is seen to work."""
    found = calculated(text).cures
    for cure in found:
        assert not calculated(with_cure(text, cure)).failed, cure
    return [[line for change in cure.changes for line in change.lines] for cure in found]


def test_a_plant_that_passes_needs_none():
    assert cures(SMALL) == cures(LARGE) == []


def test_cavitation_is_cured_in_the_return_or_by_back_pressure():
    moved, held = cures(changed(SMALL, HOT))
    assert moved == ['position = "return"']
    assert held[:4] == ["[[loop]]", 'tag = "РДС-1"', 'method = "back-pressure"', 'serves = ["РПД-1"]']


def test_a_cure_that_raises_the_pressure_in_a_system_of_unknown_strength_says_so():
    assert "выдерживает 900 кПа" in calculated(changed(SMALL, HOT)).cures[0].text.replace("\u00a0", " ")


def test_no_cure_puts_a_system_above_its_pressure():
    found = cures(changed(SMALL, HOT | P_MAX))
    assert found
    assert not any('position = "return"' in lines for lines in found)


def test_a_system_that_would_run_dry_gets_its_back_pressure():
    (lines,) = cures(changed(SMALL, {'"30 м"': '"44 м"'}))
    assert 'p_in = "490 кПа изб."' in lines  # 431.5 + 50, rounded up


def test_make_up_gets_its_pump():
    assert cures(changed(LARGE, {'"24 м"': '"40 м"'})) == [['pump_head = "150 кПа"']]  # 490.3 + 50 − 400


def test_a_short_drop_is_cured_by_smaller_valve_drops():
    # 120 kPa less 20 at the inlet and 30 for the regulator leave 70 for each circuit.
    text = changed(SMALL, {'"7,5 кгс/см²"': '"5,2 бар"', '"4,5 кгс/см²"': '"4 бар"'})
    assert cures(text) == [['dp_valve = "65 кПа"', 'dp_valve = "40 кПа"']]


def test_two_faults_get_one_cure():
    text = changed(LARGE, {'"24 м"': '"40 м"', 'p_in = "6 бар"': 'p_in = "4,4 бар"'})
    assert {line.split()[0] for line in cures(text)[0]} == {"pump_head", "p_in"}


def test_nothing_is_offered_where_nothing_helps():
    text = changed(SMALL, {'"7,5 кгс/см²"': '"4,4 бар"', '"4,5 кгс/см²"': '"4 бар"'})
    assert calculated(text).failed
    assert cures(text) == []


def test_the_lines_are_among_the_findings():
    told = [finding.message for finding in calculated(changed(SMALL, HOT)).findings()]
    assert any('position = "return"' in message and "РПД-1" in message for message in told)


@pytest.mark.parametrize("start", range(3))
def test_every_cure_of_random_plants_works(start):
    assert sum(len(cures(random_plant(seed))) for seed in range(start, 24, 3)) > 0
