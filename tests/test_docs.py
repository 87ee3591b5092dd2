"""The README and the API page say what the product does."""

import re

import pytest

from tests.support.cases import ROOT, calculated

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def block(name, language):
    return re.search(f"```{language}\n(.*?)```", (ROOT / name).read_text("utf-8"), re.DOTALL)[1]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


def test_the_readmes_cases_select_what_it_says():
    readme = PAGES[0].read_text("utf-8")
    cases = re.findall("```toml\n(.*?)```", readme, re.DOTALL)
    selected = [loop.designation for case in cases for loop in calculated(case).loops]
    assert selected == ["RDT-1.1-32-10", "TRV-25-6,3", "TRV-25-8", "RDT-1-25-6,3"]
    assert [designation for designation in selected if designation not in readme] == []


def test_the_substation_of_its_page_passes():
    assert "failed" not in {loop.status for loop in calculated(block("docs/substation.md", "toml")).loops}


def test_the_api_example(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(block("docs/api.md", "python"), names)
    assert names["pdf"].startswith(b"%PDF-")
    assert set(re.findall(r'"(\w+)":', block("docs/api.md", "json"))) >= names["regulator"].as_json().keys()
