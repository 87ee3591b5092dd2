"""`kvreport catalog list | show | check`."""

from pathlib import Path
from typing import Annotated

import typer

import kvreport
from kvreport import InputError
from kvreport.catalog.library import read_catalogs
from kvreport.catalog.model import KIND_TITLES, Choice, Series, Size
from kvreport.catalog.traits import Traits, stated
from kvreport.cli.console import BAD_INPUT, DONE, CatalogsOption, complain, print_table
from kvreport.cli.usage import RussianCommand, RussianGroup
from kvreport.formula.numbers import exact
from kvreport.formula.text import capitalized, plain
from kvreport.inputs.problems import quoted, suggestion
from kvreport.resources import CATALOGS

app = typer.Typer(cls=RussianGroup, help="Каталоги арматуры: список, состав, проверка.", rich_markup_mode=None)


def _kinds(series: Series) -> str:
    return ", ".join(KIND_TITLES[kind] for kind in series.kinds)


def _figures(traits: Traits) -> list[str]:
    return [f"{description} {value}" for description, value in stated(traits)]


def _conditions(item: Size | Choice) -> str:
    notes = _figures(item) + [f"только {KIND_TITLES[kind]}" for kind in item.kinds or ()]
    if isinstance(item, Choice):
        notes += [f"DN {', '.join(map(str, item.dn))}"] if item.dn else []
        notes += ["только по ключу select"] if item.on_request else []
        notes += [item.assumed] if item.assumed else []
    return "; ".join(notes)


@app.command("list", cls=RussianCommand)
def list_series(catalogs: CatalogsOption = None) -> None:
    """Перечислить серии."""
    library = kvreport.load_catalogs(catalogs)
    rows = [
        (
            series.id,
            series.title,
            _kinds(series),
            f"{min(size.dn for size in series.sizes)}–{max(size.dn for size in series.sizes)}",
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
    if (series := library.get(series_id.lower())) is None:
        raise InputError.about("", f"нет серии {quoted(series_id)}; {suggestion(series_id, library)}")
    lines = [f"{series.title}: {_kinds(series)}", f"Источник: {series.source}", f"Редакция: {series.edition}"]
    lines += [f"Обозначение: {series.designation}", *map(capitalized, _figures(series)), *series.notes]
    print(plain("\n".join(lines)))
    sizes = [(str(size.dn), exact(size.kvs), size.code or "", _conditions(size)) for size in series.sizes]
    print_table(["DN", "Kvs, м³/ч", "Код", "Данные"], sizes, "Типоразмеры")
    for option in series.option:
        choices = [(choice.name, choice.printed, choice.text, _conditions(choice)) for choice in option.choices]
        print_table(
            ["Вариант", "Код", "Значение", "Данные"], choices, f"{capitalized(option.title)} (select.{option.key})"
        )
    if series.actuator:
        actuators = [
            (a.name, str(a.force), "; ".join(f"DN {dn}: {drop}" for dn, drop in a.dp_max.items()))
            for a in series.actuator
        ]
        print_table(["Привод", "Усилие", "Перепад закрытия"], actuators, "Приводы")


@app.command(cls=RussianCommand)
def check(
    places: Annotated[
        list[Path] | None, typer.Argument(metavar="[ФАЙЛ]…", help="Файлы или папки; без них — встроенные каталоги.")
    ] = None,
    catalogs: CatalogsOption = None,
) -> int:
    """Проверить файлы каталогов."""
    status = DONE
    for place in [*(places or ()), *(catalogs or ())] or [CATALOGS]:
        try:
            for series in read_catalogs(place).values():
                print(f"{series.id}: ошибок нет, типоразмеров — {len(series.sizes)}")
        except InputError as error:
            complain(error)
            status = BAD_INPUT
    return status
