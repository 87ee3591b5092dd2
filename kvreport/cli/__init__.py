"""The command line: a thin front end over the public functions of `kvreport`."""

import gc
import sys
from collections.abc import Callable, Sequence
from typing import NoReturn

import typer

from kvreport import InputError, RenderError, __version__
from kvreport.cli import build, calc, catalog, diff, importing, new, schema, serve
from kvreport.cli.console import BAD_INPUT, complain, prepare_streams
from kvreport.cli.fallback import use_stand_ins
from kvreport.cli.usage import RussianCommand, RussianGroup, usage_message

app = typer.Typer(
    cls=RussianGroup,
    help="Расчёт и подбор регулирующей арматуры с выпуском расчётной записки.",
    add_completion=False,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
)
_COMMANDS: dict[str, Callable[..., object]] = {
    "new": new.new,
    "import": importing.import_table,
    "calc": calc.calc,
    "build": build.build,
    "diff": diff.diff,
    "schema": schema.schema,
    "serve": serve.serve,
}
for _name, _command in _COMMANDS.items():
    app.command(_name, cls=RussianCommand)(_command)
catalog.app.command("diff", cls=RussianCommand)(diff.catalog_diff)
app.add_typer(catalog.app, name="catalog")


def _print_version(wanted: bool) -> None:
    if wanted:
        print(f"kvreport {__version__}")
        raise typer.Exit


@app.callback()
def _options(
    version: bool = typer.Option(False, "--version", help="Показать версию.", callback=_print_version, is_eager=True),
) -> None:
    """Options that stand before a command."""


def run(arguments: Sequence[str]) -> int:
    """Run one command and return its exit status."""
    try:
        return int(app(list(arguments) or ["--help"], prog_name="kvreport", standalone_mode=False) or 0)
    except (InputError, RenderError) as error:
        complain(error)
    except (typer.Abort, KeyboardInterrupt):
        complain("Прервано.")
        return 130
    except Exception as error:
        if (message := usage_message(error)) is None:
            raise
        complain(message)
    return BAD_INPUT


def main() -> NoReturn:
    prepare_streams()
    use_stand_ins()
    status = run(sys.argv[1:])
    gc.freeze()  # or the exit scans every object for garbage
    sys.exit(status)
