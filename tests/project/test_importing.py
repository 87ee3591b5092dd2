"""A list of loops from Excel becomes the case that one would have typed."""

import io
import zipfile

import openpyxl
import pytest
import tomli

import kvreport
from kvreport import InputError
from kvreport.inputs.writing import toml_value
from kvreport.methods.registry import METHODS
from kvreport.project.tables.blank import blank_table
from kvreport.project.tables.columns import HEADINGS, loop_heading
from kvreport.project.tables.importing import import_loops
from tests.support.cases import calculated, one_loop
from tests.support.tables import csv_bytes, workbook

LIBRARY = kvreport.load_catalogs()
HEADER = ["Позиция", "Метод", "Расход, м3/ч", "Перепад на клапане, кПа"]
ROW = ["РК-1", "two-way", 6.5, 25]
LOOP = {"tag": "РК-1", "method": "two-way", "flow": "6,5 м³/ч", "dp_valve": "25 кПа"}
CSV = [";".join(HEADER), "РК-1;two-way;6,5;25"]


def imported(data, **options):
    return import_loops(data, "t", LIBRARY, **options)


def loops(data, **options):
    return tomli.loads(imported(data, **options).text)["loop"]


def refusal(data, **options):
    with pytest.raises(InputError) as caught:
        imported(data, **options)
    return str(caught.value)


def with_column(heading, cell):
    return csv_bytes(f"{CSV[0]};{heading}", f"{CSV[1]};{cell}", encoding="utf-8")


def test_an_office_table_gives_the_published_valves():
    data = csv_bytes(
        "Перечень арматуры ИТП;;;;;;;;;;;",
        ";;;;;;;;;;;",
        "№ п/п;Поз.;Тип;Серия;Расход G, м3/ч;Располагаемый перепад, кПа;Потери давления, кПа;;;;"
        "Р1 изб., МПа;Примечание",
        ";;;;;;в теплообменнике;в трубах;на клапане;в системе;;",
        "1;2;3;4;5;6;7;8;9;10;11;12",
        "Ввод;;;;;;;;;;;",
        "1;РПД-1;Регулятор перепада давления;teplosila-rdt-classic;6;385;;20;120;30;;на подаче",
        ";;;;;;;;;;;",
        "2;РК-1;двухходовой;RV 111 R;3,5;0,4 бар;15;7;-;—;0,6;",
        "Итого;;;;9,5;;;;;;;",
    )
    result = imported(data)
    regulator, valve = calculated(result.text).loops
    assert regulator.designation == "RDT-1-25-6,3"
    assert regulator.values["dp_valve"] == pytest.approx(385 - 20 - 120 - 30)
    assert valve.values["kv"] == pytest.approx(3.5 / 0.18**0.5)
    assert valve.values["p_in"] == pytest.approx(701.325)
    assert "# Перечень арматуры ИТП\n" in result.text
    assert "# Примечание: на подаче\n" in result.text
    notices = "\n".join(map(str, result.notices))
    for expected in ("t:6: строка пропущена: «Ввод»", "t:10: строка пропущена", "L: «Примечание» не использован"):
        assert expected in notices


@pytest.mark.parametrize(
    "data",
    [
        csv_bytes(*CSV),
        csv_bytes(*CSV, encoding="utf-8-sig"),
        csv_bytes(*(line.replace(";", "\t") for line in CSV), encoding="utf-16"),
        csv_bytes("sep=;", *CSV),
        csv_bytes('Позиция,Метод,"Расход, м3/ч","Перепад на клапане, кПа"', 'РК-1,two-way,"6,5",25'),
        csv_bytes("tag,method,flow [m3/h],dp_valve (kPa)", "РК-1, Two-Way, 6.5, 25.0"),
        csv_bytes("Позиция;Метод;Расход;Перепад на клапане", ";;м3/ч;кПа", "РК-1;two-way;6,5;25"),
        csv_bytes("Позиция;Метод;Расход;Ед. изм.;dp_valve;Ед. изм.", "РК-1;two-way;6,5;м3/ч;25;кПа"),
        csv_bytes('ПОЗИЦИЯ ;метод;"Рас-\nход,\nкуб.м/час";"Перепад давления\nна клапане (кПа)"', CSV[1]),
        csv_bytes(*CSV, CSV[0], ";;;"),
        workbook([HEADER, ROW]),
        workbook([[], [None, "Ведомость"], [], [None, *HEADER], [], [None, *ROW]]),
        workbook([HEADER, ["РК-1 ", "two-way", "6,5\u00a0", "'25"]]),
        workbook([HEADER, [*ROW[:2], 6.499999999999999, 25]]),
        workbook([HEADER, ROW], lambda book, sheet: sheet.write_formula("C2", "=13/2", None, 6.5)),
    ],
    ids=range(15),
)
def test_ways_to_save_one_table(data):
    result = imported(data)
    assert tomli.loads(result.text)["loop"] == [LOOP]
    assert not result.notices


def test_merged_cells_in_the_header_and_in_the_data():
    def merge(book, sheet):
        for cells, text in {"A1:E1": "Клапаны", "A2:A3": "Позиция", "B2:B3": "Метод", "E2:E3": "dp_valve, кПа"}.items():
            sheet.merge_range(cells, text)
        sheet.merge_range("C2:D2", "Расход, м³/ч")
        sheet.merge_range("B4:B5", "two-way")

    rows = [[], [], [None, None, "расчётный", "минимальный"], ["РК-1", None, 6.5, 1, 25], [1.1, None, 4, None, 30]]
    assert loops(workbook(rows, merge)) == [
        {**LOOP, "flow_min": "1 м³/ч"},
        {"tag": "1.1", "method": "two-way", "flow": "4 м³/ч", "dp_valve": "30 кПа"},
    ]


@pytest.mark.parametrize(
    ("heading", "cell", "keys"),
    [
        ("Qmin, л/с", "0,5", {"flow_min": "0,5 л/с"}),
        ("Расход мин., м3/ч", "900 л/ч", {"flow_min": "900 л/ч"}),
        ("Температура теплоносителя t, °С", "70", {"temperature": "70 °C"}),
        ("Температурный график, °С", "130/70", {"t_supply": "130 °C", "t_return": "70 °C"}),
        ("Т1/Т2", "95–70 °С", {"t_supply": "95 °C", "t_return": "70 °C"}),
        ("Т2, °С", "70", {"t_return": "70 °C"}),
        ("Давление на входе P1, кгс/см2 (изб.)", "6", {"p_in": "6 кгс/см² изб."}),
        ("Абсолютное давление перед клапаном, МПа", "7 бар", {"p_in": "7 бар абс."}),
        ("Давление на входе, бар изб.", "7 ата", {"p_in": "7 ат абс."}),
        ("Потери в грязевике, кПа", "5", {"losses": {"в грязевике": "5 кПа"}}),
        ("Потери давления, м.в.ст.", "1", {"losses": {"контур": "1 м вод. ст."}}),
        ("losses", '{ pipes = "5 кПа" }', {"losses": {"pipes": "5 кПа"}}),
        ("p in", "90 psig", {"p_in": "90 psi изб."}),
        ("pipe_od, in", "2", {"pipe_od": "2 in"}),
        ("Коэффициент запаса", "1,2", {"margin": 1.2}),
        ("Допуск, % [margin_tolerance]", "0,5", {"margin_tolerance": "0,5 %"}),
        ("Ду;Kvs, л/ч", "Ду 25;16000", {"valve": {"dn": 25, "kvs": 16}}),
        ("Cv", "18,5", {"valve": {"cv": 18.5}}),
        ("DN;Серия", "32, 40;LDM-RV111", {"select": {"dn": [32, 40]}, "catalog": "ldm-rv111"}),
        ("Плотность, кг/м3;Среда", "880;масло", {"medium": {"density": "880 кг/м³", "name": "масло"}}),
        ("Наименование", '"=Клапан ""А""\\n#1"', {"name": '=Клапан "А"\\n#1'}),
    ],
)
def test_columns(heading, cell, keys):
    assert loops(with_column(heading, cell)) == [{**LOOP, **keys}]


@pytest.mark.parametrize(
    "heading",
    [
        "Расход летний, м3/ч",
        "Расход, м3/сут",
        "Перепад, кПа",
        "Потери в открытом клапане, кПа",
        "Р1, бара",
        "Температура наружного воздуха",
        "Расход Qmin2",
        "",
    ],
)
def test_a_heading_that_is_not_understood_whole_is_reported_and_kept(heading):
    result = imported(with_column(heading, "77"))
    assert tomli.loads(result.text)["loop"] == [LOOP]
    assert result.text.endswith(": 77\n")
    (notice,) = result.notices
    assert str(notice).startswith("t:1: столбец E: ")
    assert "не использован" in notice.message


def test_no_customary_heading_hides_another():
    for phrases, keys in HEADINGS.items():
        for phrase in phrases.split("|"):
            assert [".".join(target) for target in loop_heading([phrase]).targets] == keys.split(), phrase


def test_a_slash_in_the_name_of_a_series_parts_nothing():
    data = csv_bytes("Поз.;Тип;Серия;G, м3/ч;Р1, ати;Р2, ати", "РД-1;после себя;RD 102/103 V;10;9;6")
    assert loops(data)[0]["catalog"] == "ldm-rd103"


def test_the_unit_tells_a_heat_load_from_a_flow():
    lines = ["Поз.;Q;Т1, °С;Т2, °С;ΔP на клапане, кПа", "1;0,3 Гкал/ч;130;70;25", "2;5 т/ч;130;70;25"]
    first, second = loops(csv_bytes(*lines, encoding="utf-8"), method="two-way")
    assert (first["heat_load"], second["flow"]) == ("0,3 Гкал/ч", "5 т/ч")


@pytest.mark.parametrize(
    ("heading", "cell", "reason"),
    [
        ("Нагрузка, кВт", "300", "задан расход"),
        ("Система;Наименование", "СО;Отопление", "уже взято"),
        ("Тип", "VFM2", "не метод расчёта"),
        ("Прочие потери, кПа [dp_line]", "5", "нет ключа dp_line"),
        ("Суммарные потери, кПа;Потери в фильтре, кПа", "5;5", "по отдельности"),
    ],
)
def test_a_known_column_that_a_row_does_not_take_is_reported(heading, cell, reason):
    (notice,) = imported(with_column(heading, cell)).notices
    assert str(notice).startswith("t:2: столбец E: ")
    assert reason in notice.message


def test_options_fill_what_the_table_lacks():
    data = csv_bytes(
        "№;Расход, м3/ч;Располагаемый напор, м вод. ст.;Потери, кПа;Р1, бар;Место установки", "1;6;40;170;8;обратка"
    )
    assert "--method" in refusal(data)
    assert "столбец E: не указано, избыточное" in refusal(data, method="dp-regulator")
    text = imported(data, method="DP-regulator", catalog="teplosila-rdt-classic", pressure_basis="Absolute").text
    (loop,) = calculated(text).loops
    assert (loop.tag, loop.loop.position, loop.values["p_in"]) == ("1", "return", 800)


@pytest.mark.parametrize(
    ("data", "start"),
    [
        (csv_bytes(CSV[0].replace(", м3/ч", ""), CSV[1], "РК-2;two-way;1;1"), "t:1: столбец C: не указана единица"),
        (csv_bytes(*CSV, "", "РК-2;two-way;0;25"), "t:4: столбец C: flow: значение должно быть больше нуля"),
        (csv_bytes(*CSV, "РК-2;two-way;5-7;25"), "t:3: столбец C: flow: не удалось прочитать «5-7»"),
        (csv_bytes(*CSV, "РК-2;two-way;06.май;25"), "t:3: столбец C: Excel превратил число в дату"),
        (csv_bytes(*CSV, "РК-2;two-way;;25"), "t:3: нужен ключ flow"),
        (csv_bytes(*CSV, "РК-2;шаровой;1;25"), "t:3: столбец B: неизвестный метод"),
        (csv_bytes(*CSV, CSV[1]), "t:3: столбец A: позиция «РК-1» уже есть в строке 2"),
        (csv_bytes(*CSV, '"РК-2;two-way;1;25', CSV[1]), "t:3: не закрыта кавычка"),
        (csv_bytes("tag,method,flow (m3/h),dp_valve (kPa)", "1,two-way,6,5,25"), "t:2: значений больше, чем столбцов"),
        (with_column("Расход, т/ч", "6"), "t:1: столбец E: ключ flow уже задан в столбце C"),
        (with_column("Запас, %", "20"), "t:1: столбец E: margin задают числом без единицы"),
        (csv_bytes(CSV[0]), "t: в таблице нет ни одного контура"),
        (csv_bytes("а;б", "1;2"), "t: не найдена строка заголовков"),
        (b"", "t: не найдена строка заголовков"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "t: книга защищена паролем, повреждена"),
        (workbook([HEADER, ROW])[:-300], "t: файл повреждён"),
    ],
    ids=range(16),
)
def test_refusals_name_the_row_and_the_column(data, start):
    (message,) = refusal(data).split("\n")
    assert message.startswith(start)


@pytest.mark.parametrize(
    ("write", "cause"),
    [
        (lambda book, sheet: sheet.write_formula("E2", "=1/0", None, "#DIV/0!"), "ошибка формулы «#DIV/0!»"),
        (lambda book, sheet: sheet.write_formula("E2", "=1+1", None, ""), "не вычислена"),
        (lambda book, sheet: sheet.write("E2", 46054, book.add_format({"num_format": "d-mmm"})), "в дату"),
    ],
)
def test_a_spoilt_cell_is_not_taken_for_an_empty_one(write, cause):
    message = refusal(workbook([[*HEADER, "Запас"], ROW], write))
    assert message.startswith("t:2: лист «Лист1», столбец E: ")
    assert cause in message


def test_a_cell_shown_in_per_cent_is_read_as_shown():
    data = workbook(
        [[*HEADER, "margin_tolerance, %"], ROW],
        lambda book, sheet: sheet.write("E2", 0.05, book.add_format({"num_format": "0.0%"})),
    )
    assert loops(data)[0]["margin_tolerance"] == "5 %"


def test_sheets():
    def add(book, first):
        for name in ("ГВС", "Старое"):
            sheet = book.add_worksheet(name)
            sheet.write_row(0, 0, HEADER)
            sheet.write_row(1, 0, [name, *ROW[1:]])
        sheet.hide()
        book.add_worksheet("Титул").write(0, 0, "Проект")
        first.set_row(1, options={"hidden": True})

    data = workbook([HEADER, ROW], add)
    assert [loop["tag"] for loop in loops(data)] == ["РК-1", "ГВС"]
    assert [notice.message.split()[:2] for notice in imported(data).notices] == [
        ["скрытый", "лист"],
        ["лист", "«Титул»:"],
        ["лист", "«Лист1»:"],
    ]
    assert [loop["tag"] for loop in loops(data, sheet="гвс")] == ["ГВС"]
    assert "нет листа «Вент»" in refusal(data, sheet="Вент")


def test_a_separator_that_may_part_thousands_is_judged_by_the_rest_of_the_table():
    def table(flow, drop):
        return csv_bytes(CSV[0], f"1.1;two-way;{flow};{drop}")

    assert loops(table("6,5", "1,250"))[0]["dp_valve"] == "1,25 кПа"
    assert not imported(table("6,5", "1,250")).notices
    assert not imported(workbook([HEADER, [*ROW[:2], "6,5", 1.255]])).notices
    assert loops(workbook([HEADER, [*ROW[:3], 1.255]]))[0]["dp_valve"] == "1,2550 кПа"
    assert "прочитано как дробь" in imported(table("6", "1,250")).notices[0].message
    for flow, drop in (("6.5", "1,250"), ("6,5", "1.250"), ("1,250.5", "1,250")):
        assert refusal(table(flow, drop)).startswith("t:2: столбец D: неясно, дробь")


def test_a_draft_keeps_an_incomplete_loop():
    result = imported(csv_bytes(CSV[0], "РК-1;two-way;;25"), draft=True)
    assert tomli.loads(result.text)["loop"][0]["dp_valve"] == "25 кПа"
    assert [(notice.line, notice.path) for notice in result.notices] == [(2, ("loop", 0, "flow"))]


def test_limits():
    assert "больше 20000 строк" in refusal(workbook([HEADER, ROW], lambda book, sheet: sheet.write("XFD1048576", 1)))
    assert "больше 1000000 ячеек" in refusal(workbook([HEADER, ROW], lambda book, sheet: sheet.write("IV19000", 1)))
    assert "больше 5000 контуров" in refusal(csv_bytes(CSV[0], *[CSV[1]] * 5001))
    assert "больше 5 МБ" in refusal(b";" * (5 * 2**20 + 1))
    packed = io.BytesIO(workbook([HEADER, ROW]))
    with zipfile.ZipFile(packed, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/media/scan.bmp", bytes(51 * 2**20))
    assert "в распакованном виде книга больше 50 МБ" in refusal(packed.getvalue())


@pytest.mark.parametrize("method", METHODS)
def test_a_blank_filled_with_a_starter_loop_gives_the_same_result(method):
    text = one_loop(method)
    (loop,) = tomli.loads(text)["loop"]
    blank = blank_table([method], LIBRARY)
    assert refusal(blank) == "t: в таблице нет ни одного контура"
    book = openpyxl.load_workbook(io.BytesIO(blank))
    for cell in book.active[1]:
        key, _, entry = cell.value.rpartition("[")[2].rstrip("]").partition(".")
        value = loop.get(key, {}).get(entry) if entry else loop.get(key)
        book.active.cell(2, cell.column, toml_value(value) if isinstance(value, list | dict) else value)
    book.save(filled := io.BytesIO())
    result = imported(filled.getvalue())
    assert not result.notices
    assert calculated(result.text).as_json() == calculated(text).as_json()
