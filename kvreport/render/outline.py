"""The note as numbered sections, the same for every output format.

Here tables, figures, formulas and sources get their numbers. All text is marked text (see `formula.text`).
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import ClassVar, Literal, NamedTuple

from kvreport.formula import blocks
from kvreport.formula.blocks import Block, Citation, Paragraph, Source, Step
from kvreport.formula.expr import Var
from kvreport.formula.text import NBSP, REF
from kvreport.project.details import Details
from kvreport.project.result import CaseResult, LoopResult
from kvreport.render.content import plant
from kvreport.render.content.brief import brief_blocks
from kvreport.render.content.full import full_parts
from kvreport.render.content.tables import has_modes
from kvreport.render.prose import general_provisions

#: The contents list subsections while that keeps them to one sheet.
ENTRIES_ON_A_SHEET = 34


class Fit(NamedTuple):
    """How densely a brief section is set: its type size, pt, and the height of a chart's plot, mm."""

    points: float
    plot: float

    @property
    def table_points(self) -> float:
        return max(self.points - 1, 8)


#: From the roomiest.
FITS = (Fit(10.5, 38), Fit(10, 30), Fit(9, 28), Fit(8.5, 22), Fit(8, 22))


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
    """`ending` is the comma or full stop after it. With a `fit`, the step's sentence stands beside it as a label."""

    kind: ClassVar[str] = "formula"
    number: str
    step: Step
    ending: str
    fit: Fit | None = None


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
    fit: Fit | None = None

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
    #: Only a brief section has a `fit`. It is set more densely if that keeps it to this many `sheets`.
    fit: Fit | None = None
    sheets: int = 1

    @property
    def heading(self) -> str:
        return f"{self.number} {self.title}".strip()

    def denser(self) -> Iterator["Section"]:
        """The same section in each denser fit."""
        for fit in FITS[FITS.index(self.fit) + 1 :] if self.fit else ():
            items = (replace(item, fit=fit) if isinstance(item, Formula | Figure) else item for item in self.items)
            yield replace(self, items=tuple(items), fit=fit)


@dataclass(frozen=True)
class Outline:
    details: Details
    general: Section
    loops: tuple[Section, ...]
    #: None if nothing is cited.
    sources: Section | None
    #: None for a case without `[network]`.
    plant: Section | None = None

    @property
    def sections(self) -> tuple[Section, ...]:
        return tuple(filter(None, (self.general, self.plant, *self.loops, self.sources)))


def _referring(lead: str, number: str) -> str:
    return lead.replace(f" {REF}", NBSP + REF).replace(REF, number)


def _explained(variable: Var) -> str:
    term = variable.term
    if variable.given:
        return f"{term} — {term.meaning}, {variable}"
    return ", ".join(filter(None, [f"{term} — {term.meaning}", term.unit.label]))


class _Numbering:
    """Numbers run within a section (2.1), but through a whole appendix (А.7)."""

    def __init__(self, letter: str, fit: Fit | None) -> None:
        self._letter, self.fit = letter, fit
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
        """« [2, формула 1.1]», « [2; 5]», or nothing."""
        if citation is None:
            return ""
        places = []
        for cited in (citation, *citation.also):
            number = self.sources.setdefault(cited.source, len(self.sources) + 1)
            clause = re.sub(r" (?=[\dА-Я])", NBSP, cited.clause)
            places.append(f"{number},{NBSP}{clause}" if clause else str(number))
        return f"{' ' if citation.clause else NBSP}[{'; '.join(places)}]"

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
                    yield Figure(number, block, self.fit)

    def _paragraph(self, paragraph: Paragraph) -> Prose:
        text = paragraph.text
        if paragraph.citation:
            text = f"{text.removesuffix('.')}{self.cite(paragraph.citation)}."
        return Prose(f"Примечание — {text}" if paragraph.kind == "note" else text, paragraph.kind)

    def _step(self, step: Step, number: str) -> Iterator[Item]:
        if self.fit:
            yield Formula(number, replace(step, sentence=step.sentence + self.cite(step.citation)), "", self.fit)
            return
        yield Prose(step.sentence + self.cite(step.citation), "lead")
        yield Formula(number, step, "," if step.where else ".")
        for index, variable in enumerate(step.where, 1):
            text = _explained(variable)
            ending = ";" if index < len(step.where) else "" if text.endswith(".") else "."
            yield Prose(f"{'где ' if index == 1 else ''}{text}{ending}", "where")


def _loop_section(loop: LoopResult, numbering: _Numbering) -> Section:
    number = numbering.section()
    # A tag such as «4.1» would run into the section's own number.
    title = f"{'Поз. ' * loop.tag[0].isdigit()}{loop.tag}. {loop.name}"
    if numbering.fit:
        brief = tuple(numbering.items(brief_blocks(loop, numbering.cite)))
        return Section(number, title, brief, fit=numbering.fit, sheets=2 if has_modes(loop) else 1)
    items: list[Item] = []
    for part, content in full_parts(loop, numbering.cite):
        items += [numbering.heading(part.value), *numbering.items(content)]
    return Section(number, title, tuple(items))


def _plant_section(result: CaseResult, numbering: _Numbering) -> Section:
    number = numbering.section()
    if numbering.fit:
        brief = tuple(numbering.items(plant.brief_plant(result, numbering.cite)))
        return Section(number, plant.TITLE, brief, fit=numbering.fit, sheets=plant.BRIEF_SHEETS)
    items: list[Item] = []
    for part, content in plant.plant_parts(result, numbering.cite):
        items += [numbering.heading(part.value), *numbering.items(content)]
    return Section(number, plant.TITLE, tuple(items))


def outline(result: CaseResult) -> Outline:
    details = result.case.details
    appendix, fit = details.appendix, FITS[0] if details.detail == "brief" else None
    numbering = _Numbering(appendix.letter if appendix else "", fit)
    above = (f"Приложение {appendix.letter}", f"({appendix.status})", details.title) if appendix else ()
    number = numbering.section()
    general = Section(number, "Общие положения", tuple(numbering.items(general_provisions(result))), above, fit)
    substation = _plant_section(result, numbering) if result.plant else None
    loops = tuple(_loop_section(loop, numbering) for loop in result.loops)
    entries = tuple(Prose(f"{n}{NBSP}{source.entry}", "source") for source, n in numbering.sources.items())
    sources = Section(numbering.section() if appendix else "", "Список использованных источников", entries, fit=fit)
    return Outline(details, general, loops, sources if entries else None, substation)
