"""A file gives the same text however Windows has saved it, or a message that names the cause."""

import codecs

import pytest

import kvreport
from kvreport import InputError
from kvreport.inputs.decoding import decode

CASE = """\
[project]
name = "ИТП жилого дома № 7, «Ёлочка»"

[[loop]]
tag = "РК-1"
method = "two-way"
flow = "6 м3/ч"
temperature = "70 °С"
dp_valve = "25 кПа"
"""


def refusal(data):
    with pytest.raises(InputError) as caught:
        decode(data, "a.toml")
    return str(caught.value)


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r", "\r\r\n"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251"])
def test_every_encoding_and_line_end_gives_the_same_case(tmp_path, encoding, ending):
    path = tmp_path / "Мои проекты" / "ИТП № 7.toml"
    path.parent.mkdir()
    path.write_bytes(CASE.replace("\n", ending).encode(encoding))
    result = kvreport.calculate(kvreport.load_case(path))
    assert result.case.details.name == "ИТП жилого дома № 7, «Ёлочка»"
    assert result.loops[0].tag == "РК-1"
    assert result.loops[0].values["kv"] == pytest.approx(12)  # 6 / √0.25


def test_big_endian_with_its_mark():
    assert decode(codecs.BOM_UTF16_BE + CASE.encode("utf-16-be"), "a") == CASE


def test_files_joined_by_copy_keep_no_marks():
    assert decode("a = 1\n".encode("utf-8-sig") + "b = 2\n\x1a".encode("utf-8-sig"), "a") == "a = 1\nb = 2\n"


@pytest.mark.parametrize(
    "text",
    [
        'tag = "РК-1"',
        'flow = "6 м3/ч"',
        't = "70 °C"',
        'name = "ЦТП УЛ. ЛЕНИНА, ВВОД ТЕПЛОСЕТИ"',
        "кПа МПа кВт сСт",
        "Я",
    ],
)
def test_short_or_capital_text_is_still_windows_1251(text):
    assert decode(text.encode("cp1251"), "a") == text


@pytest.mark.parametrize(("page", "named"), [("cp866", "866"), ("koi8-r", "KOI8"), ("mac-cyrillic", "Macintosh")])
def test_another_code_page_is_named_and_not_misread(page, named):
    text = '# x\nname = "ИТП жилого дома"\ntag = "РК-1"\nflow = "6 м3/ч"\ndp = "25 кПа"\ntitle = "Расчёт клапанов"'
    assert refusal(text.encode(page)).startswith("a.toml:2: ")
    assert named in refusal(text.encode(page))


@pytest.mark.parametrize("mark", [b"", codecs.BOM_UTF8])
def test_one_foreign_line_in_utf8_is_located(mark):
    assert refusal(mark + CASE.encode() + 'name = "Клапан"\n'.encode("cp1251")).startswith("a.toml:10: ")


def test_text_garbled_by_an_earlier_saving_is_refused():
    assert "a.toml:2: русский текст искажён" in refusal('\nname = "Котельная"'.encode().decode("cp1251").encode())


def test_a_cut_utf16_file_is_refused_at_its_last_line():
    assert refusal("a = 1\nb = 2".encode("utf-16")[:-1]).startswith("a.toml:2: файл записан в UTF-16")


@pytest.mark.parametrize(
    ("start", "cause"), [(b"PK\x03\x04", "kvreport import"), (b"%PDF-1.7", "PDF"), (b"{\\rtf1", "RTF")]
)
def test_a_file_that_is_not_text_is_named(start, cause):
    assert cause in refusal(start + b"\x00\xff" * 9)


def test_a_missing_file_and_the_extension_that_notepad_adds(tmp_path):
    with pytest.raises(InputError, match=r"нет такого файла или папки$"):
        kvreport.load_case(tmp_path / "a.toml")
    (tmp_path / "a.toml.txt").touch()
    with pytest.raises(InputError, match=r"есть a\.toml\.txt"):
        kvreport.load_case(tmp_path / "a.toml")


def test_text_given_to_the_api_may_keep_its_mark_and_line_ends():
    assert kvreport.parse_case("\ufeff" + CASE.replace("\n", "\r")).loops[0].tag == "РК-1"
