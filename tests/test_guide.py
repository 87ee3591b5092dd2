"""Every example of the Russian guide is carried out, in its order and in one folder, as a reader would.

| In the guide | Here |
|---|---|
| A `toml` block that starts `# файл NAME` or `# дописать в NAME` | The file is written, or added to |
| A `diff` block that starts `# в файле NAME` | The text is replaced; it must occur once |
| A table after the line «Таблица `NAME`:» | It is saved as a workbook |
| A `console` block | Each `> kvreport …` is run, and must print the lines under it in that order; «…» is any text |
"""

import re
import shlex
from pathlib import Path

import pytest

from kvreport.cli import run
from kvreport.methods.registry import METHODS
from tests.support.cases import ROOT
from tests.support.tables import workbook

GUIDE = (ROOT / "docs/guide.ru.md").read_text("utf-8")
EXAMPLE = re.compile(
    r"(?m)^```(?P<kind>\w*)\n(?P<text>(?s:.*?))^```$|^Таблица `(?P<book>.+)`:\n\n(?P<rows>(?:\|.*\n)+)"
)


def write_file(text):
    heading = re.match(r"# (файл|дописать в) (\S+)\n", text)
    assert heading, f"the example does not name its file:\n{text}"
    with Path(heading[2]).open("x" if heading[1] == "файл" else "a", encoding="utf-8") as file:
        file.write(text)


def edit_file(text):
    heading, *lines = text.splitlines()
    path = Path(heading.removeprefix("# в файле "))
    old, new = ("\n".join(line[1:] for line in lines if line[0] != other) for other in "+-")
    content = path.read_text("utf-8")
    assert content.count(old) == 1, f"{old}\n--- must occur once in\n{content}"
    path.write_text(content.replace(old, new), "utf-8")


def write_table(name, rows):
    header, _, *body = ([cell.strip() for cell in row.split("|")[1:-1]] for row in rows.splitlines())
    Path(name).write_bytes(workbook([header, *body]))


def run_commands(text, capsys):
    before, *commands = re.split(r"(?m)^> kvreport ", text)
    assert not before, f"not a command of kvreport: {before}"
    for command in commands:
        arguments, *shown = command.splitlines()
        status = run(shlex.split(arguments))
        printed = "".join(capsys.readouterr()).replace("\\", "/")
        report = f"kvreport {arguments}\n{printed}"
        # A refusal or a failed loop is right only where the guide shows the message; `diff` gives 1 for a change.
        if status and not arguments.startswith("diff"):
            assert any(re.match(r"\S+\.toml:", line) and "замечание" not in line for line in shown), report
        lines = (" ".join(line.split()) for line in printed.splitlines())
        for expected in filter(None, shown):
            pattern = ".*".join(map(re.escape, " ".join(expected.split()).split("…")))
            assert any(re.fullmatch(pattern, line) for line in lines), f"{expected}\n--- is not in\n{report}"


def test_every_example_works_as_printed(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for example in EXAMPLE.finditer(GUIDE):
        match example["kind"]:
            case None:
                write_table(example["book"], example["rows"])
            case "toml":
                write_file(example["text"])
            case "diff":
                edit_file(example["text"])
            case "console":
                run_commands(example["text"], capsys)
            case _:
                pytest.fail(f"an example that cannot be carried out:\n{example[0]}")
    assert {"итп.pdf", "итп.docx", "итп.xlsx"} <= {path.name for path in (tmp_path / "output").iterdir()}


def test_every_method_is_named():
    assert [method for method in METHODS if f"`{method}`" not in GUIDE] == []


def test_the_table_of_tasks_leads_to_every_chapter():
    chapters = {re.sub(r"[^\w -]", "", title).lower().replace(" ", "-") for title in re.findall("(?m)^## (.*)", GUIDE)}
    assert set(re.findall(r"\]\(#([^)]*)\)", GUIDE)) == chapters - {"что-ещё"}
