"""Checks of a valve against the limits that its series states."""

from collections.abc import Iterator
from dataclasses import replace

from kvreport.catalog.valve import Service, Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import between, compare
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP
from kvreport.formula.units import BAR, Quantity
from kvreport.formula.worksheet import judge
from kvreport.nomenclature.checks import Rule

_DP_MAX = Symbol("ΔP", "max")


def _limit(symbol: Symbol, quantity: Quantity, like: Var) -> Var:
    return Var(Term(symbol, "", like.term.unit), quantity.to(like.term.unit), given=True)


def no_data(valve: Valve, what: str) -> str:
    """Why a check is skipped; `what` is in the genitive."""
    return f"{'В каталоге' if valve.series else 'В описании арматуры'} нет {what}."


def _pressure(valve: Valve, service: Service) -> Check:
    pn = valve.traits.pn
    if pn is None:
        return Check.of(Rule.PN, "skipped", comment=no_data(valve, "номинального давления PN"))
    if service.pressure is None:
        comment = f"Не задано давление {service.pressure_key}; PN{NBSP}{exact(pn)} принято без проверки."
        return Check.of(Rule.PN, "skipped", comment=comment)
    condition = compare(service.pressure, "≤", _limit(Symbol("PN", upright=True), Quantity(pn, BAR), service.pressure))
    return judge(Rule.PN, condition, "Нужна арматура на большее номинальное давление.")


def _temperature(valve: Valve, service: Service) -> Check:
    t_max = valve.traits.t_max
    if t_max is None:
        return Check.of(Rule.TEMPERATURE, "skipped", comment=no_data(valve, "наибольшей температуры среды"))
    if service.temperature is None:
        comment = f"Не задана температура (temperature); исполнение до {t_max} принято без проверки."
        return Check.of(Rule.TEMPERATURE, "skipped", comment=comment)
    condition = compare(service.temperature, "≤", _limit(Symbol("t", "max"), t_max, service.temperature))
    advice = "Нужна арматура на более высокую температуру или установка на более холодном трубопроводе."
    return judge(Rule.TEMPERATURE, condition, advice)


def _closing(valve: Valve, service: Service) -> Check:
    rule, title, limit = Rule.DP_MAX, "", valve.traits.dp_max
    if valve.actuator and valve.dn:
        closes = valve.actuator.dp_max[valve.dn]
        if limit is None or closes.value <= limit.value:
            rule, title, limit = Rule.ACTUATOR, f"{Rule.ACTUATOR.heading} {valve.actuator.name}", closes
    if limit is None:
        return Check.of(rule, "skipped", comment=no_data(valve, "допустимого перепада давления"))
    comment = f"Перепад на закрытой арматуре неизвестен; он не должен превышать {limit}."
    unknown = Check.of(rule, "skipped", comment=comment, title=title)
    if service.closing_drop is None:
        return unknown
    condition = compare(service.closing_drop, "≤", _limit(_DP_MAX, limit, service.closing_drop))
    if condition and not service.closing_drop_known:
        return unknown
    advice = "Следует снизить перепад перед арматурой или выбрать серию с большим допустимым перепадом."
    return judge(rule, condition, advice, title=title)


def _setting(valve: Valve, setpoint: Var) -> Check:
    if valve.traits.setting is None:
        return Check.of(Rule.SETTING, "skipped", comment=no_data(valve, "диапазона настройки"))
    low, high = (bound.to(setpoint.term.unit) for bound in valve.traits.setting)
    advice = "Уставка вне диапазона настройки: следует изменить её или выбрать другое исполнение либо серию."
    check = judge(Rule.SETTING, between(low, setpoint, high), advice)
    if check.status == "ok":
        return check
    broken = compare(setpoint, "≥", low) if setpoint.value < low else compare(setpoint, "≤", high)
    return replace(check, condition=str(broken))


def limit_checks(valve: Valve, service: Service) -> Iterator[Check]:
    """PN, temperature, the largest drop, the setting range, and catalog figures that are only assumed."""
    yield _pressure(valve, service)
    yield _temperature(valve, service)
    yield _closing(valve, service)
    if service.setpoint:
        yield _setting(valve, service.setpoint)
    for option, choice in valve.choices:
        if choice.assumed:
            comment = f"{choice.assumed.rstrip('.')}. Следует уточнить у изготовителя."
            yield Check(f"{Rule.ASSUMED}_{option.key}", Rule.ASSUMED.heading, "warning", comment=comment)
