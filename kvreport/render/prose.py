"""The parts of a note that no method writes: general provisions, and a loop's tables of inputs and checks."""

import re
from collections.abc import Callable, Iterator, Sequence

from kvreport.catalog.selection import KV_REQUIRED, KVS
from kvreport.formula.blocks import CHECK_WORDS, Block, Citation, Column, Paragraph, Table
from kvreport.formula.terms import Symbol
from kvreport.formula.text import REF, capitalized
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.registry import METHODS
from kvreport.project.result import CaseResult, LoopResult
from kvreport.project.summary import summary_table

#: Beyond this, the summary table is easier to read than a list of tags.
_MOST_TAGS = 12


def _tags(loops: Sequence[LoopResult]) -> str:
    listed = ", ".join(loop.tag for loop in loops[:_MOST_TAGS])
    return f"{listed} и другие (всего {len(loops)})" if len(loops) > _MOST_TAGS else listed


def general_provisions(result: CaseResult) -> Iterator[Block]:
    name = result.case.details.name
    yield Paragraph(
        "В настоящем документе определена пропускная способность регулирующей арматуры и подобраны её типоразмеры."
        + (f" Объект: {name.removesuffix('.')}." if name else "")
    )
    # A method's first paragraph names it, and the others state conventions; so all the names come first.
    provisions = [METHODS[method].provisions for method in dict.fromkeys(loop.method for loop in result.loops)]
    yield from dict.fromkeys([*(p for own in provisions for p in own[:1]), *(p for own in provisions for p in own[1:])])
    yield Paragraph(
        "Расчёт выполнен без промежуточных округлений, поэтому при пересчёте по напечатанным числам результат "
        "может отличаться на единицу последнего разряда. Проверки, для которых не хватает исходных или каталожных "
        "данных, отмечены как непроверенные и выполненными не считаются."
    )
    if any(loop.valve and loop.valve.traits.pn for loop in result.loops):
        yield Paragraph(
            "Давление среды сопоставлено с номинальным давлением PN. Снижение допустимого давления с ростом "
            "температуры следует проверять по паспорту арматуры."
        )
    yield summary_table(result.loops)
    yield Paragraph(
        f"{Symbol('ΔP')} — расчётный перепад давления на арматуре; {KV_REQUIRED} — требуемая пропускная "
        f"способность с учётом запаса; {KVS} — условная пропускная способность принятой арматуры.",
        kind="note",
    )
    if failed := [loop for loop in result.loops if loop.status == "failed"]:
        yield Paragraph(f"Арматура не принята: {_tags(failed)}.", kind="verdict")
        yield from _reasons(failed)
    if warned := [loop for loop in result.loops if loop.status == "warning"]:
        yield Paragraph(f"Есть замечания: {_tags(warned)}. Они изложены в выводах соответствующих разделов.")


def _reasons(failed: Sequence[LoopResult]) -> Iterator[Paragraph]:
    for loop in failed:
        yield Paragraph(" ".join([f"{loop.tag}.", *(check.text for check in loop.checks if check.status == "failed")]))


def inputs_table(sheet: Worksheet) -> Table:
    return Table(
        f"Исходные данные приведены в таблице {REF}.",
        "Исходные данные",
        (Column("Величина", 92, "left"), Column("Обозначение", 26), Column("Значение", 57)),
        tuple((capitalized(given.meaning), str(given.symbol or ""), given.shown) for given in sheet.inputs),
    )


def _as_sentence(condition: str) -> str:
    """A condition that opens with a word, and not with a symbol, gets its capital."""
    return capitalized(condition) if re.match("[а-яё][а-яё\\s]", condition) else condition


def checks_table(sheet: Worksheet, cite: Callable[[Citation | None], str]) -> Table:
    return Table(
        f"Результаты проверок приведены в таблице {REF}.",
        "Результаты проверок",
        (Column("Проверка", 44, "left"), Column("Условие и пояснение", 101, "left"), Column("Результат", 30)),
        tuple(
            (
                check.title + cite(check.citation),
                ". ".join(filter(None, [_as_sentence(check.condition), check.comment])),
                CHECK_WORDS[check.status],
            )
            for check in sheet.checks
        ),
        tuple(row for row, check in enumerate(sheet.checks) if check.status == "failed"),
    )
