"""A table of named pressure losses."""

from collections.abc import Mapping
from typing import Annotated

from pydantic import Field

from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA, Quantity, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.inputs.fields import Name
from kvreport.inputs.quantities import Loss

Losses = Annotated[dict[Name, Loss], Field(max_length=40)]

#: Key: the symbol's index, where the pressure is lost, and a short name for charts.
_KNOWN = {
    "filter": ("ф", "в фильтре", "фильтр"),
    "meter": ("ппр", "в преобразователе расхода", "расходомер"),
    "valve": ("кл", "на клапане", "клапан"),
    "system": ("с", "в системе", "система"),
    "heat_exchanger": ("то", "в теплообменнике", "теплообменник"),
    "pipes": ("тр", "в трубопроводах", "трубопроводы"),
    "other": ("др", "в прочем оборудовании", "прочее"),
}
LOSS_KEYS = tuple(_KNOWN)


def loss_name(key: str) -> str:
    """A user's own key is its name, as typed."""
    return _KNOWN[key][2] if key in _KNOWN else key


def list_losses(
    sheet: Worksheet, losses: Mapping[str, Quantity], unit: Unit = KPA, outside: bool = False
) -> dict[str, Var]:
    """Put losses among the inputs. Those `outside` a regulator's impulse points get a prime."""
    base, place = ("ΔP′", " вне регулируемого участка") if outside else ("ΔP", "")
    own = [key for key in losses if key not in _KNOWN]
    listed = {}
    for key, quantity in losses.items():
        if key in _KNOWN:
            index, meaning = _KNOWN[key][0], f"потери давления {_KNOWN[key][1]}{place}"
        else:
            index, meaning = f"п{own.index(key) + 1}", f"потери давления{place}: {key}"
        listed[key] = sheet.given(Term(Symbol(base, index), meaning, unit), quantity)
    return listed
