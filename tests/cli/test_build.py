"""`kvreport build`: whatever happens, a note is whole and right, or as it was."""

import errno
import os
import subprocess
import sys
import time
from pathlib import Path

import pytest

import kvreport
from kvreport.cli import run
from kvreport.cli.watch import Watcher
from tests.support.cases import ROOT, one_loop
from tests.support.sheets import note, sheets

CASE = one_loop("dp-regulator")
OLD = {"itp.pdf": b"old note", "itp.results.toml": b"old record"}


@pytest.fixture
def case(tmp_path):
    (tmp_path / "itp.toml").write_text(CASE, "utf-8")
    return tmp_path / "itp.toml"


@pytest.fixture
def output(tmp_path):
    (folder := tmp_path / "out").mkdir()
    for name, data in OLD.items():
        (folder / name).write_bytes(data)
    return folder


def held(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def build(*arguments):
    return run(["build", *map(str, arguments)])


def started(*arguments, before="", **variables):
    script = f"{before}\nfrom kvreport.__main__ import main\nmain()"
    command = [sys.executable, "-c", script, *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    return subprocess.Popen(command, cwd=ROOT, env=os.environ | variables, **pipes)


def until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "gave up waiting"
        time.sleep(0.02)


def test_it_writes_the_note_and_the_record(case, output, capsys):
    assert build(case, "-o", output) == 0
    assert capsys.readouterr().out.split() == [str(output / name) for name in OLD]
    assert held(output).keys() == OLD.keys()
    assert held(output)["itp.pdf"] == note(CASE)


def test_no_time_path_name_or_hash_seed_enters_the_files(case, output, tmp_path):
    (other := tmp_path / "Мои проекты").mkdir()
    (other / "другой.toml").write_text(CASE, "utf-8")
    variables = {"TZ": "Asia/Tokyo", "PYTHONHASHSEED": "7", "SOURCE_DATE_EPOCH": "86400", "LC_ALL": "C"}
    process = started("build", other, "-o", other, "--no-cache", "--format", "pdf,docx,xlsx", **variables)
    assert build(case, "-o", output, "--format", "pdf,docx,xlsx") == 0
    assert process.communicate()[1] == ""
    for ending in ("pdf", "docx", "xlsx", "results.toml"):
        assert (other / f"другой.{ending}").read_bytes() == (output / f"itp.{ending}").read_bytes()


def test_no_cache_leaves_the_cache_alone(case, output):
    assert build(case, "-o", output, "--no-cache") == 0
    assert held(Path(os.environ["KVREPORT_CACHE_DIR"])) == {}


def test_a_repeated_build_calculates_nothing_and_says_the_same(case, output, tmp_path, capsys, monkeypatch):
    case.write_text(CASE + one_loop("two-way", flow='"900 м³/ч"'), "utf-8")
    assert build(case, "-o", output, "--format", "pdf,xlsx") == 1
    first = capsys.readouterr().err
    renamed = case.rename(tmp_path / "renamed.toml")
    with monkeypatch.context() as patch:
        patch.setattr("kvreport.building.calculate_case", None)
        assert build(renamed, "-o", tmp_path / "again", "--format", "pdf,xlsx") == 1
    assert capsys.readouterr().err == first.replace("itp.toml", "renamed.toml") != ""
    assert {name.replace("renamed", "itp"): data for name, data in held(tmp_path / "again").items()} == held(output)
    built = kvreport.build(renamed, output, formats="pdf,xlsx", cache=True)
    assert built.findings == tuple(built.result.findings())


def test_an_edited_catalog_is_never_answered_from_the_cache(case, output, tmp_path):
    text, own = (ROOT / "catalogs/teplosila-rdt-classic.toml").read_text("utf-8"), tmp_path / "series.toml"
    for kvs in ("6.3", "6.5"):
        own.write_text(text.replace("6.3", kvs), "utf-8")
        assert build(case, "-o", output, "--catalogs", own) == 0
        assert f"RDT-1-25-{kvs.replace('.', ',')}" in sheets(held(output)["itp.pdf"])[2].text()


def test_bad_input_is_reported_together_and_touches_nothing(case, output, capsys):
    case.write_text(one_loop("dp-regulator", flow="6", dp_available='"400 кг"'), "utf-8")
    assert build(case, "-o", output) == 2
    assert [line.split(": ")[0] for line in capsys.readouterr().err.splitlines()] == [f"{case}:5", f"{case}:8"]
    assert held(output) == OLD


def test_an_unknown_format_is_refused(case, output, capsys):
    assert build(case, "-o", output, "--format", "pdf,odt") == 2
    assert "неизвестный формат «odt»" in capsys.readouterr().err
    assert held(output) == OLD


def test_a_failed_loop_gives_status_1_and_a_note_that_says_so(case, output, capsys):
    case.write_text(one_loop("two-way", flow='"900 м³/ч"') + CASE, "utf-8")
    assert build(case, "-o", output) == 1
    assert f"{case}:1: РК-1: ошибка" in capsys.readouterr().err
    summary = sheets(held(output)["itp.pdf"])[2].text()
    assert "Арматура не принята: РК-1" in summary
    assert "RDT-1-25-6,3" in summary


def test_one_bad_case_in_a_folder_does_not_stop_the_others(case, output):
    (case.parent / "a-bad.toml").write_text("[[loop", "utf-8")
    (case.parent / ".#itp.toml").write_text("an editor's lock", "utf-8")
    assert build(case.parent, "-o", output) == 2
    assert held(output).keys() == OLD.keys()
    assert held(output)["itp.pdf"] == note(CASE)


def test_patterns_are_expanded_where_the_shell_leaves_them(case, output, capsys, monkeypatch):
    (folder := case.parent / "ИТП [2]").mkdir()
    for name in ("один.toml", "два.toml", "~$два.toml", "один.results.toml"):
        (folder / name).write_text(CASE, "utf-8")
    monkeypatch.chdir(case.parent)
    assert build("*.toml", folder / "*.toml", "i?p.toml", "-o", output, "--format", "xlsx") == 0
    assert {name for name in held(output) if name.endswith(".xlsx")} == {"itp.xlsx", "один.xlsx", "два.xlsx"}
    assert run(["diff", "*/*.toml", "-o", str(output)]) == 0
    assert run(["catalog", "check", str(ROOT / "catalogs/ldm-rv11?.toml")]) == 0
    assert "ldm-rv113: ошибок нет" in capsys.readouterr().out
    assert build("котельная*.toml", "-o", output) == 2
    assert capsys.readouterr().err == "котельная*.toml: нет подходящих файлов\n"


def test_a_build_leaves_nothing_in_the_temp_folder(case, output, tmp_path):
    (temp := tmp_path / "temp").mkdir()
    process = started("build", case, "-o", output, TMPDIR=str(temp), TEMP=str(temp))
    assert (process.communicate()[1], process.returncode, list(temp.iterdir())) == ("", 0, [])


def test_a_full_disk_changes_no_file(case, output, monkeypatch, capsys):
    calls = iter([None, OSError(errno.ENOSPC, "No space left on device")])

    def fsync(_):
        if error := next(calls):
            raise error

    monkeypatch.setattr(os, "fsync", fsync)
    assert build(case, "-o", output) == 2
    assert "не удалось записать" in capsys.readouterr().err
    assert held(output) == OLD


def test_a_note_locked_by_a_viewer_keeps_its_record_too(case, output, monkeypatch, capsys):
    def replace(source, target, real=Path.replace):
        if Path(target).suffix == ".pdf":
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return real(source, target)

    monkeypatch.setattr(Path, "replace", replace)
    assert build(case, "-o", output) == 2
    assert f"{output / 'itp.pdf'}: не удалось записать" in capsys.readouterr().err
    assert held(output) == OLD
    (output / "itp.pdf").write_bytes(note(CASE))
    assert build(case, "-o", output) == 0


@pytest.mark.parametrize("locked", ["itp.docx", "itp.xlsx", "itp.results.toml"])
def test_a_file_open_in_word_leaves_every_file_as_it_was(case, output, monkeypatch, capsys, locked):
    def replace(source, target, real=Path.replace):
        if Path(target).name == locked:
            raise PermissionError(errno.EACCES, "The file is being used by another process")
        return real(source, target)

    (output / "itp.docx").write_bytes(b"old text")
    os.utime(output / "itp.pdf", (1000, 1000))
    monkeypatch.setattr(Path, "replace", replace)
    assert build(case, "-o", output, "--format", "pdf,docx,xlsx") == 2
    assert f"{locked}: не удалось записать: нет доступа, или файл открыт" in capsys.readouterr().err
    assert held(output) == OLD | {"itp.docx": b"old text"}
    assert (output / "itp.pdf").stat().st_mtime == 1000


def test_a_file_that_cannot_be_put_back_is_named(case, output, monkeypatch, capsys):
    renames = iter([Path.replace])

    def replace(source, target):
        if real := next(renames, None):
            return real(source, target)
        raise PermissionError(errno.EACCES, "The network drive is gone")

    monkeypatch.setattr(Path, "replace", replace)
    (output / "itp.xlsx").write_bytes(b"old table")
    assert build(case, "-o", output, "--format", "xlsx") == 2
    assert "уже заменены и не восстановлены: itp.xlsx" in capsys.readouterr().err


def test_two_builds_at_once(case, output):
    processes = [started("build", case, "-o", output) for _ in range(2)]
    assert [(process.communicate()[1], process.returncode) for process in processes] == [("", 0)] * 2
    assert held(output).keys() == OLD.keys()
    assert held(output)["itp.pdf"] == note(CASE)


def test_a_kill_in_mid_build_leaves_the_old_note_no_worker_and_a_sound_cache(case, output):
    text = "".join(one_loop("pressure-reducer", tag=f'"РД-{n}"') for n in range(10))
    case.write_text(text, "utf-8")
    process = started("build", case, "-o", output, "--jobs", "2")
    until(lambda: len(list(Path(os.environ["KVREPORT_CACHE_DIR"]).iterdir())) >= 2)
    process.kill()
    # The pipes close only when the worker, which shares them, has ended too.
    process.communicate(timeout=60)
    assert held(output) == OLD
    assert build(case, "-o", output, "--jobs", "1") == 0
    assert held(output)["itp.pdf"] == note(text)


def test_a_kill_in_mid_write_leaves_the_old_note(case, output):
    process = started("build", case, "-o", output, before="import os; os.fsync = lambda _: os._exit(9)")
    process.communicate()
    assert process.returncode == 9
    assert {name: held(output)[name] for name in OLD} == OLD
    for path in output.iterdir():
        os.utime(path, (0, 0))
    assert build(case, "-o", output) == 0
    assert held(output).keys() == OLD.keys()


def test_without_pango_there_is_one_clear_message_and_docx_still_works(case, output, tmp_path):
    no_pango = "import cffi\ndef refuse(*_): raise OSError('cannot load library')\ncffi.FFI.dlopen = refuse"
    # Every Python process imports this at its start, so the worker lacks Pango too.
    (tmp_path / "sitecustomize.py").write_text(no_pango)
    process = started("build", case, "-o", output, PYTHONPATH=str(tmp_path))
    printed, message = process.communicate()
    assert (process.returncode, printed, held(output)) == (2, "", OLD)
    assert "нужна библиотека Pango" in message
    assert "Traceback" not in message
    process = started("build", case, "-o", output, "--format", "docx", PYTHONPATH=str(tmp_path))
    assert (process.communicate()[1], process.returncode) == ("", 0)


def test_a_change_rebuilds_its_own_case_and_a_shared_one_rebuilds_all(tmp_path):
    first, second, style = (tmp_path / name for name in ("a.toml", "b.toml", "shared/extra.css"))
    style.parent.mkdir()
    for path in (first, second, style):
        path.write_text("")
    watcher = Watcher(lambda: sorted(tmp_path.glob("*.toml")), [style.parent])
    assert (watcher.due(), watcher.due()) == ([first, second], [])
    for changed, due in (
        (second, [second]),
        (style, [first, second]),
        (style.with_name("series.toml"), [first, second]),
    ):
        changed.write_text("changed")
        assert (watcher.due(), watcher.due(), watcher.due()) == ([], due, [])


def test_watch_outlasts_a_bad_save(case, output):
    process = started("build", case, "-o", output, "--watch")
    try:
        assert process.stderr.readline().startswith("Ожидание")
        case.write_text("[[loop", "utf-8")
        assert process.stderr.readline().startswith(f"{case}:1: ")
        assert held(output)["itp.pdf"] == note(CASE)
        case.write_text(edited := CASE.replace("6 м³/ч", "7,5 м³/ч"), "utf-8")
        until(lambda: (output / "itp.pdf").read_bytes() == note(edited))
    finally:
        process.kill()
        process.communicate()
