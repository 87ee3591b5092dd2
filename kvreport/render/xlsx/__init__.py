"""The specification, the results and the data sheets as an Excel workbook."""

import datetime
import io

from xlsxwriter import Workbook

from kvreport.project.data_sheets import data_sheets
from kvreport.project.result import CaseResult
from kvreport.render.xlsx.forms import form_of
from kvreport.render.xlsx.plant import plant_tables
from kvreport.render.xlsx.tables import tables
from kvreport.render.xlsx.writing import FONT, POINTS, Writer

#: A workbook must have a date, and the clock's would make each build differ.
_CREATED = datetime.datetime(2000, 1, 1)


def render_workbook(result: CaseResult) -> bytes:
    output = io.BytesIO()
    options = {"in_memory": True, "default_format_properties": {"font_name": FONT, "font_size": POINTS}}
    with Workbook(output, options) as book:
        book.set_properties({"title": result.case.details.full_title(), "author": "kvreport", "created": _CREATED})
        writer = Writer(book)
        specification, *results = tables(result)
        for table in (specification, *plant_tables(result), *results):
            writer.add(table)
        for number, sheet in enumerate(data_sheets(result), 1):
            writer.add_form(form_of(sheet, number, result.case.details))
    return output.getvalue()
