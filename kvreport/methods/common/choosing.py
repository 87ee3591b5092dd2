"""The «Подбор» part of a loop: the sizes tried, the one taken, and its type code."""

from collections.abc import Callable

from kvreport.catalog.designation import designation, explanation
from kvreport.catalog.terms import KV_REQUIRED, KVS
from kvreport.catalog.traits import stated
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Column, Part, Table
from kvreport.formula.comparison import Comparison, compare
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact, number
from kvreport.formula.text import REF, capitalized, lowered
from kvreport.formula.units import M3_H, NEWTON, PERCENT
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.core.selection import Assessment, Selection, Shortlist, Trial
from kvreport.nomenclature.checks import Rule

#: Given a passing size and the chosen one of the same Kvs, says why the first lost.
WhyNot = Callable[[Valve, Valve], str]


def list_choice_inputs(sheet: Worksheet, loop: ValveLoop) -> None:
    """Put what the case says about the valve itself among the inputs."""
    if loop.valve:
        if own := loop.valve.as_valve():
            sheet.describe("заданная арматура", ", ".join(filter(None, [own.own_name, own.label])))
        elif loop.valve.dn:
            sheet.describe("номинальный диаметр арматуры DN", str(loop.valve.dn))
        if loop.valve.cv and loop.valve.kvs:
            sheet.describe("пропускная способность Cv", f"{exact(loop.valve.cv)} ({KVS} {M3_H.show(loop.valve.kvs)})")
        for description, value in stated(loop.valve):
            sheet.describe(f"{description} (задано для арматуры)", value)
    if loop.select.dn:
        sheet.describe("номинальный диаметр DN, допустимый по заданию", "; ".join(map(str, loop.select.dn)))
    if loop.select.kvs:
        sheet.describe(f"{KVS}, допустимая по заданию", "; ".join(map(M3_H.show_exact, loop.select.kvs)))
    if loop.margin_tolerance:
        sheet.describe(f"допустимая недостача {KVS}", PERCENT.show_exact(100 * loop.margin_tolerance))


def capacity_condition(valve: Valve, assessment: Assessment) -> Comparison:
    return compare(Var(KVS, valve.kvs, given=True), "≥", Var(KV_REQUIRED, assessment.demand))


def report(sheet: Worksheet, loop: ValveLoop, selection: Selection[Valve], why_not: WhyNot) -> None:
    """Write how the valve was chosen, and the check `selection` if none passes."""
    sheet.begin(Part.SELECTION)
    valve, series = selection.nearest, selection.nearest.series
    if len(selection.by_origin) > 1:
        sheet.add(_series_table(selection, why_not))
    if series:
        sheet.say(
            f"Из серии {series.title} принимают типоразмер с наименьшей {KVS}, которая не ниже {KV_REQUIRED}, "
            "при соблюдении ограничений серии.",
            series.reference.at(),
        )
        _say_wanted(sheet, loop, valve)
        sheet.add(_neighbours_table(selection.taken, why_not))
    else:
        sheet.say(f"Арматура задана в исходных данных ({valve.label}): её не подбирают, а проверяют.")
    if selection.chosen and valve.actuator and valve.actuator.force and valve.dn not in (valve.actuator.dn or ()):
        name, force = valve.actuator.name, NEWTON.show_exact(valve.actuator.force.value)
        sheet.say(f"Из подходящих приводов, способных закрыть клапан, принят наименьший по усилию: {name}, {force}.")
    if selection.chosen is None and series:
        comment = f"В серии {series.name} нет подходящего типоразмера; проверен ближайший: {valve.label}."
        sheet.check(Check.of(Rule.SELECTION, "failed", comment=comment))


def verdict(trial: Trial[Valve], best: Trial[Valve], why_not: WhyNot) -> str:
    """Why a size was taken or rejected."""
    if not trial.own.sufficient:
        return f"Мала пропускная способность: {capacity_condition(trial.candidate, trial.own)}"
    if not trial.passes:
        faults = (f"{lowered(c.title)}: {c.condition or lowered(c.comment.rstrip('.'))}" for c in trial.objections)
        return "Не проходит проверку — " + "; ".join(faults)
    if trial is best:
        return "Принят"
    if best.quiet and not trial.quiet and trial.candidate.kvs < best.candidate.kvs:
        return "Скорость выше допустимой"
    if trial.candidate.kvs > best.candidate.kvs:
        return "Достаточно меньшей пропускной способности"
    return capitalized(why_not(trial.candidate, best.candidate))


def explain_code(sheet: Worksheet, valve: Valve) -> None:
    if rows := explanation(valve):
        parts = (f"{signs} — {lowered(meaning)}" if signs else lowered(meaning) for signs, meaning in rows)
        sheet.begin(Part.SELECTION)
        sheet.say(f"В обозначении {designation(valve)}: {'; '.join(parts).removesuffix('.')}.")


def _say_wanted(sheet: Worksheet, loop: ValveLoop, valve: Valve) -> None:
    asked = [f"{option.title} — {choice.text}" for option, choice in valve.choices if option.key in loop.select.wanted]
    if loop.select.characteristic and valve.curve and "characteristic" not in (o.key for o, _ in valve.choices):
        asked.append(f"пропускная характеристика — {valve.curve.title}")
    if asked:
        sheet.say(f"По заданию: {'; '.join(asked)}.")


def _neighbours_table(shortlist: Shortlist[Valve], why_not: WhyNot) -> Table:
    """Sizes that differ only in their DN, and share one verdict, share a row."""
    rows: dict[tuple[str, str, str], list[Trial[Valve]]] = {}
    for trial in shortlist.neighbours:
        kvs = trial.candidate.kvs
        cells = exact(kvs), number(kvs / trial.own.demand, 3), verdict(trial, shortlist.best, why_not)
        rows.setdefault(cells, []).append(trial)
    return Table(
        f"Соседние типоразмеры и причины, по которым они отклонены, приведены в таблице {REF}.",
        "Выбор типоразмера",
        (
            Column("DN", 1.8),
            Column(f"{KVS}, {M3_H.label}", 1.4),
            Column(f"{KVS}/{KV_REQUIRED}", 1.3),
            Column("Решение", 8.7, "left"),
        ),
        tuple(("; ".join(str(trial.candidate.dn) for trial in trials), *cells) for cells, trials in rows.items()),
        tuple(row for row, trials in enumerate(rows.values()) if shortlist.chosen and shortlist.best in trials),
    )


def _series_table(selection: Selection[Valve], why_not: WhyNot) -> Table:
    rows = []
    for shortlist in selection.by_origin:
        valve = shortlist.best.candidate
        assert valve.series
        decision = verdict(shortlist.best, shortlist.best, why_not)
        if shortlist.chosen and shortlist is not selection.taken:
            decision = "Подходит, но Kvs избыточна" if shortlist.best.oversized else "Подходит, но принята другая серия"
        rows.append((valve.series.title, str(valve.dn), exact(valve.kvs), decision))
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
        (selection.by_origin.index(selection.taken),) if selection.chosen else (),
    )
