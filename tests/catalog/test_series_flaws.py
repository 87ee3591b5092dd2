"""A bad catalog gets a message at the line of its fault."""

import pytest

from kvreport import InputError
from tests.support.series import series, series_text


def option(choices, key="seal"):
    return f'[[option]]\nkey = "{key}"\ntitle = "уплотнение"\nchoices = [{choices}]\n'


def curve(text):
    return f"[characteristics.own]\n{text}\n"


A = '{ name = "A", text = "мягкое" }'


@pytest.mark.parametrize(
    ("tables", "keys", "line", "words"),
    [
        ("", {"source": None}, "format", "нужен ключ source"),
        ("", {"edition": None}, "format", "нужен ключ edition"),
        ("", {"format": "2"}, "format", "формат 2"),
        ("", {"id": '"моя серия"'}, "id", "строчные латинские"),
        ("", {"kinds": '"overflw"'}, "kinds", "«overflow»"),
        ("", {"t_maks": '"1 °C"'}, "t_maks", "«t_max»"),
        ("", {"dp_max": "400"}, "dp_max", "нет единицы"),
        ("", {"z": "1.2"}, "z =", "не больше 1"),
        ("", {"setting": '["3 бар", "1 бар"]'}, "setting", "нижняя граница больше"),
        ("", {"margin_band": "[1.3, 1.1]"}, "margin_band", "нижняя граница больше"),
        ("", {"sizes": "[]"}, "sizes", "слишком мало"),
        ("", {"sizes": "[\n{ dn = 15, kvs = 0 }]"}, "{ dn = 15", "больше 0"),
        ("", {"sizes": "[{ dn = 15, kvs = 4 },\n{ kvs = 4, dn = 15 }]"}, "{ kvs", "повторяется"),
        ("", {"designation": '"КР-{size}"', "sizes": "[{ dn = 15, kvs = 4 }]"}, "sizes", "нужен ключ code"),
        ("", {"designation": '"КР-{kvss}"'}, "designation", "«kvs»"),
        ("", {"designation": '"КР-{dn"'}, "designation", "непарная"),
        ("", {"legend": '{ "ЗК" = "клапан" }'}, "legend", "нет в шаблоне"),
        ("", {"characteristic": '"spline"'}, "characteristic", "неизвестная характеристика"),
        (option(A, "dn"), {}, "key", "уже занято"),
        (option('{ name = "A", text = "м", dn = [15, 25] }'), {}, "[[option]]", "нет варианта для DN 32"),
        (option('{ name = "A", text = "м", on_request = true }'), {}, "[[option]]", "нет варианта"),
        (option(A + ', { name = "B", text = "м", dn = 50 }'), {}, "choices", "DN 50 нет"),
        ('[[actuator]]\nname = "ЭП"\nforce = "1 кН"\ndp_max = { 50 = "1 бар" }', {}, "[[actuator]]", "DN 50 нет"),
        (curve('kind = "polynomial"'), {}, "[characteristics", "нужен ключ coefficients"),
        (curve('kind = "polynomial"\ncoefficients = [0, 0.5]'), {}, "[characteristics", "должно возрастать"),
        (curve('kind = "table"\npoints = [[0, 0], [0.9, 1]]'), {}, "[characteristics", "от 0 до 1"),
        (curve('kind = "equal-percentage"\ninitial = 0'), {}, "[characteristics", "больше нуля"),
    ],
)
def test_a_flaw(tables, keys, line, words):
    with pytest.raises(InputError) as raised:
        series(tables, **keys)
    (problem,) = raised.value.problems
    assert words in problem.message
    assert series_text(tables, **keys).split("\n")[problem.line - 1].startswith(line)


def test_all_flaws_come_together():
    with pytest.raises(InputError) as raised:
        series(pn="0", z="2", name=None)
    assert len(raised.value.problems) == 3


def test_the_id_may_be_typed_in_capitals():
    assert series(id='"Own"').id == "own"
