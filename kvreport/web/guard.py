"""What every request passes first: the Host header and the token. Every answer gets the security headers."""

import hmac

from starlette.datastructures import Headers, MutableHeaders
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from kvreport.web.answers import Answer, refusal
from kvreport.web.dispatcher import as_response
from kvreport.web.settings import Settings

_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; connect-src 'self'; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Opener-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
}
#: These hold nothing of the office's, and the page has to load before it can ask for the token.
_OPEN = ("/", "/docs", "/healthz")
_OPEN_FOLDERS = ("/static/", "/fonts/")


class Guard:
    def __init__(self, app: ASGIApp, settings: Settings) -> None:
        self._app, self._settings = app, settings

    def _objection(self, headers: Headers, is_open: bool) -> Answer | None:
        if not self._settings.admits(headers.get("host", "")):
            return refusal(400, "служба не отвечает по этому имени; разрешите его при запуске ключом --allow-host")
        if (token := self._settings.token) is None or is_open:
            return None
        scheme, _, given = headers.get("authorization", "").partition(" ")
        if scheme.lower() == "bearer" and hmac.compare_digest(given.strip().encode(), token.encode()):
            return None
        message = "нужен ключ доступа: заголовок Authorization: Bearer <ключ>"
        return refusal(401, message, {"WWW-Authenticate": "Bearer"})

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        if scope["type"] != "http":
            await self._app(scope, receive, send)
            return
        is_open = scope["path"] in _OPEN or scope["path"].startswith(_OPEN_FOLDERS)
        # The page's files are checked on each load, so that an upgrade never mixes old modules with new.
        caching = {"Cache-Control": "no-cache" if is_open else "no-store"}

        async def send_guarded(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS | caching)
            await send(message)

        objection = self._objection(Headers(scope=scope), is_open)
        await (as_response(objection) if objection else self._app)(scope, receive, send_guarded)
