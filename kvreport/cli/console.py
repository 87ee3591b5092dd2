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
    """Cells are marked text, and are never read as console markup."""
    from rich import box
    from rich.console import Console
    from rich.table import Table
    from rich.text import Text

    table = Table(box=box.SIMPLE_HEAD, pad_edge=False, show_edge=False)
    for column in titles:
        table.add_column(Text(plain(column)), overflow="fold")
    for row in rows:
        table.add_row(*(Text(plain(cell) or "—") for cell in row))
    if title:
        print(f"\n{title}")
    Console(width=None if sys.stdout.isatty() else 200, highlight=False).print(table)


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
