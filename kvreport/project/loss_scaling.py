"""Losses that a mode inherits follow the square of its flow.

They are stated at the flow of the loop's own keys. A loop whose flow only its modes give states them at the largest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.valve import in_base
from kvreport.formula.comparison import order
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import capitalized
from kvreport.formula.units import KG_H, M3_H, Dimension, Quantity
from kvreport.formula.worksheet import Derivation, Given, Worksheet
from kvreport.inputs.shapes import Key, keys_of
from kvreport.methods.calculation import Calculation
from kvreport.methods.common.liquid import is_mass
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.loop import Loop
from kvreport.project.entries import OperatingMode


@dataclass(frozen=True)
class _Flows:
    """A mode's flow, and that of the `reference` mode."""

    own: Quantity
    stated_at: Quantity
    reference: str


@dataclass(frozen=True)
class _ScaledLoss(Derivation):
    stated: Quantity
    flows: _Flows
    #: Tells the symbols of the equipment's flow from those of the loop's.
    index: str

    def write(self, sheet: Worksheet, term: Term) -> Var:
        flows, there = self.flows, f"в режиме «{self.flows.reference}»"
        symbol = replace(term.symbol, index=f"{term.symbol.index}.0")
        stated = Var(Term(symbol, f"те же потери, заданные {there}", term.unit), self.stated.to(term.unit), given=True)
        unit = flows.own.unit
        letter = "G" if unit.dimension is Dimension.MASS_FLOW else "Q"
        own = Var(Term(Symbol(letter, f"реж{self.index}"), "расход в этом режиме", unit), flows.own.magnitude)
        base = Var(Term(Symbol(letter, f"исх{self.index}"), f"расход {there}", unit), flows.stated_at.magnitude)
        sentence = f"{capitalized(term.meaning)} пересчитывают пропорционально квадрату расхода"
        scaled = sheet.step(sentence, term, stated * (own / base) ** 2)
        sheet.inputs.append(Given(term.meaning, term.symbol, f"{scaled.amount} (пересчёт)"))
        return scaled


def _flow_forms(calculation: Calculation, key: str) -> list[Quantity]:
    """The mode's flow under `key`, by each measure that is known; by mass first."""
    figures = calculation.figures
    if key != "flow":
        typed: Quantity = getattr(calculation.duty.loop, key)
        if not is_mass(typed) or figures.liquid is None:
            return [Quantity(typed.value, KG_H if is_mass(typed) else M3_H)]
        return [Quantity(typed.value, KG_H), Quantity(typed.value / in_base(figures.liquid.density), M3_H)]
    known: list[Var | None] = []
    if figures.liquid:
        known = [figures.liquid.mass_flow, figures.liquid.flow]
    elif figures.gas:
        known = [figures.gas.known_mass_flow, figures.gas.flow]
    return [Quantity(flow.value, flow.term.unit) for flow in known if flow]


def _flows(own: Calculation, reference: Calculation, key: str) -> _Flows | None:
    """None if the two flows are equal, or cannot be compared."""
    theirs = {flow.unit: flow for flow in _flow_forms(reference, key)}
    for flow in _flow_forms(own, key):
        if flow.unit in theirs:
            differ = order(flow.magnitude, theirs[flow.unit].magnitude) != 0
            return _Flows(flow, theirs[flow.unit], reference.mode) if differ else None
    return None


def _inherited(mode: OperatingMode) -> list[tuple[Key, str | None]]:
    """The losses that the mode does not state itself: each key, with its entry if it is a table."""
    found: list[tuple[Key, str | None]] = []
    for key in keys_of(type(mode.loop)).values():
        value = getattr(mode.loop, key.name) if key.about.follows else None
        if isinstance(value, dict):
            found += ((key, entry) for entry in value if not mode.states((key.name, entry)))
        elif value and not mode.states((key.name,)):
            found.append((key, None))
    return found


def _scaled(own: Calculation, reference: Calculation, losses: Sequence[tuple[Key, str | None]]) -> Duty[Loop]:
    loop, update = own.duty.loop, dict[str, Any]()
    for key, entry in losses:
        flows = _flows(own, reference, key.about.follows)
        typed = getattr(loop, key.name)
        stated = typed if entry is None else typed[entry]
        if flows is None or stated.value == 0:
            continue
        magnitude = stated.magnitude * (flows.own.magnitude / flows.stated_at.magnitude) ** 2
        derivation = _ScaledLoss(stated, flows, "" if key.about.follows == "flow" else "1")
        scaled = Quantity(magnitude, stated.unit, derivation=derivation)
        update[key.name] = scaled if entry is None else {**update.get(key.name, typed), entry: scaled}
    return replace(own.duty, loop=loop.model_copy(update=update)) if update else own.duty


def _size(calculation: Calculation) -> float:
    return next((flow.magnitude for flow in _flow_forms(calculation, "flow")), 0.0)


def scale_losses(duties: Sequence[Duty[Loop]], modes: Sequence[OperatingMode], main: str | None) -> list[Duty[Loop]]:
    """`modes` are those that gave each duty its keys; `main` names the duty of the loop's own keys."""
    inherited = [_inherited(mode) for mode in modes]
    for duty, losses in zip(duties, inherited, strict=True):
        # A known valve's flow, or its section's drop, was found with the losses as they are typed.
        if duty.sought and duty.sought.key != "dp_valve":
            losses.clear()
    if len(duties) < 2 or not any(losses for duty, losses in zip(duties, inherited, strict=True) if duty.mode != main):
        return list(duties)
    calculations = [Calculation(duty) for duty in duties]
    heirs = [calculation for calculation, losses in zip(calculations, inherited, strict=True) if losses]
    reference = next((each for each in calculations if each.mode == main), None) or max(heirs, key=_size)
    return [_scaled(own, reference, losses) for own, losses in zip(calculations, inherited, strict=True)]
