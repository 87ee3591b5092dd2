"""Workbooks in the .xls and .ods formats. `workbooks/` holds one book as LibreOffice saves it in each."""

import io
import random
import zipfile
from pathlib import Path

import pytest
import tomli

import kvreport
from kvreport import InputError

BOOKS = Path(__file__).with_name("workbooks")
each_format = pytest.mark.parametrize("suffix", ["xls", "ods"])


def imported(suffix, sheet=None):
    return kvreport.import_table((BOOKS / f"loops.{suffix}").read_bytes(), "t", sheet=sheet)


@each_format
def test_merged_cells_per_cent_and_a_hidden_row(suffix):
    result = imported(suffix, "Контуры")
    common = {"method": "two-way", "dp_valve": "25 кПа"}
    assert tomli.loads(result.text)["loop"] == [
        {"tag": "РК-1", "flow": "6,5 м³/ч", "flow_min": "1 м³/ч", "margin_tolerance": "5 %", **common},
        {"tag": "РК-2", "flow": "4 м³/ч", "flow_min": "4 м³/ч", "cross_check": True, **common},
    ]
    assert [(notice.line, "скрыта" in notice.message) for notice in result.notices] == [(5, True)]


@each_format
def test_spoilt_cells_are_refused_and_a_hidden_sheet_is_named(suffix):
    with pytest.raises(InputError) as caught:
        imported(suffix)
    error, date, hidden, _ = map(str, caught.value.problems)
    assert error.startswith("t:2: лист «Ошибки», столбец E: в ячейке ошибка формулы «#DIV/0!»")
    assert date.startswith("t:3: лист «Ошибки», столбец E: Excel превратил значение в дату")
    assert hidden == "t: скрытый лист «Старое» пропущен"


def with_content(change):
    packed = io.BytesIO()
    with zipfile.ZipFile(BOOKS / "loops.ods") as source, zipfile.ZipFile(packed, "w") as target:
        for member in source.namelist():
            data = source.read(member)
            target.writestr(member, change(data) if member == "content.xml" else data)
    return packed.getvalue()


def test_a_filled_row_repeated_down_the_whole_sheet_is_refused():
    repeated = b'<table:table-row table:number-rows-repeated="1000000" '
    with pytest.raises(InputError, match="больше 20000 строк"):
        kvreport.import_table(with_content(lambda data: data.replace(b"<table:table-row ", repeated, 1)), "t")


def test_a_cut_book_is_refused():
    for data in ((BOOKS / "loops.xls").read_bytes()[:3000], with_content(lambda data: data[:-200])):
        with pytest.raises(InputError, match="поврежд"):
            kvreport.import_table(data, "t")


def test_a_damaged_xls_is_read_or_refused_with_a_message():
    chance, whole = random.Random(1), (BOOKS / "loops.xls").read_bytes()
    refused = 0
    for _ in range(200):
        data = bytearray(whole)
        for _ in range(8):
            data[chance.randrange(8, len(data))] = chance.randrange(256)
        try:
            kvreport.import_table(bytes(data), "t", sheet="Контуры")
        except InputError:
            refused += 1
    assert 0 < refused < 200
