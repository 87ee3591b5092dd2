"""Figures of `valve` and `medium` that a loop states and its method has no use for.

These tables are common to all methods, and a valve's data sheet is typed whole, so such a figure is no error.
But nobody should think that it was taken into account.
"""

from collections.abc import Iterator

from kvreport.formula.blocks import Check, Paragraph, Part
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.shapes import keys_of
from kvreport.methods.common.liquid import LiquidLoop
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.core.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.nomenclature.checks import Rule

UNUSED_LEAD = "Заданы, но в этом расчёте не участвуют"
#: A method that reads one of these says so in `Method.reads`.
_SPECIAL = ("setting", "kvs2", "rangeability", "kc_max", "flow_direction", "rotation")
_OF_LIQUIDS = ("z", "kc", "kc_max", "flow_direction")
#: Stating one of these means that the valve, or the method, is not the one that the engineer has in mind.
_OF_OTHER_VALVES = {"setting": "регулятору прямого действия", "kvs2": "трёхходовому клапану в методе three-way"}


def _of_valve(loop: ValveLoop, medium: Medium) -> list[str]:
    unused = {key for key in _SPECIAL if key not in METHODS[loop.method].reads}
    unused |= {"xt"} if medium.state == "liquid" else set(_OF_LIQUIDS)
    if not medium.is_steam:
        unused.add("p_max_steam")
    return (
        [key for key in keys_of(type(loop.valve)) if key in unused and getattr(loop.valve, key)] if loop.valve else []
    )


def _of_medium(loop: Loop, medium: Medium) -> Iterator[str]:
    reads = METHODS[loop.method].reads
    viscous = isinstance(loop, ValveLoop) if medium.state == "liquid" else "gas_viscosity" in reads
    if medium.viscosity and not viscous:
        yield "viscosity"
    if medium.heat_capacity and not (isinstance(loop, LiquidLoop) and loop.heat_load):
        yield "heat_capacity"


def write_unused(sheet: Worksheet, loop: Loop) -> None:
    """Name them under the table of inputs, and warn of those that belong to another kind of valve."""
    medium = getattr(loop, "medium", Medium())
    labels = [keys_of(Medium)[key].about.label for key in _of_medium(loop, medium)]
    if isinstance(loop, ValveLoop) and loop.valve:
        for key in _of_valve(loop, medium):
            labels.append(keys_of(type(loop.valve))[key].about.label)
            if key in _OF_OTHER_VALVES:
                comment = (
                    f"Ключ valve.{key} относится к {_OF_OTHER_VALVES[key]} и здесь не проверяется. "
                    "Следует удалить его или выбрать другой метод."
                )
                sheet.check(Check.of(Rule.UNUSED, "warning", comment=comment))
    if labels:
        sheet.parts[Part.INPUTS].append(Paragraph(f"{UNUSED_LEAD}: {'; '.join(labels)}.", kind="note"))
