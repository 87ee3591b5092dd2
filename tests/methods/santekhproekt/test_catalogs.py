"""The 1979 catalogs against the appendix tables."""

import pytest

from kvreport.catalog.library import Library
from kvreport.catalog.valve import Service, configure


@pytest.mark.parametrize(
    ("name", "rows", "dn", "kvs", "kc", "kc_max"),
    [
        ("25ch931", 12, 80, 160, 0.51, 0.65),
        ("25ch30", 16, 150, 400, 0.51, 0.65),
        ("urrd", 2, 80, 60, 0.4, 0.53),
        ("rk1", 11, 80, 60, 0.4, 0.53),
        ("rt", 6, 25, 6.3, 0.4, 0.53),
        ("6s", 9, 100, 54.5, 0.33, 0.44),
        ("9s", 8, 50, 8.45, 0.76, 0.76),
        ("t", 8, 80, 32, 0.31, 0.42),
        ("pou8", 11, 20, 1.6, 0.8, 0.8),
        ("21ch10", 4, 150, 400, 0.51, 0.65),
        ("27ch905", 8, 100, 165, None, None),
    ],
)
def test_a_table(name, rows, dn, kvs, kc, kc_max):
    series = Library()[f"1979-{name}"]
    (size,) = (size for size in series.sizes if (size.dn, size.kvs) == (dn, kvs))
    traits = configure(series, size, Service(series.kinds[0]), {}).traits
    assert (len(series.sizes), traits.kc, traits.kc_max) == (rows, kc, kc_max)
    assert "1979" in series.notes[0]
