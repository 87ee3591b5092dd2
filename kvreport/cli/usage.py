"""Typer's help and usage errors in Russian."""

import re
from typing import Any

from typer.core import TyperCommand, TyperGroup

_HELP = {
    r"^Usage:": "Запуск:",
    r"^Options:": "Ключи:",
    r"^Arguments:": "Аргументы:",
    r"^Commands:": "Команды:",
    r"\[OPTIONS\]": "[КЛЮЧИ]",
    r"COMMAND \[ARGS\]\.\.\.": "КОМАНДА …",
    r"Show\s+this\s+message\s+and\s+exit\.": "Показать эту справку.",
    r"\[required\]": "[обязательно]",
    r"\[default:": "[по умолчанию:",
}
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
    r"is not one of": "не входит в список",
    r"is not a valid \w+": "не является числом нужного вида",
}


def _translated(text: str, phrases: dict[str, str]) -> str:
    for pattern, russian in phrases.items():
        text = re.sub(pattern, russian, text, flags=re.MULTILINE)
    return text


class RussianCommand(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        return _translated(super().get_help(ctx), _HELP)


class RussianGroup(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _translated(super().get_help(ctx), _HELP)


def usage_message(error: Exception) -> str | None:
    """None unless it is a usage error. Typer does not export that class, so it is known by its method."""
    if not hasattr(error, "format_message"):
        return None
    command = getattr(getattr(error, "ctx", None), "command_path", "kvreport")
    return f"{_translated(error.format_message(), _ERRORS)}\nСправка: {command} --help"
