"""Every line of every method can be redone on a calculator from what is printed."""

import re

import pytest

from kvreport import InputError
from kvreport.formula.blocks import Step
from kvreport.formula.notation import linear
from kvreport.formula.text import plain
from kvreport.methods.registry import METHODS
from tests.support import calculator
from tests.support.cases import CASE_FILES, calculated, one_loop, varied

SEEDS = range(60)
_NUMBER = r"−?\d+(?:,\d+)?(?:·10\^−?\d+)?"
#: A number, its unit, a relation, perhaps «symbol =», and a number.
_INEQUALITY = re.compile(rf"(?:^|= |[<≤>≥] )(?=({_NUMBER})[^<≤>≥;=]* ([<≤>≥]) (?:\S+ = )?({_NUMBER}))")
_HOLDS = {"<": float.__lt__, "≤": float.__le__, ">": float.__gt__, "≥": float.__ge__}


def redo(result):
    """Check all steps and inequalities of a result; return the number of steps."""
    sheets = [each.sheet for each in (result.plant, *result.loops) if each]
    steps = [block for sheet in sheets for block in sheet.blocks() if isinstance(block, Step)]
    for step in steps:
        substitution, printed = linear(step.equation.substitution), linear(step.equation.result)
        line = f"{linear(step.equation.symbol)} = {substitution} = {printed}"
        expected = calculator.calculate(printed)
        assert (expected == 0) == (step.result.value == 0), line
        allowed = 1.000001 * calculator.last_digit(printed) if expected else 1e-9
        assert abs(calculator.calculate(substitution) - expected) <= allowed, line
    for condition in (plain(check.condition) for sheet in sheets for check in sheet.checks):
        for left, relation, right in _INEQUALITY.findall(condition):
            left, right = (calculator.calculate(re.sub(r"\^(.*)", r"^{\1}", side)) for side in (left, right))
            assert _HOLDS[relation](left, right), condition
    return len(steps)


def redo_varied(text, seeds):
    steps = 0
    for seed in seeds:
        try:
            result = calculated(varied(text, seed))
        except InputError:
            continue
        steps += redo(result)
    return steps


@pytest.mark.parametrize("method", METHODS)
def test_a_method_on_seeded_inputs(method):
    assert redo(calculated(one_loop(method))) > 0
    assert redo_varied(one_loop(method), SEEDS) > len(SEEDS)


@pytest.mark.parametrize("path", CASE_FILES, ids=lambda path: path.stem)
def test_a_case_and_its_variations(path):
    text = path.read_text("utf-8")
    assert redo(calculated(text)) > 0
    redo_varied(text, range(8))


@pytest.mark.parametrize(
    ("printed", "value"),
    [("2 − (3 − 1)", 0), ("−2^{2}", -4), ("{1 + 2}/{4}·√{16}", 3), ("min(1,5; 2)·10^{−3}", 0.0015), ("lg(100)", 2)],
)
def test_the_calculator_itself(printed, value):
    assert calculator.calculate(printed) == pytest.approx(value)
