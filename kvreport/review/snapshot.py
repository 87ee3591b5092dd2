"""A catalog as the record keeps it: whole, so that a later `diff` can calculate with the old edition."""

import hashlib
import json

from kvreport.catalog.model import Series
from kvreport.review.facts import Table, as_data


def snapshot(series: Series) -> Table:
    """The data of a series, free of the file's comments and layout and of the order of its sizes."""
    table: Table = as_data(series)
    # They only spell out `source` for the note's list, and bear on no result.
    table.pop("publications", None)
    # Sizes of one DN and Kvs keep their order, which decides between them.
    table["sizes"].sort(key=lambda size: (size["dn"], size["kvs"]))
    return table


def fingerprint(table: Table) -> str:
    """Moves with any figure or word of a snapshot.

    Stored records hold it, so within a record format this function never changes.
    """
    text = json.dumps(table, ensure_ascii=False, sort_keys=True, separators=(",", ":"), default=str)
    return hashlib.sha256(text.encode()).hexdigest()[:16]
