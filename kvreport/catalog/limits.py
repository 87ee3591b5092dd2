"""Checks of a valve against the limits that its series states."""

from collections.abc import Iterator
from dataclasses import replace

from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import between, compare
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP
from kvreport.formula.units import BAR, Quantity
from kvreport.formula.worksheet import judge

_DP_MAX = Symbol("ΔP", "max")


def _limit(symbol: Symbol, quantity: Quantity, like: Var) -> Var:
    return Var(Term(symbol, "", like.term.unit), quantity.to(like.term.unit), given=True)


def no_data(valve: Valve, what: str) -> str:
    """Why a check is skipped; `what` is in the genitive."""
    return f"{'В каталоге' if valve.series else 'В описании арматуры'} нет {what}."


def _pressure(valve: Valve, duty: Duty) -> Check:
    title, pn = "Номинальное давление", valve.traits.pn
    if pn is None:
        return Check("pn", title, "skipped", comment=no_data(valve, "номинального давления PN"))
    if duty.pressure is None:
        comment = f"Не задано давление на входе (p_in); PN{NBSP}{exact(pn)} принято без проверки."
        return Check("pn", title, "skipped", comment=comment)
    condition = compare(duty.pressure, "≤", _limit(Symbol("PN", upright=True), Quantity(pn, BAR), duty.pressure))
    return judge("pn", title, condition, "Нужна арматура на большее номинальное давление.")


def _temperature(valve: Valve, duty: Duty) -> Check:
    title, t_max = "Температура среды", valve.traits.t_max
    if t_max is None:
        return Check("temperature", title, "skipped", comment=no_data(valve, "наибольшей температуры среды"))
    if duty.temperature is None:
        comment = f"Не задана температура (temperature); исполнение до {t_max} принято без проверки."
        return Check("temperature", title, "skipped", comment=comment)
    condition = compare(duty.temperature, "≤", _limit(Symbol("t", "max"), t_max, duty.temperature))
    advice = "Нужна арматура на более высокую температуру или установка на более холодном трубопроводе."
    return judge("temperature", title, condition, advice)


def _closing(valve: Valve, duty: Duty) -> Check:
    check_id, title, limit = "dp_max", "Допустимый перепад давления", valve.traits.dp_max
    if valve.actuator and valve.dn:
        closes = valve.actuator.dp_max[valve.dn]
        if limit is None or closes.value <= limit.value:
            check_id, title, limit = "actuator", f"Перепад закрытия с приводом {valve.actuator.name}", closes
    if limit is None:
        return Check(check_id, title, "skipped", comment=no_data(valve, "допустимого перепада давления"))
    unknown = f"Перепад на закрытой арматуре неизвестен; он не должен превышать {limit}."
    if duty.closing_drop is None:
        return Check(check_id, title, "skipped", comment=unknown)
    condition = compare(duty.closing_drop, "≤", _limit(_DP_MAX, limit, duty.closing_drop))
    if condition and not duty.closing_drop_known:
        return Check(check_id, title, "skipped", comment=unknown)
    advice = "Следует снизить перепад перед арматурой или выбрать серию с большим допустимым перепадом."
    return judge(check_id, title, condition, advice)


def _setting(valve: Valve, setpoint: Var) -> Check:
    title = "Диапазон настройки"
    if valve.traits.setting is None:
        return Check("setting", title, "skipped", comment=no_data(valve, "диапазона настройки"))
    low, high = (bound.to(setpoint.term.unit) for bound in valve.traits.setting)
    advice = "Уставка вне диапазона настройки: следует изменить её или выбрать другое исполнение либо серию."
    check = judge("setting", title, between(low, setpoint, high), advice)
    if check.status == "ok":
        return check
    broken = compare(setpoint, "≥", low) if setpoint.value < low else compare(setpoint, "≤", high)
    return replace(check, condition=str(broken))


def limit_checks(valve: Valve, duty: Duty) -> Iterator[Check]:
    """PN, temperature, the largest drop, the setting range, and catalog figures that are only assumed."""
    yield _pressure(valve, duty)
    yield _temperature(valve, duty)
    yield _closing(valve, duty)
    if duty.setpoint:
        yield _setting(valve, duty.setpoint)
    for option, choice in valve.choices:
        if choice.assumed:
            comment = f"{choice.assumed.rstrip('.')}. Следует уточнить у изготовителя."
            yield Check(f"assumed_{option.key}", "Данные каталога", "warning", comment=comment)
