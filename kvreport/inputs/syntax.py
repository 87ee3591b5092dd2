"""Russian advice for text that is not valid TOML."""

import tomli

from kvreport.inputs.problems import quoted

_ADVICE = {
    "Cannot overwrite": "этот ключ уже задан выше; оставьте одно значение",
    "Duplicate inline table key": "ключ повторяется внутри { }; оставьте одно значение",
    "Cannot declare": "такая таблица уже есть выше; каждый контур начинается строкой [[loop]]",
    "Invalid value": 'значение с единицей и текст пишут в прямых кавычках, например flow = "6 м³/ч"',
    "Expected newline": 'лишнее после значения; значение с единицей пишут в кавычках ("6,5 м³/ч"), '
    "а число без единицы — с точкой (1.2)",
    "Illegal character": "не закрыта кавычка, или в тексте есть недопустимый знак",
    "Unterminated string": "не закрыта кавычка",
    "Unclosed array": "не закрыта скобка ] или пропущена запятая",
    "Unclosed inline table": "не закрыта скобка }, пропущена запятая или кавычки у значения",
    "Unescaped": "обратную косую черту в тексте удваивают: \\\\",
    "Expected '='": "после ключа нужен знак =; ключ с пробелами или русскими буквами берут в кавычки",
    "Expected ']": "не закрыта скобка в заголовке таблицы",
}
_GENERAL = 'ожидается строка вида ключ = "значение"; ключ с русскими буквами берут в кавычки'


def syntax_advice(error: tomli.TOMLDecodeError) -> str:
    advice = next((text for start, text in _ADVICE.items() if error.msg.startswith(start)), _GENERAL)
    line = error.doc.split("\n")[error.lineno - 1].strip()
    return f"не удалось разобрать {f'строку {quoted(line)}' if line else 'конец строки'}: {advice}"
