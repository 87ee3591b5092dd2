"""Choosing a size, and the reason given for every other."""

import pytest

from kvreport.catalog.selection import Demands, nearest_dn, select
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.text import plain

SIZES = [(15, 2.5), (15, 4), (20, 4), (20, 6.3), (25, 6.3), (32, 6.3), (25, 10), (32, 16), (40, 25)]


def selection(required, refused=(), veto=None, **demands):
    def checks(valve):
        status = "failed" if (valve.dn, valve.kvs) in refused else "warning"
        return [Check("pn", "Номинальное давление", status, comment="Слишком высоко.")]

    valves = [Valve(dn, kvs, (), veto=veto) for dn, kvs in reversed(SIZES)]
    return select(valves, Demands(required if callable(required) else lambda valve: required, checks, **demands))


def size(valve):
    return valve.dn, valve.kvs


def verdicts(found):
    return {size(trial.valve): plain(found.verdict(trial)) for trial in found.neighbours}


@pytest.mark.parametrize(
    ("required", "expected"), [(0.01, (15, 2.5)), (4, (15, 4)), (4.0001, (20, 6.3)), (1.1 * 10 / 1.1, (25, 10))]
)
def test_the_smallest_sufficient_kvs_in_the_smallest_dn(required, expected):
    assert size(selection(required).chosen) == expected


def test_every_neighbour_has_its_reason():
    assert verdicts(selection(5, refused=[(20, 6.3)])) == {
        (15, 4): "Мала пропускная способность: Kvs = 4 м³/ч < Kv.тр = 5 м³/ч",
        (20, 4): "Мала пропускная способность: Kvs = 4 м³/ч < Kv.тр = 5 м³/ч",
        (20, 6.3): "Не проходит проверку — номинальное давление: слишком высоко",
        (25, 6.3): "Принят",
        (32, 6.3): "При той же Kvs есть меньший DN",
        (25, 10): "Достаточно меньшей пропускной способности",
    }


def test_a_kvs_whose_sizes_all_fail_is_passed_over():
    found = selection(5, refused=[(20, 6.3), (25, 6.3), (32, 6.3), (25, 10)])
    assert size(found.chosen) == (32, 16)
    assert {(20, 6.3), (25, 10), (40, 25)} < verdicts(found).keys()


@pytest.mark.parametrize(("pipe", "dn"), [(21, 20), (27, 25), (57, 32), (22.5, 20)])
def test_the_dn_nearest_the_pipe(pipe, dn):
    assert selection(5, preference=nearest_dn(pipe)).chosen.dn == dn


def test_the_largest_size_is_not_passed_off_as_fitting():
    found = selection(25.1)
    assert found.chosen is None
    assert size(found.best.valve) == (40, 25)


def test_with_every_size_refused_the_nearest_is_the_first_sufficient():
    found = selection(7, refused=SIZES)
    assert found.chosen is None
    assert size(found.best.valve) == (25, 10)


@pytest.mark.parametrize(("tolerance", "kvs"), [(0, 16), (0.002, 16), (0.005, 10)])
def test_a_tolerated_shortfall(tolerance, kvs):
    assert selection(10.03, tolerance=tolerance).chosen.kvs == kvs


def test_the_requirement_may_depend_on_the_size():
    assert size(selection(lambda valve: valve.dn / 3).chosen) == (25, 10)


def test_a_veto_rejects_a_size_and_is_asked_only_about_passing_ones():
    asked = []

    def veto(valve):
        asked.append(size(valve))
        return [Check("cavitation", "Кавитация", "failed", "летом")] if valve.dn == 25 else []

    found = selection(5, refused=[(20, 6.3)], veto=veto)
    assert size(found.chosen) == (32, 6.3)
    assert verdicts(found)[25, 6.3] == "Не проходит проверку — кавитация: летом"
    assert not {(15, 4), (20, 4), (20, 6.3)} & set(asked)
