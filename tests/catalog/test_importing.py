"""A maker's table of DN and Kvs becomes a catalog."""

import pytest
import tomli

import kvreport
from kvreport import InputError
from kvreport.catalog.importing import import_series
from tests.support.cases import one_loop
from tests.support.tables import csv_bytes, workbook

SIZES = [{"dn": 15, "kvs": 2.5}, {"dn": 15, "kvs": 4}, {"dn": 25, "kvs": 10}]


def catalog(data, **options):
    return tomli.loads(import_series(data, "Клапаны КР.csv", **options).text)


@pytest.mark.parametrize(
    "data",
    [
        csv_bytes("DN;Kvs", "15;2,5", "15;4", "25;10"),
        csv_bytes(
            "Клапаны КР;", ";", "Условный проход Ду, мм;Пропускная способность Kvs, м3/ч", "Ду15;2,5", ";4", "25;10"
        ),
        csv_bytes("DN;Kvs, м3/ч", '15;"2,5; 4,0"', "25;10"),
        csv_bytes("DN;Kvs, л/ч", "15;2500/4000", "25;10 000"),
        csv_bytes("Серия КР", "Номинальный диаметр DN, мм;15;15;25", "Kvs, м3/ч;2,5;4;10"),
        csv_bytes("DN;15;25", "Kvs;2,5;10", "Kvs;4;-"),
        csv_bytes("DN;мм;15;15;25", "Kvs;м3/ч;2,5;4;10"),
        workbook([["DN", "Kvs"], [15, "2,5\n4"], ["25", "10"]]),
        workbook([["DN", "Kvs"], [None, 2.5], [None, 4], [25, 10]], lambda book, sheet: sheet.merge_range("A2:A3", 15)),
        workbook([["DN", 15, 25], [None, 2.5, 10], [None, 4]], lambda book, sheet: sheet.merge_range("A2:A3", "Kvs")),
    ],
    ids=range(10),
)
def test_layouts(data):
    assert catalog(data)["sizes"] == SIZES


def test_further_columns():
    header = "Артикул;DN;Kvs;Ру, МПа;ΔPmax, бар;Tmax, °C;Z;Характеристика;Диапазон настройки, бар;Масса, кг;Цена"
    data = csv_bytes(header, "065B;25;6,3;1,6;4;150;0,55;линейная;0,2–1,6;4,5;100", encoding="utf-8")
    result = import_series(data, "a.csv", kinds=["DP-regulator"])
    assert tomli.loads(result.text)["sizes"] == [
        {
            **{"dn": 25, "kvs": 6.3, "code": "065B", "pn": 16, "dp_max": "4 бар", "t_max": "150 °C", "z": 0.55},
            **{"characteristic": "linear", "setting": ["0,2 бар", "1,6 бар"], "article": "065B", "mass": "4,5 кг"},
        }
    ]
    (notice,) = result.notices
    assert str(notice).startswith("a.csv:1: столбец K: «Цена» не использован")


def test_the_imported_series_is_selected_from(tmp_path):
    result = import_series(csv_bytes("DN;Kvs", "15;4", "25;10", "32;16"), "Клапаны КР.csv")
    assert "принят двухходовой" in result.notices[0].message
    (tmp_path / "kr.toml").write_text(result.text, "utf-8")
    case = kvreport.parse_case(one_loop("two-way", catalog='"klapany-kr"'), catalogs=tmp_path)
    assert kvreport.calculate(case).loops[0].designation == "Клапаны КР DN 25, Kvs 10"  # 1.1 · 3.5 / √0.18 = 9.07


def test_a_lost_comma_gets_a_warning():
    (notice,) = import_series(csv_bytes("DN;Kvs", "15;4", "20;63"), "a", kinds=["two-way"]).notices
    assert str(notice).startswith("a:3: столбец B: замечание: Для DN 20 значение Kvs 63")


@pytest.mark.parametrize(
    ("lines", "start"),
    [
        (["DN;Kvs", "15;0"], "a:2: столбец B: sizes.kvs: значение должно быть больше 0"),
        (["DN;Kvs", "15;4", "20;"], "a:3: нужен ключ kvs"),
        (["DN;Kvs", "15;4", "20;по запросу"], "a:3: столбец B: sizes.kvs: ожидается число"),
        (["DN;Kvs", "15;06.мар"], "a:2: столбец B: Excel превратил число в дату"),
        (["DN;Kvs", "15;4", "15;4"], "a:3: типоразмер DN 15, Kvs 4 повторяется"),
        (["DN;15;20", "Kvs;4;-1"], "a:2: столбец C: sizes.kvs"),
        (["DN;Kvs;Код", "15;2,5/4;А"], "a:2: столбец C: в строке несколько Kvs"),
        (["DN;Kvs, кПа", "15;4"], "a:1: столбец B: kvs задают в м³/ч"),
        (["DN;Цена", "15;4"], "a: не найдены заголовки"),
        (["NPS;Cv", "7;4"], "a:2: столбец A: размер «7» в дюймах"),
        (["DN;Cv, м3/ч", "15;4"], "a:1: столбец B: cv задают числом"),
        (["DN;Kvs;Масса", "15;4;6"], "a:1: столбец C: не указана единица"),
        (["DN;Kvs"], "a:1: нет типоразмеров"),
    ],
)
def test_refusals(lines, start):
    with pytest.raises(InputError) as caught:
        import_series(csv_bytes(*lines), "a", kinds=["two-way"])
    assert str(caught.value).startswith(start)


@pytest.mark.parametrize(
    "lines",
    [
        ["DN;Cv", "15;4,6", "32;18,5"],
        ["Size, in;Cv, US gpm", "1/2;4.6", "1 1/4;18.5"],
        ["NPS;Cv", "½;4,6", "1¼;18,5"],
        ["DN;Cv", '"1/2""";4,6', '"1-1/4""";18,5'],
        ["DN;15;32", "Cv;4,6;18,5"],
    ],
)
def test_a_table_in_cv(lines):
    """Kv = Cv/1.156."""
    assert catalog(csv_bytes(*lines, encoding="utf-8"))["sizes"] == [{"dn": 15, "kvs": 3.98}, {"dn": 32, "kvs": 16}]


def test_kvs_wins_over_cv():
    assert catalog(csv_bytes("DN;Cv;Kvs", "15;4,6;4"))["sizes"] == [{"dn": 15, "kvs": 4}]


def test_a_designation_beside_an_order_code():
    header = "Обозначение;Кодовый номер;DN;Kvs;Вес, кг;Строительная длина, мм;Материал корпуса"
    (size,) = catalog(csv_bytes(header, "КР-15;0012;15;4;6,2;130;серый чугун"))["sizes"]
    order = {"code": "КР-15", "article": "0012", "mass": "6,2 кг", "length": "130 мм"}
    assert size == {"dn": 15, "kvs": 4, **order, "material": "grey-iron"}


def completed(base, *lines):
    return kvreport.import_catalog(csv_bytes(*lines), "прайс.csv", complete=base)


def test_a_price_list_completes_a_series_by_designation(tmp_path):
    result = completed("teplosila-rdt", "Обозначение;Артикул", "rdt-1.2-25-6.3;A1", "RDT-1.2-25-6,3-25;A2", "Фильтр;F")
    (tmp_path / "rdt.toml").write_text(result.text, "utf-8")
    series, bundled = kvreport.load_catalogs(tmp_path)["teplosila-rdt"], kvreport.load_catalogs()["teplosila-rdt"]
    assert {name: product.article for name, product in series.products.items()} == {
        "RDT-1.2-25-6,3": "A1",
        "RDT-1.2-25-6,3-25": "A2",
    }
    assert (series.sizes, series.option) == (bundled.sizes, bundled.option)
    assert [str(notice) for notice in result.notices] == [
        "прайс.csv:4: строка пропущена: в серии RDT нет такой арматуры"
    ]


def test_a_price_list_completes_a_series_by_size():
    products = tomli.loads(completed("danfoss-vfm2", "DN;Cv;Масса, кг", "65;73;25").text)["products"]
    assert products == {"VFM 2 DN 65 Kvs 63": {"mass": "25 кг"}}


@pytest.mark.parametrize(
    ("base", "lines", "message"),
    [
        ("teplosila-rdt", ["DN;Kvs;Артикул", "25;6,3;A"], "прайс.csv:2: у типоразмера несколько исполнений"),
        ("danfoss-vfm2", ["DN;Kvs;Артикул", "65;63;A", "65;63;B"], "прайс.csv:3: VFM 2 DN 65 Kvs 63 уже встречается"),
        ("danfoss-vfm2", ["DN;Kvs;Масса, кг", "65;63;-5"], "прайс.csv:2: столбец C: mass: значение должно быть больше"),
        ("danfoss-vfm2", ["DN;Kvs", "65;63"], "нет ни кодов, ни масс"),
        ("danfos-vfm2", ["DN;Kvs", "65;63"], "нет серии"),
    ],
)
def test_a_price_list_that_cannot_complete_a_series(base, lines, message):
    with pytest.raises(InputError, match=message):
        completed(base, *lines)
