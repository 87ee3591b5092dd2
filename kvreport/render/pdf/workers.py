"""Setting pieces on several cores.

This process calculates, fills the templates and draws; workers only run WeasyPrint, and load it in the meantime.
This process loads it only if it has no worker. The module imports little, as the command line uses it before
anything else is loaded.
"""

from __future__ import annotations

import gc
import os
import signal
import sys
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from importlib import import_module
from multiprocessing import get_context, parent_process
from multiprocessing.connection import Connection
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING, Self

if TYPE_CHECKING:
    from kvreport.render.pdf.pieces import Job, Manuscript, Piece
    from kvreport.render.templates import Templates

#: A process is worth starting for this many pieces.
_PIECES_PER_WORKER = 3
#: Even a small edit changes two long sections as a rule: its loop's, and that of the regulator that serves it.
_EARLY_WORKERS = 2
#: Manuscripts kept ready for each worker, so that none is idle while this process sets a piece of its own.
_AHEAD = 3
#: New objects between a worker's searches for garbage: the boxes of a few pieces.
_GARBAGE_THRESHOLD = 400_000
#: Past this, starting processes and their memory cost more than they give.
_MOST_CORES = 8
_SETTING, _BINDING = "kvreport.render.pdf.setting", "kvreport.render.pdf.binding"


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


def _loaded() -> bool:
    return _SETTING in sys.modules


def _set(manuscript: Manuscript, templates: Templates) -> Piece:
    from kvreport.render.pdf.setting import set_piece

    return set_piece(manuscript, templates)


def _serve(connection: Connection) -> None:
    """A worker's life. Any error ends it without a word: the parent then sets that piece itself, and reports it."""
    follow_parent()
    with suppress(Exception):
        gc.disable()
        import_module(_SETTING).warm_up()
        gc.freeze()
        gc.set_threshold(_GARBAGE_THRESHOLD)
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

    def set(self, manuscript: Manuscript, templates: Templates) -> Piece:
        self._connection.send((manuscript, templates))
        piece: Piece = self._connection.recv()
        return piece

    def stop(self) -> None:
        self._process.kill()
        self._process.join()


#: The workers that outlive a build. Only the command line has any.
_standing: list[_Worker] = []


def start_standing_worker() -> None:
    """Start a worker that serves every later build of this process, and ends with it."""
    if usable_cores() > 1:
        with suppress(OSError):
            _standing.append(_Worker())


class _Batch:
    """Manuscripts that this process and its workers take in turn. A thread minds each worker."""

    def __init__(self, workers: Sequence[_Worker], cores: int, templates: Templates) -> None:
        self.templates, self.working, self._cores = templates, len(workers), cores
        #: None dismisses a thread.
        self.waiting: SimpleQueue[tuple[int, Manuscript] | None] = SimpleQueue()
        #: None tells that a worker has died; its manuscript is waiting again.
        self.finished: SimpleQueue[tuple[int, Piece] | None] = SimpleQueue()
        for worker in workers:
            threading.Thread(target=self._mind, args=(worker,), daemon=True).start()

    def _mind(self, worker: _Worker) -> None:
        taken = None
        with worker.in_use:
            try:
                worker.wait_until_loaded()
                while taken := self.waiting.get():
                    self.finished.put((taken[0], worker.set(taken[1], self.templates)))
            except Exception:
                if taken:
                    self.waiting.put(taken)
                self.finished.put(None)

    def _take(self) -> tuple[int, Manuscript] | None:
        try:
            return self.waiting.get_nowait()
        except Empty:
            return None

    def _should_help(self) -> bool:
        return self.working == 0 or (_loaded() and self.working < self._cores)

    def next_piece(self) -> tuple[int, Piece]:
        """One that a worker has finished, else one that is set here, else the next that a worker finishes."""
        while True:
            if self.finished.empty() and self._should_help() and (taken := self._take()):
                return taken[0], _set(taken[1], self.templates)
            import_module(_BINDING)  # it is needed next, and there is nothing else to do
            if done := self.finished.get():
                return done
            self.working -= 1

    def close(self) -> None:
        while self._take():
            pass
        for _ in range(self.working):
            self.waiting.put(None)


class Workers:
    """Pieces are set on up to `cores` at once. As a context manager it ends the workers it started on leaving."""

    def __init__(self, cores: int) -> None:
        self._cores = cores
        self._workers = [worker for worker in _standing if worker.alive][: self._most()]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        for worker in self._workers:
            if worker not in _standing:
                worker.stop()

    def _most(self) -> int:
        """This process counts as one if it has WeasyPrint at hand, or if there is only one core."""
        return self._cores - 1 if _loaded() or self._cores == 1 else self._cores

    def _have(self, count: int) -> None:
        with suppress(OSError):
            while len(self._workers) < min(count, self._most()):
                self._workers.append(_Worker())

    def expect(self) -> None:
        """Let workers load while the case is calculated. Once this process has loaded, it is quicker on its own."""
        if not _loaded():
            self._have(_EARLY_WORKERS)
            if _standing:
                _standing.extend(worker for worker in self._workers if worker not in _standing)

    def set(self, jobs: Mapping[int, Job], templates: Templates) -> Iterator[tuple[int, Piece]]:
        """In any order. A worker that dies costs only time: its piece is set here."""
        if not jobs:
            return
        from kvreport.render.pdf.markup import write_manuscript

        self._have(len(jobs) // _PIECES_PER_WORKER - 1)
        batch = _Batch([worker for worker in self._workers if worker.alive], self._cores, templates)
        unfinished = 0
        try:
            for index, job in jobs.items():
                batch.waiting.put((index, write_manuscript(job, templates)))
                unfinished += 1
                while unfinished and (batch.waiting.qsize() > _AHEAD * batch.working or not batch.finished.empty()):
                    yield batch.next_piece()
                    unfinished -= 1
            for _ in range(unfinished):
                yield batch.next_piece()
        finally:
            batch.close()
