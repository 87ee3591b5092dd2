"""A record of format 1, as the first release wrote it. Every later release must open it whole."""

from pathlib import Path

import pytest
import tomli

import kvreport
from kvreport.catalog.model import Series
from kvreport.review.reading import parse_record
from kvreport.review.snapshot import fingerprint, snapshot
from kvreport.review.writing import as_text

FOLDER = Path(__file__).parent / "format1"
TEXT = (FOLDER / "itp.results.toml").read_text("utf-8")


@pytest.fixture
def record():
    return parse_record(TEXT, "itp.results.toml")


def test_no_fact_is_lost(record):
    stored, rewritten = tomli.loads(TEXT), tomli.loads(as_text(record))
    assert {key: rewritten[key] for key in ("program", "loop", "catalog")} == {
        key: stored[key] for key in ("program", "loop", "catalog")
    }


def test_the_facts_mean_what_they_meant(record):
    valve, failed, throttled, regulator = record.loops.values()
    assert (valve.valve["actuator.name"], valve.origins) == ("Siemens", {"temperature": "defaults"})
    assert [(mode.name, mode.implied, mode.values.get("kv")) for mode in valve.modes] == [
        ("Основной", True, "31,62 м³/ч"),
        ("Лето", False, "12,65 м³/ч"),
        ("Ремонт", False, None),
    ]
    assert (failed.status, failed.valve, failed.checks["capacity"]) == ("failed", {}, "failed")
    assert list(throttled.accessories.values()) == [1]
    assert (regulator.inputs['losses."узел учёта"'], regulator.modes[1].linked["flow"]) == ("10 кПа", "8 м³/ч")


def test_its_catalogs_can_be_calculated_with_and_keep_their_fingerprints(record):
    rebuilt = {key: fingerprint(snapshot(Series.model_validate(table))) for key, table in record.catalogs.items()}
    assert rebuilt == {catalog["id"]: catalog["fingerprint"] for catalog in tomli.loads(TEXT)["catalog"]}


def test_its_case_is_still_understood_alike():
    """A method or a catalog may have been corrected since, but no input may look changed."""
    found = kvreport.diff(FOLDER / "itp.toml", FOLDER)
    assert (found.total, found.program[0]) == (4, "0.1.0")
    assert [change.tag for change in found.loops if change.inputs or change.kind in ("added", "removed")] == []


def test_the_released_boiler_house_is_still_understood_alike():
    found = kvreport.diff(FOLDER / "boiler-house.toml", FOLDER)
    assert found.total == 7
    assert [change.tag for change in found.loops if change.inputs or change.kind in ("added", "removed")] == []


def test_new_catalog_data_is_named_as_the_cause():
    """The released VFS 2 had no limit on steam, and РК-5 has 13 bar."""
    (change,) = (one for one in kvreport.diff(FOLDER / "boiler-house.toml", FOLDER).loops if one.tag == "РК-5")
    entries = [entry.name for cause in change.causes if cause.name == "danfoss-vfs2" for entry in cause.entries]
    assert (change.kind, change.after.status, "p_max_steam" in entries) == ("valve", "failed", True)


def test_a_check_that_is_no_longer_made_keeps_its_russian_name():
    (change,) = (one for one in kvreport.diff(FOLDER / "boiler-house.toml", FOLDER).loops if one.tag == "РК-5")
    assert {fact.title for fact in change.checks if fact.key == "travel"} == {"Рабочие точки в пределах хода"}
