"""The note as numbered sections, the same for every output format.

Here tables, figures, formulas and sources get their numbers. All text is marked text (see `formula.text`).
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Literal

from kvreport.formula import blocks
from kvreport.formula.blocks import Block, Citation, Paragraph, Part, Source, Step
from kvreport.formula.expr import Var
from kvreport.formula.text import NBSP, REF
from kvreport.project.details import Details
from kvreport.project.result import CaseResult, LoopResult
from kvreport.render.prose import checks_table, general_provisions, inputs_table

#: The contents list subsections while that keeps them to one sheet.
ENTRIES_ON_A_SHEET = 34


@dataclass(frozen=True)
class Heading:
    """Of a subsection."""

    kind: ClassVar[str] = "heading"
    number: str
    text: str


@dataclass(frozen=True)
class Prose:
    """A paragraph. A `lead` stays on one sheet with what follows; `where` is a line under a formula."""

    kind: ClassVar[str] = "prose"
    text: str
    style: Literal["text", "note", "verdict", "lead", "where", "source"] = "text"


@dataclass(frozen=True)
class Formula:
    """`ending` is the comma or full stop after it."""

    kind: ClassVar[str] = "formula"
    number: str
    step: Step
    ending: str


@dataclass(frozen=True)
class Table:
    kind: ClassVar[str] = "table"
    number: str
    table: blocks.Table

    @property
    def caption(self) -> str:
        return f"Таблица{NBSP}{self.number} — {self.table.title}"


@dataclass(frozen=True)
class Figure:
    kind: ClassVar[str] = "figure"
    number: str
    figure: blocks.Figure

    @property
    def caption(self) -> str:
        return f"Рисунок{NBSP}{self.number} — {self.figure.title}"


Item = Heading | Prose | Formula | Table | Figure


@dataclass(frozen=True)
class Section:
    """Starts a new sheet. One without a `number` has a centred heading; `above` are centred lines over it."""

    number: str
    title: str
    items: tuple[Item, ...]
    above: tuple[str, ...] = ()

    @property
    def heading(self) -> str:
        return f"{self.number} {self.title}".strip()


@dataclass(frozen=True)
class Outline:
    details: Details
    general: Section
    loops: tuple[Section, ...]
    #: None if nothing is cited.
    sources: Section | None

    @property
    def sections(self) -> tuple[Section, ...]:
        return (self.general, *self.loops, *([self.sources] if self.sources else []))


def _referring(lead: str, number: str) -> str:
    return lead.replace(f" {REF}", NBSP + REF).replace(REF, number)


def _explained(variable: Var) -> str:
    term = variable.term
    if variable.given:
        return f"{term} — {term.meaning}, {variable}"
    return ", ".join(filter(None, [f"{term} — {term.meaning}", term.unit.label]))


class _Numbering:
    """Numbers run within a section (2.1), but through a whole appendix (А.7)."""

    def __init__(self, letter: str) -> None:
        self._letter = letter
        self._counts: Counter[tuple[str, str]] = Counter()
        self._section = ""
        self.sources: dict[Source, int] = {}

    def _next(self, prefix: str, what: str) -> str:
        self._counts[prefix, what] += 1
        return f"{prefix}.{self._counts[prefix, what]}".lstrip(".")

    def section(self) -> str:
        self._section = self._next(self._letter, "section")
        return self._section

    def heading(self, text: str) -> Heading:
        return Heading(self._next(self._section, "heading"), text)

    def cite(self, citation: Citation | None) -> str:
        """« [2, формула 1.1]», or nothing."""
        if citation is None:
            return ""
        number = self.sources.setdefault(citation.source, len(self.sources) + 1)
        clause = re.sub(r" (?=[\dА-Я])", NBSP, citation.clause)
        return f" [{number},{NBSP}{clause}]" if clause else f"{NBSP}[{number}]"

    def items(self, content: Iterable[Block]) -> Iterator[Item]:
        prefix = self._letter or self._section
        for block in content:
            match block:
                case Paragraph():
                    yield self._paragraph(block)
                case Step():
                    yield from self._step(block, self._next(prefix, "formula"))
                case blocks.Table():
                    number = self._next(prefix, "table")
                    yield Prose(_referring(block.lead, number), "lead")
                    rows = tuple(tuple(cell or "—" for cell in row) for row in block.rows)
                    yield Table(number, replace(block, rows=rows))
                case blocks.Figure():
                    number = self._next(prefix, "figure")
                    yield Prose(_referring(block.lead, number), "lead")
                    yield Figure(number, block)

    def _paragraph(self, paragraph: Paragraph) -> Prose:
        text = paragraph.text
        if paragraph.citation:
            text = f"{text.removesuffix('.')}{self.cite(paragraph.citation)}."
        return Prose(f"Примечание — {text}" if paragraph.kind == "note" else text, paragraph.kind)

    def _step(self, step: Step, number: str) -> Iterator[Item]:
        yield Prose(step.sentence + self.cite(step.citation), "lead")
        yield Formula(number, step, "," if step.where else ".")
        for index, variable in enumerate(step.where, 1):
            text = _explained(variable)
            ending = ";" if index < len(step.where) else "" if text.endswith(".") else "."
            yield Prose(f"{'где ' if index == 1 else ''}{text}{ending}", "where")


def _loop_section(loop: LoopResult, numbering: _Numbering) -> Section:
    number, sheet = numbering.section(), loop.sheet
    items: list[Item] = []
    for part in Part:
        content = list(sheet.parts[part])
        if part is Part.INPUTS and sheet.inputs:
            content.insert(0, inputs_table(sheet))
        if part is Part.CHECKS and sheet.checks:
            content.insert(0, checks_table(sheet, numbering.cite))
        if content:
            items += [numbering.heading(part.value), *numbering.items(content)]
    # A tag such as «4.1» would run into the section's own number.
    return Section(number, f"{'Поз. ' * loop.tag[0].isdigit()}{loop.tag}. {loop.name}", tuple(items))


def outline(result: CaseResult) -> Outline:
    details = result.case.details
    appendix = details.appendix
    numbering = _Numbering(appendix.letter if appendix else "")
    above = (f"Приложение {appendix.letter}", f"({appendix.status})", details.title) if appendix else ()
    number = numbering.section()
    general = Section(number, "Общие положения", tuple(numbering.items(general_provisions(result))), above)
    loops = tuple(_loop_section(loop, numbering) for loop in result.loops)
    entries = tuple(Prose(f"{n}{NBSP}{source.entry}", "source") for source, n in numbering.sources.items())
    sources = Section(numbering.section() if appendix else "", "Список использованных источников", entries)
    return Outline(details, general, loops, sources if entries else None)
