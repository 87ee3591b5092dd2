"""Slips that are not valid TOML get the corrected line."""

import pytest
import tomli

from kvreport.inputs.document import Document
from kvreport.inputs.locations import key_lines
from tests.support.cases import one_loop, problems

CORRECTIONS = [
    ("margin = 1,2", "margin = 1.2", "с точкой"),
    ("flow = 6,5", "flow = 6.5", '"6,5 м³/ч"'),
    ("flow = 6,5 м3/ч  # зима", 'flow = "6,5 м3/ч" # зима', "в прямых кавычках"),
    ("method = two-way", 'method = "two-way"', "в прямых кавычках"),
    ("name = Клапан ГВС, ступень 2", 'name = "Клапан ГВС, ступень 2"', "в прямых кавычках"),
    ("date = 21.12.2026", 'date = "21.12.2026"', "дату"),
    ("flow = «6,5 м3/ч»", 'flow = "6,5 м3/ч"', "«ёлочках»"),
    ("flow = “6,5 м3/ч”", 'flow = "6,5 м3/ч"', "Word"),
    ('flow = "6,5 м3/ч”', 'flow = "6,5 м3/ч"', "Word"),
    ("name = «ИТП «Север»»", 'name = "ИТП «Север»"', "«ёлочках»"),
    ("name = «ИТП «Север»", 'name = "ИТП «Север»"', "«ёлочках»"),
    ('organization = "ООО "Проект""', 'organization = "ООО «Проект»"', "внутри прямых кавычек"),
    ('organization = "ООО "Проект"', 'organization = "ООО «Проект»"', "внутри прямых кавычек"),
    ('flow = "6,5 м3/ч', 'flow = "6,5 м3/ч"', "не хватает кавычки"),
    ('flow = 6,5 м3/ч"', 'flow = "6,5 м3/ч"', "не хватает кавычки"),
    ('flow = "6,5" м3/ч', 'flow = "6,5 м3/ч"', "вместе с единицей"),
    ('flow = "6 м3\\ч"', 'flow = "6 м3\\\\ч"', "удваивают"),
    ('flow = "6 м3/ч";', 'flow = "6 м3/ч"', "в конце строки"),
    ('flow: "6 м3/ч"', 'flow = "6 м3/ч"', "знак ="),
    ('flow "6 м3/ч"', 'flow = "6 м3/ч"', "знак ="),
    ('flow\u00a0= "6 м3/ч"', 'flow = "6 м3/ч"', "неразрывный пробел"),
    ('tаg = "РК-1"', 'tag = "РК-1"', "русская буква"),
    ('грязевик = "5 кПа"', '"грязевик" = "5 кПа"', "ключ с русскими буквами"),
    ('losses.обратный клапан = "5 кПа"', 'losses."обратный клапан" = "5 кПа"', "ключ с русскими буквами"),
    (
        "losses = { грязевик = 5,5 кПа, pipes = «7 кПа» }",
        'losses = { "грязевик" = "5,5 кПа", pipes = "7 кПа" }',
        "ключ с русскими буквами",
    ),
    ('losses = { a = "5 кПа"; b = "7 кПа" }', 'losses = { a = "5 кПа", b = "7 кПа" }', "запятыми"),
    ('losses = { a = "5 кПа" b = "7 кПа" }', 'losses = { a = "5 кПа", b = "7 кПа" }', "запятыми"),
    ('losses = { a = "5 кПа"', 'losses = { a = "5 кПа" }', "не закрыта скобка"),
    ("select = { dn = [25,32], kvs = 6,3 }", "select = { dn = [25,32], kvs = 6.3 }", "с точкой"),
    ("catalog = [ldm-rv111, ldm-rv113]", 'catalog = ["ldm-rv111", "ldm-rv113"]', "в прямых кавычках"),
    ("on_request = True", "on_request = true", "строчными"),
    ("// пояснение", "# пояснение", "знаком #"),
    ("[[loop]", "[[loop]]", "скобки"),
]


@pytest.mark.parametrize("after", ["", "\n", '\n\nlast = "x"\n', "\n[[loop]]\n"])
@pytest.mark.parametrize(("typed", "corrected", "cause"), CORRECTIONS)
def test_the_corrected_line_is_shown(typed, corrected, cause, after):
    (message,) = problems(f"[[loop]]\nfirst = 1\n{typed}{after}")
    assert message.startswith("3: ")
    assert message.endswith(f"исправьте строку так: {corrected}")
    assert cause in message
    tomli.loads(corrected)


def test_slips_inside_a_list_of_a_catalog():
    text = "sizes = [\n  { dn = 15, kvs = 0,16 },\n  { dn = 20, kvs = 4 }\n  { dn = 25, kvs = 6,3 },\n]\n"
    assert [(message[:2], message.partition("так: ")[2]) for message in problems(text)] == [
        ("2:", "{ dn = 15, kvs = 0.16 },"),
        ("3:", "{ dn = 20, kvs = 4 },"),
        ("4:", "{ dn = 25, kvs = 6.3 },"),
    ]


@pytest.mark.parametrize(
    ("typed", "advice"),
    [("select = { kvs = [2,5] }", "«[2.5]» или «[2, 5]»"), ("local = [0,5, 4,5, 1]", "«[0.5, 4.5, 1]» или")],
)
def test_a_decimal_comma_that_is_valid_toml_is_not_misread(typed, advice):
    (message,) = problems(f"[[loop]]\n{typed}\n")
    assert message.startswith("2: ")
    assert advice in message


def test_lists_that_can_be_read_in_one_way_only():
    text = 'dn = [25,32]\na = [4,10,16]\nb = [4,6.3]\nc = [[0,0], [1,1]]\nd = "e = [2,5]"  # f = [2,5]\ng = [2, 5]'
    assert Document.parse(text, "a").data == tomli.loads(text)


def test_all_slips_of_a_file_come_together():
    found = problems("[[loop]]\ntag = РК-1\nmethod = «two-way»\n\nflow = 6,5 м3/ч\n")
    assert [message[0] for message in found] == ["2", "3", "5"]


@pytest.mark.parametrize(
    ("headers", "lines"),
    [(("[loop]", "[loop]"), ["1", "3"]), (("[loop]", "[[loop]]"), ["1"]), (("[[loop]]", "[loop]"), ["3"])],
)
def test_single_brackets_for_a_loop(headers, lines):
    found = problems(f'{headers[0]}\ntag = "1"\n{headers[1]}\ntag = "2"\n')
    assert [message[0] for message in found] == lines
    assert all(message.endswith("так: [[loop]]") for message in found)


def test_one_loop_in_single_brackets():
    (message,) = problems(one_loop("two-way").replace("[[loop]]", "[loop]"))
    assert message.startswith("1: ")
    assert "[[loop]]" in message


@pytest.mark.parametrize(
    ("text", "start"),
    [
        ('[[loop]]\nflow = "1"\n\nflow = "2"', "4: ключ «flow» уже задан в строке 2"),
        ('[[loop]]\ntag = "1"\ntag = "2"', "3: ключ «tag» уже задан в строке 2; если здесь начинается новый контур"),
        ("[project]\n[[loop]]\n[project]", "3: таблица [project] уже начата в строке 1"),
        ('[[loop]]\nlosses = { a = "1", a = "2" }', "2: ключ «a» повторяется"),
        ("[[loop]]\nflow =\n", "2: не удалось разобрать строку «flow =»: после знака = нужно значение"),
        ("Исходные данные\n[[loop]]", "1: не удалось разобрать строку «Исходные данные»"),
        ("[[loop]]\nname = \x1b[2J", "2: "),
    ],
)
def test_advice_without_a_correction(text, start):
    (message,) = problems(text)
    assert message.startswith(start)
    assert message.isprintable()


def test_a_repeated_tag_names_both_lines():
    text = one_loop("two-way")
    (message,) = problems(text + text)
    assert message.startswith(f"{text.count(chr(10)) + 3}: позиция «РК-1» уже есть в строке 3")


def test_lines_of_keys_tables_and_items():
    text = '''a = """
[fake]
"""
[[loop]]
"x.y" = { b = [
  1, # c = 2
  2 ] }
when = 2026-12-21 10:00:00
[[loop.mode]]
[[loop]]
[loop.medium]
name . first = 'x'
'''
    lines = key_lines(text)
    assert ("fake",) not in lines
    assert lines["loop", 0, "x.y", "b", 1] == 7
    assert lines["loop", 0, "mode", 0] == 9
    assert lines["loop", 1, "medium", "name", "first"] == 12
