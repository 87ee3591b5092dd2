"""The requirements of a loop over all its modes."""

from collections.abc import Sequence
from dataclasses import replace

from kvreport.formula.blocks import Check
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

#: A larger one of these does not cover a smaller: a body must bear each pressure at its own temperature.
_NOT_ORDERED = (Value.P_REQUIRED, Value.SETTING_REQUIRED)
#: A valve has one characteristic, and the governing mode says which.
_OF_THE_CURVE = (Rule.TRAVEL, Rule.CHARACTERISTIC)


def with_binding_requirement(joint: Check, by_mode: Sequence[tuple[str, Check]], governing: str) -> Check:
    """The loop's check with what all the modes together require, whichever of them gave its status."""
    checks = [check for _, check in by_mode]
    figures = [check.required for check in checks if check.required]
    largest = max(figures, key=lambda figure: figure.value, default=None)
    binding = [check for check in checks if check.requirement]
    if joint.status == "failed":
        binding = []
    elif joint.id in _OF_THE_CURVE:
        binding = [check for mode, check in by_mode if mode == governing and check.requirement] or binding[:1]
    elif largest and not any(figure.term.key in _NOT_ORDERED for figure in figures):
        binding = [check for check in binding if check.required == largest]
    return replace(joint, requirement="; ".join(dict.fromkeys(c.requirement for c in binding)), required=largest)
