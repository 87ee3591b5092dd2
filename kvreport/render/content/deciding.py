"""The lines that decide. A section follows the governing mode, but a check is substituted in its own worst mode."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from kvreport.formula.blocks import Block, Check, Part, Step
from kvreport.formula.expr import Var, variables
from kvreport.formula.terms import Symbol
from kvreport.formula.worksheet import Worksheet
from kvreport.nomenclature.values import Value
from kvreport.project.result import LoopResult, ModeResult

_SEVERITY = ("ok", "skipped", "warning", "failed")
#: A mode is worse than the governing one only if it leaves less slack by more than binary noise.
_SLACK_DIGITS = 9


class Line(NamedTuple):
    """A block of the section. `mode` is where it comes from, unless that is the governing mode."""

    part: Part
    block: Block
    mode: ModeResult | None = None


def steps_of(sheet: Worksheet) -> list[Step]:
    return [block for block in sheet.blocks() if isinstance(block, Step)]


def in_each_mode(loop: LoopResult, check: Check) -> list[Check | None]:
    """One of the loop's checks as each mode made it. Checks that share an id pair up in their order."""
    position = [other for other in loop.checks if other.id == check.id].index(check)
    namesakes = ([other for other in mode.checks if other.id == check.id] for mode in loop.modes)
    return [found[position] if position < len(found) else None for found in namesakes]


def _giving(sheet: Worksheet, required: Var) -> tuple[Var, ...]:
    """The result of the step that gives a requirement its figure, if one does."""
    results = (step.result for step in steps_of(sheet))
    return tuple(
        result for result in results if (result.value, result.term.unit) == (required.value, required.term.unit)
    )


def _worst(loop: LoopResult, check: Check) -> tuple[ModeResult, tuple[Var, ...]] | None:
    """The mode with the worst status and then the least slack or the highest requirement, and its variables."""
    ranked = []
    for mode, own in zip(loop.modes, in_each_mode(loop, check), strict=True):
        if own and own.comparison is not None:
            rank = -_SEVERITY.index(own.status), round(own.comparison.slack, _SLACK_DIGITS), mode.name != loop.mode
            ranked.append((rank, mode, own.comparison.variables))
        elif own and own.required:
            rank = -_SEVERITY.index(own.status), -round(own.required.value, _SLACK_DIGITS), mode.name != loop.mode
            ranked.append((rank, mode, _giving(mode.sheet, own.required)))
    return min(ranked, key=lambda entry: entry[0])[1:] if ranked else None


def _deciding_lines(loop: LoopResult) -> dict[Symbol, list[Line]]:
    """The steps that give the variables of each check in its worst mode, by the symbol that they give."""
    lines: dict[Symbol, list[Line]] = {}
    for mode, compared in filter(None, (_worst(loop, check) for check in loop.checks)):
        for part, blocks in mode.sheet.parts.items():
            for step in blocks:
                if not isinstance(step, Step) or step.result not in compared:
                    continue
                found = lines.setdefault(step.result.term.symbol, [])
                if not any(isinstance(line.block, Step) and line.block.expr == step.expr for line in found):
                    found.append(Line(part, step, None if mode.name == loop.mode else mode))
    return lines


def _sizing_chain(sheet: Worksheet) -> set[Symbol]:
    """The required capacity, and all that it is calculated from."""
    chain = {sheet.recorded[key].term.symbol for key in (Value.KV, Value.KV_REQUIRED) if key in sheet.recorded}
    for step in reversed(steps_of(sheet)):
        if step.result.term.symbol in chain:
            chain |= {operand.term.symbol for operand in variables(step.expr)}
    return chain


def lines_of(loop: LoopResult) -> list[Line]:
    """The governing mode's blocks, with each step that a check compares taken from that check's worst mode.

    The governing mode's own step stays too where a later one uses its result. The steps that size the equipment
    are never taken from another mode: the table of modes has their results.
    """
    own = [Line(part, block) for part, blocks in loop.sheet.parts.items() for block in blocks]
    deciding, chain = _deciding_lines(loop), _sizing_chain(loop.sheet)
    backwards: list[Line] = []
    used: set[Var] = set()
    for line in reversed(own):
        step = line.block
        if not isinstance(step, Step):
            backwards.append(line)
            continue
        wanted = deciding.pop(step.result.term.symbol, [])
        others = [other for other in wanted if isinstance(other.block, Step) and other.block.expr != step.expr]
        if step.result.term.symbol in chain:
            others = []
        stays = not others or len(others) < len(wanted) or step.result in used
        backwards += (other._replace(part=line.part) for other in others)
        if stays:
            backwards.append(line)
            used |= set(variables(step.expr))
    # A check may be made only in another mode, and then the governing one has no such step.
    return [*reversed(backwards), *(line for lines in deciding.values() for line in lines if line.mode)]


def told_in_full(loop: LoopResult) -> Iterator[Line]:
    """The lines, with a step of another mode saying which mode it is and what its operands are there."""
    lines = lines_of(loop)
    governing = {operand for step in steps_of(loop.sheet) for operand in (step.result, *variables(step.expr))}
    explained = {given.symbol for given in loop.sheet.inputs}
    for line in lines:
        step = line.block
        if isinstance(step, Step):
            where = tuple(operand for operand in step.where if operand.term.symbol not in explained)
            explained |= {operand.term.symbol for operand in where}
            if line.mode:
                differing = [
                    str(operand) for operand in dict.fromkeys(variables(step.expr)) if operand not in governing
                ]
                there = f" ({'; '.join(differing)})" if differing else ""
                sentence = f"Для проверки наихудший режим — «{line.mode.name}»{there}. {step.sentence}"
                line = line._replace(block=replace(step, sentence=sentence, where=where))
        yield line
