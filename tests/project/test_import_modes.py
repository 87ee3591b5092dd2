"""Rows that share a tag become modes, and a form is not taken for a list."""

import pytest
import tomli

import kvreport
from kvreport import InputError
from tests.support.cases import calculated
from tests.support.tables import csv_bytes, workbook

HEADER = "Позиция;Метод;Серия;Режим;Расход, м3/ч;Располагаемый перепад, кПа;Потери в трубах, кПа"
WINTER = "РК-1;two-way;teplosila-trv;Зима;6;110;10"
SUMMER = "РК-1;two-way;teplosila-trv;Лето;4;35;10"
OTHER = "РК-2;two-way;teplosila-trv;;3;110;10"


def imported(*lines):
    return kvreport.import_table(csv_bytes(*lines), "t")


def refusal(data, **options):
    with pytest.raises(InputError) as caught:
        kvreport.import_table(data, "t", **options)
    (problem,) = caught.value.problems
    return str(problem)


@pytest.mark.parametrize(
    "rows",
    [(WINTER, SUMMER, OTHER), (WINTER, OTHER, SUMMER), (WINTER, ";;;Лето;4;35;10", OTHER)],
    ids=["repeated", "apart", "left empty"],
)
def test_rows_of_one_tag_are_modes(rows):
    result = imported(HEADER, *rows)
    first, second = tomli.loads(result.text)["loop"]
    summer = {"name": "Лето", "flow": "4 м³/ч", "dp_available": "35 кПа", "losses": {"pipes": "10 кПа"}}
    assert first["mode"] == [{"name": "Зима"}, summer]
    assert "mode" not in second
    assert not result.notices
    modes = calculated(result.text).as_json()["loops"][0]["modes"]
    assert {mode["name"]: mode["values"]["kv"] for mode in modes} == pytest.approx({"Зима": 6, "Лето": 4 / 0.25**0.5})


def test_an_empty_cell_of_a_mode_is_inherited_with_a_notice():
    result = imported(HEADER, WINTER, ";;;Лето;4;;10")
    assert "dp_available" not in tomli.loads(result.text)["loop"][0]["mode"][1]
    assert [str(notice)[:22] for notice in result.notices] == ["t:3: столбец F: ячейка"]


def test_the_first_row_may_be_shut_off():
    result = imported(HEADER, "РК-1;two-way;teplosila-trv;Лето;0;;", ";;;Зима;6;110;10")
    (loop,) = tomli.loads(result.text)["loop"]
    assert (loop["tag"], loop["catalog"], loop["flow"]) == ("РК-1", "teplosila-trv", "6 м³/ч")
    assert loop["mode"] == [{"name": "Лето", "flow": "0 м³/ч"}, {"name": "Зима"}]


@pytest.mark.parametrize(
    ("row", "start"),
    [
        (SUMMER.replace("Лето", "зима"), "t:3: столбец D: режим «зима» у этого контура уже есть"),
        (SUMMER.replace("Лето", ""), "t:3: эта позиция уже есть в строке 2; назовите режим"),
        (SUMMER.replace("teplosila-trv", "ldm-rv111"), "t:3: столбец C: ключ catalog не может зависеть от режима"),
        (SUMMER.replace(";35;", ";-35;"), "t:3: столбец F: dp_available: значение должно быть больше нуля"),
    ],
)
def test_a_fault_of_a_mode_stands_at_its_cell(row, start):
    assert refusal(csv_bytes(HEADER, WINTER, row)).startswith(start)


PARAMETERS = [("Рабочая среда", "", "вода"), ("Максимальный расход", "м3/ч", 12), ("Давление на входе", "МПа", 0.6)]
PARAMETERS += [("Перепад давления", "кПа", 40), ("Температура", "°C", 130), ("Материал корпуса", "", "чугун")]
FORMS = {
    "numbered": [["№", "Наименование", "Ед. изм.", "Значение"], *([n, *row] for n, row in enumerate(PARAMETERS, 1))],
    "no header": [["Опросный лист"], *PARAMETERS],
    "two halves": [
        ["Позиция", "РК-1", "Расход", 12],
        ["Среда", "вода", "Давление на входе", 6],
        ["Заказчик", "", "Температура", 130],
        ["Объект", "", "Плотность", 935],
    ],
    "english": [["Tag", "FV-1", "Name", "Feed"], ["Fluid", "Water"], ["Flow rate", 12], ["Inlet pressure", 6]],
}


@pytest.mark.parametrize("name", FORMS)
@pytest.mark.parametrize("options", [{}, {"method": "two-way", "draft": True}])
def test_a_form_gets_one_message(name, options):
    assert refusal(workbook(FORMS[name]), **options).startswith("t: лист «Лист1»: это бланк или опросный лист")


def test_loops_named_after_parameters_are_no_form():
    names = ["Расход подпитки", "Давление в обратке", "Температура ГВС"]
    rows = [f"{number};{name};two-way;6;25" for number, name in enumerate(names)]
    result = imported("Позиция;Наименование;Метод;Расход, м3/ч;Перепад на клапане, кПа", *rows)
    assert [loop["name"] for loop in tomli.loads(result.text)["loop"]] == names


def test_a_form_beside_a_list_is_passed_over():
    def add_list(book, _):
        sheet = book.add_worksheet("Контуры")
        for index, line in enumerate((HEADER, OTHER)):
            sheet.write_row(index, 0, line.split(";"))

    result = kvreport.import_table(workbook(FORMS["numbered"], add_list), "t")
    assert [loop["tag"] for loop in tomli.loads(result.text)["loop"]] == ["РК-2"]
    assert [notice.message[:23] for notice in result.notices] == ["лист «Лист1»: пропущен:"]
