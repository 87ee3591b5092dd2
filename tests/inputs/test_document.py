"""Limits, names in any case, dates, text, and cases given as JSON data."""

import datetime

import pytest
import tomli

import kvreport
from kvreport import InputError
from kvreport.inputs.document import Document
from kvreport.project.case import parse_case
from tests.support.cases import CASE_FILES, calculated, loop_result, one_loop, problems

LOOP = one_loop("two-way")


def project(line):
    return kvreport.parse_case(f"[project]\n{line}\n{LOOP}").details


def test_a_file_above_five_megabytes_is_refused(tmp_path):
    path = tmp_path / "big.toml"
    path.write_text(LOOP + "#" * 5 * 2**20, "utf-8")
    with pytest.raises(InputError, match="больше 5 МБ"):
        kvreport.load_case(path)


def test_the_number_of_loops_is_limited():
    assert len(Document.parse("[[loop]]\n" * 5000, "a").data["loop"]) == 5000
    assert problems("[[loop]]\n" * 5001) == ["5001: в файле больше 5000 контуров; разделите его на несколько"]


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("[" * 13 + "]" * 13, "вложенность"),
        ("[" * 5000 + "]" * 5000, "вложенность"),
        ("{ a = " * 300 + "1" + " }" * 300, "вложенность"),
        ("{ a" + ".a" * 500 + " = 1 }", "вложенность"),
        ("9" * 30, "слишком длинное число"),
        ("9" * 5000, "слишком длинное число"),
        ("0x" + "F" * 5000, "слишком длинное число"),
        ('"' + "я" * 1001 + '"', "длиннее 1000"),
        ("[" + "1," * 5001 + "]", "больше 5000"),
    ],
    ids=lambda value: value[:12],
)
def test_values_beyond_the_limits_are_located(value, cause):
    (message,) = problems(f"[[loop]]\nname = {value}\n")
    assert message.startswith("2: ")
    assert cause in message


@pytest.mark.parametrize("text", ["a = " + "{ a = " * 5000 + "1" + " }" * 5000, "a" + ".a" * 5000 + " = 1"], ids="12")
def test_nesting_beyond_the_parser_is_refused(text):
    (message,) = problems(text)
    assert "вложенность" in message


def test_a_flood_of_problems_is_cut_short():
    found = problems("[[loop]]\n" * 150)
    assert len(found) == 101
    assert found[-1] == "101: с этой строки ошибки не показаны, их ещё 50"


def test_letter_case_of_names_does_not_matter():
    typed = {"catalog": '"Teplosila-RDT-Classic"', "position": '"RETURN"', "scheme": '" Сircuit"'}  # Cyrillic С
    text = one_loop("dp-regulator", **typed).replace('"dp-regulator"', '"DP-Regulator"')
    loop = kvreport.parse_case(text).loops[0]
    assert (loop.method, loop.catalog) == ("dp-regulator", ("teplosila-rdt-classic",))
    assert (loop.position, loop.scheme) == ("return", "circuit")


@pytest.mark.parametrize(("basis", "absolute"), [("ABSOLUTE", 600), ("Gauge", 701.325)])
def test_letter_case_of_the_pressure_basis(basis, absolute):
    text = f'[project]\npressure_basis = "{basis}"\n' + one_loop("two-way", p_in='"6 бар"')
    assert calculated(text).loops[0].values["p_in"] == pytest.approx(absolute)


def test_letter_case_of_a_series_options():
    loop = loop_result("two-way", select='{ connection = "f", characteristic = "ldmSPLINE" }')
    assert loop.designation.endswith("/F")
    assert loop.characteristic == "LDMspline"


@pytest.mark.parametrize(
    "typed", ['"21.12.2026"', '"21.12.26"', '"21.12.2026 г."', '"2026-12-21"', "2026-12-21", "2026-12-21T10:00:00"]
)
def test_dates(typed):
    assert project(f"date = {typed}").date == datetime.date(2026, 12, 21)


@pytest.mark.parametrize("typed", ['"31.02.2026"', '"01/02/2026"', '"12.21.2026"', '"21.12.0202"', "2026", "10:00:00"])
def test_a_doubtful_date_is_refused(typed):
    (message,) = problems(f"[project]\ndate = {typed}\n{LOOP}")
    assert message.startswith("2: project.date: ожидается дата")


def test_text_loses_only_what_cannot_be_seen():
    assert project('name = " ИТП\u200b  жи\u00adлого\tдома и\u0306 <b> "').name == "ИТП жилого дома й <b>"
    for sign, cause in (("\\u0007", "U+0007"), ("\ufffd", "потеряна")):
        assert cause in problems(f'[project]\nname = "a{sign}"\n{LOOP}')[0]


@pytest.mark.parametrize(
    ("key", "hint"), [("flov", "«flow»"), ("FLOW", "«flow»"), ('"наименьший расход"', "flow_min (наименьший расход)")]
)
def test_an_unknown_key_gets_the_nearest(key, hint):
    (message,) = problems(f'{LOOP}{key} = "1 м3/ч"\n')
    assert hint in message


def test_double_brackets_for_the_project():
    assert "в одинарных скобках" in problems(f"[[project]]\n{LOOP}")[0]


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.stem)
def test_data_is_written_as_toml_without_change(path):
    data = tomli.loads(path.read_text("utf-8"))
    assert Document.from_data(data, "a").data == data


def test_data_from_json_gives_located_problems():
    loop = {**tomli.loads(LOOP)["loop"][0], "name": None, "losses": {'"а"\n\x7f': "1 кПа"}, "flow": 6}
    document = Document.from_data({"project": None, "loop": [loop]}, "case.json")
    with pytest.raises(InputError) as caught:
        parse_case(document, kvreport.load_catalogs())
    problem = next(problem for problem in caught.value.problems if problem.path == ("loop", 0, "flow"))
    assert document.text.split("\n")[problem.line - 1] == "flow = 6"


@pytest.mark.parametrize("data", [[], "x", {"loop": [None]}, {"a": {1: 2}}, {"a": 10**5000}], ids="12345")
def test_data_that_toml_cannot_hold_is_refused(data):
    with pytest.raises(InputError):
        Document.from_data(data, "case.json")
