"""Help and usage errors in Russian."""

import re
import shutil
import textwrap
from collections.abc import Mapping
from pathlib import PurePath
from typing import Any

from typer.core import TyperCommand, TyperGroup

_ERRORS = {
    r"No such option:? ": "Нет ключа ",
    r"No such command ": "Нет команды ",
    r"Did you mean (.*)\?": r"Возможно, имелось в виду \1.",
    r"Possible options": "возможные ключи",
    r"Missing command": "Не указана команда",
    r"Missing argument": "Не указан аргумент",
    r"Missing option": "Не указан ключ",
    r"Option (\S+) requires an argument": r"После ключа \1 нужно значение",
    r"Option (\S+) does not take a value": r"Ключ \1 пишут без значения",
    r"Got unexpected extra argument(?:s|\(s\))?": "Лишние аргументы",
    r"Invalid value for": "Неверное значение",
    r"is not in the range": "не входит в диапазон",
    r"is not one of": "не входит в список",
    r"is not a valid \w+": "не является числом нужного вида",
}


def _explained(parameter: Any) -> tuple[str, str]:
    """A parameter as its `metavar` and `help` have it, without Python's types."""
    name = parameter.metavar or ""
    if parameter.param_type_name == "option":
        names = ", ".join(sorted([*parameter.opts, *parameter.secondary_opts], key=len))
        name = names if parameter.is_flag else f"{names} {name or 'ЗНАЧЕНИЕ'}"
    text = "Показать эту справку." if parameter.name == "help" else parameter.help or ""
    default = parameter.default
    if isinstance(default, str | int | float | PurePath) and not isinstance(default, bool) and default:
        text += f" По умолчанию: {default}."
    return name, text


def _help(command: Any, ctx: Any, subcommands: Mapping[str, Any]) -> str:
    shown = [parameter for parameter in command.get_params(ctx) if not parameter.hidden]
    arguments = [_explained(parameter) for parameter in shown if parameter.param_type_name == "argument"]
    sections = {
        "Команды": [(name, (sub.help or "").partition("\n\n")[0]) for name, sub in subcommands.items()],
        "Аргументы": [(name.replace("[", "").replace("]", ""), text) for name, text in arguments],
        "Ключи": [_explained(parameter) for parameter in shown if parameter.param_type_name == "option"],
    }
    usage = ["КОМАНДА …"] if subcommands else [*(name for name, _ in arguments), "[КЛЮЧИ]"]
    width = min(max(shutil.get_terminal_size().columns - 2, 60), 110)
    parts = [f"Запуск: {ctx.command_path} {' '.join(usage)}"]
    parts += (textwrap.fill(paragraph, width) for paragraph in (command.help or "").split("\n\n"))
    for title, rows in sections.items():
        indent = max((len(name) for name, _ in rows), default=0) + 4
        wrapper = textwrap.TextWrapper(width, subsequent_indent=" " * indent, break_on_hyphens=False)
        lines = [wrapper.fill(f"  {name}".ljust(indent) + text) for name, text in rows]
        parts += ["\n".join([f"{title}:", *lines])] if rows else []
    if subcommands:
        parts.append(f"Подробнее о команде: {ctx.command_path} КОМАНДА --help")
    return "\n\n".join(parts)


class RussianCommand(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _help(self, ctx, {})


class RussianGroup(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _help(self, ctx, self.commands)


def usage_message(error: Exception) -> str | None:
    """None unless it is a usage error. Typer does not export that class, so it is known by its method."""
    if not hasattr(error, "format_message"):
        return None
    command = getattr(getattr(error, "ctx", None), "command_path", "kvreport")
    message = error.format_message()
    for pattern, russian in _ERRORS.items():
        message = re.sub(pattern, russian, message)
    return f"{message}\nСправка: {command} --help"
