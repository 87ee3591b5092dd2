"""Installed from a wheel or a git URL and run elsewhere, the product finds its templates, fonts and catalogs."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.support.cases import ROOT, one_loop
from tests.support.sheets import note

CASE = one_loop("dp-regulator")
_SOURCES = ("kvreport", "templates", "catalogs", "cases")


def call(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, encoding="utf-8", check=False, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def pip(*arguments):
    call(sys.executable, "-m", "pip", *arguments, "--no-deps", "--no-build-isolation", "--no-index")


@pytest.mark.parametrize("origin", ["wheel", "git"])
def test_outside_the_checkout(tmp_path, origin):
    source, site = tmp_path / "source", tmp_path / "site"
    for name in _SOURCES:
        shutil.copytree(ROOT / name, source / name, ignore=shutil.ignore_patterns("__pycache__"))
    for name in ("pyproject.toml", "README.md", ".gitignore", ".gitattributes"):
        shutil.copy(ROOT / name, source)
    if origin == "wheel":
        pip("wheel", source, "--wheel-dir", tmp_path)
        requirement = next(tmp_path.glob("*.whl"))
    else:
        git = ("git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.invalid")
        for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "All"]):
            call(*git, *step)
        requirement = f"git+{source.as_uri()}"
    pip("install", requirement, "--target", site)
    shutil.rmtree(source)

    (tmp_path / "itp.toml").write_text(CASE, "utf-8")
    there = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    where = call(sys.executable, "-c", "import kvreport.resources as r; print(r.TEMPLATES)", **there)
    assert where.startswith(str(site))
    call(sys.executable, site / "bin/kvreport", "build", "itp.toml", **there)
    assert (tmp_path / "output/itp.pdf").read_bytes() == note(CASE)
    assert (site / "kvreport/data/templates/fonts/LICENSE").is_file()
