"""Comparing with a git revision."""

import pytest

import kvreport
from tests.support.office import LARGE, regulator

MORE_FLOW = regulator(flow='"9 м³/ч"')


def summary(found):
    return [(change.tag, change.kind, *(cause.kind for cause in change.causes)) for change in found.loops]


def test_the_record_is_taken_from_the_revision(office):
    office.build(regulator(), LARGE)
    office.commit(".")
    office.build(MORE_FLOW, LARGE)
    office.commit(".")
    assert not office.diff().changed
    assert not office.diff(against="HEAD").changed
    found = office.diff(against="HEAD~1")
    assert (found.baseline, summary(found)) == ("HEAD~1:output/итп.results.toml", [("РПД-1", "valve", "input")])
    assert office.git("status", "--porcelain") == ""


def test_from_another_folder_and_with_the_output_deleted(office, monkeypatch):
    office.build(regulator())
    office.commit(".")
    office.git("rm", "-rq", "output")
    office.write(MORE_FLOW)
    monkeypatch.chdir(office.root.parent)
    assert summary(office.diff(against="HEAD")) == [("РПД-1", "valve", "input")]


def test_without_a_committed_record_the_case_and_catalogs_of_the_revision_are_calculated(office):
    office.write(regulator(), LARGE)
    office.commit("cases", "catalogs")
    office.write(MORE_FLOW, LARGE)
    office.set_catalog(("kvs = 25", "kvs = 20"))
    found = office.diff(against="HEAD")
    assert found.baseline == "HEAD:cases/итп.toml"
    assert summary(found) == [("РПД-1", "valve", "input"), ("РПД-2", "valve", "catalog")]


def test_catalogs_that_git_does_not_hold_serve_both_sides(office):
    office.write(regulator(), LARGE)
    office.commit("cases")
    office.write(MORE_FLOW, LARGE)
    assert summary(office.diff(against="HEAD")) == [("РПД-1", "valve", "input")]


def test_a_case_that_the_revision_lacks_is_all_new(office):
    office.commit("catalogs")
    office.write(regulator(), LARGE)
    assert summary(office.diff(against="HEAD")) == [("РПД-1", "added"), ("РПД-2", "added")]


def test_a_damaged_record_is_named_with_its_revision(office):
    office.build(regulator())
    office.edit_record(("[end]", ""))
    office.commit(".")
    with pytest.raises(kvreport.InputError) as caught:
        office.diff(against="HEAD")
    assert caught.value.problems[0].file == "HEAD:output/итп.results.toml"


@pytest.mark.parametrize("name", ["нет-такой", "HEAD~5", "--all", "HEAD..HEAD", "^HEAD", "HEAD:cases", ""])
def test_what_is_not_a_revision(office, name):
    office.build(regulator())
    office.commit(".")
    with pytest.raises(kvreport.InputError, match="нет ревизии"):
        office.diff(against=name)


def test_outside_a_repository(office):
    office.build(regulator())
    with pytest.raises(kvreport.InputError, match="должен быть в репозитории"):
        office.diff(against="HEAD")


def test_without_git(office, monkeypatch):
    office.build(regulator())
    monkeypatch.setenv("PATH", str(office.root))
    with pytest.raises(kvreport.InputError, match="нужна программа git"):
        office.diff(against="HEAD")
