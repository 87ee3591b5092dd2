"""The worksheet: a method calculates by writing on it, so the note and the result cannot differ."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from kvreport.formula.blocks import Accessory, Block, Check, CheckStatus, Citation, Paragraph, Part, Source, Step
from kvreport.formula.comparison import Comparison
from kvreport.formula.expr import Expr, Var, evaluate, variables
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP, lowered
from kvreport.formula.units import BASIS_LABELS, Basis, Quantity
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

Status = Literal["ok", "warning", "failed"]


class LoopFailedError(Exception):
    """The loop cannot be calculated further. `comment` tells the engineer why, and what to change."""

    def __init__(self, rule: Rule, comment: str, condition: Comparison | None = None, title: str = "") -> None:
        super().__init__(comment)
        self.check = Check.of(rule, "failed", "" if condition is None else condition, comment, title=title)

    @classmethod
    def of(cls, check: Check) -> "LoopFailedError":
        """For a check that has already failed elsewhere."""
        error = cls(Rule.INPUTS, check.comment)
        error.check = check
        return error


@dataclass(frozen=True)
class Given:
    """A row of the input table: the value as typed and, where that differs, as the formulas take it."""

    meaning: str
    symbol: Symbol | None
    shown: str


class Derivation(ABC):
    """How an input follows from the one that was `stated`."""

    stated: Quantity

    @abstractmethod
    def write(self, sheet: "Worksheet", term: Term) -> Var:
        """Write the step that gives `term`, and list its result among the inputs."""


def judge(
    rule: Rule,
    condition: Comparison,
    otherwise: str,
    severity: CheckStatus = "failed",
    citation: Citation | None = None,
    title: str = "",
) -> Check:
    """A check that is ok if `condition` holds, and else has `severity` and the comment `otherwise`."""
    if condition:
        return Check.of(rule, "ok", condition, "", citation, title)
    return Check.of(rule, severity, condition, otherwise, citation, title)


class Worksheet:
    """Blocks go to the current part; `begin` may return to an earlier one."""

    def __init__(self) -> None:
        self.parts: dict[Part, list[Block]] = {part: [] for part in Part}
        self.inputs: list[Given] = []
        self.checks: list[Check] = []
        self.accessories: list[Accessory] = []
        #: For printing. Code that decides something reads a typed field instead.
        self.recorded: dict[Value, Var] = {}
        self._part = Part.TASK
        self._explained: set[Symbol] = set()

    def begin(self, part: Part) -> None:
        self._part = part

    def add(self, block: Block) -> None:
        self.parts[self._part].append(block)

    def say(self, text: str, citation: Citation | None = None) -> None:
        self.add(Paragraph(text, citation))

    def remark(self, text: str, citation: Citation | None = None) -> None:
        """A «Примечание»: advice, or a departure from the source."""
        self.add(Paragraph(text, citation, "note"))

    def record(self, variable: Var) -> Var:
        """Put a variable among the result's values, if its term has a key."""
        if variable.term.key:
            self.recorded[variable.term.key] = variable
        return variable

    def describe(self, meaning: str, text: str) -> None:
        """An input that is not a number."""
        self.inputs.append(Given(meaning, None, text))

    def given(self, term: Term, value: Quantity | float, basis: Basis = "absolute") -> Var:
        """An input of the case, converted to the term's unit; a pressure also to `basis`."""
        if isinstance(value, Quantity) and value.derivation:
            part, self._part = self._part, Part.CALCULATION
            variable = value.derivation.write(self, term)
            self._part = part
            return variable
        if isinstance(value, Quantity) and value.found:
            variable = Var(term, value.to(term.unit, basis))
            shown = f"{variable.amount} (искомое значение)"
        elif isinstance(value, Quantity):
            variable = Var(term, value.to(term.unit, basis), given=not value.calculated)
            taken = variable.amount + (NBSP + BASIS_LABELS[basis] if value.basis else "")
            if value.calculated:
                shown = taken
            elif value.basis not in (None, basis):
                # The term's meaning may say «абсолютное», so the figure that it describes stands first.
                shown = f"{taken} (задано {value})"
            else:
                shown = taken if str(value) == taken else f"{value} ({taken})"
        else:
            variable = Var(term, value, given=True)
            shown = variable.amount
        self.inputs.append(Given(term.meaning, term.symbol, shown))
        self._explained.add(term.symbol)
        return self.record(variable)

    def assume(self, variable: Var, origin: str) -> Var:
        """An input that the case implies; `origin` says in a few words where it comes from."""
        self.inputs.append(Given(variable.term.meaning, variable.term.symbol, f"{variable.amount} ({origin})"))
        self._explained.add(variable.term.symbol)
        return self.record(variable)

    def introduce(self, lead: str, variable: Var, citation: Citation | None = None) -> Var:
        """A value that is looked up, not calculated: the sentence `lead` ends with «ρ = 934,8 кг/м³»."""
        self.add(Paragraph(f"{lead} {variable}.", citation, value=variable))
        self._explained.add(variable.term.symbol)
        return self.record(variable)

    def step(self, sentence: str, term: Term, expr: Expr, citation: Citation | None = None) -> Var:
        """Calculate `term`. Operands that no input or earlier step has introduced are explained after «где»."""
        result = Var(term, evaluate(expr))
        new = {v.term.symbol: v for v in variables(expr) if v.term.symbol not in self._explained}
        self._explained |= {*new, term.symbol}
        self.add(Step(sentence, result, expr, citation, tuple(new.values())))
        return self.record(result)

    def check(self, check: Check) -> None:
        self.checks.append(check)

    def skip(self, rule: Rule, reason: str, title: str = "") -> None:
        """A check that lacks data."""
        self.check(Check.of(rule, "skipped", comment=reason, title=title))

    @property
    def values(self) -> dict[str, float]:
        """The recorded variables in base units."""
        return {key.value: variable.term.unit.to_base(variable.value) for key, variable in self.recorded.items()}

    @property
    def status(self) -> Status:
        statuses = {check.status for check in self.checks}
        return "failed" if "failed" in statuses else "warning" if "warning" in statuses else "ok"

    def skipped(self) -> str:
        """The titles of the checks that lacked data, as one phrase."""
        return "; ".join(lowered(check.title) for check in self.checks if check.status == "skipped")

    def blocks(self) -> Iterator[Block]:
        for blocks in self.parts.values():
            yield from blocks

    def sources(self) -> list[Source]:
        """The sources cited, in the order of first mention."""
        citations = [block.citation for block in self.blocks() if isinstance(block, Paragraph | Step)]
        citations += [check.citation for check in self.checks]
        return list(dict.fromkeys(citation.source for citation in citations if citation))
