"""An HTTP answer as plain data, so that a worker process can make one without the web framework."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from kvreport.inputs.problems import Problem

JSON = "application/json"
TOML = "application/toml"
DOCUMENT_TYPES = {
    "pdf": "application/pdf",
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
}


@dataclass(frozen=True)
class Answer:
    body: bytes
    media_type: str = JSON
    status: int = 200
    headers: Mapping[str, str] = field(default_factory=dict)


def json_bytes(data: object, indent: int | None = None) -> bytes:
    """Half of a surrogate pair, which a message may quote from a JSON body, stays an escape."""
    return json.dumps(data, ensure_ascii=False, indent=indent, allow_nan=False).encode(errors="backslashreplace")


def problem_json(problem: Problem) -> dict[str, Any]:
    return {"file": problem.file, "line": problem.line, "path": list(problem.path), "message": problem.message}


def refusal(
    status: int, message: str, headers: Mapping[str, str] | None = None, problems: Iterable[Problem] = ()
) -> Answer:
    """Every error has this one form."""
    body = json_bytes({"message": message, "problems": [problem_json(problem) for problem in problems]})
    return Answer(body, JSON, status, headers or {})


class RefusedError(Exception):
    """Ends a request with an error answer."""

    def __init__(self, status: int, message: str, headers: Mapping[str, str] | None = None) -> None:
        super().__init__(message)
        self.answer = refusal(status, message, headers)
