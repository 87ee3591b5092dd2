"""`kvreport catalog list | show | check | import`."""

from pathlib import Path
from typing import Annotated

import typer

import kvreport
from kvreport import InputError, Problem
from kvreport.catalog.description import describe, dn_range, kind_titles
from kvreport.catalog.library import read_catalogs
from kvreport.catalog.model import KIND_TITLES
from kvreport.cli.console import BAD_INPUT, DONE, CatalogsOption, complain, print_table
from kvreport.cli.creating import ImportOutputOption, SheetOption, TableArgument, save_imported
from kvreport.cli.usage import RussianCommand, RussianGroup
from kvreport.cli.wildcards import expanded
from kvreport.formula.text import plain
from kvreport.inputs.decoding import read_bytes
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import quoted, suggestion
from kvreport.resources import CATALOGS

app = typer.Typer(cls=RussianGroup, help="Каталоги арматуры: список, состав, проверка, импорт.", rich_markup_mode=None)


@app.command("list", cls=RussianCommand)
def list_series(catalogs: CatalogsOption = None) -> None:
    """Перечислить серии."""
    library = kvreport.load_catalogs(catalogs)
    rows = [
        (
            series.id,
            series.title,
            kind_titles(series),
            dn_range(series),
            series.edition + ("" if library.is_bundled(series.id) else " (свой каталог)"),
        )
        for series in library.values()
    ]
    print_table(["catalog", "Серия", "Назначение", "DN", "Редакция"], rows)


@app.command(cls=RussianCommand)
def show(
    series_id: Annotated[str, typer.Argument(metavar="СЕРИЯ", help="Имя из списка kvreport catalog list.")],
    catalogs: CatalogsOption = None,
) -> None:
    """Показать типоразмеры, исполнения и приводы серии."""
    library = kvreport.load_catalogs(catalogs)
    if (series := library.get(known_name(series_id, library))) is None:
        raise InputError.about("", f"нет серии {quoted(series_id)}; {suggestion(series_id, library)}")
    lines, listings = describe(series)
    print("\n".join(map(plain, lines)))
    for listing in listings:
        print_table(listing.columns, listing.rows, listing.title)


@app.command(cls=RussianCommand)
def check(
    places: Annotated[
        list[Path] | None, typer.Argument(metavar="[ФАЙЛ]…", help="Файлы или папки; без них — встроенные каталоги.")
    ] = None,
    catalogs: CatalogsOption = None,
) -> int:
    """Проверить файлы каталогов."""
    status = DONE
    for place in [*expanded(places or ()), *(catalogs or ())] or [CATALOGS]:
        doubts: list[Problem] = []
        try:
            for series in read_catalogs(place, doubts).values():
                print(f"{series.id}: ошибок нет, типоразмеров — {len(series.sizes)}")
        except InputError as error:
            complain(error)
            status = BAD_INPUT
        for doubt in doubts:
            complain(doubt)
    return status


@app.command("import", cls=RussianCommand)
def import_table(
    table: TableArgument,
    output: ImportOutputOption = None,
    series_id: Annotated[
        str | None, typer.Option("--id", metavar="ИМЯ", help="Имя для ключа catalog; по умолчанию из названия.")
    ] = None,
    name: Annotated[
        str | None, typer.Option("--name", metavar="ТЕКСТ", help="Название серии; по умолчанию имя таблицы.")
    ] = None,
    maker: Annotated[str | None, typer.Option("--maker", metavar="ТЕКСТ", help="Изготовитель.")] = None,
    kinds: Annotated[
        list[str] | None,
        typer.Option("--kind", metavar="ВИД", help=f"Вид арматуры, можно несколько раз: {', '.join(KIND_TITLES)}."),
    ] = None,
    edition: Annotated[str | None, typer.Option("--edition", metavar="ТЕКСТ", help="Редакция данных.")] = None,
    sheet: SheetOption = None,
    complete: Annotated[
        str | None,
        typer.Option("--complete", metavar="СЕРИЯ", help="Дополнить кодами и массами встроенную серию или файл .toml."),
    ] = None,
) -> None:
    """Преобразовать таблицу DN и Kvs (или Cv) в файл каталога либо дополнить серию по прайс-листу."""
    imported = kvreport.import_catalog(
        read_bytes(table),
        str(table),
        series_id=series_id,
        series_name=name,
        maker=maker,
        kinds=kinds or (),
        edition=edition,
        sheet=sheet,
        complete=complete,
    )
    save_imported(imported, table, output)
