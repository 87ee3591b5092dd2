"""Choosing a size together with its characteristic for a known line, by §6.1 and annex 4 of the standard."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from kvreport.catalog.curves import STANDARD_TITLES
from kvreport.catalog.model import Series
from kvreport.catalog.selection import KVS, Selection
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Column, Part, Table
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact, number
from kvreport.formula.text import REF, capitalized
from kvreport.formula.units import M3_H
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.hydraulics.installed import InSeries
from kvreport.methods.common import choosing
from kvreport.methods.common.by_size import Sizer
from kvreport.methods.common.gain import Candidate
from kvreport.methods.common.glossary import N
from kvreport.methods.common.working_range import DEVIATION, WANTED, Service, reaches
from kvreport.methods.gost.line import LineLoop
from kvreport.methods.gost.terms import GAIN_TOLERANCE
from kvreport.nomenclature.checks import Rule

_Loop = TypeVar("_Loop", bound=LineLoop)
#: More curves than this would not read in one chart.
MOST_DRAWN = 2


def list_wishes(sheet: Worksheet, loop: LineLoop) -> None:
    if "flow_characteristic" in loop.model_fields_set:
        sheet.describe("желаемая расходная характеристика", STANDARD_TITLES[loop.flow_characteristic])
    if loop.gain_tolerance:
        sheet.given(GAIN_TOLERANCE, loop.gain_tolerance)


def by_characteristic(loop: _Loop, series: Series) -> Iterator[_Loop]:
    """The loop narrowed to each characteristic that the series offers, unless the case has settled it."""
    options = [option for option in series.option if any(choice.characteristic for choice in option.choices)]
    settled = loop.select.characteristic or (loop.valve and loop.valve.characteristic)
    holders = [series, *series.sizes, *(c for option in options for c in option.choices if not c.on_request)]
    names = dict.fromkeys(holder.characteristic for holder in holders if holder.characteristic)
    if settled or len(names) < 2 or any(option.key in loop.select.wanted for option in options):
        yield loop
        return
    for name in names:
        yield loop.model_copy(update={"select": loop.select.model_copy(update={"characteristic": name})})


@dataclass(frozen=True)
class _Rival:
    """The best size of one series with one characteristic."""

    selection: Selection
    response: InSeries
    deviation: float
    reaches: bool

    @property
    def valve(self) -> Valve:
        return self.selection.best.valve


def choose(
    sizer: Sizer,
    loop: LineLoop,
    catalogs: Sequence[Series],
    service: Service,
    margin: Var,
    lead: str = "",
    least: float = 0.0,
) -> tuple[Valve | None, list[Candidate]]:
    """The valve, and the rivals that lost to it. `lead` says what depends on the size; `least` is as in `demands`."""
    demands = sizer.demands(least)
    selections = [
        selection
        for series in catalogs
        for narrowed in by_characteristic(loop, series)
        for selection in choosing.find(narrowed, [series], sizer.duty, demands)
    ] or choosing.find(loop, catalogs, sizer.duty, demands)
    # A mode that is only checked is offered the same valve for every characteristic.
    selections = list({selection.best.valve: selection for selection in selections}.values())
    rivals = _rivals(selections, service, margin)
    if rivals:
        ranked = [rival.selection for rival in rivals]
        ranked += [selection for selection in selections if selection not in ranked]
    else:
        # With a constant drop the inherent characteristic is the installed one.
        ranked = sorted(selections, key=lambda s: (not s.chosen, s.best.valve.traits.characteristic != service.wanted))
    best = {id(selection.best.valve.series): selection for selection in reversed(ranked)}
    of_series = [best[key] for key in dict.fromkeys(id(selection.best.valve.series) for selection in selections)]
    valve = sizer.settle(of_series, rivals[0].selection if rivals else None, lead)
    if valve and len(rivals) > 1:
        sizer.sheet.add(_rivals_table(rivals, service))
    elif valve and valve.curve and not rivals and len(selections) > len(of_series):
        sizer.sheet.say(
            "Без потерь в трубопроводе и наименьшего расхода пропускную характеристику по коэффициенту передачи "
            f"выбрать нельзя; принята {valve.curve.title}, как при постоянном перепаде на арматуре."
        )
    one_size = len({(rival.valve.kvs, id(rival.valve.series)) for rival in rivals}) == 1
    return valve, [Candidate(_title(rival, one_size), rival.response) for rival in rivals[1 : 1 + MOST_DRAWN]]


def _rivals(selections: Sequence[Selection], service: Service, margin: Var) -> list[_Rival]:
    """Best first; none unless the losses and the least flow are known."""
    rivals = []
    for selection in selections if service.kv_network and service.flow_min else ():
        if (valve := selection.chosen) and valve.curve:
            response = service.response(valve)
            low, high = service.span(valve, selection.best.kv_required / margin.value)
            deviation = response.gain_deviation(low, high, WANTED[service.wanted].gain)
            rivals.append(_Rival(selection, response, deviation, reaches(response, low)))
    return sorted(rivals, key=lambda rival: (not rival.reaches, round(rival.deviation, 6)))


def _title(rival: _Rival, one_size: bool) -> str:
    assert rival.valve.curve
    return rival.valve.curve.title + ("" if one_size else f", {rival.valve.label}")


def _rivals_table(rivals: Sequence[_Rival], service: Service) -> Table:
    rows = []
    for rival in rivals:
        valve = rival.valve
        assert valve.series
        assert valve.curve
        verdict = "Отклонение больше" if rival.deviation > rivals[0].deviation + 1e-6 else "Не лучше принятого"
        verdict = verdict if rival.reaches else "Не снижает расход до наименьшего"
        figures = str(valve.dn), exact(valve.kvs), number(rival.response.n, 3), number(rival.deviation, 3)
        rows.append(
            (valve.series.title, capitalized(valve.curve.title), *figures, "Принят" if rival is rivals[0] else verdict)
        )
    return Table(
        f"Желаемая расходная характеристика — {STANDARD_TITLES[service.wanted]}. Принимают ту пропускную "
        "характеристику, у которой наибольшее отклонение коэффициента передачи от желаемого в рабочем диапазоне "
        f"меньше (приложение 4 стандарта); варианты сопоставлены в таблице {REF}.",
        "Выбор пропускной характеристики",
        (
            Column("Серия", 4, "left"),
            Column("Характеристика", 3.6, "left"),
            Column("DN", 1.1),
            Column(f"{KVS}, {M3_H.label}", 1.4),
            Column(str(N), 1.3),
            Column(str(DEVIATION), 1.5),
            Column("Решение", 3.4, "left"),
        ),
        tuple(rows),
        (0,),
    )


def check_deviation(sheet: Worksheet, loop: LineLoop, valve: Valve, deviation: Var | None) -> None:
    """Say why the characteristic was not chosen by gain, or hold the deviation against the case's tolerance."""
    sheet.begin(Part.SELECTION)
    if deviation is None:
        reason = "Для него нужны потери в трубопроводе (losses), наименьший расход (flow_min) и характеристика."
        if valve.curve:
            reason = "Не заданы потери в трубопроводе (losses) или наименьший расход (flow_min)."
        sheet.skip(Rule.GAIN_DEVIATION, reason)
    elif loop.gain_tolerance:
        condition = compare(deviation, "≤", Var(GAIN_TOLERANCE, loop.gain_tolerance, given=True))
        advice = (
            "Расходная характеристика заметно отличается от желаемой. Следует отдать арматуре другую долю перепада "
            "или учесть переменный коэффициент передачи в настройке регулятора."
        )
        sheet.check(judge(Rule.GAIN_DEVIATION, condition, advice, "warning"))
