"""Setting many pieces, on several cores when there are enough to pay for starting them."""

import os
import signal
import threading
from collections.abc import Iterator, Mapping
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from multiprocessing import get_context, parent_process

from kvreport.render.pdf.pieces import Job, Piece
from kvreport.render.templates import Templates

#: A new process takes about as long to import the libraries as this many pieces take to set.
_PIECES_PER_WORKER = 6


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


def set_pieces(jobs: Mapping[int, Job], templates: Templates, processes: int) -> Iterator[tuple[int, Piece]]:
    """In any order. Workers take jobs from the front while this process takes them from the back."""
    workers = min(processes, len(jobs) // _PIECES_PER_WORKER) - 1
    if workers < 1:
        yield from ((index, _set(job, templates)) for index, job in jobs.items())
        return
    # "spawn" is the only start that Windows has, and the only safe one beside Pango's threads.
    pool = ProcessPoolExecutor(workers, get_context("spawn"), follow_parent)
    waiting, running = list(jobs)[::-1], dict[int, Future[Piece]]()
    try:
        while waiting or running:
            while (
                len(waiting) > 1
                and len(running) < 3 * workers
                and (future := _offer(pool, jobs[waiting[-1]], templates))
            ):
                running[waiting.pop()] = future
            if waiting:
                index = waiting.pop(0)
                yield index, _set(jobs[index], templates)
            for index in [index for index, future in running.items() if future.done() or not waiting]:
                yield index, _outcome(running.pop(index), jobs[index], templates)
    finally:
        pool.shutdown(cancel_futures=True)


def _offer(pool: ProcessPoolExecutor, job: Job, templates: Templates) -> Future[Piece] | None:
    try:
        return pool.submit(_set, job, templates)
    except (BrokenProcessPool, OSError):
        return None


def _outcome(future: Future[Piece], job: Job, templates: Templates) -> Piece:
    """A worker that was killed costs only time: its job is done here."""
    try:
        return future.result()
    except BrokenProcessPool:
        return _set(job, templates)
