"""Russian names for the values that a key may take."""

import re
from collections.abc import Mapping

from kvreport.catalog.curves import STANDARD_TITLES
from kvreport.catalog.model import KIND_TITLES
from kvreport.catalog.traits import BODY_TITLES
from kvreport.formula.text import plain
from kvreport.inputs.shapes import Key
from kvreport.methods.common.medium import NAMES, PHASE_TITLES, Medium

_BY_VALUE: Mapping[str, str] = {
    **{str(value): title for titles in (KIND_TITLES, PHASE_TITLES) for value, title in titles.items()},
    **STANDARD_TITLES,
    **BODY_TITLES,
    "polynomial": "многочлен",
    "table": "таблица точек",
    "spds": "СПДС",
    "eskd": "ЕСКД",
}


def choice_labels(key: Key) -> dict[str | int, str]:
    """A label comes from the key's description, «на подаче (supply)», unless the value has a name of its own."""
    shape = key.shape.items[0] if key.shape.form == "list" else key.shape
    labels = {}
    for choice in shape.choices:
        described = re.search(rf"([^,;:()]+?)\s*\({re.escape(str(choice))}\)", key.description)
        label = re.sub(r"^(или|либо) ", "", described[1].strip()) if described else str(choice)
        labels[choice] = _BY_VALUE.get(str(choice), label)
    return labels


def suggested_values(key: Key) -> dict[str, str]:
    """The usual values, with their labels, of a key that takes others too."""
    if key.shape.model and issubclass(key.shape.model, Medium):
        return {name: plain(Medium.model_construct(name=name).title) for name in NAMES}
    return STANDARD_TITLES if key.name == "characteristic" and key.shape.form == "text" else {}
