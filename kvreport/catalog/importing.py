"""Turning a maker's table of DN and Kvs into a catalog file."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import zip_longest
from pathlib import PurePath
from typing import Any

from kvreport.catalog.curves import STANDARD_TITLES
from kvreport.catalog.library import parse_series, series_doubts
from kvreport.catalog.model import KIND_TITLES, Kind, Size
from kvreport.inputs.fields import FORMAT
from kvreport.inputs.limits import capped, excesses
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import InputError, KeyPath, Problem, printable, quoted
from kvreport.inputs.shapes import Shape, keys_of
from kvreport.inputs.tables.cells import (
    HeadingError,
    TableDocument,
    cell_value,
    check_signs,
    column_legend,
    list_items,
    shape_at,
    unused_columns,
)
from kvreport.inputs.tables.grid import Grid
from kvreport.inputs.tables.headings import Heading, Vocabulary, by_titles, read_heading, words_of
from kvreport.inputs.tables.imported import Imported
from kvreport.inputs.tables.table import Table, find_header, read_tables
from kvreport.inputs.writing import toml_comment, toml_pair, toml_value

#: Customary headings. Besides these, every key of a size is known by its own name and by its description.
HEADINGS = {
    "DN|Ду|Dy|диаметр|номинальный диаметр|условный диаметр|условный проход|диаметр условного прохода": "dn",
    "Kvs|Kvy|Kvу|пропускная способность|условная пропускная способность|коэффициент пропускной способности": "kvs",
    "обозначение|артикул|код|кодовый номер|код для заказа|модель|марка": "code",
    "PN|Ру|номинальное давление|условное давление": "pn",
    "ΔPmax|максимальный перепад|допустимый перепад|максимально допустимый перепад|перепад закрытия": "dp_max",
    "Tmax|максимальная температура": "t_max",
    "Z|коэффициент начала кавитации": "z",
    "характеристика|пропускная характеристика": "characteristic",
    "диапазон настройки": "setting",
}
_DEFAULT_KIND: Kind = "two-way"
_NO_HEADER = "не найдены заголовки «DN» и «Kvs»: они должны стоять над столбцами или в начале строк"
_LATIN = dict(zip("абвгдеёжзийклмнопрстуфхцыэ", "abvgdeejziiklmnoprstufhcye", strict=True))
_LATIN |= {"ч": "ch", "ш": "sh", "щ": "sch", "ю": "yu", "я": "ya", "ь": "", "ъ": ""}
_CURVES = {words_of(title): name for name, title in STANDARD_TITLES.items()}
_Origins = dict[KeyPath, tuple[Table, int, int | None]]


@cache
def _vocabulary() -> Vocabulary:
    titles = {key.name: [key.title] for key in keys_of(Size).values()}
    return Vocabulary([*((phrases, [key]) for phrases, key in HEADINGS.items()), *by_titles(titles)], lambda _: [])


def _heading(levels: Sequence[str]) -> Heading:
    return read_heading(levels, _vocabulary(), lambda target: len(target) == 1 and target[0] in Size.model_fields)


def _find(grid: Grid) -> Table | None:
    """Makers print sizes down the page or across it."""
    for way in (grid, grid.transposed()):
        table = find_header(way, _heading)
        if table and {("dn",), ("kvs",)} <= {heading.targets[0] for heading in table.headings if heading.targets}:
            return table
    return None


def _row_sizes(table: Table, row: int, columns: dict[str, int]) -> Iterator[dict[str, Any]]:
    """A cell may list several Kvs of one DN; the codes, if any, are then listed likewise."""
    values: dict[str, Any] = {}
    for key, column in columns.items():
        text, shape = table.cells(row)[column], shape_at(Size, (key,)) or Shape("text")
        try:
            if fault := table.grid.faults.get((row, column)):
                raise ValueError(fault)
            shape = Shape("list", items=(shape,)) if key == "kvs" else shape
            values[key] = cell_value(text, table.heading(column), shape, key)
        except ValueError as error:
            at = table.top if isinstance(error, HeadingError) else row
            raise InputError([table.grid.problem(at, str(error), column)]) from error
    if isinstance(name := values.get("characteristic"), str):
        values["characteristic"] = _CURVES.get(words_of(name), name)
    every_kvs = values.get("kvs")
    if not (isinstance(every_kvs, list) and every_kvs):
        yield values
        return
    codes = list_items(table.cells(row)[columns["code"]]) if "code" in values and every_kvs[1:] else []
    if codes and len(codes) != len(every_kvs):
        message = "в строке несколько Kvs: перечислите столько же обозначений или дайте каждой Kvs свою строку"
        raise InputError([table.grid.problem(row, message, columns["code"])])
    for kvs, code in zip_longest(every_kvs, codes):
        yield {**values, "kvs": kvs, **({"code": code} if code else {})}


def _sizes(table: Table, notices: list[Problem], problems: list[Problem]) -> tuple[list[dict[str, Any]], _Origins]:
    sizes: list[dict[str, Any]] = []
    origins: _Origins = {}
    rows = list(table.data_rows(notices))
    notices += unused_columns(table, rows)
    check_signs(table, rows, problems, notices)
    for row in rows:
        known = [(table.heading(c).targets[0][0], c) for c in table.cells(row) if table.heading(c).targets]
        # Several columns of Kvs are as many sizes; any other key has one value a row.
        columns = {key: column for key, column in reversed(known) if key != "kvs"}
        for key, column in known:
            if columns.get(key, column) != column:
                message = f"ключ {key} задан дважды: здесь и под заголовком {quoted(table.heading(columns[key]).text)}"
                problems.append(table.grid.problem(table.top, message + "; оставьте один", column))
        for own in [{**columns, "kvs": column} for key, column in known if key == "kvs"] or [columns]:
            try:
                found = list(_row_sizes(table, row, own))
            except InputError as error:
                problems += error.problems
                continue
            for size in found:
                if "dn" not in size and sizes and "dn" in sizes[-1]:
                    size["dn"] = sizes[-1]["dn"]
                    notices.append(table.grid.problem(row, f"DN не указан; принят предыдущий, {size['dn']}"))
                origins["sizes", len(sizes)] = table, row, None
                origins |= {("sizes", len(sizes), key): (table, row, column) for key, column in own.items()}
                sizes.append({key: size[key] for key in ("dn", "kvs", *size) if key in size})
    return sizes, origins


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
    problems: list[Problem] = []
    tables = read_tables(data, name, sheet, _find, notices)
    if not tables:
        raise InputError([Problem(name, None, _NO_HEADER), *notices])
    if tables[1:]:
        sheets = ", ".join(quoted(table.grid.sheet) for table in tables)
        raise InputError.about(name, f"каталог описывает одну серию; выберите ключом --sheet один из листов: {sheets}")
    (table,) = tables
    sizes, origins = _sizes(table, notices, problems)
    if problems or not sizes:
        raise InputError(capped([*dict.fromkeys(problems or [table.grid.problem(table.top, "нет типоразмеров")])]))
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
    document = TableDocument(name, "", {**head, "sizes": sizes}, origins)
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
