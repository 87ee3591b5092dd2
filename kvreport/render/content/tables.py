"""A loop's tables of inputs, results and checks, with a column for each mode."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from kvreport.catalog.terms import KVS
from kvreport.formula.blocks import CHECK_WORDS, Check, Citation, Column, Table
from kvreport.formula.expr import Var
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol
from kvreport.formula.text import NBSP, REF, capitalized
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.values import Value
from kvreport.project.result import LoopResult
from kvreport.render.content.deciding import in_each_mode

#: Gives « [2, формула 1.1]», and numbers the source at its first mention.
Cite = Callable[[Citation | None], str]

_MODES_IN_TABLE = 4
#: Widths, mm: of a table, of the column of results, and of a mode's column by the number of modes.
_WIDTH, _VERDICT = 175, 27
_MODE_WIDTHS = {1: 56, 2: 32, 3: 27, 4: 23}


class Row(NamedTuple):
    """`cells` go by mode. Only a check has a `verdict`."""

    title: str
    cells: Sequence[str]
    verdict: str = ""
    strong: bool = False
    #: Whether the title ends in a symbol that the cells give the value of.
    has_symbol: bool = False


def has_modes(loop: LoopResult) -> bool:
    return len(loop.modes) > 1


def sheets_of(loop: LoopResult) -> list[Worksheet]:
    return [mode.sheet for mode in loop.modes] if has_modes(loop) else [loop.sheet]


def tables_by_mode(loop: LoopResult, lead: str, title: str, rows: Sequence[Row]) -> Iterator[Table]:
    """Modes that one table has no room for go on in another."""
    names = [mode.name for mode in loop.modes] if has_modes(loop) else ["Значение"]
    judged = any(row.verdict for row in rows)
    for start in range(0, len(names) if rows else 0, _MODES_IN_TABLE):
        part = slice(start, start + _MODES_IN_TABLE)
        count = len(names[part])
        width = _MODE_WIDTHS[count] if judged else _MODE_WIDTHS[count] + 3
        columns = [Column(name, width) for name in names[part]]
        if judged:
            columns.append(Column("Результат", _VERDICT))
        heading = "Величина или проверка" if judged else "Величина"
        yield Table(
            f"Для следующих режимов то же приведено в таблице {REF}." if start else lead,
            title,
            (Column(heading, _WIDTH - sum(column.width for column in columns), "left"), *columns),
            tuple((capitalized(row.title), *row.cells[part], *[row.verdict] * judged) for row in rows),
            tuple(index for index, row in enumerate(rows) if row.strong),
            alike=range(1, 1 + count),
        )


def input_rows(loop: LoopResult) -> list[Row]:
    """In the governing mode's order, and then those that it lacks."""
    sheets = sheets_of(loop)
    shown = [{(given.meaning, given.symbol): given.shown for given in sheet.inputs} for sheet in sheets]
    keys = dict.fromkeys((given.meaning, given.symbol) for sheet in (loop.sheet, *sheets) for given in sheet.inputs)
    return [
        Row(
            f"{meaning} {symbol}" if symbol else meaning,
            [inputs.get((meaning, symbol), "") for inputs in shown],
            has_symbol=bool(symbol),
        )
        for meaning, symbol in keys
    ]


def _compared(sheet: Worksheet) -> set[Var]:
    comparisons = [check.comparison for check in sheet.checks if check.comparison is not None]
    return {variable for comparison in comparisons for variable in comparison.variables}


def result_rows(loop: LoopResult, keys: Sequence[Value], printed: set[Symbol]) -> Iterator[Row]:
    """The values of `keys` that stand nowhere else: not in the inputs, in a check, or in a `printed` formula."""
    sheets = sheets_of(loop)
    compared = [_compared(sheet) for sheet in sheets]
    method = METHODS[loop.method]
    for key in dict.fromkeys([*keys, method.drop, method.demand]):
        found = [sheet.recorded.get(key) for sheet in sheets]
        term = next((variable.term for variable in found if variable), None)
        if term is None:
            continue
        elsewhere = (
            variable is None or variable in checked or any(given.symbol == term.symbol for given in sheet.inputs)
            for variable, checked, sheet in zip(found, compared, sheets, strict=True)
        )
        cells = [number(variable.value, variable.digits) if variable else "" for variable in found]
        if all(elsewhere) or (len(set(cells)) == 1 and term.symbol in printed):
            continue
        unit = f",{NBSP}{term.unit.label}" if term.unit.label else ""
        yield Row(f"{term.meaning} {term}{unit}", cells)
    working = [sheet.values.get(Value.KV_ACTUAL, sheet.values.get(Value.KV)) for sheet in sheets]
    # One mode needs no share of Kvs beside its travel.
    told = Value.OPENING in loop.sheet.recorded or (Value.TRAVEL in loop.sheet.recorded and not has_modes(loop))
    if loop.kvs and any(working) and not told:
        shares = [number(100 * kv / loop.kvs, 3) if kv else "" for kv in working]
        yield Row(f"открытие, %{NBSP}от{NBSP}{KVS}", shares)


def _as_sentence(condition: str) -> str:
    """A condition that opens with a word, and not with a symbol, gets its capital."""
    return capitalized(condition) if re.match("[а-яё][а-яё\\s]", condition) else condition


def _remarks(check: Check) -> str:
    demand = f"Требуется: {check.requirement}." if check.requirement else ""
    return " ".join(filter(None, [check.comment, demand]))


def _explanation(check: Check) -> str:
    return ". ".join(filter(None, [_as_sentence(check.condition), _remarks(check)]))


def _cell(check: Check | None, letters_shared: bool) -> str:
    if check is None:
        return ""
    if check.comparison is None:
        return check.condition or CHECK_WORDS[check.status]
    figures = check.comparison.in_figures
    return figures if letters_shared else f"{check.comparison.in_letters}:\n{figures}"


def check_rows(loop: LoopResult, checks: Iterable[Check], cite: Cite, brief: bool = False) -> Iterator[Row]:
    """A row gives the requirement in letters, and its figures in each mode.

    The comment of a warning or a failure is left to the result at the head of the section. The `brief` form
    also leaves out that of a check whose figures show that it passes.
    """
    count = len(sheets_of(loop))
    for check in checks:
        found: Sequence[Check | None] = in_each_mode(loop, check) if has_modes(loop) else [check]
        title = check.title + cite(check.citation)
        if any(own and own.condition for own in found):
            comparisons = [own.comparison for own in found if own and own.comparison is not None]
            letters = {comparison.in_letters for comparison in comparisons}
            cells = [_cell(own, len(letters) == 1) for own in found]
            if len(letters) == 1:
                title += f": {letters.pop()}"
            if comparisons and (unit := comparisons[0].variables[0].term.unit.label):
                title += f",{NBSP}{unit}"
            evident = brief and all(own is None or own.comparison for own in found) and check.status == "ok"
            if _remarks(check) and check.status in ("ok", "skipped") and not evident:
                title += f". {_remarks(check)}"
        else:
            cells = [_explanation(check)] * count
        yield Row(title, cells, CHECK_WORDS[check.status], check.status == "failed")


def inputs_table(sheet: Worksheet) -> Table:
    """Of a loop with one mode."""
    return Table(
        f"Исходные данные приведены в таблице {REF}.",
        "Исходные данные",
        (Column("Величина", 98, "left"), Column("Обозначение", 26), Column("Значение", 51)),
        tuple((capitalized(given.meaning), str(given.symbol or ""), given.shown) for given in sheet.inputs),
    )


def checks_table(sheet: Worksheet, cite: Cite) -> Table:
    """Of a loop with one mode."""
    return Table(
        f"Результаты проверок приведены в таблице {REF}.",
        "Результаты проверок",
        (Column("Проверка", 62, "left"), Column("Условие и пояснение", 84, "left"), Column("Результат", 29)),
        tuple((c.title + cite(c.citation), _explanation(c), CHECK_WORDS[c.status]) for c in sheet.checks),
        tuple(row for row, check in enumerate(sheet.checks) if check.status == "failed"),
    )
