"""What a user types stays text, or is refused at its line."""

import pytest

import kvreport
from tests.support.cases import calculated, one_loop
from tests.support.sheets import note, opened, sheets


def case(text, tag="РК-1"):
    loop = one_loop("dp-regulator", tag=f"'{tag}'", name=f"'{text}'", losses=f"{{ '{text}' = '100 кПа' }}")
    return f"[project]\nname = '{text}'\ncode = '{text}'\n{loop}"


def squeezed(text):
    return text.replace(" ", "")


@pytest.mark.parametrize("text", ["<b>ж</b> &lt; </p>", "{{ 7*7 }} {% x %}", r"$x$ \alpha_1 (\)"])
def test_markup_is_plain_text_in_body_chart_and_block(text):
    data = note(case(text, text))
    pages = sheets(data)
    assert text in pages[0].text()
    assert pages[1].text(85, 267, 155, 292).startswith(text)
    assert all(page.text(85, 277, 195, 292) == text for page in pages[2:])
    assert pages[3].text().startswith(f"2 {text}. {text}")
    assert any(f"п1 — {text}" in page.text() and "Баланс давлений" in page.text() for page in pages)
    with opened(data) as file:
        assert str(file.docinfo.Title).startswith(text)


@pytest.mark.parametrize("text", ["Ж" * 300, ("длинное имя " * 25).strip(), "А-1/" * 75], ids=["word", "words", "code"])
def test_300_characters_are_all_there_and_inside_their_areas(text):
    pages = sheets(note(case(text, text)))
    assert squeezed(text) in squeezed(pages[1].text(85, 267, 155, 292))
    assert squeezed(pages[2].text(85, 277, 195, 292)) == squeezed(text)
    assert any(squeezed(f"2 {text}. {text}") in squeezed(page.text()) for page in pages[3:])
    blocks = [0, 40, *[15] * len(pages)]
    assert [page.strays(block) for page, block in zip(pages, blocks, strict=False)] == [""] * len(pages)


def refusal(text):
    with pytest.raises(kvreport.InputError) as caught:
        kvreport.render_pdf(calculated(text))
    return [(problem.line, problem.message) for problem in caught.value.problems]


def test_text_too_long_for_its_cell_is_reported_and_never_clipped():
    found = refusal(f'[project]\nstage = "{"стадия " * 20}"\norganization = "{"бюро " * 190}"\n{one_loop("two-way")}')
    assert [(line, message.partition(":")[0]) for line, message in found] == [(2, "stage"), (3, "organization")]


def test_characters_that_the_font_lacks_are_reported_at_their_lines():
    found = refusal('[project]\nname = "ИТП 🔥"\ncity = "北京"\n' + one_loop("two-way"))
    assert [line for line, _ in found] == [2, 3]
    assert "U+1F525" in found[0][1]


def test_customary_signs_that_the_font_lacks_get_stand_ins():
    assert "Т-1 Ø50 95 °C" in sheets(note('[project]\nname = "Т‑1 ⌀50 95 ℃"\n' + one_loop("two-way")))[0].text()
