"""`kvreport build`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Annotated

import typer

import kvreport
from kvreport import InputError, RenderError
from kvreport.cli.console import BAD_INPUT, DONE, LOOP_FAILED, CatalogsOption, complain, progress_bar

_NOT_CASES = (".results.toml", ".expected.toml")


def case_files(places: Sequence[Path]) -> list[Path]:
    """A folder stands for its cases. Two cases whose notes would have one name are refused."""
    files: list[Path] = []
    for place in places:
        if not place.is_dir():
            files.append(place)
            continue
        names = ((path, path.name.lower()) for path in sorted(place.iterdir()))
        if not (found := [path for path, name in names if name.endswith(".toml") and not name.endswith(_NOT_CASES)]):
            raise InputError.about(place, "в папке нет файлов исходных данных (.toml)")
        files += found
    by_stem: dict[str, Path] = {}
    for path in files:
        if (first := by_stem.setdefault(path.stem.casefold(), path)).resolve() != path.resolve():
            raise InputError.about(path, f"записка получила бы то же имя, что и у {first}; переименуйте один из файлов")
    return list(by_stem.values())


def build(
    cases: Annotated[list[Path], typer.Argument(metavar="ФАЙЛ…", help="Файлы исходных данных или папки с ними.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="ПАПКА", help="Куда записать.")] = Path("output"),
    catalogs: CatalogsOption = None,
    templates: Annotated[
        Path | None, typer.Option("--templates", metavar="ПАПКА", help="Папка со своими шаблонами оформления.")
    ] = None,
) -> int:
    """Рассчитать контуры и выпустить записку в PDF."""
    library = kvreport.load_catalogs(catalogs)
    status = DONE
    for path in case_files(cases):
        try:
            with progress_bar(path.name) as progress:
                built = kvreport.build(path, output, catalogs=library, templates=templates, progress=progress)
        except (InputError, RenderError) as error:
            complain(error if isinstance(error, InputError) else f"{path}: {error}")
            status = BAD_INPUT
            continue
        for finding in built.result.findings():
            complain(finding)
        for file in built.files:
            print(file)
        status = max(status, LOOP_FAILED if built.result.failed else DONE)
    return status
