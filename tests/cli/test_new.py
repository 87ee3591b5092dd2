"""The commands that make files, the catalog commands, the schema, help, and consoles that are not UTF-8."""

import io
import json
import os
import re
import subprocess
import sys

import openpyxl
import pytest

import kvreport
from kvreport.cli import app, run
from kvreport.cli.fallback import use_stand_ins
from kvreport.methods.registry import METHODS
from kvreport.resources import CATALOGS
from tests.support.cases import ROOT, calculated, one_loop, problems
from tests.support.tables import csv_bytes


@pytest.fixture
def command(tmp_path, monkeypatch, capsys):
    """Runs in an empty folder; gives the status, the output and the messages."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: (run(arguments), *capsys.readouterr())


@pytest.mark.parametrize("method", METHODS)
def test_a_starter_case_calculates_as_it_stands(command, method):
    status, text, _ = command("new", method.upper(), method)
    result = calculated(text)
    assert (status, result.failed, len({loop.tag for loop in result.loops})) == (0, False, 2)


@pytest.mark.parametrize("method", METHODS)
def test_a_commented_key_may_be_switched_on(method):
    """It may then need or exclude another key, but its example is never refused for its form."""
    text = kvreport.starter_case([method])
    for line in re.findall(r"(?m)^# \w+ = .*$", text):
        for message in problems(text.replace(line, line[2:])):
            assert not re.search("ожидается|неизвестный ключ|исправьте строку|разобрать|единица", message), line


@pytest.mark.parametrize(
    ("arguments", "name"),
    [
        (["-o", "Новая папка/ИТП 1.toml"], "Новая папка/ИТП 1.toml"),
        (["two-way", "итп.toml"], "итп.toml"),
        (["--xlsx"], "loops.xlsx"),
        (["--xlsx", "Контуры.xlsx"], "Контуры.xlsx"),
        (["mixing", "-o", "a.xlsx"], "a.xlsx"),
    ],
)
def test_new_writes_a_file_once(command, tmp_path, arguments, name):
    assert command("new", *arguments)[0] == 0
    path = tmp_path / name
    assert openpyxl.load_workbook(path).sheetnames if name.endswith("xlsx") else kvreport.load_case(path).loops
    path.write_bytes(b"mine")
    status, _, message = command("new", *arguments)
    assert (status, path.read_bytes()) == (2, b"mine")
    assert "уже есть" in message


def test_new_refuses_a_wrong_method_or_name(command, tmp_path):
    assert "«two-way»" in command("new", "twoway", "-o", "a.toml")[2]
    assert command("new", "--xlsx", "-o", "a.toml")[0] == 2
    assert "это папка" in command("new", "-o", ".")[2]
    assert not list(tmp_path.iterdir())


def test_import_writes_beside_the_table_and_replaces_nothing(command, tmp_path):
    table = tmp_path / "Мои контуры.csv"
    table.write_bytes(csv_bytes("Поз.;Расход, м3/ч;Перепад на клапане, кПа;Кто считал", "РК-1;6;25;"))
    assert command("import", table.name)[0] == 2
    assert list(tmp_path.iterdir()) == [table]
    status, output, messages = command("import", table.name, "--method", "two-way", "--catalog", "ldm-rv111")
    assert (status, output) == (0, "Мои контуры.toml\n")
    assert "«Кто считал» не использован" in messages
    assert json.loads(command("calc", "Мои контуры.toml", "--json")[1])["loops"][0]["kvs"] == 16  # 1.1 · 12
    written = table.with_suffix(".toml").read_bytes()
    for target in ([], ["-o", table.name]):
        assert command("import", table.name, "--method", "mixing", *target)[0] == 2
    assert table.with_suffix(".toml").read_bytes() == written
    assert 'method = "mixing"' in command("import", table.name, "--method", "mixing", "-o", "-")[1]


def test_an_imported_catalog_is_checked_listed_and_shown(command, tmp_path):
    (tmp_path / "kr.csv").write_bytes(csv_bytes("DN;Kvs", "15;2,5", "20;63"))
    options = ["--id", "KR", "--name", "КР [b]", "--maker", "Завод", "--edition", "2026", "--kind", "three-way"]
    assert command("catalog", "import", "kr.csv", "-o", "свои/kr.toml", *options)[0] == 0
    status, output, warning = command("catalog", "check", "свои")
    assert (status, output) == (0, "kr: ошибок нет, типоразмеров — 2\n")
    assert re.match(r"свои.kr\.toml:\d+: замечание: Для DN 20", warning)
    listed = command("catalog", "list", "--catalogs", "свои")[1]
    assert re.search(r"kr +КР \[b\] \(Завод\) +трёхходовой.* 15–20 +2026 \(свой каталог\)", listed)
    assert re.search(r"15 +2,5", command("catalog", "show", "Kr", "--catalogs", "свои")[1])


def test_every_bundled_series_is_listed_shown_and_valid(command):
    listed, (status, checked, warnings) = command("catalog", "list")[1], command("catalog", "check")
    assert (status, warnings) == (0, "")
    for path in CATALOGS.glob("*.toml"):
        assert f"{path.stem} " in listed
        assert f"{path.stem}: ошибок нет" in checked
        assert "Типоразмеры" in command("catalog", "show", path.stem)[1]
    assert re.search(r"25 +10 +1 .*200 кПа", command("catalog", "show", "ldm-rv111")[1])
    assert "Редакция: 2023 г." in command("catalog", "show", "ldm-rv111")[1].splitlines()
    assert "«ldm-rv111»" in command("catalog", "show", "ldm_rv111")[2]


def test_check_reports_every_bad_file(command, tmp_path):
    text = (CATALOGS / "ldm-rd103.toml").read_text("utf-8")
    (tmp_path / "a.toml").write_bytes(text.encode("cp1251"))
    (tmp_path / "b.toml").write_bytes(text.encode("utf-16"))
    (tmp_path / "c.toml").write_text(text.replace("3.2", "3,2"), "utf-8")
    (tmp_path / "._a.toml").write_bytes(b"\x00\x05")
    status, _, messages = command("catalog", "check", ".", "нет")
    repeated, slip, missing = messages.splitlines()
    assert status == 2
    assert repeated.startswith("b.toml:2: серия «ldm-rd103» уже описана в файле a.toml")
    assert slip.endswith("{ dn = 20, kvs = 3.2 },")
    assert missing.startswith("нет: не удалось прочитать")


def test_schema(command, tmp_path):
    assert set(METHODS) < set(json.loads(command("schema")[1])["definitions"])
    assert command("schema", "catalog", "-o", "s.json")[0] == 0
    assert "sizes" in json.loads((tmp_path / "s.json").read_bytes())["required"]
    assert command("schema", "-o", "case.toml")[0] == command("schema", "loop")[0] == 2


def test_help_and_usage_errors_are_in_russian(command):
    names = [[], *([c.name] for c in app.registered_commands), ["catalog"], ["catalog", "check"], ["catalog", "import"]]
    for name in names:
        status, text, _ = command(*name, "--help")
        assert status == 0
        assert not re.search(r"[{}<>]|Usage|Options|Show|default|required", text), name
    assert command("build", "--help")[1].startswith("Запуск: kvreport build ФАЙЛ… [КЛЮЧИ]\n")
    for wrong in (["calc"], ["cals"], ["calc", "a", "--jsn"], ["new", "-o"], ["calc", "a", "b"], ["catalog"]):
        status, _, message = command(*wrong)
        assert status == 2
        assert not re.search("No such|Missing|Option|Got|Did you|argument", message), wrong


@pytest.mark.parametrize(("page", "shown"), [("cp866", '"6 м3/ч" - dP <= 5'), ("cp1251", "«6 м3/ч» — dP <= 5")])
def test_a_terminal_gets_stand_ins_for_the_signs_it_lacks(monkeypatch, page, shown):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, io.TextIOWrapper(io.BytesIO(), page, write_through=True))
    use_stand_ins()
    print("«6 м³/ч» — ΔP ≤ 5", end="")
    assert sys.stdout.buffer.getvalue().decode(page) == shown


def test_output_to_a_pipe_is_utf8_whatever_the_console(tmp_path):
    path = tmp_path / "ИТП № 1.toml"
    path.write_text(one_loop("two-way"), "utf-8")
    environment = {**os.environ, "PYTHONIOENCODING": "cp866", "LC_ALL": "C"}
    arguments = [sys.executable, "-m", "kvreport", "calc", path]
    assert "м³/ч" in subprocess.run(arguments, capture_output=True, cwd=ROOT, env=environment).stdout.decode()
