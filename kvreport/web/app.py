"""The service as one ASGI application."""

import asyncio
import mimetypes
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from typing import Any

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

from kvreport import __version__, case_schema
from kvreport.resources import TEMPLATES
from kvreport.web import api, page
from kvreport.web.answers import RefusedError, refusal
from kvreport.web.dispatcher import Dispatcher, as_response
from kvreport.web.guard import Guard
from kvreport.web.linger import Linger
from kvreport.web.openapi import case_components
from kvreport.web.settings import Settings

_DESCRIPTION = "Расчёт и подбор регулирующей арматуры с выпуском расчётной записки. Служба не хранит данные запросов."
_REASONS = {404: "нет такого адреса; описание API — на странице /docs", 405: "этот адрес не принимает такой метод"}


async def _refuse(request: Request, error: Exception) -> Response:
    """The framework's own errors get the form of ours."""
    if isinstance(error, RefusedError):
        return as_response(error.answer)
    if isinstance(error, HTTPException):
        message = _REASONS.get(error.status_code, "запрос не выполнен")
        return as_response(refusal(error.status_code, message, error.headers))
    return as_response(refusal(422, "неверные параметры запроса"))


def _complete_openapi(app: FastAPI, schema: dict[str, Any], token: bool) -> None:
    """FastAPI builds the document once and keeps it, with what is added here."""
    document = app.openapi()
    document["components"]["schemas"].update(case_components(schema))
    if token:
        document["components"]["securitySchemes"] = {"token": {"type": "http", "scheme": "bearer"}}
        document["security"] = [{"token": []}]
        document["paths"]["/healthz"]["get"]["security"] = []


def create_app(settings: Settings) -> FastAPI:
    """The workers run while the application does. Raises `InputError` for bad catalogs or templates."""
    dispatcher = Dispatcher(settings)

    @asynccontextmanager
    async def lifespan(app: FastAPI) -> AsyncIterator[None]:
        for pool in dispatcher.pools:
            pool.start()
        try:
            yield
        finally:
            await asyncio.gather(*(asyncio.to_thread(pool.close) for pool in dispatcher.pools))

    # FastAPI's own pages of documentation load their scripts from another site.
    app = FastAPI(
        title="kvreport",
        version=__version__,
        description=_DESCRIPTION,
        docs_url=None,
        redoc_url=None,
        lifespan=lifespan,
        redirect_slashes=False,
        generate_unique_id_function=lambda route: route.name,
    )
    app.state.dispatcher = dispatcher
    app.add_middleware(Guard, settings=settings)
    app.add_middleware(Linger)
    for kind in (RefusedError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _refuse)
    schema = case_schema(catalogs=dispatcher.resources.library)
    app.include_router(api.routes(dispatcher, schema))
    app.include_router(page.routes(dispatcher))
    # The registry of some Windows machines calls scripts plain text, and browsers then refuse the modules.
    for suffix, media_type in {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}.items():
        mimetypes.add_type(media_type, suffix)
    app.mount("/static", StaticFiles(directory=page.STATIC))
    app.mount("/fonts", StaticFiles(directory=TEMPLATES / "fonts"))
    _complete_openapi(app, schema, settings.token is not None)
    return app
