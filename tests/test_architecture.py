"""Data flows one way, and calculating loads no renderer."""

import ast
import subprocess
import sys

import pytest

from kvreport.nomenclature.reference import results_reference
from tests.support.cases import ROOT

LAYERS = [
    *("nomenclature", "formula", "hydraulics", "inputs", "catalog", "methods", "network"),
    *("project", "review", "render", "web", "cli"),
]
FRONT_ENDS = ("web", "cli")


def imported(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path}: relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def test_every_package_has_its_layer():
    assert {path.parent.name for path in (ROOT / "kvreport").glob("*/__init__.py")} <= set(LAYERS)


@pytest.mark.parametrize("layer", [layer for layer in LAYERS if layer not in FRONT_ENDS])
def test_a_package_imports_only_from_those_above_it(layer):
    allowed = {*LAYERS[: LAYERS.index(layer) + 1], "files", "resources", "version"}
    for path in (ROOT / "kvreport" / layer).rglob("*.py"):
        own = [name.partition(".")[2] for name in imported(path) if name.partition(".")[0] == "kvreport"]
        assert {name.partition(".")[0] for name in own} <= allowed, path


def test_the_network_knows_no_method():
    for path in (ROOT / "kvreport" / "network").glob("*.py"):
        for name in imported(path):
            assert not name.startswith("kvreport.methods.") or name.split(".")[2] in ("core", "common"), path


def test_calc_imports_no_renderer():
    script = "import sys; from kvreport.cli import run; run(['calc', sys.argv[1]]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "cases/published/makers.toml"]
    output = subprocess.run(command, capture_output=True, encoding="utf-8", cwd=ROOT, check=True).stdout
    assert "RDT-1-25-6,3" in output
    heavy = {"weasyprint", "matplotlib", "numpy", "jinja2", "pikepdf", "fontTools", "docx", "xlsxwriter", "fastapi"}
    assert not heavy & set(output.split())


def test_nothing_outside_the_methods_imports_a_family():
    families = {f"kvreport.methods.{name}" for name in ("makers", "santekhproekt", "gost", "modern")}
    for path in (ROOT / "kvreport").rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parts[:3])
        used = {".".join(name.split(".")[:3]) for name in imported(path)}
        assert used & families <= {package}, path


def test_the_page_of_results_is_current():
    assert (ROOT / "docs/results.md").read_text("utf-8") == results_reference()
