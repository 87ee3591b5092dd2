"""The section of a loop with modes: the governing mode in full, and all of them side by side in tables."""

from collections.abc import Callable, Iterator, Sequence
from copy import copy

from kvreport.catalog.terms import KVS
from kvreport.formula.blocks import Column, Paragraph, Part, Table
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol
from kvreport.formula.text import REF, capitalized
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.calculation import Calculation
from kvreport.methods.core.selection import in_modes
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value
from kvreport.project.mode_charts import joint_charts
from kvreport.project.mode_checks import joint_checks
from kvreport.project.modes import SAME_FLOW, SizedModes

#: The values that the table of results shows, where the method has them.
_RESULTS = (
    Value.MASS_FLOW,
    Value.NORMAL_FLOW,
    Value.FLOW,
    Value.DENSITY,
    Value.P_START,
    Value.P_IN,
    Value.VAPOR_PRESSURE,
    Value.SETPOINT,
    Value.DP_VALVE,
    Value.DP_EXCESS,
    Value.DP_ACTUAL,
    Value.DP_CLOSING,
    Value.DP_ORIFICE,
    Value.KV,
    Value.KV_REQUIRED,
    Value.KV_ACTUAL,
    Value.OPENING,
    Value.TRAVEL,
    Value.TRAVEL_MIN,
    Value.DP_OPEN,
    Value.AUTHORITY,
    Value.CONTROL_RATIO,
    Value.VELOCITY,
    Value.DP_CAVITATION,
    Value.DP_CHOKED,
)
_MODES_IN_TABLE = 4
_VERDICTS = {"ok": "Замечаний нет", "warning": "Есть замечания", "failed": "Не проходит"}
_CAVITATION = {"ok": "Нет", "warning": "Возможна", "failed": "Есть", "skipped": "Не проверено"}

#: A row's title, and its cell in each mode.
_Row = tuple[str, Sequence[str]]


def _listed(names: Sequence[str]) -> str:
    return ", ".join(f"«{name}»" for name in names)


def _tables(lead: str, title: str, names: Sequence[str], rows: Sequence[_Row]) -> Iterator[Table]:
    for start in range(0, len(names) if rows else 0, _MODES_IN_TABLE):
        part = slice(start, start + _MODES_IN_TABLE)
        yield Table(
            f"Для следующих режимов те же величины приведены в таблице {REF}." if start else lead,
            title,
            (Column("Величина", 2.3, "left"), *(Column(name, 1) for name in names[part])),
            tuple((capitalized(caption), *cells[part]) for caption, cells in rows),
        )


def _differing_inputs(calculations: Sequence[Calculation]) -> list[_Row]:
    shown = [{(row.meaning, row.symbol): row.shown for row in each.sheet.inputs} for each in calculations]
    keys = dict.fromkeys(key for inputs in shown for key in inputs)
    rows = ((key, [inputs.get(key, "") for inputs in shown]) for key in keys)
    return [(f"{meaning} {symbol or ''}".strip(), cells) for (meaning, symbol), cells in rows if len(set(cells)) > 1]


def _result_rows(sized: SizedModes) -> Iterator[_Row]:
    def cells(read: Callable[[Worksheet], str]) -> list[str]:
        return [read(each.sheet) for each in sized.modes]

    method = METHODS[sized.governing.duty.loop.method]
    for key in dict.fromkeys([*_RESULTS, method.drop, method.demand]):
        found = [each.sheet.recorded.get(key) for each in sized.modes]
        if term := next((variable.term for variable in found if variable), None):
            caption = ", ".join(filter(None, [f"{term.meaning} {term}", term.unit.label]))
            yield caption, [number(v.value, v.digits) if v else "" for v in found]
        elif key is Value.OPENING and (valve := sized.valve):
            working = (o.sheet.recorded.get(Value.KV_ACTUAL) or o.sheet.recorded.get(Value.KV) for o in sized.modes)
            shares = [number(100 * kv.value / valve.kvs, 3) if kv else "" for kv in working]
            yield f"открытие по пропускной способности {Symbol('K', 'v')}/{KVS}, %", shares
    cavitation = cells(lambda sheet: next((_CAVITATION[c.status] for c in sheet.checks if c.id == Rule.CAVITATION), ""))
    if sized.valve and any(cavitation):
        yield "кавитация", cavitation
    if sized.equipment:
        yield "результат проверок", cells(lambda sheet: _VERDICTS[sheet.status])


def _unscaled_losses(calculations: Sequence[Calculation]) -> bool:
    """Whether two modes have the same losses at different flows."""
    flows: dict[object, float] = {}
    for each in calculations:
        losses, flow = getattr(each.duty.loop, "losses", None), each.figures.flow
        if losses and flow and abs(flows.setdefault(repr(losses), flow) / flow - 1) > SAME_FLOW:
            return True
    return False


def _introduction(sized: SizedModes, off: Sequence[str]) -> str:
    names, shown = [each.mode for each in sized.modes], sized.governing.mode
    text = f"Контур рассчитан в режимах: {_listed(names)}."
    if off:
        text += f" {capitalized(in_modes(off))} он отключён."
    if sized.governing.rejected:
        return f"{text} Исходные данные и расчёт приведены для режима «{shown}»."
    return (
        f"{text} Определяющий режим — «{shown}»: в нём требуется наибольшая пропускная способность. Исходные данные "
        "и расчёт приведены для него; прочие режимы рассчитаны по тем же формулам."
    )


def joint_sheet(sized: SizedModes, off: Sequence[str]) -> Worksheet:
    """A copy of the governing mode's sheet, with the other modes added; `off` are those without flow."""
    sheet = copy(sized.governing.sheet)
    sheet.parts = {part: list(blocks) for part, blocks in sheet.parts.items()}
    sheet.checks = list(sheet.checks)
    names = [each.mode for each in sized.modes]
    if len(names) == 1:
        if off:
            sheet.parts[Part.TASK].append(Paragraph(f"{capitalized(in_modes(off))} контур отключён."))
        return sheet

    sheet.parts[Part.TASK].append(Paragraph(_introduction(sized, off)))
    lead = f"Исходные данные, которые зависят от режима, приведены в таблице {REF}."
    sheet.parts[Part.INPUTS] += _tables(lead, "Исходные данные по режимам", names, _differing_inputs(sized.modes))
    if _unscaled_losses(sized.modes):
        text = "Потери давления, которые для режима не заданы отдельно, приняты без пересчёта на его расход."
        sheet.parts[Part.INPUTS].append(Paragraph(text, kind="note"))
    lead = f"Результаты расчёта во всех режимах приведены в таблице {REF}."
    part = Part.SELECTION if sheet.parts[Part.SELECTION] else Part.CALCULATION
    sheet.parts[part] += _tables(lead, "Результаты по режимам", names, list(_result_rows(sized)))
    sheet.parts[Part.CHARTS] = joint_charts(sized)
    sheet.checks = joint_checks(sized)
    if sized.equipment:
        others = [name for name in names if name != sized.governing.mode]
        text = f"Типоразмер выбран по режиму «{sized.governing.mode}» и проверен {in_modes(others)}."
        if sized.equipment.stated:
            text = f"Арматура проверена {in_modes(names)}."
        sheet.parts[Part.CONCLUSION].insert(0, Paragraph(text))
    return sheet
