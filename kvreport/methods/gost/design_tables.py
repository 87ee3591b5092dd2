"""The tables of annexes 6 and 7 of the standard: the admissible ratios n, and the sizes that were tried."""

from collections.abc import Iterable

from kvreport.catalog.curves import NamedCurve
from kvreport.catalog.terms import KVS
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Column, Table
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact, number
from kvreport.formula.text import NBSP, REF, capitalized, lowered
from kvreport.formula.units import M3_H
from kvreport.methods.common.glossary import N
from kvreport.methods.common.working_range import DEVIATION
from kvreport.methods.core.selection import Shortlist, Trial
from kvreport.methods.gost.admissible import LARGEST_N, Tolerance
from kvreport.methods.gost.terms import GAIN_TOLERANCE


def ranges_table(tolerance: Tolerance, kv_network: Var, curves: Iterable[NamedCurve]) -> Table:
    rows = []
    for curve in dict.fromkeys(curves):
        ranges = tolerance.ranges(curve.law)
        cells = ("; ".join(_span(*ends, scale) for ends in ranges) for scale in (1.0, kv_network.value))
        rows.append((capitalized(curve.title), *(capitalized(cell) or "Нет" for cell in cells)))
    return Table(
        f"Значения {N}, при которых отклонение коэффициента передачи от желаемого в предварительном диапазоне "
        f"расходов не превышает {GAIN_TOLERANCE} (приложение 6 стандарта), и отвечающие им "
        f"{KVS} = {N}·{kv_network.term} приведены в таблице {REF}.",
        "Допустимые отношения пропускных способностей",
        (Column("Пропускная характеристика", 3, "left"), Column(str(N), 3), Column(f"{KVS}, {M3_H.label}", 3)),
        tuple(rows),
    )


def _span(low: float, high: float, scale: float) -> str:
    start, end = (number(scale * n, 3) for n in (low, high))
    if high >= LARGEST_N:
        return f"от{NBSP}{start}" if low else "любые"
    return f"от{NBSP}{start} до{NBSP}{end}" if low else f"до{NBSP}{end}"


def _verdict(trial: Trial[Valve], deviation: float | None, taken: Valve | None) -> str:
    if deviation is None:
        return "Не снижает расход до наименьшего"
    if not trial.own.sufficient:
        return f"Отклонение больше {GAIN_TOLERANCE}"
    if trial.objections:
        return f"Не проходит проверку: {'; '.join(lowered(check.title) for check in trial.objections)}"
    if trial.candidate is taken:
        return "Принят"
    return "Нужно большее давление источника" if taken and trial.candidate.kvs < taken.kvs else "Не лучше принятого"


def sizes_table(shortlist: Shortlist[Valve], tolerance: Tolerance, kv_network: Var, with_series: bool) -> Table:
    rows = []
    for trial in shortlist.neighbours:
        valve, n = trial.candidate, trial.candidate.kvs / kv_network.value
        assert valve.curve
        deviation = tolerance.deviation(valve.curve.law, n)
        series = f", серия {valve.series.title}" if with_series and valve.series else ""
        rows.append(
            (
                capitalized(valve.curve.title) + series,
                str(valve.dn or ""),
                exact(valve.kvs),
                number(n, 3),
                "" if deviation is None else number(deviation, 3),
                _verdict(trial, deviation, shortlist.chosen),
            )
        )
    return Table(
        f"Из допустимых вариантов принимают тот, у которого {KVS} наибольшая: ему нужно наименьшее давление "
        f"источника. Варианты сопоставлены в таблице {REF}.",
        "Выбор типоразмера и пропускной характеристики",
        (
            Column("Характеристика", 5, "left"),
            Column("DN", 1.1),
            Column(f"{KVS}, {M3_H.label}", 1.6),
            Column(str(N), 1.3),
            Column(str(DEVIATION), 1.5),
            Column("Решение", 5.5, "left"),
        ),
        tuple(rows),
        (shortlist.neighbours.index(shortlist.best),) if shortlist.chosen else (),
    )
