"""Small catalogs for tests, and loops calculated against them."""

import kvreport
from kvreport.catalog.library import parse_series
from kvreport.inputs.document import Document

_HEAD = {
    "format": "1",
    "id": '"own"',
    "name": '"КР"',
    "kinds": '"two-way"',
    "source": '"Паспорт"',
    "edition": '"2026"',
    "designation": '"КР-{dn}-{kvs}"',
    "sizes": "[{ dn = 15, kvs = 4 }, { dn = 25, kvs = 10 }, { dn = 32, kvs = 16 }]",
}


def series_text(tables="", **keys):
    """Values are TOML; None drops a key. Each key has a line of its own, and `tables` follow them."""
    return "".join(f"{key} = {value}\n" for key, value in (_HEAD | keys).items() if value is not None) + tables


def series(tables="", **keys):
    return parse_series(Document.parse(series_text(tables, **keys), "own.toml"))


def with_series(folder, case, tables="", **keys):
    """The first loop of a case that may name the catalog "own"."""
    (folder / "own.toml").write_text(series_text(tables, **keys), "utf-8")
    return kvreport.calculate(kvreport.parse_case(case, catalogs=folder)).loops[0]
