"""What every method that selects a valve does alike: its offers, its margin, and the checks of its ratings."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Self, TypeVar

from kvreport.catalog.limits import limit_checks
from kvreport.catalog.model import Series
from kvreport.catalog.pipes import pipe_dn
from kvreport.catalog.terms import KV_REQUIRED, KVS
from kvreport.catalog.traits import MEDIUM_TITLES
from kvreport.catalog.valve import Service, Valve, WorkingMedium, in_base
from kvreport.formula.blocks import Check, Citation, Part
from kvreport.formula.comparison import holds
from kvreport.formula.expr import Const, Expr, Var, evaluate
from kvreport.formula.units import PERCENT
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.methods.common import choosing
from kvreport.methods.common.envelope import Envelope
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.noise import InletState, describe_noise, wants_noise
from kvreport.methods.common.outlet_pipe import list_outlet_inputs
from kvreport.methods.common.remarks import missing_data_checks, oversize_checks, pipe_checks, quiet_size_advice
from kvreport.methods.common.valve_equipment import valve_equipment
from kvreport.methods.common.valve_loop import Select, ValveLoop
from kvreport.methods.common.velocity import velocity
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


def nothing_on_offer() -> LoopFailedError:
    """Reading has checked each key of `select`, but a size may be made for one medium only."""
    comment = "Для этой среды в заданных сериях нет типоразмера, который отвечает условиям select."
    return LoopFailedError(Rule.SELECTION, comment)


def unsized(loop: ValveLoop) -> Valve:
    """Stands for the valve of a loop that only asks for the required Kv; its Kvs is 0."""
    return Valve(loop.valve.dn if loop.valve else None, 0.0, (loop.valve,) if loop.valve else ())


def write_required(sheet: Worksheet, formula: Expr, citation: Citation | None = None) -> Var:
    sentence = "Требуемую пропускную способность с учётом запаса определяют по формуле"
    return sheet.step(sentence, KV_REQUIRED, formula, citation)


def _working_medium(medium: Medium) -> WorkingMedium:
    name = "glycol" if medium.solution else medium.known
    kind = next((kind for kind in MEDIUM_TITLES if kind == name), None)
    return WorkingMedium(kind, medium.title, medium.state == "gas")


class ValveRequirement(Requirement[ValveLoopT, Valve]):
    """`service` is what the flowing valve meets; None if that depends on its size. No size needs a Kv below `least`."""

    def __init__(
        self, duty: Duty[ValveLoopT], sheet: Worksheet, figures: Figures, service: Service | None, least: float = 0.0
    ) -> None:
        super().__init__(duty, sheet, figures)
        envelope = self.envelope(service or Service(self.loop.kind))
        if service:
            envelope.write(sheet)
        self.service, figures.exposure = envelope.service, envelope.exposure
        if order := self.loop.actuator_order:
            sheet.describe("привод по заданию", ", ".join(order.features))
        list_outlet_inputs(sheet, self.loop)
        self.floor = least * (1 - self.loop.margin_tolerance)
        #: The valve that the case describes, if it does.
        self.stated = self.loop.valve.as_valve() if self.loop.valve else None
        #: The requirement that the tables show for a size whose own cannot be worked out.
        self.estimate = 0.0
        #: The share of its requirement that the valve needs at the drop that it really takes.
        self.real_share = 1.0
        #: m³/h through its fastest port, for a method that limits the velocity there.
        self.port_flow = figures.flow
        self.speed_limit = self.loop.speed_limit

    def envelope(self, service: Service) -> Envelope:
        """The service with what every method has alike: the medium, the order for an actuator, and the shut valve."""
        medium = _working_medium(getattr(self.loop, "medium", Medium()))
        return Envelope(self.duty, replace(service, medium=medium, actuator=self.loop.actuator_order))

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
        found = (self.offer(series, self.loop.select, others) for series in catalogs)
        offers = [offer for offer in found if offer]
        if catalogs and not offers:
            raise nothing_on_offer()
        return offers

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
        surplus = candidate.kvs / (required * self.real_share) if required else 1.0
        return Assessment(required, sufficient, tuple(checks), surplus, self.is_quiet(candidate))

    def is_quiet(self, valve: Valve) -> bool:
        limit = self.speed_limit
        return (
            limit is None or valve.dn is None or holds(evaluate(velocity(Const(self.port_flow), valve.dn)), "≤", limit)
        )

    def shortage(self, candidate: Valve, assessment: Assessment) -> Check:
        comment = f"Не хватает {_lack(candidate, assessment)}. {self.advice(candidate, assessment.demand)}"
        return Check.of(Rule.CAPACITY, "failed", choosing.capacity_condition(candidate, assessment), comment)

    def preference(self, candidate: Valve) -> tuple[float, ...]:
        """The largest DN that is no wider than the pipe, or else the smallest."""
        dn = candidate.dn or 0
        return (0, -dn) if self.loop.pipe_od and dn <= pipe_dn(self.loop.pipe_od.value) else (1, dn)

    def why_not(self, loser: Valve, winner: Valve) -> str:
        """Why `preference` has put one size of the same Kvs after another."""
        if loser.dn == winner.dn:
            return "равноценен принятому"
        if self.loop.pipe_od and (loser.dn or 0) > pipe_dn(self.loop.pipe_od.value):
            return "шире трубопровода"
        if self.loop.pipe_od:
            return "при той же Kvs другой DN ближе к диаметру трубопровода"
        return "при той же Kvs есть меньший DN"

    def inlet_state(self) -> InletState:
        """For the noise. A vapour pressure that has not been looked up yet is announced on the sheet."""
        vapor = self.figures.liquid.vapor_pressure() if self.figures.liquid else None
        return InletState(self.figures.inlet_pressure, in_base(vapor) if vapor else None, self.service.pressure_key)

    def describe(self, selection: Selection[Valve] | None) -> None:
        self.write_steps(selection)
        working = self.described(selection) if selection else unsized(self.loop)
        if working and self.figures.kv is not None and wants_noise(self.loop):
            self.sheet.begin(Part.SELECTION)
            describe_noise(self.sheet, self.loop, self.figures, working, self.inlet_state())
        if selection is None or selection.chosen is None:
            return
        checks = self.sheet.checks
        if advice := quiet_size_advice(selection.taken, self.loop.select):
            for place, check in enumerate(checks):
                if (check.id, check.status) == (Rule.VELOCITY, "warning"):
                    checks[place] = replace(check, comment=f"Возможен шум. {advice}")
        if selection.leading:
            checks += oversize_checks(selection.taken.best)
            checks += missing_data_checks(selection)
        checks += pipe_checks(selection.chosen, self.loop.pipe_od)

    def described(self, selection: Selection[Valve] | None) -> Valve | None:
        """The valve whose work the note goes on to describe: the chosen one, or a stated one even if it fails."""
        if selection is None:
            return None
        return selection.nearest if self.stated else selection.chosen

    def write_selection(self, selection: Selection[Valve] | None) -> Valve | None:
        """Write the tables of «Подбор» and the checks of the nearest size. Returns the `described` valve."""
        if selection is None:
            return None
        choosing.report(self.sheet, self.loop, selection, self.why_not)
        best = selection.taken.best
        self.sheet.check(self._capacity_check(best.candidate, best.own))
        self.sheet.checks += best.own.checks
        return self.described(selection)

    def equipment(self, candidate: Valve) -> Equipment:
        return valve_equipment(self.loop.valve_title, candidate)

    def _capacity_check(self, valve: Valve, assessment: Assessment) -> Check:
        if not assessment.sufficient:
            check = self.shortage(valve, assessment)
            return (
                replace(check, comment=f"{self._margin_advice(valve)} {check.comment}".strip())
                if self.stated
                else check
            )
        condition, comment = choosing.capacity_condition(valve, assessment), ""
        if not condition:
            allowed = PERCENT.show_exact(100 * self.loop.margin_tolerance)
            comment = f"Не хватает {_lack(valve, assessment)}; по заданию допускается недостача до {allowed}."
        return Check.of(Rule.CAPACITY, "ok", condition, comment)

    def _margin_advice(self, valve: Valve) -> str:
        if self.figures.kv is None:
            return ""
        real = math.floor(100 * valve.kvs / (self.figures.kv * self.figures.psi) + 1e-6) / 100
        if real < 1:
            return "Расход не проходит даже без запаса (margin = 1)."
        return f"Расход проходит, но запас меньше принятого; если он достаточен, следует задать margin = {real:g}."


def _lack(valve: Valve, assessment: Assessment) -> str:
    return PERCENT.show(100 * (1 - valve.kvs / assessment.demand), 3)
