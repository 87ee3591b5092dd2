"""A series laid out for reading: a few lines and a few tables of marked text."""

from dataclasses import dataclass

from kvreport.catalog.model import KIND_TITLES, Choice, Series, Size
from kvreport.catalog.traits import Traits, stated
from kvreport.formula.numbers import exact
from kvreport.formula.text import capitalized


@dataclass(frozen=True)
class Listing:
    title: str
    columns: tuple[str, ...]
    rows: list[tuple[str, ...]]


def kind_titles(series: Series) -> str:
    return ", ".join(KIND_TITLES[kind] for kind in series.kinds)


def dn_range(series: Series) -> str:
    low, high = min(size.dn for size in series.sizes), max(size.dn for size in series.sizes)
    return str(low) if low == high else f"{low}–{high}"


def _figures(traits: Traits) -> list[str]:
    return [f"{description} {value}" for description, value in stated(traits)]


def _conditions(item: Size | Choice) -> str:
    notes = _figures(item) + [f"только {KIND_TITLES[kind]}" for kind in item.kinds or ()]
    if isinstance(item, Choice):
        notes += [f"DN {', '.join(map(str, item.dn))}"] if item.dn else []
        notes += ["только по ключу select"] if item.on_request else []
        notes += [item.assumed] if item.assumed else []
    return "; ".join(notes)


def describe(series: Series) -> tuple[list[str], list[Listing]]:
    """What holds for the whole series; then its sizes, each of its options, and its actuators."""
    lines = [f"{series.title}: {kind_titles(series)}", f"Источник: {series.source}", f"Редакция: {series.edition}"]
    lines += [f"Обозначение: {series.designation}", *map(capitalized, _figures(series)), *series.notes]
    listings = [
        Listing(
            "Типоразмеры",
            ("DN", "Kvs, м³/ч", "Код", "Данные"),
            [(str(size.dn), exact(size.kvs), size.code or "", _conditions(size)) for size in series.sizes],
        )
    ]
    listings += (
        Listing(
            f"{capitalized(option.title)} (select.{option.key})",
            ("Вариант", "Код", "Значение", "Данные"),
            [(choice.name, choice.printed, choice.text, _conditions(choice)) for choice in option.choices],
        )
        for option in series.option
    )
    if series.actuator:
        rows: list[tuple[str, ...]] = [
            (a.name, str(a.force), "; ".join(f"DN {dn}: {drop}" for dn, drop in a.dp_max.items()))
            for a in series.actuator
        ]
        listings.append(Listing("Приводы", ("Привод", "Усилие", "Перепад закрытия"), rows))
    return lines, listings
