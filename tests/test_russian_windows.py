"""What can be imitated of Russian Windows and of macOS: code page 1251, names of folders, the search for Pango."""

import ctypes.util
import os
import shutil
import subprocess
import sys

import pytest

from kvreport.render.native import finding_pango, library_folders
from tests.support.cases import ROOT, one_loop
from tests.support.sheets import note, sheets

CASE = one_loop("dp-regulator")


@pytest.mark.skipif(sys.platform != "linux", reason="the locale is made with glibc's localedef")
@pytest.mark.parametrize(("charset", "encoding"), [("CP1251", "cp1251"), ("UTF-8", "utf-8")])
def test_every_folder_has_a_russian_name_with_spaces(tmp_path, charset, encoding):
    def named(text):
        """The name that a program in that locale reads as `text`."""
        return os.fsdecode(text.encode(encoding))

    subprocess.run(["localedef", "-f", charset, "-i", "ru_RU", tmp_path / f"ru_RU.{charset}"], check=True)
    home = tmp_path / named("Иван Петров")
    names = (
        "Мои программы",
        "Мой Temp",
        "Кэш листов",
        "Наши шаблоны",
        "Наши каталоги",
        "Объект №1",
        "На выпуск",
    )
    install, temp, cache, templates, catalogs, project, output = (home / named(name) for name in names)
    for name in ("kvreport", "templates", "catalogs"):
        shutil.copytree(ROOT / name, install / name, ignore=shutil.ignore_patterns("__pycache__"))
    for folder in (temp, templates, catalogs, project):
        folder.mkdir()
    (project / named("ИТП жилого дома.toml")).write_text(CASE, "utf-8")
    shutil.copy(ROOT / "catalogs/teplosila-rdt-classic.toml", catalogs / named("своя серия.toml"))
    (templates / named("наш знак.svg")).write_text('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>')
    (templates / "title.html").write_text('<p><img src="наш знак.svg">Наш титул</p>', "utf-8")

    variables = {"LOCPATH": tmp_path, "LC_ALL": f"ru_RU.{charset}", "PYTHONUTF8": "0", "PYTHONPATH": install}
    variables |= {"TMPDIR": temp, "KVREPORT_CACHE_DIR": cache, "HOME": home}

    def python(*arguments):
        done = subprocess.run(
            [sys.executable, *arguments], cwd=project, env=os.environ | variables, capture_output=True
        )
        assert (done.returncode, done.stderr.decode(errors="replace")) == (0, "")
        return done.stdout

    probe = "import locale, kvreport; print(locale.getencoding(), 'Мои программы' in kvreport.__file__)"
    assert python("-c", named(probe)).split() == [charset.encode(), b"True"]
    build = ("-m", "kvreport", "build", "*.toml", "-o", output, "--catalogs", catalogs)
    printed = python(*build, "--format", "pdf,docx,xlsx").decode()
    assert "Иван Петров/На выпуск/ИТП жилого дома.docx" in printed
    pdf = output / named("ИТП жилого дома.pdf")
    assert pdf.read_bytes() == note(CASE)
    python("-m", "kvreport", "diff", "*.toml", "-o", output, "--catalogs", catalogs)
    python(*build, "--templates", templates)
    assert sheets(pdf.read_bytes())[0].text() == "Наш титул"
    assert list(temp.iterdir()) == []
    assert list(cache.iterdir()) != []


def test_on_macos_homebrew_is_searched_after_the_users_own_folders(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setenv("DYLD_FALLBACK_LIBRARY_PATH", "/own")
    with finding_pango():
        assert os.environ["DYLD_FALLBACK_LIBRARY_PATH"] == "/own:/opt/homebrew/lib:/usr/local/lib"
    assert os.environ["DYLD_FALLBACK_LIBRARY_PATH"] == "/own"


def test_on_windows_msys2_is_searched_unless_another_folder_is_named(monkeypatch):
    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.delenv("WEASYPRINT_DLL_DIRECTORIES", raising=False)
    assert library_folders()[0] == r"C:\msys64\ucrt64\bin"
    monkeypatch.setenv("WEASYPRINT_DLL_DIRECTORIES", r"D:\Программы\bin;E:\bin")
    assert library_folders() == [r"D:\Программы\bin", r"E:\bin"]


def test_the_search_for_libraries_is_restored_even_without_pango():
    search = ctypes.util.find_library
    with pytest.raises(OSError, match="no Pango"), finding_pango():
        raise OSError("no Pango")
    assert ctypes.util.find_library is search
