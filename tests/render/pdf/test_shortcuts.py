"""Remembering Pango's answers changes no byte, hides no error, and leaves other users of WeasyPrint alone."""

import pytest

import kvreport
from kvreport.render.pdf import engine, shortcuts
from tests.support.cases import calculated, one_loop
from tests.support.sheets import sheets

CASE = one_loop("dp-regulator", name=f'"{"Длинноеслово" * 12} и другие слова"') + one_loop("two-way")
UNUSUAL = """
p.lead { letter-spacing: 0.3pt; color: grey }
p.where { text-decoration: underline }
figcaption { white-space: nowrap; overflow: hidden; text-overflow: ellipsis; width: 40mm }
h2 { font-kerning: none; word-spacing: 2mm }
"""


@pytest.mark.parametrize("styles", ["", UNUSUAL], ids=["bundled", "unusual"])
def test_the_note_is_the_same_as_from_plain_weasyprint(monkeypatch, tmp_path, styles):
    (tmp_path / "extra.css").write_text(styles)
    result = calculated(CASE)
    first, remembered = (kvreport.render_pdf(result, templates=tmp_path) for _ in range(2))
    monkeypatch.setattr("weasyprint.layout.inline.split_first_line", shortcuts.split_first_line)
    monkeypatch.setattr("weasyprint.draw.draw_text", shortcuts.draw_text)
    assert first == remembered == kvreport.render_pdf(result, templates=tmp_path)


def test_a_character_that_the_font_lacks_fails_every_build(tmp_path):
    (tmp_path / "title.html").write_text("<p>Титул \U000f0001</p>", "utf-8")
    for _ in range(2):
        with pytest.raises(kvreport.RenderError):
            kvreport.render_pdf(calculated(CASE), templates=tmp_path)


def test_another_document_is_set_as_ever():
    data = engine.weasyprint.HTML(string='<p style="margin: 30mm">one <b>two</b> one</p>').write_pdf()
    assert sheets(data)[0].text() == "one two one"
