"""`kvreport build`."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

import kvreport
from kvreport import InputError, Library, RenderError
from kvreport.cli.console import BAD_INPUT, DONE, LOOP_FAILED, CatalogsOption, complain, progress_bar
from kvreport.cli.watch import watch
from kvreport.cli.wildcards import expanded
from kvreport.files import is_case_name
from kvreport.render.formats import parse_detail, parse_formats
from kvreport.render.pdf.workers import usable_cores


def case_files(places: Sequence[Path]) -> list[Path]:
    """A folder or a pattern stands for its cases. Two cases whose notes would have one name are refused."""
    files: list[Path] = []
    for place in expanded(places, lambda path: path.is_dir() or is_case_name(path.name)):
        if not place.is_dir():
            files.append(place)
            continue
        if not (found := [path for path in sorted(place.iterdir()) if is_case_name(path.name)]):
            raise InputError.about(place, "в папке нет файлов исходных данных (.toml)")
        files += found
    by_stem: dict[str, Path] = {}
    for path in files:
        if (first := by_stem.setdefault(path.stem.casefold(), path)).resolve() != path.resolve():
            raise InputError.about(path, f"записка получила бы то же имя, что и у {first}; переименуйте один из файлов")
    return list(by_stem.values())


@dataclass(frozen=True)
class _Builder:
    output: Path
    formats: tuple[str, ...]
    catalogs: list[Path]
    templates: Path | None
    cache: bool
    jobs: int
    detail: str | None

    def run(self, files: Sequence[Path]) -> int:
        """A bad case does not stop the others."""
        library = kvreport.load_catalogs(self.catalogs)
        return max((self._one(path, library) for path in files), default=DONE)

    def _one(self, path: Path, library: Library) -> int:
        try:
            with progress_bar(path.name) as progress:
                built = kvreport.build(
                    path,
                    self.output,
                    formats=self.formats,
                    catalogs=library,
                    templates=self.templates,
                    progress=progress,
                    cache=self.cache,
                    jobs=self.jobs,
                    detail=self.detail,
                )
        except (InputError, RenderError) as error:
            complain(error if isinstance(error, InputError) else f"{path}: {error}")
            return BAD_INPUT
        for finding in built.findings:
            complain(finding)
        for file in built.files:
            print(file, flush=True)
        return LOOP_FAILED if built.failed else DONE


def build(
    cases: Annotated[list[Path], typer.Argument(metavar="ФАЙЛ…", help="Файлы исходных данных или папки с ними.")],
    output: Annotated[Path, typer.Option("--output", "-o", metavar="ПАПКА", help="Куда записать.")] = Path("output"),
    formats: Annotated[
        list[str] | None,
        typer.Option("--format", metavar="ФОРМАТЫ", help="Через запятую: pdf (по умолчанию), docx, xlsx."),
    ] = None,
    detail: Annotated[
        str | None,
        typer.Option("--detail", metavar="ФОРМА", help="Полная (full) или краткая (brief); по умолчанию как в файле."),
    ] = None,
    catalogs: CatalogsOption = None,
    templates: Annotated[
        Path | None, typer.Option("--templates", metavar="ПАПКА", help="Папка со своими шаблонами оформления.")
    ] = None,
    no_cache: Annotated[
        bool, typer.Option("--no-cache", help="Не брать готовые листы из кэша и не сохранять их.")
    ] = False,
    jobs: Annotated[
        int | None, typer.Option("--jobs", metavar="N", min=1, max=60, help="Сколько ядер занять; по умолчанию все.")
    ] = None,
    watching: Annotated[
        bool, typer.Option("--watch", help="Выпускать заново при изменении данных, каталогов или шаблонов.")
    ] = False,
) -> int:
    """Рассчитать контуры и выпустить записку."""
    builder = _Builder(
        output,
        parse_formats(formats or "pdf"),
        catalogs or [],
        templates,
        not no_cache,
        jobs or usable_cores(),
        parse_detail(detail),
    )
    if watching:
        watch(lambda: case_files(cases), [*builder.catalogs, *([templates] if templates else [])], builder.run)
    return builder.run(case_files(cases))
