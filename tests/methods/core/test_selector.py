"""Choosing a size, and the reason given for every other."""

import pytest

from kvreport.catalog.valve import Service, Valve
from kvreport.formula.blocks import Check
from kvreport.formula.text import plain
from kvreport.formula.units import MM, Quantity
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common import choosing
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.common.valve_requirement import ValveRequirement, ascending
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selector import select

SIZES = [(15, 2.5), (15, 4), (20, 4), (20, 6.3), (25, 6.3), (32, 6.3), (25, 10), (32, 16), (40, 25)]


class Needs(ValveRequirement):
    """A mode that needs some Kv of `SIZES`, refuses some of them, and remembers which it was asked about."""

    def __init__(self, required, refused=(), mode="Зима", **keys):
        loop = ValveLoop.model_construct(tag="1", method="two-way", **keys)
        super().__init__(Duty(mode, loop), Worksheet(), Figures(), Service("two-way"))
        self.required, self.refused, self.asked = required, refused, []

    def offers(self, catalogs, others):
        return [ascending(Valve(dn, kvs, ()) for dn, kvs in reversed(SIZES))]

    def kv_required(self, valve):
        return self.required(valve) if callable(self.required) else self.required

    def checks(self, valve, offered):
        self.asked.append(size(valve))
        status = "failed" if size(valve) in self.refused else "warning"
        return [Check("pn", "Номинальное давление", status, comment="Слишком высоко.")]

    def write_steps(self, selection):
        self.write_selection(selection)


def selection(required, refused=(), others=(), **keys):
    return select(Needs(required, refused, **keys), others, ())


def size(valve):
    return valve.dn, valve.kvs


def verdicts(found):
    best, why_not = found.taken.best, Needs(0).why_not
    return {size(trial.candidate): plain(choosing.verdict(trial, best, why_not)) for trial in found.taken.neighbours}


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


@pytest.mark.parametrize(("pipe", "dn"), [(18, 20), (26.8, 20), (32, 25), (38, 32), (57, 32)])
def test_the_largest_dn_that_is_no_wider_than_the_pipe(pipe, dn):
    assert selection(5, pipe_od=Quantity(pipe, MM)).chosen.dn == dn


def test_the_largest_size_is_not_passed_off_as_fitting():
    found = selection(25.1)
    assert found.chosen is None
    assert size(found.nearest) == (40, 25)


def test_with_every_size_refused_the_nearest_is_the_first_sufficient():
    found = selection(7, refused=SIZES)
    assert found.chosen is None
    assert size(found.nearest) == (25, 10)


@pytest.mark.parametrize(("tolerance", "kvs"), [(0, 16), (0.002, 16), (0.005, 10)])
def test_a_tolerated_shortfall(tolerance, kvs):
    assert selection(10.03, margin_tolerance=tolerance).chosen.kvs == kvs


def test_the_requirement_may_depend_on_the_size():
    assert size(selection(lambda valve: valve.dn / 3).chosen) == (25, 10)


def test_another_mode_rejects_a_size_and_is_asked_only_about_passing_ones():
    summer = Needs(1, refused=[(25, 6.3)], mode="Лето")
    found = selection(5, refused=[(20, 6.3)], others=[summer])
    assert size(found.chosen) == (32, 6.3)
    assert verdicts(found)[25, 6.3] == "Не проходит проверку — номинальное давление: в режиме «Лето»: слишком высоко"
    assert not {(15, 4), (20, 4), (20, 6.3)} & set(summer.asked)


def test_a_size_that_is_too_small_for_another_mode_is_passed_over():
    assert size(selection(5, others=[Needs(12, mode="Лето")]).chosen) == (32, 16)


def test_the_selector_stops_one_step_past_its_choice():
    winter = Needs(5)
    select(winter, (), ())
    assert max(kvs for _, kvs in winter.asked) == 10
