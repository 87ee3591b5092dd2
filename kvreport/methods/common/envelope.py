"""The pressure, temperature and drop that a valve must bear, shut as well as open, on its worst day."""

from dataclasses import replace

from kvreport.catalog.valve import Service, in_base
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import holds
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import CELSIUS, KPA, Quantity
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.liquid import in_unit
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.exposure import Exposure, Peak, highest
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

SHUTOFF = Term(Symbol("ΔP", "отс"), "перепад давления на закрытой арматуре", KPA, Value.DP_SHUTOFF)
_PRESSURE = Term(Symbol("P", "расч"), "расчётное избыточное давление", KPA)
_TEMPERATURE = Term(Symbol("t", "расч"), "расчётная температура", CELSIUS)


def _peak(variable: Var | None, origin: str = "") -> Peak | None:
    return Peak(in_base(variable), origin) if variable else None


def _stated(figure: Quantity) -> Peak:
    origin = "по данным теплового пункта" if figure.calculated else "по заданию"
    return Peak(figure.gauge if figure.basis else figure.value, origin)


class Envelope:
    """Widens a duty's own `service` by its modes without flow, by the regulator ahead, and by the case's own figures.

    A figure that the case states replaces the default, but never falls below what the flowing valve meets.
    """

    def __init__(self, duty: Duty[ValveLoop], service: Service) -> None:
        loop, idle, upstream = duty.loop, duty.idle, duty.upstream
        self._loop, self._own = loop, service
        # Without flow the return warms up to the supply (СП 124.13330.2012, 10.6 б).
        supply = highest(loop.standing().named("наибольшая в подаче").temperature, upstream.temperature)
        temperature = _stated(loop.t_design) if loop.t_design else supply
        pressure = _stated(loop.p_design) if loop.p_design else None
        self.exposure = Exposure(
            highest(pressure, _peak(service.pressure), upstream.pressure, idle.pressure),
            highest(_peak(service.temperature), temperature, idle.temperature),
            self._shutoff(upstream.shutoff, idle.shutoff),
        )

    def _shutoff(self, upstream: Peak | None, idle: Peak | None) -> Peak | None:
        loop, own = self._loop, self._own
        if loop.dp_shutoff:
            self._known = True
            return highest(_stated(loop.dp_shutoff), _peak(own.largest_working_drop), idle)
        inlet = _peak(own.pressure, "избыточное давление на входе") if loop.holds_inlet_pressure() else None
        self._known = bool(inlet or upstream or (own.closing_drop_known and not loop.holds_inlet_pressure()))
        return highest(_peak(own.closing_drop), inlet, upstream, idle)

    @property
    def service(self) -> Service:
        own, exposure = self._own, self.exposure
        closing_key = "давление на входе (p_in)" if self._loop.holds_inlet_pressure() else own.closing_key
        return replace(
            own,
            pressure=_widened(own.pressure, exposure.pressure, _PRESSURE),
            temperature=_widened(own.temperature, exposure.temperature, _TEMPERATURE),
            closing_drop=self._shutoff_drop,
            closing_drop_known=self._known,
            closing_key=f"{closing_key} либо сам этот перепад (dp_shutoff)",
            working_drop=own.largest_working_drop,
        )

    @property
    def _shutoff_drop(self) -> Var | None:
        peak, closing = self.exposure.shutoff, self._own.closing_drop
        return in_unit(replace(SHUTOFF, unit=closing.term.unit), peak.value) if peak and closing else None

    def write(self, sheet: Worksheet) -> None:
        """List the figures that are not the duty's own, and warn of a stated one that the duty exceeds."""
        service, exposure, loop = self.service, self.exposure, self._loop
        for variable, peak in ((service.pressure, exposure.pressure), (service.temperature, exposure.temperature)):
            if variable and peak and peak.origin:
                sheet.assume(variable, peak.origin)
        if service.closing_drop and exposure.shutoff and self._known:
            sheet.assume(service.closing_drop, exposure.shutoff.origin or "весь перепад без расхода")
        stated = (
            ("p_design", loop.p_design.gauge if loop.p_design else None, service.pressure),
            ("t_design", loop.t_design.value if loop.t_design else None, service.temperature),
            ("dp_shutoff", loop.dp_shutoff.value if loop.dp_shutoff else None, service.closing_drop),
        )
        for key, value, taken in stated:
            if value is not None and taken and holds(value, "<", in_base(taken)):
                comment = f"Заданное значение {key} меньше действительного, поэтому принято {taken}."
                sheet.check(Check.of(Rule.DESIGN_FIGURES, "warning", comment=comment))


def _widened(own: Var | None, peak: Peak | None, term: Term) -> Var | None:
    if peak is None or not peak.origin:
        return own
    return in_unit(replace(term, unit=own.term.unit) if own else term, peak.value)
