"""The checks of a loop with modes: the worst outcome of each, and what one valve cannot do in all modes at once."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from kvreport.formula.blocks import Check
from kvreport.formula.comparison import order
from kvreport.formula.text import lowered
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value
from kvreport.project.modes import Sized, in_mode
from kvreport.project.running import Outcome

_SEVERITY = ("ok", "skipped", "warning", "failed")


def _worst(found: Sequence[tuple[str, Check]], modes: int) -> Check:
    """`found` are the checks of one id by mode. Those of the worst status are told one after another."""
    status = max((check.status for _, check in found), key=_SEVERITY.index)
    names: dict[Check, list[str]] = {}
    for name, check in found:
        if check.status == status:
            names.setdefault(check, []).append(name)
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


def _merged(sized: Sized) -> list[Check]:
    by_id: dict[tuple[str, int], list[tuple[str, Check]]] = {
        _identity(check, sized.governing.sheet.checks): [] for check in sized.governing.sheet.checks
    }
    for outcome in sized.outcomes:
        for check in outcome.sheet.checks:
            by_id.setdefault(_identity(check, outcome.sheet.checks), []).append((outcome.name, check))
    return [_worst(found, len(sized.outcomes)) for found in by_id.values()]


def _failures(sized: Sized) -> list[Check]:
    """Without a valve: the checks of the mode that is shown, where no other mode fails them, and all failures."""
    failed: dict[str, list[tuple[str, Check]]] = {}
    for outcome in sized.outcomes:
        for check in outcome.sheet.checks:
            if check.status == "failed" and check.id != "selection":
                failed.setdefault(check.id, []).append((outcome.name, check))
    worst = {check_id: _worst(found, len(sized.outcomes)) for check_id, found in failed.items()}
    own = (worst.get(check.id, check) for check in sized.governing.sheet.checks)
    return list(dict.fromkeys([*own, *worst.values()]))


def _by_mode(outcomes: Sequence[Outcome], key: Value) -> str:
    """A value in each mode, if it is not the same in all."""
    found = [(outcome.name, outcome.sheet.recorded[key]) for outcome in outcomes if key in outcome.sheet.recorded]
    differs = any(order(variable.value, found[0][1].value) for _, variable in found)
    return "; ".join(f"«{name}» — {variable.amount}" for name, variable in found) if differs else ""


def _set_once(sized: Sized) -> Iterator[Check]:
    """What a method finds for each mode by itself, though the plant has it once."""
    if listed := _by_mode(sized.outcomes, Value.SETPOINT):
        comment = f"Уставка зависит от режима: {listed}. При смене режима регулятор придётся перенастраивать."
        if sized.governing.task.mode.loop.kind == "dp-regulator":
            comment += " Чтобы рассчитать его с одной уставкой, следует задать наибольшую ключом setpoint."
        yield Check.of(Rule.MODE_SETPOINT, "warning", comment=comment)
    if listed := _by_mode(sized.outcomes, Value.PIPE_DN):
        comment = f"Каждый режим рассчитан со своим проходом: {listed}. Следует задать один ключом pipe_dn."
        yield Check.of(Rule.MODE_PIPE, "warning", comment=comment)
    calculated = getattr(sized.governing.task.mode.loop, "p_start", None) is None
    highest = max(sized.outcomes, key=lambda outcome: outcome.sheet.values.get("p_start", 0.0))
    if calculated and (listed := _by_mode([sized.governing, highest], Value.P_START)):
        comment = f"В другом режиме источник должен создавать большее давление (абс.): {listed}."
        yield Check.of(Rule.MODE_SOURCE, "warning", comment=comment)


def _accessories(sized: Sized) -> Iterator[Check]:
    differing = [
        outcome for outcome in sized.outcomes if outcome.sheet.accessories != sized.governing.sheet.accessories
    ]
    if differing:
        listed = "; ".join(
            f"«{outcome.name}» — {', '.join(lowered(item.name) for item in outcome.sheet.accessories) or 'не нужны'}"
            for outcome in differing
        )
        comment = (
            f"Дроссельные устройства приняты по режиму «{sized.governing.name}». Результаты прочих режимов верны "
            f"только с другими: {listed}. При смене режима их придётся менять; чтобы этого избежать, "
            "вместо диафрагм ставят регулятор перепада давления или балансировочные клапаны."
        )
        yield Check.of(Rule.MODE_ACCESSORIES, "warning", comment=comment)


def joint_checks(sized: Sized) -> list[Check]:
    if sized.governing.rejected:
        return _failures(sized)
    return [*_merged(sized), *_set_once(sized), *_accessories(sized)]
