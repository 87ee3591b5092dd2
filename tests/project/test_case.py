"""A case as a whole: its flaws, its results and its summary."""

import json

import pytest

import kvreport
from kvreport.formula.text import plain
from kvreport.project.summary import summary_table
from tests.support.cases import calculated, loop_result, one_loop, problems

LOOP = one_loop("two-way")


@pytest.mark.parametrize(
    ("text", "line", "words"),
    [
        ("format = 1\n", 1, "нет ни одного контура"),
        ("format = 1\nloop = 5\n", 2, "[[loop]]"),
        ("format = 2\n" + LOOP, 1, "формат 2"),
        ("[default]\nmargin = 1.2\n" + LOOP, 1, "«defaults»"),
        ('[[loop]]\ntag = "РК"\n', 1, "нужен ключ method"),
        ('[[loop]]\nmethod = "twoway"\n', 2, "«two-way»"),
        ('[project]\npressure_basis = "gage"\n' + one_loop("two-way", p_in='"6 бар"'), 2, "«gauge»"),
        (LOOP + one_loop("two-way", tag='"PK-1"'), LOOP.count("\n") + 3, "уже есть в строке 3"),
    ],
)
def test_a_flaw_of_the_file(text, line, words):
    (problem,) = problems(text)
    assert problem.startswith(f"{line}: ")
    assert words in problem


def test_the_flaws_of_all_parts_come_together_in_the_order_of_lines():
    text = "[defaults]\nmargin = 0\n" + one_loop("two-way", flow="1") + '[[loop.mode]]\nname = "Лето"\np_in = 1\n'
    assert [problem.split(": ")[1] for problem in problems(text)] == ["margin", "flow", "p_in"]


def test_names_in_any_letter_case():
    text = '[project]\npressure_basis = "Absolute"\n' + one_loop("two-way", p_in='"6 бар"').replace(
        "two-way", "Two-Way"
    )
    (loop,) = calculated(text).loops
    assert (loop.method, loop.values["p_in"]) == ("two-way", 600)


def test_a_failed_loop_stops_no_other():
    calls = []
    case = kvreport.parse_case(one_loop("two-way", flow='"90 м³/ч"') + one_loop("overflow"))
    result = kvreport.calculate(case, progress=lambda *done: calls.append(done))
    assert ([loop.status for loop in result.loops], result.failed) == (["failed", "ok"], True)
    assert calls == [(1, 2), (2, 2)]
    assert {(finding.line, finding.message[:13]) for finding in result.findings()} == {(1, "РК-1: ошибка:")}


def test_the_json_keeps_its_format():
    found = json.loads(json.dumps(calculated(one_loop("dp-regulator")).as_json(), allow_nan=False))
    (loop,) = found.pop("loops")
    assert found == {"format": 1}
    fixed = {"tag": "РПД-1", "method": "dp-regulator", "status": "ok", "designation": "RDT-1-25-6,3"}
    assert loop.items() >= (fixed | {"dn": 25, "kvs": 6.3, "characteristic": None}).items()
    assert loop["values"]["kv"] == pytest.approx(6 / 2.15**0.5, rel=1e-12)
    assert (loop["values"]["setpoint"], loop["values"]["p_in"]) == pytest.approx((170, 901.325))
    assert {tuple(check) for check in loop["checks"]} == {
        ("id", "status", "message"),
        ("id", "status", "message", "requirement"),
    }


@pytest.mark.parametrize(
    ("keys", "verdict"),
    [
        ({}, "Принята при условии: Z не менее\u00a00,03"),  # 18/(701.3 − 1.1)
        ({"valve": "{ z = 0.5 }", "flow_min": None}, "Принята, проверена не полностью"),
        ({"valve": "{ z = 0.5 }"}, "Принята"),
        ({"dp_available": '"41 кПа"'}, "Принята при условии: Z не менее\u00a00,03. Есть замечания"),
        ({"flow_min": '"0,12 м³/ч"'}, "Не проходит проверку"),
        ({"flow": '"90 м³/ч"'}, "Не выбрана"),
        ({"catalog": None}, "Только расчёт"),
    ],
)
def test_the_summary_says_how_far_a_valve_can_be_trusted(keys, verdict):
    table = summary_table([loop_result("two-way", **keys)])
    assert table.rows[0][-1] == verdict
    assert bool(table.strong) == verdict.startswith("Не ")


def test_a_row_of_the_summary():
    (row,) = summary_table([loop_result("dp-regulator")]).rows
    assert [plain(cell) for cell in row[:-1]] == ["РПД-1", "6", "215", "4,501", "RDT-1-25-6,3", "25", "6,3"]
