"""A data sheet as a sheet of the workbook, for the supplier to fill in."""

import re

from kvreport.project.data_sheets import DataSheet
from kvreport.project.details import Details
from kvreport.render.xlsx.tables import Calculated, Column, Row, Table

#: What Excel allows in the name of a sheet.
_FORBIDDEN, _LONGEST = re.compile(r"[\[\]:*?/\\']"), 31
#: Of the columns of values together, and the least of one, mm.
_VALUES_WIDTH, _MODE_WIDTH = 90, 24


def _sheet_name(sheet: DataSheet, number: int) -> str:
    """The number keeps it unique, however the tag is cut. Excel counts UTF-16 units."""
    name = f"ОЛ{number} {_FORBIDDEN.sub('_', sheet.tag)}"
    return name.encode("utf-16-le")[: 2 * _LONGEST].decode("utf-16-le", "ignore").strip()


def form_of(sheet: DataSheet, number: int, details: Details) -> Table:
    width = max(_VALUES_WIDTH / len(sheet.modes), _MODE_WIDTH)
    modes = (Column(mode, width) for mode in sheet.modes)
    rows = []
    for group in sheet.groups:
        rows.append(Row((group.title, "", ""), strong=True))
        for title, entries in group.rows:
            cells = (Calculated(entry) if isinstance(entry, float) else entry for entry in entries)
            rows.append(Row((title, *cells, "")))
    return Table(
        _sheet_name(sheet, number),
        (sheet.title, sheet.name, details.name, sheet.code),
        (Column("Параметр", 80, left=True), *modes, Column("Ответ поставщика", 55, left=True)),
        tuple(rows),
        header_height=8,
    )
