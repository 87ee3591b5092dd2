"""Comparisons as plain text and as Markdown. Whatever a user typed stays text in both."""

import re
from collections.abc import Iterable, Iterator, Sequence

from kvreport.formula.text import capitalized
from kvreport.inputs.problems import InputError
from kvreport.review import wording
from kvreport.review.changes import LoopChange
from kvreport.review.comparison import CaseDiff
from kvreport.review.editions import CatalogDiff

_SAME_CATALOGS = "Каталоги не различаются."
#: Text in which neither CommonMark nor GitHub or GitLab finds markup, a link, a mention or an emoji.
_HARMLESS = re.compile(
    r"""(?: (?!www\.)[^\W_] | (?<=[^\W_])_(?=[^\W_]) | [ ,.;/()=+\-−–—→«»"°·′≤≥№]
          | [:%](?=[ ,;)]|$) | (?<=[ ])[<>](?=[ ]) | \[(?![\[+\-]) | \](?![(\[]) )*""",
    re.VERBOSE | re.IGNORECASE,
)


def _printable(text: str) -> str:
    """One line, with nothing that a terminal would obey."""
    return text if text.isprintable() else "".join(c if c.isprintable() else " " if c.isspace() else "�" for c in text)


def _joined(lines: Iterable[str]) -> str:
    return "\n".join(map(_printable, lines)).strip("\n") + "\n"


def _plain_rows(rows: Iterable[wording.Row]) -> Iterator[str]:
    for row in rows:
        yield f"    {row.what}: " + (f"{row.before} → {row.after}" if row.before != row.after else row.after)
        if row.detail:
            yield f"      {row.detail}"


def _plain_loop(change: LoopChange) -> Iterator[str]:
    yield from ("", f"  {change.tag}: {wording.KIND_WORDS[change.kind]}")
    yield from _plain_rows(wording.outcome_rows(change))
    for reason in map(wording.reason, change.causes):
        yield f"    {reason.text}{':' if reason.points else ''}"
        yield from (f"      {point}" for point in reason.points)
    yield from _plain_rows(wording.fact_rows(change))


def plain_report(diffs: Sequence[CaseDiff], errors: Sequence[InputError] = ()) -> str:
    """`errors` are only counted: their place is standard error."""
    lines = []
    for diff in wording.gravest_first(diffs):
        lines += [f"{diff.case}: {wording.headline(diff)}", *(f"  {remark}" for remark in wording.remarks(diff))]
        lines += [line for change in diff.loops for line in _plain_loop(change)]
        lines += [""] if diff.loops else []
    if total := wording.total(diffs, len(errors)):
        lines += ["", total] if lines and lines[-1] else [total]
    return _joined(lines) if lines else ""


def _text(text: str) -> str:
    """Doubtful text becomes a code span, the one place where no forge looks for anything.

    The result must not start a line, where a dash, a number or a slash has a meaning of its own.
    """
    text = _printable(text)
    if _HARMLESS.fullmatch(text):
        return text
    fence = "`" * (max(map(len, re.findall("`+", text)), default=0) + 1)
    return f"{fence} {text} {fence}" if "`" in text else f"`{text}`"


def _table(titles: Sequence[str], rows: Iterable[Sequence[str]]) -> Iterator[str]:
    yield from ("", f"| {' | '.join(titles)} |", "|---" * len(titles) + "|")
    for row in rows:
        yield "| " + " | ".join(_text(cell).replace("|", "\\|") for cell in row) + " |"


def _markdown_loop(change: LoopChange) -> Iterator[str]:
    yield from ("", f"### {_text(change.tag)}: {wording.KIND_WORDS[change.kind]}")
    for reason in map(wording.reason, change.causes):
        yield from ("", _text(capitalized(reason.text)) + (":" if reason.points else "."))
        yield from _points(reason.points)
    rows = [*wording.outcome_rows(change), *wording.fact_rows(change)]
    yield from _table(["Что", "Было", "Стало"], ((_sentence(row.what), row.before, row.after) for row in rows))
    yield from _points([row.detail for row in rows if row.detail])


def _sentence(text: str) -> str:
    """A key keeps its case."""
    return text if text[:1].isascii() else capitalized(text)


def _points(points: Sequence[str]) -> Iterator[str]:
    """Each starts with the program's own word or key, never with a user's."""
    if points:
        yield from ("", *(f"- {_text(point)}" for point in points))


def _overview(change: LoopChange) -> tuple[str, ...]:
    before, after = wording.status_text(change.before), wording.status_text(change.after)
    verdict = f"{before} → {after}" if change.before and change.after and before != after else after
    valves = wording.valve_text(change.before), wording.valve_text(change.after)
    return change.tag, wording.KIND_WORDS[change.kind], *valves, verdict


def _markdown_case(diff: CaseDiff) -> Iterator[str]:
    yield from ("", f"## {_text(diff.case)}", "", f"{capitalized(wording.headline(diff))}.")
    yield from _points(list(wording.remarks(diff)))
    if diff.loops:
        titles = ["Позиция", "Изменение", "Была арматура", "Стала арматура", "Вывод"]
        yield from _table(titles, map(_overview, diff.loops))
    for change in diff.loops:
        if change.before and change.after:
            yield from _markdown_loop(change)


def markdown_report(diffs: Sequence[CaseDiff], errors: Sequence[InputError] = ()) -> str:
    """A case that could not be compared is named first, so that a reader cannot take it for unchanged."""
    lines = [total] if (total := wording.total(diffs, len(errors))) else []
    if errors:
        lines += ["", "## Не удалось сверить"]
        lines += _points([f"Ошибка: {problem}" for error in errors for problem in error.problems])
    return _joined([*lines, *(line for diff in wording.gravest_first(diffs) for line in _markdown_case(diff))])


def plain_catalog_report(diffs: Sequence[CatalogDiff]) -> str:
    lines = []
    for diff in diffs:
        lines += ["", wording.edition_text(diff), *(f"  {wording.entry_text(change)}" for change in diff.changes)]
    return _joined(lines or [_SAME_CATALOGS])


def markdown_catalog_report(diffs: Sequence[CatalogDiff]) -> str:
    lines = []
    for diff in diffs:
        lines += ["", f"## {_text(wording.edition_text(diff))}", *_points(list(map(wording.entry_text, diff.changes)))]
    return _joined(lines or [_SAME_CATALOGS])
