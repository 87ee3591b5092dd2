"""A data sheet as its template takes it."""

from collections.abc import Iterator

from kvreport.formula.numbers import number
from kvreport.project.data_sheets import DataSheet, Entry, Row
from kvreport.render.pdf.pieces import Job

_MODES_IN_TABLE = 4

#: Titles, each with its rows of a title and texts.
_Groups = list[tuple[str, list[tuple[str, list[str]]]]]


def _text(entry: Entry) -> str:
    return number(entry) if isinstance(entry, float) else entry


def _cells(row: Row, part: slice) -> list[str]:
    if len(row.entries) == 1:
        return [_text(row.entries[0])]
    return [_text(entry) or "—" for entry in row.entries[part]]


def _tables(sheet: DataSheet) -> Iterator[tuple[tuple[str, ...], _Groups]]:
    """Modes that the first table has no room for go on in another, with only the rows that differ by mode."""
    for start in range(0, len(sheet.modes), _MODES_IN_TABLE):
        part, groups = slice(start, start + _MODES_IN_TABLE), _Groups()
        for title, rows in sheet.groups:
            if shown := [(row.title, _cells(row, part)) for row in rows if not start or len(row.entries) > 1]:
                groups.append((title, shown))
        if groups:
            yield sheet.modes[part], groups


def data_sheet_job(sheet: DataSheet) -> Job:
    return Job("data_sheet.html", {"sheet": sheet, "tables": list(_tables(sheet))})
