"""A commented case to start from."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from kvreport.formula.text import capitalized
from kvreport.inputs.fields import FORMAT, InputModel
from kvreport.inputs.problems import InputError, quoted, suggestion
from kvreport.methods.registry import METHODS
from kvreport.project.details import Details

_HEADER = f"""\
# Исходные данные для kvreport. Замените значения своими и выполните: kvreport build <этот файл>
# Величины пишут в кавычках, с единицей: "6,5 м³/ч". У давления указывают «изб.» или «абс.».
# Строки, которые начинаются с #, не читаются; чтобы включить ключ, уберите # перед ним.
format = {FORMAT}
"""
_PROJECT = {"name": '"ИТП жилого дома"', "code": '"2026-14-ТМ.РР"', "stage": '"Р"'}


def _table(model: type[InputModel], live: Mapping[str, str]) -> Iterator[str]:
    """The live keys, then every other key of the model as a comment."""
    for key, value in live.items():
        yield f"{key} = {value}  # {model.model_fields[key].description}"
    yield "# Необязательные ключи:"
    for key, field in model.model_fields.items():
        if key not in live and field.examples:
            yield f"# {key} = {field.examples[0]}  # {field.description}"


def starter_case(methods: Sequence[str]) -> str:
    """A loop for each named method, in a case that calculates as it stands."""
    lines = [_HEADER, "[project]", *_table(Details, _PROJECT)]
    tags: Counter[str] = Counter()
    for name in methods:
        if (method := METHODS.get(name.lower())) is None:
            raise InputError.about("", f"неизвестный метод {quoted(name)}; {suggestion(name, METHODS)}")
        prefix = method.starter["tag"].strip('"').rpartition("-")[0]
        tags[prefix] += 1
        live = {"tag": "", "method": f'"{method.id}"', **method.starter} | {"tag": f'"{prefix}-{tags[prefix]}"'}
        lines += ["", f"# {capitalized(method.title)}", "[[loop]]", *_table(method.model, live)]
    return "\n".join(lines) + "\n"
