"""Taking a request in: its body, within limits, and a worker for it."""

import asyncio
import re
import unicodedata
from collections.abc import Collection
from contextlib import suppress
from urllib.parse import quote

from fastapi import Request, Response
from starlette.requests import ClientDisconnect

import kvreport
from kvreport.inputs.limits import MEGABYTE
from kvreport.render.templates import Templates
from kvreport.web import jobs
from kvreport.web.answers import Answer, RefusedError
from kvreport.web.jobs import Job, Resources, Upload
from kvreport.web.pool import BusyError, CrashError, Pool, PoolSettings, TooSlowError
from kvreport.web.preview import warm_up_preview
from kvreport.web.settings import Settings

#: Bytes; some 200 loops. A larger case may take seconds, so it waits with the documents.
_QUICK_BODY = 100_000
_QUICK_QUEUE = 200
_QUICK_TIME = 30
_RETRY_AFTER = "5"
#: Nobody reads it: the client has gone.
_GONE = 499


def as_response(answer: Answer) -> Response:
    return Response(answer.body, answer.status, answer.headers, answer.media_type)


def file_name(typed: str) -> str:
    """A client's name for its file, fit for messages and downloads: no folders, and nothing invisible."""
    name = re.split(r"[/\\]", unicodedata.normalize("NFC", typed))[-1]
    name = "".join(c if c.isprintable() and c not in '<>:"|?*' else "_" for c in name).strip(" .")
    stem, dot, suffix = name.rpartition(".")
    return (f"{stem[:100]}.{suffix[:10]}" if dot else name[:100]) or "case.toml"


def attachment(name: str) -> str:
    """A Content-Disposition header by RFC 6266."""
    return f"attachment; filename=\"{re.sub('[^A-Za-z0-9._-]', '_', name)}\"; filename*=UTF-8''{quote(name, safe='')}"


def _busy() -> RefusedError:
    return RefusedError(503, "служба занята; повторите запрос через несколько секунд", {"Retry-After": _RETRY_AFTER})


class Dispatcher:
    """Calculations and documents have a pool each, so that a long document never delays a calculation."""

    def __init__(self, settings: Settings) -> None:
        """Raises `InputError` for bad catalogs or a bad folder of templates."""
        Templates.read(settings.templates)
        self.settings = settings
        self.resources = resources = Resources(kvreport.load_catalogs(settings.catalogs), settings.templates)
        quick_time = min(_QUICK_TIME, settings.time_limit)
        self.quick = Pool(PoolSettings("calc", resources, warm_up_preview, 2, _QUICK_QUEUE, quick_time))
        limits = settings.workers, settings.queue, settings.time_limit
        self.slow = Pool(PoolSettings("report", resources, jobs.warm_up_documents, *limits, niceness=5, lifetime=500))
        self.pools = (self.quick, self.slow)

    async def _body(self, request: Request) -> bytes:
        limit = self.settings.max_body
        message = f"запрос больше {limit / MEGABYTE:g} МБ; разделите файл на несколько"
        too_large = RefusedError(413, message)
        declared = request.headers.get("content-length", "")
        if declared.isdecimal() and int(declared) > limit:
            raise too_large
        body = bytearray()
        try:
            async with asyncio.timeout(self.settings.body_time):
                async for chunk in request.stream():
                    body += chunk
                    if len(body) > limit:
                        raise too_large
        except TimeoutError:
            raise RefusedError(408, "запрос не получен целиком вовремя") from None
        except ClientDisconnect:
            raise RefusedError(_GONE, "") from None
        return bytes(body)

    async def run(self, request: Request, job: Job, accepted: Collection[str], name: str, slow: bool = False) -> Answer:
        """Run a job on the request's body.

        No `accepted` type is one that a form can send, so another site's page cannot make a browser post here.
        """
        media_type = request.headers.get("content-type", "").partition(";")[0].strip().lower()
        if media_type not in accepted:
            raise RefusedError(415, f"нужен заголовок Content-Type: {' или '.join(accepted)}")
        if (self.slow if slow else self.quick).full:
            raise _busy()
        upload = Upload(await self._body(request), media_type, file_name(name))
        pool = self.slow if slow or len(upload.data) > _QUICK_BODY else self.quick
        try:
            return await _unless_gone(request, asyncio.wrap_future(pool.submit(jobs.answer, job, upload)))
        except BusyError:
            raise _busy() from None
        except TooSlowError:
            advice = "разделите файл или выполните его командой kvreport build"
            raise RefusedError(504, f"задание не уложилось в {pool.settings.time_limit:g} с; {advice}") from None
        except CrashError:
            raise RefusedError(500, "внутренняя ошибка; подробности — в журнале службы") from None


async def _unless_gone(request: Request, work: asyncio.Future[Answer]) -> Answer:
    """A client that leaves gives up its place in the queue."""
    # With the body read, the only message left to receive is that of the disconnection.
    gone = asyncio.ensure_future(request.receive())
    gone.add_done_callback(lambda _: work.cancel())
    try:
        with suppress(asyncio.CancelledError):
            return await work
        raise RefusedError(_GONE, "") if gone.done() else BusyError
    finally:
        gone.cancel()
