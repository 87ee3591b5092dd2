"""Checks of a valve against the limits that its series states. A limit that it does not state becomes a requirement."""

from collections.abc import Iterator
from dataclasses import replace

from kvreport.catalog.closing import actuator_check, closing_check, limit_like, working_checks
from kvreport.catalog.materials import FULL_RATING_UP_TO, MATERIAL_TITLES, Rating, cautious_rating, rating
from kvreport.catalog.requirements import no_data as no_data
from kvreport.catalog.requirements import require, rounded_up
from kvreport.catalog.traits import MEDIUM_TITLES
from kvreport.catalog.valve import Service, Valve, in_base
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import Comparison, between, compare, holds
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP
from kvreport.formula.units import BAR, CELSIUS, KPA, Quantity
from kvreport.formula.worksheet import judge
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_PN = Term(Symbol("PN", upright=True), "номинальное давление")
_P_ALLOWED = Term(Symbol("P", "доп"), "давление, допустимое для корпуса при рабочей температуре")
_P_STEAM = Term(Symbol("P", "п.max"), "наибольшее допустимое давление пара")
_T_MAX = Term(Symbol("t", "max"), "наибольшая допустимая температура среды")
_PN_REQUIRED = Term(Symbol("PN", "тр", upright=True), "требуемое номинальное давление", key=Value.PN_REQUIRED)
_P_REQUIRED = Term(Symbol("P", "тр"), "давление, которое должен выдерживать корпус", KPA, Value.P_REQUIRED)
_T_REQUIRED = Term(Symbol("t", "тр"), "температура, которую должна выдерживать арматура", CELSIUS, Value.T_REQUIRED)
_SETTING_REQUIRED = Term(Symbol("P", "настр"), "требуемая настройка регулятора", KPA, Value.SETTING_REQUIRED)
_STANDARD_PN = (6.0, 10.0, 16.0, 25.0, 40.0, 63.0, 100.0, 160.0, 250.0, 320.0, 400.0)
_STRONGER_BODY = "Нужна арматура на большее номинальное давление."


def _within(pressure: Var, term: Term, bar: float) -> Comparison:
    return compare(pressure, "≤", limit_like(term, Quantity(bar, BAR), pressure))


def _require_hot_body(reason: str, pressure: Var, temperature: float) -> Check:
    bar, degrees = rounded_up(BAR.from_base(in_base(pressure))), rounded_up(temperature, 1)
    text = f"допустимое давление не менее{NBSP}{BAR.show_exact(bar)} при{NBSP}{CELSIUS.show_exact(degrees)}"
    return require(Rule.PN, reason, text, Var(_P_REQUIRED, in_base(pressure)))


def _require_pn(valve: Valve, pressure: Var, temperature: float) -> Check:
    """The lowest standard PN that surely bears the pressure when hot."""
    reason, material = no_data(valve, "номинального давления PN"), valve.traits.material
    for pn in _STANDARD_PN:
        bears = rating(material, pn, temperature) or cautious_rating(material, pn, temperature)
        if bears and holds(in_base(pressure), "≤", BAR.to_base(bears.pressure)):
            return require(Rule.PN, reason, f"PN не менее{NBSP}{exact(pn)}", Var(_PN_REQUIRED, pn, given=True))
    return _require_hot_body(reason, pressure, temperature)


def _hot_body_check(pressure: Var, bears: Rating, comment: str) -> Check:
    condition = _within(pressure, _P_ALLOWED, bears.pressure)
    citation = bears.source.at() if bears.source else None
    if condition:
        return Check.of(Rule.PN, "ok", condition, comment, citation)
    return Check.of(Rule.PN, "failed", condition, f"{comment} {_STRONGER_BODY}", citation)


def _pressure(valve: Valve, service: Service) -> Check:
    pn, material, pressure = valve.traits.pn, valve.traits.material, service.pressure
    if pressure is None:
        taken = f"; PN{NBSP}{exact(pn)} принято без проверки" if pn else ""
        return Check.of(Rule.PN, "skipped", comment=f"Не задано давление {service.pressure_key}{taken}.")
    temperature = service.degrees
    if pn is None:
        return _require_pn(valve, pressure, temperature)
    nominal = _within(pressure, _PN, pn)
    if temperature <= FULL_RATING_UP_TO:
        return judge(Rule.PN, nominal, _STRONGER_BODY)

    body = f"PN{NBSP}{exact(pn)} при {CELSIUS.show(temperature)}"
    if material and (bears := rating(material, pn, temperature)):
        return _hot_body_check(pressure, bears, f"Корпус — {MATERIAL_TITLES[material]}, {body}.")
    if not nominal:
        return judge(Rule.PN, nominal, _STRONGER_BODY)
    floor = cautious_rating(material, pn, temperature)
    if floor and _within(pressure, _P_ALLOWED, floor.pressure):
        return _hot_body_check(pressure, floor, f"Допустимое давление принято в запас по серому чугуну, {body}.")
    reason = no_data(valve, f"допустимого давления для корпуса {body}")
    if floor:
        reason += f" Серый чугун выдерживает лишь {BAR.show(floor.pressure, 3)}."
    return _require_hot_body(reason, pressure, temperature)


def _temperature(valve: Valve, service: Service) -> Check:
    t_max, temperature = valve.traits.t_max, service.temperature
    if temperature is None:
        taken = f"; исполнение до {t_max} принято без проверки" if t_max else ""
        return Check.of(Rule.TEMPERATURE, "skipped", comment=f"Не задана температура (temperature){taken}.")
    if t_max is None:
        degrees = in_base(temperature)
        text = f"допустимая температура не ниже{NBSP}{CELSIUS.show_exact(rounded_up(degrees, 1))}"
        return require(
            Rule.TEMPERATURE, no_data(valve, "наибольшей температуры среды"), text, Var(_T_REQUIRED, degrees)
        )
    advice = "Нужна арматура на более высокую температуру или установка на более холодном трубопроводе."
    return judge(Rule.TEMPERATURE, compare(temperature, "≤", limit_like(_T_MAX, t_max, temperature)), advice)


def _medium(valve: Valve, service: Service) -> Iterator[Check]:
    """Water needs no word unless the valve's media leave it out. Nor does a case's own valve that names none."""
    media, medium = valve.traits.media, service.medium
    if media and medium.kind in media:
        if medium.kind != "water":
            yield Check.of(Rule.MEDIA, "ok", comment=f"Арматура предназначена для этой среды: {medium.title}.")
    elif media or (valve.series and medium.kind != "water"):
        reason = no_data(valve, "перечня рабочих сред")
        if media:
            reason = f"Для арматуры указаны только другие среды: {', '.join(MEDIUM_TITLES[kind] for kind in media)}."
        yield require(Rule.MEDIA, reason, f"пригодность для среды «{medium.title}»")
    limit = valve.traits.p_max_steam
    if limit and medium.kind == "steam" and service.pressure:
        condition = compare(service.pressure, "≤", limit_like(_P_STEAM, limit, service.pressure))
        yield judge(Rule.STEAM_PRESSURE, condition, "Для пара такого давления следует выбрать другую серию.")


def _setting(valve: Valve, setpoint: Var) -> Check:
    if valve.traits.setting is None:
        text = f"настройка на{NBSP}{KPA.show(in_base(setpoint))}"
        required = Var(_SETTING_REQUIRED, in_base(setpoint))
        return require(Rule.SETTING, no_data(valve, "диапазона настройки"), text, required)
    low, high = (bound.to(setpoint.term.unit) for bound in valve.traits.setting)
    advice = "Уставка вне диапазона настройки: следует изменить её или выбрать другое исполнение либо серию."
    check = judge(Rule.SETTING, between(low, setpoint, high), advice)
    if check.status == "ok":
        return check
    broken = compare(setpoint, "≥", low) if setpoint.value < low else compare(setpoint, "≤", high)
    return replace(check, condition=str(broken))


def _assumed(valve: Valve) -> Iterator[Check]:
    holders = {"series": valve.series, "size": valve.size, "actuator": valve.actuator}
    for key, holder in (*holders.items(), *((option.key, choice) for option, choice in valve.choices)):
        if holder and holder.assumed:
            comment = f"{holder.assumed.rstrip('.')}. Следует уточнить у изготовителя."
            yield Check(f"{Rule.ASSUMED}_{key}", Rule.ASSUMED.heading, "warning", comment=comment)


def limit_checks(valve: Valve, service: Service) -> Iterator[Check]:
    """PN, temperature, medium, drops, actuator, the setting range, and catalog figures that are only assumed."""
    yield _pressure(valve, service)
    yield _temperature(valve, service)
    yield from _medium(valve, service)
    yield closing_check(valve, service)
    yield from working_checks(valve, service)
    if service.actuator:
        yield actuator_check(valve, service.actuator)
    if service.setpoint:
        yield _setting(valve, service.setpoint)
    yield from _assumed(valve)
