"""What counts as a change, and what is named as its cause."""

import itertools
import re
from decimal import Decimal

import pytest

import kvreport
from kvreport.methods.registry import METHODS
from kvreport.review.causes import needed
from kvreport.review.facts import FactChange
from tests.support.cases import one_loop
from tests.support.office import LARGE, regulator

VERSION = (f'program = "{kvreport.__version__}"', 'program = "0.0.1"')
OTHER_KV = ('kv = "4,092 м³/ч"', 'kv = "4,1 м³/ч"')
#: Meets the 4.501 m³/h that РПД-1 needs, and is smaller than its 6.3.
KVS_5 = ("sizes = [", "sizes = [\n  { dn = 25, kvs = 5, z = 0.6 },")
#: None of these concerns a loop that takes DN 25 or DN 50 with range B.
IDLE_EDITS = [
    ("первая", "вторая"),
    ("kvs = 2.5, z = 0.6", "kvs = 2.5, z = 0.5"),
    ("  { dn = 20, kvs = 4, z = 0.6 },\n", "  { dn = 80, kvs = 63 },\n"),
    ('"100 кПа"', '"110 кПа"'),
]


def moves(facts):
    return {fact.key: (fact.before, fact.after) for fact in facts}


def causes(change):
    return [
        (cause.kind, *(fact.key for fact in cause.facts), *(f"{e.action} {e.name}" for e in cause.entries))
        for cause in change.causes
    ]


def test_an_untouched_case(office):
    office.build(regulator(), LARGE)
    office.write(LARGE, "# переставлено\n", regulator())
    found = office.diff()
    assert (found.changed, found.stale, found.total) == (False, False, 2)


@pytest.mark.parametrize(
    "parts",
    [
        [regulator(p_in='"8 бар изб."', flow='"100 л/мин"', dp_available='"0,4 МПа"')],
        [regulator(p_in='"901,325 кПа абс."')],
        [regulator(p_in='"8 бар изб."', position='"supply"', margin_tolerance="0", medium='"Вода"')],
        ['[defaults]\np_in = "8 бар изб."\n', regulator()],
    ],
    ids=["units", "basis", "defaults spelled out", "origin"],
)
def test_the_same_duty_stated_otherwise_is_no_change(office, parts):
    office.build(regulator(p_in='"8 бар изб."'))
    office.write(*parts)
    found = office.diff()
    assert (found.loops, found.stale) == ((), True)


def test_the_basis_of_the_project_is_an_input_of_each_pressure(office):
    office.build('[project]\npressure_basis = "gauge"\n', regulator(p_in='"8 бар"'))
    office.write('[project]\npressure_basis = "absolute"\n', regulator(p_in='"8 бар"'))
    assert moves(office.diff().loops[0].causes[0].facts) == {"p_in": ("8 бар изб.", "8 бар абс.")}


def test_a_new_version_alone_is_no_change(office):
    office.build(regulator())
    office.edit_record(VERSION)
    found = office.diff()
    assert (found.changed, found.stale, found.program) == (False, True, ("0.0.1", kvreport.__version__))


def test_a_catalog_edit_that_touches_no_loop_is_no_change(office):
    office.build(regulator(), LARGE)
    office.set_catalog(*IDLE_EDITS)
    found = office.diff()
    assert (found.changed, found.stale, len(found.catalogs[0].changes)) == (False, True, 5)


def test_a_catalog_in_other_units_is_the_same_catalog(office):
    office.build(regulator())
    office.set_catalog(('"0,6 бар", "3 бар"', '"60 кПа", "0,3 МПа"'))
    found = office.diff()
    assert (found.loops, found.catalogs) == ((), ())


def test_a_changed_input_is_the_cause_and_an_idle_catalog_edit_is_not(office):
    office.build(regulator(), LARGE)
    office.write(regulator(flow='"9 м³/ч"', name='"Ввод"'), LARGE)
    office.set_catalog(*IDLE_EDITS)
    (change,) = office.diff().loops
    assert (change.tag, change.kind) == ("РПД-1", "valve")
    assert moves(change.valve)["designation"] == ("РП-B-25-6,3", "РП-B-32-10")
    assert moves(change.values)["kv"] == ("4,092 м³/ч", "6,138 м³/ч")  # 9/√2.15
    assert change.causes == (kvreport.Cause("input", facts=(FactChange("flow", "6 м³/ч", "9 м³/ч"),)),)


def test_a_changed_default_is_named_as_such(office):
    office.build('[defaults]\nflow = "6 м³/ч"\n', regulator(flow=None), LARGE)
    office.write('[defaults]\nflow = "7 м³/ч"\n', regulator(flow=None), LARGE)
    (change,) = office.diff().loops
    assert change.causes[0].facts == (FactChange("flow", "6 м³/ч", "7 м³/ч", origin="defaults"),)


def test_an_input_that_moves_no_result_is_a_change_without_a_cause(office):
    office.build(regulator())
    office.write(regulator(position='"return"'))
    (change,) = office.diff().loops
    assert (change.kind, moves(change.inputs), change.causes) == ("inputs", {"position": ("supply", "return")}, ())


@pytest.mark.parametrize(
    ("edit", "kind", "entry"),
    [
        (KVS_5, "valve", "added DN 25, Kvs 5"),
        (("  { dn = 25, kvs = 6.3, z = 0.6 },\n", ""), "valve", "removed DN 25, Kvs 6,3"),
        (("kvs = 6.3, z = 0.6", "kvs = 6.3, z = 0.58"), "values", "changed DN 25, Kvs 6,3"),
        # The chosen size is now rejected; the entry at fault is not that of the new valve.
        (("kvs = 6.3, z = 0.6", 'kvs = 6.3, z = 0.6, dp_max = "1 бар"'), "valve", "changed DN 25, Kvs 6,3"),
        (('"3 бар"', '"3,2 бар"'), "valve", "changed range = B"),
        (("РП-{range}", "РПД-{range}"), "valve", "changed designation"),
    ],
)
def test_only_the_entry_that_matters_is_named(office, edit, kind, entry):
    office.build(regulator())
    office.set_catalog(*IDLE_EDITS, edit)
    (change,) = office.diff().loops
    assert (change.kind, causes(change)) == (kind, [("catalog", entry)])


def test_each_loop_gets_its_own_entries(office):
    office.build(regulator(), LARGE)
    office.set_catalog(*IDLE_EDITS, KVS_5, ("sizes = [", "sizes = [\n  { dn = 40, kvs = 16 },"))
    assert [causes(change) for change in office.diff().loops] == [
        [("catalog", "added DN 25, Kvs 5")],
        [("catalog", "added DN 40, Kvs 16")],
    ]


def test_entries_that_act_only_together_are_both_named(office):
    office.build(regulator())
    office.set_catalog(("  { dn = 25, kvs = 6.3, z = 0.6 },\n", "  { dn = 25, kvs = 8 },\n"), *IDLE_EDITS)
    assert causes(office.diff().loops[0]) == [("catalog", "removed DN 25, Kvs 6,3", "added DN 25, Kvs 8")]


def test_a_new_option_and_the_code_that_prints_it(office):
    office.build(regulator())
    ends = '[[option]]\nkey = "ends"\ntitle = "концы"\nchoices = [{ name = "F", text = "фланцы" }]\n[[option]]'
    office.set_catalog(("[[option]]", ends), ("{kvs}", "{kvs}{ends}"), *IDLE_EDITS)
    assert causes(office.diff().loops[0]) == [("catalog", "added ends", "changed designation")]


def test_the_order_of_equally_good_choices(office):
    first, second = ('{ name = "T", text = "резьба" }', '{ name = "F", text = "фланцы" }')
    option = '[[option]]\nkey = "ends"\ntitle = "концы"\nchoices = [{}, {}]\n[[option]]'
    office.set_catalog(("[[option]]", option.format(first, second)))
    office.build(regulator())
    office.set_catalog(("[[option]]", option.format(second, first)), *IDLE_EDITS)
    (change,) = office.diff().loops
    assert (change.kind, moves(change.valve)) == ("valve", {"option.ends": ("T", "F")})
    assert [(entry.entry, entry.name) for entry in change.causes[0].entries] == [("order", "ends")]


def test_an_input_and_a_catalog_together(office):
    office.build(regulator())
    office.write(regulator(flow='"6,2 м³/ч"'))
    office.set_catalog(KVS_5, *IDLE_EDITS)
    assert causes(office.diff().loops[0]) == [("input", "flow"), ("catalog", "added DN 25, Kvs 5")]


def test_an_idle_input_is_not_blamed_for_what_the_catalog_did(office):
    office.build(regulator())
    office.write(regulator(position='"return"'))
    office.set_catalog(KVS_5)
    assert causes(office.diff().loops[0]) == [("catalog", "added DN 25, Kvs 5")]


def test_a_loop_that_pins_a_size_of_the_new_edition(office):
    office.build(regulator())
    office.write(regulator(select="{ kvs = 5 }"))
    office.set_catalog(KVS_5, *IDLE_EDITS)
    assert causes(office.diff().loops[0]) == [("input", "select.kvs"), ("catalog", "added DN 25, Kvs 5")]


def test_a_series_that_a_loop_did_not_use_before_is_not_blamed(office):
    office.build(regulator(catalog='"teplosila-rdt-classic"'), LARGE)
    office.write(regulator(), LARGE)
    office.set_catalog(KVS_5)
    assert [causes(change) for change in office.diff().loops] == [[("input", "catalog")]]


@pytest.mark.parametrize("edits", [[OTHER_KV, VERSION], [OTHER_KV]])
def test_what_neither_inputs_nor_catalogs_explain_is_put_down_to_the_program(office, edits):
    office.build(regulator(), LARGE)
    office.edit_record(*edits)
    office.set_catalog(*IDLE_EDITS)
    (change,) = office.diff().loops
    assert [(cause.kind, cause.confirmed) for cause in change.causes] == [("program", True)]


def test_beside_a_changed_input_a_new_version_is_only_a_possible_cause(office):
    office.build(regulator())
    office.edit_record(VERSION)
    office.write(regulator(flow='"7 м³/ч"'))
    found = office.diff().loops[0].causes
    assert [(cause.kind, cause.confirmed) for cause in found] == [("input", True), ("program", False)]


def test_valves_and_verdicts_stand_first(office):
    office.build(*(regulator(tag) for tag in "абвгдеж"))
    office.write(
        regulator("а", name='"Ввод"'),
        regulator("б", flow='"6,1 м³/ч"'),
        regulator("в", p_in='"8 бар изб."'),
        regulator("д", velocity_limit='"3 м/с"'),  # 6 m³/h in DN 25 is 3.4 m/s
        regulator("е", flow='"600 м³/ч"'),
        regulator("ж"),
        regulator("з"),
    )
    assert [(change.tag, change.kind) for change in office.diff().loops] == [
        ("е", "valve"),
        ("д", "verdict"),
        ("з", "added"),
        ("г", "removed"),
        ("в", "checks"),
        ("б", "values"),
        ("а", "inputs"),
    ]


def test_the_classic_edition_replaced_by_the_current_one(office):
    """The setpoint is 170 kPa: the middle of 24–300 is 8 away, that of the old 60–300 is 10 away."""
    office.build(regulator(catalog='"teplosila-rdt-classic"'), LARGE)
    (change,) = office.diff(replace={"teplosila-rdt-classic": "teplosila-rdt"}).loops
    assert moves(change.valve)["designation"] == ("RDT-1-25-6,3", "RDT-1.2-25-6,3")
    assert causes(change) == [("catalog", "added range = 1.2")]


def test_the_search_keeps_exactly_the_needed_changes_whatever_the_hint():
    suspects = list(range(6))
    subsets = [frozenset(subset) for size in (1, 2, 3, 6) for subset in itertools.combinations(suspects, size)]
    for wanted, hint in itertools.product(subsets, [frozenset(), *subsets]):
        assert needed(suspects, wanted.issubset, hint) == wanted


@pytest.mark.parametrize("method", METHODS)
def test_pressures_retyped_in_pascals_are_no_change_in_any_method(office, method):
    pascals = {"кПа": 1000, "бар": 100_000, "МПа": 1_000_000, "кгс/см²": Decimal("98066.5")}
    pascals["м вод. ст."] = Decimal("9806.65")
    text = one_loop(method)
    retyped, count = re.subn(
        f'"([0-9,]+) ({"|".join(pascals)})',
        lambda match: f'"{Decimal(match[1].replace(",", ".")) * pascals[match[2]]} Па',
        text,
    )
    assert count
    office.build(text)
    office.write(retyped)
    assert office.diff().loops == ()
