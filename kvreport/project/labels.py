"""Russian names for the values that a key may take."""

from collections.abc import Mapping
from typing import Any

from kvreport.catalog.curves import STANDARD_TITLES
from kvreport.catalog.model import KIND_TITLES
from kvreport.formula.text import plain
from kvreport.inputs.shapes import Key
from kvreport.methods.common.medium import NAMES, Medium


def choice_labels(key: Key) -> dict[str | int, str]:
    """A value that its field does not label is a kind of valve, or speaks for itself."""
    shape = key.shape.items[0] if key.shape.form == "list" else key.shape
    labels: Mapping[Any, str] = key.about.choices or KIND_TITLES
    return {choice: labels.get(choice, str(choice)) for choice in shape.choices}


def suggested_values(key: Key) -> dict[str, str]:
    """The usual values, with their labels, of a key that takes others too."""
    if key.shape.model and issubclass(key.shape.model, Medium):
        return {name: plain(Medium.model_construct(name=name).title) for name in NAMES}
    return STANDARD_TITLES if key.name == "characteristic" and key.shape.form == "text" else {}
