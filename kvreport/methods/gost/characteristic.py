"""Choosing a size together with its characteristic for a known line, by §6.1 and annex 4 of the standard."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self, TypeVar

from kvreport.catalog.curves import STANDARD_TITLES
from kvreport.catalog.model import Series
from kvreport.catalog.requirements import no_data, require
from kvreport.catalog.terms import KVS
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Column, Part, Table
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact, number
from kvreport.formula.text import REF, capitalized
from kvreport.formula.units import M3_H
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.hydraulics.installed import InSeries
from kvreport.methods.common.by_size import SizedRequirement
from kvreport.methods.common.gain import Installed
from kvreport.methods.common.glossary import N
from kvreport.methods.common.pressures import Pressures
from kvreport.methods.common.valve_loop import Select
from kvreport.methods.common.working_range import DEVIATION, WANTED, WorkingRange, reaches
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Offer, Selection, Trial
from kvreport.methods.gost.line import LineLoop
from kvreport.methods.gost.terms import GAIN_TOLERANCE
from kvreport.nomenclature.checks import Rule

LineLoopT = TypeVar("LineLoopT", bound=LineLoop, covariant=True)
#: More curves than this would not read in one chart.
MOST_DRAWN = 2


def list_wishes(sheet: Worksheet, loop: LineLoop) -> None:
    if "flow_characteristic" in loop.model_fields_set:
        sheet.describe("желаемая расходная характеристика", STANDARD_TITLES[loop.flow_characteristic])
    if loop.gain_tolerance:
        sheet.given(GAIN_TOLERANCE, loop.gain_tolerance)


def by_characteristic(loop: LineLoop, series: Series) -> list[Select]:
    """The loop's `select` narrowed to each characteristic that the series offers, unless the case has settled it."""
    options = [option for option in series.option if any(choice.characteristic for choice in option.choices)]
    settled = loop.select.characteristic or (loop.valve and loop.valve.characteristic)
    holders = [series, *series.sizes, *(c for option in options for c in option.choices if not c.on_request)]
    names = dict.fromkeys(holder.characteristic for holder in holders if holder.characteristic)
    if settled or len(names) < 2 or any(option.key in loop.select.wanted for option in options):
        return [loop.select]
    # With a constant drop the inherent characteristic is the installed one, so the wanted one is tried first.
    ordered = sorted(names, key=lambda name: name != loop.flow_characteristic)
    return [loop.select.model_copy(update={"characteristic": name}) for name in ordered]


@dataclass(frozen=True)
class _Rival:
    """The best size of one series with one characteristic."""

    valve: Valve
    response: InSeries
    deviation: float
    reaches: bool


class KnownLine(SizedRequirement[LineLoopT]):
    """A valve in a line whose `pressures` are known. `least` is as in `ValveRequirement`."""

    def __init__(
        self,
        duty: Duty[LineLoopT],
        sheet: Worksheet,
        figures: Figures,
        pressures: Pressures,
        temperature: Var | None,
        working: WorkingRange,
        margin: Var,
        least: float,
    ) -> None:
        super().__init__(duty, sheet, figures, pressures.service(duty.loop.kind, temperature), least)
        self.pressures, self.working, self.margin = pressures, working, margin
        self.take_outlet_flow(pressures)
        figures.inlet_pressure = pressures.inlet_kpa
        self._rivals: dict[Trial[Valve], _Rival] = {}

    def offers(self, catalogs: Sequence[Series], others: Sequence[Self]) -> list[Offer[Valve]]:
        """One for each characteristic of each series."""
        narrowed = (
            self.offer(series, select, others) for series in catalogs for select in by_characteristic(self.loop, series)
        )
        return [offer for offer in narrowed if offer] or super().offers(catalogs, others)

    def misfit(self, trial: Trial[Valve]) -> tuple[float, ...] | None:
        """The deviation of the gain; there is none unless the losses and the least flow are known."""
        valve, working = trial.candidate, self.working
        if not (working.kv_network and working.flow_min and valve.curve):
            return None
        response = working.response(valve)
        low, high = working.span(valve, trial.own.demand / self.margin.value)
        deviation = response.gain_deviation(low, high, WANTED[working.wanted].gain)
        rival = self._rivals[trial] = _Rival(valve, response, deviation, reaches(response, low))
        return not rival.reaches, round(deviation, 6)

    def write_rivals(self, selection: Selection[Valve], valve: Valve) -> list[Installed]:
        """Say how the characteristic of the chosen `valve` was decided. Returns the curves that lost to it."""
        rivals = [self._rivals[shortlist.best] for shortlist in selection.ranked]
        if len(rivals) > 1:
            self.sheet.add(_rivals_table(rivals, self.working))
        elif valve.curve and not rivals and len(selection.shortlists) > len(selection.by_origin):
            self.sheet.say(
                "Без потерь в трубопроводе и наименьшего расхода пропускную характеристику по коэффициенту передачи "
                f"выбрать нельзя; принята {valve.curve.title}, как при постоянном перепаде на арматуре."
            )
        one_size = len({(rival.valve.kvs, id(rival.valve.series)) for rival in rivals}) == 1
        return [Installed(_title(rival, one_size), rival.response) for rival in rivals[1 : 1 + MOST_DRAWN]]


def _title(rival: _Rival, one_size: bool) -> str:
    assert rival.valve.curve
    return rival.valve.curve.title + ("" if one_size else f", {rival.valve.label}")


def _rivals_table(rivals: Sequence[_Rival], working: WorkingRange) -> Table:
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
        f"Желаемая расходная характеристика — {STANDARD_TITLES[working.wanted]}. Принимают ту пропускную "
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
    if valve.curve is None:
        if loop.gain_tolerance:
            text = f"отклонение коэффициента передачи в рабочем диапазоне не более {exact(loop.gain_tolerance)}"
            sheet.check(require(Rule.GAIN_DEVIATION, no_data(valve, "пропускной характеристики"), text))
    elif deviation is None:
        sheet.skip(Rule.GAIN_DEVIATION, "Не заданы потери в трубопроводе (losses) или наименьший расход (flow_min).")
    elif loop.gain_tolerance:
        condition = compare(deviation, "≤", Var(GAIN_TOLERANCE, loop.gain_tolerance, given=True))
        advice = (
            "Расходная характеристика заметно отличается от желаемой. Следует отдать арматуре другую долю перепада "
            "или учесть переменный коэффициент передачи в настройке регулятора."
        )
        sheet.check(judge(Rule.GAIN_DEVIATION, condition, advice, "warning"))
