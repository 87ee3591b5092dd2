"""`kvreport new`."""

from pathlib import Path
from typing import Annotated

import typer

import kvreport
from kvreport.cli.console import CatalogsOption
from kvreport.cli.creating import SCREEN, create_file
from kvreport.methods.registry import METHODS

_TABLE = Path("loops.xlsx")


def new(
    methods: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[МЕТОД]…",
            help=f"substation — тепловой пункт по техническим условиям. Иначе по контуру на каждый метод: "
            f"{', '.join(METHODS)}.",
        ),
    ] = None,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="ФАЙЛ", help="Записать в файл, а не на экран.")
    ] = None,
    xlsx: Annotated[
        bool, typer.Option("--xlsx", help=f"Пустая таблица Excel для kvreport import; по умолчанию {_TABLE}.")
    ] = False,
    catalogs: CatalogsOption = None,
) -> None:
    """Создать образец файла исходных данных или пустую таблицу."""
    names = list(methods or ())
    if output is None and names and names[-1].lower().endswith((".toml", ".xlsx")):
        output = Path(names.pop())  # the «-o» is easily forgotten
    if xlsx or (output and output.suffix.lower() == ".xlsx"):
        if output and output.suffix.lower() != ".xlsx":
            raise kvreport.InputError.about(output, "имя книги Excel должно оканчиваться на .xlsx")
        create_file(output or _TABLE, kvreport.blank_table(names, catalogs=catalogs))
    elif output is None or output == SCREEN:
        print(kvreport.starter_case(names), end="")
    else:
        create_file(output, kvreport.starter_case(names).encode())
