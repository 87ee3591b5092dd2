"""The execution that a service gets, its type code, and the checks of its limits."""

import pytest

import kvreport
from kvreport.catalog.designation import designation, explanation
from kvreport.catalog.limits import limit_checks
from kvreport.catalog.valve import Service, Valve, configure
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import plain
from kvreport.formula.units import CELSIUS, KGF_CM2, KPA
from tests.support.series import series

LIBRARY = kvreport.load_catalogs()


def var(value, unit=KPA):
    return None if value is None else Var(Term(Symbol("x"), "", unit), value)


def service(kind="two-way", p=None, t=None, drop=None, setpoint=None, **more):
    return Service(kind, var(p), var(t, CELSIUS), var(drop), setpoint=var(setpoint), **more)


def valve(found, dn, kvs, need, **wanted):
    found = LIBRARY[found] if isinstance(found, str) else found
    return configure(found, next(s for s in found.sizes if (s.dn, s.kvs) == (dn, kvs)), need, wanted)


def regulator(setpoint, **more):
    return service("dp-regulator", setpoint=setpoint, **more)


@pytest.mark.parametrize(
    ("series_id", "dn", "kvs", "need", "wanted", "code"),
    [
        # The codes of the worked examples.
        ("teplosila-rdt-classic", 25, 6.3, regulator(170), {}, "RDT-1-25-6,3"),
        ("ldm-rd103", 40, 12.5, service("pressure-reducer", t=10, setpoint=600), {}, "RD 103 V14 16/40-40"),
        ("ldm-rd122", 40, 21, regulator(60, t=15, drop=50), {}, "RD 122 D 2211 25/40-40/T"),
        ("ldm-rv111", 25, 10, service(t=8), {}, "RV 111 R 2331 16/40-25/T"),
        ("ldm-rv113", 65, 63, service("three-way", t=5), {}, "RV 113 M 6331-16/40-65"),
        # The lowest class that covers the medium.
        ("ldm-rd122", 40, 21, regulator(60, t=40), {}, "RD 122 D 2211 25/40-40/T"),
        ("ldm-rd122", 40, 21, regulator(60, t=41), {}, "RD 122 D 2211 25/50-40/T"),
        ("ldm-rd122", 40, 21, regulator(60, t=51), {}, "RD 122 D 2211 25/150-40/T"),
        ("teplosila-rdt-classic", 25, 6.3, regulator(170, p=1601), {}, "RDT-1-25-6,3-25"),
        # Code 20 takes at most 0,2 MPa; a fixed setting is only taken on request.
        ("ldm-rd122", 40, 21, regulator(30, drop=200), {}, "RD 122 D 2011 25/40-40/T"),
        ("ldm-rd122", 40, 21, regulator(30, drop=201), {}, "RD 122 D 2211 25/40-40/T"),
        ("ldm-rd122", 40, 21, regulator(20), {}, "RD 122 D 2011 25/40-40/T"),
        ("ldm-rd122", 40, 21, regulator(20), {"range": "11"}, "RD 122 D 1111 25/40-40/T"),
        ("ldm-rd122", 15, 1.6, regulator(350), {"impulse": "4", "connection": "F"}, "RD 122 D 3343 25/40-15/F"),
        ("ldm-rd103", 15, 2, service("pressure-reducer", setpoint=50), {"body": "102"}, "RD 102 V11 16/40-15"),
        ("ldm-rv111", 32, 16, service(), {}, "RV 111 R 2311 16/40-32/T"),
        ("ldm-rv111", 15, 0.25, service("three-way"), {}, "RV 111 R 3317 16/40-15/T"),
        ("ldm-rv113", 50, 40, service(t=90), {}, "RV 113 R 4331-16/150-50"),
        ("teplosila-rdt-p", 25, 6.3, service("pressure-reducer", setpoint=170), {}, "RDT-P-1.2-25-6,3"),
        ("teplosila-rdt-s", 25, 6.3, service("back-pressure", p=1700, setpoint=1500), {}, "RDT-S-2.3-25-6,3-25"),
        ("teplosila-rdt-b", 15, 0.25, service("overflow", setpoint=10), {}, "RDT-B-0.1-15-0,25"),
        ("teplosila-trv", 25, 6.3, service(), {}, "TRV-25-6,3"),
        ("teplosila-trv3", 25, 6.3, service("three-way"), {}, "TRV-3-25-6,3"),
        ("danfoss-vfm2", 65, 63, service(), {}, "VFM 2 DN 65 Kvs 63"),
        ("danfoss-afp-vfg2", 25, 8, regulator(200, p=2000), {}, "VFG 2 DN 25 Kvs 8 PN 25 + AFP-9 0,5–3 бар"),
    ],
)
def test_type_codes(series_id, dn, kvs, need, wanted, code):
    assert designation(valve(series_id, dn, kvs, need, **wanted)) == code


def test_a_code_is_explained_in_its_own_order():
    rows = explanation(valve("ldm-rv111", 25, 10, service()))
    assert [signs for signs, _ in rows] == ["RV", "111", "R", "2", "3", "3", "1", "16", "40", "25", "T"]
    assert rows[-1][1] == "Присоединение: резьбовое"


def test_an_option_outside_the_code_is_explained_last():
    assert explanation(valve("teplosila-trv", 25, 6.3, service()))[-1] == ("", "Номинальное давление: PN 16")


def test_a_valve_of_the_case_has_only_its_own_name():
    assert (designation(Valve(25, 4, (), own_name="КР")), designation(Valve(25, 4, ()))) == ("КР", None)
    assert explanation(Valve(25, 4, ())) == []


def test_a_size_that_is_not_made_so_is_not_offered():
    assert valve("ldm-rv111", 15, 0.16, service("three-way")) is None
    assert valve("ldm-rv111", 25, 10, service(), characteristic="linear") is None
    assert valve("teplosila-rdt-classic", 125, 100, regulator(170), pn="25") is None


@pytest.mark.parametrize(
    ("dn", "kvs", "drop", "name", "force"),
    [
        (65, 63, 100, "Siemens", 700),
        (65, 63, 101, "Belimo", 800),
        (65, 63, 500, "LDM", 2500),
        (100, 160, 35, "Ekorex", 2000),
        (150, 360, 999, "Ekorex", 4000),
    ],
)
def test_the_weakest_actuator_that_closes_or_else_the_nearest(dn, kvs, drop, name, force):
    actuator = valve("ldm-rv113", dn, kvs, service(drop=drop)).actuator
    assert (actuator.name, actuator.force.value) == (name, force)


def test_one_execution_suits_the_duties_of_all_modes():
    found = valve("ldm-rv113", 65, 63, service(t=30, drop=50, others=(service(t=130, drop=300),)))
    assert (designation(found), found.actuator.force.value) == ("RV 113 R 4331-16/150-65", 1600)
    # Alone, 40 kPa would get 15–60; only 30–210 also holds 150.
    spring = valve("ldm-rd122", 25, 10, regulator(40, others=(regulator(150),)))
    assert designation(spring).startswith("RD 122 D 23")


LIMITED = series(pn="16", t_max='"120 °C"', dp_max='"2 бар"', setting='["50 кПа", "1 бар"]')


def outcomes(found, need):
    return {check.id: check for check in limit_checks(valve(found, 25, 10, need), need)}


@pytest.mark.parametrize(
    ("need", "check_id", "status"),
    [
        (service(p=1600), "pn", "ok"),
        (service(p=1601), "pn", "failed"),
        (service(), "pn", "skipped"),
        (Service("two-way", var(16.3, KGF_CM2)), "pn", "ok"),
        (Service("two-way", var(16.4, KGF_CM2)), "pn", "failed"),
        (service(t=120), "temperature", "ok"),
        (service(t=121), "temperature", "failed"),
        (service(), "temperature", "skipped"),
        (service(drop=200), "dp_max", "ok"),
        (service(drop=201), "dp_max", "failed"),
        (service(), "dp_max", "skipped"),
        (service(drop=200, closing_drop_known=False), "dp_max", "skipped"),
        (service(drop=201, closing_drop_known=False), "dp_max", "failed"),
        (service(setpoint=50), "setting", "ok"),
        (service(setpoint=100), "setting", "ok"),
        (service(setpoint=49), "setting", "failed"),
        (service(setpoint=101), "setting", "failed"),
    ],
)
def test_limits(need, check_id, status):
    assert outcomes(LIMITED, need)[check_id].status == status


def test_a_failed_setting_prints_only_the_broken_bound():
    assert plain(outcomes(LIMITED, service(setpoint=101))["setting"].condition) == "x = 101 кПа > 100 кПа"


def test_limits_that_the_catalog_lacks_are_not_checked():
    found = outcomes(series(), service(p=1, t=1, drop=1, setpoint=1))
    assert {key: check.status for key, check in found.items()} == dict.fromkeys(
        ["pn", "temperature", "dp_max", "setting"], "skipped"
    )
    assert all(check.comment.startswith("В каталоге нет") for check in found.values())


@pytest.mark.parametrize(("body", "check_id"), [("1 бар", "dp_max"), ("3 бар", "actuator")])
def test_the_lower_of_the_body_and_the_actuator_binds(body, check_id):
    found = series('[[actuator]]\nname = "ЭП"\nforce = "1 кН"\ndp_max = { 25 = "2 бар" }', dp_max=f'"{body}"')
    assert outcomes(found, service(drop=250))[check_id].status == "failed"


def test_an_assumed_figure_is_warned_of():
    assert outcomes("ldm-rv111", service(t=90))["assumed_temperature"].status == "warning"
    assert "assumed_temperature" not in outcomes("ldm-rv111", service(t=30))
