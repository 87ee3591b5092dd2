import pytest

from kvreport.formula.blocks import Part
from tests.support.cases import check, loop_result
from tests.support.network import KGF
from tests.support.notes import devices, prose

#: Saturation pressures at 130 and 70 °C, kgf/cm², from steam tables.
SUPPLY, RETURN = 2.756, 0.3182


def exchanger(**keys):
    return loop_result("heat-exchanger", **keys)


@pytest.mark.parametrize(
    ("keys", "subcooling", "pipe"),
    [
        ({}, SUPPLY - 0.25 - RETURN, "обратном"),
        ({"p_start": '"7,9 ата"'}, SUPPLY - 0.25 - RETURN, "обратном"),
        ({"p_start": '"7,9 ата"', "cavitation": '"actual"'}, 7.9 - 0.25 - RETURN, "обратном"),
        ({"p_start": '"8 ата"'}, 8 - 0.25 - SUPPLY, "подающем"),
    ],
)
def test_the_two_notes_on_cavitation(keys, subcooling, pipe):
    loop = exchanger(dp_available='"4,5 кгс/см²"', **keys)
    assert loop.values["dp_valve"] == pytest.approx(0.5 * subcooling * KGF, rel=1e-3)
    assert loop.values["dp_valve"] + loop.values["dp_orifice"] == pytest.approx(4.25 * KGF)
    assert f"на {pipe} трубопроводе" in prose(loop, Part.CONCLUSION)


def test_chilled_water_has_no_estimate():
    keys = {"t_supply": '"7 °C"', "t_return": '"12 °C"'}
    blind, known = exchanger(**keys), exchanger(**keys, p_start='"3 ата"')
    assert (check(blind, "cavitation").status, blind.values["dp_orifice"]) == ("skipped", 0)
    assert "p_start" in check(blind, "cavitation").message
    assert known.values["dp_cavitation"] == pytest.approx(0.5 * (3 - 0.25 - 0.0143) * KGF, rel=1e-3)


def test_a_glycol_is_checked_at_its_real_pressure():
    keys = {"medium": '"ethylene-glycol 40 %"', "t_supply": '"80 °C"', "t_return": '"60 °C"'}
    assert check(exchanger(**keys), "cavitation").status == "skipped"
    assert check(exchanger(**keys, p_start='"4 ата"'), "cavitation").status == "ok"


@pytest.mark.parametrize(
    ("keys", "check_id"),
    [({"p_start": '"2,5 ата"'}, "boiling"), ({"p_start": '"8,2 ата"', "t_supply": '"170 °C"'}, "cavitation")],
)
def test_too_little_pressure(keys, check_id):
    assert check(exchanger(**keys), check_id).status == "failed"


def test_a_valve_with_a_lower_kc_than_the_method_assumes():
    keys = {"catalog": '"1979-rt"', "dp_available": '"2 кгс/см²"'}
    assert "kc = 0.4" in check(exchanger(**keys), "cavitation").message
    advised = exchanger(**keys, valve="{ kc = 0.4 }")
    assert check(advised, "cavitation").status == "ok"
    assert advised.values["dp_valve"] == pytest.approx(0.4 * (SUPPLY - 0.25 - RETURN) * KGF, rel=1e-3)


def test_the_small_load_orifice_replaces_the_one_against_cavitation():
    loop = exchanger(flow='"1 м³/ч"', dp_available='"2 кгс/см²"')
    assert loop.values["kv"] == pytest.approx((0.5 * (SUPPLY - 0.25 - RETURN)) ** -0.5, rel=1e-3)
    assert loop.values["dp_orifice"] == pytest.approx((1.75 - (3 / 4) ** 2) * KGF)
    assert len(loop.sheet.accessories) == 1


def test_a_pinned_large_size_is_not_a_small_load():
    assert exchanger(select="{ kvs = 40 }").values["dp_orifice"] == 0


def test_a_narrow_bore_becomes_two_orifices():
    # 0.15 t/h and 4.873 m give 2.607 mm; two plates at half the head, 3.100 mm.
    loop = exchanger(flow='"0,15 м³/ч"')
    assert loop.values["orifice_bore"] == pytest.approx(3.100, abs=1e-3)
    assert (loop.sheet.accessories[0].count, len(devices(loop, "orifice"))) == (2, 2)
    assert check(loop, "orifice").status == "ok"
    assert check(exchanger(flow='"0,1 м³/ч"'), "orifice").status == "warning"


def test_an_orifice_as_wide_as_the_pipe():
    def loop(excess):
        return exchanger(dp_available=f'"{0.25 + 1.094 + excess} кгс/см²"', pipe_od='"26 мм"')

    assert (loop(0.005).sheet.accessories, loop(0.005).status) == ([], "ok")
    assert "не ставят" in prose(loop(0.005))
    assert check(loop(0.05), "orifice").status == "warning"
