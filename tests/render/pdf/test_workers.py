"""Workers save time and never change a byte."""

import multiprocessing
import subprocess
import sys
import threading

import pytest

import kvreport
from kvreport.__main__ import builds_a_pdf
from kvreport.render.pdf import workers
from tests.support.cases import ROOT, calculated, one_loop
from tests.support.sheets import note

CASE = one_loop("dp-regulator") + one_loop("two-way")


@pytest.fixture
def handed_over(monkeypatch):
    """The templates that workers were given. This process takes no piece until a worker has taken one."""
    templates, began = [], threading.Event()
    take, set_there = workers._Batch._take, workers._Worker.set

    def patient(batch):
        assert began.wait(120)
        return take(batch)

    def spy(worker, manuscript, files):
        templates.append(manuscript.place)
        began.set()
        return set_there(worker, manuscript, files)

    note(CASE)
    monkeypatch.setattr(workers, "_PIECES_PER_WORKER", 1)
    monkeypatch.setattr(workers._Batch, "_take", patient)
    monkeypatch.setattr(workers._Worker, "set", spy)
    return templates


def test_workers_give_the_same_bytes_and_end_with_the_build(handed_over):
    before = set(multiprocessing.active_children())
    assert kvreport.render_pdf(calculated(CASE), jobs=2) == note(CASE)
    assert "title.html" in handed_over
    assert set(multiprocessing.active_children()) <= before


def test_a_worker_that_dies_with_a_piece_costs_only_time(handed_over, monkeypatch):
    spy = workers._Worker.set
    monkeypatch.setattr(workers._Worker, "set", lambda worker, *job: (worker._process.kill(), spy(worker, *job))[1])
    assert kvreport.render_pdf(calculated(CASE), jobs=2) == note(CASE)
    assert handed_over[0] == "title.html"


def test_an_error_in_a_worker_reaches_the_user(handed_over, tmp_path):
    (tmp_path / "title.html").write_text('<img src="absent.png">')
    with pytest.raises(kvreport.RenderError, match=r"title\.html: .* нет «absent\.png»"):
        kvreport.render_pdf(calculated(CASE), jobs=2, templates=tmp_path)
    assert handed_over[0].endswith("title.html")


def test_a_worker_that_never_loads_is_not_waited_for(monkeypatch):
    release = threading.Event()
    monkeypatch.setattr(workers, "_PIECES_PER_WORKER", 1)
    monkeypatch.setattr(workers._Worker, "wait_until_loaded", lambda _: release.wait())
    try:
        assert kvreport.render_pdf(calculated(CASE), jobs=2) == note(CASE)
    finally:
        release.set()


def test_a_standing_worker_serves_build_after_build_unless_one_core_is_asked_for(handed_over, monkeypatch):
    monkeypatch.setattr(workers, "_standing", [])
    monkeypatch.setattr(workers, "usable_cores", lambda: 2)
    workers.start_standing_worker()
    [standing] = workers._standing
    try:
        children = set(multiprocessing.active_children())
        for _ in range(2):
            handed_over.clear()
            assert kvreport.render_pdf(calculated(CASE), jobs=2) == note(CASE)
            assert handed_over
            assert set(multiprocessing.active_children()) == children
        handed_over.clear()
        kvreport.render_pdf(calculated(CASE), jobs=1)
        assert handed_over == []
    finally:
        standing.stop()


def test_after_an_edit_the_command_leaves_weasyprint_to_its_worker(tmp_path):
    (case := tmp_path / "itp.toml").write_text(CASE, "utf-8")
    kvreport.build(case, tmp_path, cache=True)
    case.write_text(edited := CASE.replace('"3,5 м³/ч"', '"3,4 м³/ч"'), "utf-8")
    script = "import sys; from kvreport.cli import run; run(sys.argv[1:]); print('weasyprint' in sys.modules)"
    command = [sys.executable, "-c", script, "build", case, "-o", tmp_path, "--jobs", "2"]
    assert subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout.split()[-1] == b"False"
    assert (tmp_path / "itp.pdf").read_bytes() == note(edited)


def test_no_more_workers_start_than_the_pieces_pay_for(monkeypatch):
    note(CASE)
    monkeypatch.setattr(workers, "_PIECES_PER_WORKER", 2)
    before, started = set(multiprocessing.active_children()), set()
    # Five pieces pay for this process and one more.
    kvreport.render_pdf(calculated(CASE), jobs=8, progress=lambda *_: started.update(multiprocessing.active_children()))
    assert len(started - before) == 1


@pytest.mark.parametrize(
    ("command", "expected"),
    [
        ("build itp.toml", True),
        ("build itp.toml --format=docx,PDF", True),
        ("build itp.toml --format docx", False),
        ("build itp.toml --jobs=1", False),
        ("build --help", False),
        ("calc build", False),
        ("", False),
    ],
)
def test_only_the_build_of_a_pdf_starts_a_worker_early(command, expected):
    assert builds_a_pdf(command.split()) is expected
