"""What every method that selects a valve does alike: its offers, its margin, and the checks of its ratings."""

from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Self, TypeVar

from kvreport.catalog.limits import limit_checks
from kvreport.catalog.model import Series
from kvreport.catalog.terms import KV_REQUIRED, KVS
from kvreport.catalog.traits import MEDIUM_TITLES
from kvreport.catalog.valve import Service, Valve, WorkingMedium
from kvreport.formula.blocks import Check, Citation
from kvreport.formula.comparison import holds
from kvreport.formula.expr import Expr, Var
from kvreport.formula.units import PERCENT
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.methods.common import choosing
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.valve_equipment import valve_equipment
from kvreport.methods.common.valve_loop import Select, ValveLoop
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.equipment import Equipment
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.requirement import Requirement
from kvreport.methods.core.selection import Assessment, Offer, Selection
from kvreport.nomenclature.checks import Rule

ValveLoopT = TypeVar("ValveLoopT", bound=ValveLoop, covariant=True)

_GENERAL_ADVICE = "Следует увеличить перепад на арматуре, разделить расход или выбрать серию с большей Kvs."


def kvs_of(valve: Valve) -> Var:
    return Var(KVS, valve.kvs, given=True)


def ascending(valves: Iterable[Valve], origin: str | None = None) -> Offer[Valve]:
    """An offer that starts from the smallest Kvs."""
    ordered = sorted(valves, key=lambda valve: (valve.kvs, valve.dn or 0))
    return Offer(tuple(tuple(step) for _, step in groupby(ordered, key=lambda valve: valve.kvs)), origin)


def write_required(sheet: Worksheet, formula: Expr, citation: Citation | None = None) -> Var:
    sentence = "Требуемую пропускную способность с учётом запаса определяют по формуле"
    return sheet.step(sentence, KV_REQUIRED, formula, citation)


def _working_medium(medium: Medium) -> WorkingMedium:
    name = "glycol" if medium.solution else medium.known
    kind = next((kind for kind in MEDIUM_TITLES if kind == name), None)
    return WorkingMedium(kind, medium.title, medium.state == "gas")


class ValveRequirement(Requirement[ValveLoopT, Valve]):
    """`service` is what the valve must withstand. No size needs a Kv below `least`."""

    def __init__(
        self, duty: Duty[ValveLoopT], sheet: Worksheet, figures: Figures, service: Service, least: float = 0.0
    ) -> None:
        super().__init__(duty, sheet, figures)
        self.service = self.completed(service)
        if order := self.loop.actuator_order:
            sheet.describe("привод по заданию", ", ".join(order.features))
        self.floor = least * (1 - self.loop.margin_tolerance)
        #: The valve that the case describes, if it does.
        self.stated = self.loop.valve.as_valve() if self.loop.valve else None
        #: The requirement that the tables show for a size whose own cannot be worked out.
        self.estimate = 0.0

    def completed(self, service: Service) -> Service:
        """With what every method has alike: the medium and the order for an actuator."""
        medium = _working_medium(getattr(self.loop, "medium", Medium()))
        return replace(service, medium=medium, actuator=self.loop.actuator_order)

    @abstractmethod
    def kv_required(self, valve: Valve) -> float:
        """With the margin. Raising `LoopFailedError` rejects the size."""

    @abstractmethod
    def write_steps(self, selection: Selection[Valve] | None) -> None:
        """The method's own steps for the nearest size, with a call of `write_selection` among them."""

    def checks(self, valve: Valve, offered: Sequence[Valve]) -> list[Check]:
        """Those that may reject a size. A method adds its own to these, which apply to every valve."""
        return list(limit_checks(valve, self.service))

    def advice(self, valve: Valve, required: float) -> str:
        """How a size that is too small could serve."""
        return _GENERAL_ADVICE

    def offer(self, series: Series, select: Select, others: Sequence[Self]) -> Offer[Valve] | None:
        """The sizes of a series that `select` admits, each in the execution that suits all the modes."""
        service = replace(self.service, others=tuple(other.service for other in others))
        valves = select.valves(series, service, self.loop.valve)
        return ascending(valves, series.id) if valves else None

    def offers(self, catalogs: Sequence[Series], others: Sequence[Self]) -> list[Offer[Valve]]:
        if self.stated:
            return [ascending([self.stated])]
        offers = (self.offer(series, self.loop.select, others) for series in catalogs)
        return [offer for offer in offers if offer]

    def capacity(self, candidate: Valve) -> float:
        return candidate.kvs

    def assess(self, candidate: Valve, offered: Sequence[Valve]) -> Assessment:
        checks = self.checks(candidate, offered)
        try:
            required = self.kv_required(candidate)
        except LoopFailedError as error:
            required = self.estimate
            checks.insert(0, error.check)
        sufficient = holds(candidate.kvs, "≥", required * (1 - self.loop.margin_tolerance))
        return Assessment(required, sufficient, tuple(checks))

    def shortage(self, candidate: Valve, assessment: Assessment) -> Check:
        comment = f"Не хватает {_lack(candidate, assessment)}. {self.advice(candidate, assessment.demand)}"
        return Check.of(Rule.CAPACITY, "failed", choosing.capacity_condition(candidate, assessment), comment)

    def preference(self, candidate: Valve) -> tuple[float, ...]:
        """The DN nearest the pipe, or else the smallest."""
        dn = candidate.dn or 0
        return (abs(dn - self.loop.pipe_od.value), dn) if self.loop.pipe_od else (dn,)

    def why_not(self, loser: Valve, winner: Valve) -> str:
        """Why `preference` has put one size of the same Kvs after another."""
        if loser.dn == winner.dn:
            return "равноценен принятому"
        if self.loop.pipe_od:
            return "при той же Kvs другой DN ближе к диаметру трубопровода"
        return "при той же Kvs есть меньший DN"

    def describe(self, selection: Selection[Valve] | None) -> None:
        self.write_steps(selection)

    def write_selection(self, selection: Selection[Valve] | None) -> Valve | None:
        """Write the tables of «Подбор» and the checks of the nearest size. Returns the valve if it passes."""
        if selection is None:
            return None
        choosing.report(self.sheet, self.loop, selection, self.why_not)
        best = selection.taken.best
        self.sheet.check(self._capacity_check(best.candidate, best.own))
        self.sheet.checks += best.own.checks
        return selection.chosen

    def equipment(self, candidate: Valve) -> Equipment:
        return valve_equipment(self.loop.valve_title, candidate)

    def _capacity_check(self, valve: Valve, assessment: Assessment) -> Check:
        if not assessment.sufficient:
            return self.shortage(valve, assessment)
        condition, comment = choosing.capacity_condition(valve, assessment), ""
        if not condition:
            allowed = PERCENT.show_exact(100 * self.loop.margin_tolerance)
            comment = f"Не хватает {_lack(valve, assessment)}; по заданию допускается недостача до {allowed}."
        return Check.of(Rule.CAPACITY, "ok", condition, comment)


def _lack(valve: Valve, assessment: Assessment) -> str:
    return PERCENT.show(100 * (1 - valve.kvs / assessment.demand), 3)
