"""The user's templates: what they can change, and how they fail."""

import logging

import pytest
from PIL import Image

import kvreport
from kvreport.render.pdf.engine import Engine
from tests.support.cases import calculated, one_loop
from tests.support.sheets import opened, sheets

RESULT = calculated('[project]\nname = "<ИТП>"\n' + one_loop("pressure-reducer"))


def title(body):
    return f'{{% extends "base.html" %}}\n{{% block body %}}\n{body}\n{{% endblock %}}'


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "templates").mkdir()
    return tmp_path / "templates"


def render(folder, name, text):
    (folder / name).write_text(text, "utf-8")
    return kvreport.render_pdf(RESULT, templates=folder)


def test_one_template_is_replaced_and_may_show_a_picture(folder):
    Image.new("RGB", (8, 8), "red").save(folder / "знак.png")
    data = render(folder, "title.html", title('<img src="знак.png"><p>Наш титул: {{ project.name }}</p>'))
    pages = sheets(data)
    assert pages[0].text() == "Наш титул: <ИТП>"
    assert pages[1].text().startswith("Содержание")
    with opened(data) as file:
        assert [item.Width for _, item in file.pages[0].Resources.XObject.items() if item.Subtype == "/Image"] == [8]


def test_drawings_shrink_with_wider_margins(folder):
    pages = sheets(render(folder, "extra.css", "@page { margin-right: 50mm }"))
    assert all(page.text(left=161) == "" for page in pages[2:])
    assert any("(2.1)" in page.text() for page in pages)


@pytest.mark.parametrize(
    ("body", "reason"),
    [
        ("{{ project.name ", "ошибка в записи шаблона"),
        ("{{ project.nmae }}", "неизвестное имя"),
        ("{{ project.__class__.__mro__ }}", "запрещено"),
        ('{% include "../secret.html" %}', "нет такого шаблона"),
        ("{{ 1 / 0 }}", "не выполняется"),
    ],
)
def test_a_bad_template_is_reported_at_its_line(folder, body, reason):
    (folder.parent / "secret.html").write_text("тайна", "utf-8")
    with pytest.raises(kvreport.InputError) as caught:
        render(folder, "title.html", title(body))
    [problem] = caught.value.problems
    assert problem.file == str(folder / "title.html")
    assert problem.line in (3, 4)
    assert reason in problem.message


@pytest.mark.parametrize("address", ["../outside.png", "{uri}", "link.png", "absent.png"])
def test_a_template_reads_nothing_outside_its_folder(folder, address):
    outside = folder.parent / "outside.png"
    Image.new("RGB", (8, 8)).save(outside)
    (folder / "link.png").symlink_to(outside)
    with pytest.raises(kvreport.RenderError, match="только из своей папки"):
        render(folder, "title.html", title(f'<img src="{address.format(uri=outside.as_uri())}">'))


@pytest.mark.parametrize(
    ("name", "text", "reason"),
    [
        ("extra.css", "p { colour: red }", "extra.css: ошибка вёрстки"),
        ("extra.css", "p { font-family: monospace }", "только шрифтом Liberation Serif"),
        ("extra.css", ".formula { display: none }", "не попали на лист"),
        ("extra.css", "@page { size: A5 }", "рамка есть только"),
        ("title.html", title('<img src="data:image/png;base64,AAAA">'), "title.html: ошибка вёрстки"),
    ],
)
def test_what_weasyprint_would_drop_fails_the_build(folder, name, text, reason):
    with pytest.raises(kvreport.RenderError, match=reason):
        render(folder, name, text)


def test_any_logged_error_fails_the_build_even_if_the_caller_silenced_the_log(monkeypatch):
    logger, lay_out = logging.getLogger("weasyprint"), Engine.lay_out
    monkeypatch.setattr(Engine, "lay_out", lambda *args: (logger.error("lost"), lay_out(*args))[1])
    monkeypatch.setattr(logger, "disabled", True)
    with pytest.raises(kvreport.RenderError, match="lost"):
        kvreport.render_pdf(RESULT)


def test_a_folder_that_replaces_nothing_is_refused(folder):
    with pytest.raises(kvreport.InputError, match=r"имелось в виду «title\.html»"):
        render(folder, "titel.html", "")
    with pytest.raises(kvreport.InputError, match="нет такой папки"):
        kvreport.render_pdf(RESULT, templates=folder / "absent")
