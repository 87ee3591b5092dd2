"""A series laid out for reading: a few lines and a few tables of marked text."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from kvreport.catalog.actuators import Actuator
from kvreport.catalog.model import KIND_TITLES, TRUST_TITLES, Choice, Series, Size
from kvreport.catalog.ordering import Product, SeparatePart
from kvreport.catalog.traits import Traits, stated
from kvreport.formula.numbers import exact
from kvreport.formula.text import capitalized

_ORDER_COLUMNS = ("Код для заказа", "Масса", "Длина")
_PHASE_REMARKS = {"liquid": "только для жидкости", "gas": "только для пара и газа"}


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


def _by_dn(values: Mapping[int, object]) -> str:
    """«DN 15, 20: 16 бар; DN 25: 8 бар»."""
    dns: dict[str, list[str]] = {}
    for dn, value in values.items():
        dns.setdefault(str(value), []).append(str(dn))
    return "; ".join(f"DN {', '.join(listed)}: {value}" for value, listed in dns.items())


def _tables(tables: Mapping[str, Mapping[int, object]]) -> list[str]:
    return [f"{title} — {_by_dn(values)}" for title, values in tables.items() if values]


def _part(part: SeparatePart) -> str:
    facts = [part.name, part.mark, part.article, part.mass, f"{part.count} шт."]
    return ", ".join(str(fact) for fact in facts if fact)


def _conditions(item: Size | Choice) -> str:
    notes = _figures(item) + [f"только {KIND_TITLES[kind]}" for kind in item.kinds or ()]
    if isinstance(item, Choice):
        notes += [f"DN {', '.join(map(str, item.dn))}"] if item.dn else []
        notes += ["только по ключу select"] if item.on_request else []
        notes += _tables({"код для заказа": item.articles, "масса": item.masses})
        notes += map(_part, item.part)
    else:
        notes += [_PHASE_REMARKS[item.phase]] if item.phase else []
        notes += [item.remark] if item.remark else []
    notes += [item.assumed] if item.assumed else []
    return "; ".join(notes)


def _order_cells(item: Size | Product) -> tuple[str, ...]:
    return tuple(str(fact or "") for fact in (item.article, item.mass, item.length))


def _actuator_row(actuator: Actuator) -> tuple[str, ...]:
    closing = [_by_dn(actuator.dp_max), *_tables({"разделительный клапан": actuator.dp_diverting})]
    if actuator.dn:
        closing.append(f"DN {', '.join(map(str, actuator.dn))}: для привода не указан")
    shares = {dn: exact(share) for dn, share in actuator.kvs_share.items()}
    notes = actuator.features
    notes += _tables(
        {"рабочий перепад": actuator.dp_working, "доля Kvs": shares, "добавка к массе": actuator.added_mass}
    )
    notes += [f"масса {actuator.mass}"] if actuator.mass else []
    notes += ["в комплекте клапана"] if actuator.included else []
    notes += [actuator.assumed] if actuator.assumed else []
    force = str(actuator.force or "")
    return actuator.name, force, "; ".join(filter(None, closing)), actuator.article or "", "; ".join(notes)


def _listing(title: str, columns: tuple[str, ...], rows: list[tuple[str, ...]]) -> Listing:
    """Without the columns that hold nothing."""
    kept = [index for index in range(len(columns)) if any(row[index] for row in rows)]
    return Listing(title, tuple(columns[i] for i in kept), [tuple(row[i] for i in kept) for row in rows])


def _lines(series: Series) -> Iterator[str]:
    yield from (f"{series.title}: {kind_titles(series)}", f"Источник: {series.source}", f"Редакция: {series.edition}")
    if series.trust:
        yield f"Достоверность: {TRUST_TITLES[series.trust]}"
    yield f"Обозначение: {series.designation}"
    yield from map(capitalized, _figures(series))
    if series.mass_with_actuator:
        yield "Масса указана вместе с приводом"
    yield from (f"Заказывают отдельно: {_part(part)}" for part in series.part)
    if series.assumed:
        yield series.assumed
    yield from series.notes


def describe(series: Series) -> tuple[list[str], list[Listing]]:
    """What holds for the whole series; then its sizes, each of its options, its actuators and its price list."""
    sizes = [(str(s.dn), exact(s.kvs), s.code or "", *_order_cells(s), _conditions(s)) for s in series.sizes]
    listings = [_listing("Типоразмеры", ("DN", "Kvs, м³/ч", "Код", *_ORDER_COLUMNS, "Данные"), sizes)]
    listings += (
        _listing(
            f"{capitalized(option.title)} (select.{option.key})",
            ("Вариант", "Код", "Значение", "Данные"),
            [(choice.name, choice.printed, choice.text, _conditions(choice)) for choice in option.choices],
        )
        for option in series.option
    )
    if series.actuator:
        columns = ("Привод", "Усилие", "Перепад закрытия", "Код для заказа", "Данные")
        listings.append(_listing("Приводы", columns, list(map(_actuator_row, series.actuator))))
    if series.products:
        products = [(name, *_order_cells(product)) for name, product in series.products.items()]
        listings.append(_listing("Данные для заказа", ("Обозначение", *_ORDER_COLUMNS), products))
    return list(_lines(series)), listings
