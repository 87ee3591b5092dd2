"""Bad input of a plant gets one message, at its line."""

import pytest

from tests.support.cases import one_loop, problems
from tests.support.plants import LARGE, SMALL, changed

LOAD = 'heat_load = "0,25 Гкал/ч"'
REGULATOR = 'method = "dp-regulator"'
OUTDOOR = 't_outdoor = "-24 °C"'
HEATING = 'kind = "heating", connection = "dependent", t_supply = "95 °C", t_return = "70 °C", height = "30 м"'
FILLS = 'fills = "РК-1"'

#: The case, a change in it, the start of the line that is blamed, and a part of the message.
BAD = [
    (SMALL, '"95 °C"', '"135 °C"', 'system = { kind = "heating"', "не выше чем до 130 °C"),
    (LARGE, '"90 °C"', '"148 °C"', 'system = { kind = "heating"', "не выше чем до 145 °C"),
    (SMALL, '"95 °C", t_return = "70 °C"', '"130 °C", t_return = "125 °C"', 'system = { kind = "h', "не получит тепла"),
    (SMALL, '"95 °C"', '"60 °C"', 'system = { kind = "heating"', "не холоднее подающей"),
    (SMALL, 't_return = "70 °C"', 't_return = "140 °C"', "t_return", "не холоднее подающей"),
    (SMALL, '"4,5 кгс/см²"', '"8 бар"', "p_return", "не ниже, чем в подающем"),
    (LARGE, '"4,5 бар"]', '"8,6 бар"]', "p_return", "диапазоны перекрываются"),
    (LARGE, '["8,5 бар", "9 бар"]', '["9 бар", "8,5 бар"]', "p_supply", "сначала пишут наименьшее"),
    (LARGE, '["8,2 бар", "8,5 бар"]', '["8,5 бар", "8,2 бар"]', "summer", "сначала пишут наименьшее"),
    (LARGE, '["8,2 бар", "8,5 бар"]', '"4 бар"', "summer", "не ниже, чем в подающем"),
    (LARGE, '"9 бар"]', '"9 бар", "10 бар"]', "p_supply", "не больше 2"),
    (LARGE, 't_break = "70 °C"', 't_break = "160 °C"', "t_break", "вне графика"),
    (LARGE, 't_break = "70 °C"', 't_break = "15 °C"', "t_break", "вне графика"),
    (LARGE, 't_break = "70 °C"', 't_break = "65 °C"', "t_break", "горячее 65 °C"),
    (LARGE, "summer = {", 'summer = { t_supply = "60 °C",', "summer", "горячее 65 °C"),
    (LARGE, '"16 бар"', '"8 бар"', "p_design", "ниже давления в подающем"),
    (SMALL, '"-24 °C"', '"24 °C"', "t_outdoor", "минус"),
    (SMALL, OUTDOOR, f'{OUTDOOR}\ndp_available = "4 бар"', "dp_available", "больше наибольшей"),
    (SMALL, OUTDOOR, f'{OUTDOOR}\ndp_available = "2 бар"', "dp_available", "меньше наименьшей"),
    (SMALL, OUTDOOR, "", "[network]", "нужен ключ t_outdoor"),
    (LARGE, '"heating"', '"ventilation"', 'system = { kind = "hot-water"', "отопления, а его нет"),
    (LARGE, '"independent", t_supply = "90', '"dependent", t_supply = "90', 'system = { kind = "make', "независимой"),
    (LARGE, FILLS, 'fills = "РК-9"', 'system = { kind = "make-up"', "нет контура «РК-9»"),
    (LARGE, ', volume = "18 м³"', "", 'system = { kind = "heating"', "нужен ключ volume"),
    (LARGE, '"18 м³"', '"18 м³/ч"', 'system = { kind = "heating"', "объёмный расход"),
    (SMALL, LOAD, f'{LOAD}\nflow = "4 т/ч"', "flow", "уберите ключ flow"),
    (SMALL, LOAD, f'{LOAD}\np_in = "7 бар"', "p_in", "уберите ключ p_in"),
    (SMALL, LOAD, f'{LOAD}\ntemperature = "90 °C"', "temperature", "уберите ключ temperature"),
    (SMALL, LOAD, f'{LOAD}\nmode = [{{ name = "Ночь" }}]', "mode =", "режимы"),
    (SMALL, REGULATOR, f'{REGULATOR}\ndp_available = "3 бар"', "dp_available", "уберите ключ dp_available"),
    (LARGE, 'p_in = "6 бар"', 'p_in = "6 бар"\np_out = "4 бар"', "p_out", "уберите ключ p_out"),
    (LARGE, '"pressure-reducer"', '"pressure-reducer"\nflow = "1 м³/ч"', "flow", "уберите ключ flow"),
    (LARGE, 'serves = ["РПД-1"]', 'serves = ["РК-1"]', 'serves = ["РК-1"]', 'serves = ["РПД-1"]'),
    (LARGE, '"РК-3"]', '"РК-3", "РД-1"]', 'serves = ["РК-1"', "обслуживать можно"),
    (SMALL, '"РК-2"]', '"РК-7"]', "serves", "нет контура «РК-7»"),
    (SMALL, 'tag = "РК-2"', 'tag = "РК-2" \nname = 5', "name", "ожидается текст"),
    (SMALL, ', connection = "one-stage"', "", 'system = { kind = "hot-water"', "нужен ключ connection"),
    (SMALL, '"one-stage"', '"one-stage", first_stage = "9 кПа"', 'system = { kind = "hot-water"', "не относится"),
    (SMALL, HEATING, 'kind = "make-up", fills = "РК-2"', 'system = { kind = "make-up"', "pressure-reducer"),
    (SMALL, 'height = "30 м"', 'hight = "30 м"', 'system = { kind = "heating"', "«height»"),
    (SMALL, LOAD, f"{LOAD}\nmargn = 1.2", "margn", "«margin»"),
    (SMALL, LOAD, f'{LOAD}\ncatalog = "teplosila-rdt"', 'catalog = "', "такого нет"),
]


@pytest.mark.parametrize(("text", "old", "new", "line", "message"), BAD, ids=[str(n) for n in range(len(BAD))])
def test_bad_input(text, old, new, line, message):
    text = changed(text, {old: new})
    number = next(number for number, typed in enumerate(text.split("\n"), 1) if typed.startswith(line))
    (problem,) = problems(text)
    assert problem.startswith(f"{number}: ")
    assert message in problem.replace("\u00a0", " ")


def test_a_system_needs_a_network():
    text = SMALL[: SMALL.index("[network]")] + SMALL[SMALL.index("[[loop]]") :]
    (problem,) = problems(text)
    assert "нужна таблица [network]" in problem


def test_a_network_needs_a_system():
    (problem,) = problems(SMALL[: SMALL.index("[[loop]]")] + one_loop("two-way"))
    assert "не присоединён ни один контур" in problem


def test_the_plants_regulator_serves_no_loop_that_lacks_a_system():
    (problem,) = problems(changed(SMALL, {'"РК-2"]': '"РК-2", "К-9"]'}) + one_loop("two-way", tag='"К-9"'))
    assert "«К-9» не из их числа" in problem


def test_another_method_takes_no_system():
    (problem,) = problems(SMALL + one_loop("iec", tag='"К-9"', system=f"{{ {HEATING} }}"))
    assert "two-way или mixing" in problem


def test_a_bad_default_is_blamed_at_its_own_line():
    text = changed(SMALL, {'dp_valve = "80 кПа"\n': "", "[defaults]\n": '[defaults]\ndp_valve = "80"\n'})
    (problem,) = problems(text)
    assert problem.startswith("8: dp_valve")
