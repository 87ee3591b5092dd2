"""Setting many pieces, on several cores when there are enough to pay for starting them."""

import gc
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from importlib import import_module
from multiprocessing import get_context, parent_process
from typing import Self, TypeVar

from kvreport.render.pdf.pieces import Job, Piece
from kvreport.render.templates import Templates

#: A new process takes about as long to import the libraries as this many pieces take to set.
_PIECES_PER_WORKER = 6
#: From here on, the summary table takes about as long to set as a loop with its charts.
_LOOPS_FOR_A_HEAD_START = 30
_SETTING = "kvreport.render.pdf.setting"

_Result = TypeVar("_Result")


def _load() -> None:
    import_module(_SETTING)
    gc.freeze()  # the parent waits for the worker's exit, which would go through all of it


def _loaded() -> bool:
    return _SETTING in sys.modules


def _set(job: Job, templates: Templates) -> Piece:
    from kvreport.render.pdf.setting import set_piece

    return set_piece(job, templates)


def follow_parent() -> None:
    """In a worker: leave Ctrl+C to the parent, and end with it even if it is killed."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()


class Workers:
    """Up to `processes` at once, this one included. As a context manager it ends the others on leaving."""

    def __init__(self, processes: int) -> None:
        self._processes = processes
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._dismiss()

    def _dismiss(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)
            self._pool = None

    def _worth(self, pieces: int) -> int:
        """How many workers that many pieces pay for."""
        return max(min(self._processes, pieces // _PIECES_PER_WORKER) - 1, 0)

    def _offer(self, workers: int, task: Callable[..., _Result], *arguments: object) -> Future[_Result] | None:
        try:
            # "spawn" is the only start that Windows has, and the only safe one beside Pango's threads.
            self._pool = self._pool or ProcessPoolExecutor(workers, get_context("spawn"), follow_parent)
            return self._pool.submit(task, *arguments)
        except (BrokenProcessPool, OSError):
            return None

    def expect(self, loops: int) -> None:
        """Let a worker load WeasyPrint while a large case is calculated: almost any edit sets its summary anew.

        Once this process has loaded it too, as under `--watch`, it is quicker on its own.
        """
        if self._processes > 1 and loops >= _LOOPS_FOR_A_HEAD_START and not _loaded():
            self._offer(self._worth(loops) or 1, _load)

    def set(self, jobs: Mapping[int, Job], templates: Templates) -> Iterator[tuple[int, Piece]]:
        """In any order. Workers take jobs from the front while this process takes them from the back."""
        workers = self._worth(len(jobs)) or (1 if self._pool else 0)
        if not workers:
            yield from ((index, _set(job, templates)) for index, job in jobs.items())
            return
        waiting, running = list(jobs)[::-1], dict[int, Future[Piece]]()
        while waiting or running:
            while (
                len(waiting) > 1
                and len(running) < 3 * workers
                and (future := self._offer(workers, _set, jobs[waiting[-1]], templates))
            ):
                running[waiting.pop()] = future
            if waiting:
                index = waiting.pop(0)
                yield index, _set(jobs[index], templates)
            for index in [index for index, future in running.items() if future.done() or not waiting]:
                yield index, _outcome(running.pop(index), jobs[index], templates)
        self._dismiss()


def _outcome(future: Future[Piece], job: Job, templates: Templates) -> Piece:
    """A worker that was killed costs only time: its job is done here."""
    try:
        return future.result()
    except BrokenProcessPool:
        return _set(job, templates)
