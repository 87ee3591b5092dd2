"""Warm worker processes behind a bounded queue.

Pebble runs the processes: it stops a job at its time limit, and replaces a process that has crashed or served its
time. Added here are the bound, a second try, and the list of warm processes. Pebble gives up for good when a process
dies while no job runs, so its pool is then replaced whole.
"""

import logging
import os
import threading
import time
import traceback
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from concurrent.futures.process import BrokenProcessPool
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from multiprocessing import active_children, get_context
from multiprocessing.connection import Connection
from typing import Any, Concatenate, Generic, ParamSpec, TypeVar

from pebble import ProcessExpired, ProcessPool

from kvreport.render.pdf.workers import follow_parent

log = logging.getLogger("kvreport.web")

Context = TypeVar("Context")
_Result = TypeVar("_Result")
_Arguments = ParamSpec("_Arguments")

#: Seconds. A cold disk makes the first imports slow.
_START_LIMIT = 120
#: How often the processes are looked at, in seconds.
_PULSE = 0.5
#: Jobs are pure, so one whose worker died is tried on a new one; a second death is the job's own doing.
_ATTEMPTS = 2
#: The only start that Windows has, and the only safe one in a process with threads.
_SPAWN: Any = get_context("spawn")

#: In a worker, the first argument of its jobs.
_context: Any = None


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


def _prepare(settings: PoolSettings[Any], warmed: Connection) -> None:
    global _context
    follow_parent()
    if hasattr(os, "nice"):
        os.nice(settings.niceness)
    _context = settings.context
    settings.warm_up(_context)
    warmed.send(os.getpid())


def _call(function: Callable[..., _Result], arguments: tuple[Any, ...], keywords: dict[str, Any]) -> _Result:
    try:
        return function(_context, *arguments, **keywords)
    except Exception as error:
        # The place without the message, which may quote a user's data.
        raise CrashError(f"{''.join(traceback.format_tb(error.__traceback__))}{type(error).__name__}") from None


class Pool(Generic[Context]):
    """Jobs wait for a thread, and each thread for a process, so nothing here blocks the caller."""

    def __init__(self, settings: PoolSettings[Context]) -> None:
        self.settings = settings
        self._threads = ThreadPoolExecutor(settings.size)
        self._unfinished: set[Future[Any]] = set()
        self._closed = threading.Event()
        self._warm: set[int] = set()
        self._warm_ids, warmed = _SPAWN.Pipe(duplex=False)
        lifetime = settings.lifetime or 0
        self._new_processes = partial(ProcessPool, settings.size, lifetime, _prepare, (settings, warmed), _SPAWN)
        self._processes = self._new_processes()
        self._replacing = threading.Lock()

    def start(self) -> None:
        threading.Thread(target=self._watch, daemon=True).start()

    def close(self) -> None:
        self._closed.set()
        self._threads.shutdown(wait=False, cancel_futures=True)
        with self._replacing:
            self._processes.stop()
            self._processes.join()
        self._threads.shutdown()

    @property
    def ready(self) -> list[int]:
        """The ids of the processes that are warm."""
        return sorted(self._warm & {process.pid for process in active_children()})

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
        job = [function, arguments, keywords]
        future = self._threads.submit(self._run, job)
        self._unfinished.add(future)
        future.add_done_callback(self._unfinished.discard)
        # A cancelled job stays in the queue until its turn, but need not hold its data.
        future.add_done_callback(lambda _: job.clear())
        return future

    def _working_processes(self) -> ProcessPool:
        with self._replacing:
            if self._closed.is_set():
                raise BusyError
            if not self._processes.active:
                log.warning("%s: рабочие процессы запускаются заново", self.settings.name)
                self._processes.join()
                self._processes = self._new_processes()
            return self._processes

    def _watch(self) -> None:
        while not self._closed.is_set():
            with suppress(BusyError, BrokenProcessPool):
                self._working_processes()
            if self._warm_ids.poll(_PULSE):
                process_id = self._warm_ids.recv()
                self._warm = {*self.ready, process_id}
                log.info("%s: рабочий процесс %d готов", self.settings.name, process_id)

    def _attempt(self, job: list[Any]) -> Any:
        """Pebble's clock starts only when a process takes the job, and a pool that has stopped never answers."""
        processes = self._working_processes()
        future = processes.schedule(_call, tuple(job), timeout=self.settings.time_limit)
        deadline = time.monotonic() + _START_LIMIT + self.settings.time_limit
        while not wait([future], _PULSE).done:
            if time.monotonic() > deadline:
                processes.stop()
            if not processes.active:
                raise BrokenProcessPool
        return future.result()

    def _run(self, job: list[Any]) -> Any:
        for _ in range(_ATTEMPTS):
            try:
                return self._attempt(job)
            except TimeoutError:
                log.warning("%s: процесс остановлен: время вышло", self.settings.name)
                raise TooSlowError from None
            except CrashError as error:
                log.error("%s: внутренняя ошибка\n%s", self.settings.name, str(error))
                break
            except (ProcessExpired, RuntimeError):  # the second is any failure of the pool as a whole
                if self._closed.is_set():
                    raise BusyError from None
                log.warning("%s: процесс оборвался во время задания", self.settings.name)
        raise CrashError
