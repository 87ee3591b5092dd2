"""The scripts behind the make targets. Package managers are stand-ins that only write down what they are asked."""

import os
import sys

import pytest

from scripts import lower_bounds, system_packages

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="the stand-ins are shell scripts")


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """A machine whose only programs are those put into this folder, used by root."""
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.setattr(os, "geteuid", lambda: 0)
    monkeypatch.setattr(system_packages, "_BROWSERS", ("chromium",))
    monkeypatch.setitem(system_packages.PRESENT, "pango", (tmp_path / "installed").exists)
    return tmp_path


def program(folder, name, body=""):
    (folder / name).write_text(f'#!/bin/sh\necho {name} "$@" >> "{folder}/asked"\n{body}\n')
    (folder / name).chmod(0o755)


def test_only_what_is_missing_is_installed_and_only_once(machine):
    program(machine, "git")
    program(machine, "apt-get", f': > "{machine}/installed"')
    for _ in range(2):
        assert system_packages.provide(["pango", "git"]) is None
    asked = (machine / "asked").read_text().splitlines()
    assert asked == ["apt-get update -qq", "apt-get install -y -qq libpango-1.0-0 libpangoft2-1.0-0"]


@pytest.mark.parametrize(
    ("manager", "command"),
    [
        ("apt-get", "sudo apt-get update -qq && sudo apt-get install -y -qq libpango-1.0-0 libpangoft2-1.0-0 chromium"),
        ("dnf", "sudo dnf install -y pango chromium"),
        ("brew", "brew install pango google-chrome"),
    ],
)
def test_a_user_who_may_not_install_gets_the_one_command(machine, monkeypatch, manager, command):
    monkeypatch.setattr(os, "geteuid", lambda: 1000)
    program(machine, manager, "exit 1")
    assert system_packages.provide(["pango", "browser"]).splitlines()[1:] == [f"  {command}"]


def test_without_a_package_manager_the_need_is_named(machine):
    assert system_packages.provide(["browser"]).startswith("Missing: browser.")


def test_a_lower_bound_becomes_a_pin():
    assert lower_bounds.pinned("weasyprint>=70,<71") == "weasyprint==70"
    assert lower_bounds.pinned("python-calamine>=0.4") == "python-calamine==0.4"
    with pytest.raises(SystemExit, match="no lower bound"):
        lower_bounds.pinned("rich")
