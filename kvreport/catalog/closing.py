"""Checks of the drops that a valve and its actuator bear, and of the actuator against the case's order."""

from collections.abc import Iterator
from dataclasses import replace

from kvreport.catalog.actuators import ActuatorOrder
from kvreport.catalog.requirements import no_data, require, rounded_up
from kvreport.catalog.valve import Service, Valve, in_base
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP
from kvreport.formula.units import KPA, Quantity
from kvreport.formula.worksheet import judge
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_DP_MAX = Term(Symbol("ΔP", "max"), "допустимый перепад на закрытой арматуре")
_DP_WORKING = Term(Symbol("ΔP", "раб.max"), "допустимый рабочий перепад")
_DP_REQUIRED = Term(Symbol("ΔP", "max.тр"), "требуемый перепад закрытия", KPA, Value.DP_MAX_REQUIRED)
_ADVICE = "Следует снизить перепад перед арматурой или выбрать серию с большим допустимым перепадом."


def limit_like(term: Term, limit: Quantity, like: Var) -> Var:
    """A catalog's limit, in the unit of the variable that is held against it."""
    unit = like.term.unit
    return Var(replace(term, unit=unit), limit.to(unit, "gauge"), given=True)


def closing_check(valve: Valve, service: Service) -> Check:
    """Against the lower of the body's limit and the actuator's."""
    rule, title, limit = Rule.DP_MAX, "", valve.traits.dp_max
    if valve.actuator and valve.dn:
        closes = valve.actuator.closing_drop(valve.dn, valve.diverting)
        if closes and (limit is None or closes.value <= limit.value):
            rule, title, limit = Rule.ACTUATOR, f"{Rule.ACTUATOR.heading} {valve.actuator.name}", closes
    drop = service.closing_drop
    if drop and limit:
        condition = compare(drop, "≤", limit_like(_DP_MAX, limit, drop))
        if service.closing_drop_known or not condition:
            return judge(rule, condition, _ADVICE, title=title)
    elif drop and service.closing_drop_known:
        text = f"перепад закрытия не менее{NBSP}{KPA.show_exact(rounded_up(in_base(drop)))}"
        return require(rule, no_data(valve, "допустимого перепада давления"), text, Var(_DP_REQUIRED, in_base(drop)))
    bound = f"; он не должен превышать {limit}" if limit else ""
    comment = f"Перепад на закрытой арматуре неизвестен{bound}. Следует задать {service.closing_key}."
    return Check.of(rule, "skipped", comment=comment, title=title)


def working_checks(valve: Valve, service: Service) -> Iterator[Check]:
    """Only some makers limit the drop across a valve that flows; for the others there is nothing to check."""
    limits = [valve.traits.dp_working]
    if valve.actuator and valve.dn:
        limits.append(valve.actuator.dp_working.get(valve.dn))
    limit = min(filter(None, limits), key=lambda quantity: quantity.value, default=None)
    drop = service.largest_working_drop
    if limit and drop:
        yield judge(Rule.DP_WORKING, compare(drop, "≤", limit_like(_DP_WORKING, limit, drop)), _ADVICE)


def actuator_check(valve: Valve, order: ActuatorOrder) -> Check:
    wanted = ", ".join(order.features)
    if valve.actuator and not valve.actuator.unconfirmed(order):
        return Check.of(Rule.ACTUATOR_MODEL, "ok", comment=f"По заданию: {wanted}.")
    listed = valve.series.actuator if valve.series else ()
    others = [actuator for actuator in listed if actuator.fits(valve.dn or 0, valve.diverting)]
    if valve.actuator or not others:
        missing = ", ".join(valve.actuator.unconfirmed(order)) if valve.actuator else wanted
        return require(Rule.ACTUATOR_MODEL, no_data(valve, "этих данных о приводе"), f"привод: {missing}")
    offered = "; ".join(f"{actuator.name} ({', '.join(actuator.features)})" for actuator in others)
    comment = f"Для DN{NBSP}{valve.dn} в серии нет привода по заданию ({wanted}). Есть: {offered}."
    return Check.of(Rule.ACTUATOR_MODEL, "failed", comment=comment)
