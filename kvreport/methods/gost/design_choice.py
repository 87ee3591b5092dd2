"""Choosing the valve of a line that is still to be designed, by annexes 6 and 7 of the standard."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property

from kvreport.catalog.curves import NamedCurve, named_curve
from kvreport.catalog.limits import limit_checks, no_data
from kvreport.catalog.model import Series
from kvreport.catalog.selection import KVS, Demands, Trial
from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check, Column, Part, Table
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact, number
from kvreport.formula.text import NBSP, REF, capitalized, lowered
from kvreport.formula.units import M3_H
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.hydraulics.installed import InSeries
from kvreport.methods.common.gain import Candidate
from kvreport.methods.common.glossary import N
from kvreport.methods.common.working_range import DEVIATION
from kvreport.methods.gost.admissible import LARGEST_N, Tolerance
from kvreport.methods.gost.characteristic import MOST_DRAWN, by_characteristic
from kvreport.methods.gost.line import LineLoop
from kvreport.methods.gost.terms import GAIN_TOLERANCE
from kvreport.nomenclature.checks import Rule

#: How many values of Kvs the table shows on each side of the one that is taken.
_NEIGHBOURS = 2


@dataclass(frozen=True, eq=False)
class _Offer:
    trial: Trial
    n: float
    tolerance: Tolerance

    @property
    def valve(self) -> Valve:
        return self.trial.valve

    @property
    def curve(self) -> NamedCurve:
        assert self.valve.curve
        return self.valve.curve

    @cached_property
    def deviation(self) -> float | None:
        return self.tolerance.deviation(self.curve.law, self.n)

    @cached_property
    def fault(self) -> str:
        """Why it is rejected; empty if it is not."""
        if self.deviation is None:
            return "Не снижает расход до наименьшего"
        if holds(self.deviation, ">", self.tolerance.limit):
            return f"Отклонение больше {GAIN_TOLERANCE}"
        if self.trial.passes:
            return ""
        faults = "; ".join(lowered(check.title) for check in self.trial.objections)
        return f"Не проходит проверку: {faults}" if faults else "Не подходит для другого режима"

    @property
    def rank(self) -> tuple[float, ...]:
        """The largest Kvs asks the least of the source."""
        return -self.valve.kvs, round(self.deviation or 0.0, 6), self.valve.dn or 0


@dataclass(frozen=True)
class Design:
    """What a size is held against. `duty` is what a valve of some Kvs would have to withstand."""

    tolerance: Tolerance
    kv_network: Var
    pipe_dn: int
    duty: Callable[[float], Duty]

    def choose(
        self, sheet: Worksheet, loop: LineLoop, catalogs: Sequence[Series]
    ) -> tuple[Valve | None, list[Candidate]]:
        """The valve, if the loop names one or a series, and the other characteristics of its Kvs.

        The loop fails if no size serves.
        """
        sheet.begin(Part.SELECTION)
        valves = self._valves(loop, catalogs)
        curves = [valve.curve for valve in valves if valve.curve]
        if valves and not curves:
            comment = f"{no_data(valves[0], 'пропускной характеристики')} Следует задать её: valve.characteristic."
            raise LoopFailedError(Rule.SELECTION, comment)
        sheet.add(self._ranges_table(curves or [named_curve(name, {}) for name in ("linear", "equal-percentage")]))
        if not valves:
            return None, []
        demands = Demands(lambda valve: valve.kvs, lambda valve: limit_checks(valve, self.duty(valve.kvs)))
        offers = [
            _Offer(Trial(valve, demands), valve.kvs / self.kv_network.value, self.tolerance)
            for valve in valves
            if valve.curve and (valve.dn or 0) <= self.pipe_dn
        ]
        if not offers:
            comment = f"Нет арматуры с DN не больше DN{NBSP}{self.pipe_dn} трубопровода. Следует выбрать другую серию."
            raise LoopFailedError(Rule.SELECTION, comment)
        offers.sort(key=lambda offer: offer.rank)
        taken = next((offer for offer in offers if not offer.fault), None)
        self._report(sheet, offers, taken, catalogs)
        if taken is None:
            comment = (
                "Ни один типоразмер не отвечает всем условиям. Следует расширить допуск (gain_tolerance), "
                "сузить диапазон расходов или выбрать другую серию."
            )
            raise LoopFailedError(Rule.SELECTION, comment)
        assert taken.deviation is not None
        condition = compare(Var(DEVIATION, taken.deviation), "≤", Var(GAIN_TOLERANCE, self.tolerance.limit, given=True))
        sheet.check(
            Check.of(Rule.SELECTION, "ok", str(condition), title="Коэффициент передачи в предварительном диапазоне")
        )
        for check in taken.trial.checks:
            sheet.check(check)
        others = {o.curve for o in offers if o.valve.kvs == taken.valve.kvs} - {taken.curve}
        rejected = sorted(others, key=lambda curve: curve.name)[:MOST_DRAWN]
        return taken.valve, [Candidate(curve.title, InSeries(curve.law, taken.n)) for curve in rejected]

    def _valves(self, loop: LineLoop, catalogs: Sequence[Series]) -> list[Valve]:
        """Executions such as PN follow the pressure that each Kvs would ask of the source."""
        if own := loop.valve and loop.valve.as_valve():
            return [own]
        duty, pinned = cache(self.duty), loop.select.kvs
        valves = (
            valve
            for series in catalogs
            for narrowed in by_characteristic(loop, series)
            for kvs in sorted({size.kvs for size in series.sizes if not pinned or size.kvs in pinned})
            for valve in narrowed.select.model_copy(update={"kvs": (kvs,)}).valves(series, duty(kvs), loop.valve)
        )
        return list(dict.fromkeys(valves))

    def _ranges_table(self, curves: Iterable[NamedCurve]) -> Table:
        rows = []
        for curve in dict.fromkeys(curves):
            ranges = self.tolerance.ranges(curve.law)
            cells = ("; ".join(_span(*ends, scale) for ends in ranges) for scale in (1.0, self.kv_network.value))
            rows.append((capitalized(curve.title), *(capitalized(cell) or "Нет" for cell in cells)))
        return Table(
            f"Значения {N}, при которых отклонение коэффициента передачи от желаемого в предварительном диапазоне "
            f"расходов не превышает {GAIN_TOLERANCE} (приложение 6 стандарта), и отвечающие им "
            f"{KVS} = {N}·{self.kv_network.term} приведены в таблице {REF}.",
            "Допустимые отношения пропускных способностей",
            (Column("Пропускная характеристика", 3, "left"), Column(str(N), 3), Column(f"{KVS}, {M3_H.label}", 3)),
            tuple(rows),
        )

    def _report(self, sheet: Worksheet, offers: list[_Offer], taken: _Offer | None, catalogs: Sequence[Series]) -> None:
        for series in catalogs:
            sheet.say(
                f"Рассмотрены типоразмеры серии {series.title} с DN не больше {self.pipe_dn}.", series.reference.at()
            )
        sizes = sorted({offer.valve.kvs for offer in offers}, reverse=True)
        middle = sizes.index(taken.valve.kvs) if taken else _NEIGHBOURS
        shown = [o for o in offers if middle - _NEIGHBOURS <= sizes.index(o.valve.kvs) <= middle + (1 if taken else 2)]
        sheet.add(_offers_table(shown, taken, len(catalogs) > 1))
        for note in taken.valve.series.notes if taken and taken.valve.series else ():
            sheet.remark(note)


def _span(low: float, high: float, scale: float) -> str:
    start, end = (number(scale * n, 3) for n in (low, high))
    if high >= LARGEST_N:
        return f"от{NBSP}{start}" if low else "любые"
    return f"от{NBSP}{start} до{NBSP}{end}" if low else f"до{NBSP}{end}"


def _offers_table(offers: Sequence[_Offer], taken: _Offer | None, with_series: bool) -> Table:
    rows = []
    for offer in offers:
        valve = offer.valve
        smaller = taken and valve.kvs < taken.valve.kvs
        verdict = "Нужно большее давление источника" if smaller else "Не лучше принятого"
        rows.append(
            (
                capitalized(offer.curve.title)
                + (f", серия {valve.series.title}" if with_series and valve.series else ""),
                str(valve.dn or ""),
                exact(valve.kvs),
                number(offer.n, 3),
                "" if offer.deviation is None else number(offer.deviation, 3),
                "Принят" if offer is taken else offer.fault or verdict,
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
        (offers.index(taken),) if taken else (),
    )
