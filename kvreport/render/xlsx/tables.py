"""What the sheets of the workbook hold. A text is marked text; an empty one is an empty cell."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from kvreport.formula.blocks import CHECK_WORDS, Check, lacking_input, requirements
from kvreport.formula.text import plain
from kvreport.formula.worksheet import Status
from kvreport.nomenclature.values import Value
from kvreport.project.result import CaseResult, LoopResult, ModeResult
from kvreport.project.specification import specification
from kvreport.project.summary import full_verdict
from kvreport.render.drawing.frames import SPECIFICATION_TITLE
from kvreport.render.wrapping import stacked


class Calculated(NamedTuple):
    """Stored unrounded, and shown with the digits that the note gives it."""

    value: float


Cell = str | int | float | Calculated


class Column(NamedTuple):
    """`width` is in mm."""

    title: str
    width: float
    left: bool = False


class Row(NamedTuple):
    cells: tuple[Cell, ...]
    strong: bool = False


@dataclass(frozen=True)
class Table:
    """One sheet: lines `above` the table, and a `remark` under it. Heights are the least, in mm."""

    name: str
    above: tuple[str, ...]
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    remark: str = ""
    header_height: float = 12.0
    row_height: float = 6.0


#: By the key among `values`, which are in base units.
_VALUES = {
    Value.HEAT_LOAD: Column("Тепловая нагрузка, кВт", 20),
    Value.FLOW: Column("Расход, м³/ч", 17),
    Value.NORMAL_FLOW: Column("Расход газа, нм³/ч", 17),
    Value.MASS_FLOW: Column("Массовый расход, кг/ч", 21),
    Value.TEMPERATURE: Column("Температура, °C", 26),
    Value.P_IN: Column("Давление на входе, кПа абс.", 20),
    Value.DP_VALVE: Column("Расчётный перепад, кПа", 22),
    Value.DP_ACTUAL: Column("Действит. перепад, кПа", 20),
    Value.SETPOINT: Column("Уставка (перепад или изб. давление), кПа", 22),
    Value.KV: Column("Kv без запаса, м³/ч", 17),
    Value.KV_REQUIRED: Column("Kv требуемая, м³/ч", 22),
    Value.MARGIN_ACTUAL: Column("Фактич. запас", 18),
    Value.TRAVEL: Column("Ход затвора, доля", 18),
    Value.AUTHORITY: Column("Авторитет", 22),
    Value.VELOCITY: Column("Скорость, м/с", 20),
    Value.DP_CAVITATION: Column("Перепад начала кавитации, кПа", 22),
}
_TAG = Column("Позиция", 22)
_MODE_WORDS: dict[Status, str] = {"ok": "Замечаний нет", "warning": "Есть замечания", "failed": "Не проходит проверку"}


def _values(result: LoopResult | ModeResult) -> Iterator[Cell]:
    values = result.values
    return (Calculated(values[key]) if key in values else "" for key in _VALUES)


def _without_empty_columns(table: Table) -> Table:
    kept = [index for index in range(len(table.columns)) if any(row.cells[index] != "" for row in table.rows)]
    rows = tuple(row._replace(cells=tuple(row.cells[index] for index in kept)) for row in table.rows)
    return replace(table, columns=tuple(table.columns[index] for index in kept), rows=rows)


def _specification(result: CaseResult) -> Table:
    details, listed = result.case.details, specification(result)
    return Table(
        "Спецификация",
        (SPECIFICATION_TITLE, details.name, details.building, details.specification_sheet_code),
        tuple(Column(title, width, left=width >= 40) for title, width in listed.columns),
        tuple(Row((stacked(item.tags), *item.cells[1:-2], item.mass or "", item.remark)) for item in listed.items),
        listed.remark,
        header_height=32,
        row_height=8,
    )


def _loop_row(loop: LoopResult) -> Row:
    actuator = loop.valve.actuator if loop.valve else None
    cells: tuple[Cell, ...] = (
        loop.tag,
        loop.name,
        loop.method,
        plain(full_verdict(loop)),
        loop.designation or "",
        loop.dn or "",
        loop.kvs or "",
        actuator.name if actuator else "",
        loop.mode or "",
        loop.served_by or "",
        *_values(loop),
    )
    return Row(cells, loop.status == "failed")


def _loops(loops: Sequence[LoopResult], about: tuple[str, ...]) -> Table:
    columns = (
        _TAG,
        Column("Наименование", 46, left=True),
        Column("Метод", 31, left=True),
        Column("Результат", 60, left=True),
        Column("Обозначение", 46, left=True),
        Column("DN", 13),
        Column("Kvs, м³/ч", 15),
        Column("Привод", 28, left=True),
        Column("Определяющий режим", 30, left=True),
        Column("За регулятором", 25),
        *_VALUES.values(),
    )
    return Table("Контуры", ("Сводная таблица арматуры", *about), columns, tuple(map(_loop_row, loops)))


def _mode_result(loop: LoopResult, mode: ModeResult) -> str:
    if mode.status == "ok" and not loop.equipment:
        return "Только расчёт"
    if mode.status == "ok" and lacking_input(mode.checks):
        return "Проверено не полностью"
    return "Принята при условии" if mode.status == "ok" and requirements(mode.checks) else _MODE_WORDS[mode.status]


def _modes(loops: Sequence[LoopResult], about: tuple[str, ...]) -> Table:
    columns = (
        _TAG,
        Column("Режим", 34, left=True),
        Column("Определяющий", 30),
        Column("Результат", 36, left=True),
        *_VALUES.values(),
    )
    rows = tuple(
        Row(
            (loop.tag, mode.name, "да" if mode.name == loop.mode else "нет", _mode_result(loop, mode), *_values(mode)),
            mode.status == "failed",
        )
        for loop in loops
        for mode in loop.modes
    )
    return Table("Режимы", ("Работа арматуры по режимам", *about), columns, rows)


def _check_row(tag: str, check: Check) -> Row:
    cells = tag, check.title, CHECK_WORDS[check.status], check.condition, check.comment
    return Row(cells, check.status == "failed")


def _checks(loops: Sequence[LoopResult], about: tuple[str, ...]) -> Table:
    columns = (
        _TAG,
        Column("Проверка", 70, left=True),
        Column("Результат", 34),
        Column("Условие", 100, left=True),
        Column("Пояснение", 130, left=True),
    )
    rows = tuple(_check_row(loop.tag, check) for loop in loops for check in loop.checks)
    return Table("Проверки", ("Результаты проверок", *about), columns, rows)


def tables(result: CaseResult) -> Iterator[Table]:
    """The specification keeps all the columns of its form; the other sheets only those that hold something."""
    about = (result.case.details.name, result.case.details.code)
    yield _specification(result)
    for make in (_loops, _modes, _checks):
        if (table := make(result.loops, about)).rows:
            yield _without_empty_columns(table)
