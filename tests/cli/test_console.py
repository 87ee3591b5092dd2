import sys

from kvreport.cli.console import print_table

ROWS = [("[bold]РК-1", "очень " * 40 + "длинно"), ("РК-20", "")]


def test_a_pipe_gets_each_row_whole_on_one_line(capsys):
    print_table(("Поз.", "Наименование"), ROWS)
    head, _, *rows = capsys.readouterr().out.splitlines()
    assert head == "Поз.         Наименование"
    assert rows == [f"[bold]РК-1   {ROWS[0][1]}", "РК-20        —"]


def test_a_terminal_gets_rows_folded_to_its_width(capsys, monkeypatch):
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    monkeypatch.setenv("COLUMNS", "60")
    monkeypatch.setenv("TTY_COMPATIBLE", "0")
    print_table(("Поз.", "Наименование"), ROWS)
    text = capsys.readouterr().out
    assert max(map(len, text.splitlines())) <= 60
    assert "[bold]РК-1" in text
    assert text.count("очень") == 40
