"""The table of all the valves of a case, for the note and the console."""

from collections.abc import Sequence

from kvreport.catalog.terms import KV_REQUIRED, KVS
from kvreport.catalog.valve import in_base
from kvreport.formula.blocks import Column, Table, lacking_input
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact, number
from kvreport.formula.terms import Symbol
from kvreport.formula.text import REF, capitalized
from kvreport.formula.units import KPA, M3_H
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.values import Value
from kvreport.project.result import LoopResult

#: The first of these that a loop has is its flow.
_FLOW_KEYS = (Value.FLOW, Value.NORMAL_FLOW, Value.MASS_FLOW)


def _verdict_parts(loop: LoopResult) -> tuple[str, str]:
    """The outcome, and a reservation if there is one."""
    if loop.status == "failed":
        return "Не проходит проверку" if loop.equipment else "Не выбрана", ""
    outcome = "Принята" if loop.equipment else "Только расчёт"
    if loop.requirements:
        outcome += " при условии"
    if loop.status == "warning":
        return outcome, "есть замечания"
    return outcome, "проверена не полностью" if loop.equipment and lacking_input(loop.checks) else ""


def verdict(loop: LoopResult) -> str:
    return ", ".join(filter(None, _verdict_parts(loop)))


def full_verdict(loop: LoopResult) -> str:
    """With the conditions, if there are any."""
    if not loop.requirements:
        return verdict(loop)
    outcome, reservation = _verdict_parts(loop)
    return ". ".join(filter(None, [f"{outcome}: {'; '.join(loop.requirements)}", capitalized(reservation)]))


def _flow(loop: LoopResult) -> Var | None:
    return next((loop.sheet.recorded[key] for key in _FLOW_KEYS if key in loop.sheet.recorded), None)


def summary_table(loops: Sequence[LoopResult], conditions: bool = True) -> Table:
    """Flows carry their units in the cells only if the loops' units differ."""
    flows = [_flow(loop) for loop in loops]
    units = {flow.term.unit.label for flow in flows if flow}
    shared = units.pop() if len(units) == 1 else None
    rows = []
    for loop, flow in zip(loops, flows, strict=True):
        flow_cell = ""
        if flow:
            flow_cell = number(flow.value) if shared else f"{number(flow.value)} {flow.term.unit.label}"
        shown = (loop.sheet.recorded.get(key) for key in (METHODS[loop.method].drop, Value.KV_REQUIRED))
        rows.append(
            (
                loop.tag,
                flow_cell,
                *(number(in_base(variable)) if variable else "" for variable in shown),
                loop.designation or "",
                str(loop.dn or ""),
                exact(loop.kvs) if loop.kvs else "",
                full_verdict(loop) if conditions else verdict(loop),
            )
        )
    return Table(
        f"Результаты расчёта и подбора арматуры сведены в таблицу {REF}.",
        "Сводная таблица арматуры",
        (
            Column("Позиция", 19),
            Column(f"Расход, {shared}" if shared else "Расход", 16),
            Column(f"{Symbol('ΔP')}, {KPA.label}", 14),
            Column(f"{KV_REQUIRED}, {M3_H.label}", 14),
            Column("Обозначение", 32, "left"),
            Column("DN", 10),
            Column(f"{KVS}, {M3_H.label}", 13),
            Column("Результат", 61, "left"),
        ),
        tuple(rows),
        tuple(index for index, loop in enumerate(loops) if loop.status == "failed"),
    )
