"""The «Опросный лист» of each valve: what its supplier must know, and must confirm. The layout follows no standard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from kvreport.catalog.order import order_data
from kvreport.catalog.terms import KVS
from kvreport.catalog.valve import Valve, in_base
from kvreport.formula.blocks import requirements
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.text import NBSP, capitalized
from kvreport.formula.units import ATMOSPHERE, KPA, M3_H, MM
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.core.loop import Loop
from kvreport.nomenclature.values import Value
from kvreport.project.result import CaseResult, LoopResult, ModeResult

UNKNOWN = "не задано"

#: The rows of the duty, of those that a method has: in the base units of `values`, with pressures made gauge.
_DUTY = {
    Value.FLOW: "Расход, м³/ч",
    Value.VALVE_FLOW: "Расход через клапан, м³/ч",
    Value.NORMAL_FLOW: "Расход при 0 °C и 101,325 кПа, нм³/ч",
    Value.MASS_FLOW: "Массовый расход, кг/ч",
    Value.FLOW_MIN: "Наименьший расход, м³/ч",
    Value.DENSITY: "Плотность на входе, кг/м³",
    Value.VISCOSITY: "Кинематическая вязкость, мм²/с",
    Value.P_IN: "Давление на входе, кПа изб.",
    Value.P_OUT: "Давление на выходе, кПа изб.",
    Value.DP_VALVE: "Расчётный перепад давления, кПа",
    Value.DP_ACTUAL: "Действительный перепад давления, кПа",
    Value.SETPOINT: "Уставка (перепад или изб. давление), кПа",
    Value.KV: "Расчётная Kv без запаса, м³/ч",
    Value.KV_MIN: "Kv при наименьшем расходе, м³/ч",
    Value.KV_REQUIRED: "Требуемая Kv с запасом, м³/ч",
}
_ABSOLUTE = (Value.P_IN, Value.P_OUT)
#: The keys by which the methods take the pipe.
_PIPE = {
    "pipe_od": "Наружный диаметр",
    "pipe_in": "Внутренний диаметр перед арматурой",
    "pipe_out": "Внутренний диаметр за арматурой",
}
_ASKED = ("Поставщик и контактное лицо", "Цена и срок поставки")

#: A text, or an unrounded figure in the unit that its row names. An empty text is a value that a mode lacks.
Entry = str | float


class Row(NamedTuple):
    """`entries` has one for each mode, or one for them all."""

    title: str
    entries: tuple[Entry, ...]


class Group(NamedTuple):
    title: str
    rows: tuple[Row, ...]


@dataclass(frozen=True)
class DataSheet:
    """`code` is its designation as a document; `modes` are the headings of its columns of values."""

    code: str
    tag: str
    name: str
    modes: tuple[str, ...]
    groups: tuple[Group, ...]

    @property
    def title(self) -> str:
        return f"Опросный лист. {self.tag}"


def _row(title: str, *entries: Entry) -> Row:
    return Row(title, entries[:1] if len(set(entries)) == 1 else entries)


def _figure(variable: Var | None) -> Entry:
    return in_base(variable) if variable else UNKNOWN


def _medium(keys: Loop) -> str:
    medium = getattr(keys, "medium", None)
    return medium.title if isinstance(medium, Medium) else UNKNOWN


def _duty(loop: LoopResult) -> Iterator[Row]:
    modes: Sequence[LoopResult | ModeResult] = loop.modes or [loop]
    services = [mode.service for mode in modes]
    yield _row("Среда", *(_medium(mode.loop) for mode in modes))
    yield _row("Температура среды, °C", *(_figure(service.temperature if service else None) for service in services))
    for key, title in _DUTY.items():
        offset = ATMOSPHERE if key in _ABSOLUTE else 0.0
        entries = [mode.values[key] - offset if key in mode.values else "" for mode in modes]
        if any(entry != "" for entry in entries):
            yield _row(title, *entries)
    yield _row(
        "Наибольшее давление, кПа изб.", *(_figure(service.pressure if service else None) for service in services)
    )
    closing = (service.closing_drop if service and service.closing_drop_known else None for service in services)
    yield _row("Перепад на закрытой арматуре, кПа", *map(_figure, closing))


def _pipe(loop: LoopResult) -> list[Row]:
    stated = {title: getattr(loop.loop, key, None) for key, title in _PIPE.items()}
    rows = [_row(title, MM.show_exact(size.value)) for title, size in stated.items() if size]
    if Value.PIPE_DN in loop.values:
        rows.append(_row("Номинальный диаметр DN", loop.values[Value.PIPE_DN]))
    for number, run in enumerate(getattr(loop.loop, "pipe_runs", None) or (), 1):
        if run.diameter:
            rows.append(_row(f"Внутренний диаметр участка{NBSP}{number}", MM.show_exact(run.diameter.value)))
    return rows or [_row("Диаметр", UNKNOWN)]


def _chosen(loop: LoopResult, valve: Valve) -> Iterator[Row]:
    traits = valve.traits
    facts = {
        "Обозначение": loop.designation,
        "Код для заказа": order_data(valve).article,
        "Изготовитель": valve.series.maker if valve.series else None,
        "Номинальный диаметр DN": valve.dn,
        f"Условная пропускная способность {KVS}": M3_H.show_exact(valve.kvs),
        "Номинальное давление PN": exact(traits.pn) if traits.pn else None,
        "Наибольшая температура среды": traits.t_max,
        "Пропускная характеристика": valve.curve.title if valve.curve else None,
        "Диапазон настройки": KPA.show_range(*(end.value for end in traits.setting)) if traits.setting else None,
    }
    return (_row(title, str(fact)) for title, fact in facts.items() if fact)


def _type(loop: LoopResult, keys: ValveLoop) -> Iterator[Row]:
    yield _row("Вид", keys.valve_title)
    if loop.valve and loop.status != "failed":
        yield from _chosen(loop, loop.valve)
        return
    required = max(mode.values.get(Value.KV_REQUIRED, 0.0) for mode in (loop, *loop.modes))
    yield _row("Обозначение", "не выбрано; подбирает поставщик")
    yield _row(f"Условная пропускная способность {KVS}", f"не менее {M3_H.show(required)}")


def _actuator(loop: LoopResult, keys: ValveLoop) -> Iterator[Row]:
    if keys.kind not in ("two-way", "three-way"):
        yield _row("Привод", "не нужен: регулятор прямого действия")
        return
    actuator = loop.valve.actuator if loop.valve and loop.status != "failed" else None
    yield _row("Модель", (actuator and actuator.model) or "подбирает поставщик")
    if actuator and actuator.article:
        yield _row("Код для заказа", actuator.article)
    if actuator and actuator.force:
        yield _row("Осевое усилие", str(actuator.force))
    if actuator and actuator.features:
        yield _row("Исполнение", ", ".join(actuator.features))
    order = loop.service.actuator if loop.service else None
    if order and order.features:
        yield _row("По заданию", ", ".join(order.features))


def _conditions(loop: LoopResult) -> list[Row]:
    """A warning or a failure goes to the supplier too: it may know a valve that avoids it."""
    rows = [_row("Подтвердить", capitalized(text)) for text in requirements(loop.checks)]
    words = {"failed": "Не выполняется", "warning": "Замечание"}
    rows += (_row(words[check.status], check.text) for check in loop.checks if check.status in words)
    return rows or [_row("Особых условий нет", "")]


def data_sheet_codes(result: CaseResult) -> dict[str, str]:
    """By tag. A valve gets a sheet once its required Kv is known, even if no size was chosen."""
    details = result.case.details
    valves = (loop for loop in result.loops if isinstance(loop.loop, ValveLoop) and Value.KV_REQUIRED in loop.values)
    numbered = enumerate(valves if details.data_sheets else (), 1)
    return {loop.tag: details.data_sheet_code(number) for number, loop in numbered}


def data_sheets(result: CaseResult) -> Iterator[DataSheet]:
    """None unless the case asks for them."""
    codes = data_sheet_codes(result)
    for loop in result.loops:
        keys = loop.loop
        if loop.tag not in codes or not isinstance(keys, ValveLoop):
            continue
        groups = {
            "Условия работы": _duty(loop),
            "Трубопровод": _pipe(loop),
            "Арматура": _type(loop, keys),
            "Привод": _actuator(loop, keys),
            "Условия, которые подтверждает поставщик": _conditions(loop),
            "Поставка": [_row(title, "") for title in _ASKED],
        }
        modes = tuple(mode.name for mode in loop.modes) or ("Значение",)
        filled = tuple(Group(title, tuple(rows)) for title, rows in groups.items())
        yield DataSheet(codes[loop.tag], loop.tag, loop.name, modes, filled)
