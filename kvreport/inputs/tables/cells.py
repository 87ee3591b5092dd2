"""From the text of a cell and the heading above it to the value of a key."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import tomli

from kvreport.formula import units as u
from kvreport.formula.text import plain
from kvreport.formula.units import BASIS_LABELS, Basis, Dimension, Unit
from kvreport.inputs.document import Document
from kvreport.inputs.fields import InputModel
from kvreport.inputs.numerals import decimal_sign, split_quantity, two_way_sign
from kvreport.inputs.problems import Flaw, KeyPath, Problem, quoted
from kvreport.inputs.quantities import Measure
from kvreport.inputs.shapes import FLAG_WORDS, Shape, keys_of
from kvreport.inputs.spellings import find_unit, is_differential, is_plural_bar
from kvreport.inputs.tables.grid import Stored
from kvreport.inputs.tables.headings import Heading, Target
from kvreport.inputs.tables.table import Table

#: Keys that are plain numbers in a fixed unit.
_FIXED_UNITS = {"dn": u.MM, "kvs": u.M3_H, "kvs2": u.M3_H, "pn": u.BAR}
#: Columns whose «1.2» says nothing about how numbers are written.
_NAMES = ("#", "tag", "name", "code", "article", "catalog", "serves")
_MONTH = re.compile(r"[0-9]{1,2}[.-](янв|фев|мар|апр|май|июн|июл|авг|сен|окт|ноя|дек)|[а-я]{3}[.-][0-9]{2}$")


class HeadingError(ValueError):
    """The fault is in the heading, and so is the same for the whole column."""


@dataclass(frozen=True)
class TableDocument(Document):
    """Data taken from tables: a problem with a key is located at the row and column that gave it."""

    origins: Mapping[KeyPath, tuple[Table, int, int | None]] = field(default_factory=dict)

    def locate(self, flaw: Flaw) -> Problem:
        path = flaw.path
        while path and path not in self.origins:
            path = path[:-1]
        if not path:
            return Problem(self.name, None, flaw.message, flaw.path)
        table, row, column = self.origins[path]
        return table.grid.problem(row, plain(flaw.message), column, flaw.path)

    def line(self, path: KeyPath) -> int:
        return self.locate(Flaw(path, "")).line or 1


def shape_at(model: type[InputModel], target: Target) -> Shape | None:
    """None if the model has no such key."""
    shape = Shape("table", model=model)
    for name in target:
        if shape.form == "map":
            shape = shape.items[0]
        elif shape.model and name in keys_of(shape.model):
            shape = keys_of(shape.model)[name].shape
        elif shape.model and shape.model.model_config.get("extra") == "allow":
            shape = Shape("text")
        else:
            return None
    return shape


def suits(shape: Shape, heading: Heading, text: str) -> bool:
    """Whether the unit of a cell, or else of its heading, is one that the key takes. Tells «Q, кВт» from «Q, м³/ч»."""
    found = find_unit(parts[1]) if (parts := split_quantity(text)) else None
    unit = found[0] if found else heading.unit
    return unit is None or shape.measure is None or unit.dimension in shape.measure.dimensions


def list_items(text: str, numbers: bool = False) -> list[str]:
    """A comma parts items unless a digit follows it; a slash parts only numbers."""
    text = re.sub(r"(?<=[0-9])\s*/(?=\s*[0-9])", ";", text) if numbers else text
    return [item for part in re.split("[;\n]|,(?![0-9])", text) if (item := part.strip())]


def cell_value(text: str, heading: Heading, shape: Shape, key: str, basis: Basis | None = None) -> Any:
    """What cannot be read is handed on as typed, for validation to refuse. `basis` is the case's own."""
    if text.startswith(("{", "[")) and shape.form != "text":
        try:
            return tomli.loads(f"value = {text}")["value"]
        except (ValueError, RecursionError) as error:
            raise ValueError(f"значение в скобках {quoted(text)} не удалось разобрать как TOML") from error
    if shape.form in ("list", "row"):
        text = re.sub(r"(?<=[0-9])\s*(?:…|\.\.+|[-–—÷])\s*", ";", text) if shape.form == "row" else text
        typed = list_items(text, numbers=shape.items[0].form != "text")
        if shape.form == "row" and typed and (last := split_quantity(typed[-1])):  # «60–300 кПа»
            typed = [f"{item} {last[1]}" if (split_quantity(item) or last)[1] == "" else item for item in typed]
        values = [cell_value(item, heading, shape.items[0], key, basis) for item in typed]
        return values[0] if shape.short and len(values) == 1 else values
    stored, text = isinstance(text, Stored), " ".join(text.split())
    if shape.form == "flag":
        return FLAG_WORDS.get(text.lower(), {"1": True, "+": True, "0": False}.get(text, text))
    if shape.form in ("quantity", "number", "count", "share") and _MONTH.match(text.lower()):
        raise ValueError(f"Excel превратил число в дату {quoted(text)}; наберите его заново, с запятой")
    if shape.measure:
        return _quantity(text, heading, shape.measure, basis, stored)
    return _number(text, heading, shape, key) if shape.form in ("number", "count", "share") else text


def _figure(value: float) -> str:
    return f"{value:.15g}".replace(".", ",")


def _quantity(text: str, heading: Heading, measure: Measure, default: Basis | None, stored: bool) -> str:
    """A `stored` number is one that the workbook holds as such."""
    if (parts := split_quantity(text)) is None or (parts[1] and find_unit(parts[1]) is None):
        return text
    if (measure.basis == "stated" and is_plural_bar(parts[1])) or (
        measure.basis != "none" and is_differential(parts[1])
    ):
        return text
    unit, own_basis = find_unit(parts[1]) or (heading.unit, None)
    if unit is None:
        example = measure.example.split(" ", 1)[1]
        raise HeadingError(
            f"не указана единица; допишите её в заголовок, например {quoted(f'{heading.text}, {example}')}"
        )
    basis = own_basis or heading.basis
    if measure.basis == "stated" and unit.dimension is Dimension.PRESSURE and not (basis or default):
        raise HeadingError(
            f"не указано, избыточное это давление или абсолютное; допишите в заголовок {quoted(heading.text)} "
            "«изб.» или «абс.» либо задайте --pressure-basis"
        )
    figure = _figure(parts[0])
    if two_way_sign(figure) and (stored or not two_way_sign(text)):
        figure += "0"  # so that nobody takes a certain fraction for thousands
    return f"{figure} {unit.label}" + (f" {BASIS_LABELS[basis]}" if basis else "")


def _number(text: str, heading: Heading, shape: Shape, key: str) -> Any:
    parts = split_quantity(re.sub(r"(?i)^(dn|ду|pn|ру|kvs)\s*=?", "", text) if key in _FIXED_UNITS else text)
    if parts is None or (parts[1] and find_unit(parts[1]) is None):
        return text
    value, unit = parts[0], (find_unit(parts[1]) or (heading.unit,))[0]
    if unit is u.PERCENT and shape.form == "share":
        return f"{_figure(value)} %"
    if unit is not None:
        value = _in_fixed_unit(value, unit, key)
    return int(value) if value.is_integer() and abs(value) < 1e15 else value


def _in_fixed_unit(value: float, unit: Unit, key: str) -> float:
    fixed = _FIXED_UNITS.get(key)
    if fixed is None or fixed.dimension is not unit.dimension:
        wanted = f"в {fixed.label}" if fixed else "числом без единицы"
        raise HeadingError(f"{key} задают {wanted}, а в таблице стоит {quoted(unit.label)}")
    # A nominal pressure is the same figure in bars and in the older Ру, кгс/см².
    return (
        value
        if key == "pn" and unit in (u.KGF_CM2, u.AT, u.ATM)
        else float(f"{fixed.from_base(unit.to_base(value)):.12g}")
    )


def check_signs(table: Table, rows: list[int], problems: list[Problem], notices: list[Problem]) -> None:
    """«1,250» is a fraction in a table of decimal commas, and is refused in one of decimal points."""
    figures = {
        (row, column): text
        for row in rows
        for column, text in enumerate(table.grid.rows[row])
        if not isinstance(text, Stored) and any(target[0] not in _NAMES for target in table.heading(column).targets)
    }
    signs = set(map(decimal_sign, figures.values())) - {None}
    for (row, column), text in figures.items():
        if (sign := two_way_sign(text)) is None or signs == {sign}:
            continue
        if signs and sign not in signs:
            message = f"неясно, дробь {quoted(text)} или тысячи: в других ячейках дробную часть отделяет другой знак"
            problems.append(table.grid.problem(row, f"{message}; уберите или замените «{sign}»", column))
        else:
            notices.append(table.grid.problem(row, f"{quoted(text)} прочитано как дробь, а не как тысячи", column))


def unused_columns(table: Table, rows: list[int]) -> list[Problem]:
    """A notice for each column whose heading is not understood."""
    filled = {column for row in rows for column in table.cells(row)}
    notices = []
    for column in sorted(filled | set(range(len(table.headings)))):
        heading = table.heading(column)
        if (column in filled or heading.text) and not (heading.targets or column in table.unit_columns):
            name = quoted(heading.text) if heading.text else "без заголовка"
            message = f"{name} не использован: заголовок или единица в нём не распознаны"
            notices.append(table.grid.problem(table.top, message, column))
    return notices


def column_legend(table: Table, used: Mapping[int, set[Target]]) -> list[str]:
    """«Расход, м³/ч → flow», for the comment that heads an imported file."""
    return [
        f"- {table.heading(column).text} → {', '.join(sorted('.'.join(target) for target in targets))}"
        for column, targets in sorted(used.items())
    ]
