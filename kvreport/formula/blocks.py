"""What a loop's section is made of. Renderers know these records and no particular method."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import Enum
from functools import cached_property
from typing import Literal, NamedTuple

from kvreport.formula.comparison import Comparison
from kvreport.formula.expr import Expr, Var
from kvreport.formula.figures import Chart, Scheme
from kvreport.formula.notation import Equation
from kvreport.formula.text import plain
from kvreport.nomenclature.checks import Rule


class Part(Enum):
    """The subsections of a loop, in the order they are printed; the value is the heading."""

    TASK = "Задача и расчётная схема"
    INPUTS = "Исходные данные"
    CALCULATION = "Расчёт"
    SELECTION = "Подбор"
    CHECKS = "Проверки"
    CHARTS = "Графики"
    CONCLUSION = "Вывод"


@dataclass(frozen=True)
class Source:
    """A publication or catalog. `entry` is its line in the list of sources."""

    entry: str

    def at(self, clause: str = "") -> "Citation":
        return Citation(self, clause)


@dataclass(frozen=True)
class Citation:
    """`also` are printed in the same brackets."""

    source: Source
    clause: str = ""
    also: tuple["Citation", ...] = ()


@dataclass(frozen=True)
class Paragraph:
    """Whole sentences. A citation is printed before the last full stop."""

    text: str
    citation: Citation | None = None
    kind: Literal["text", "note", "verdict"] = "text"
    #: The looked-up value that the paragraph introduces.
    value: Var | None = None


@dataclass(frozen=True)
class Step:
    """A sentence that leads into a formula, and the variables that are explained after «где»."""

    sentence: str
    result: Var
    expr: Expr
    citation: Citation | None = None
    where: tuple[Var, ...] = ()

    @cached_property
    def equation(self) -> Equation:
        return Equation.of(self.expr, self.result)


@dataclass(frozen=True)
class Column:
    """`width` is relative to the table's other columns."""

    title: str
    width: float
    align: Literal["left", "center"] = "center"


class Cell(NamedTuple):
    """`span` counts the columns that it covers."""

    text: str
    align: Literal["left", "center"]
    span: int = 1


@dataclass(frozen=True)
class Table:
    """`lead` cites the table, with `text.REF` for its number. `strong` lists the rows set in bold."""

    lead: str
    title: str
    columns: tuple[Column, ...]
    rows: tuple[tuple[str, ...], ...]
    strong: tuple[int, ...] = ()
    #: Columns, one for each mode, that are set as one cell in a row where they all read the same.
    alike: range = range(0)

    def cells(self, row: tuple[str, ...]) -> list[Cell]:
        """A row as it is set."""
        cells = [Cell(text, column.align) for text, column in zip(row, self.columns, strict=True)]
        if len({row[index] for index in self.alike}) == 1:
            cells[self.alike.start : self.alike.stop] = [cells[self.alike.start]._replace(span=len(self.alike))]
        return cells


@dataclass(frozen=True)
class Figure:
    """A scheme, or one or two charts side by side. `lead` cites it, with `text.REF` for its number."""

    lead: str
    title: str
    content: Scheme | tuple[Chart, ...]
    #: The chart that the brief form keeps: the valve's characteristic.
    essential: bool = False


Block = Paragraph | Step | Table | Figure


@dataclass(frozen=True)
class Accessory:
    """Something to order beside the valve, such as an orifice. Equal ones are summed in the specification."""

    #: «Диафрагма дроссельная, диаметр отверстия 7,5 мм».
    name: str
    count: int = 1


CheckStatus = Literal["ok", "warning", "failed", "skipped"]

CHECK_WORDS: dict[CheckStatus, str] = {
    "ok": "Выполняется",
    "warning": "Замечание",
    "failed": "Не выполняется",
    "skipped": "Не проверено",
}


@dataclass(frozen=True)
class Check:
    """`condition` is the inequality with its numbers; `comment` says what follows from it, in sentences."""

    id: str
    title: str
    status: CheckStatus
    condition: str = ""
    comment: str = ""
    citation: Citation | None = None
    #: What `condition` was printed from. With it the note finds the worst mode, and sets the modes side by side.
    comparison: Comparison | None = field(default=None, compare=False, repr=False, kw_only=True)
    #: For want of a catalog figure, what the supplier must confirm: «Z не менее 0,13». Such a check never passes.
    requirement: str = field(default="", kw_only=True)
    #: The figure of `requirement`, for `values`. Of several modes, the one with the largest binds.
    required: Var | None = field(default=None, compare=False, repr=False, kw_only=True)

    @classmethod
    def of(
        cls,
        rule: Rule,
        status: CheckStatus,
        condition: Comparison | str = "",
        comment: str = "",
        citation: Citation | None = None,
        title: str = "",
    ) -> "Check":
        """`title` replaces the rule's usual heading."""
        comparison = condition if isinstance(condition, Comparison) else None
        return cls(rule.value, title or rule.heading, status, str(condition), comment, citation, comparison=comparison)

    @property
    def text(self) -> str:
        """The whole check as marked text for a paragraph, so without line breaks."""
        head = self.title + (f": {self.condition}." if self.condition else ".")
        demand = f"Требование к поставщику: {self.requirement}." if self.requirement else ""
        return " ".join(filter(None, [head, self.comment, demand])).replace("\n", " ")

    @property
    def message(self) -> str:
        return plain(self.text)


def requirements(checks: Iterable[Check]) -> tuple[str, ...]:
    """What the supplier must confirm, each once: the conditions on which the equipment is accepted."""
    return tuple(dict.fromkeys(check.requirement for check in checks if check.requirement))


def lacking_input(checks: Iterable[Check]) -> list[Check]:
    """Those that are neither made nor turned into a requirement. Their comments name the keys to add."""
    return [check for check in checks if check.status == "skipped" and not check.requirement]
