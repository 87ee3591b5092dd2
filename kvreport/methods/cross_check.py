"""`cross_check`: a loop's Kv by each other method that its data allows.

The duty is read from the loop's own results, and each other method is run on it as a loop of its own. So the table
holds just what those methods would report.
"""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

from kvreport.catalog.traits import Traits
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Column, Part, Table
from kvreport.formula.comparison import compare
from kvreport.formula.expr import FormulaError, Var
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.units import CELSIUS, KG_H, KG_M3, KPA, M3_H, NM3_H, Quantity
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics.water import OutOfRangeError
from kvreport.methods.common.glossary import KV, MARGIN
from kvreport.methods.common.loop import Loop, OwnValve
from kvreport.methods.common.medium import Medium
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_TITLE = "Сопоставление с другими методами"
_SPREAD = Term(Symbol("k", "расх"), "наибольшее отношение результатов двух методов", key=Value.CROSS_CHECK_RATIO)
#: The first of these that a loop has is the flow that its Kv is for.
_LIQUID_FLOWS = ("valve_flow", "equipment_flow", "flow")


@dataclass(frozen=True)
class _Rival:
    """`same` are the methods that size by this very formula."""

    key: Value
    title: str
    method: str
    keys: Mapping[str, Any] = field(default_factory=dict)
    same: tuple[str, ...] = ()

    def is_own(self, loop: Loop) -> bool:
        return loop.method in (self.method, *self.same) and all(getattr(loop, k) == v for k, v in self.keys.items())


_MAKERS = ("dp-regulator", "pressure-reducer", "back-pressure", "overflow", "mixing")
_MODERN = (
    _Rival(Value.KV_BY_UNIVERSAL, "Единая формула", "universal"),
    _Rival(Value.KV_BY_IEC, "IEC 60534-2-1", "iec"),
)
_FOR_LIQUID = (
    _Rival(Value.KV_BY_MAKERS, "Методики изготовителей", "two-way", same=_MAKERS),
    _Rival(Value.KV_BY_GOST, "ГОСТ 16443-70", "gost-liquid", same=("gost-design",)),
    *_MODERN,
)
_FOR_GAS = (
    _Rival(Value.KV_BY_GOST_1, "ГОСТ 16443-70, первый вариант", "gost-gas", {"variant": 1}),
    _Rival(Value.KV_BY_GOST_2, "ГОСТ 16443-70, второй вариант", "gost-gas", {"variant": 2}),
    *_MODERN,
)
_FOR_STEAM = (_Rival(Value.KV_BY_GOST, "ГОСТ 16443-70", "gost-steam"), *_MODERN)


def cross_check(loop: Loop, sheet: Worksheet, valve: Valve | None) -> None:
    """If the loop asks for it, add the table and the check `cross_check` to the sheet that its method has filled."""
    values = sheet.values
    if not loop.cross_check or not {"kv", "dp_valve"} <= values.keys():
        return
    medium: Medium = getattr(loop, "medium", Medium())
    rivals = _FOR_LIQUID if medium.state == "liquid" else _FOR_STEAM if medium.is_steam else _FOR_GAS
    duty = {**_duty(loop, medium, values), "valve": _same_valve(loop, valve)}
    found = [(rival, other) for rival in rivals if not rival.is_own(loop) and (other := _run(rival, duty))]
    if not found:
        sheet.skip(Rule.CROSS_CHECK, "Для расчёта по другим методам данных недостаточно.")
        return
    own = _capacity(sheet)
    for rival, other in found:
        term = Term(KV.symbol, f"{KV.meaning}: {rival.title}", M3_H, rival.key)
        sheet.record(Var(term, _capacity(other)))
    sheet.begin(Part.CHECKS)
    sheet.add(_table(loop, sheet, rivals, found))

    worst, other = max(found, key=lambda pair: max(_capacity(pair[1]) / own, own / _capacity(pair[1])))
    theirs = _capacity(other)
    spread = sheet.record(Var(_SPREAD, max(theirs / own, own / theirs)))
    margin = Var(MARGIN, values.get("kv_required", own) / own)
    advice = (
        f"По методу «{worst.title}» нужна {'большая' if theirs > own else 'меньшая'} пропускная способность, "
        "и расхождение превышает запас. Следует выяснить причину: обычно это запирание потока или вязкость."
    )
    check = judge(Rule.CROSS_CHECK, compare(spread, "≤", margin), advice, "warning")
    legend = f"Здесь {_SPREAD} — {_SPREAD.meaning}, {MARGIN} — {MARGIN.meaning}."
    sheet.check(replace(check, comment=f"{legend} {check.comment}".strip()))


def _capacity(sheet: Worksheet) -> float:
    """Kv with viscosity and before the margin, which is what IEC calls Kv."""
    values = sheet.values
    return values["kv"] * values.get("psi", 1.0)


def _duty(loop: Loop, medium: Medium, values: Mapping[str, float]) -> dict[str, Any]:
    """The keys of a loop with the same duty. The liquid keeps the density that the loop took."""
    drop = values["dp_valve"]
    if loop.method == "heat-exchanger":
        # Its Kv stays that of the drop before the rule for a load below the smallest valve.
        drop = min(drop + values.get("dp_orifice", 0.0), values.get("dp_cavitation", float("inf")))
    keys: dict[str, Any] = {"dp_valve": Quantity(drop, KPA), "medium": medium}
    if values.get("p_in", 0.0) > drop:
        keys["p_in"] = Quantity(values["p_in"], KPA, "absolute")
    if medium.state == "liquid":
        keys["flow"] = Quantity(next(values[key] for key in _LIQUID_FLOWS if key in values), M3_H)
        stated = {"density": Quantity(values["density"], KG_M3)}
        if "vapor_pressure" in values:
            stated["vapor_pressure"] = Quantity(values["vapor_pressure"], KPA, "absolute")
        keys["medium"] = medium.model_copy(update=stated)
        if "temperature" in values:
            keys["temperature"] = Quantity(values["temperature"], CELSIUS)
    else:
        by_mass = "mass_flow" in values
        keys["flow"] = Quantity(values["mass_flow"], KG_H) if by_mass else Quantity(values["normal_flow"], NM3_H)
        keys["temperature"] = getattr(loop, "temperature", None)
    return keys


def _same_valve(loop: Loop, valve: Valve | None) -> OwnValve | None:
    """The loop's valve without its characteristic, which no Kv depends on."""
    if valve is None:
        return loop.valve and loop.valve.model_copy(update={"characteristic": None})
    traits = {key: getattr(valve.traits, key) for key in Traits.model_fields if key != "characteristic"}
    return OwnValve.model_construct(dn=valve.dn, kvs=valve.kvs, **{k: v for k, v in traits.items() if v is not None})


def _run(rival: _Rival, duty: Mapping[str, Any]) -> Worksheet | None:
    """The sheet of another method, if the duty is enough for it to reach a Kv."""
    method = METHODS[rival.method]
    keys = {key: value for key, value in {**duty, **rival.keys}.items() if value is not None}
    loop = method.model.model_construct(tag=rival.key, method=method.id, **keys)
    if any(method.model.key_flaws(keys)) or any(loop.flaws()):
        return None
    sheet = Worksheet()
    with suppress(LoopFailedError, OutOfRangeError, FormulaError):
        method.calculate(loop, sheet, ())
    return sheet if Value.KV_REQUIRED in sheet.recorded else None


def _allowances(sheet: Worksheet) -> Iterator[str]:
    """What makes this method's Kv differ from the plain formula's."""
    values = sheet.values
    # Only the unified formula has a Y for a liquid, and it sizes on the whole drop.
    ignores_choking = "flow" in values and "y" in values
    if values.get("dp_choked", float("inf")) <= values["dp_valve"]:
        yield "запирание потока не учтено" if ignores_choking else "поток заперт"
    if values.get("psi", 1.0) > 1.005 or values.get("fr", 1.0) < 0.995:
        yield "учтена вязкость"
    if abs(values.get("fp", 1.0) - 1) > 0.005:
        yield "учтены переходы"
    assumed = any(check.id == "valve_factors" and check.status == "warning" for check in sheet.checks)
    if assumed and not ignores_choking:
        yield "коэффициенты арматуры типовые"


def _table(loop: Loop, sheet: Worksheet, rivals: tuple[_Rival, ...], found: list[tuple[_Rival, Worksheet]]) -> Table:
    own = _capacity(sheet)
    title = next((rival.title for rival in rivals if rival.is_own(loop)), "Рекомендации Сантехпроекта")
    rows = [(f"{title} (принят)", number(own), "", "; ".join(_allowances(sheet)))]
    for rival, other in found:
        share = round(100 * (_capacity(other) / own - 1), 1)
        difference = ("+" if share > 0 else "") + number(share)
        rows.append((rival.title, number(_capacity(other)), difference, "; ".join(_allowances(other))))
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
