"""The key `actuator`, and the lines of the specification, against the makers' tables."""

import pytest

import kvreport
from kvreport.project.specification import specification
from tests.support.cases import calculated, check, one_loop
from tests.support.hot_water import CIRCUIT, case, loop, required

FULL = '{ voltage = "24 В", signal = "analogue", fail_safe = true }'


def lines(text, **options):
    result = kvreport.calculate(kvreport.parse_case(text, **options))
    return [(item.mark, item.article, item.mass, item.count) for item in specification(result).items]


def test_a_valve_with_its_actuator():
    text = case("teplosila-trv", flow='"10 м³/ч"', p_in='"18 бар изб."', actuator=FULL, **CIRCUIT)
    assert lines(text) == [("TRV-32-12,5-25", "", 11.2, 1), ("TSL-1600-25-2AR-24-IP67", "303R-H", None, 1)]
    valve = specification(calculated(text)).items[0]
    assert (valve.cells[7], valve.remark) == ("11,2", "Масса указана с приводом")
    assert "строительная длина 180\u00a0мм" in valve.name


def test_a_default_serves_valves_and_passes_regulators_by():
    text = f"[defaults]\nactuator = {FULL}\n" + case("teplosila-trv", **CIRCUIT) + one_loop("dp-regulator")
    valve, regulator = calculated(text).loops
    assert (valve.as_json()["actuator"]["fail_safe"], regulator.valve.actuator) == (True, None)
    with pytest.raises(kvreport.InputError, match="actuator"):
        kvreport.parse_case(one_loop("dp-regulator", actuator=FULL))


@pytest.mark.parametrize("order", ['{ voltage = "25 В" }', '{ signal = "modbus" }', "{ fail_safe = 1 }", '"TSL"'])
def test_a_bad_order(order):
    with pytest.raises(kvreport.InputError, match="actuator"):
        kvreport.parse_case(case(actuator=order))


def test_if_none_fits_the_check_says_what_there_is():
    result = loop("teplosila-trv", select="{ dn = 125 }", actuator=FULL, **CIRCUIT)
    found = check(result, "actuator_model")
    assert (result.valve, found.status) == (None, "failed")
    assert "TSL-3000-60-2A-24-IP67" in found.message


def test_what_the_catalog_does_not_say_of_an_actuator_is_required():
    assert required(loop(actuator='{ signal = "analogue" }', **CIRCUIT), "actuator_model") == (
        "skipped",
        "привод: сигнал аналоговый",
    )


def test_a_regulator_in_parts():
    """Kv 4.5 gives DN 20; 170 kPa is nearest the middle of 0.5–3 bar."""
    found = lines(one_loop("dp-regulator", catalog='"danfoss-afp-vfg2"', select='{ pn = "25" }'))
    assert [line[1::2] for line in found] == [("065B2402", 1), ("003G1015", 1), ("003G1391", 2)]


@pytest.mark.parametrize(("spring", "mass"), [("0.1", 17.5), ("1.1", 13.5)])
def test_the_mass_of_a_regulator_follows_its_execution(spring, mass):
    select = f'{{ dn = 25, range = "{spring}" }}'
    text = one_loop("dp-regulator", catalog='"teplosila-rdt"', select=select, losses='{ system = "60 кПа" }')
    assert lines(text)[0][2] == mass


def test_a_set_is_one_line():
    assert lines(case("adl-km125f", **CIRCUIT)) == [("КМ125Ф DN 50 Kvs 40", "FN03A628982", None, 1)]


@pytest.mark.parametrize(("drop", "actuator", "kvs"), [(390, "AME 655", 630), (450, "AMV(E) 85/86", 535.5)])
def test_the_stronger_actuator_of_vfm2_lowers_its_kvs(drop, actuator, kvs):
    result = loop(
        "danfoss-vfm2", select="{ dn = 200 }", **CIRCUIT | {"dp_available": f'"{drop} кПа"'}, valve="{ z = 0.9 }"
    )
    assert (result.designation, result.valve.actuator.name) == ("VFM 2 DN 200 Kvs 630", actuator)
    assert result.kvs == pytest.approx(kvs)


@pytest.mark.parametrize(("service", "force"), [("mixing", 1600), ("diverting", 2200)])
def test_a_diverting_valve_needs_a_stronger_actuator(service, force):
    """At DN 50, TSL-1600 closes 5.8 bar mixing and 2.9 bar diverting."""
    keys = CIRCUIT | {"dp_available": '"300 кПа"', "select": f'{{ dn = 50, service = "{service}" }}'}
    assert loop("teplosila-trv3", "mixing", **keys).valve.actuator.force.value == force


def test_a_price_list_gives_the_code(tmp_path):
    table = "Обозначение;Артикул;Масса, кг\nRV 113 R 4331-16/150-50;А-7;12,5\n".encode()
    (tmp_path / "rv.toml").write_text(kvreport.import_catalog(table, "a.csv", complete="ldm-rv113").text, "utf-8")
    assert lines(case(), catalogs=tmp_path)[0] == ("RV 113 R 4331-16/150-50", "А-7", 12.5, 1)
