"""`kvreport diff` and `kvreport catalog diff`."""

import json
import os
import subprocess
import sys

import pytest

from kvreport.cli import run
from tests.support.cases import ROOT
from tests.support.office import CATALOG, LARGE, edited, regulator

DIFF = ["diff", "cases", "--catalogs", "catalogs"]


def files(office):
    return {path: path.read_bytes() for path in office.root.rglob("*") if path.is_file()}


def test_what_build_wrote_is_up_to_date_until_the_case_changes(office, capsys):
    office.write(regulator())
    places = ["cases", "--catalogs", "catalogs", "-o", "выпуск"]
    assert run(["build", *places, "--jobs", "1"]) == 0
    assert run(["diff", *places, "--strict"]) == 0
    assert capsys.readouterr().out.endswith("итп.toml: изменений нет\n")
    office.write(regulator(flow='"6,1 м³/ч"'))
    assert run(["diff", *places]) == 1


def test_a_loop_that_fails_as_it_did_is_no_change(office):
    office.build(regulator(flow='"600 м³/ч"'))
    assert run(DIFF) == 0


def test_strict_fails_on_any_difference_in_the_record(office, capsys):
    office.build(regulator())
    office.set_catalog(("первая", "вторая"))
    assert run(DIFF) == 0
    assert "ни один контур из-за этого не изменился" in capsys.readouterr().out
    assert run([*DIFF, "--strict"]) == 1
    assert "итп.results.toml: запись результатов устарела" in capsys.readouterr().err


def test_which_projects_a_new_edition_touches(office, capsys):
    office.build(regulator(), stem="а")
    office.build(LARGE, stem="б")
    (office.root / "new.toml").write_text(edited(CATALOG, ("kvs = 25", "kvs = 20")), "utf-8")
    before = files(office)
    assert run([*DIFF, "--catalogs", "new.toml"]) == 1
    report = capsys.readouterr().out
    assert report.index("б.toml: другая арматура — 1") < report.index("а.toml: изменений нет")
    assert "арматура: РП-B-50-25 → РП-B-50-20" in report
    assert report.endswith("Проектов сверено: 2, с изменениями: 1; контуров с другой арматурой: 1.\n")
    assert files(office) == before


@pytest.mark.parametrize("form", [[], ["--markdown"], ["--json"]])
def test_a_bad_case_does_not_stop_the_others_nor_pass_for_unchanged(office, capsys, form):
    office.write(regulator(flow="6"), stem="а")
    office.write(regulator(), stem="б")
    office.build(regulator(), stem="в")
    office.write(regulator(flow='"9 м³/ч"'), stem="в")
    assert run([*DIFF, *form]) == 2
    out, err = capsys.readouterr()
    assert "а.toml:5: " in err
    assert "б.results.toml: нет записи" in err
    assert "РП-B-32-10" in out
    assert "нет записи" in out if form else "Не удалось сверить: 2" in out


def test_a_new_edition_under_another_name_is_not_silently_left_out(office, capsys):
    office.build(regulator())
    (office.root / "new.toml").write_text(edited(CATALOG, ('"own"', '"own-2"'), ("6.3", "8")), "utf-8")
    assert run([*DIFF, "--catalogs", "new.toml"]) == 0
    assert "добавьте ключ --replace" in capsys.readouterr().err
    assert run([*DIFF, "--catalogs", "new.toml", "--replace", "own-2=own"]) == 0
    assert "ни в одном из проектов не указана" in capsys.readouterr().err
    assert run([*DIFF, "--catalogs", "new.toml", "--replace", "OWN=own-2"]) == 1
    assert capsys.readouterr().err == ""


def test_json_does_not_say_unchanged_of_what_it_could_not_compare(office, capsys):
    office.write(regulator())
    assert run([*DIFF, "--json"]) == 2
    assert json.loads(capsys.readouterr().out)["changed"] is None


def test_json(office, capsys):
    office.build(regulator())
    office.write(regulator(flow='"6,2 м³/ч"'))
    office.set_catalog(("kvs = 4, z = 0.6", "kvs = 5"))
    assert run([*DIFF, "--json"]) == 1
    data = json.loads(capsys.readouterr().out)
    assert (data["format"], data["changed"], data["errors"]) == (1, True, [])
    (case,) = data["cases"]
    assert case.keys() == {"case", "baseline", "changed", "stale", "deleted", "program", "loops", "catalogs"}
    (loop,) = case["loops"]
    assert (loop["tag"], loop["change"]) == ("РПД-1", "valve")
    assert loop["before"] == {"status": "ok", "designation": "РП-B-25-6,3", "dn": 25, "kvs": 6.3}
    assert loop["after"] == {"status": "warning", "designation": "РП-B-20-5", "dn": 20, "kvs": 5}
    assert {"key": "velocity", "mode": None, "origin": None, "before": "ok", "after": "warning"} in loop["checks"]
    by_input, by_catalog = loop["causes"]
    assert (by_input["kind"], by_input["facts"]) == ("input", loop["inputs"])
    added = {"entry": "size", "name": "DN 20, Kvs 5", "change": "added", "facts": []}
    assert by_catalog == {"kind": "catalog", "name": "own", "confirmed": True, "facts": [], "entries": [added]}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--json", "--markdown"], "несовместимы"),
        (["--replace", "own"], "нужны две серии"),
        (["--replace", "own=teplosila"], "нет серии «teplosila»"),
        (["--replace", "own=teplosila-rdt", "--replace", "own=ldm-rd122"], "две замены"),
        (["--replace", "own=ldm-rv111"], "итп.toml:4: "),
    ],
)
def test_bad_options(office, capsys, options, words):
    office.build(regulator())
    assert run([*DIFF, *options]) == 2
    assert words in capsys.readouterr().err


def test_catalog_diff(office, capsys):
    editions = ["catalog", "diff", "teplosila-rdt-classic", "teplosila-rdt"]
    assert run(editions) == 1
    assert "типоразмеров добавлено 11, удалено 0, изменено 47" in capsys.readouterr().out
    assert run([*editions, "--markdown"]) == 1
    assert "\n- добавлен типоразмер DN 20, Kvs 8: length 150 мм; mass 12,5 кг; z 0,6\n" in capsys.readouterr().out
    assert run([*editions, "--json"]) == 1
    (catalog,) = json.loads(capsys.readouterr().out)["catalogs"]
    assert (catalog["before"]["id"], catalog["after"]["id"]) == tuple(editions[2:])
    assert run(["catalog", "diff", "catalogs", "catalogs/own.toml"]) == 0
    assert capsys.readouterr().out == "Каталоги не различаются.\n"


def test_the_worked_example_of_the_manual(office, capsys):
    manual = (ROOT / "docs" / "review.md").read_text("utf-8")
    text = (ROOT / "cases" / "published" / "makers.toml").read_text("utf-8")
    office.build(text, stem="makers")
    assert run(["diff", "cases", "--replace", "teplosila-rdt-classic=teplosila-rdt"]) == 1
    assert capsys.readouterr().out.replace("\\", "/").strip() in manual
    office.write(edited(text, ("teplosila-rdt-classic", "teplosila-rdt")), stem="makers")
    assert run(["diff", "cases", "--markdown"]) == 1
    assert capsys.readouterr().out.replace("\\", "/").partition("\n")[2].strip() in manual


def test_diff_loads_no_renderer_and_so_needs_no_pango(office):
    office.build(regulator())
    office.write(regulator(flow='"9 м³/ч"'))
    script = "import sys; from kvreport.cli import run; print(run(sys.argv[1:]), *sys.modules)"
    environment = {**os.environ, "PYTHONPATH": str(ROOT), "PYTHONUTF8": "1"}
    done = subprocess.run([sys.executable, "-c", script, *DIFF], capture_output=True, env=environment, check=True)
    status, *modules = done.stdout.decode().splitlines()[-1].split()
    assert status == "1"
    assert not {"weasyprint", "matplotlib", "numpy"} & set(modules)
