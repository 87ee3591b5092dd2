import pytest

from tests.support.cases import check, loop_result
from tests.support.network import KGF
from tests.support.notes import devices, figures, prose

#: Example 4.4.1.
EXAMPLE = {"catalog": '"1979-rt"', "equipment": '"after"', "height_over_end": '"1 м"', "height_over_valve": '"2,5 м"'}
OIL = '{ name = "мазут", density = "0,99 г/см³", viscosity = "1,14 см²/с", vapor_pressure = "0,1 ата" }'


def series(**keys):
    return loop_result("series", **keys)


def test_a_series_without_the_wanted_characteristic_shows_the_way_out():
    loop = series(**EXAMPLE)
    assert check(loop, "characteristic").status == "warning"
    assert loop.values["n_cavitating"] == pytest.approx(1.11, abs=0.005)  # step 17 of the example
    assert 'cavitation = "allow"' in prose(loop)


def test_allowed_cavitation_is_a_warning():
    loop = series(**EXAMPLE, cavitation='"allow"')
    assert (check(loop, "cavitation").status, check(loop, "characteristic").status) == ("warning", "ok")


def test_allowing_cavitation_needs_kc_max():
    loop = series(catalog=None, valve="{ dn = 40, kvs = 25, kc = 0.4 }", cavitation='"allow"')
    assert check(loop, "cavitation").status == "ok"
    assert "kc_max" in prose(loop)


def test_the_characteristic_follows_n_unless_the_case_pins_it():
    free, pinned = (
        series(flow='"12 м³/ч"', p_end='"3 ата"'),
        series(flow='"12 м³/ч"', p_end='"3 ата"', select='{ characteristic = "linear" }'),
    )
    assert free.values["n"] > 1.24
    assert (free.characteristic, check(free, "characteristic").status) == ("equal-percentage", "ok")
    assert (pinned.characteristic, check(pinned, "characteristic").status) == ("linear", "warning")
    labels = [curve.label for curve in figures(free)[0].content[1].curves]
    assert labels[:2] == ["Равнопроцентная (принята)", "Линейная"]


def test_each_size_is_tried_with_its_own_kc():
    # P1 − Pн = 6.574. With Kc 0.27, Kvs 12 needs 1.4·12/√1.775 = 12.6; with 0.4 it would have done.
    loop = series(catalog='"1979-t"', flow='"12 м³/ч"')
    assert loop.kvs == 32
    assert loop.values["dp_cavitation"] == pytest.approx(0.31 * 6.574 * KGF, rel=1e-3)


def test_viscosity_steps_up_the_size():
    # Without ψ, 1.4·1.4·√(0.99/4.78) = 0.892 fits Kvs 1; Re = 289 adds 19 %.
    keys = {"catalog": '"1979-pou8"', "flow": '"1,4 м³/ч"', "medium": OIL}
    assert (series(**keys, psi=1).kvs, series(**keys).kvs) == (1, 1.6)


def test_a_makers_z_serves_as_kc():
    loop = series(catalog=None, valve="{ dn = 40, kvs = 25, z = 0.55 }")
    assert loop.values["dp_valve"] == pytest.approx(0.55 * 6.574 * KGF, rel=1e-3)


@pytest.mark.parametrize(
    ("keys", "named"),
    [
        ({"catalog": None}, "kc"),
        ({"temperature": None}, "temperature"),
        ({"p_start": None, "p_end": None, "dp_available": '"5,2 кгс/см²"'}, "p_start"),
    ],
)
def test_unchecked_cavitation_names_what_is_missing(keys, named):
    loop = series(**keys)
    assert check(loop, "cavitation").status == "skipped"
    assert named in check(loop, "cavitation").message
    assert (loop.values["dp_valve"], loop.values["dp_orifice"]) == pytest.approx((4.78 * KGF, 0))
    assert not devices(loop, "orifice")


@pytest.mark.parametrize(
    ("keys", "check_id", "status"),
    [
        ({"temperature": '"180 °C"'}, "boiling", "failed"),
        ({"height_over_valve": '"-100 м"'}, "p_in", "failed"),
        ({"flow_min": '"19 м³/ч"'}, "flow_min", "failed"),
        ({"flow": '"900 м³/ч"'}, "capacity", "failed"),
        ({"p_end": '"2 кгс/см² абс."'}, "outlet_pressure", "warning"),
        ({"flow_min": '"0,1 м³/ч"', "p_end": '"3 ата"'}, "travel", "warning"),
    ],
)
def test_impossible_or_doubtful_data(keys, check_id, status):
    loop = series(**keys)
    assert check(loop, check_id).status == status
    assert bool(loop.sheet.accessories) == (status != "failed")


def test_no_losses_at_all():
    loop = series(dp_line_before=None, dp_line_after=None, dp_equipment=None, temperature='"20 °C"', p_end='"8 ата"')
    assert (loop.values["n"], loop.characteristic) == (0, "linear")


def test_equipment_of_unstated_place_follows_the_valve_and_warns_where_that_matters():
    loop = series(equipment=None)
    assert (loop.values["p_in"], check(loop, "equipment").status) == (pytest.approx(9.55 * KGF), "warning")
    assert "equipment" not in {found.id for found in series(equipment=None, p_end='"8 ата"').checks}
