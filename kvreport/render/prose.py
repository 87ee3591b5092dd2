"""The parts of a note that no method writes: its general provisions."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kvreport.catalog.terms import KV_REQUIRED, KVS
from kvreport.formula.blocks import Block, Paragraph
from kvreport.formula.terms import Symbol
from kvreport.formula.text import lowered
from kvreport.methods.registry import METHODS
from kvreport.project.result import CaseResult, LoopResult
from kvreport.project.summary import summary_table
from kvreport.render.content.catalogs import about_catalogs

#: Beyond this, the summary table is easier to read than a list of tags.
_MOST_TAGS = 12


def _tags(loops: Sequence[LoopResult]) -> str:
    listed = ", ".join(loop.tag for loop in loops[:_MOST_TAGS])
    return f"{listed} и другие (всего {len(loops)})" if len(loops) > _MOST_TAGS else listed


def _methods(loops: Sequence[LoopResult]) -> Iterator[Paragraph]:
    """A method's first paragraph names it, and the others state conventions; so all the names come first."""
    users: dict[Paragraph, list[LoopResult]] = {}
    for loop in loops:
        users.setdefault(METHODS[loop.method].provisions[0], []).append(loop)
    for paragraph, own in users.items():
        yield replace(paragraph, text=f"{_tags(own)}: {lowered(paragraph.text)}") if len(users) > 1 else paragraph
    yield from dict.fromkeys(paragraph for loop in loops for paragraph in METHODS[loop.method].provisions[1:])


def general_provisions(result: CaseResult) -> Iterator[Block]:
    name = result.case.details.name
    yield Paragraph(
        "В настоящем документе определена пропускная способность регулирующей арматуры и подобраны её типоразмеры."
        + (f" Объект: {name.removesuffix('.')}." if name else "")
    )
    yield from _methods(result.loops)
    yield Paragraph(
        "Расчёт выполнен без промежуточных округлений, поэтому при пересчёте по напечатанным числам результат "
        "может отличаться на единицу последнего разряда. Проверки, для которых не хватает исходных или каталожных "
        "данных, отмечены как непроверенные и выполненными не считаются."
    )
    yield from about_catalogs(result.loops)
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
