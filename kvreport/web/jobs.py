"""What the workers do for the API. A request brings bytes and a name for messages, never a path."""

import json
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import kvreport
from kvreport import CaseResult, InputError, Library, RenderError
from kvreport.inputs.decoding import decode
from kvreport.inputs.document import Document
from kvreport.inputs.problems import quoted
from kvreport.project.case import parse_case
from kvreport.web.answers import DOCUMENT_TYPES, JSON, Answer, json_bytes, refusal

STATUS_HEADER = "Kvreport-Status"


@dataclass(frozen=True)
class Resources:
    """The catalogs, read once so that every worker has the same ones, and the folder of templates."""

    library: Library
    templates: Path | None = None


@dataclass(frozen=True)
class Upload:
    """A request's body."""

    data: bytes
    media_type: str
    name: str

    def json(self) -> Any:
        try:
            return json.loads(decode(self.data, self.name), object_pairs_hook=self._unique)
        except json.JSONDecodeError as error:
            message = f"не удалось разобрать JSON: ошибка у знака {error.colno} этой строки"
            raise InputError.about(self.name, message, error.lineno) from error
        except (RecursionError, ValueError) as error:
            raise InputError.about(self.name, "слишком глубокая вложенность или слишком длинное число") from error

    def _unique(self, pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        """JSON parsers keep the last of two values in silence; TOML refuses them, and so does this."""
        table: dict[str, Any] = {}
        for key, value in pairs:
            if key in table:
                raise InputError.about(self.name, f"ключ {quoted(key)} повторяется; оставьте одно значение")
            table[key] = value
        return table


Job = Callable[[Resources, Upload], Answer]


def answer(resources: Resources, job: Job, upload: Upload) -> Answer:
    """Do a job, with the faults that it can name turned into answers."""
    try:
        return job(resources, upload)
    except InputError as error:
        if all(problem.file in (upload.name, "") for problem in error.problems):
            return refusal(422, str(error), problems=error.problems)
        return refusal(500, _without_paths(resources, f"ошибка в файлах службы: {error}"))
    except RenderError as error:
        return refusal(500, _without_paths(resources, str(error)))


def _without_paths(resources: Resources, message: str) -> str:
    """A client may learn which template is at fault, but not where the server keeps it."""
    folder = resources.templates
    return message.replace(str(folder), folder.name) if folder and folder.name else message


def _calculated(resources: Resources, upload: Upload) -> CaseResult:
    if upload.media_type != JSON:
        return kvreport.calculate(parse_case(Document.decode(upload.data, upload.name), resources.library))
    data = upload.json()
    try:
        return kvreport.calculate(parse_case(Document.from_data(data, upload.name), resources.library))
    except InputError as error:
        raise _lineless(error) from error


def _lineless(error: InputError) -> InputError:
    """The lines of a JSON case's TOML form would mislead; its problems are located by their paths."""
    return InputError(kvreport.Problem(found.file, None, found.message, found.path) for found in error.problems)


def _status(result: CaseResult) -> dict[str, str]:
    statuses = {loop.status for loop in result.loops}
    return {STATUS_HEADER: next((status for status in ("failed", "warning") if status in statuses), "ok")}


def calc(resources: Resources, upload: Upload) -> Answer:
    result = _calculated(resources, upload)
    return Answer(json_bytes(result.as_json(), indent=2) + b"\n", headers=_status(result))


def _render(resources: Resources, result: CaseResult, form: str, detail: str | None = None) -> bytes:
    """Without the cache of pages: the service keeps nothing."""
    if form == "pdf":
        return kvreport.render_pdf(result, templates=resources.templates, detail=detail)
    return kvreport.render_docx(result, detail=detail) if form == "docx" else kvreport.render_xlsx(result)


def report(resources: Resources, upload: Upload, form: str, detail: str | None) -> Answer:
    result = _calculated(resources, upload)
    try:
        return Answer(_render(resources, result, form, detail), DOCUMENT_TYPES[form], headers=_status(result))
    except InputError as error:
        if upload.media_type == JSON and all(problem.file == upload.name for problem in error.problems):
            raise _lineless(error) from error
        raise


def warm_up_documents(resources: Resources) -> None:
    """Load the libraries and fonts. A format that fails here fails again for whoever asks, and says why."""
    for form in kvreport.FORMATS:
        with suppress(Exception):
            _render(resources, kvreport.calculate(kvreport.parse_case(kvreport.starter_case(["dp-regulator"]))), form)
