"""Comparing two editions of a catalog."""

import pytest

import kvreport
from kvreport.resources import CATALOGS
from kvreport.review.editions import CatalogDiff
from kvreport.review.snapshot import snapshot
from tests.support.office import CATALOG, edited


def entries(diff):
    return [
        (change.action, change.entry, change.name, *((f.key, f.before, f.after) for f in change.facts))
        for change in diff.changes
    ]


def against_edit(tmp_path, series_id, *pairs):
    path = tmp_path / "new.toml"
    path.write_text(edited((CATALOGS / f"{series_id}.toml").read_text("utf-8"), *pairs), "utf-8")
    (diff,) = kvreport.diff_catalogs(series_id, path)
    return entries(diff)


def test_the_current_rdt_adds_eleven_sizes_and_replaces_the_springs():
    (diff,) = kvreport.diff_catalogs("teplosila-rdt-classic", "teplosila-rdt")
    names = {(c.entry, c.action): [] for c in diff.changes}
    for change in diff.changes:
        names[change.entry, change.action].append(change.name)
    added = [(20, 8), (50, 40), (65, 63), (100, 80), *((200, kvs) for kvs in (250, 300, 360, 450, 500, 560, 630))]
    assert names.pop(("size", "added")) == [f"DN {dn}, Kvs {kvs}" for dn, kvs in added]
    executions = ["0.1", "1.1", "1.2", "1.3", "2.1", "2.2", "2.3"]
    assert names.pop(("choice", "added")) == [f"range = {name}" for name in executions]
    assert len(names.pop(("choice", "removed"))) == 6
    assert len(names.pop(("size", "changed"))) == 47  # each has gained a mass and a length
    assert names == {("series", "changed"): ["edition", "source"]}


def test_sizes_added_removed_and_changed(office):
    (office.root / "old.toml").write_text(CATALOG, "utf-8")
    office.set_catalog(("kvs = 4, z = 0.6", "kvs = 5"), ("z = 0.55", "z = 0.5"))
    (diff,) = kvreport.diff_catalogs("old.toml", "catalogs/own.toml")
    assert entries(diff) == [
        ("removed", "size", "DN 20, Kvs 4", ("z", 0.6, None)),
        ("added", "size", "DN 20, Kvs 5"),
        ("changed", "size", "DN 32, Kvs 10", ("z", 0.55, 0.5)),
    ]


def test_choices_of_one_name_are_matched_by_likeness(tmp_path):
    lines = (CATALOGS / "ldm-rd122.toml").read_text("utf-8").splitlines(keepends=True)
    first = next(line for line in lines if 'name = "22"' in line)
    found = against_edit(tmp_path, "ldm-rd122", (first, ""), ('"25 кПа", "70 кПа"', '"25 кПа", "75 кПа"'))
    assert [entry[:3] for entry in found] == [("removed", "choice", "range = 22"), ("changed", "choice", "range = 22")]
    assert found[1][3:] == (("setting", ["25 кПа", "70 кПа"], ["25 кПа", "75 кПа"]),)


def test_actuators_and_characteristics(tmp_path):
    pairs = ('"700 Н"', '"0,7 кН"'), ('50 = "0,17 МПа"', '50 = "0,15 МПа"'), ("0.0183, 0.269", "0.02, 0.269")
    actuator, curve = against_edit(tmp_path, "ldm-rv113", *pairs)
    assert actuator == ("changed", "actuator", "Siemens, 0,7 кН", ("dp_max.50", "0,17 МПа", "0,15 МПа"))
    assert curve[:3] == ("changed", "characteristic", "LDMspline")


def test_folders_match_by_id(office):
    new = office.root / "new"
    new.mkdir()
    (new / "a.toml").write_text(edited(CATALOG, ('"own"', '"other"')), "utf-8")
    assert [(diff.id, diff.action) for diff in kvreport.diff_catalogs("catalogs", "new")] == [
        ("other", "added"),
        ("own", "removed"),
    ]
    (new / "b.toml").write_text(edited(CATALOG, ("pn = 16", "pn = 25")), "utf-8")
    (diff,) = kvreport.diff_catalogs("own", new, catalogs="catalogs")
    assert entries(diff) == [("changed", "series", "pn", ("pn", 16, 25))]
    assert kvreport.diff_catalogs(new, new) == ()


@pytest.mark.parametrize(
    ("name", "words"), [("teplosila-rdt-clasic", "имелось в виду «teplosila-rdt-classic»"), ("a.toml", "нет такого")]
)
def test_a_side_that_does_not_exist(office, name, words):
    with pytest.raises(kvreport.InputError, match=words):
        kvreport.diff_catalogs(name, "teplosila-rdt")


def test_no_change_made_is_the_old_edition_and_all_made_is_the_new():
    tables = [snapshot(series) | {"id": "one"} for series in kvreport.load_catalogs().values()]
    for old, new in zip(tables, tables[1:] + tables[:1], strict=True):
        diff = CatalogDiff(old, new)
        assert not CatalogDiff(old, diff.blend(())).changed
        assert not CatalogDiff(new, diff.blend(diff.changes)).changed
