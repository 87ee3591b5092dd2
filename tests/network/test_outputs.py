"""A plant in the note, the workbook and a comparison with its record."""

import io
import re

import openpyxl
import pytest

import kvreport
from kvreport.cli import run
from kvreport.formula.text import plain
from kvreport.render import outline
from kvreport.render.xlsx import render_workbook
from tests.support.cases import calculated
from tests.support.plants import LARGE, SMALL, changed

CAVITATING = changed(SMALL, {'"130 °C"': '"150 °C"', '"7,5 кгс/см²"': '"9 бар"', '"4,5 кгс/см²"': '"3,5 бар"'})


def titles(section):
    return [item.caption.partition(" — ")[2] for item in section.items if item.kind in ("table", "figure")]


@pytest.mark.parametrize("detail", ["full", "brief"])
def test_the_plants_section_stands_before_the_loops(detail):
    note = outline.outline(calculated(changed(LARGE, {"[project]": f'[project]\ndetail = "{detail}"'})))
    assert note.sections[:3] == (note.general, note.plant, note.loops[0])
    wanted = {"Принципиальная схема", "Температурный график", "Пьезометрический график", "Принятые допущения"}
    assert wanted | {"Расходы сетевой воды, кг/ч", "Результаты проверок"} <= {*titles(note.plant)}
    assert any(item.kind == "formula" for item in note.plant.items) == (detail == "full")


def test_the_note_prints_the_lines_of_a_cure():
    tables = [item.table for item in outline.outline(calculated(CAVITATING)).plant.items if item.kind == "table"]
    assert ("В контуре РПД-1", 'position = "return"') in tables[0].rows


def test_the_console_prints_them_ready_to_paste():
    cure = next(str(found) for found in calculated(CAVITATING).findings() if "решение" in found.message)
    assert cure.splitlines()[-1] == '  position = "return"'


def test_figures_that_a_loop_takes_from_the_plant_are_rounded_and_not_called_typed():
    rows = [row for loop in calculated(LARGE).loops for mode in loop.modes for row in mode.sheet.inputs]
    shown = [plain(row.shown) for row in rows]
    assert [text for text in shown if re.search(r"\d,\d{6}|\d{2},\d{3}|по заданию", text)] == []
    assert "500 кПа (по данным теплового пункта)" in shown  # 9 − 4 bar across a shut valve


def test_the_note_says_what_was_assumed():
    items = outline.outline(calculated(SMALL)).plant.items
    table = next(item.table for item in items if item.kind == "table" and item.table.title == "Принятые допущения")
    assert {row[3]: plain(row[2]) for row in table.rows}["p_design"] == "1000 кПа"


def test_the_workbook_holds_the_flows_as_numbers():
    book = openpyxl.load_workbook(io.BytesIO(render_workbook(calculated(LARGE))))
    totals = [row[7] for row in book["Тепловой пункт"].iter_rows(values_only=True) if row[1] == "Ввод"]
    assert totals == pytest.approx([19624, 33113, 13999], rel=1e-4)
    assert {"Давления", "Условия и проверки ИТП"} <= {*book.sheetnames}


def compared(tmp_path, monkeypatch, capsys, replacements):
    monkeypatch.chdir(tmp_path)
    case = tmp_path / "itp.toml"
    case.write_text(LARGE, "utf-8")
    run(["build", "itp.toml", "--format", "xlsx"])
    case.write_text(changed(LARGE, replacements), "utf-8")
    capsys.readouterr()
    run(["diff", "itp.toml"])
    return " ".join(capsys.readouterr().out.split())


def test_diff_names_the_network_when_the_utility_changes_a_pressure(tmp_path, monkeypatch, capsys):
    told = compared(tmp_path, monkeypatch, capsys, {'["8,5 бар", "9 бар"]': '["8 бар", "9 бар"]'})
    assert "причина — технические условия [network]" in told
    assert "p_supply: [8,5 бар изб.; 9 бар изб.] → [8 бар изб.; 9 бар изб.]" in told
    assert "связанного контура" not in told


def test_diff_traces_the_make_up_to_the_system_that_it_fills(tmp_path, monkeypatch, capsys):
    told = compared(tmp_path, monkeypatch, capsys, {'"18 м³"': '"30 м³"'})
    assert "исходные данные связанного контура РК-1" in told
    assert "[network]" not in told


def test_the_starter_of_a_plant_takes_no_methods():
    with pytest.raises(kvreport.InputError, match="без методов"):
        kvreport.starter_case(["substation", "two-way"])
