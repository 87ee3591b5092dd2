"""A liquid line that is still to be designed, by §6.2 of the standard: its pipe, its valve and its source."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Self

from kvreport.catalog.curves import NamedCurve, named_curve
from kvreport.catalog.limits import limit_checks
from kvreport.catalog.model import Series
from kvreport.catalog.requirements import no_data
from kvreport.catalog.terms import KV_REQUIRED, KVS
from kvreport.catalog.valve import Service, Valve, in_base
from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.text import NBSP
from kvreport.formula.units import M3_H
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics.installed import InSeries
from kvreport.methods.common.by_size import check_velocity, close_inputs, explain
from kvreport.methods.common.envelope import Envelope
from kvreport.methods.common.gain import Installed
from kvreport.methods.common.least_flow import least_liquid_flow
from kvreport.methods.common.liquid import Liquid
from kvreport.methods.common.part_load import check_line_at_part_load
from kvreport.methods.common.pressures import Pressures
from kvreport.methods.common.throttling import Line, draw_budget, draw_throttling, line_scheme, liquid_passage
from kvreport.methods.common.valve_requirement import ValveRequirement, ascending, kvs_of, nothing_on_offer
from kvreport.methods.common.working_range import DEVIATION, WANTED, WorkingRange, describe_range
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures, Setting
from kvreport.methods.core.selection import Assessment, Offer, Selection
from kvreport.methods.gost.characteristic import MOST_DRAWN, by_characteristic, list_wishes
from kvreport.methods.gost.design_line import GostDesignLoop, SourceLine, choose_pipe, write_tolerance
from kvreport.methods.gost.design_tables import ranges_table, sizes_table
from kvreport.methods.gost.line import Heights, LineLosses, inlet_from_start
from kvreport.methods.gost.liquid import cavitation_of, network_capacity
from kvreport.methods.gost.terms import (
    CONVENTIONS,
    FAMILY,
    GAIN_TOLERANCE,
    GOST,
    KV,
    LIQUID,
    MARGIN,
    P_END,
    P_START,
    PRESSURES,
)
from kvreport.methods.method import Method
from kvreport.nomenclature.checks import Rule


class GostDesign(ValveRequirement[GostDesignLoop]):
    """The source is still free, so any Kvs passes the flow. A size is sufficient if its gain stays within the
    tolerance, and the largest such one asks the least of the source.
    """

    def __init__(self, duty: Duty[GostDesignLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        assert loop.p_end
        sheet.say(
            "Для вновь проектируемого трубопровода требуется выбрать его проход, регулирующую арматуру с её пропускной "
            "характеристикой и определить давление, которое должен создавать источник."
        )
        sheet.add(line_scheme(loop.tag, LIQUID.flow, PRESSURES, Line(True, (str(P_START), str(P_END)), pump=True)))
        liquid = figures.liquid = Liquid(sheet, loop, None, LIQUID, real_density=True)
        flow_min = least_liquid_flow(sheet, liquid, loop.flow_min)
        assert flow_min
        end, heights, items = (
            sheet.given(P_END, loop.p_end),
            Heights(sheet, loop, liquid.density),
            LineLosses(sheet, loop),
        )
        pipe = self._pipe = choose_pipe(sheet, loop, liquid, flow_min)
        list_wishes(sheet, loop)
        margin = close_inputs(sheet, loop, MARGIN)
        losses = items.add_up(lambda side: (liquid.flow, liquid.density), pipe)
        assert losses
        self._kv_network = network_capacity(sheet, liquid, losses)
        self._source = SourceLine(liquid, margin, end, losses, items, heights)
        self._working = WorkingRange(liquid.flow, flow_min, self._kv_network, loop.flow_characteristic)
        self._tolerance = write_tolerance(sheet, loop, liquid.flow, flow_min, margin)
        self._deviations: dict[tuple[NamedCurve, float], float | None] = {}
        advice = "Следует задать один ключом pipe_dn."
        figures.settings.append(Setting(Rule.MODE_PIPE, pipe, "Каждый режим рассчитан со своим проходом", advice))
        super().__init__(duty, sheet, figures, None)

    def service_of(self, kvs: float) -> Service:
        """The pressure and the drop follow from the Kvs, through what it asks of the source."""
        pressures = self._source.write(Worksheet(), Var(KVS, kvs))[1]
        return self._envelope_of(pressures).service

    def _envelope_of(self, pressures: Pressures) -> Envelope:
        return self.envelope(pressures.service(self.loop.kind, self._source.liquid.temperature))

    def offers(self, catalogs: Sequence[Series], others: Sequence[Self]) -> list[Offer[Valve]]:
        """All series together, from the largest Kvs down, in no DN above the pipe's."""
        valves = [self.stated] if self.stated else list(self._configured(catalogs, others))
        if catalogs and not valves:
            raise nothing_on_offer()
        if not valves:
            return []
        if not any(valve.curve for valve in valves):
            comment = f"{no_data(valves[0], 'пропускной характеристики')} Следует задать её: valve.characteristic."
            raise LoopFailedError(Rule.SELECTION, comment)
        fitting = [valve for valve in valves if valve.curve and (valve.dn or 0) <= self._pipe.value]
        if not fitting:
            widest = f"DN{NBSP}{exact(self._pipe.value)}"
            comment = f"Нет арматуры с DN не больше {widest} трубопровода. Следует выбрать другую серию."
            raise LoopFailedError(Rule.SELECTION, comment)
        return [Offer(ascending(fitting).steps[::-1])]

    def _configured(self, catalogs: Sequence[Series], others: Sequence[Self]) -> Iterator[Valve]:
        for series in catalogs:
            for kvs in sorted({size.kvs for size in series.sizes if size.kvs in (self.loop.select.kvs or [size.kvs])}):
                service = replace(self.service_of(kvs), others=tuple(other.service_of(kvs) for other in others))
                for select in by_characteristic(self.loop, series):
                    yield from select.model_copy(update={"kvs": (kvs,)}).valves(series, service, self.loop.valve)

    def _deviation(self, valve: Valve) -> float | None:
        """Of the gain over the preliminary range; None if the valve cannot throttle down to the least flow."""
        assert valve.curve
        key = valve.curve, valve.kvs
        if key not in self._deviations:
            self._deviations[key] = self._tolerance.deviation(valve.curve.law, valve.kvs / self._kv_network.value)
        return self._deviations[key]

    def kv_required(self, valve: Valve) -> float:
        return valve.kvs

    def assess(self, candidate: Valve, offered: Sequence[Valve]) -> Assessment:
        deviation = self._deviation(candidate)
        within = deviation is not None and holds(deviation, "≤", self._tolerance.limit)
        if not within or (candidate.dn or 0) > self._pipe.value:
            return Assessment(candidate.kvs, False)
        return Assessment(
            candidate.kvs,
            True,
            tuple(limit_checks(candidate, self.service_of(candidate.kvs))),
            quiet=self.is_quiet(candidate),
        )

    def shortage(self, candidate: Valve, assessment: Assessment) -> Check:
        comment = f"Типоразмер {candidate.label} шире трубопровода или не выдерживает допуск на коэффициент передачи."
        return Check.of(Rule.GAIN_DEVIATION, "failed", comment=comment)

    def preference(self, candidate: Valve) -> tuple[float, ...]:
        return round(self._deviation(candidate) or 0.0, 6), candidate.dn or 0

    def write_selection(self, selection: Selection[Valve] | None) -> Valve | None:
        """The loop fails if no size serves."""
        sheet, tolerance = self.sheet, self._tolerance
        valves = [valve for step in selection.taken.offer.steps for valve in step] if selection else []
        curves = [valve.curve for valve in valves if valve.curve]
        sheet.begin(Part.SELECTION)
        sheet.add(ranges_table(tolerance, self._kv_network, curves or [named_curve(name, {}) for name in WANTED]))
        if selection is None:
            return None
        catalogs = {valve.series.id: valve.series for valve in valves if valve.series}
        for series in catalogs.values():
            text = f"Рассмотрены типоразмеры серии {series.title} с DN не больше {exact(self._pipe.value)}."
            sheet.say(text, series.reference.at())
        sheet.add(sizes_table(selection.taken, tolerance, self._kv_network, len(catalogs) > 1))
        valve = selection.chosen
        if valve is None:
            comment = (
                "Ни один типоразмер не отвечает всем условиям. Следует расширить допуск (gain_tolerance), "
                "сузить диапазон расходов или выбрать другую серию."
            )
            raise LoopFailedError(Rule.SELECTION, comment)
        deviation = Var(DEVIATION, self._deviation(valve) or 0.0)
        condition = compare(deviation, "≤", Var(GAIN_TOLERANCE, tolerance.limit, given=True))
        sheet.check(Check.of(Rule.SELECTION, "ok", condition, title="Коэффициент передачи в предварительном диапазоне"))
        sheet.checks += selection.taken.best.own.checks
        return valve

    def _other_curves(self, selection: Selection[Valve], valve: Valve) -> list[Installed]:
        """The other characteristics that the chosen Kvs is made with."""
        twins = (trial.candidate for trial in selection.taken.trials if trial.candidate.kvs == valve.kvs)
        curves = {twin.curve for twin in twins if twin.curve and twin.curve != valve.curve}
        n = valve.kvs / self._kv_network.value
        drawn = sorted(curves, key=lambda curve: curve.name)[:MOST_DRAWN]
        return [Installed(curve.title, InSeries(curve.law, n)) for curve in drawn]

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, loop, pipe, liquid = self.sheet, self.loop, self._pipe, self._source.liquid
        valve = self.write_selection(selection)
        if selection is None or valve is None:
            sheet.begin(Part.CONCLUSION)
            sheet.say(f"Принят трубопровод с {pipe}. Допустимые значения {KVS} приведены в разделе «Подбор».")
            return
        sentence = "Наибольшую расчётную пропускную способность принятой арматуры определяют по формуле"
        kv = sheet.step(sentence, KV, kvs_of(valve) / self._source.margin, GOST.at("приложение 7"))
        sheet.record(Var(KV_REQUIRED, valve.kvs))
        start, pressures = self._source.write(sheet, kvs_of(valve))
        self.figures.take_kv(kv, pressures.drop, valve.kvs)
        complaint = "В другом режиме источник должен создавать большее давление (абс.)"
        self.figures.settings.append(Setting(Rule.MODE_SOURCE, start, complaint, covers_lower=True))
        self._envelope_of(pressures).write(sheet)
        self._write_at_valve(valve, start, pressures)
        check_velocity(sheet, loop, valve, liquid.flow)
        deviation = describe_range(sheet, self.figures, valve, kv, self._working, self._other_curves(selection, valve))
        if deviation:
            advice = (
                "В предварительном диапазоне, по которому выбирают арматуру, допуск выдержан, а в действительном — "
                "нет. Следует учесть это в настройке регулятора или задать меньший допуск."
            )
            condition = compare(deviation, "≤", Var(GAIN_TOLERANCE, self._tolerance.limit, given=True))
            sheet.check(
                judge(
                    Rule.GAIN_DEVIATION, condition, advice, "warning", title="Коэффициент передачи в рабочем диапазоне"
                )
            )
        explain(sheet, valve)
        draw_budget(sheet, pressures)
        sheet.begin(Part.CONCLUSION)
        sheet.say(
            f"Принят трубопровод с {pipe}. При наибольшем расходе источник должен создавать давление {start} (абс.)."
        )
        share = self._working.span(valve, kv.value)[1]
        sheet.remark(
            "Запас относится к пропускной способности арматуры, а не к расходу: при этом давлении полностью открытая "
            f"арматура пропустит {M3_H.show(liquid.flow.value / share)}, так как с расходом растут и потери."
        )

    def _write_at_valve(self, valve: Valve, start: Var, pressures: Pressures) -> None:
        """Check cavitation at the pressures that the source's `start` leaves at the valve."""
        sheet, loop, source = self.sheet, self.loop, self._source
        inlet = inlet_from_start(sheet, start, source.items.on("before"), source.heights, bool(loop.losses))
        self.figures.inlet_pressure = in_base(inlet)
        outlet = sheet.step("Давление на выходе определяют по формуле", PRESSURES.outlet, inlet - pressures.drop)
        if not (positive := compare(min(start, outlet, key=lambda pressure: pressure.value), ">", 0.0)):
            comment = (
                "Столб жидкости больше, чем нужно для потерь и давления в конце участка, и поток разорвётся. "
                "Следует проверить отметки или задать давление в начале и рассчитать арматуру методом gost-liquid."
            )
            raise LoopFailedError(Rule.P_START, comment, positive)
        pressures = replace(pressures, inlet=inlet, outlet=outlet)
        limits = cavitation_of(sheet, loop, source.liquid, pressures).write(sheet, valve)
        if limits.choked:
            sheet.check(_choking_check(pressures.drop, limits.choked, source.margin))
        draw_throttling(sheet, source.liquid.flow, pressures, liquid_passage(limits.choked), limits)
        check_line_at_part_load(sheet, pressures, self._working, limits)
        sheet.begin(Part.SELECTION)


def _choking_check(drop: Var, choked: Var, margin: Var) -> Check:
    """The drop includes the margin, so wide open the valve passes its flow at 1/η² of it."""
    passes = holds(drop.value / margin.value**2, "≤", choked.value)
    advice = (
        f"Поток запирается: арматура {'пропустит расход, но с меньшим запасом' if passes else 'не пропустит расход'}. "
        "Следует повысить давление в конце участка или рассчитать арматуру методом gost-liquid."
    )
    condition = compare(drop, "≤", choked)
    return judge(Rule.CHOKED, condition, advice, "warning" if passes else "failed")


METHOD = Method(
    "gost-design",
    "Арматура и источник давления проектируемого трубопровода",
    GostDesignLoop,
    GostDesign,
    (Paragraph("Вновь проектируемые трубопроводы рассчитаны по ГОСТ 16443-70.", GOST.at("п. 6.2")), CONVENTIONS),
    {
        "tag": '"РК-1"',
        "catalog": '"generic-double-seat"',
        "flow": '"10 м³/ч"',
        "flow_min": '"5 м³/ч"',
        "temperature": '"30 °C"',
        "p_end": '"1,3 кгс/см² абс."',
        "losses": '{ pipes = "0,05 кгс/см²", other = "0,17 кгс/см²" }',
        "gain_tolerance": "0.5",
        "design_velocity": '"1,8 м/с"',
    },
    FAMILY,
    reads=("rangeability", "kc_max", "flow_direction", "rotation"),
)
