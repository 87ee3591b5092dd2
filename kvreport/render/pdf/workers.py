"""Setting pieces on several cores. Loading the libraries takes as long as several pieces, so it is begun early.

A worker takes a piece only once it has loaded, so starting one never makes a build wait. This module imports little,
as the command line uses it before anything else is loaded.
"""

from __future__ import annotations

import gc
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Iterator, Mapping
from contextlib import suppress
from importlib import import_module
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from kvreport.render.pdf.pieces import Job, Piece
    from kvreport.render.templates import Templates

#: A new process takes about as long to load the libraries as this many pieces take to set.
_PIECES_PER_WORKER = 4
#: Past this, starting processes and their memory cost more than they give.
_MOST_CORES = 8
_SETTING = "kvreport.render.pdf.setting"


def usable_cores() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    return min(cores, _MOST_CORES)


def follow_parent() -> None:
    """In a worker: leave Ctrl+C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


def _set(job: Job, templates: Templates) -> Piece:
    from kvreport.render.pdf.setting import set_piece

    return set_piece(job, templates)


def _serve(connection: Connection) -> None:
    """A worker's life. Any error ends it without a word: the parent then sets that piece itself, and reports it."""
    follow_parent()
    with suppress(Exception):
        gc.disable()
        import_module(_SETTING).warm_up()
        gc.freeze()
        gc.enable()
        connection.send(None)
        while True:
            connection.send(_set(*connection.recv()))
    os._exit(1)


class _Worker:
    def __init__(self) -> None:
        # "spawn" is the only start that Windows has, and the only safe one beside Pango's threads.
        spawn = get_context("spawn")
        self._connection, theirs = spawn.Pipe()
        self._process = spawn.Process(target=_serve, args=(theirs,), daemon=True)
        with theirs:
            self._process.start()
        self._loaded = False
        #: Held while it is waited for or sets pieces, as a standing worker outlives a build.
        self.in_use = threading.Lock()

    @property
    def alive(self) -> bool:
        return self._process.is_alive()

    def wait_until_loaded(self) -> None:
        if not self._loaded:
            self._connection.recv()
            self._loaded = True

    def set(self, job: Job, templates: Templates) -> Piece:
        self._connection.send((job, templates))
        piece: Piece = self._connection.recv()
        return piece

    def stop(self) -> None:
        self._process.kill()
        self._process.join()


#: The worker that `start_standing_worker` has started, if any.
_standing: list[_Worker] = []


def start_standing_worker() -> None:
    """Start a worker that serves every later build of this process, and ends with it."""
    if usable_cores() > 1:
        with suppress(OSError):
            _standing.append(_Worker())


class _Batch:
    """Pieces that this process and its workers take in turn. A thread minds each worker."""

    def __init__(self, jobs: Mapping[int, Job], templates: Templates) -> None:
        self.jobs, self.templates = jobs, templates
        self.waiting = deque(jobs)
        #: A piece is None if its worker died.
        self.finished: SimpleQueue[tuple[int, Piece | None]] = SimpleQueue()

    def take(self) -> int | None:
        try:
            return self.waiting.popleft()
        except IndexError:
            return None

    def mind(self, worker: _Worker) -> None:
        index = None
        with worker.in_use:
            try:
                worker.wait_until_loaded()
                while (index := self.take()) is not None:
                    self.finished.put((index, worker.set(self.jobs[index], self.templates)))
            except Exception:
                if index is not None:
                    self.finished.put((index, None))


class Workers:
    """Up to `processes` at once, this one included. As a context manager it ends those it started on leaving."""

    def __init__(self, processes: int) -> None:
        self._processes = processes
        self._borrowed = [worker for worker in _standing if worker.alive][: processes - 1]
        self._own: list[_Worker] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        while self._own:
            self._own.pop().stop()

    def _have(self, count: int) -> None:
        with suppress(OSError):
            while len(self._borrowed) + len(self._own) < min(count, self._processes - 1):
                self._own.append(_Worker())

    def expect(self) -> None:
        """Let a worker load while the case is calculated. Once this process has loaded, it is quicker on its own."""
        if _SETTING not in sys.modules:
            self._have(1)

    def set(self, jobs: Mapping[int, Job], templates: Templates) -> Iterator[tuple[int, Piece]]:
        """In any order. A worker that dies costs only time: its piece is set here."""
        if not jobs:
            return
        self._have(len(jobs) // _PIECES_PER_WORKER - 1)
        batch = _Batch(jobs, templates)
        for worker in (*self._borrowed, *self._own):
            threading.Thread(target=batch.mind, args=(worker,), daemon=True).start()
        try:
            yield from self._share(batch)
        finally:
            batch.waiting.clear()

    def _share(self, batch: _Batch) -> Iterator[tuple[int, Piece]]:
        # Loading comes before taking a piece, which a worker may get to sooner.
        import_module(_SETTING)
        left = len(batch.jobs)
        while left:
            if batch.finished.empty() and (index := batch.take()) is not None:
                piece = None
            else:
                index, piece = batch.finished.get()
            yield index, piece or _set(batch.jobs[index], batch.templates)
            left -= 1
