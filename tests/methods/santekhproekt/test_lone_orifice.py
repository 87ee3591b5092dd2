"""An orifice by itself. Bores are worked out by d = 10·(G²/H)^¼, with G in t/h and H in metres of water."""

import io

import openpyxl
import pytest

import kvreport
from kvreport.formula.blocks import Part
from kvreport.formula.text import plain
from kvreport.project.specification import specification
from kvreport.project.summary import summary_table
from tests.support.cases import calculated, check, loop_result, one_loop, problems

MODES = (
    one_loop("orifice", dp_orifice='"20 м вод. ст."') + 'mode = [{ name = "Зима" }, { name = "Излом", flow = "9 т/ч" }]'
)


def test_the_bore():
    loop = loop_result("orifice")
    assert loop.values["orifice_bore"] == pytest.approx(10 * (5**2 / 10) ** 0.25)
    assert (loop.status, loop.designation, loop.valve, loop.kvs) == ("ok", "Диафрагма Ø12,6 мм", None, None)
    assert plain(loop.sheet.parts[Part.CONCLUSION][0].text).startswith("К установке принята дроссельная диафрагма")


def test_a_bore_that_would_clog_is_split_between_two_plates():
    result = calculated(one_loop("orifice", flow='"0,25 т/ч"'))
    assert result.loops[0].values["orifice_bore"] == pytest.approx(10 * (0.25**2 / 5) ** 0.25)
    assert [item.count for item in specification(result).items] == [2]


def test_the_widest_bore_governs_and_the_other_mode_is_told_what_it_gets():
    (loop,) = calculated(MODES).loops
    assert (loop.mode, loop.designation) == ("Излом", "Диафрагма Ø14,2 мм")
    assert loop.values["orifice_bore"] == pytest.approx(14.186, rel=1e-4)
    assert loop.modes[0].values["dp_actual"] == pytest.approx(9.80665 * 5**2 * (10 / 14.2) ** 4)
    assert check(loop, "orifice_drop").status == "warning"


def test_it_is_in_the_summary_the_specification_and_the_workbook():
    result = calculated(MODES)
    row = [plain(cell) for cell in summary_table(result.loops).rows[0]]
    assert {"196,1", "Диафрагма Ø14,2 мм", "Принята, есть замечания"} <= set(row)
    (item,) = specification(result).items
    assert plain(item.name) == "Диафрагма дроссельная, диаметр отверстия 14,2 мм"
    book = openpyxl.load_workbook(io.BytesIO(kvreport.render_xlsx(result)))
    assert "Диафрагма Ø14,2 мм" in {cell.value for row in book["Контуры"] for cell in row}


def test_diff_reports_a_new_bore(tmp_path):
    case = tmp_path / "case.toml"
    case.write_text(one_loop("orifice"), "utf-8")
    (tmp_path / "case.results.toml").write_text(kvreport.record_text(calculated(one_loop("orifice"))), "utf-8")
    case.write_text(one_loop("orifice", flow='"9 т/ч"'), "utf-8")
    (change,) = kvreport.diff(case, output=tmp_path).loops
    assert [(fact.key, fact.after) for fact in change.valve] == [("designation", "Диафрагма Ø16,9 мм")]


@pytest.mark.parametrize(("key", "value"), [("catalog", '"ldm-rv111"'), ("margin", "1.2")])
def test_the_keys_of_a_valve_are_refused(key, value):
    (problem,) = problems(one_loop("orifice", **{key: value}))
    assert f"неизвестный ключ «{key}»" in problem


def test_a_default_series_and_margin_do_not_reach_it():
    text = '[defaults]\ncatalog = "ldm-rv111"\nmargin = 1.2\n' + one_loop("orifice")
    assert calculated(text).loops[0].status == "ok"
