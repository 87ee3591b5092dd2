"""Values that are legal, but more likely a slip of the unit or of the decimal comma than a real duty."""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from pydantic import BaseModel

from kvreport.formula import units as u
from kvreport.formula.units import Dimension, Quantity, Unit
from kvreport.inputs.fields import About
from kvreport.inputs.problems import Flaw, KeyPath


@dataclass(frozen=True)
class _Usual:
    """A range in base units, for keys that match `keys`; `units` are those that may have been meant."""

    units: tuple[Unit, ...]
    low: float
    high: float
    keys: str = ""
    #: The range for gas and steam, where it differs.
    gas: tuple[float, float] | None = None

    def range_for(self, phase: str) -> tuple[float, float]:
        if self.gas is None or phase == "liquid":
            return self.low, self.high
        return self.gas if phase == "gas" else (min(self.low, self.gas[0]), max(self.high, self.gas[1]))


_PRESSURE_UNITS = (u.KPA, u.BAR, u.MPA)
_PRESSURE = _Usual(_PRESSURE_UNITS, 0.0, 42_000)
#: The first that matches a quantity's dimension and key applies.
_USUAL = (
    _Usual(_PRESSURE_UNITS, 2, 10_000, "dp_(available|valve|design)$", gas=(0.01, 10_000)),
    _Usual(_PRESSURE_UNITS, 2, 42_000, "dp_max|setting"),
    _Usual(_PRESSURE_UNITS, 0.1, 10_000, gas=(0.0, 10_000)),
    _Usual((u.M3_H, u.L_H), 0.01, 20_000, "(?!.*_min$)", gas=(0.001, 1e6)),
    _Usual((u.T_H, u.KG_H), 10, 2e7, "(?!.*_min$)", gas=(0.1, 3e6)),
    _Usual((u.NM3_H,), 0.01, 5e6),
    _Usual((u.CELSIUS,), -70, 650),
    _Usual((u.MM,), 5, 3000, "(.*[.])?(pipe_(od|id|in|out)|diameter)$"),
    _Usual((u.MM,), 0.5, 100, "pipe_wall$"),
    _Usual((u.METRE,), 10, 5e7, "(.*[.])?length$"),
    _Usual((u.DBA,), 20, 140),
    _Usual((u.METRE,), 2000, 300_000, "system.height"),
    _Usual((u.M3, u.LITRE), 0.02, 2000),
    _Usual((u.MM,), -300_000, 300_000, "height"),
    _Usual((u.KG_M3, u.G_CM3), 400, 2500, gas=(0.005, 500)),
    _Usual((u.CST,), 0.05, 100_000),
    _Usual((u.MPA_S, u.PA_S), 0.05, 100_000, gas=(0.003, 0.2)),
    _Usual((u.M_S,), 0.1, 20, gas=(0.1, 500)),
    _Usual((u.KW, u.GCAL_H, u.KCAL_H), 0.5, 200_000),
    _Usual((u.KJ_KG_K,), 0.5, 20),
)
#: Kvs/DN², m³/h per mm². An open butterfly valve has about 0.04; a plain pipe of that bore hardly more.
_WIDEST_BORE = 0.07


@dataclass(frozen=True)
class Stated:
    """A quantity of a case or a catalog, with its key and the label of the field that holds it."""

    path: KeyPath
    label: str
    quantity: Quantity

    @property
    def key(self) -> str:
        return ".".join(key for key in self.path if isinstance(key, str))

    def __str__(self) -> str:
        return f"{self.quantity} ({self.key} — {self.label})" if self.label else f"{self.quantity} ({self.key})"


def stated_quantities(value: object, path: KeyPath = (), label: str = "") -> Iterator[Stated]:
    """Every quantity that a model was given, at any depth."""
    if isinstance(value, Quantity):
        yield Stated(path, label, value.derivation.stated if value.derivation else value)
    elif isinstance(value, BaseModel):
        for key, field in type(value).__pydantic_fields__.items():
            if key in value.__pydantic_fields_set__:
                yield from stated_quantities(getattr(value, key), (*path, key), About.of(field).label)
    elif isinstance(value, dict):
        for name, item in value.items():
            yield from stated_quantities(item, (*path, str(name)), label)
    elif isinstance(value, tuple | list):
        for index, item in enumerate(value):
            yield from stated_quantities(item, (*path, index), label)


def _usual(stated: Stated) -> _Usual | None:
    if stated.quantity.basis:
        return _PRESSURE
    dimension = stated.quantity.unit.dimension
    return next((r for r in _USUAL if r.units[0].dimension is dimension and re.match(r.keys, stated.key)), None)


def _meant(quantity: Quantity, units: tuple[Unit, ...], low: float, high: float) -> Quantity | None:
    """The same figure in the unit that brings it nearest to the middle of the usual range."""
    fitting = [other for unit in units if low <= (other := replace(quantity, unit=unit)).value <= high]
    if quantity.unit.dimension is Dimension.TEMPERATURE or low < 0:
        return next(iter(fitting), None)
    middle = math.sqrt(max(low, 1e-6 * high) * high)
    return min(fitting, key=lambda other: abs(math.log(other.value / middle)), default=None)


def usual_range(stated: Stated, phase: str) -> tuple[float, float] | None:
    """In base units; None for a quantity that may have any size."""
    usual = _usual(stated)
    return usual.range_for(phase) if usual else None


def unusual_values(model: BaseModel, phase: str = "liquid") -> Iterator[Flaw]:
    """A sentence for each quantity that is far outside its usual range."""
    for stated in stated_quantities(model):
        if (usual := _usual(stated)) is None or (value := stated.quantity.value) == 0:
            continue
        low, high = usual.range_for(phase)
        if not low <= value <= high:
            meant = _meant(stated.quantity, usual.units, low, high)
            advice = f"Возможно, имелось в виду {meant}" if meant else "Следует проверить число и единицу"
            text = f"Значение {stated} необычно {'мало' if value < low else 'велико'}. {advice}"
            yield Flaw(stated.path, text.removesuffix(".") + ".")


def unusual_size(dn: int | None, kvs: float) -> str | None:
    """A sentence if no valve of that diameter passes so much, as when 6,3 has lost its comma."""
    if dn is None or kvs <= _WIDEST_BORE * dn**2:
        return None
    return f"Для DN\u00a0{dn} значение Kvs {u.M3_H.show_exact(kvs)} необычно велико. Следует проверить оба числа."
