"""A comparison in Russian words, before it is laid out as plain text or as Markdown."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from kvreport.catalog.model import Choice, Series, Size
from kvreport.formula.blocks import CHECK_WORDS
from kvreport.formula.text import lowered
from kvreport.inputs.fields import About
from kvreport.review.changes import GRAVITY, Cause, ChangeKind, LoopChange
from kvreport.review.comparison import CaseDiff
from kvreport.review.editions import CatalogDiff, Entry, EntryChange
from kvreport.review.facts import Fact, FactChange, shown
from kvreport.review.record import LoopRecord

KIND_WORDS: dict[ChangeKind, str] = {
    "valve": "другая арматура",
    "verdict": "другой вывод",
    "added": "новый контур",
    "removed": "контур удалён",
    "checks": "изменились проверки",
    "values": "изменились значения",
    "inputs": "результаты прежние",
}
_STATUS_WORDS = {"ok": "без замечаний", "warning": "есть замечания", "failed": "не проходит"}
_CHECK_WORDS: dict[object, str] = {status: lowered(word) for status, word in CHECK_WORDS.items()}
_ENTRY_WORDS: dict[Entry, tuple[str, str]] = {
    # The noun, and the ending of a participle that agrees with it.
    "size": ("типоразмер", ""),
    "option": ("исполнение", "о"),
    "choice": ("вариант", ""),
    "actuator": ("привод", ""),
    "characteristic": ("характеристика", "а"),
    "order": ("порядок в списке", ""),
}
_TITLES = {
    **{key: About.of(field).label for model in (Choice, Size, Series) for key, field in model.model_fields.items()},
    "series": "серия",
    "actuator.name": "привод",
    "actuator.force": "усилие привода",
    "actuator.article": "код привода",
    "governing": "определяющий режим",
}


class Row(NamedTuple):
    """One thing that moved. `detail` is a sentence about its new state."""

    what: str
    before: str
    after: str
    detail: str = ""


class Reason(NamedTuple):
    text: str
    points: tuple[str, ...] = ()


def _move(fact: FactChange) -> str:
    return f"{shown(fact.before)} → {shown(fact.after)}"


def _key(fact: FactChange) -> str:
    if fact.mode:
        return f"{fact.key} в режиме «{fact.mode}»"
    return f"{fact.key} из [{fact.origin}]" if fact.origin else fact.key


def _unquoted(key: str) -> str:
    return key.removeprefix('"').removesuffix('"').replace('\\"', '"')


def _named(fact: FactChange, title: str | None) -> str:
    """«расчётный расход (flow)»."""
    name = f"{lowered(title)} ({fact.key})" if title else fact.key
    return f"{name}, режим «{fact.mode}»" if fact.mode else name


def entry_text(change: EntryChange) -> str:
    if change.entry == "series":
        return "; ".join(f"{_named(fact, _TITLES.get(fact.key))}: {_move(fact)}" for fact in change.facts)
    noun, ending = _ENTRY_WORDS[change.entry]
    verb = {
        "added": "добавлен",
        "removed": "удален" if ending else "удалён",
        "changed": "изменен" if ending else "изменён",
    }
    text = f"{verb[change.action]}{ending} {noun} {change.name}"
    if change.action == "changed":
        facts = [f"{fact.key} {_move(fact)}" for fact in change.facts]
    else:
        values = ((fact.key, fact.before if fact.after is None else fact.after) for fact in change.facts)
        facts = [f"{key} {shown(value)}" for key, value in values if key not in ("text", "assumed")]
    return f"{text}: {'; '.join(facts)}" if facts else text


def valve_text(loop: LoopRecord | None) -> str:
    if loop is None:
        return "—"
    if not loop.valve:
        return "не выбрана" if loop.status == "failed" else "не подбиралась"
    size = ", ".join(
        f"{name} {shown(loop.valve[key])}" for key, name in (("dn", "DN"), ("kvs", "Kvs")) if key in loop.valve
    )
    return str(loop.valve.get("designation", size))


def status_text(loop: LoopRecord | None) -> str:
    return _STATUS_WORDS[loop.status] if loop else "—"


def _check_word(status: Fact | None) -> str:
    return _CHECK_WORDS.get(status, "не проводится")


def outcome_rows(change: LoopChange) -> Iterator[Row]:
    """The valve and the verdict."""
    before, after = change.before, change.after
    if change.kind == "valve" or valve_text(before) != valve_text(after):
        yield Row("арматура", valve_text(before), valve_text(after))
    if status_text(before) != status_text(after):
        yield Row("вывод", status_text(before), status_text(after))


def fact_rows(change: LoopChange) -> Iterator[Row]:
    """All else that moved, down to the inputs that are not among the causes."""
    before, after = change.before, change.after
    for fact in change.valve if before and before.valve and after and after.valve else ():
        if fact.key != "designation":
            title = "исполнение" if fact.key.startswith("option.") else _TITLES.get(fact.key)
            yield Row(_named(fact, title), shown(fact.before), shown(fact.after))
    for fact in change.accessories:
        yield Row(f"{lowered(_unquoted(fact.key))}, шт.", shown(fact.before), shown(fact.after))
    for fact in change.checks:
        detail = fact.detail if fact.after in ("warning", "failed") else ""
        yield Row(f"проверка: {_named(fact, fact.title)}", _check_word(fact.before), _check_word(fact.after), detail)
    # A loop's own values are those of its governing mode, which need not be told twice.
    governing = after and after.governing
    for fact in change.values:
        if fact.mode and fact.mode == governing and replace(fact, mode=None) in change.values:
            continue
        title = fact.title or (_TITLES[fact.key] if fact.key == "governing" else "")
        yield Row(_named(fact, title), shown(fact.before), shown(fact.after))
    for fact in change.linked:
        yield Row(f"от связанных контуров: {_key(fact)}", shown(fact.before), shown(fact.after))
    blamed = [fact for cause in change.causes if cause.kind in ("input", "network") for fact in cause.facts]
    for fact in change.inputs:
        if fact not in blamed:
            yield Row(f"исходные данные: {_key(fact)}", shown(fact.before), shown(fact.after))


def reason(cause: Cause) -> Reason:
    lead = "причина" if cause.confirmed else "возможная причина"
    if cause.kind == "catalog":
        return Reason(f"{lead} — каталог {cause.name}", tuple(entry_text(entry) for entry in cause.entries))
    if cause.kind == "network":
        moves = tuple(f"{fact.key.removeprefix('network.')}: {_move(fact)}" for fact in cause.facts)
        return Reason(f"{lead} — технические условия [network]", moves)
    if cause.kind != "program":
        whose = f" связанного контура {cause.name}" if cause.name else ""
        return Reason(f"{lead} — исходные данные{whose}", tuple(f"{_key(fact)}: {_move(fact)}" for fact in cause.facts))
    (version,) = cause.facts
    if version.before != version.after:
        return Reason(f"{lead} — версия программы: {_move(version)}")
    return Reason(
        f"{lead} — не исходные данные и не каталог: запись правили вручную или создали другой сборкой программы"
    )


def edition_text(catalog: CatalogDiff) -> str:
    """The heading of a series in a comparison of catalogs."""
    if not (catalog.old and catalog.new):
        table = catalog.new or catalog.old or {}
        return f"{catalog.id}: серия {'добавлена' if catalog.new else 'удалена'}, типоразмеров — {len(table['sizes'])}"
    sizes = Counter(change.action for change in catalog.changes if change.entry == "size")
    name = catalog.id if catalog.old["id"] == catalog.id else f"{catalog.old['id']} → {catalog.id}"
    return f"{name}: типоразмеров добавлено {sizes['added']}, удалено {sizes['removed']}, изменено {sizes['changed']}"


def headline(diff: CaseDiff) -> str:
    if diff.deleted:
        return f"файл исходных данных удалён (контуров было: {len(diff.loops)})"
    if not diff.changed:
        return "изменений нет"
    kinds = Counter(change.kind for change in diff.loops)
    return ", ".join(f"{KIND_WORDS[kind]} — {count}" for kind, count in kinds.items()) + f" (контуров: {diff.total})"


def remarks(diff: CaseDiff) -> Iterator[str]:
    """What has changed around the loops."""
    if diff.program[0] != diff.program[1] and not diff.deleted:
        yield f"Версия программы: {diff.program[0]} → {diff.program[1]}."
    blamed = {cause.name for change in diff.loops for cause in change.causes if cause.kind == "catalog"}
    for catalog in diff.catalogs:
        old, new = (table["edition"] for table in (catalog.old, catalog.new) if table)
        edition = f"редакция «{old}» → «{new}»" if old != new else "редакция прежняя"
        effect = "" if catalog.id in blamed else "; ни один контур из-за этого не изменился"
        yield f"Каталог {catalog.id} изменился ({edition}, отличий — {len(catalog.changes)}){effect}."
    if diff.stale and not (diff.changed or diff.catalogs) and diff.program[0] == diff.program[1]:
        yield "Значения прежние, но записаны иначе: например, в других единицах или в [defaults]."


def gravest_first(diffs: Sequence[CaseDiff]) -> list[CaseDiff]:
    return sorted(diffs, key=lambda diff: GRAVITY[diff.loops[0].kind] if diff.loops else len(GRAVITY))


def total(diffs: Sequence[CaseDiff], unchecked: int) -> str | None:
    """The sum over several cases; None for one."""
    if len(diffs) + unchecked < 2:
        return None
    valves = sum(change.kind == "valve" for diff in diffs for change in diff.loops)
    text = f"Проектов сверено: {len(diffs)}, с изменениями: {sum(diff.changed for diff in diffs)}"
    return f"{text}; контуров с другой арматурой: {valves}." + (
        f" Не удалось сверить: {unchecked}." if unchecked else ""
    )
