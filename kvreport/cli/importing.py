"""`kvreport import`."""

from typing import Annotated

import typer

import kvreport
from kvreport.cli.console import CatalogsOption
from kvreport.cli.creating import ImportOutputOption, SheetOption, TableArgument, save_imported
from kvreport.inputs.decoding import read_bytes


def import_table(
    table: TableArgument,
    output: ImportOutputOption = None,
    method: Annotated[
        str | None, typer.Option("--method", metavar="МЕТОД", help="Метод для строк, в которых он не указан.")
    ] = None,
    catalog: Annotated[
        str | None, typer.Option("--catalog", metavar="СЕРИЯ", help="Серия для строк, в которых она не указана.")
    ] = None,
    pressure_basis: Annotated[
        str | None,
        typer.Option(
            "--pressure-basis",
            metavar="ОТСЧЁТ",
            help="Давления без пометки «изб.» или «абс.»: избыточные (gauge) или абсолютные (absolute).",
        ),
    ] = None,
    sheet: SheetOption = None,
    draft: Annotated[
        bool, typer.Option("--draft", help="Записать файл, даже если в контурах не хватает данных.")
    ] = False,
    catalogs: CatalogsOption = None,
) -> None:
    """Преобразовать таблицу контуров в файл исходных данных."""
    imported = kvreport.import_table(
        read_bytes(table),
        str(table),
        method=method,
        catalog=catalog,
        pressure_basis=pressure_basis,
        sheet=sheet,
        draft=draft,
        catalogs=catalogs,
    )
    save_imported(imported, table, output)
