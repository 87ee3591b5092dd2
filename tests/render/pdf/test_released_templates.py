"""An office's copies of the templates of release 0.1.0, all of them or any one, still set the whole note."""

import re
import shutil
from pathlib import Path

import pytest

import kvreport
from tests.support.cases import calculated, one_loop
from tests.support.sheets import note, sheets

RELEASED = Path(__file__).parent / "released_templates"
MODES = '[[loop.mode]]\nname = "Зима"\n[[loop.mode]]\nname = "Лето"\nflow = "3 м³/ч"\n'
CASE = '[project]\nname = "ИТП"\nspecification = true\n' + one_loop("dp-regulator") + MODES


def figures(data):
    """Every decimal number after the contents."""
    return {number for sheet in sheets(data)[2:] for number in re.findall(r"\d+,\d+", sheet.text())}


@pytest.mark.parametrize("name", ["*", "section.html", "table.html"])
def test_no_figure_of_the_note_is_lost(name, tmp_path):
    for path in RELEASED.glob(name):
        shutil.copy(path, tmp_path)
    expected = figures(note(CASE))
    assert len(expected) > 10
    assert figures(kvreport.render_pdf(calculated(CASE), templates=tmp_path)) == expected


def test_they_set_the_brief_form_too():
    data = kvreport.render_pdf(calculated(CASE), templates=RELEASED, detail="brief")
    assert figures(data) == figures(kvreport.render_pdf(calculated(CASE), detail="brief"))
