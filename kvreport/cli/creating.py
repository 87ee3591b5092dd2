"""What the commands that make a new file share. None of them ever replaces a file."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from kvreport import Imported, InputError
from kvreport.cli.console import complain
from kvreport.files import write_atomically
from kvreport.inputs.decoding import os_reason

SCREEN = Path("-")

TableArgument = Annotated[Path, typer.Argument(metavar="ТАБЛИЦА", help="Книга .xlsx, .xls, .ods или файл .csv.")]
SheetOption = Annotated[str | None, typer.Option("--sheet", metavar="ЛИСТ", help="Читать только этот лист книги.")]
ImportOutputOption = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="ФАЙЛ", help="Куда записать; по умолчанию рядом с таблицей, «-» — на экран."
    ),
]


def create_file(path: Path, data: bytes) -> None:
    """Write a file that does not exist yet, and print its name."""
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        if path.is_dir():
            raise InputError.about(path, "это папка; укажите имя файла")
        try:
            path.touch(exist_ok=False)  # claims the name, even against another run
        except FileExistsError as error:
            raise InputError.about(path, "такой файл уже есть; укажите другое имя ключом -o") from error
    except OSError as error:
        raise InputError.about(path, f"не удалось записать: {os_reason(error)}") from error
    try:
        write_atomically(path, data)
    except BaseException:
        with suppress(OSError):
            path.unlink()
        raise
    print(path)


def save_imported(imported: Imported, table: Path, output: Path | None) -> None:
    for notice in imported.notices:
        complain(notice)
    if output == SCREEN:
        print(imported.text, end="")
    else:
        create_file(output or table.with_suffix(".toml"), imported.text.encode())
