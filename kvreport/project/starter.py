"""A commented case to start from."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from kvreport.formula.text import capitalized
from kvreport.inputs.fields import FORMAT, InputModel
from kvreport.inputs.names import known_name
from kvreport.inputs.problems import InputError, quoted, suggestion
from kvreport.methods.method import Method
from kvreport.methods.registry import METHODS
from kvreport.network import starter as substation
from kvreport.project.details import Details

_HEADER = f"""\
# Исходные данные для kvreport. Замените значения своими и выполните: kvreport build <этот файл>
# Величины пишут в кавычках, с единицей: "6,5 м3/ч". У давления указывают «изб.» или «абс.».
# Строки, которые начинаются с #, не читаются; чтобы включить ключ, уберите # перед ним.
format = {FORMAT}
"""
_USUAL = ("dp-regulator", "two-way")
_PROJECT = {"name": '"ИТП жилого дома"', "code": '"2026-14-ТМ.РР"', "stage": '"Р"'}


def _table(model: type[InputModel], live: Mapping[str, str]) -> Iterator[str]:
    """The live keys, then every other key of the model as a comment."""
    for key, value in live.items():
        yield f"{key} = {value}  # {model.model_fields[key].description}"
    yield "# Необязательные ключи:"
    for key, field in model.model_fields.items():
        if key not in live and field.examples:
            yield f"# {key} = {field.examples[0]}  # {field.description}"


def named_methods(names: Sequence[str]) -> list[Method[Any]]:
    """With no names, the two methods that nearly every substation needs."""
    ids = [known_name(name, METHODS) for name in names or _USUAL]
    for name in ids:
        if name not in METHODS:
            raise InputError.about("", f"неизвестный метод {quoted(name)}; {suggestion(name, METHODS)}")
    return [METHODS[name] for name in ids]


def starter_case(methods: Sequence[str] = ()) -> str:
    """A loop for each named method, in a case that calculates as it stands; or a whole substation."""
    if substation.NAME in (known_name(name, [substation.NAME]) for name in methods):
        if len(methods) > 1:
            raise InputError.about("", f"{substation.NAME} — образец целого теплового пункта; укажите его без методов")
        project = _table(Details, {**_PROJECT, "pressure_basis": '"gauge"'})
        return "\n".join([_HEADER, "[project]", *project, "", substation.TEXT])
    lines = [_HEADER, "[project]", *_table(Details, _PROJECT)]
    tags: Counter[str] = Counter()
    for method in named_methods(methods):
        prefix = method.starter["tag"].strip('"').rpartition("-")[0]
        tags[prefix] += 1
        live = {"tag": "", "method": f'"{method.id}"', **method.starter} | {"tag": f'"{prefix}-{tags[prefix]}"'}
        lines += ["", f"# {capitalized(method.title)}", "[[loop]]", *_table(method.model, live)]
    return "\n".join(lines) + "\n"
