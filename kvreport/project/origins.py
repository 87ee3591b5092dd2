"""Telling where a loop's values came from: in the note, and among the inputs of its result."""

from collections.abc import Iterator, Sequence

from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.units import KPA, Quantity
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.shapes import keys_of
from kvreport.methods.calculation import Calculation
from kvreport.methods.core.selection import in_modes
from kvreport.project.entries import Input, OperatingMode


def say_defaults(sheet: Worksheet, modes: Sequence[OperatingMode]) -> None:
    """Name, under the table of inputs, those that come from `[defaults]`."""
    users: dict[str, dict[str, None]] = {}
    for mode in modes:
        for found in mode.inputs() if mode.source.default_places else ():
            if found.origin == "defaults":
                shown = f" ({found.value})" if len(found.path) == 1 and isinstance(found.value, Quantity) else ""
                label = keys_of(type(mode.loop))[found.path[0]].about.label
                users.setdefault(label + shown, {})[mode.name] = None
    taken = [what if len(names) == len(modes) else f"{what} {in_modes(list(names))}" for what, names in users.items()]
    if taken:
        sheet.parts[Part.INPUTS].insert(0, Paragraph(f"Сведения, взятые из общих данных проекта: {'; '.join(taken)}."))


def linked_inputs(calculations: Sequence[Calculation], named: bool) -> Iterator[Input]:
    """What a loop's neighbours hand over; `named` if the loop has modes."""
    for each in calculations:
        duty, liquid, mode = each.duty, each.figures.liquid, each.mode if named else None
        if duty.circuits and liquid:
            flow = liquid.mass_flow or liquid.flow
            yield Input(("flow",), Quantity(flow.value, flow.term.unit), "serves", mode)
            yield Input(("dp_circuit",), Quantity(max(circuit.need for circuit in duty.circuits), KPA), "serves", mode)
        if duty.feed:
            yield Input(("dp_held",), Quantity(duty.feed.drop, KPA), "serves", mode)
            if duty.feed.p_end is not None:
                yield Input(("p_circuit_end",), Quantity(duty.feed.p_end, KPA, "gauge"), "serves", mode)
