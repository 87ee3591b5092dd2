"""The routes that serve the page. They change with it, and are no part of the public API."""

from collections.abc import Iterator
from functools import cache, partial
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import FileResponse

from kvreport import __version__, blank_table
from kvreport.catalog.description import Listing, describe
from kvreport.formula.blocks import Column, Table
from kvreport.inputs.document import Document
from kvreport.resources import CASES, PACKAGE
from kvreport.web import drafting
from kvreport.web.answers import DOCUMENT_TYPES, JSON
from kvreport.web.api import find_series
from kvreport.web.dispatcher import Dispatcher, as_response
from kvreport.web.forms import forms
from kvreport.web.note_json import runs, table_json

STATIC = PACKAGE / "web" / "static"
_BYTES = "application/octet-stream"


def _examples() -> Iterator[dict[str, Any]]:
    documents = {path.name: Document.read(path) for path in sorted(CASES.glob("*.toml"), reverse=True)}
    for name, document in documents.items():
        title, tags = document.data["project"]["name"], [loop["tag"] for loop in document.data["loop"]]
        place = "plant" if "network" in document.data else 0
        yield {"name": name, "title": title, "tags": tags, "text": document.text, "place": place}


def _listing_json(listing: Listing) -> dict[str, Any]:
    """Without the columns that are empty."""
    used = [index for index in range(len(listing.columns)) if any(row[index] for row in listing.rows)]
    columns = tuple(Column(listing.columns[index], 1, "left") for index in used)
    rows = tuple(tuple(row[index] for index in used) for row in listing.rows)
    return {"caption": runs(listing.title), **table_json(Table("", listing.title, columns, rows))}


def routes(dispatcher: Dispatcher) -> APIRouter:
    router, library = APIRouter(include_in_schema=False), dispatcher.resources.library
    setup = {
        "version": __version__,
        "maxBody": dispatcher.settings.max_body,
        "examples": list(_examples()),
        **forms(library),
    }
    blank = cache(lambda: blank_table(catalogs=library))

    @router.api_route("/", methods=["GET", "HEAD"])
    def page() -> Response:
        return FileResponse(STATIC / "index.html")

    @router.get("/docs")
    def docs() -> Response:
        return FileResponse(STATIC / "docs.html")

    @router.get("/api/page/setup")
    def get_setup() -> dict[str, Any]:
        return setup

    @router.get("/api/page/blank.xlsx")
    def get_blank() -> Response:
        return Response(blank(), media_type=DOCUMENT_TYPES["xlsx"])

    @router.get("/api/page/catalogs/{series_id}")
    def catalog(series_id: str) -> dict[str, Any]:
        lines, listings = describe(find_series(library, series_id))
        return {"lines": list(map(runs, lines)), "tables": list(map(_listing_json, listings))}

    @router.post("/api/page/edit")
    async def edit(request: Request) -> Response:
        return as_response(await dispatcher.run(request, drafting.edit, (JSON,), ""))

    @router.post("/api/page/view")
    async def view(request: Request) -> Response:
        return as_response(await dispatcher.run(request, drafting.view, (JSON,), ""))

    @router.post("/api/page/open")
    async def open_file(
        request: Request,
        name: str = "",
        method: str | None = None,
        catalog: str | None = None,
        pressure_basis: str | None = None,
    ) -> Response:
        job = partial(drafting.open_file, method=method, catalog=catalog, basis=pressure_basis)
        return as_response(await dispatcher.run(request, job, (_BYTES,), name))

    return router
