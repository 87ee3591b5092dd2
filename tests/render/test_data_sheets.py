"""The page that goes to the supplier."""

import io

import openpyxl
import pytest

import kvreport
from kvreport.formula.text import plain
from kvreport.methods.registry import METHODS
from kvreport.project.data_sheets import data_sheets
from kvreport.project.specification import specification
from tests.support.cases import calculated, one_loop
from tests.support.sheets import note, sheets

PROJECT = '[project]\ncode = "26-ТМ.РР"\nspecification = true\ndata_sheets = true\n'
VALVE = """
[[loop]]
tag = "РК-1"
method = "two-way"
catalog = "teplosila-trv"
flow = "6 м³/ч"
temperature = "20 °C"
p_in = "6 бар изб."
dp_valve = "25 кПа"
pipe_od = "57 мм"
actuator = { voltage = "24 В" }
mode = [{ name = "Зима" }, { name = "Лето", flow = "3 м³/ч" }]
"""


def rows(text, index=0):
    sheet = list(data_sheets(calculated(PROJECT + text)))[index]
    return [(plain(row.title), *row.entries) for group in sheet.groups for row in group.rows]


def entry(found, title):
    return next(row[1:] for row in found if row[0].startswith(title))


def test_it_holds_the_duty_by_mode_the_pipe_the_type_and_the_actuator():
    found = rows(VALVE)
    assert entry(found, "Среда") == ("вода",)
    assert entry(found, "Расход,") == (6, 3)
    assert entry(found, "Температура среды") == (20,)
    assert entry(found, "Давление на входе, кПа изб.") == pytest.approx((600,))
    # 1.1 · 6 / √0.25 = 13.2
    assert entry(found, "Требуемая Kv") == pytest.approx((13.2, 6.6), rel=2e-3)
    assert plain(*entry(found, "Наружный диаметр")) == "57 мм"
    assert entry(found, "Обозначение")[0].startswith("TRV-")
    assert entry(found, "Модель")[0].startswith("TSL-")
    assert plain(*entry(found, "По заданию")) == "питание 24 В"


def test_every_condition_is_there_to_confirm():
    required = calculated(VALVE).loops[0].requirements
    assert required
    assert [plain(row[1]).lower() for row in rows(VALVE) if row[0] == "Подтвердить"] == [
        plain(text).lower() for text in required
    ]


@pytest.mark.parametrize("keys", [{"catalog": None}, {"flow": '"900 м³/ч"'}], ids=["no series", "nothing fits"])
def test_without_a_size_the_supplier_is_asked_for_one(keys):
    found = rows(one_loop("two-way", **keys))
    assert entry(found, "Обозначение") == ("не выбрано; подбирает поставщик",)
    assert entry(found, "Условная пропускная")[0].startswith("не менее")


@pytest.mark.parametrize("method", METHODS)
def test_every_valve_gets_one_and_an_orifice_none(method):
    assert len(list(data_sheets(calculated(PROJECT + one_loop(method))))) == (method != "orifice")


def test_there_are_none_unless_asked_for():
    result = calculated(VALVE)
    assert not list(data_sheets(result))
    assert "опросный" not in specification(result).items[0].mark


def test_the_specification_names_the_sheets_of_summed_valves():
    twins = one_loop("dp-regulator") + one_loop("dp-regulator", tag='"РПД-2"')
    [item] = specification(calculated(PROJECT + twins)).items
    assert item.mark == "RDT-1-25-6,3; опросные листы 26-ТМ.ОЛ1, 26-ТМ.ОЛ2"


def test_in_the_pdf_it_is_a_document_of_one_sheet_after_the_specification():
    *_, listed, page = sheets(note(f'{PROJECT}detail = "brief"\n{VALVE}'))
    assert "26-ТМ.ОЛ1" in listed.text()
    assert page.text().startswith("Опросный лист. РК-1")
    assert page.text(85, 252, 205, 267) == "26-ТМ.ОЛ1"
    assert [page.text(left, 272, right, 277) for left, right in ((170, 185), (185, 205))] == ["", "1"]
    assert page.text(163, 28, 200, 250) == "Ответ поставщика"
    assert not page.strays(40)


def test_in_the_workbook_figures_are_numbers_and_the_answers_are_blank():
    tag = "=1+1 [а/б]:" + "я" * 25
    book = openpyxl.load_workbook(io.BytesIO(kvreport.render_xlsx(calculated(PROJECT + VALVE.replace("РК-1", tag)))))
    sheet = book.worksheets[-1]
    assert sheet.title == "ОЛ1 =1+1 _а_б__" + "я" * 16
    table = {row[0]: row[1:] for row in sheet.iter_rows(values_only=True)}
    assert table.pop("Параметр") == ("Зима", "Лето", "Ответ поставщика")
    assert table["Расход, м³/ч"] == (6, 3, None)
    assert table["Среда"] == ("вода", None, None)
    assert {row[-1] for row in table.values()} == {None}
