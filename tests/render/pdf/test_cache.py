"""The cache saves time and never changes a byte."""

import errno
import os
import random
import shutil
from pathlib import Path

import pytest

import kvreport
from kvreport.render import fingerprint
from kvreport.render.cache import Cache
from kvreport.render.pdf import markup
from kvreport.resources import CATALOGS
from tests.support.cases import calculated, one_loop
from tests.support.sheets import note

CASE = one_loop("dp-regulator") + one_loop("two-way")


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    folder = tmp_path_factory.mktemp("filled")
    assert kvreport.render_pdf(calculated(CASE), cache=folder) == note(CASE)
    return folder


@pytest.fixture
def cache(filled, tmp_path):
    return shutil.copytree(filled, tmp_path / "cache")


@pytest.fixture
def set_anew(monkeypatch):
    """The headings, or else the templates, of the pieces that are set during a test."""
    names, write = [], markup.write_manuscript

    def spy(job, templates):
        names.append(job.context["section"].heading if "section" in job.context else job.template)
        return write(job, templates)

    monkeypatch.setattr(markup, "write_manuscript", spy)
    return names


def test_an_unchanged_note_sets_nothing(cache, set_anew):
    assert kvreport.render_pdf(calculated("# a comment\n" + CASE), cache=cache) == note(CASE)
    assert set_anew == []


def test_an_edit_sets_only_its_loop_and_the_summary(cache, set_anew):
    edited = CASE.replace('"3,5 м³/ч"', '"3,4 м³/ч"')
    cached = kvreport.render_pdf(calculated(edited), cache=cache)
    assert set_anew == ["1 Общие положения", "3 РК-1. Двухходовой регулирующий клапан"]
    assert cached == note(edited) != note(CASE)


def test_a_change_in_the_title_block_alone_is_seen(cache):
    staged = '[project]\nstage = "П"\n' + CASE
    assert kvreport.render_pdf(calculated(staged), cache=cache) == note(staged) != note(CASE)


def test_a_changed_catalog_is_seen(cache, tmp_path):
    text = (CATALOGS / "ldm-rv111.toml").read_text("utf-8")
    (tmp_path / "new.toml").write_text(text.replace('edition = "', 'edition = "новая, '), "utf-8")
    result = kvreport.calculate(kvreport.parse_case(CASE, catalogs=tmp_path / "new.toml"))
    assert kvreport.render_pdf(result, cache=cache) == kvreport.render_pdf(result) != note(CASE)


def test_a_changed_template_is_seen(cache, tmp_path):
    (folder := tmp_path / "templates").mkdir()
    notes = set()
    for size in (15, 16):
        (folder / "extra.css").write_text(f"h1 {{ font-size: {size}pt }}")
        notes.add(kvreport.render_pdf(calculated(CASE), templates=folder, cache=cache))
    assert len(notes - {note(CASE)}) == 2


@pytest.mark.parametrize("what", ["code", "library", "pango"])
def test_another_program_or_library_sets_everything_again(cache, set_anew, monkeypatch, tmp_path, what):
    monkeypatch.setattr(fingerprint, "_program", fingerprint._program.__wrapped__)
    if what == "code":
        package = shutil.copytree(fingerprint.PACKAGE, tmp_path / "kvreport", ignore=shutil.ignore_patterns("*.pyc"))
        (package / "render/drawing/charts.py").write_text("# another version")
        monkeypatch.setattr(fingerprint, "PACKAGE", package)
    else:
        monkeypatch.setattr(fingerprint, "version" if what == "library" else "_native_version", lambda *_: "0.1")
    kvreport.render_pdf(calculated(CASE), cache=cache)
    assert len(set_anew) == 6


@pytest.mark.parametrize("damage", ["flip", "cut", "empty", "swap", "folder"])
def test_damaged_entries_count_as_absent(cache, damage):
    entries = {path: path.read_bytes() for path in sorted(cache.iterdir())}
    others = [*list(entries.values())[1:], next(iter(entries.values()))]
    for (path, data), other in zip(entries.items(), others, strict=True):
        at = random.Random(1).randrange(len(data))
        flipped = data[:at] + bytes([data[at] ^ 1]) + data[at + 1 :]
        path.unlink()
        if damage == "folder":
            path.mkdir()
        else:
            path.write_bytes({"flip": flipped, "cut": data[:at], "empty": b"", "swap": other}[damage])
    assert kvreport.render_pdf(calculated(CASE), cache=cache) == note(CASE)


def test_a_full_disk_under_the_cache_costs_only_time(tmp_path, monkeypatch):
    def half(path, data):
        with path.open("wb") as file:
            file.write(data[: len(data) // 2])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(
        Path, "write_bytes", lambda p, d, write=Path.write_bytes: (half if tmp_path in p.parents else write)(p, d)
    )
    assert kvreport.render_pdf(calculated(CASE), cache=tmp_path) == note(CASE)
    assert list(tmp_path.iterdir()) == []


def test_the_cache_is_bounded_and_drops_only_its_own_least_used_entries(tmp_path):
    (tmp_path / "foreign.txt").write_bytes(bytes(5000))
    cache = Cache(tmp_path, limit=3500)
    keys = [cache.key(n) for n in range(5)]
    for age, key in enumerate(keys):
        cache.put(key, bytes(1000))
        os.utime(tmp_path / f"{key}.kvpages", (age, age))
    with cache.bounded():
        cache.get(keys[0])
    assert [cache.get(key) is not None for key in keys] == [True, False, False, True, True]
    assert (tmp_path / "foreign.txt").exists()
