"""Each check of the maker methods in each of its states. A loop is its method's starter with the given keys."""

import pytest

from tests.support.cases import check, loop_result
from tests.support.notes import statuses

DP, REDUCER, BACK, OVERFLOW = "dp-regulator", "pressure-reducer", "back-pressure", "overflow"
TWO, MIX = "two-way", "mixing"
TRV, TRV3 = {"catalog": "teplosila-trv"}, {"catalog": "teplosila-trv3"}
RD122, RV113 = {"catalog": "ldm-rd122"}, {"catalog": "ldm-rv113"}
OWN = {"catalog": None, "valve": "{ kvs = 100 }"}
ONLY_DROP = {"dp_available": None, "losses": None, "dp_valve": "18 кПа"}


def toml(keys):
    return {k: v if v is None or v[0] in "{[" or v in ("true", "false") else f'"{v}"' for k, v in keys.items()}


def heater(loss, **keys):
    return {"dp_available": None, "dp_valve": "20 кПа", "losses": f'{{ heat_exchanger = "{loss} кПа" }}', **keys}


CASES = [
    # Water boils at 150 °C below 476,1 kPa absolute, 374,8 gauge.
    *((m, {}, "boiling", "ok") for m in (DP, REDUCER, BACK, OVERFLOW, TWO, MIX)),
    *((m, {"temperature": None}, "boiling", "skipped") for m in (DP, REDUCER, BACK, OVERFLOW, TWO, MIX)),
    *((m, {"p_in": None}, "boiling", "skipped") for m in (DP, OVERFLOW, TWO, MIX)),
    *((m, {"temperature": "150 °C", "p_in": "374 кПа изб."}, "boiling", "failed") for m in (DP, BACK, TWO, MIX)),
    (TWO, {"temperature": "150 °C", "p_in": "376 кПа изб."}, "boiling", "ok"),
    (REDUCER, {"temperature": "180 °C"}, "boiling", "failed"),
    (TWO, {"temperature": "150 °C", "p_in": "390 кПа изб."}, "outlet_pressure", "warning"),
    # Nothing is left for the valve.
    (DP, {"dp_available": "185 кПа"}, "dp_valve", "failed"),
    (TWO, {"dp_available": "22 кПа"}, "dp_valve", "failed"),
    (TWO, {"losses": None, "dp_valve": "41 кПа"}, "dp_valve", "failed"),
    (MIX, {"dp_available": "0,3 бар"}, "dp_valve", "failed"),
    (REDUCER, {"p_out": "9 бар изб."}, "dp_valve", "failed"),
    (REDUCER, {"dp_design": "3,1 бар"}, "dp_valve", "failed"),
    (BACK, {"p_out": "5 бар изб."}, "dp_valve", "failed"),
    (OVERFLOW, {"losses_outside": '{ pipes = "120 кПа" }'}, "dp_valve", "failed"),
    (TWO, {"flow_min": "4 м³/ч"}, "flow_min", "failed"),
    *((m, {}, "capacity", "ok") for m in (DP, REDUCER, BACK, OVERFLOW, TWO, MIX)),
    *((m, {"flow": "900 м³/ч"}, "capacity", "failed") for m in (DP, REDUCER, BACK, OVERFLOW, TWO, MIX)),
    *((m, {}, key, "ok") for m in (DP, REDUCER, TWO, MIX) for key in ("pn", "temperature", "velocity")),
    *((m, {"p_in": "26 бар изб."}, "pn", "failed") for m in (DP, REDUCER, TWO, MIX)),
    *((m, {"p_in": None}, "pn", "skipped") for m in (DP, TWO, MIX)),
    *((m, {"temperature": "151 °C"}, "temperature", "failed") for m in (DP, REDUCER, TWO, MIX)),
    *((m, {"temperature": None}, "temperature", "skipped") for m in (DP, REDUCER, TWO, MIX)),
    *((m, {"velocity_limit": "0,5 м/с"}, "velocity", "warning") for m in (DP, REDUCER, TWO, MIX)),
    *((m, OWN, key, "skipped") for m in (DP, REDUCER, TWO, MIX) for key in ("pn", "dp_max", "velocity")),
    # RV 111 of Kvs 10 closes against 200 kPa, and its larger sizes against less.
    (TWO, {"dp_available": "200 кПа", "losses": '{ pipes = "182 кПа" }'}, "dp_max", "ok"),
    (TWO, {"dp_available": "201 кПа", "losses": '{ pipes = "183 кПа" }'}, "dp_max", "failed"),
    (TWO, ONLY_DROP, "dp_max", "skipped"),
    (DP, {}, "dp_max", "skipped"),
    (MIX, {}, "actuator", "ok"),
    (MIX, {"p_in": "12 бар изб.", "dp_available": "970 кПа", "losses": '{ pipes = "965 кПа" }'}, "actuator", "failed"),
    (MIX, {"dp_available": None, "losses": None, "dp_valve": "5 кПа"}, "actuator", "skipped"),
    (MIX, {}, "dp_standing", "ok"),
    (MIX, {"dp_available": "401 кПа", "losses": '{ pipes = "396 кПа" }'}, "dp_standing", "warning"),
    *((m, {}, "setting", "ok") for m in (DP, REDUCER, BACK, OVERFLOW)),
    *((m, OWN, "setting", "skipped") for m in (DP, REDUCER, BACK, OVERFLOW)),
    (DP, {"losses": '{ valve = "19 кПа" }'}, "setting", "failed"),
    (REDUCER, {"p_in": "14 бар изб.", "p_out": "11 бар изб."}, "setting", "failed"),
    (BACK, {"p_in": "16 бар изб.", "p_out": "14 бар изб."}, "setting", "failed"),
    (OVERFLOW, {"setpoint": "7 кПа"}, "setting", "failed"),
    # 215 kPa across Z = 0,6 at 95 °C (84,6 kPa) needs 443 kPa absolute, 341,6 gauge.
    (DP, {"p_in": "343 кПа изб."}, "cavitation", "ok"),
    (DP, {"p_in": "340 кПа изб."}, "cavitation", "failed"),
    (DP, {"p_in": None}, "cavitation", "skipped"),
    (DP, RD122, "cavitation", "skipped"),
    # A reducer is sized on 1 bar, but cavitates by its full drop: Z = 0,55 allows 550 kPa.
    (REDUCER, {"catalog": "teplosila-rdt-p", "p_out": "3,6 бар изб."}, "cavitation", "ok"),
    (REDUCER, {"catalog": "teplosila-rdt-p", "p_out": "3,4 бар изб."}, "cavitation", "failed"),
    (REDUCER, {}, "cavitation", "skipped"),
    (BACK, {"p_out": "1 бар изб."}, "cavitation", "failed"),
    (OVERFLOW, {"p_in": "1,25 бар изб."}, "cavitation", "failed"),
    (TWO, TRV, "cavitation", "ok"),
    (TWO, TRV | {"temperature": "150 °C", "p_in": "4 бар изб."}, "cavitation", "failed"),
    (TWO, {}, "cavitation", "skipped"),
    (MIX, TRV3, "cavitation", "ok"),
    (MIX, TRV3 | {"temperature": "150 °C", "p_in": "380 кПа изб."}, "cavitation", "failed"),
    (MIX, {}, "cavitation", "skipped"),
    # Above 250 kPa an RD 122 belongs in the supply line.
    (DP, RD122 | {"dp_available": "435 кПа", "position": "return"}, "position", "ok"),
    (DP, RD122 | {"dp_available": "436 кПа", "position": "return"}, "position", "warning"),
    (DP, RD122 | {"dp_available": "436 кПа"}, "position", "ok"),
    # The open valve loses 12,25 kPa.
    (TWO, {}, "authority", "ok"),
    (TWO, {"dp_available": "41 кПа"}, "authority", "warning"),
    (TWO, ONLY_DROP, "authority", "skipped"),
    # Kvs/Kv,min = 10·√0,4/Qmin is 50 at 0,1265 m³/h.
    (TWO, {"flow_min": "0,127 м³/ч"}, "control_ratio", "ok"),
    (TWO, {"flow_min": "0,126 м³/ч"}, "control_ratio", "failed"),
    (TWO, {"flow_min": None}, "control_ratio", "skipped"),
    (TWO, TRV, "control_ratio", "skipped"),
    (TWO, ONLY_DROP, "control_ratio", "skipped"),
    (TWO, ONLY_DROP | {"flow_min": "0,05 м³/ч"}, "control_ratio", "failed"),
    (TWO, {}, "travel", "ok"),
    (TWO, {"flow_min": "0,1 м³/ч"}, "travel", "warning"),
    (TWO, TRV, "travel", "skipped"),
    (MIX, {}, "travel", "ok"),
    (MIX, TRV3, "travel", "skipped"),
    # СП 510, 8.2.8, with 20 kPa across the valve.
    (TWO, heater(10, water_heater="true"), "heater_loss", "ok"),
    (TWO, heater(11, water_heater="true"), "heater_loss", "warning"),
    (TWO, heater(20, water_heater="true"), "heater_loss", "failed"),
    (TWO, heater(19), "heater_loss", "ok"),
    (TWO, heater(20), "heater_loss", "warning"),
    (TWO, heater(20, water_heater="false"), "heater_loss", None),
    (TWO, ONLY_DROP | {"water_heater": "true"}, "heater_loss", "skipped"),
    (TWO, ONLY_DROP, "heater_loss", None),
]


@pytest.mark.parametrize(("method", "keys", "check_id", "status"), CASES)
def test_a_check(method, keys, check_id, status):
    loop = loop_result(method, **toml(keys))
    assert statuses(loop).get(check_id) == status
    if status == "failed":
        assert loop.status == "failed"
    if status in ("failed", "warning", "skipped"):
        assert check(loop, check_id).comment


@pytest.mark.parametrize(("method", "check_id", "clause"), [(DP, "cavitation", "5.8"), (TWO, "heater_loss", "8.2.8")])
def test_sp_510_is_cited_by_clause(method, check_id, clause):
    citation = check(loop_result(method), check_id).citation
    assert citation.source.entry.startswith("СП 510.1325800.2022")
    assert citation.clause == f"пункт {clause}"


def test_a_loss_above_half_is_remarked_on_even_where_it_passes():
    assert "не больше половины" in check(loop_result(TWO, **toml(heater(11))), "heater_loss").message
