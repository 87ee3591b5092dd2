"""`kvreport diff` on a case that is gone."""

import json

import pytest

from kvreport.cli import run
from tests.support.office import LARGE, regulator

DIFF = ["diff", "cases", "--catalogs", "catalogs"]


@pytest.fixture
def two_cases(office):
    office.build(regulator(), stem="а")
    office.build(LARGE, stem="б")
    return office


@pytest.mark.parametrize("form", [[], ["--markdown"]])
def test_a_record_without_its_case(two_cases, capsys, form):
    (two_cases.cases / "б.toml").unlink()
    assert run([*DIFF, *form]) == 1
    report = capsys.readouterr().out
    assert "айл исходных данных удалён (контуров было: 1)" in report
    assert "РП-B-50-25" in report
    (two_cases.output / "б.results.toml").unlink()
    assert run(DIFF) == 0


@pytest.mark.parametrize("place", ["cases", "cases/б.toml"])
@pytest.mark.parametrize("committed", [["."], ["cases", "catalogs"]])
def test_deleted_with_its_record_since_a_revision(two_cases, capsys, place, committed):
    two_cases.commit(*committed)
    (two_cases.cases / "б.toml").unlink()
    (two_cases.output / "б.results.toml").unlink()
    assert run(["diff", place, "--catalogs", "catalogs", "--against", "HEAD", "--json"]) == 1
    (gone,) = [case for case in json.loads(capsys.readouterr().out)["cases"] if case["deleted"]]
    assert (gone["case"], [(loop["tag"], loop["change"]) for loop in gone["loops"]]) == (
        "cases/б.toml",
        [("РПД-2", "removed")],
    )


def test_the_last_case_of_a_folder(office):
    office.build(regulator())
    office.case.unlink()
    assert run(DIFF) == 1


def test_records_of_cases_that_were_not_named_are_no_deletion(two_cases):
    assert run(["diff", "cases/а.toml", "--catalogs", "catalogs"]) == 0
    (two_cases.root / "other").mkdir()
    (two_cases.cases / "б.toml").rename(two_cases.root / "other" / "б.toml")
    assert run(DIFF) == 0
