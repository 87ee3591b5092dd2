"""The «Подбор» part of a loop: the sizes tried, the one taken, and its type code."""

from collections.abc import Callable, Sequence

from kvreport.catalog.designation import designation, explanation
from kvreport.catalog.model import Series
from kvreport.catalog.selection import KV_REQUIRED, KVS, Demands, Selection, Trial, select
from kvreport.catalog.traits import stated
from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check, Column, Part, Table
from kvreport.formula.comparison import holds
from kvreport.formula.numbers import exact, number
from kvreport.formula.text import REF
from kvreport.formula.units import M3_H, NEWTON, PERCENT
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.loop import Loop
from kvreport.nomenclature.checks import Rule

_GENERAL_ADVICE = "Следует увеличить перепад на арматуре, разделить расход или выбрать серию с большей Kvs."


def list_choice_inputs(sheet: Worksheet, loop: Loop) -> None:
    """Put what the case says about the valve itself among the inputs."""
    if loop.valve:
        if own := loop.valve.as_valve():
            sheet.describe("заданная арматура", ", ".join(filter(None, [own.own_name, own.label])))
        elif loop.valve.dn:
            sheet.describe("номинальный диаметр арматуры DN", str(loop.valve.dn))
        for description, value in stated(loop.valve):
            sheet.describe(f"{description} (задано для арматуры)", value)
    if loop.select.dn:
        sheet.describe("номинальный диаметр DN, допустимый по заданию", "; ".join(map(str, loop.select.dn)))
    if loop.select.kvs:
        sheet.describe(f"{KVS}, допустимая по заданию", "; ".join(map(M3_H.show_exact, loop.select.kvs)))
    if loop.margin_tolerance:
        sheet.describe(f"допустимая недостача {KVS}", PERCENT.show_exact(100 * loop.margin_tolerance))


def find(loop: Loop, catalogs: Sequence[Series], duty: Duty, demands: Demands) -> list[Selection]:
    """A selection for each series, or one for the case's own valve; none if the loop names neither."""
    if own := loop.valve and loop.valve.as_valve():
        return [select([own], demands)]
    offers = (loop.select.valves(series, duty, loop.valve) for series in catalogs)
    return [select(valves, demands) for valves in offers if valves]


def leading(selections: Sequence[Selection]) -> Selection:
    """The first series that has a passing size; failing that, the one that came nearest."""
    passing = (selection for selection in selections if selection.chosen)
    return next(passing, None) or max(selections, key=lambda s: min(s.best.valve.kvs / s.best.kv_required, 1))


def report(
    sheet: Worksheet,
    loop: Loop,
    selections: Sequence[Selection],
    selection: Selection,
    advice: Callable[[Trial], str] = lambda trial: _GENERAL_ADVICE,
) -> Valve | None:
    """Write the tables and checks of `selection`. `advice` says how a size that is too small could serve."""
    sheet.begin(Part.SELECTION)
    best, series = selection.best, selection.best.valve.series
    if len(selections) > 1:
        sheet.add(_series_table(selections, selection))
    if series:
        sheet.say(
            f"Из серии {series.title} принимают типоразмер с наименьшей {KVS}, которая не ниже {KV_REQUIRED}, "
            "при соблюдении ограничений серии.",
            series.reference.at(),
        )
        _say_wanted(sheet, loop, best.valve)
        sheet.add(_neighbours_table(selection))
        for note in series.notes:
            sheet.remark(note)
    else:
        sheet.say(f"Арматура задана в исходных данных ({best.valve.label}): её не подбирают, а проверяют.")
    if selection.chosen and (actuator := best.valve.actuator):
        force = NEWTON.show_exact(actuator.force.value)
        sheet.say(f"Из приводов, способных закрыть клапан, принят наименьший по усилию: {actuator.name}, {force}.")
    if selection.chosen is None and series:
        comment = f"В серии {series.name} нет подходящего типоразмера; проверен ближайший: {best.valve.label}."
        sheet.check(Check.of(Rule.SELECTION, "failed", comment=comment))
    sheet.check(_capacity_check(best, advice))
    for check in best.checks:
        sheet.check(check)
    return selection.chosen


def explain_code(sheet: Worksheet, valve: Valve) -> None:
    if rows := explanation(valve):
        sheet.begin(Part.SELECTION)
        sheet.add(
            Table(
                f"Обозначение {designation(valve)} расшифровано в таблице {REF}.",
                "Расшифровка обозначения",
                (Column("Часть обозначения", 1), Column("Значение", 3.6, "left")),
                tuple(rows),
            )
        )


def _say_wanted(sheet: Worksheet, loop: Loop, valve: Valve) -> None:
    asked = [f"{option.title} — {choice.text}" for option, choice in valve.choices if option.key in loop.select.wanted]
    if loop.select.characteristic and valve.curve and "characteristic" not in (o.key for o, _ in valve.choices):
        asked.append(f"пропускная характеристика — {valve.curve.title}")
    if asked:
        sheet.say(f"По заданию: {'; '.join(asked)}.")


def _capacity_check(trial: Trial, advice: Callable[[Trial], str]) -> Check:
    lack = PERCENT.show(100 * (1 - trial.valve.kvs / trial.kv_required), 3)
    if not trial.sufficient:
        return Check.of(Rule.CAPACITY, "failed", trial.capacity, f"Не хватает {lack}. {advice(trial)}")
    comment = ""
    if holds(trial.valve.kvs, "<", trial.kv_required):
        allowed = PERCENT.show_exact(100 * trial.demands.tolerance)
        comment = f"Не хватает {lack}; по заданию допускается недостача до {allowed}."
    return Check.of(Rule.CAPACITY, "ok", trial.capacity, comment)


def _neighbours_table(selection: Selection) -> Table:
    trials = selection.neighbours
    return Table(
        f"Соседние типоразмеры и причины, по которым они отклонены, приведены в таблице {REF}.",
        "Выбор типоразмера",
        (
            Column("DN", 1),
            Column(f"{KVS}, {M3_H.label}", 1.5),
            Column(f"{KVS}/{KV_REQUIRED}", 1.5),
            Column("Решение", 9, "left"),
        ),
        tuple(
            (str(t.valve.dn), exact(t.valve.kvs), number(t.valve.kvs / t.kv_required, 3), selection.verdict(t))
            for t in trials
        ),
        (trials.index(selection.best),) if selection.chosen else (),
    )


def _series_table(selections: Sequence[Selection], taken: Selection) -> Table:
    rows = []
    for selection in selections:
        valve = selection.best.valve
        assert valve.series
        passed_over = selection.chosen and selection is not taken
        verdict = "Подходит, но принята другая серия" if passed_over else selection.verdict(selection.best)
        rows.append((valve.series.title, str(valve.dn), exact(valve.kvs), verdict))
    return Table(
        f"Лучшие типоразмеры заданных серий сопоставлены в таблице {REF}.",
        "Сравнение серий",
        (
            Column("Серия", 4, "left"),
            Column("DN", 1),
            Column(f"{KVS}, {M3_H.label}", 1.5),
            Column("Решение", 6.5, "left"),
        ),
        tuple(rows),
        (selections.index(taken),) if taken.chosen else (),
    )
