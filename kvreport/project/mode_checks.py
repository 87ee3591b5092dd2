"""The checks of a loop with modes: the worst outcome of each, and what one valve cannot do in all modes at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kvreport.formula.blocks import Check
from kvreport.formula.comparison import order
from kvreport.formula.text import lowered
from kvreport.methods.core.selection import in_mode
from kvreport.nomenclature.checks import Rule
from kvreport.project.conditions import with_binding_requirement
from kvreport.project.modes import SizedModes

_SEVERITY = ("ok", "skipped", "warning", "failed")


def _worst(found: Sequence[tuple[str, Check]], modes: int) -> Check:
    """`found` are the checks of one id by mode. Those of the worst status are told one after another."""
    status = max((check.status for _, check in found), key=_SEVERITY.index)
    names: dict[Check, list[str]] = {}
    for name, check in found:
        if check.status == status:
            names.setdefault(replace(check, requirement=""), []).append(name)
    first = next(iter(names))
    if len(names[first]) == modes:
        return first
    conditions = [in_mode(check, where).condition for check, where in names.items() if check.condition]
    comments: dict[str, list[str]] = {}
    for check, where in names.items():
        comments.setdefault(check.comment, []).extend(where)
    if len(comments) == 1 and conditions:
        return replace(first, condition=";\n".join(conditions))
    told = (in_mode(replace(first, condition="", comment=text), where) for text, where in comments.items() if text)
    return replace(first, condition=";\n".join(conditions), comment=" ".join(check.comment for check in told))


def _identity(check: Check, sheet: Sequence[Check]) -> tuple[str, int]:
    """A method may give one id to several checks; they then pair up in their order."""
    return check.id, [other for other in sheet if other.id == check.id].index(check)


def _merged(sized: SizedModes) -> list[Check]:
    by_id: dict[tuple[str, int], list[tuple[str, Check]]] = {
        _identity(check, sized.governing.sheet.checks): [] for check in sized.governing.sheet.checks
    }
    for each in sized.modes:
        for check in each.sheet.checks:
            by_id.setdefault(_identity(check, each.sheet.checks), []).append((each.mode, check))
    count, governing = len(sized.modes), sized.governing.mode
    return [with_binding_requirement(_worst(found, count), found, governing) for found in by_id.values()]


def _failures(sized: SizedModes) -> list[Check]:
    """Without a valve: the checks of the mode that is shown, where no other mode fails them, and all failures."""
    failed: dict[str, list[tuple[str, Check]]] = {}
    for each in sized.modes:
        for check in each.sheet.checks:
            if check.status == "failed" and check.id != Rule.SELECTION:
                failed.setdefault(check.id, []).append((each.mode, check))
    worst = {check_id: _worst(found, len(sized.modes)) for check_id, found in failed.items()}
    own = (worst.get(check.id, check) for check in sized.governing.sheet.checks)
    return list(dict.fromkeys([*own, *worst.values()]))


def _set_once(sized: SizedModes) -> Iterator[Check]:
    """What a method finds for each mode by itself, though the plant has it once."""
    for setting in sized.governing.figures.settings:
        found = [
            (each.mode, own.value) for each in sized.modes for own in each.figures.settings if own.rule is setting.rule
        ]
        if setting.covers_lower:
            found = [(sized.governing.mode, setting.value), max(found, key=lambda pair: pair[1].value)]
        if any(order(variable.value, found[0][1].value) for _, variable in found):
            listed = "; ".join(f"«{name}» — {variable.amount}" for name, variable in found)
            yield Check.of(setting.rule, "warning", comment=f"{setting.complaint}: {listed}. {setting.advice}".strip())


def _accessories(sized: SizedModes) -> Iterator[Check]:
    differing = [each for each in sized.modes if each.sheet.accessories != sized.governing.sheet.accessories]
    if differing:
        listed = "; ".join(
            f"«{each.mode}» — {', '.join(lowered(item.name) for item in each.sheet.accessories) or 'не нужны'}"
            for each in differing
        )
        comment = (
            f"Дроссельные устройства приняты по режиму «{sized.governing.mode}». Результаты прочих режимов верны "
            f"только с другими: {listed}. При смене режима их придётся менять; чтобы этого избежать, "
            "вместо диафрагм ставят регулятор перепада давления или балансировочные клапаны."
        )
        yield Check.of(Rule.MODE_ACCESSORIES, "warning", comment=comment)


def joint_checks(sized: SizedModes) -> list[Check]:
    if sized.governing.rejected:
        return _failures(sized)
    return [*_merged(sized), *_set_once(sized), *_accessories(sized)]
