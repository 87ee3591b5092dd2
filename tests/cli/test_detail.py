"""Choosing the form of the note."""

import pytest

import kvreport
from kvreport.cli import run
from tests.support.cases import calculated, one_loop, problems
from tests.support.sheets import sheets

LOOP = one_loop("dp-regulator")
BRIEF = f'[project]\ndetail = "brief"\n{LOOP}'


def test_the_flag_overrides_the_case_and_is_not_served_from_the_cache_of_the_other_form(tmp_path):
    (case := tmp_path / "itp.toml").write_text(BRIEF, "utf-8")
    counts, records = [], set()
    for flags in ([], ["--detail", "full"], ["--detail", "brief"]):
        assert run(["build", str(case), "-o", str(tmp_path), *flags]) == 0
        counts.append(len(sheets((tmp_path / "itp.pdf").read_bytes())))
        records.add((tmp_path / "itp.results.toml").read_bytes())
    assert counts[0] == counts[2] == 5 < counts[1]
    assert len(records) == 1


def test_the_argument_gives_what_the_key_gives():
    assert kvreport.render_docx(calculated(LOOP), detail="brief") == kvreport.render_docx(calculated(BRIEF))
    assert kvreport.render_docx(calculated(BRIEF), detail="full") == kvreport.render_docx(calculated(LOOP))


def test_an_unknown_form_is_refused_before_anything_is_written(tmp_path, capsys):
    (case := tmp_path / "itp.toml").write_text(LOOP, "utf-8")
    assert run(["build", str(case), "-o", str(tmp_path / "out"), "--detail", "short"]) == 2
    assert "допустимы: full, brief" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
    with pytest.raises(kvreport.InputError, match="форма записки"):
        kvreport.render_docx(calculated(LOOP), detail="short")
    [message] = problems(BRIEF.replace("brief", "short"))
    assert message.startswith("2: ")
