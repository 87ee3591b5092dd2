"""The key reference is up to date, and the page on input says what the program does."""

import re

from kvreport.methods.registry import METHODS
from kvreport.project.reference import COMMAND, key_reference
from tests.support.cases import ROOT, problems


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


def test_the_slips_on_the_page_about_input():
    section = (ROOT / "docs/input.md").read_text("utf-8").split("## Slips")[1].split("\n## ")[0]
    pairs = re.findall(r"(?m)^\| `(.*)` \| `(.*)` \|$", section)
    assert pairs
    for typed, suggested in pairs:
        assert problems(f"[[loop]]\n{typed}\n")[0].endswith(f"так: {suggested}")
