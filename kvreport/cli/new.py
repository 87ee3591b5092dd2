"""`kvreport new`."""

from pathlib import Path
from typing import Annotated

import typer

import kvreport
from kvreport.files import write_atomically
from kvreport.methods.registry import METHODS

_DEFAULT = ["dp-regulator", "two-way"]


def new(
    methods: Annotated[
        list[str] | None,
        typer.Argument(metavar="[МЕТОД]…", help=f"По контуру на каждый метод: {', '.join(METHODS)}."),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="ФАЙЛ", help="Записать в файл, а не на экран.")
    ] = None,
) -> None:
    """Создать образец файла исходных данных с пояснениями."""
    text = kvreport.starter_case(methods or _DEFAULT)
    if output is None:
        print(text, end="")
        return
    if output.exists():
        raise kvreport.InputError.about(output, "такой файл уже есть; укажите другое имя")
    write_atomically(output, text.encode())
    print(output)
