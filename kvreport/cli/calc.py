"""`kvreport calc`."""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

import kvreport
from kvreport.cli.console import DONE, LOOP_FAILED, CatalogsOption, complain, print_json, print_table, progress_bar
from kvreport.formula.text import plain
from kvreport.methods.common.conclusion import unchecked_text
from kvreport.project.summary import summary_table

_MANY_LOOPS = 100


def calc(
    case: Annotated[Path, typer.Argument(metavar="ФАЙЛ", help="Файл исходных данных (.toml).")],
    as_json: Annotated[bool, typer.Option("--json", help="Вывести все результаты в JSON.")] = False,
    catalogs: CatalogsOption = None,
) -> int:
    """Рассчитать контуры и показать результат, не создавая файлов."""
    loaded = kvreport.load_case(case, catalogs=catalogs)
    with progress_bar("Расчёт") if len(loaded.loops) > _MANY_LOOPS else nullcontext() as progress:
        result = kvreport.calculate(loaded, progress=progress)
    if as_json:
        print_json(result.as_json())
    else:
        table = summary_table(result.loops, conditions=False)
        print_table([column.title for column in table.columns], table.rows)
        for loop in result.loops:
            if loop.requirements:
                print(plain(f"{loop.tag}: принята при условии: {'; '.join(loop.requirements)}."))
            if unchecked := unchecked_text(loop.checks):
                print(plain(f"{loop.tag}: не проверено: {unchecked}"))
    for finding in result.findings():
        complain(finding)
    return LOOP_FAILED if result.failed else DONE
