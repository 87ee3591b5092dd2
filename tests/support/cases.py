"""Cases for tests: the project's own, and seeded variations of them."""

import random
import re
from pathlib import Path

import kvreport
from kvreport.methods.registry import METHODS

ROOT = Path(__file__).resolve().parents[2]
#: A substation with every mode and link typed in, and no `[network]`.
EXPLICIT_MODES = ROOT / "tests" / "project" / "explicit-modes.toml"
CASE_FILES = [
    *sorted(path for path in (ROOT / "cases").rglob("*.toml") if not path.name.endswith(".expected.toml")),
    EXPLICIT_MODES,
]
VALVE_METHODS = [name for name, method in METHODS.items() if method.model.kind]

_QUANTITY = re.compile(r'(= *")(\d+(?:[.,]\d+)?)( [^"\d][^"]*")')
_NOT_A_QUANTITY = re.compile(r"\s*(#|(tag|name|code|title|organization|date) *=)")


def calculated(text):
    return kvreport.calculate(kvreport.parse_case(text))


def one_loop(method, **keys):
    """The text of a case with the method's starter loop. Values are TOML; None drops a key."""
    merged = {"method": f'"{method}"', **METHODS[method].starter, **keys}
    return "[[loop]]\n" + "".join(f"{key} = {value}\n" for key, value in merged.items() if value is not None)


def loop_result(method, **keys):
    return calculated(one_loop(method, **keys)).loops[0]


def check(loop, check_id):
    return next(found for found in loop.checks if found.id == check_id)


def problems(text):
    """The messages that a bad case gets, as «line: message»."""
    try:
        kvreport.parse_case(text)
    except kvreport.InputError as error:
        return [f"{problem.line}: {problem.message}" for problem in error.problems]
    return []


def varied(text, seed):
    """The case with about half of its quantities scaled: mostly a little, now and then a thousandfold."""
    chance = random.Random(seed)

    def scale(match):
        if chance.random() < 0.5:
            return match[0]
        spread = 3 if chance.random() < 0.1 and "°" not in match[3] else 0.12
        value = float(match[2].replace(",", ".")) * 10 ** chance.uniform(-spread, spread)
        return f"{match[1]}{value:.{chance.randint(2, 7)}g}{match[3]}"

    return "\n".join(line if _NOT_A_QUANTITY.match(line) else _QUANTITY.sub(scale, line) for line in text.split("\n"))
