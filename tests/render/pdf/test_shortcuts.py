"""The shortcuts change no byte, hide no error, and leave other users of WeasyPrint alone."""

import pytest

import kvreport
from kvreport.render.pdf import engine, shortcuts
from tests.support.cases import calculated, one_loop
from tests.support.sheets import sheets

LONG_NAME = f'"{"Длинноеслово" * 12} и другие слова"'
CASE = "[project]\nspecification = true\n" + one_loop("dp-regulator", name=LONG_NAME) + one_loop("two-way")
UNUSUAL = """
p.lead { letter-spacing: 0.3pt; color: grey }
p.where { text-decoration: underline }
figcaption { white-space: nowrap; overflow: hidden; text-overflow: ellipsis; width: 40mm }
i, td { padding-left: 1%; margin-right: 0.5% }
sub { border: 0.1mm solid; box-sizing: border-box }
h2 { font-kerning: none; word-spacing: 2mm }
"""


@pytest.mark.parametrize("styles", ["", UNUSUAL], ids=["bundled", "unusual"])
def test_the_note_is_the_same_as_from_plain_weasyprint(monkeypatch, tmp_path, styles):
    (tmp_path / "extra.css").write_text(styles)
    result, folder = calculated(CASE), tmp_path if styles else None

    def both_forms():
        return [kvreport.render_pdf(result, templates=folder, detail=detail) for detail in ("full", "brief")]

    first, remembered = both_forms(), both_forms()
    for module, name, original in shortcuts.ORIGINALS:
        monkeypatch.setattr(module, name, original)
    monkeypatch.delattr(shortcuts.BundledHTML, "_ua_stylesheets")
    assert first == remembered == both_forms()


def test_own_templates_may_have_lists_and_footnotes(tmp_path):
    (tmp_path / "title.html").write_text('<ol><li>Раз<li>Два<span style="float: footnote">Сноска</span></ol>', "utf-8")
    text = sheets(kvreport.render_pdf(calculated(CASE), templates=tmp_path))[0].text()
    assert text.replace(" ", "") == "1.Раз2.Два11.Сноска"


def test_a_character_that_the_font_lacks_fails_every_build(tmp_path):
    (tmp_path / "title.html").write_text("<p>Титул \U000f0001</p>", "utf-8")
    for _ in range(2):
        with pytest.raises(kvreport.RenderError):
            kvreport.render_pdf(calculated(CASE), templates=tmp_path)


def test_another_document_is_set_as_ever():
    data = engine.weasyprint.HTML(string='<p style="margin: 30mm">one <b>two</b> one</p>').write_pdf()
    assert sheets(data)[0].text() == "one two one"
