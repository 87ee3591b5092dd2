"""Turning a maker's table of DN and Kvs into a catalog file."""

import re
from collections.abc import Sequence
from pathlib import PurePath

from kvreport.catalog.library import parse_series, series_doubts
from kvreport.catalog.model import KIND_TITLES, Kind
from kvreport.catalog.size_table import read_size_table
from kvreport.inputs.fields import FORMAT
from kvreport.inputs.limits import excesses
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import InputError, Problem, printable
from kvreport.inputs.tables.cells import TableDocument, column_legend
from kvreport.inputs.tables.imported import Imported
from kvreport.inputs.writing import toml_comment, toml_pair, toml_value

_DEFAULT_KIND: Kind = "two-way"
_LATIN = dict(zip("абвгдеёжзийклмнопрстуфхцыэ", "abvgdeejziiklmnoprstufhcye", strict=True))
_LATIN |= {"ч": "ch", "ш": "sh", "щ": "sch", "ю": "yu", "я": "ya", "ь": "", "ъ": ""}


def series_id_for(name: str) -> str:
    """«Клапаны КР 2026» gives «klapany-kr-2026»."""
    latin = "".join(_LATIN.get(letter, letter) for letter in name.lower())
    return "-".join(re.findall("[a-z0-9_]+", latin)).lstrip("_-") or "my-series"


def import_series(
    data: bytes,
    name: str,
    *,
    series_id: str | None = None,
    series_name: str | None = None,
    maker: str | None = None,
    kinds: Sequence[str] = (),
    edition: str | None = None,
    sheet: str | None = None,
) -> Imported:
    """The id and the name come from the file's name unless given. Raises `InputError` unless the catalog is valid."""
    notices: list[Problem] = []
    found = read_size_table(data, name, sheet, notices)
    table, sizes = found.table, found.sizes
    if all("article" in size and "code" not in size for size in sizes):
        # With no other designation, a valve goes by its order code.
        sizes = [{**size, "code": size["article"]} for size in sizes]
    file = PurePath(name)
    title = series_name or printable(file.stem)
    coded = any("code" in size for size in sizes)
    head = {
        "format": FORMAT,
        "id": series_id.lower() if series_id else series_id_for(title),
        "name": title,
        **({"maker": maker} if maker else {}),
        "kinds": [known_name(kind, KIND_TITLES) for kind in kinds or [_DEFAULT_KIND]],
        "source": f"таблица {printable(file.name)}",
        "edition": edition or "не указана",
        "designation": "{size}" if coded else f"{re.sub('[{}]', '', title)} DN {{dn}}, Kvs {{kvs}}",
        **({"size_title": "обозначение типоразмера"} if coded else {}),
    }
    document = TableDocument(name, "", {**head, "sizes": sizes}, found.origins)
    try:
        document.reject(excesses(document.data))
        notices += series_doubts(document, parse_series(document))
    except InputError as error:
        raise InputError([*dict.fromkeys(error.problems), *notices]) from error
    if not kinds:
        message = f"вид арматуры не задан; принят {KIND_TITLES[_DEFAULT_KIND]} (другой задаёт --kind)"
        notices.append(Problem(name, None, message))
    used = {column: {heading.targets[0]} for column, heading in enumerate(table.headings) if heading.targets}
    comment = [f"Серия из таблицы {file.name}. Проверьте source, edition и designation: они печатаются в записке."]
    lines = [*map(toml_comment, [*comment, *table.titles(), "Заголовки:", *column_legend(table, used)])]
    lines += [*(toml_pair(key, value) for key, value in head.items()), "", "sizes = ["]
    lines += [*(f"  {toml_value(size)}," for size in sizes), "]"]
    return Imported("\n".join(lines) + "\n", tuple(dict.fromkeys(notices)))
