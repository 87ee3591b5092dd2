"""The reports, as their reader gets them."""

import re
from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

from kvreport.review.layout import markdown_report, plain_report
from tests.support.office import regulator

MARKUP = [
    "<img src=x> & &amp;",
    "**a** _b_ ~~c~~ $d$",
    "a | b \\| c \\",
    "`a` ``b`",
    "[a](b) ![c](d)",
    "[[a] b](c)",
    "@all #12 !3 %4 :smile:",
    "www.example.com",
    "https://example.com",
    "1. К #",
]
#: What GitHub and GitLab act on in ordinary text.
FORGE = re.compile(r"[@#!%~$]\w|:\w+:|www\.|://")


@pytest.mark.parametrize("typed", MARKUP)
def test_a_users_text_stays_text_in_markdown(office, typed):
    office.build(regulator(typed, name="'Ввод'"))
    office.write(regulator(typed, name=f"'{typed}'", flow='"9 м³/ч"'))
    office.set_catalog(('"первая"', f"'{typed}'"))
    report = markdown_report([replace(office.diff(), case=typed)])
    tokens = MarkdownIt("commonmark").enable(["table", "strikethrough"]).parse(report)
    inlines = [token.children for token in tokens if token.type == "inline"]
    assert {child.type for children in inlines for child in children} <= {"text", "code_inline"}
    assert not {"html_block", "ordered_list_open", "fence"} & {token.type for token in tokens}
    assert not any(FORGE.search(child.content) for children in inlines for child in children if child.type == "text")
    texts = ["".join(child.content for child in children) for children in inlines]
    assert texts.count(typed) == 3  # the case, the tag in the overview, and the new name
    assert f"{typed}: другая арматура" in texts
    assert any(f"«{typed}»" in text for text in texts)


def test_ordinary_text_is_left_as_it_is(office):
    office.build(regulator())
    office.write(regulator(flow='"9 м³/ч"'))
    report = markdown_report([replace(office.diff(), case="cases/итп_2.toml")])
    assert "| РПД-1 | другая арматура | РП-B-25-6,3 | РП-B-32-10 | без замечаний |" in report
    assert "- flow: 6 м³/ч → 9 м³/ч" in report
    assert "`" not in report


def test_a_terminal_is_given_no_orders(office):
    office.build(regulator())
    office.edit_record(('tag = "РПД-1"', 'tag = "К\\u001b[2J\\n\\u202e"'))
    report = plain_report([replace(office.diff(), case="a\x1b]0;b\x07")])
    assert "К�[2J �: контур удалён" in report
    assert all(line.isprintable() for line in report.split("\n"))


def test_a_failed_check_is_explained_and_the_valve_comes_first(office):
    office.build(regulator())
    office.write(regulator(flow='"600 м³/ч"'))
    lines = [line.strip() for line in plain_report([office.diff()]).split("\n")]
    assert lines[2:7] == [
        "РПД-1: другая арматура",
        "арматура: РП-B-25-6,3 → не выбрана",
        "вывод: без замечаний → не проходит",
        "причина — исходные данные:",
        "flow: 6 м³/ч → 600 м³/ч",
    ]
    moved = lines.index("проверка: пропускная способность (capacity): выполняется → не выполняется")
    assert "450,1 м³/ч" in lines[moved + 1]
