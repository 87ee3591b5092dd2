"""The flow or the drop of a known valve, found by trying values in the method's own calculation of Kv."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import cast

from kvreport.catalog.model import Series
from kvreport.catalog.valve import Valve, in_base
from kvreport.formula.expr import FormulaError
from kvreport.formula.units import KG_H, KPA, M3_H, NM3_H, PERCENT, Quantity, Unit
from kvreport.formula.worksheet import LoopFailedError
from kvreport.hydraulics import iec, water
from kvreport.hydraulics.roots import boundary
from kvreport.methods.calculation import Calculation
from kvreport.methods.common.gas_input import has_normal_density
from kvreport.methods.common.known_valve import KnownValveLoop
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.nonturbulent import style_factor
from kvreport.methods.common.valve_requirement import ValveRequirement
from kvreport.methods.core.duty import Duty, Sought
from kvreport.methods.core.loop import Loop
from kvreport.nomenclature.checks import Rule

#: Where flows and drops are looked for, in their base units.
_LEAST, _MOST_FLOW, _MOST_DROP = 1e-7, 1e9, 1e5
#: The share of the inlet pressure that a drop may take, and the kPa that it must leave for steam's tables.
_DEEPEST, _LOWEST_OUTLET = 0.999, 1.01
#: The answers of two sizes within this share of each other count as one.
_SAME = 1e-3


def _flow_unit(loop: KnownValveLoop) -> Unit:
    """That of `flow_min`, which must be of one kind with the flow; else the customary one."""
    medium, least = getattr(loop, "medium", Medium()), getattr(loop, "flow_min", None)
    if isinstance(least, Quantity):
        return least.unit
    if medium.state == "liquid":
        return M3_H
    return NM3_H if has_normal_density(medium) else KG_H


class _Search:
    """Trials of one duty, each with other values of its keys."""

    def __init__(self, duty: Duty[KnownValveLoop], key: str) -> None:
        self.duty, self.key = duty, key
        self.unit = _flow_unit(duty.loop) if key == "flow" else KPA
        inlet = getattr(duty.loop, "p_in", None) or getattr(duty.loop, "p_start", None)
        self.deepest = _MOST_DROP
        if inlet:
            self.deepest = max(min(_DEEPEST * inlet.value, inlet.value - _LOWEST_OUTLET), inlet.value / 2)

    def trial(self, **keys: Quantity | None) -> Calculation:
        # A trial flow may be below the least one, which no Kv depends on.
        loop = self.duty.loop.model_copy(update={"margin": 1.0, "flow_min": None, **keys})
        return Calculation(replace(self.duty, loop=loop, findings=()))

    def at(self, value: float) -> Calculation:
        return self.trial(**{self.key: Quantity(value, self.unit)})

    def first_workable(self) -> Calculation:
        """A trial that the method gets through. If there is none, the reason is in the loop's other keys."""
        trials = []
        for value in (1.0, 100.0, 0.01, 1e4, 1e-4):
            trials.append(self.at(value))
            if trials[-1].requirement:
                return trials[-1]
        check = next(check for check in trials[0].sheet.checks if check.status == "failed")
        raise LoopFailedError.of(check)

    def needed_kv(self, trial: Calculation, valve: Valve) -> float:
        """Infinite if the method cannot be carried through."""
        if not isinstance(trial.requirement, ValveRequirement):
            return math.inf
        try:
            kv = trial.requirement.kv_required(valve)
        except (LoopFailedError, FormulaError, water.OutOfRangeError):
            return math.inf
        return kv * self.choking_factor(trial, valve)

    def choking_factor(self, trial: Calculation, valve: Valve) -> float:
        """How many times more Kv a choked liquid needs than a method that ignores choking finds."""
        figures = trial.figures
        drop, inlet = figures.kv_drop or figures.valve_drop, figures.inlet_pressure
        if not (self.duty.loop.ignores_choking and figures.liquid and drop and inlet):
            return 1.0
        known = figures.liquid.vapor_pressure()
        vapor, medium = in_base(known) if known else 0.0, getattr(self.duty.loop, "medium", Medium())
        if vapor >= inlet:
            return 1.0
        critical = water.CRITICAL_PRESSURE if medium.is_aqueous else math.inf
        if medium.critical_pressure:
            critical = medium.critical_pressure.value
        ff = iec.critical_pressure_ratio(vapor, critical)
        choked = iec.choked_drop(style_factor(valve.traits, "fl").value, inlet, ff, vapor)
        return math.sqrt(max(1.0, drop / choked))

    def largest_flow(self, valve: Valve, kv: float, unit: Unit, **keys: Quantity | None) -> float | None:
        def passes(flow: float) -> bool:
            return self.needed_kv(self.trial(flow=Quantity(flow, unit), **keys), valve) <= kv

        small = next(filter(passes, (1.0, 1e-2, 1e-4, _LEAST)), None)
        return boundary(passes, small, _MOST_FLOW) if small else None

    def answer(self, valve: Valve, kv: float) -> float:
        if self.key == "flow":
            if flow := self.largest_flow(valve, kv, self.unit):
                return flow
            raise LoopFailedError(Rule.CAPACITY, "При этих данных расхода нет. Следует проверить их.")
        # Past some drop a method may stop, as when the line boils; the search starts from one that serves.
        drop = self.deepest
        while drop > _LEAST and math.isinf(self.needed_kv(self.at(drop), valve)):
            drop /= 1.5
        if least := boundary(lambda trial: self.needed_kv(self.at(trial), valve) <= kv, drop, _LEAST):
            return least
        raise self._shortage(valve, kv, drop)

    def _shortage(self, valve: Valve, kv: float, drop: float) -> LoopFailedError:
        stated = getattr(self.duty.loop, "flow", None)
        unit = stated.unit if stated else _flow_unit(self.duty.loop)
        most = self.largest_flow(valve, kv, unit, heat_load=None, **{self.key: Quantity(drop, KPA)})
        comment = f"Заданный расход арматура ({valve.label}) не пропустит ни при каком перепаде"
        if most:
            comment += f": её предел при этом давлении на входе — {unit.show(most)}"
        return LoopFailedError(Rule.CAPACITY, f"{comment}. Следует повысить давление или взять большую арматуру.")


def _open_kv(valve: Valve, travel: float | None) -> float:
    if travel is None or travel == 1:
        return valve.kvs
    if valve.curve is None:
        comment = (
            f"Чтобы найти Kv при ходе {PERCENT.show_exact(100 * travel)}, нужна пропускная характеристика: "
            "её задают ключом characteristic в таблице valve."
        )
        raise LoopFailedError(Rule.TRAVEL, comment)
    if (kv := valve.kvs * valve.curve.law.capacity(travel)) <= 0:
        raise LoopFailedError(Rule.TRAVEL, "При заданном ходе арматура закрыта.")
    return kv


def _candidates(trial: Calculation, catalogs: Sequence[Series]) -> list[Valve]:
    assert trial.requirement
    return [valve for offer in trial.requirement.offers(catalogs, []) for step in offer.steps for valve in step]


def _solve(duty: Duty[KnownValveLoop], key: str, catalogs: Sequence[Series]) -> Duty[Loop]:
    search, travel = _Search(duty, key), duty.loop.travel
    valve, *others = _candidates(search.first_workable(), catalogs)
    kv = _open_kv(valve, travel)
    ambiguous = LoopFailedError(
        Rule.SELECTION,
        "Условиям select отвечают несколько арматур с разным результатом. Чтобы найти расход или перепад, следует "
        "закрепить одну: назвать одну серию, kvs и dn, а при заданном ходе и characteristic.",
    )
    if any(not math.isclose(_open_kv(other, travel), kv, rel_tol=_SAME) for other in others):
        raise ambiguous
    value = search.answer(valve, kv)
    trial = search.at(value)
    own = search.needed_kv(trial, valve)
    if any(not math.isclose(search.needed_kv(trial, other), own, rel_tol=_SAME) for other in others):
        raise ambiguous
    found = Quantity(value, search.unit, found=True)
    loop = duty.loop.model_copy(update={key: found, "margin": 1.0})
    sought = Sought(key, found, kv, travel, choked=search.choking_factor(trial, valve) > 1)
    return replace(duty, loop=loop, sought=sought)


def with_sought_value(duty: Duty[Loop], catalogs: Sequence[Series]) -> Duty[Loop]:
    """The duty with the flow or the drop that its known valve gives; any other duty as it is."""
    loop = duty.loop
    if not isinstance(loop, KnownValveLoop) or (key := loop.missing_key(loop.model_fields_set)) is None:
        return duty
    try:
        return _solve(cast("Duty[KnownValveLoop]", duty), key, catalogs)
    except LoopFailedError as error:
        return replace(duty, findings=(*duty.findings, error.check))
