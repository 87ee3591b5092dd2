"""Reading a maker's table of sizes, or a price list."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache, partial
from typing import Any

from kvreport.catalog.curves import STANDARD_TITLES
from kvreport.catalog.materials import MATERIAL_TITLES
from kvreport.catalog.model import Size
from kvreport.inputs.limits import capped
from kvreport.inputs.problems import InputError, KeyPath, Problem, quoted
from kvreport.inputs.shapes import Shape, keys_of
from kvreport.inputs.tables.cells import HeadingError, cell_value, check_signs, list_items, shape_at, unused_columns
from kvreport.inputs.tables.grid import Grid
from kvreport.inputs.tables.headings import Heading, Vocabulary, by_titles, read_heading, words_of
from kvreport.inputs.tables.table import Table, find_header, read_tables

#: Customary headings. Besides these, every key of a size is known by its own name and by its description.
HEADINGS = {
    "DN|Ду|Dy|NPS|size|диаметр|номинальный диаметр|условный диаметр|условный проход|диаметр условного прохода": "dn",
    "Kvs|Kvy|Kvу|пропускная способность|условная пропускная способность|коэффициент пропускной способности": "kvs",
    "Cv|Cvs|Cv max|rated Cv|коэффициент Cv|пропускная способность Cv": "cv",
    "обозначение|модель|марка|тип|type|model": "code",
    "артикул|код|кодовый номер|код для заказа|код заказа|код продукции|код товара|номер для заказа|заказной номер"
    "|part number|order code": "article",
    "масса|вес|масса нетто|вес нетто|масса не более|масса единицы|weight": "mass",
    "L|длина|строительная длина|монтажная длина": "length",
    "материал|материал корпуса": "material",
    "PN|Ру|номинальное давление|условное давление": "pn",
    "ΔPmax|максимальный перепад|допустимый перепад|максимально допустимый перепад|перепад закрытия": "dp_max",
    "Tmax|максимальная температура": "t_max",
    "Z|коэффициент начала кавитации": "z",
    "характеристика|пропускная характеристика": "characteristic",
    "диапазон настройки": "setting",
}
_NO_HEADER = "не найдены заголовки «DN» и «Kvs» (или «Cv»): они должны стоять над столбцами или в начале строк"
_CURVES = {words_of(title): name for name, title in STANDARD_TITLES.items()}
_MATERIALS = {words_of(title): name for name, title in MATERIAL_TITLES.items()}
#: Not a key of a size: a column of Cv gives `kvs`.
_CV = "cv"
#: m³/h at 1 bar for 1 US gallon a minute at 1 psi.
_KV_PER_CV = 0.865
_DN_BY_INCHES = {
    **{"1/4": 8, "3/8": 10, "1/2": 15, "3/4": 20, "1": 25, "11/4": 32, "11/2": 40, "2": 50, "21/2": 65, "3": 80},
    **{"0.5": 15, "0.75": 20, "1.25": 32, "1.5": 40, "2.5": 65},
    **{str(inches): 25 * inches for inches in (4, 5, 6, 8, 10, 12, 14, 16, 18, 20, 24)},
}
_INCHES = re.compile(r"""\bnps\b|\bin(?:ch(?:es)?)?\b\.?|дюйм\w*|["”″]|''""", re.IGNORECASE)
_CV_UNIT = re.compile(r"\b(?:us\s*)?(?:gpm|gal/min)\b", re.IGNORECASE)
_Origins = dict[KeyPath, tuple[Table, int, int | None]]


@cache
def _vocabulary() -> Vocabulary:
    titles = {key.name: [key.title] for key in keys_of(Size).values()}
    return Vocabulary([*((phrases, [key]) for phrases, key in HEADINGS.items()), *by_titles(titles)], lambda _: [])


def _heading(levels: Sequence[str]) -> Heading:
    """Inches and gallons are dealt with cell by cell, so they are kept from the reader of units."""
    bare = [_CV_UNIT.sub("", _INCHES.sub("", level)).strip() or level for level in levels]
    heading = read_heading(bare, _vocabulary(), lambda target: len(target) == 1 and target[0] in Size.model_fields)
    return replace(heading, text=" ".join(" ".join(dict.fromkeys(levels)).split()))


def _keys(table: Table) -> set[str]:
    return {heading.targets[0][0] for heading in table.headings if heading.targets}


def _without_cv(table: Table) -> Table:
    headings = [replace(h, targets=[]) if (_CV,) in h.targets else h for h in table.headings]
    return replace(table, headings=headings)


def _find(grid: Grid, by_designation: bool) -> Table | None:
    """Makers print sizes down the page or across it."""
    for way in (grid, grid.transposed()):
        table = find_header(way, _heading)
        if table is None:
            continue
        keys = _keys(table)
        if ("dn" in keys and keys & {"kvs", _CV}) or (by_designation and "code" in keys):
            return _without_cv(table) if "kvs" in keys else table
    return None


def _dn_of_inches(text: str) -> int:
    figure = unicodedata.normalize("NFKC", _INCHES.sub("", text)).replace("⁄", "/").replace(",", ".")
    if dn := _DN_BY_INCHES.get(re.sub(r"[\s-]", "", figure)):
        return dn
    raise ValueError(f"размер {quoted(text)} в дюймах не отвечает ни одному DN")


def _value(text: str, heading: Heading, key: str) -> Any:
    shape = shape_at(Size, (key,)) or Shape("text")
    if key == "dn" and _INCHES.search(f"{heading.text} {text}"):
        return _dn_of_inches(text)
    if key != "kvs":
        return cell_value(text, heading, shape, key)
    in_cv = heading.targets[0] == (_CV,)
    values = cell_value(text, heading, Shape("list", items=(shape,)), _CV if in_cv else key)
    if in_cv and isinstance(values, list):
        return [float(f"{_KV_PER_CV * cv:.3g}") if isinstance(cv, int | float) else cv for cv in values]
    return values


def _row_sizes(table: Table, row: int, columns: dict[str, int]) -> Iterator[dict[str, Any]]:
    """A cell may list several Kvs of one DN; the codes, if any, are then listed likewise."""
    values: dict[str, Any] = {}
    for key, column in columns.items():
        try:
            if fault := table.grid.faults.get((row, column)):
                raise ValueError(fault)
            values[key] = _value(table.cells(row)[column], table.heading(column), key)
        except ValueError as error:
            at = table.top if isinstance(error, HeadingError) else row
            raise InputError([table.grid.problem(at, str(error), column)]) from error
    for key, names in (("characteristic", _CURVES), ("material", _MATERIALS)):
        if isinstance(name := values.get(key), str):
            values[key] = names.get(words_of(name), name)
    every_kvs = values.get("kvs")
    if not (isinstance(every_kvs, list) and every_kvs):
        yield values
        return
    listed = [key for key in ("code", "article") if key in values and every_kvs[1:]]
    codes = {key: list_items(table.cells(row)[columns[key]]) for key in listed}
    for key, items in codes.items():
        if len(items) != len(every_kvs):
            message = "в строке несколько Kvs: перечислите столько же обозначений или дайте каждой Kvs свою строку"
            raise InputError([table.grid.problem(row, message, columns[key])])
    for index, kvs in enumerate(every_kvs):
        yield {**values, "kvs": kvs, **{key: items[index] for key, items in codes.items()}}


def _sizes(table: Table, notices: list[Problem], problems: list[Problem]) -> tuple[list[dict[str, Any]], _Origins]:
    sizes: list[dict[str, Any]] = []
    origins: _Origins = {}
    rows = list(table.data_rows(notices))
    notices += unused_columns(table, rows)
    check_signs(table, rows, problems, notices)
    for row in rows:
        known = [(table.heading(c).targets[0][0], c) for c in table.cells(row) if table.heading(c).targets]
        known = [("kvs" if key == _CV else key, column) for key, column in known]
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


@dataclass(frozen=True)
class SizeTable:
    """`sizes` are not validated yet; `origins` gives the row and the column of each of their keys."""

    table: Table
    sizes: list[dict[str, Any]]
    origins: _Origins


def read_size_table(
    data: bytes, name: str, sheet: str | None, notices: list[Problem], by_designation: bool = False
) -> SizeTable:
    """With `by_designation`, a column of designations may stand for those of DN and Kvs."""
    problems: list[Problem] = []
    tables = read_tables(data, name, sheet, partial(_find, by_designation=by_designation), notices)
    if not tables:
        message = f"{_NO_HEADER}; вместо них годится столбец «Обозначение»" if by_designation else _NO_HEADER
        raise InputError([Problem(name, None, message), *notices])
    if tables[1:]:
        sheets = ", ".join(quoted(table.grid.sheet) for table in tables)
        raise InputError.about(name, f"каталог описывает одну серию; выберите ключом --sheet один из листов: {sheets}")
    (table,) = tables
    sizes, origins = _sizes(table, notices, problems)
    if problems or not sizes:
        raise InputError(capped([*dict.fromkeys(problems or [table.grid.problem(table.top, "нет типоразмеров")])]))
    if _CV in _keys(table):
        notices.append(Problem(name, None, "Cv пересчитан в Kvs = 0,865·Cv с округлением до трёх значащих цифр"))
    return SizeTable(table, sizes, origins)
