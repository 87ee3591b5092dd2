"""Units and quantities. Each dimension has one base unit, the one that results are reported in."""

from dataclasses import dataclass, field
from enum import Enum
from typing import TYPE_CHECKING, Literal, final

from kvreport.formula.numbers import DIGITS, exact, number
from kvreport.formula.text import NBSP

if TYPE_CHECKING:
    from kvreport.formula.worksheet import Derivation

ATMOSPHERE = 101.325  # kPa
ZERO_CELSIUS = 273.15  # K

Basis = Literal["gauge", "absolute"]
BASIS_LABELS: dict[Basis, str] = {"gauge": "изб.", "absolute": "абс."}


class Dimension(Enum):
    """A kind of quantity; the value is its name in messages."""

    NONE = "безразмерная величина"
    PRESSURE = "давление"
    VOLUME_FLOW = "объёмный расход"
    NORMAL_FLOW = "расход газа при нормальных или стандартных условиях"
    MASS_FLOW = "массовый расход"
    TEMPERATURE = "температура"
    LENGTH = "длина"
    VOLUME = "объём"
    DENSITY = "плотность"
    KINEMATIC_VISCOSITY = "кинематическая вязкость"
    DYNAMIC_VISCOSITY = "динамическая вязкость"
    VELOCITY = "скорость"
    POWER = "тепловая мощность"
    HEAT_CAPACITY = "удельная теплоёмкость"
    MOLAR_MASS = "молярная масса"
    FORCE = "усилие"
    SOUND_LEVEL = "уровень звука"
    MASS = "масса"


@dataclass(frozen=True)
class Unit:
    """A value in this unit is `value * factor + offset` in the base unit."""

    label: str
    dimension: Dimension
    factor: float = 1.0
    offset: float = 0.0

    def to_base(self, value: float) -> float:
        return value * self.factor + self.offset

    def from_base(self, value: float) -> float:
        return (value - self.offset) / self.factor

    def attach(self, figure: str) -> str:
        """Join a printed number and this unit so that a line never breaks between them."""
        return f"{figure} {self.label}".strip().replace(" ", NBSP)

    def show(self, value: float, digits: int = DIGITS) -> str:
        """Print a calculated value that is already in this unit."""
        return self.attach(number(value, digits))

    def show_exact(self, value: float) -> str:
        """Print a given value that is already in this unit."""
        return self.attach(exact(value))

    def show_range(self, low: float, high: float) -> str:
        if low == high:
            return self.show_exact(low)
        return f"от{NBSP}{exact(low)} до{NBSP}{self.show_exact(high)}"


ONE = Unit("", Dimension.NONE)
PERCENT = Unit("%", Dimension.NONE, 0.01)

KPA = Unit("кПа", Dimension.PRESSURE)
PA = Unit("Па", Dimension.PRESSURE, 1e-3)
MPA = Unit("МПа", Dimension.PRESSURE, 1e3)
BAR = Unit("бар", Dimension.PRESSURE, 100.0)
MBAR = Unit("мбар", Dimension.PRESSURE, 0.1)
KGF_CM2 = Unit("кгс/см²", Dimension.PRESSURE, 98.0665)
#: The technical atmosphere. It equals 1 кгс/см², but the note shows a value as it was typed.
AT = Unit("ат", Dimension.PRESSURE, KGF_CM2.factor)
KGF_M2 = Unit("кгс/м²", Dimension.PRESSURE, 9.80665e-3)
ATM = Unit("атм", Dimension.PRESSURE, ATMOSPHERE)
M_WATER = Unit("м вод. ст.", Dimension.PRESSURE, 9.80665)
MM_WATER = Unit("мм вод. ст.", Dimension.PRESSURE, 9.80665e-3)
MM_MERCURY = Unit("мм рт. ст.", Dimension.PRESSURE, ATMOSPHERE / 760)
PSI = Unit("psi", Dimension.PRESSURE, 6.894757293168)

M3_H = Unit("м³/ч", Dimension.VOLUME_FLOW)
#: Says that the volume of a gas is meant at the inlet, and not at normal conditions.
ACTUAL_M3_H = Unit("раб. м³/ч", Dimension.VOLUME_FLOW)
M3_S = Unit("м³/с", Dimension.VOLUME_FLOW, 3600.0)
M3_MIN = Unit("м³/мин", Dimension.VOLUME_FLOW, 60.0)
L_S = Unit("л/с", Dimension.VOLUME_FLOW, 3.6)
L_MIN = Unit("л/мин", Dimension.VOLUME_FLOW, 0.06)
L_H = Unit("л/ч", Dimension.VOLUME_FLOW, 1e-3)

NM3_H = Unit("нм³/ч", Dimension.NORMAL_FLOW)
STANDARD_M3_H = Unit("ст.м³/ч", Dimension.NORMAL_FLOW, ZERO_CELSIUS / (ZERO_CELSIUS + 20))

KG_H = Unit("кг/ч", Dimension.MASS_FLOW)
KG_S = Unit("кг/с", Dimension.MASS_FLOW, 3600.0)
KG_MIN = Unit("кг/мин", Dimension.MASS_FLOW, 60.0)
T_H = Unit("т/ч", Dimension.MASS_FLOW, 1e3)

CELSIUS = Unit("°C", Dimension.TEMPERATURE)
KELVIN = Unit("К", Dimension.TEMPERATURE, 1.0, -ZERO_CELSIUS)

MM = Unit("мм", Dimension.LENGTH)
CM = Unit("см", Dimension.LENGTH, 10.0)
METRE = Unit("м", Dimension.LENGTH, 1e3)

M3 = Unit("м³", Dimension.VOLUME)
LITRE = Unit("л", Dimension.VOLUME, 1e-3)

KG_M3 = Unit("кг/м³", Dimension.DENSITY)
G_CM3 = Unit("г/см³", Dimension.DENSITY, 1e3)

CST = Unit("сСт", Dimension.KINEMATIC_VISCOSITY)
CM2_S = Unit("см²/с", Dimension.KINEMATIC_VISCOSITY, 100.0)
M2_S = Unit("м²/с", Dimension.KINEMATIC_VISCOSITY, 1e6)
MPA_S = Unit("мПа·с", Dimension.DYNAMIC_VISCOSITY)
PA_S = Unit("Па·с", Dimension.DYNAMIC_VISCOSITY, 1e3)

M_S = Unit("м/с", Dimension.VELOCITY)

KW = Unit("кВт", Dimension.POWER)
WATT = Unit("Вт", Dimension.POWER, 1e-3)
MW = Unit("МВт", Dimension.POWER, 1e3)
GCAL_H = Unit("Гкал/ч", Dimension.POWER, 1163.0)
MCAL_H = Unit("Мкал/ч", Dimension.POWER, 1.163)
GJ_H = Unit("ГДж/ч", Dimension.POWER, 1e6 / 3600)
KCAL_H = Unit("ккал/ч", Dimension.POWER, 1.163e-3)

KJ_KG_K = Unit("кДж/(кг·К)", Dimension.HEAT_CAPACITY)
J_KG_K = Unit("Дж/(кг·К)", Dimension.HEAT_CAPACITY, 1e-3)
KCAL_KG_K = Unit("ккал/(кг·К)", Dimension.HEAT_CAPACITY, 4.1868)

G_MOL = Unit("г/моль", Dimension.MOLAR_MASS)

NEWTON = Unit("Н", Dimension.FORCE)
KILONEWTON = Unit("кН", Dimension.FORCE, 1e3)
KGF = Unit("кгс", Dimension.FORCE, 9.80665)

DBA = Unit("дБА", Dimension.SOUND_LEVEL)
KG = Unit("кг", Dimension.MASS)
POUND = Unit("lb", Dimension.MASS, 0.45359237)


@final
@dataclass(frozen=True)
class Quantity:
    """A figure with the unit it was typed in. Only a pressure, never a drop, has a `basis`."""

    magnitude: float
    unit: Unit
    basis: Basis | None = None
    #: Typed as «1,200» or «1.500»: read as a fraction, but perhaps meant as thousands.
    maybe_thousands: bool = field(default=False, compare=False, repr=False)
    #: Not typed, but found by trial and put where a typed value would stand.
    found: bool = field(default=False, compare=False, repr=False)
    #: Not typed, but taken from the calculation of the substation.
    calculated: bool = field(default=False, compare=False, repr=False)
    #: Set if the figure was not typed, but worked out from one that was.
    derivation: "Derivation | None" = field(default=None, compare=False, repr=False)

    @property
    def value(self) -> float:
        """In the base unit; absolute for a pressure."""
        return self.unit.to_base(self.magnitude) + (ATMOSPHERE if self.basis == "gauge" else 0.0)

    @property
    def gauge(self) -> float:
        """A pressure above the atmosphere, kPa."""
        return self.unit.to_base(self.magnitude) - (0.0 if self.basis == "gauge" else ATMOSPHERE)

    def to(self, unit: Unit, basis: Basis = "absolute") -> float:
        if unit.dimension is not self.unit.dimension:
            raise ValueError(f"cannot convert {self.unit.label} to {unit.label}")
        if (unit.factor, unit.offset) == (self.unit.factor, self.unit.offset) and self.basis in (None, basis):
            return self.magnitude
        return unit.from_base(self.gauge if self.basis and basis == "gauge" else self.value)

    def __str__(self) -> str:
        text = self.unit.attach(number(self.magnitude, 12))
        return f"{text}{NBSP}{BASIS_LABELS[self.basis]}" if self.basis else text
