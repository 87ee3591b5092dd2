"""Warm worker processes behind a bounded queue. A job that hangs or crashes costs one process, which is replaced.

`ProcessPoolExecutor` will not do: it cannot stop one job, and the death of one process fails them all.
"""

import logging
import os
import queue
import threading
import traceback
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from multiprocessing import get_context
from multiprocessing.connection import Connection
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from kvreport.render.pdf.workers import follow_parent

log = logging.getLogger("kvreport.web")

Context = TypeVar("Context")
_Result = TypeVar("_Result")
_Arguments = ParamSpec("_Arguments")

#: Seconds. A cold disk makes the first imports slow.
_START_LIMIT = 120
#: How often an idle worker is looked at, and how long a failed start is left before the next, in seconds.
_PULSE = 0.5
#: Jobs are pure, so one whose worker died is tried on a new one; a second death is the job's own doing.
_ATTEMPTS = 2


class BusyError(Exception):
    """The queue is full, or the pool is closing."""


class TooSlowError(Exception):
    """The job outran the time limit."""


class CrashError(Exception):
    """The job raised, or took its worker down. The details are in the log."""


@dataclass(frozen=True)
class PoolSettings(Generic[Context]):
    """Every job gets `context` as its first argument; `warm_up` runs once in each new process."""

    name: str
    context: Context
    warm_up: Callable[[Context], object]
    size: int
    queue: int
    time_limit: float
    #: Added to the workers' niceness, so that they give way to those of another pool.
    niceness: int = 0
    #: Jobs after which a process is replaced, to give back the memory that its libraries have gathered.
    lifetime: int | None = None


def _work(connection: Connection, settings: PoolSettings[Any]) -> None:
    follow_parent()
    if hasattr(os, "nice"):
        os.nice(settings.niceness)
    settings.warm_up(settings.context)
    with suppress(EOFError, OSError):
        connection.send((True, None))
        while True:
            function, arguments, keywords = connection.recv()
            try:
                outcome = True, function(settings.context, *arguments, **keywords)
            except Exception as error:
                # The place without the message, which may quote a user's data.
                outcome = False, f"{''.join(traceback.format_tb(error.__traceback__))}{type(error).__name__}"
            connection.send(outcome)


class _Worker:
    def __init__(self, settings: PoolSettings[Any]) -> None:
        # "spawn" is the only start that Windows has, and the only safe one in a process with threads.
        spawn = get_context("spawn")
        self._connection, theirs = spawn.Pipe()
        self.process = spawn.Process(target=_work, args=(theirs, settings), daemon=True)
        with theirs:
            self.process.start()
        self.jobs = 0
        self.ready = False
        self._overdue = False

    def _expire(self) -> None:
        self._overdue = True
        self.process.kill()

    def exchange(self, message: object, limit: float) -> tuple[bool, Any]:
        """Raise `EOFError` if the process died. Killing it at the limit also ends a send that it never reads."""
        timer = threading.Timer(limit, self._expire)
        timer.daemon = True
        timer.start()
        try:
            if message is not None:
                self._connection.send(message)
            outcome: tuple[bool, Any] = self._connection.recv()
        except (EOFError, OSError):
            raise (TooSlowError if self._overdue else EOFError) from None
        finally:
            timer.cancel()
        return outcome

    def stop(self) -> None:
        self.ready = False
        self.process.kill()
        self.process.join()
        self._connection.close()


@dataclass
class _Job:
    message: object
    future: Future[Any] = field(default_factory=Future)


class Pool(Generic[Context]):
    """A thread minds each process, so nothing here blocks the caller."""

    def __init__(self, settings: PoolSettings[Context]) -> None:
        self.settings = settings
        self._jobs = queue.SimpleQueue[_Job | None]()
        self._unfinished: set[Future[Any]] = set()
        self._closed = threading.Event()
        self._workers: dict[int, _Worker] = {}
        self._threads = [
            threading.Thread(target=self._mind, args=(slot,), daemon=True) for slot in range(settings.size)
        ]

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def close(self) -> None:
        self._closed.set()
        for _ in self._threads:
            self._jobs.put(None)
        for thread in self._threads:
            while thread.is_alive():
                for worker in list(self._workers.values()):
                    worker.process.kill()
                thread.join(_PULSE)
        for future in list(self._unfinished):
            future.cancel()

    @property
    def ready(self) -> list[int]:
        """The ids of the processes that are warm."""
        return [worker.process.pid or 0 for worker in list(self._workers.values()) if worker.ready]

    @property
    def load(self) -> int:
        """Jobs that run or wait."""
        return len(self._unfinished)

    @property
    def full(self) -> bool:
        return self.load >= self.settings.size + self.settings.queue

    def submit(
        self,
        function: Callable[Concatenate[Context, _Arguments], _Result],
        *arguments: _Arguments.args,
        **keywords: _Arguments.kwargs,
    ) -> Future[_Result]:
        """Cancelling the future gives up a job that has not started."""
        if self.full or self._closed.is_set():
            raise BusyError
        job = _Job((function, arguments, keywords))
        self._unfinished.add(job.future)
        job.future.add_done_callback(self._unfinished.discard)
        # A cancelled job stays in the queue until its turn, but need not hold its data.
        job.future.add_done_callback(lambda _: setattr(job, "message", None))
        self._jobs.put(job)
        return job.future

    def _mind(self, slot: int) -> None:
        while not self._closed.is_set():
            if self._warm(slot) is None:
                self._closed.wait(_PULSE)
            try:
                job = self._jobs.get(timeout=_PULSE)
            except queue.Empty:
                continue
            if job and job.future.set_running_or_notify_cancel():
                try:
                    job.future.set_result(self._run(slot, job.message))
                except Exception as error:
                    job.future.set_exception(error)
        self._retire(slot)

    def _retire(self, slot: int) -> None:
        if worker := self._workers.pop(slot, None):
            worker.stop()

    def _warm(self, slot: int) -> _Worker | None:
        """The slot's worker, a new one if the last has died or served its time; None if none would start."""
        worker = self._workers.get(slot)
        if worker and worker.process.is_alive() and worker.jobs != self.settings.lifetime:
            return worker
        self._retire(slot)
        if self._closed.is_set():
            return None
        try:
            worker = self._workers[slot] = _Worker(self.settings)
            worker.exchange(None, _START_LIMIT)
        except (EOFError, OSError, TooSlowError):
            self._retire(slot)
            if not self._closed.is_set():
                log.error("%s: не удалось запустить рабочий процесс", self.settings.name)
            return None
        worker.ready = True
        log.info("%s: рабочий процесс %d готов", self.settings.name, worker.process.pid)
        return worker

    def _run(self, slot: int, message: object) -> object:
        for _ in range(_ATTEMPTS):
            if (worker := self._warm(slot)) is None:
                continue
            worker.jobs += 1
            try:
                done, value = worker.exchange(message, self.settings.time_limit)
            except TooSlowError:
                log.warning("%s: процесс %d остановлен: время вышло", self.settings.name, worker.process.pid)
                self._retire(slot)
                raise
            except EOFError:
                log.warning("%s: процесс %d оборвался во время задания", self.settings.name, worker.process.pid)
                self._retire(slot)
                continue
            if done:
                return value
            log.error("%s: внутренняя ошибка\n%s", self.settings.name, value)
            break
        raise BusyError if self._closed.is_set() else CrashError
