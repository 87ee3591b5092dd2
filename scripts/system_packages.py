"""Install the system packages that are missing, or print the one command that would.

Usage: python3 scripts/system_packages.py NEED...    (venv, pango, browser, git, locales)

It runs before there is a virtual environment, so it uses only the standard library.
"""

from __future__ import annotations

import ctypes.util
import importlib.util
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

_BROWSERS = (
    *("chromium", "chromium-browser", "google-chrome", "microsoft-edge"),
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    r"C:\Program Files\Google\Chrome\Application\chrome.exe",
    r"C:\Program Files (x86)\Microsoft\Edge\Application\msedge.exe",
)
_PANGO_FILES = ("/opt/homebrew/lib/libpangoft2-1.0.dylib", "/usr/local/lib/libpangoft2-1.0.dylib")
_MSYS2 = r"C:\msys64"


def find_browser() -> str | None:
    return next(filter(None, map(shutil.which, _BROWSERS)), None)


def _has_pango() -> bool:
    folders = os.environ.get("WEASYPRINT_DLL_DIRECTORIES", rf"{_MSYS2}\ucrt64\bin").split(";")
    files = [*map(Path, _PANGO_FILES), *(Path(folder, "libpangoft2-1.0-0.dll") for folder in folders)]
    return any(path.exists() for path in files) or ctypes.util.find_library("pangoft2-1.0") is not None


def _has_locales() -> bool:
    """The tests make a locale in code page 1251 from these sources, on Linux only."""
    return sys.platform != "linux" or Path("/usr/share/i18n/locales/ru_RU").exists()


PRESENT: dict[str, Callable[[], object]] = {
    "venv": lambda: importlib.util.find_spec("ensurepip"),
    "pango": _has_pango,
    "browser": find_browser,
    "git": lambda: shutil.which("git"),
    "locales": _has_locales,
}


@dataclass(frozen=True)
class Manager:
    """A package manager, and its packages for each need. `refresh` comes before `install`."""

    install: str
    packages: dict[str, str]
    as_root: bool = True
    refresh: str = ""

    def commands(self, needs: Sequence[str], sudo: Sequence[str]) -> list[list[str]]:
        names = " ".join(self.packages[need] for need in needs)
        prefix = sudo if self.as_root else ()
        return [[*prefix, *line.split()] for line in (self.refresh, f"{self.install} {names}") if line]


_LINUX = {"pango": "pango", "browser": "chromium", "git": "git"}
_DEBIAN = {"venv": "python3-venv", "pango": "libpango-1.0-0 libpangoft2-1.0-0", "locales": "locales"}
MANAGERS = (
    Manager("apt-get install -y -qq", {**_LINUX, **_DEBIAN}, refresh="apt-get update -qq"),
    Manager("dnf install -y", {**_LINUX, "locales": "glibc-locale-source"}),
    Manager("brew install", {"pango": "pango", "browser": "google-chrome", "git": "git"}, as_root=False),
    Manager(rf"{_MSYS2}\usr\bin\pacman.exe -S --noconfirm", {"pango": "mingw-w64-ucrt-x86_64-pango"}, as_root=False),
    Manager("pacman -S --needed --noconfirm", _LINUX),
)


def missing(needs: Sequence[str]) -> list[str]:
    importlib.invalidate_caches()
    return [need for need in needs if not PRESENT[need]()]


def _install(manager: Manager, needs: Sequence[str]) -> str:
    """Try, and return the command for the user to run if that did not help."""
    sudo = ["sudo"] if hasattr(os, "geteuid") and os.geteuid() != 0 else []
    # Without a terminal nobody can type a password.
    unattended = [*sudo, "-n"] if sudo and not sys.stdin.isatty() else sudo
    for command in manager.commands(needs, unattended):
        print("+", *command, flush=True)
        with suppress(OSError):
            subprocess.call(command, env=os.environ | {"DEBIAN_FRONTEND": "noninteractive"})
    return " && ".join(" ".join(command) for command in manager.commands(needs, sudo))


def provide(needs: Sequence[str]) -> str | None:
    """None if all is there in the end; else what to tell the user."""
    lacking = missing(needs)
    if not lacking:
        return None
    for manager in MANAGERS:
        if shutil.which(manager.install.split()[0]) and manager.packages.keys() >= set(lacking):
            command = _install(manager, lacking)
            if lacking := missing(lacking):
                return f"Could not install: {', '.join(lacking)}. Run this, then try again:\n  {command}"
            return None
    return f"Missing: {', '.join(lacking)}. No known package manager has it; see docs/install.md."


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("kvreport needs Python 3.11 or later. Name one, for example: make demo PYTHON=python3.12")
    if not set(sys.argv[1:]) <= PRESENT.keys():
        sys.exit(__doc__)
    sys.exit(provide(sys.argv[1:]))
