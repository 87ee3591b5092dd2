"""The public HTTP API."""

from functools import partial
from pathlib import PurePosixPath
from typing import Annotated, Any

from fastapi import APIRouter, Path, Query, Request, Response

from kvreport import FORMATS, InputError, Library, __version__
from kvreport.catalog.model import Series
from kvreport.inputs.problems import quoted, suggestion
from kvreport.methods.registry import METHODS
from kvreport.project.details import DETAILS
from kvreport.render.formats import parse_detail
from kvreport.review.facts import as_data
from kvreport.web import jobs, openapi
from kvreport.web.answers import DOCUMENT_TYPES, JSON, TOML, RefusedError
from kvreport.web.dispatcher import Dispatcher, as_response, attachment, file_name
from kvreport.web.openapi import POST_ERRORS, errors

_Name = Annotated[str, Query(description="Имя файла исходных данных: для сообщений и для имени документа")]
_EXAMPLE = '[[loop]]\nmethod = "dp-regulator"\n' + "".join(
    f"{key} = {value}\n" for key, value in METHODS["dp-regulator"].starter.items()
)
_STATUS = {
    jobs.STATUS_HEADER: {
        "description": "Худший из статусов контуров",
        "schema": {"type": "string", "enum": ["ok", "warning", "failed"]},
    }
}


def find_series(library: Library, series_id: str) -> Series:
    """An id is looked up among the loaded series, and never becomes a path."""
    if (series := library.get(series_id.lower())) is None:
        raise RefusedError(404, f"нет серии {quoted(series_id)}; {suggestion(series_id, library)}")
    return series


def _entry(series: Series, library: Library) -> openapi.SeriesEntry:
    return openapi.SeriesEntry(
        **series.model_dump(include={"id", "name", "maker", "kinds", "edition"}),
        dn=sorted({size.dn for size in series.sizes}),
        bundled=library.is_bundled(series.id),
    )


def routes(dispatcher: Dispatcher, case_schema: dict[str, Any]) -> APIRouter:
    router, library = APIRouter(), dispatcher.resources.library
    calculated = {"description": "Результаты", "model": openapi.Result, "headers": _STATUS}
    documents = {"description": "Документ", "content": {kind: {} for kind in DOCUMENT_TYPES.values()}}

    @router.post(
        "/api/calc",
        summary="Рассчитать контуры",
        responses={200: calculated, **errors(*POST_ERRORS)},
        openapi_extra=openapi.case_body(_EXAMPLE),
    )
    async def calc(request: Request, name: _Name = "case.toml") -> Response:
        """То же, что печатает `kvreport calc --json`. Контур без подходящей арматуры — не ошибка запроса."""
        return as_response(await dispatcher.run(request, jobs.calc, (TOML, JSON), name))

    @router.post(
        "/api/report",
        summary="Выпустить документ",
        responses={200: documents | {"headers": _STATUS}, **errors(*POST_ERRORS)},
        openapi_extra=openapi.case_body(_EXAMPLE),
    )
    async def report(
        request: Request,
        form: Annotated[
            str, Query(alias="format", description="Формат документа", json_schema_extra={"enum": list(FORMATS)})
        ] = "pdf",
        detail: Annotated[
            str | None,
            Query(description="Форма записки; по умолчанию project.detail", json_schema_extra={"enum": list(DETAILS)}),
        ] = None,
        name: _Name = "case.toml",
    ) -> Response:
        """Те же байты, что записывает `kvreport build`."""
        if (form := form.lower()) not in FORMATS:
            raise RefusedError(422, f"неизвестный формат {quoted(form)}; допустимы: {', '.join(FORMATS)}")
        try:
            job = partial(jobs.report, form=form, detail=parse_detail(detail))
        except InputError as error:
            raise RefusedError(422, str(error)) from error
        response = as_response(await dispatcher.run(request, job, (TOML, JSON), name, slow=True))
        if response.status_code == 200:
            response.headers["Content-Disposition"] = attachment(f"{PurePosixPath(file_name(name)).stem}.{form}")
        return response

    @router.get("/api/catalogs", summary="Перечислить серии арматуры", responses=errors(401))
    def catalogs() -> openapi.Catalogs:
        """Встроенные серии и серии из папок `--catalogs`."""
        return openapi.Catalogs(catalogs=[_entry(series, library) for series in library.values()])

    @router.get("/api/catalogs/{id}", summary="Получить серию", responses=errors(401, 404, 422))
    def catalog(series_id: Annotated[str, Path(alias="id", description="Имя серии")]) -> dict[str, Any]:
        """Данные серии с теми же ключами, что в файле каталога."""
        return dict(as_data(find_series(library, series_id)))

    @router.get("/api/schema", summary="Получить схему исходных данных", responses=errors(401))
    def schema() -> dict[str, Any]:
        """JSON Schema, которую печатает `kvreport schema`."""
        return case_schema

    unready = {"description": "В одном из пулов нет ни одного готового процесса", "model": openapi.Health}

    @router.get("/healthz", summary="Проверить готовность", responses={503: unready})
    async def health(response: Response) -> openapi.Health:
        """Не требует ключа доступа."""
        workers = {
            pool.settings.name: openapi.Workers(ready=len(pool.ready), size=pool.settings.size, jobs=pool.load)
            for pool in dispatcher.pools
        }
        if not (ready := all(pool.ready for pool in workers.values())):
            response.status_code, response.headers["Retry-After"] = 503, "1"
        return openapi.Health(status="ok" if ready else "starting", version=__version__, workers=workers)

    return router
