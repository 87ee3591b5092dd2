"""Workers save time and never change a byte."""

import multiprocessing
import threading

import pytest

import kvreport
from kvreport.__main__ import builds_a_pdf
from kvreport.render.pdf import workers
from tests.support.cases import calculated, one_loop
from tests.support.sheets import note

CASE = one_loop("dp-regulator") + one_loop("two-way")


@pytest.fixture
def handed_over(monkeypatch):
    """The templates that workers were given. This process takes no piece until a worker has taken one."""
    templates, began = [], threading.Event()
    take, set_there = workers._Batch.take, workers._Worker.set

    def patient(batch):
        if threading.current_thread() is threading.main_thread():
            assert began.wait(120)
        return take(batch)

    def spy(worker, job, files):
        templates.append(job.template)
        began.set()
        return set_there(worker, job, files)

    note(CASE)
    monkeypatch.setattr(workers, "_PIECES_PER_WORKER", 1)
    monkeypatch.setattr(workers._Batch, "take", patient)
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


def test_an_error_in_a_worker_reaches_the_user_located(handed_over):
    with pytest.raises(kvreport.InputError, match=r"case\.toml:2: в шрифте"):
        kvreport.render_pdf(calculated('[project]\ncity = "北京"\n' + CASE), jobs=2)
    assert handed_over[0] == "title.html"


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
