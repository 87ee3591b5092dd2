"""Reading a workbook of any format. Its content tells the format; the file's name is not trusted."""

import io
import zipfile
import zlib
from xml.etree import ElementTree

from python_calamine import CalamineError

from kvreport.inputs.problems import InputError
from kvreport.inputs.tables.grid import ZIP_SIGNATURE
from kvreport.inputs.tables.ods import ods_sheets
from kvreport.inputs.tables.survey import DAMAGED, Sheets, check_archive
from kvreport.inputs.tables.xls import xls_sheets
from kvreport.inputs.tables.xlsx import xlsx_sheets


def workbook_grids(data: bytes, name: str) -> Sheets:
    try:
        if not data.startswith(ZIP_SIGNATURE):
            return xls_sheets(data, name)
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            check_archive(archive, name)
            if "content.xml" in archive.namelist():
                return ods_sheets(data, archive, name)
            return xlsx_sheets(data, archive, name)
    except (
        CalamineError,
        ElementTree.ParseError,
        zipfile.BadZipFile,
        zlib.error,
        EOFError,
        LookupError,
        OSError,
        RuntimeError,
        StopIteration,
        ValueError,
    ) as error:
        raise InputError.about(name, DAMAGED) from error
