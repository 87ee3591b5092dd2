import os
import signal
from contextlib import contextmanager
from functools import partial

import pytest

from kvreport.web.pool import BusyError, CrashError, Pool, PoolSettings, TooSlowError
from tests.support import chores
from tests.support.service import wait_for


@contextmanager
def running(folder, warm_up=chores.nothing, size=1, queue=1, time_limit=60, **more):
    pool = Pool(PoolSettings("test", folder, warm_up, size, queue, time_limit, **more))
    pool.start()
    try:
        yield pool
    finally:
        pool.close()


def test_a_job_whose_worker_is_killed_is_done_by_the_next(tmp_path):
    with running(tmp_path) as pool:
        job = pool.submit(chores.wait_for_file, "go")
        wait_for((tmp_path / "go.started").exists)
        (first,) = pool.ready
        os.kill(first, signal.SIGTERM)
        wait_for(lambda: pool.ready not in ([], [first]))
        (tmp_path / "go").touch()
        assert job.result(60) == "go"


def test_a_job_that_crashes_fails_alone(tmp_path, caplog):
    with running(tmp_path) as pool:
        crash, after = pool.submit(chores.die), pool.submit(chores.identify, 7)
        assert isinstance(crash.exception(60), CrashError)
        worker, value = after.result(60)
        assert value == 7

        private = "данные заказчика"
        assert isinstance(pool.submit(chores.raise_error, private).exception(60), CrashError)
        assert pool.submit(chores.identify).result(60)[0] == worker
    assert "ValueError" in caplog.text
    assert private not in caplog.text


def test_a_job_past_the_limit_is_stopped_and_delays_no_other(tmp_path):
    with running(tmp_path, size=2, time_limit=1) as pool:
        before = wait_for(lambda: len(pool.ready) == 2 and pool.ready)
        endless = pool.submit(chores.wait_for_file, "never")
        wait_for((tmp_path / "never.started").exists)
        survivor, _ = pool.submit(chores.identify).result(60)
        assert isinstance(endless.exception(60), TooSlowError)
        after = wait_for(lambda: len(pool.ready) == 2 and pool.ready)
        assert set(before) & set(after) == {survivor}


def test_the_queue_is_bounded_and_a_cancelled_job_frees_its_place(tmp_path):
    with running(tmp_path) as pool:
        first, waiting = pool.submit(chores.wait_for_file, "go"), pool.submit(chores.wait_for_file, "unwanted")
        with pytest.raises(BusyError):
            pool.submit(chores.nothing)
        assert waiting.cancel()
        last = pool.submit(chores.identify, 3)
        (tmp_path / "go").touch()
        assert (first.result(60), last.result(60)[1]) == ("go", 3)
    assert not (tmp_path / "unwanted.started").exists()


def test_a_worker_is_replaced_when_it_has_served_its_time_or_died_idle(tmp_path):
    with running(tmp_path, lifetime=2) as pool:
        first, second, third = (pool.submit(chores.identify).result(60)[0] for _ in range(3))
        assert first == second != third
        os.kill(third, signal.SIGTERM)
        wait_for(lambda: pool.ready not in ([], [third]))


def test_jobs_are_done_after_the_death_of_one_idle_worker_of_two(tmp_path):
    with running(tmp_path, size=2) as pool:
        killed, _ = wait_for(lambda: len(pool.ready) == 2 and pool.ready)
        os.kill(killed, signal.SIGTERM)
        assert pool.submit(chores.identify, 5).result(60)[1] == 5
        wait_for(lambda: len(pool.ready) == 2 and killed not in pool.ready)
        assert pool.submit(chores.identify, 6).result(60)[1] == 6


def test_a_start_that_hangs_fails_the_job_instead_of_holding_it(tmp_path, monkeypatch):
    monkeypatch.setattr("kvreport.web.pool._START_LIMIT", 0)
    with running(tmp_path, partial(chores.wait_for_file, name="never"), time_limit=1) as pool:
        assert isinstance(pool.submit(chores.nothing).exception(60), CrashError)


def test_workers_that_cannot_start_fail_the_job_instead_of_holding_it(tmp_path):
    with running(tmp_path, chores.fail_to_start) as pool:
        assert isinstance(pool.submit(chores.nothing).exception(60), CrashError)
        assert pool.ready == []


def test_closing_ends_the_workers_and_their_jobs(tmp_path):
    with running(tmp_path) as pool:
        endless, waiting = pool.submit(chores.wait_for_file, "never"), pool.submit(chores.nothing)
        wait_for((tmp_path / "never.started").exists)
        (worker,) = pool.ready
    assert isinstance(endless.exception(0), BusyError)
    assert waiting.cancelled()
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)
