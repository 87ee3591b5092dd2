"""The bodies and errors of the API, as its OpenAPI document describes them."""

from collections.abc import Iterator
from typing import Any, Literal

from pydantic import BaseModel, Field

from kvreport.formula.blocks import CheckStatus
from kvreport.formula.worksheet import Status
from kvreport.web.answers import JSON, TOML

Json = dict[str, Any]


class Problem(BaseModel):
    file: str = Field(description="параметр name запроса")
    line: int | None = Field(description="строка TOML; null для JSON и для замечания о файле в целом")
    path: list[str | int] = Field(description='ключи и номера от корня, например ["loop", 0, "flow"]')
    message: str


class Error(BaseModel):
    message: str = Field(description="весь текст ошибки, как его печатает команда")
    problems: list[Problem] = Field(description="ошибки в исходных данных; при других ошибках список пуст")


class Check(BaseModel):
    id: str
    status: CheckStatus
    message: str


class Actuator(BaseModel):
    name: str
    force: float = Field(description="осевое усилие, Н")


class _Outcome(BaseModel):
    status: Status
    values: dict[str, float] = Field(description="без округления, в кПа, м³/ч, мм и м/с")
    checks: list[Check]


class ModeResult(_Outcome):
    name: str


class LoopResult(_Outcome):
    tag: str
    method: str
    designation: str | None = Field(description="null, если арматура не выбрана")
    dn: int | None
    kvs: float | None
    characteristic: str | None
    actuator: Actuator | None
    mode: str | None = Field(description="определяющий режим")
    modes: list[ModeResult]
    serves: list[str] = Field(description="позиции контуров, которые обслуживает этот регулятор")
    served_by: str | None


class Result(BaseModel):
    format: int
    loops: list[LoopResult]


class SeriesEntry(BaseModel):
    id: str
    name: str
    maker: str | None
    kinds: list[str]
    edition: str
    dn: list[int]
    bundled: bool = Field(description="false для серии из папки --catalogs")


class Catalogs(BaseModel):
    catalogs: list[SeriesEntry]


class Workers(BaseModel):
    ready: int = Field(description="прогретые процессы")
    size: int
    jobs: int = Field(description="задания, которые выполняются или ждут")


class Health(BaseModel):
    status: Literal["ok", "starting"]
    version: str
    workers: dict[str, Workers]


_ERRORS = {
    401: "Нет ключа доступа, или он неверен",
    404: "Нет такой серии",
    408: "Тело запроса не пришло за отведённое время",
    413: "Тело запроса слишком велико",
    415: "Неверный Content-Type",
    422: "Ошибки в исходных данных или в параметрах",
    500: "Ошибка шаблона, установки или самой программы",
    503: "Очередь заполнена; повторите запрос через Retry-After секунд",
    504: "Задание не уложилось в предел времени",
}
POST_ERRORS = (401, 408, 413, 415, 422, 500, 503, 504)


def errors(*statuses: int) -> dict[int | str, Json]:
    return {status: {"model": Error, "description": _ERRORS[status]} for status in statuses}


def case_body(example: str) -> Json:
    content = {
        TOML: {"schema": {"type": "string"}, "example": example},
        JSON: {"schema": {"$ref": "#/components/schemas/Case"}},
    }
    return {"requestBody": {"required": True, "description": "Исходные данные", "content": content}}


def _rebased(schema: Any) -> Any:
    if isinstance(schema, list):
        return [_rebased(item) for item in schema]
    if not isinstance(schema, dict):
        return schema
    # Draft 7 lists the places of a fixed array under "items"; the draft of OpenAPI 3.1 has a key for that.
    schema = {"prefixItems" if key == "items" and type(item) is list else key: item for key, item in schema.items()}
    return {
        key: f"#/components/schemas/Case.{value.removeprefix('#/definitions/')}" if key == "$ref" else _rebased(value)
        for key, value in schema.items()
    }


def case_components(schema: Json) -> Iterator[tuple[str, Json]]:
    """The JSON Schema of a case, with its definitions moved to where OpenAPI keeps them."""
    top = _rebased({key: value for key, value in schema.items() if key != "$schema"})
    yield from ((f"Case.{name}", definition) for name, definition in top.pop("definitions").items())
    yield "Case", top
