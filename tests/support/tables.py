"""Tables as Excel saves them."""

import io

import xlsxwriter


def csv_bytes(*lines, encoding="cp1251"):
    return "".join(f"{line}\r\n" for line in lines).encode(encoding)


def workbook(rows, adjust=None, sheet="Лист1"):
    """`adjust(book, sheet)` may add what plain values cannot: merged cells, formats, other sheets."""
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        page = book.add_worksheet(sheet)
        for index, row in enumerate(rows):
            page.write_row(index, 0, row)
        if adjust:
            adjust(book, page)
    return output.getvalue()
