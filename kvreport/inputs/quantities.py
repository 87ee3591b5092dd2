"""Fields that hold a number with its unit."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal

from pydantic_core import CoreSchema, core_schema

from kvreport.formula.units import PERCENT, ZERO_CELSIUS, Basis, Dimension, Quantity
from kvreport.inputs.numerals import split_quantity, two_way_sign
from kvreport.inputs.problems import printable, quoted
from kvreport.inputs.spellings import find_unit, is_differential, is_plural_bar, unit_advice, unit_labels

#: In base units. Far beyond any real duty, and near enough to 1 that no formula overflows.
_SMALLEST, _LARGEST = 1e-9, 1e9


@dataclass(frozen=True)
class Measure:
    """Annotates a `Quantity` field: the dimensions it takes, and an example for messages.

    `basis` is for pressures: "none" for a drop; "stated" needs «изб.» or «абс.», or else the
    `pressure_basis` of the validation context; "absolute" is never gauge.
    """

    dimensions: tuple[Dimension, ...]
    example: str
    sign: Literal["positive", "not-negative", "any"] = "positive"
    basis: Literal["none", "stated", "absolute"] = "none"

    def __get_pydantic_core_schema__(self, source: object, handler: object) -> CoreSchema:
        return core_schema.with_info_plain_validator_function(
            lambda raw, info: self.parse(raw, (info.context or {}).get("pressure_basis")),
            json_schema_input_schema=core_schema.str_schema(),
        )

    def parse(self, raw: Any, default_basis: Basis | None = None) -> Quantity:
        """Raise `ValueError` with a message for the user."""
        parts = split_quantity(raw) if isinstance(raw, str) else None
        if (parts and not parts[1]) or (isinstance(raw, int | float) and not isinstance(raw, bool)):
            raise ValueError(f'у числа {quoted(raw)} нет единицы; напишите её, например "{self.example}"')
        if parts is None:
            raise ValueError(f'ожидается число с единицей, например "{self.example}", а не {quoted(raw)}')
        magnitude, spelling = parts
        found = find_unit(spelling)
        if found is None or found[0].dimension not in self.dimensions:
            if advice := unit_advice(spelling, self.dimensions):
                raise ValueError(f"не удалось прочитать {quoted(raw)}: {advice}")
            fault = f"— это {found[0].dimension.value}" if found else "не распознана"
            labels = ", ".join(unit_labels(self.dimensions))
            raise ValueError(f'единица {quoted(spelling)} {fault}; подходят {labels}, например "{self.example}"')
        if self.basis == "stated" and is_plural_bar(spelling):
            raise ValueError('«бара» читается и как «бар», и как «бар абс.»; напишите "бар изб." или "бар абс."')
        if self.basis != "none" and is_differential(spelling):
            raise ValueError(
                f'{quoted(spelling)} — единица перепада, а здесь нужно давление, например "{self.example}"'
            )
        typed = Quantity(magnitude + 0.0, *found, maybe_thousands=two_way_sign(raw) is not None)
        quantity = self._with_basis(typed, raw, default_basis)
        self._check_range(quantity, raw)
        return quantity

    def _with_basis(self, quantity: Quantity, raw: str, default: Basis | None) -> Quantity:
        if self.basis == "none":
            if quantity.basis:
                raise ValueError(
                    f'перепад давления не бывает избыточным или абсолютным; напишите, например, "{self.example}"'
                )
            return quantity
        if self.basis == "absolute":
            if quantity.basis == "gauge":
                raise ValueError(f'это давление задают только абсолютным, например "{self.example}"')
            default = "absolute"
        if not (basis := quantity.basis or default):
            typed = printable(raw)
            raise ValueError(
                f'не указано, избыточное это давление или абсолютное; напишите "{typed} изб." или "{typed} абс." '
                'либо задайте pressure_basis = "gauge" или "absolute" в таблице [project]'
            )
        return replace(quantity, basis=basis)

    def _check_range(self, quantity: Quantity, raw: str) -> None:
        value = quantity.value
        if abs(value) > _LARGEST or 0 < abs(value) < _SMALLEST:
            raise ValueError(f"значение {quoted(raw)} неправдоподобно; проверьте число и единицу")
        if quantity.unit.dimension is Dimension.TEMPERATURE:
            if value <= -ZERO_CELSIUS:
                raise ValueError(f"температура {quoted(raw)} не выше абсолютного нуля; проверьте число и единицу")
        elif self.sign == "positive" and value <= 0:
            subject = "абсолютное давление" if quantity.basis else "значение"
            raise ValueError(f"{subject} должно быть больше нуля, а задано {quoted(raw)}")
        elif self.sign == "not-negative" and value < 0:
            raise ValueError(f"значение не может быть отрицательным, а задано {quoted(raw)}")


Drop = Annotated[Quantity, Measure((Dimension.PRESSURE,), "40 кПа")]
Loss = Annotated[Quantity, Measure((Dimension.PRESSURE,), "10 кПа", "not-negative")]
Pressure = Annotated[Quantity, Measure((Dimension.PRESSURE,), "6 бар изб.", basis="stated")]
AbsolutePressure = Annotated[Quantity, Measure((Dimension.PRESSURE,), "70 кПа абс.", basis="absolute")]
Flow = Annotated[Quantity, Measure((Dimension.VOLUME_FLOW, Dimension.MASS_FLOW), "6 м³/ч")]
Temperature = Annotated[Quantity, Measure((Dimension.TEMPERATURE,), "70 °C")]
Diameter = Annotated[Quantity, Measure((Dimension.LENGTH,), "57 мм")]
Velocity = Annotated[Quantity, Measure((Dimension.VELOCITY,), "3 м/с")]
Density = Annotated[Quantity, Measure((Dimension.DENSITY,), "980 кг/м³")]
Viscosity = Annotated[Quantity, Measure((Dimension.KINEMATIC_VISCOSITY, Dimension.DYNAMIC_VISCOSITY), "1,2 сСт")]
HeatLoad = Annotated[Quantity, Measure((Dimension.POWER,), "350 кВт")]
HeatCapacity = Annotated[Quantity, Measure((Dimension.HEAT_CAPACITY,), "3,6 кДж/(кг·К)")]
SoundLevel = Annotated[Quantity, Measure((Dimension.SOUND_LEVEL,), "80 дБА")]
Force = Annotated[Quantity, Measure((Dimension.FORCE,), "800 Н")]


def parse_number(raw: Any, percent: bool = False) -> float:
    """A TOML number or the same in quotes, where a comma may stand; with `percent`, also «5 %»."""
    value = None
    if isinstance(raw, int | float) and not isinstance(raw, bool):
        value = raw
    elif isinstance(raw, str) and (parts := split_quantity(raw)):
        value = parts[0] if not parts[1] else PERCENT.to_base(parts[0]) if percent and parts[1] == "%" else None
    if value is None:
        example = 'доля или проценты, например 0.05 или "5 %"' if percent else "число без единицы, например 1.2"
        raise ValueError(f"ожидается {example}, а не {quoted(raw)}")
    if not (value == 0 or _SMALLEST <= abs(value) <= _LARGEST):
        raise ValueError(f"число {quoted(raw)} неправдоподобно; проверьте его")
    return float(value)
