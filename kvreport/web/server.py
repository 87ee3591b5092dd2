"""Running the service until it is stopped."""

import errno
import logging
import socket

import uvicorn

from kvreport.inputs.decoding import os_reason
from kvreport.inputs.problems import InputError
from kvreport.web.app import create_app
from kvreport.web.pool import log
from kvreport.web.settings import Settings

#: Seconds that requests in progress get after Ctrl+C or SIGTERM.
_GRACE = 10
_REASONS = {
    errno.EADDRINUSE: "порт занят; укажите другой ключом --port",
    errno.EADDRNOTAVAIL: "у этого компьютера нет такого адреса",
    errno.EACCES: "нет прав на этот порт; укажите другой ключом --port",
}


def listen(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, UnicodeError) as error:
        reason = (_REASONS.get(error.errno or 0) or os_reason(error)) if isinstance(error, OSError) else "нет адреса"
        raise InputError.about("", f"не удалось открыть {host}:{port}: {reason}") from error
    # Connections inherit this. Without it a body waits 40 ms for the client to acknowledge the headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def address(host: str, port: int) -> str:
    """Where a browser finds the page."""
    name = socket.gethostname() if host in ("0.0.0.0", "::", "") else f"[{host}]" if ":" in host else host
    return f"http://{name}:{port}/"


def serve(settings: Settings) -> None:
    app = create_app(settings)
    with listen(settings.host, settings.port) as listener:
        handler = logging.StreamHandler()
        handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%d.%m.%Y %H:%M:%S"))
        log.addHandler(handler)
        log.setLevel(logging.INFO)
        page = address(settings.host, listener.getsockname()[1])
        print(f"Откройте в браузере {page} (остановить — Ctrl+C)", flush=True)
        # No access log: a query holds the name of the user's file.
        config = uvicorn.Config(
            app, log_level="warning", access_log=False, server_header=False, ws="none", timeout_graceful_shutdown=_GRACE
        )
        uvicorn.Server(config).run([listener])
