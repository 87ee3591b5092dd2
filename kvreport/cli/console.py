"""What the commands share: options, exit statuses, messages, tables and the progress bar."""

import io
import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from kvreport import Progress
from kvreport.formula.text import plain

DONE, LOOP_FAILED, BAD_INPUT = 0, 1, 2

CatalogsOption = Annotated[
    list[Path] | None,
    typer.Option("--catalogs", metavar="ПАПКА", help="Папка со своими каталогами: добавляет серии или заменяет их."),
]


def prepare_streams() -> None:
    """Pipes and files get UTF-8; a terminal keeps its encoding, and a sign it lacks does not end the run."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding=stream.encoding if stream.isatty() else "utf-8", errors="replace")


def complain(message: object) -> None:
    print(message, file=sys.stderr)


def print_json(data: object) -> None:
    print(json.dumps(data, ensure_ascii=False, indent=2, allow_nan=False))


def print_table(titles: Sequence[str], rows: Iterable[Sequence[str]], title: str | None = None) -> None:
    """Cells are marked text. A terminal gets them folded to its width; a pipe gets a row a line, for searching."""
    if title:
        print(f"\n{title}")
    show = _print_folded if sys.stdout.isatty() else _print_aligned
    show([plain(column) for column in titles], [[plain(cell) or "—" for cell in row] for row in rows])


def _print_aligned(head: list[str], body: list[list[str]]) -> None:
    rows = [head, *body]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    first, *rest = ("   ".join(map(str.ljust, row, widths)) for row in rows)
    print("\n".join(line.rstrip() for line in (first, "─" * len(first), *rest)))


def _print_folded(head: list[str], body: list[list[str]]) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    # `Text` is never read as console markup.
    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for column in head:
        table.add_column(Text(column), overflow="fold")
    for row in body:
        table.add_row(*map(Text, row))
    Console(highlight=False).print(table)


@contextmanager
def progress_bar(description: str) -> Iterator[Progress | None]:
    """A bar on a terminal's standard error that vanishes when the work ends; none in a pipe."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress
    from rich.console import Console

    columns = (
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(),
        progress.MofNCompleteColumn(),
    )
    with progress.Progress(*columns, console=Console(stderr=True), transient=True) as bar:
        task = bar.add_task(description, total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
