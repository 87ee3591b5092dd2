"""The Word file holds the whole note, on its forms."""

import io
from pathlib import Path

import matplotlib
import pytest
from PIL import Image, ImageFont

import kvreport
from kvreport.formula.text import spans
from kvreport.render.outline import Figure, Prose, Table, outline
from tests.support.cases import calculated, one_loop
from tests.support.word import fields, find, lengths, rows, text, word_file

LOOPS = one_loop("dp-regulator", tag='"РПД-1"', name='"На вводе"') + one_loop("two-way", tag='"РК-1"')
PROJECT = """[project]
name = "ИТП дома"
code = "26-ТМ.РР"
organization = "Бюро"
city = "Воронеж"
date = "21.12.2026"
stage = "Р"
inventory_number = "1024"
signatures = { checker = "Фамилия" }
"""
CASE = PROJECT + LOOPS
ONE = one_loop("dp-regulator", tag='"РПД-1"')


def seen(marked):
    return "".join(span.text for span in spans(marked)).replace("\u00a0", " ")


def block(footer):
    return rows(find(footer, "w:tbl")[0])


def test_all_prose_tables_and_captions_of_the_outline_are_there_in_order():
    file, items = word_file(CASE), [i for section in outline(calculated(CASE)).sections for i in section.items]
    prose = file.paragraphs("BodyText", "Lead", "Where", "Remark", "Verdict", "Source")
    assert [text(p) for p in prose] == [seen(item.text) for item in items if isinstance(item, Prose)]
    captions = [seen(item.caption) for item in items if isinstance(item, Table | Figure)]
    assert [text(p) for p in file.paragraphs("Caption", "TableCaption")] == captions
    tables = [[[c.title for c in i.table.columns], *i.table.rows] for i in items if isinstance(i, Table)]
    found = find(file.body, "w:tbl[w:tr[1]/w:trPr/w:tblHeader]")
    assert [rows(table) for table in found] == [[list(map(seen, row)) for row in table] for table in tables]


def test_headings_number_themselves():
    file = word_file(CASE)
    assert [text(p) for p in file.paragraphs("Heading1")][:2] == ["Общие положения", "РПД-1. На вводе"]
    assert find(file.parts["word/numbering.xml"], "//w:lvlText/@w:val") == ["%1", "%1.%2"]
    assert find(file.parts["word/styles.xml"], "//w:style[.//w:numPr]/w:name/@w:val") == ["heading 1", "heading 2"]


def test_the_text_refers_to_a_caption_by_a_field():
    file = word_file(CASE)
    first, second = file.paragraphs("TableCaption")[1:3]
    assert text(first) == "Таблица 2.1 — Исходные данные"
    assert fields(first) == [r"STYLEREF 1 \n", r"SEQ Таблица \* ARABIC \r 1"]
    assert fields(second) == [r"STYLEREF 1 \n", r"SEQ Таблица \* ARABIC \s 1"]
    assert fields(first.getprevious()) == [rf"REF {find(first, 'w:bookmarkStart/@w:name')[0]} \h"]


def test_the_contents_are_a_filled_field_that_leads_to_the_headings():
    file = word_file(CASE)
    entries, headings = file.paragraphs("TOC1", "TOC2"), file.paragraphs("Heading1", "Heading2", "Unnumbered")
    assert fields(entries[0])[0] == r'TOC \o "1-2" \h \z \u'
    assert [text(p) for p in entries[:3]] == ["1 Общие положения\t", "2 РПД-1. На вводе\t", "2.1 Вывод\t"]
    assert [find(p, ".//@w:anchor") for p in entries] == [find(p, "w:bookmarkStart/@w:name") for p in headings]


def test_no_sheet_number_is_guessed_and_each_is_a_field_that_is_updated_on_opening():
    file = word_file(CASE)
    entries = file.paragraphs("TOC1", "TOC2")
    assert all(text(p).endswith("\t") and fields(p)[-1].startswith("PAGEREF") for p in entries)
    assert find(file.parts["word/settings.xml"], "w:updateFields")
    # Both ends of the TOC field are hidden from programs that would freeze the numbers inside it.
    marks = [mark for p in entries for mark in find(p, ".//*[@Requires = 'w15']/w:fldChar/@w:fldCharType")]
    assert marks == ["begin", "separate", "end"]


def test_a_header_keeps_its_words_whole_in_a_wider_font():
    summary = find(word_file(CASE).body, "w:tbl[w:tr[1]/w:trPr/w:tblHeader]")[0]
    widths = lengths(summary, ".//w:gridCol/@w:w")
    # matplotlib ships DejaVu Serif, which stands in for Times on many Linux machines.
    font = ImageFont.truetype(str(Path(matplotlib.get_data_path(), "fonts/ttf/DejaVuSerif.ttf")), 1050)
    for title, width in zip(rows(summary)[0], widths, strict=True):
        assert max(map(font.getlength, title.split())) / 100 * 25.4 / 72 < width - 2, title
    assert sum(widths) == pytest.approx(175, abs=0.4)


def test_the_title_page():
    found = [text(p) for p in word_file(CASE).paragraphs("Cover", "Title")]
    assert found == ["Бюро", "ИТП ДОМА", "Расчёт и подбор регулирующей арматуры", "26-ТМ.РР", "Воронеж, 2026"]


def test_form_5_and_then_form_6():
    file = word_file(CASE)
    first, following = file.margin(1, "footer", "first"), file.margin(1, "footer")
    assert not find(file.margin(0, "footer"), "w:tbl")
    assert lengths(first, ".//w:gridCol/@w:w") == [10, 10, 10, 10, 15, 10, 70, 15, 15, 20]
    assert lengths(first, ".//w:trHeight/@w:val") == [5] * 8
    assert block(first)[2][:6] == ["Изм.", "Кол.уч", "Лист", "№ док.", "Подп.", "Дата"]
    assert block(first)[4][:7] == ["Проверил", "Фамилия", "", "21.12.26", "", "Р", "2"]
    assert fields(first) == ["PAGE", "NUMPAGES"]
    assert lengths(following, ".//w:gridCol/@w:w") == [10, 10, 10, 10, 15, 10, 110, 10]
    assert block(following)[0][-2:] == ["26-ТМ.РР", "Лист"]
    assert fields(following) == ["PAGE"]
    assert text(following).endswith("Формат А4")


def test_the_frame_and_the_margin_boxes():
    header = word_file(CASE).margin(1, "header")
    thick = find(header, ".//wp:anchor[.//a:ln/@w = 18000]")[0]
    corner, size = find(thick, ".//wp:posOffset/text()"), find(thick, "wp:extent/@*")
    assert [int(value) / 36000 for value in (*corner, *size)] == [8, 5, 197, 287]
    assert rows(header[0]) == [["Взам. инв. №", ""], ["Подп. и дата", ""], ["Инв. № подл.", "1024"]]
    assert lengths(header, ".//w:tblpPr/@w:tblpX | .//w:tblpPr/@w:tblpY") == [8, 207]


def test_the_eskd_forms():
    file = word_file(f'[project]\nprofile = "eskd"\n{ONE}')
    first = file.margin(1, "footer", "first")
    assert lengths(first, ".//w:gridCol/@w:w") == [7, 10, 23, 15, 10, 70, 15, 15, 20]
    assert block(first)[3][-3:] == ["Лит.", "Лист", "Листов"]
    assert len(rows(file.margin(1, "header")[0])) == 5


def test_an_appendix():
    file = word_file(f'{PROJECT}appendix = {{ letter = "Б", code = "26-ПЗ", first_sheet = 12 }}\n{ONE}')
    assert [text(p) for p in file.body[:2]] == ["Приложение Б", "(обязательное)"]
    assert not file.paragraphs("Title", "TOC1")
    assert [find(section, "w:pgNumType/@w:start | w:titlePg") for section in file.sections] == [["12"]]
    assert block(file.margin(0, "footer"))[0][-2] == "26-ПЗ"
    assert find(file.parts["word/numbering.xml"], "//w:lvlText/@w:val") == ["Б.%1", "Б.%1.%2"]
    caption = file.paragraphs("TableCaption")[1]
    assert (text(caption), fields(caption)) == ("Таблица Б.2 — Исходные данные", [r"SEQ Таблица \* ARABIC"])


def test_the_specification_has_its_own_sheets_code_and_count():
    failed = one_loop("dp-regulator", tag='"РПД-9"', flow='"9000 м³/ч"')
    file = word_file(f"{PROJECT}specification = true\n{ONE}{failed}")
    table, first = find(file.body, "w:tbl")[-1], file.margin(2, "footer", "first")
    assert lengths(file.sections[2], "w:pgSz/@w:w | w:pgSz/@w:h") == [420, 297]
    assert find(file.sections[2], "w:pgNumType/@w:start") == ["1"]
    assert lengths(table, ".//w:gridCol/@w:w") == [20, 130, 60, 35, 45, 20, 20, 25, 40]
    assert [(row[0], row[6]) for row in rows(table)[1:]] == [("РПД-1", "1")]
    assert text(table.getnext()).endswith("не принята: РПД-9.")
    assert (block(first)[0][-1], sum(lengths(first, ".//w:trHeight/@w:val"))) == ("26-ТМ.СО", 55)
    # NUMPAGES would count both documents, so each counts to its own last paragraph.
    ends = [find(p, "w:bookmarkStart/@w:name")[0] for p in (table.getprevious(), table.getnext())]
    assert [fields(footer)[-1] for footer in (file.margin(1, "footer", "first"), first)] == [
        f"PAGEREF {e}" for e in ends
    ]
    assert "PAGE" not in fields(first), "a document of one sheet has no sheet number"


def test_the_end_of_the_specification_is_marked_in_a_paragraph_that_is_not_empty():
    last = word_file(f"{PROJECT}specification = true\n{ONE}").body[-2]
    assert find(last, "w:bookmarkStart")
    assert text(last) == " "


def test_pictures_are_sharp_described_and_fit_the_text():
    file = word_file(CASE)
    pictures = find(file.body, ".//wp:inline")
    assert len(pictures) == len(file.paragraphs("Caption")) > 3
    assert find(pictures[0], "wp:docPr/@descr")[0].startswith("Расчётная схема. Надписи: ")
    for picture in pictures:
        width, height = (int(value) / 36000 for value in find(picture, "wp:extent/@*"))
        image = Image.open(io.BytesIO(file.archive.read(file.targets[find(picture, ".//@r:embed")[0]])))
        assert width <= 175
        assert image.width / width * 25.4 > 399
        assert image.height / image.width == pytest.approx(height / width, abs=0.002)
        assert image.getextrema() == (0, 255)


@pytest.mark.parametrize("typed", ["</w:t><w:br/> &amp;", '{ DDE "x" } =1+1'])
def test_markup_stays_text(typed):
    file = word_file(f"[project]\ncode = '{typed}'\n" + one_loop("dp-regulator", tag=f"'{typed}'", name=f"'{typed}'"))
    assert text(file.paragraphs("Heading1")[1]) == f"{typed}. {typed}"
    assert block(file.margin(1, "footer"))[0][-2] == typed
    assert {code.split()[0] for code in fields(file.body)} == {"TOC", "PAGEREF", "REF", "SEQ", "STYLEREF"}


def test_running_text_may_hold_characters_that_the_font_lacks():
    assert text(word_file(one_loop("dp-regulator", name='"Клапан 阀"')).paragraphs("Heading1")[1]).endswith("阀")


@pytest.mark.parametrize(
    ("case", "line", "message"),
    [
        (one_loop("dp-regulator", tag='"阀"'), 3, "в шрифте записки нет знака «阀» (U+9600)"),
        (f'[project]\norganization = "阀"\n{ONE}', 2, "в шрифте записки нет знака «阀» (U+9600)"),
        (f'[project]\nstage = "{"стадия " * 20}"\n{ONE}', 2, "stage: текст не помещается в графу"),
    ],
    ids=["scheme", "title block", "overflow"],
)
def test_text_that_cannot_be_set_is_refused_at_its_line(case, line, message):
    with pytest.raises(kvreport.InputError) as caught:
        kvreport.render_docx(calculated(case))
    (problem,) = caught.value.problems
    assert problem.line == line
    assert problem.message.startswith(message)
