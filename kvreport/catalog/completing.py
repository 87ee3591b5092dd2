"""Completing a series with the codes, masses and lengths of an office's own price list."""

import re
from collections.abc import Iterator, Sequence
from itertools import product
from math import isclose
from pathlib import Path, PurePath
from typing import Any

from kvreport.catalog.library import Library, parse_series
from kvreport.catalog.model import Series, Size
from kvreport.catalog.ordering import Product
from kvreport.catalog.size_table import SizeTable, read_size_table
from kvreport.formula.numbers import exact
from kvreport.inputs.document import Document
from kvreport.inputs.limits import capped
from kvreport.inputs.names import folded, known_name
from kvreport.inputs.problems import Flaw, InputError, Problem, printable, quoted, suggestion
from kvreport.inputs.tables.cells import TableDocument
from kvreport.inputs.tables.imported import Imported
from kvreport.inputs.validation import validate
from kvreport.inputs.writing import toml_comment, toml_text
from kvreport.resources import CATALOGS

#: A Kvs converted from a rounded Cv differs this much from the maker's own.
_KVS_TOLERANCE = 0.03


def _document(series: str) -> Document:
    """A catalog file, or a bundled series by its id."""
    if series.lower().endswith(".toml"):
        return Document.read(Path(series))
    library = Library()
    if (series_id := known_name(series, library)) not in library:
        raise InputError.about("", f"нет серии {quoted(series)}; {suggestion(series, library)}")
    return Document.read(CATALOGS / f"{series_id}.toml")


def _designations(series: Series, size: Size) -> Iterator[str]:
    """Of every execution of a size."""
    for kind in filter(size.serves, series.kinds):
        offers = [[(o.key, c.printed) for c in o.choices if c.offered(size, kind)] for o in series.option]
        for chosen in product(*offers):
            fields = {"dn": str(size.dn), "kvs": exact(size.kvs), "size": size.code or "", **dict(chosen)}
            yield series.spell(fields)


def _spelling(designation: str) -> str:
    return re.sub(r"\s", "", folded(designation)).replace(".", ",")


def _matches(series: Series, by_spelling: dict[str, str], row: dict[str, Any]) -> list[str]:
    """The designations that a row may stand for: the one that it names, or else all of its DN and Kvs."""
    if named := by_spelling.get(_spelling(row.get("code", ""))):
        return [named]
    dn, kvs = row.get("dn"), row.get("kvs")
    if not isinstance(kvs, int | float):
        return []
    sizes = [size for size in series.sizes if size.dn == dn and isclose(size.kvs, kvs, rel_tol=_KVS_TOLERANCE)]
    return list(dict.fromkeys(name for size in sizes for name in _designations(series, size)))


def _products(series: Series, table: SizeTable, name: str, notices: list[Problem]) -> dict[str, dict[str, Any]]:
    by_spelling = {_spelling(one): one for size in series.sizes for one in _designations(series, size)}
    locate = TableDocument(name, "", {}, table.origins).locate
    products: dict[str, dict[str, Any]] = {}
    problems: list[Problem] = []
    for index, row in enumerate(table.sizes):
        here = ("sizes", index)
        data = {key: row[key] for key in Product.model_fields if key in row}
        matches = _matches(series, by_spelling, row)
        if not matches:
            notices.append(locate(Flaw(here, f"строка пропущена: в серии {series.name} нет такой арматуры")))
        elif matches[1:]:
            message = f"у типоразмера несколько исполнений; в столбце «Обозначение» нужно полное, например {matches[0]}"
            problems.append(locate(Flaw(here, message)))
        elif data:
            problems += (locate(flaw.under(*here)) for flaw in validate(Product, data)[1])
            if products.setdefault(matches[0], data) != data:
                problems.append(locate(Flaw(here, f"{matches[0]} уже встречается выше, с другими данными")))
    if problems:
        raise InputError(capped(problems))
    return products


def _unread_columns(table: SizeTable, name: str) -> Sequence[Problem]:
    keys = {key for row in table.sizes for key in row} - {"dn", "kvs", "code", *Product.model_fields}
    message = f"серию дополняют только коды, массы и длины; не использованы: {', '.join(sorted(keys))}"
    return [Problem(name, None, message)] if keys else []


def complete_series(
    data: bytes,
    name: str,
    base: str,
    *,
    series_id: str | None = None,
    edition: str | None = None,
    sheet: str | None = None,
) -> Imported:
    """The series `base` with the table's order data. It keeps its id unless given one, and so replaces the original."""
    document = _document(base)
    series = parse_series(document)
    notices: list[Problem] = []
    table = read_size_table(data, name, sheet, notices, by_designation=True)
    products = _products(series, table, name, notices)
    if not products:
        message = f"для серии {series.name} в таблице нет ни кодов, ни масс, ни длин"
        raise InputError([Problem(name, None, message), *capped(notices)])
    file = printable(PurePath(name).name)
    earlier = document.data.get("products", {})
    completed = {
        **document.data,
        "id": series_id.lower() if series_id else series.id,
        "source": f"{series.source.rstrip('.')}; данные для заказа — по таблице {file}",
        "edition": edition or series.edition,
        "products": earlier | {key: earlier.get(key, {}) | found for key, found in products.items()},
    }
    parse_series(TableDocument(name, "", completed))
    text = f"{toml_comment(f'Серия {series.id}, дополненная по таблице {file}.')}\n{toml_text(completed)}"
    return Imported(text, (*notices, *_unread_columns(table, name)))
