"""Catalog files of format 1, as the first release shipped and imported them. Every later release opens them whole."""

from pathlib import Path

import pytest
import tomli

import kvreport
from kvreport.review.facts import flatten
from kvreport.review.snapshot import snapshot
from tests.support.cases import one_loop

FOLDER = Path(__file__).parent / "format1"


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.toml")), ids=lambda path: path.stem)
def test_no_key_is_lost_or_added(path):
    typed = tomli.loads(path.read_text("utf-8"))
    typed["sizes"].sort(key=lambda size: (size["dn"], size["kvs"]))
    assert flatten(snapshot(kvreport.load_catalogs(FOLDER)[path.stem])).keys() == flatten(typed).keys()


def test_a_series_is_selected_from():
    case = kvreport.parse_case(one_loop("two-way", catalog='"imported"'), catalogs=FOLDER)
    assert kvreport.calculate(case).loops[0].designation == "КР-25"  # 1.1 · 3.5 / √0.18 = 9.07
