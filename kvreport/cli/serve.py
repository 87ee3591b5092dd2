"""`kvreport serve`."""

from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from kvreport.cli.console import CatalogsOption
from kvreport.web.settings import TOKEN_VARIABLE, Settings


def serve(
    host: Annotated[
        str, typer.Option("--host", metavar="АДРЕС", help="Адрес службы; 0.0.0.0 откроет её для всей сети.")
    ] = Settings.host,
    port: Annotated[
        int, typer.Option("--port", metavar="ПОРТ", min=0, max=65535, help="Порт; 0 — любой свободный.")
    ] = Settings.port,
    catalogs: CatalogsOption = None,
    templates: Annotated[
        Path | None, typer.Option("--templates", metavar="ПАПКА", help="Папка со своими шаблонами оформления.")
    ] = None,
    token: Annotated[
        str | None,
        typer.Option(
            "--token",
            metavar="КЛЮЧ",
            envvar=TOKEN_VARIABLE,
            show_envvar=False,
            help=f"Ключ доступа; надёжнее задать его в переменной среды {TOKEN_VARIABLE}.",
        ),
    ] = None,
    no_token: Annotated[bool, typer.Option("--no-token", help="Открыть службу для сети без ключа доступа.")] = False,
    allow_host: Annotated[
        list[str] | None,
        typer.Option(
            "--allow-host", metavar="ИМЯ", help="Имя, по которому к службе обращаются, например через прокси."
        ),
    ] = None,
    workers: Annotated[
        int, typer.Option("--workers", metavar="N", min=1, max=60, help="Сколько документов выпускать одновременно.")
    ] = Settings.workers,
    queue: Annotated[
        int, typer.Option("--queue", metavar="N", min=0, help="Сколько документов может ждать в очереди.")
    ] = Settings.queue,
    time_limit: Annotated[
        int, typer.Option("--time-limit", metavar="СЕКУНДЫ", min=1, max=86400, help="Предел времени на один документ.")
    ] = int(Settings.time_limit),
) -> None:
    """Запустить службу: страницу для браузера и HTTP API."""
    settings = Settings(
        host=host,
        port=port,
        catalogs=tuple(catalogs or ()),
        templates=templates,
        token=token,
        no_token=no_token,
        allowed_hosts=tuple(allow_host or ()),
        workers=workers,
        queue=queue,
        time_limit=time_limit,
    )
    from kvreport.web import server

    with suppress(KeyboardInterrupt):
        server.serve(settings)
