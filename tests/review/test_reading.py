"""A stored record opens whole, or is refused with its place and a remedy."""

import random

import pytest

import kvreport
from kvreport.review.layout import markdown_report, plain_report
from kvreport.review.reading import parse_record, stored_text
from tests.support.office import LARGE, regulator


def refusal(office):
    with pytest.raises(kvreport.InputError) as caught:
        office.diff()
    (problem,) = caught.value.problems
    assert problem.file == str(office.record)
    return problem


@pytest.mark.parametrize(("encoding", "line_end"), [("utf-8", "\r\n"), ("utf-8-sig", "\n"), ("utf-16", "\r\n")])
def test_line_ends_and_byte_order_marks_do_not_matter(office, encoding, line_end):
    office.record.write_bytes(office.build(regulator()).replace("\n", line_end).encode(encoding))
    assert not office.diff().stale


def test_a_missing_record_names_the_command_that_makes_it(office):
    office.write(regulator())
    assert "нет записи результатов для итп.toml; создайте её командой kvreport build" in refusal(office).message


def test_a_folder_in_place_of_the_record(office):
    office.write(regulator())
    office.record.mkdir()
    assert "не удалось прочитать" in refusal(office).message


def test_a_record_cut_at_any_byte_is_refused(office):
    data = office.build(regulator()).encode()
    for length in range(len(data) - 1):
        with pytest.raises(kvreport.InputError, match=r"повреждена: файл (оборван|пуст)"):
            parse_record(stored_text(data[:length], "record"), "record")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            '  status = "ok"',
            '<<<<<<< HEAD\n  status = "ok"\n=======\n  status = "failed"\n>>>>>>> b',
            "конфликт слияния",
        ),
        ("format = 1\nprogram", "format = 2\n[other]\nprogram", "формата 2 создана более новой версией"),
        ("format = 1\nprogram", 'format = "1"\nprogram', "повреждена: format"),
        ('  status = "ok"', '  status = "good"', "повреждена: loop.status: значение «good» не подходит"),
        ('  status = "ok"', '  colour = 1\n  status = "ok"', "неизвестный ключ «colour»"),
        ('capacity = "ok"', "capacity = 1", "повреждена: loop.checks.capacity"),
        ('kv = "4,092 м³/ч"', "kv = 4,092", "строку не удалось разобрать"),
        ("  [loop.values]", "  [loop.values]\n    x = nan", "конечные числа"),
        ("  [loop.values]", "  [loop.values]\n    x = 2026-12-21", "конечные числа"),
        ('[[loop]]\ntag = "РПД-2"', '[[loop]]\ntag = "РПД-1"', "контур «РПД-1» записан дважды"),
        ('fingerprint = "', 'fingerprint = "0', "не сходятся с его отпечатком"),
    ],
)
def test_damage_is_named_at_its_line(office, old, new, words):
    text = office.build(regulator(), LARGE)
    office.edit_record((old, new))
    problem = refusal(office)
    assert words in problem.message
    assert "kvreport" in problem.message
    assert problem.line == text.count("\n", 0, text.index(old)) + 1


def test_an_edited_catalog_in_the_record_is_not_taken_for_a_new_edition(office):
    office.build(regulator())
    office.edit_record(("{ dn = 25, kvs = 6.3", "{ dn = 25, kvs = 8"))
    assert "не сходятся с его отпечатком" in refusal(office).message


@pytest.mark.parametrize("data", [b"\x89PNG\r\n\x1a\n\x00", b'name = "not a record"\n', b"[end]\n", b"\n"])
def test_another_file_in_its_place(office, data):
    office.write(regulator())
    office.record.write_bytes(data)
    assert "повреждена" in refusal(office).message


def test_any_mangled_record_gives_a_report_or_a_located_message(office):
    lines = office.build(regulator(), LARGE).split("\n")
    chance, outcomes = random.Random(5), set()
    for _ in range(150):
        mangled, place = list(lines), chance.randrange(len(lines))
        value = chance.choice(["[]", "{}", "[[1], {a = 1}]", "true", '""', "1e299", '"1e+999 кПа"', '"\\u001b[2J"'])
        mangled[place] = chance.choice(["", chance.choice(lines), *[f"{lines[place].partition('=')[0]}= {value}"] * 2])
        office.record.write_text("\n".join(mangled), "utf-8")
        try:
            found = office.diff()
        except kvreport.InputError as error:
            outcomes.add("refused" if error.problems[0].line else "unlocated")
        else:
            assert "\x1b" not in plain_report([found]) + markdown_report([found])
            outcomes.add("compared")
    assert outcomes == {"refused", "compared"}
