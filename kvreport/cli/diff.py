"""`kvreport diff` and `kvreport catalog diff`."""

from pathlib import Path
from typing import Annotated

import typer

from kvreport import CaseDiff, InputError
from kvreport.cli.build import case_files
from kvreport.cli.console import BAD_INPUT, DONE, CatalogsOption, complain, print_json, progress_bar
from kvreport.files import is_case_name
from kvreport.inputs.problems import quoted
from kvreport.review import layout
from kvreport.review.api import Reviewer, diff_catalogs

CHANGED = 1
#: The version of what `--json` prints.
_JSON_FORMAT = 1

_Markdown = Annotated[bool, typer.Option("--markdown", help="Вывести в Markdown, для запроса на слияние.")]
_Json = Annotated[bool, typer.Option("--json", help="Вывести в JSON.")]


def _require_one_form(markdown: bool, as_json: bool) -> None:
    if markdown and as_json:
        raise InputError.about("", "ключи --markdown и --json несовместимы; оставьте один")


def _replacements(typed: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in typed:
        old, _, new = (part.strip().lower() for part in text.partition("="))
        if not (old and new):
            example = "--replace teplosila-rdt-classic=teplosila-rdt"
            raise InputError.about("", f"после --replace нужны две серии, например {example}, а не {quoted(text)}")
        if pairs.setdefault(old, new) != new:
            raise InputError.about("", f"для серии {quoted(old)} указаны две замены; оставьте одну")
    return pairs


def _emptied(place: Path, deleted: list[Path]) -> bool:
    """A deleted file, or a folder that has lost its last case."""
    if not any(place in (path, path.parent) for path in deleted):
        return False
    return not (place.is_dir() and any(is_case_name(path.name) for path in place.iterdir()))


def _as_json(diffs: list[CaseDiff], errors: list[InputError]) -> dict[str, object]:
    problems = (problem for error in errors for problem in error.problems)
    return {
        "format": _JSON_FORMAT,
        # Where a case could not be compared, nobody knows that nothing has changed.
        "changed": any(found.changed for found in diffs) or (None if errors else False),
        "cases": [found.as_json() for found in diffs],
        "errors": [{"file": one.file, "line": one.line, "message": one.message} for one in problems],
    }


def diff(
    cases: Annotated[list[Path], typer.Argument(metavar="ФАЙЛ…", help="Файлы исходных данных или папки с ними.")],
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="ПАПКА", help="Где лежат записи результатов.")
    ] = Path("output"),
    catalogs: CatalogsOption = None,
    against: Annotated[
        str | None, typer.Option("--against", metavar="РЕВИЗИЯ", help="Сравнить с веткой, меткой или коммитом git.")
    ] = None,
    replace: Annotated[
        list[str] | None,
        typer.Option("--replace", metavar="СЕРИЯ=СЕРИЯ", help="Считать со второй серией там, где указана первая."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Считать изменением любое отличие в тексте записи, даже версию программы.")
    ] = False,
    markdown: _Markdown = False,
    as_json: _Json = False,
) -> int:
    """Показать, что и почему изменилось с выпуска записки; файлы не меняются."""
    _require_one_form(markdown, as_json)
    reviewer = Reviewer(output, catalogs, against, _replacements(replace or []))
    diffs, errors = [], []
    deleted = reviewer.deleted_cases(cases)
    present = [place for place in cases if not _emptied(place, deleted)]
    for path in [*case_files(present), *deleted]:
        try:
            with progress_bar(path.name) as progress:
                diffs.append(reviewer.deletion(path) if path in deleted else reviewer.diff(path, progress))
        except InputError as error:
            complain(error)
            errors.append(error)
    for warning in () if errors else reviewer.unused():
        complain(warning)
    if as_json:
        print_json(_as_json(diffs, errors))
    else:
        print((layout.markdown_report if markdown else layout.plain_report)(diffs, errors), end="")
    stale = [found for found in diffs if strict and found.stale]
    for found in stale:
        complain(f"{found.baseline}: запись результатов устарела; её обновит kvreport build")
    return BAD_INPUT if errors else CHANGED if stale or any(found.changed for found in diffs) else DONE


def catalog_diff(
    old: Annotated[str, typer.Argument(metavar="БЫЛО", help="Имя серии, файл каталога или папка.")],
    new: Annotated[str, typer.Argument(metavar="СТАЛО", help="Имя серии, файл каталога или папка.")],
    catalogs: CatalogsOption = None,
    markdown: _Markdown = False,
    as_json: _Json = False,
) -> int:
    """Сравнить две редакции: что добавлено, удалено и изменено."""
    _require_one_form(markdown, as_json)
    diffs = diff_catalogs(old, new, catalogs=catalogs)
    if as_json:
        print_json({"format": _JSON_FORMAT, "changed": bool(diffs), "catalogs": [found.as_json() for found in diffs]})
    else:
        print((layout.markdown_catalog_report if markdown else layout.plain_catalog_report)(diffs), end="")
    return CHANGED if diffs else DONE
