"""What the workers do for the page. It sends its whole text each time, so the service remembers nothing."""

import datetime
import math
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, ValidationError

from kvreport import InputError, import_table
from kvreport.inputs.decoding import decode
from kvreport.inputs.document import Document
from kvreport.project.reading import is_tables
from kvreport.web.answers import Answer, json_bytes, problem_json
from kvreport.web.editing import Edit, EditError, edited
from kvreport.web.jobs import Resources, Upload
from kvreport.web.preview import NO_PREVIEW, preview

_MOST_EDITS = 200
_TABLES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv")


class _Draft(BaseModel):
    model_config = ConfigDict(extra="forbid")

    text: str
    edits: list[Edit] = Field([], max_length=_MOST_EDITS)
    #: The place in the file of the loop to show; without it, the summary.
    loop: int | None = None
    #: Whether the substation is shown instead.
    plant: bool = False


def _draft(upload: Upload) -> _Draft:
    try:
        return _Draft.model_validate_json(upload.data)
    except ValidationError:
        raise InputError.about(upload.name, "запрос не распознан; обновите страницу") from None


def _shown(value: object) -> object:
    """Parsed TOML as JSON. What JSON lacks becomes the text that a field would hold."""
    if isinstance(value, dict):
        return {key: _shown(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_shown(item) for item in value]
    if isinstance(value, datetime.date):
        return f"{value.day:02}.{value.month:02}.{value.year}"
    if isinstance(value, datetime.time) or (isinstance(value, float) and not math.isfinite(value)):
        return str(value)
    return value


def _changed(document: Document, edit: Edit) -> Document:
    return Document.parse(edited(document.text, edit), document.name)


def edit(resources: Resources, upload: Upload) -> Answer:
    """The text after the edits, its data for the forms, and the line of each loop. Data is null for bad TOML."""
    draft = _draft(upload)
    try:
        document = Document.parse(draft.text, upload.name)
    except InputError:
        return Answer(json_bytes({"text": draft.text, "data": None, "lines": [], "refused": len(draft.edits)}))
    refused = 0
    for change in draft.edits:
        try:
            document = _changed(document, change)
        except (EditError, InputError):
            refused += 1
    tables: Any = document.data.get("loop")
    lines = [document.line(("loop", index)) for index in range(len(tables) if is_tables(tables) else 0)]
    return Answer(
        json_bytes({"text": document.text, "data": _shown(document.data), "lines": lines, "refused": refused})
    )


def view(resources: Resources, upload: Upload) -> Answer:
    """Problems are the page's ordinary content, and no error."""
    draft = _draft(upload)
    try:
        document = Document.parse(draft.text, upload.name)
    except InputError as error:
        problems = [problem_json(problem) for problem in error.problems]
        return Answer(json_bytes(NO_PREVIEW | {"problems": problems}))
    return Answer(json_bytes(preview(document, resources.library, draft.loop, draft.plant)))


def open_file(
    resources: Resources, upload: Upload, method: str | None, catalog: str | None, basis: str | None
) -> Answer:
    """The text of a case file in any encoding, or the case that a table of loops gives."""
    if not upload.name.lower().endswith(_TABLES):
        return Answer(json_bytes({"text": decode(upload.data, upload.name), "remarks": []}))
    imported = import_table(
        upload.data,
        upload.name,
        method=method,
        catalog=catalog,
        pressure_basis=basis,
        draft=True,
        catalogs=resources.library,
    )
    # Those with a path are the draft's faults, which the forms will show at their fields.
    remarks = [problem_json(notice) for notice in imported.notices if not notice.path]
    return Answer(json_bytes({"text": imported.text, "remarks": remarks}))
