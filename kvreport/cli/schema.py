"""`kvreport schema`."""

import json
from pathlib import Path
from typing import Annotated

import typer

import kvreport
from kvreport.cli.console import CatalogsOption
from kvreport.files import write_atomically
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import quoted

_SUBJECTS = ("case", "catalog", "results")


def schema(
    subject: Annotated[
        str, typer.Argument(metavar="[ВИД]", help="Исходные данные (case), каталог (catalog) или результаты (results).")
    ] = "case",
    markdown: Annotated[bool, typer.Option("--markdown", help="Справочник всех ключей вместо схемы.")] = False,
    output: Annotated[
        Path | None, typer.Option("--output", "-o", metavar="ФАЙЛ", help="Записать в файл, заменив прежний.")
    ] = None,
    catalogs: CatalogsOption = None,
) -> None:
    """Вывести JSON Schema для подсказок и проверки в редакторе."""
    if (subject := known_name(subject, _SUBJECTS)) not in _SUBJECTS:
        raise kvreport.InputError.about("", f"нет схемы {quoted(subject)}; допустимы: {', '.join(_SUBJECTS)}")
    markdown = markdown or subject == "results"
    if output and output.suffix.lower() != (suffix := ".md" if markdown else ".json"):
        raise kvreport.InputError.about(output, f"имя файла должно оканчиваться на {suffix}")
    if subject == "results":
        from kvreport.nomenclature.reference import results_reference

        text = results_reference()
    elif markdown:
        from kvreport.project.reference import key_reference

        text = key_reference()
    else:
        data = kvreport.case_schema(catalogs=catalogs) if subject == "case" else kvreport.catalog_schema()
        text = json.dumps(data, ensure_ascii=False, indent=2) + "\n"
    if output is None:
        print(text, end="")
    else:
        write_atomically(output, text.encode())
        print(output)
