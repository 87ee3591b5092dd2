"""What may be wrong with a valve that passes every check: the way it was chosen, its size, and its pipe."""

from collections.abc import Iterator

from kvreport.catalog.pipes import pipe_dn
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import lowered
from kvreport.formula.units import MM, Quantity
from kvreport.formula.worksheet import judge
from kvreport.methods.common.glossary import BORE
from kvreport.methods.common.valve_loop import Select
from kvreport.methods.core.selection import LARGEST_SURPLUS, Selection, Shortlist, Trial
from kvreport.nomenclature.checks import Rule

_SURPLUS = Term(Symbol("k", "изб"), "отношение Kvs к пропускной способности, требуемой при действительном перепаде")
_PIPE_DN = Term(Symbol("DN", "тр", upright=True), "номинальный диаметр трубопровода", MM)
#: A body's limit and an actuator's answer one question.
_SAME_FIGURE = {Rule.ACTUATOR.value: Rule.DP_MAX.value}


def oversize_checks(trial: Trial[Valve]) -> Iterator[Check]:
    if trial.oversized:
        advice = (
            "Арматура будет работать у самого седла и регулировать неустойчиво. Следует взять меньшую Kvs "
            "или погасить избыток перепада перед ней."
        )
        yield judge(Rule.OVERSIZED, compare(Var(_SURPLUS, trial.surplus), "≤", LARGEST_SURPLUS), advice, "warning")


def pipe_checks(valve: Valve, pipe_od: Quantity | None) -> Iterator[Check]:
    if pipe_od is None or valve.dn is None:
        return
    pipe = Var(_PIPE_DN, pipe_dn(pipe_od.value), given=True)
    if not (fits := compare(Var(BORE, valve.dn, given=True), "≤", pipe)):
        advice = f"Арматура шире трубы диаметром {pipe_od}. Следует увеличить трубу или перепад на арматуре."
        yield judge(Rule.PIPE_SIZE, fits, advice, "warning")


def missing_data_checks(selection: Selection[Valve]) -> Iterator[Check]:
    """A valve may pass only because its catalog lacks the figure by which another was rejected."""
    chosen = selection.taken.best
    lacking = {_SAME_FIGURE.get(check.id, check.id) for check in chosen.own.checks if check.requirement}
    rivals = [shortlist.best for shortlist in selection.by_origin if shortlist.chosen is None]
    rivals += (trial for trial in selection.taken.trials if trial.candidate.kvs <= chosen.candidate.kvs)
    told = {}
    for rival in rivals:
        for check in rival.objections:
            figure, valve = _SAME_FIGURE.get(check.id, check.id), rival.candidate
            if figure in lacking and valve.series and figure not in told:
                fault = f"{lowered(check.title)}: {check.condition}" if check.condition else lowered(check.title)
                told[figure] = f"{valve.series.name} ({valve.label}) не проходит проверку — {fault}."
    if told:
        comment = (
            f"{' '.join(told.values())} Для принятой арматуры таких данных нет, и она может не пройти так же; "
            "их следует получить у изготовителя до заказа."
        )
        yield Check.of(Rule.MISSING_DATA, "warning", comment=comment)


def quiet_size_advice(shortlist: Shortlist[Valve], select: Select) -> str:
    """Names the size that meets the velocity limit, and the line that takes it; empty if there is none."""
    if shortlist.quiet is None:
        return ""
    valve = shortlist.quiet.candidate
    kept = (f'{key} = "{name}"' for key, name in select.wanted.items())
    line = ", ".join([f"dn = {valve.dn}", f"kvs = {valve.kvs:g}", *kept])
    return f"Допустимую скорость выдерживает {valve.label}: select = {{ {line} }}."
