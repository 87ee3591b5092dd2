"""An empty workbook to list loops in, with the columns that chosen methods take."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

import tomli
import xlsxwriter

from kvreport.catalog.library import Library
from kvreport.formula.units import BASIS_LABELS
from kvreport.inputs.numerals import split_quantity
from kvreport.inputs.shapes import Key, Shape, keys_of
from kvreport.inputs.spellings import find_unit
from kvreport.inputs.tables.table import HELP_SHEET
from kvreport.inputs.writing import toml_value
from kvreport.methods.common.losses import loss_name
from kvreport.methods.method import Method
from kvreport.project.labels import choice_labels
from kvreport.project.starter import named_methods

_FIRST = ("tag", "name", "method", "catalog")
_ROWS = 500
_ADVICE = (
    "Один контур — одна строка. Заполняйте только столбцы его метода; ненужные столбцы можно удалить.",
    "Число читается в единицах заголовка. Другую единицу пишут в заголовке или в самой ячейке: 2,5 т/ч.",
    "Ключ в квадратных скобках оставьте в заголовке: по нему столбец узнаётся.",
    "Заполненную таблицу преобразует команда: kvreport import <этот файл>",
)


@dataclass
class _Column:
    heading: str
    description: str
    example: str
    options: list[str]
    is_text: bool
    methods: list[str] = field(default_factory=list)


def _column(path: str, title: str, key: Key, shape: Shape, example: Any) -> _Column:
    shown = example if isinstance(example, str) else toml_value(example)
    if shape.measure and (parts := split_quantity(shown)) and (found := find_unit(parts[1])):
        title += f", {found[0].label}" + (f" {BASIS_LABELS[found[1]]}" if found[1] else "")
        shown = f"{parts[0]:g}"
    elif shape.form == "share" and shown.endswith("%"):
        title, shown = f"{title}, %", shown.rstrip(" %")
    if shape.form in ("quantity", "number", "share"):
        shown = shown.replace(".", ",")
    options = ["да", "нет"] if shape.form == "flag" else [str(choice) for choice in choice_labels(key)]
    return _Column(f"{title} [{path}]", key.description, shown, options, shape.form in ("text", "list"))


def _columns(method: Method[Any]) -> Iterator[tuple[str, _Column]]:
    """The keys of the method's starter loop, then its other keys that fit in a cell."""
    keys = keys_of(method.model)
    for name in dict.fromkeys([*(name for name in _FIRST if name in keys), *method.starter, *keys]):
        key = keys[name]
        if (text := method.starter.get(name, key.example)) is None:
            continue
        example = tomli.loads(f"value = {text}")["value"]
        if key.shape.form == "map" and key.shape.items[0].measure:
            for entry, value in example.items():
                title = f"{key.title}: {loss_name(entry)}"
                yield f"{name}.{entry}", _column(f"{name}.{entry}", title, key, key.shape.items[0], value)
        elif key.shape.model and isinstance(example, dict):
            inner = keys_of(key.shape.model)
            for entry in (entry for entry in example if entry in inner and name in method.starter):
                column = _column(
                    f"{name}.{entry}", inner[entry].title, inner[entry], inner[entry].shape, example[entry]
                )
                yield f"{name}.{entry}", column
        elif name in method.starter or not any(item.form in ("table", "row") for item in key.shape.items):
            yield name, _column(name, key.title, key, key.shape, example)


def blank_table(methods: Sequence[str], library: Library) -> bytes:
    """The bytes of an .xlsx file: a sheet to fill in, and one that explains its columns."""
    chosen = list({method.id: method for method in named_methods(methods)}.values())
    columns: dict[str, _Column] = {}
    for method in chosen:
        for path, column in _columns(method):
            columns.setdefault(path, column).methods.append(method.id)
    usual = {*_FIRST, *(name for method in chosen for name in method.starter)}
    columns = dict(sorted(columns.items(), key=lambda item: item[0].partition(".")[0] not in usual))
    kinds = {method.model.kind for method in chosen}
    columns["method"].options, columns["method"].example = [method.id for method in chosen], chosen[0].id
    if "catalog" in columns:
        columns["catalog"].options = [series.id for series in library.values() if kinds & set(series.kinds)]

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "strings_to_formulas": False}) as book:
        head = book.add_format({"bold": True, "text_wrap": True, "valign": "top", "bg_color": "#E7ECF2", "border": 1})
        # In a cell of the general format Excel turns the tag «1-1» into a date.
        text, wrapped = book.add_format({"num_format": "@"}), book.add_format({"text_wrap": True, "valign": "top"})
        sheet, guide = book.add_worksheet("Контуры"), book.add_worksheet(HELP_SHEET)
        sheet.set_row(0, 92)
        sheet.freeze_panes(1, 1)
        guide.write_column(0, 0, _ADVICE)
        top = len(_ADVICE) + 1
        guide.write_row(top, 0, ("Столбец", "Что в нём пишут", "Для каких методов", "Пример", "Варианты"), head)
        guide.set_column(0, 1, 50)
        guide.set_column(2, 3, 26)
        for index, (path, column) in enumerate(columns.items()):
            sheet.set_column(index, index, 32 if path == "name" else 20, text if column.is_text else None)
            sheet.write_string(0, index, column.heading, head)
            row = top + 1 + index
            guide.write_row(row, 0, (column.heading, column.description, ", ".join(column.methods)), wrapped)
            guide.write_row(row, 3, (column.example, *column.options), wrapped)
            if column.options:
                span = xlsxwriter.utility.xl_range_abs(row, 4, row, 3 + len(column.options))
                rule = {"validate": "list", "source": f"='{HELP_SHEET}'!{span}", "show_error": False}
                sheet.data_validation(1, index, _ROWS, index, rule)
        guide.set_column(4, 4 + max(len(column.options) for column in columns.values()), 22)
    return output.getvalue()
