"""What the record holds, and what moves its text."""

import hashlib
import json
import math

import pytest
import tomli

import kvreport
from kvreport.catalog.library import parse_series
from kvreport.catalog.model import Series, Size
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA, ONE
from kvreport.inputs.document import Document
from kvreport.methods.registry import METHODS
from kvreport.review.facts import printed
from kvreport.review.reading import parse_record
from kvreport.review.record import make_record
from kvreport.review.snapshot import fingerprint, snapshot
from tests.support.cases import CASE_FILES, calculated, one_loop
from tests.support.office import CATALOG, LARGE, edited, regulator


def fingerprint_of(text):
    return fingerprint(snapshot(parse_series(Document.parse(text, "own.toml"))))


def test_holds_the_inputs_the_valve_the_values_the_checks_and_the_catalog(office):
    record = tomli.loads(office.build(regulator(flow='"6,00 m3/h"', p_in='"8 barg"')))
    assert (record["format"], record["program"]) == (1, kvreport.__version__)
    (loop,) = record["loop"]
    assert (loop["tag"], loop["method"], loop["status"]) == ("РПД-1", "dp-regulator", "ok")
    assert loop["inputs"] == {
        "catalog": "own",
        "flow": "6 м³/ч",
        "p_in": "8 бар изб.",
        "dp_available": "400 кПа",
        "losses": {"valve": "120 кПа", "system": "50 кПа"},
        "losses_outside": {"filter": "15 кПа"},
    }
    assert loop["valve"].items() >= {"designation": "РП-B-25-6,3", "dn": 25, "kvs": 6.3}.items()
    assert loop["values"].items() >= {"kv": "4,092 м³/ч", "dp_valve": "215 кПа", "margin_actual": 1.54}.items()
    assert loop["checks"].items() >= {"pn": "ok", "temperature": "skipped"}.items()
    (catalog,) = record["catalog"]
    assert (catalog["id"], catalog["edition"], catalog["fingerprint"]) == ("own", "первая", fingerprint_of(CATALOG))


def test_names_no_path_and_ignores_order_comments_and_spelling(office):
    text = office.build(regulator("РПД-10"), LARGE)
    retyped = regulator("РПД-10", flow='"6.0 м3/час" # уточнено', losses='{ system = "50кПа", valve = "120 kPa" }')
    assert office.build('[project]\nname = "ИТП"\n', LARGE, retyped, stem="другой") == text
    assert [loop["tag"] for loop in tomli.loads(text)["loop"]] == ["РПД-2", "РПД-10"]
    assert office.root.name not in text


def test_shows_what_came_from_the_defaults(office):
    text = office.build('[defaults]\ndp_available = "400 кПа"\n', regulator(dp_available=None))
    (loop,) = tomli.loads(text)["loop"]
    assert loop["inputs"]["dp_available"] == "400 кПа"
    assert loop["origins"] == {"dp_available": "defaults"}


def test_git_names_the_loop_of_each_changed_line(office):
    office.build(regulator(), LARGE)
    office.commit(".")
    office.build(regulator(), regulator("РПД-2", flow='"16 м³/ч"'))
    lines = office.git("diff", "--no-color", "--no-ext-diff", "output").splitlines()
    assert {line.rpartition("@@ ")[2] for line in lines if line.startswith("@@")} == {'tag = "РПД-2"'}
    assert '+    kv = "10,91 м³/ч"' in lines  # 16/√2.15


@pytest.mark.parametrize(
    "text",
    [
        *(pytest.param(one_loop(method), id=method) for method in METHODS),
        *(pytest.param(path.read_text("utf-8"), id=path.stem) for path in CASE_FILES),
    ],
)
def test_every_method_and_example_reads_back_as_it_was_written(text):
    result = calculated(text)
    assert parse_record(kvreport.record_text(result), "record") == make_record(result)


def test_every_bundled_series_is_rebuilt_from_its_snapshot():
    for series in kvreport.load_catalogs().values():
        rebuilt = Series.model_validate(snapshot(series))
        assert snapshot(rebuilt) == snapshot(series)
        assert [(s.dn, s.kvs, s.z) for s in rebuilt.sizes] == [
            (s.dn, s.kvs, s.z) for s in sorted(series.sizes, key=lambda s: (s.dn, s.kvs))
        ]


def test_a_users_text_is_kept_whole(office):
    tag, label = 'К "1" \\n # [end] 🙂', "грязевик.ввод = 1"
    text = office.build(regulator(tag, losses=f'{{ "{label}" = "170 кПа" }}'))
    (loop,) = tomli.loads(text)["loop"]
    assert (loop["tag"], loop["inputs"]["losses"]) == (tag, {label: "170 кПа"})


@pytest.mark.parametrize(
    ("value", "unit", "expected"),
    [(4.0925, KPA, "4,093 кПа"), (0.30625, ONE, 0.3063), (123456.7, KPA, "123500 кПа"), (1.5e-5, ONE, 1.5e-5)],
)
def test_binary_noise_does_not_decide_a_rounding(value, unit, expected):
    for steps in range(-50, 51):
        assert printed(Var(Term(Symbol("x"), "", unit), value + steps * math.ulp(value))) == expected


@pytest.mark.parametrize("residual", [-0.0, 3e-16, -7e-12])
def test_what_a_solver_leaves_of_zero_is_zero(residual):
    assert printed(Var(Term(Symbol("x"), "", KPA), residual)) == "0 кПа"


def test_the_fingerprint_is_a_digest_of_the_catalogs_own_data():
    data = tomli.loads(CATALOG) | {"kinds": ["dp-regulator"]}
    text = json.dumps(data, ensure_ascii=False, sort_keys=True, separators=(",", ":"))
    assert fingerprint_of(CATALOG) == hashlib.sha256(text.encode()).hexdigest()[:16]


@pytest.mark.parametrize(
    "pair",
    [
        ("\n", "  # замечание\r\n\r\n"),
        ("dn = 20, kvs = 4,", 'kvs = "4,0", dn = 20,'),
        ('"0,6 бар"', '"0.60 bar"'),
        ('name = "A",', 'name = "A", on_request = false,'),
        ("15, kvs = 2.5, z = 0.6 },\n  { dn = 20, kvs = 4,", "20, kvs = 4, z = 0.6 },\n  { dn = 15, kvs = 2.5,"),
    ],
)
def test_the_fingerprint_ignores_how_a_catalog_is_typed(pair):
    assert fingerprint_of(edited(CATALOG, pair)) == fingerprint_of(CATALOG)


@pytest.mark.parametrize("pair", [("kvs = 25", "kvs = 20"), ("z = 0.55", "z = 0.56"), ("первая", "вторая")])
def test_the_fingerprint_follows_the_content(pair):
    assert fingerprint_of(edited(CATALOG, pair)) != fingerprint_of(CATALOG)


def test_the_fingerprint_ignores_a_field_that_a_later_release_adds():
    class LaterSize(Size):
        mass: float | None = None
        stocked: bool = True

    class LaterSeries(Series):
        sizes: tuple[LaterSize, ...]
        certificates: tuple[str, ...] = ()

    assert fingerprint(snapshot(LaterSeries.model_validate(tomli.loads(CATALOG)))) == fingerprint_of(CATALOG)
