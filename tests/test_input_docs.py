"""The key reference is up to date, and the guide and the page on input say what the program does."""

import re
import shlex

import openpyxl
import pytest

from kvreport.cli import run
from kvreport.methods.registry import METHODS
from kvreport.project.reference import COMMAND, key_reference
from tests.support.cases import ROOT, calculated, problems
from tests.support.tables import workbook

GUIDE = (ROOT / "docs/guide.ru.md").read_text("utf-8")
GUIDE_CASE = re.search(r"(?s)```toml\n(.*?)```", GUIDE)[1]


def test_the_key_reference_is_not_stale():
    fresh = (ROOT / "docs/keys.md").read_text("utf-8") == key_reference()
    assert fresh, f"docs/keys.md is stale; run: python -m {COMMAND}"


def test_the_key_reference_has_every_key_and_no_dead_link():
    text = key_reference()
    for method in METHODS.values():
        section = text.split(f"### `{method.id}`\n")[1].split("\n#")[0]
        common = text.split("## `[[loop]]`")[1].split("\n#")[0]
        assert all(f"`{key}`" in section + common for key in method.model.model_fields), method.id
    anchors = [re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in re.findall("(?m)^#+ (.*)", text)]
    assert all(anchors.count(link) == 1 for link in re.findall(r"\]\(#([^)]*)\)", text))


def test_the_guides_case_and_message():
    (loop,) = calculated(GUIDE_CASE).loops
    assert (loop.dn, loop.kvs, loop.values["kv"]) == (25, 10, pytest.approx(8.25, abs=0.005))
    (message,) = problems(GUIDE_CASE.replace('"3,5 м3/ч"', "3,5 м3/ч"))
    assert f"итп.toml:{message}\n" in GUIDE
    assert all(f"`{method}`" in GUIDE for method in METHODS)


def test_the_guides_commands_in_their_order(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "кр.xlsx").write_bytes(workbook([["DN", 15, 25], ["Kvs", 4, 10]]))
    header, _, row = (
        [cell.strip() for cell in line.split("|")[1:-1]] for line in re.findall(r"(?m)^(?:\|[^|\n]+){6}\|$", GUIDE)
    )
    for command in re.findall(r"(?m)^kvreport (.*)$", GUIDE):
        if command.startswith("import"):
            assert openpyxl.load_workbook("контуры.xlsx").active["A1"].value.startswith("Позиция")
            (tmp_path / "контуры.xlsx").write_bytes(workbook([header, row]))
        assert run(shlex.split(command)) == 0, command
    written = {path.name for path in (tmp_path / "output").iterdir()}
    assert {"итп.pdf", "итп.docx", "итп.xlsx", "контуры.pdf"} <= written


def test_the_slips_on_the_page_about_input():
    section = (ROOT / "docs/input.md").read_text("utf-8").split("## Slips")[1].split("\n## ")[0]
    pairs = re.findall(r"(?m)^\| `(.*)` \| `(.*)` \|$", section)
    assert pairs
    for typed, suggested in pairs:
        assert problems(f"[[loop]]\n{typed}\n")[0].endswith(f"так: {suggested}")
