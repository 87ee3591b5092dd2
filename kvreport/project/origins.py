"""Telling where a loop's values came from: in the note, and among the inputs of its result."""

from collections.abc import Iterator, Sequence

from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.units import KG_H, KPA, M3_H, Quantity
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.shapes import keys_of
from kvreport.project.entries import Input, Mode
from kvreport.project.modes import in_modes
from kvreport.project.running import Outcome


def say_defaults(sheet: Worksheet, modes: Sequence[Mode]) -> None:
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


def linked_inputs(outcomes: Sequence[Outcome], named: bool) -> Iterator[Input]:
    """What a loop's neighbours hand over; `named` if the loop has modes."""
    for outcome in outcomes:
        link, values, mode = outcome.task.link, outcome.sheet.values, outcome.name if named else None
        if link.consumers and "dp_circuit" in values:
            flow = Quantity(values["mass_flow"], KG_H) if "mass_flow" in values else Quantity(values["flow"], M3_H)
            yield Input(("flow",), flow, "serves", mode)
            yield Input(("dp_circuit",), Quantity(values["dp_circuit"], KPA), "serves", mode)
        if link.feed:
            yield Input(("dp_held",), Quantity(link.feed.drop, KPA), "serves", mode)
            if link.feed.p_end is not None:
                yield Input(("p_circuit_end",), Quantity(link.feed.p_end, KPA, "gauge"), "serves", mode)
