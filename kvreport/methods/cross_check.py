"""`cross_check`: a loop's Kv by each other method that its data allows.

Each other method is run on the loop's own figures, as a loop of its own. So the table holds just what those methods
would report.
"""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.traits import Traits
from kvreport.catalog.valve import in_base
from kvreport.formula.blocks import Column, Part, Table
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.units import CELSIUS, KG_M3, KPA, M3_H, Quantity
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.methods.calculation import Calculation
from kvreport.methods.common.glossary import KV, MARGIN
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.valve_loop import OwnValve, ValveLoop
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.equipment import Equipment
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.loop import Loop
from kvreport.methods.method import Method, Rival
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_TITLE = "Сопоставление с другими методами"
_SPREAD = Term(Symbol("k", "расх"), "наибольшее отношение результатов двух методов", key=Value.CROSS_CHECK_RATIO)


@dataclass(frozen=True)
class _Result:
    """The Kv by one method, with viscosity and before the margin, which is what IEC calls Kv."""

    title: str
    kv: float
    sheet: Worksheet


def cross_check(calculation: Calculation, sheet: Worksheet) -> None:
    """If the loop asks for it, add the table and the check `cross_check` to its `sheet`."""
    loop, figures = calculation.duty.loop, calculation.figures
    if not isinstance(loop, ValveLoop) or not loop.cross_check or figures.kv is None:
        return
    family, medium = METHODS[loop.method].family, getattr(loop, "medium", Medium())
    keys = {**_same_duty(loop, medium, figures), "valve": _same_valve(loop, calculation.equipment)}
    own, found = _Result(family.name, figures.kv * figures.psi, sheet), []
    for method, rival in _rivals(medium):
        title = method.family.name + rival.variant
        if method.family == family and all(getattr(loop, key) == value for key, value in rival.keys.items()):
            own = replace(own, title=title)
        elif other := _run(method, title, {**keys, **rival.keys}):
            found.append(other)
            sheet.record(Var(Term(KV.symbol, f"{KV.meaning}: {title}", M3_H, rival.key), other.kv))
    if not found:
        sheet.skip(Rule.CROSS_CHECK, "Для расчёта по другим методам данных недостаточно.")
        return
    sheet.begin(Part.CHECKS)
    sheet.add(_table(own, found))
    worst = max(found, key=lambda other: max(other.kv / own.kv, own.kv / other.kv))
    spread = sheet.record(Var(_SPREAD, max(worst.kv / own.kv, own.kv / worst.kv)))
    advice = (
        f"По методу «{worst.title}» нужна {'большая' if worst.kv > own.kv else 'меньшая'} пропускная способность, "
        "и расхождение превышает запас. Следует выяснить причину: обычно это запирание потока или вязкость."
    )
    check = judge(Rule.CROSS_CHECK, compare(spread, "≤", Var(MARGIN, figures.demand / own.kv)), advice, "warning")
    legend = f"Здесь {_SPREAD} — {_SPREAD.meaning}, {MARGIN} — {MARGIN.meaning}."
    sheet.check(replace(check, comment=f"{legend} {check.comment}".strip()))


def _rivals(medium: Medium) -> list[tuple[Method[Any], Rival]]:
    kind = "liquid" if medium.state == "liquid" else "gas"
    if medium.is_steam:
        kind = "steam"
    return [(method, rival) for method in METHODS.values() for rival in method.rivals if kind in rival.media]


def _same_duty(loop: Loop, medium: Medium, figures: Figures) -> dict[str, Any]:
    """The keys of a loop with the same duty. The liquid keeps the density that the loop took."""
    assert figures.kv_drop is not None
    keys: dict[str, Any] = {"dp_valve": Quantity(figures.kv_drop, KPA), "medium": medium}
    if figures.inlet_pressure and figures.inlet_pressure > figures.kv_drop:
        keys["p_in"] = Quantity(figures.inlet_pressure, KPA, "absolute")
    if liquid := figures.liquid:
        keys["flow"] = Quantity(figures.valve_flow or liquid.flow.value, M3_H)
        stated = {"density": Quantity(in_base(liquid.density), KG_M3)}
        if liquid.known_vapor_pressure:
            stated["vapor_pressure"] = Quantity(in_base(liquid.known_vapor_pressure), KPA, "absolute")
        keys["medium"] = medium.model_copy(update=stated)
        if liquid.temperature and liquid.temperature is not liquid.t_supply:
            keys["temperature"] = Quantity(liquid.temperature.value, CELSIUS)
    elif gas := figures.gas:
        flow = gas.known_mass_flow or gas.flow
        keys["flow"] = Quantity(flow.value, flow.term.unit)
        keys["temperature"] = getattr(loop, "temperature", None)
    return keys


def _same_valve(loop: ValveLoop, equipment: Equipment | None) -> OwnValve | None:
    """The loop's valve without its characteristic, which no Kv depends on."""
    if equipment is None or equipment.valve is None:
        return loop.valve.model_copy(update={"characteristic": None}) if loop.valve else None
    valve = equipment.valve
    traits = {key: getattr(valve.traits, key) for key in Traits.model_fields if key != "characteristic"}
    return OwnValve.model_construct(dn=valve.dn, kvs=valve.kvs, **{k: v for k, v in traits.items() if v is not None})


def _run(method: Method[Any], title: str, given: Mapping[str, Any]) -> _Result | None:
    """None if the keys are not enough for the method to reach a Kv."""
    keys = {key: value for key, value in given.items() if value is not None}
    loop = method.model.model_construct(tag=title, method=method.id, **keys)
    if any(method.model.key_flaws(keys)) or any(loop.flaws()):
        return None
    other = Calculation(Duty("", loop))
    figures = other.describe(other.select(())).figures
    return None if figures.kv is None else _Result(title, figures.kv * figures.psi, other.sheet)


def _allowances(sheet: Worksheet) -> Iterator[str]:
    """Remarks for the table: what makes this method's Kv differ from the plain formula's."""
    printed = {key: in_base(variable) for key, variable in sheet.recorded.items()}
    # Only the unified formula has a Y for a liquid, and it sizes on the whole drop.
    ignores_choking = Value.FLOW in printed and Value.Y in printed
    if printed.get(Value.DP_CHOKED, math.inf) <= printed[Value.DP_VALVE]:
        yield "запирание потока не учтено" if ignores_choking else "поток заперт"
    if printed.get(Value.PSI, 1.0) > 1.005 or printed.get(Value.FR, 1.0) < 0.995:
        yield "учтена вязкость"
    if abs(printed.get(Value.FP, 1.0) - 1) > 0.005:
        yield "учтены переходы"
    assumed = any(check.id == Rule.VALVE_FACTORS and check.status == "warning" for check in sheet.checks)
    if assumed and not ignores_choking:
        yield "коэффициенты арматуры типовые"


def _table(own: _Result, found: Sequence[_Result]) -> Table:
    rows = [(f"{own.title} (принят)", number(own.kv), "", "; ".join(_allowances(own.sheet)))]
    for other in found:
        share = round(100 * (other.kv / own.kv - 1), 1)
        difference = ("+" if share > 0 else "") + number(share)
        rows.append((other.title, number(other.kv), difference, "; ".join(_allowances(other.sheet))))
    return Table(
        "Пропускная способность без запаса, найденная другими методами при тех же расходе, перепаде и арматуре, "
        f"приведена в таблице {REF}. Около 1\u00a0% расхождения даёт само определение {KV}: при 1\u00a0бар "
        "или при 1\u00a0кгс/см².",
        _TITLE,
        (
            Column("Метод", 5.5, "left"),
            Column(f"{KV}, {M3_H.label}", 2),
            Column("Отличие, %", 2),
            Column("Примечание", 5.5, "left"),
        ),
        tuple(rows),
        (0,),
    )
