"""The brief form of a loop: its worksheet, reduced to what is essential. It knows no method."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kvreport.formula.blocks import CHECK_WORDS, Block, Check, Citation, Figure, Paragraph, Part, Step, lacking_input
from kvreport.formula.expr import Var, variables
from kvreport.formula.figures import LineChart
from kvreport.formula.terms import Symbol
from kvreport.formula.text import NBSP, REF, capitalized, lowered
from kvreport.formula.worksheet import Worksheet
from kvreport.project.result import LoopResult, ModeResult
from kvreport.render.content import tables
from kvreport.render.content.deciding import lines_of, steps_of
from kvreport.render.content.essentials import DECIDING, FEEDING, RESULTS
from kvreport.render.content.head import head_of
from kvreport.render.content.symbols import unexplained

_EQUALS = f"{NBSP}= "
#: A step, and its mode unless that is the governing one.
_Formula = tuple[Step, ModeResult | None]


def _essential(loop: LoopResult) -> list[_Formula]:
    kept: list[_Formula] = []
    used: set[Var] = set()
    for _, step, mode in reversed(lines_of(loop)):
        if not isinstance(step, Step):
            continue
        key = step.result.term.key
        if key in DECIDING or (key in FEEDING and step.result in used):
            kept.append((step, mode))
            used |= set(variables(step.expr))
    return kept[::-1]


def _inputs(loop: LoopResult) -> Iterator[Block]:
    """Those that no mode changes run on in a paragraph; the others make a table."""
    rows = tables.input_rows(loop)
    constant = [
        f"{row.title}{_EQUALS if row.has_symbol else ' — '}{row.cells[0]}" for row in rows if len(set(row.cells)) == 1
    ]
    if constant:
        yield Paragraph(f"Исходные данные: {'; '.join(constant).removesuffix('.')}.")
    lead = f"Исходные данные, которые зависят от режима, приведены в таблице {REF}."
    varying = [row for row in rows if len(set(row.cells)) > 1]
    yield from tables.tables_by_mode(loop, lead, "Исходные данные по режимам", varying)


def _citation(sheet: Worksheet, operand: Var) -> Citation | None:
    """Where a value was looked up, or the clause of the formula that is left out."""
    for block in sheet.blocks():
        if isinstance(block, Paragraph) and block.value == operand:
            return block.citation
        if isinstance(block, Step) and block.result == operand:
            return block.citation
    return None


def _other_operands(loop: LoopResult, formulas: Sequence[_Formula], cite: tables.Cite) -> dict[Var, str]:
    """Each operand that is neither an input nor the result of a printed formula, with its value and meaning."""
    results = {step.result for step, _ in formulas}
    governing = {operand for step in steps_of(loop.sheet) for operand in (step.result, *variables(step.expr))}
    explained: dict[Var, str] = {}
    for step, mode in formulas:
        sheet = mode.sheet if mode else loop.sheet
        inputs = {given.symbol for given in sheet.inputs}
        for operand in variables(step.expr):
            if operand in results or operand in explained or (operand.given and operand.term.symbol in inputs):
                continue
            where = f", режим «{mode.name}»" if mode and operand not in governing else ""
            explained[operand] = f"{operand} — {operand.term.meaning}{where}{cite(_citation(sheet, operand))}"
    return explained


def _labelled(step: Step, mode: ModeResult | None) -> Step:
    """The meaning of the result takes the place of the sentence."""
    where = f", наихудший режим «{mode.name}»" if mode else ""
    return replace(step, sentence=capitalized(step.result.term.meaning) + where, where=())


def _chart(sheet: Worksheet) -> list[Figure]:
    """The figure that the method marks; failing that, its first one with curves, or its first one."""
    figures = [block for block in sheet.parts[Part.CHARTS] if isinstance(block, Figure)]
    marked = [figure for figure in figures if figure.essential]
    curves = [f for f in figures if isinstance(f.content, tuple) and isinstance(f.content[0], LineChart)]
    return (marked or curves or figures)[:1]


def _shared_row(loop: LoopResult, checks: Sequence[Check], text: str) -> list[tables.Row]:
    if not checks:
        return []
    titles = "; ".join(lowered(check.title) for check in checks)
    return [tables.Row(titles, [text] * len(tables.sheets_of(loop)), CHECK_WORDS[checks[0].status])]


def _checks(loop: LoopResult, cite: tables.Cite) -> list[tables.Row]:
    """Checks that pass without figures share a row. So do those that the head has listed as not made."""
    accepted = loop.status != "failed"
    conditions = [check for check in loop.checks if accepted and check.status == "skipped" and check.requirement]
    wordy = [check for check in loop.checks if check.status == "ok" and not check.condition]
    lacking = lacking_input(loop.checks)
    others = (check for check in loop.checks if check not in (*wordy, *conditions, *lacking))
    return [
        *tables.check_rows(loop, others, cite, brief=True),
        *_shared_row(loop, wordy, ""),
        *_shared_row(loop, conditions, "Нет данных; см. условия выше"),
        *_shared_row(loop, lacking, "Нет исходных данных; см. выше"),
    ]


def _results(loop: LoopResult, printed: set[Symbol], cite: tables.Cite) -> list[Block]:
    catalog = ""
    if loop.valve and loop.valve.series:
        catalog = f"; данные арматуры приняты по{cite(loop.valve.series.citations[0])}"
    rows = [*tables.result_rows(loop, RESULTS, printed), *_checks(loop, cite)]
    lead = f"Результаты и проверки приведены в таблице {REF}{catalog}."
    return list(tables.tables_by_mode(loop, lead, "Результаты и проверки", rows))


def brief_blocks(loop: LoopResult, cite: tables.Cite) -> Iterator[Block]:
    """They come one at a time, so that sources are numbered as they are met."""
    sheet = loop.sheet
    head = head_of(loop)
    yield from head
    yield from _inputs(loop)
    yield from (block for block in sheet.parts[Part.INPUTS] if isinstance(block, Paragraph) and block.kind == "note")

    formulas = _essential(loop)
    if formulas and tables.has_modes(loop):
        yield Paragraph(f"Расчёт приведён для режима «{loop.mode}».")
    yield from (_labelled(step, mode) for step, mode in formulas)
    operands = _other_operands(loop, formulas, cite)
    if operands:
        yield Paragraph(f"Здесь {'; '.join(operands.values())}.")

    printed = {variable.term.symbol for variable in (*operands, *(step.result for step, _ in formulas))}
    results, chart = _results(loop, printed, cite), _chart(sheet)
    yield from results
    sheets = [sheet, *tables.sheets_of(loop)]
    explained = printed | {given.symbol for each in sheets for given in each.inputs if given.symbol}
    if terms := unexplained(sheets, [*head, *results, *chart], explained):
        yield Paragraph(f"Обозначения: {'; '.join(f'{term} — {term.meaning}' for term in terms)}.", kind="note")
    yield from chart
