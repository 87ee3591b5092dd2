"""The `medium` key of a loop."""

import re
from collections.abc import Iterator
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from kvreport.formula.units import PERCENT, Dimension, Quantity, Unit
from kvreport.hydraulics.gases import KNOWN_GASES
from kvreport.hydraulics.glycol import MAX_SHARE, Glycol, Solution
from kvreport.inputs.fields import InputModel, Name, Number, about
from kvreport.inputs.problems import Flaw, quoted, suggestion
from kvreport.inputs.quantities import AbsolutePressure, Density, HeatCapacity, Measure, Viscosity

Phase = Literal["liquid", "gas", "mixture"]
PHASE_TITLES: dict[Phase, str] = {"liquid": "жидкость", "gas": "газ или пар", "mixture": "двухфазная смесь"}

#: The media whose properties are computed: the title in the note, the phase, and other names.
_KNOWN: dict[str, tuple[str, Phase, tuple[str, ...]]] = {
    "water": ("вода", "liquid", ()),
    "steam": ("водяной пар", "gas", ("пар",)),
    "air": ("воздух", "gas", ()),
    "natural-gas": ("природный газ", "gas", ("natural gas",)),
}
_BY_NAME = {name: known for known, (title, _, others) in _KNOWN.items() for name in (known, title, *others)}
_GLYCOLS: dict[str, Glycol] = {
    "ethylene": "ethylene-glycol",
    "этилен": "ethylene-glycol",
    "propylene": "propylene-glycol",
    "пропилен": "propylene-glycol",
}
_GLYCOL_TITLES = {"ethylene-glycol": "этиленгликоля", "propylene-glycol": "пропиленгликоля"}
_GLYCOL = re.compile(rf"({'|'.join(_GLYCOLS)})[- ]?(?:glycol|гликоль)(?:[\s,]*([0-9]{{1,3}}(?:[.,][0-9]+)?)\s*%)?")
#: What `medium` may be as a plain text.
NAMES = (*_KNOWN, "ethylene-glycol 40 %", "propylene-glycol 30 %")

_STATE_KEYS = ("normal_density", "molar_mass", "compressibility")
_GAS_KEYS = (*_STATE_KEYS, "heat_capacity_ratio")
_LIQUID_KEYS = ("vapor_pressure", "critical_pressure", "heat_capacity")
#: kg/m³. A lighter medium that does not name its phase is more likely a gas, or a slip in the unit.
_LIGHTEST_LIQUID = 200.0

_OF_WATER = Unit("от плотности воды", Dimension.DENSITY, 999.1)
_OF_AIR = Unit("от плотности воздуха", Dimension.DENSITY, KNOWN_GASES["air"].normal_density)
#: A medium so named may be a gas though nothing else says so.
_GAS_NAME = re.compile(
    r"(?i)\b(газ|gas|air|воздух|пары?|vapou?r|(мет|эт|проп|бут)ан|(meth|eth|prop|but)ane|азот|кислород|водород"
    r"|(nitr|ox[yi]|hydr)o?gen|аргон|argon|[CС][OО]2|N2|O2|H2|CH4)\b"
)

_MolarMass = Annotated[Quantity, Measure((Dimension.MOLAR_MASS,), "44,01 г/моль")]


class Medium(InputModel):
    """A known medium or one of the user's. A stated property wins over a computed one."""

    name: Name = about("название среды", '"water"', "water")
    phase: Phase | None = about(
        "агрегатное состояние",
        '"liquid"',
        None,
        choices={"liquid": "жидкость", "gas": "газ", "mixture": "двухфазная смесь"},
    )
    density: Density | None = about("плотность при условиях на входе", '"1040 кг/м³"', None)
    specific_gravity: Annotated[Number, Field(ge=0.05, le=20)] | None = about(
        "относительная плотность", "0.9", None, help="жидкости — по воде при 15 °C, газа — по воздуху"
    )
    viscosity: Viscosity | None = about("вязкость", '"1,2 сСт"', None)
    vapor_pressure: AbsolutePressure | None = about("давление насыщенного пара", '"70 кПа абс."', None)
    critical_pressure: AbsolutePressure | None = about("критическое давление жидкости", '"4,25 МПа абс."', None)
    heat_capacity: HeatCapacity | None = about("удельная теплоёмкость", '"3,6 кДж/(кг·К)"', None)
    normal_density: Density | None = about("плотность газа при 0 °C и 101,325 кПа", '"0,73 кг/м³"', None)
    molar_mass: _MolarMass | None = about("молярная масса газа", '"44,01 г/моль"', None)
    heat_capacity_ratio: Annotated[Number, Field(ge=1, le=10)] | None = about("показатель адиабаты", "1.3", None)
    compressibility: Annotated[Number, Field(ge=0.1, le=5)] | None = about(
        "коэффициент сжимаемости газа на входе", "0.98", None
    )

    @model_validator(mode="after")
    def _with_density_from_gravity(self) -> Self:
        """The density is kept in the unit that it was typed in, so that the note shows both figures."""
        if self.specific_gravity and not self._stated_densities:
            key, unit = ("normal_density", _OF_AIR) if self.state == "gas" else ("density", _OF_WATER)
            # Not through the frozen model's own setter: the key must not count as one that the case states.
            self.__dict__[key] = Quantity(self.specific_gravity, unit)
        return self

    @property
    def _stated_densities(self) -> list[str]:
        """The stated keys that say what `specific_gravity` would."""
        keys = ("normal_density", "molar_mass") if self.state == "gas" else ("density",)
        return [key for key in keys if key in self.model_fields_set]

    @property
    def known(self) -> str | None:
        """The name of water, steam, air or natural gas as the case format spells it."""
        return _BY_NAME.get(self.name.lower())

    @property
    def is_water(self) -> bool:
        return self.known == "water"

    @property
    def is_steam(self) -> bool:
        return self.known == "steam"

    @property
    def solution(self) -> Solution | None:
        """A glycol with its share, if the library covers that share."""
        if (match := _GLYCOL.fullmatch(self.name.lower())) is None or match[2] is None:
            return None
        share = float(match[2].replace(",", ".")) / 100
        return Solution(_GLYCOLS[match[1]], share) if 0 < share <= MAX_SHARE else None

    @property
    def is_aqueous(self) -> bool:
        """Whether the properties of this liquid follow from its temperature."""
        return self.is_water or self.solution is not None

    @property
    def state(self) -> Phase:
        """The phase as stated, or as the name or the stated properties imply."""
        return self._natural_phase or self.phase or ("gas" if self._stated(_GAS_KEYS) else "liquid")

    @property
    def title(self) -> str:
        if solution := self.solution:
            share = PERCENT.show_exact(100 * solution.share)
            return f"водный раствор {_GLYCOL_TITLES[solution.glycol]}, {share} по массе"
        return _KNOWN[self.known][0] if self.known else self.name

    def missing_state(self, pressure: bool, temperature: bool, key: str = "давление на входе (p_in)") -> str:
        """Why boiling and cavitation cannot be checked, given which of the two are known. `key` names the pressure."""
        if self.vapor_pressure is not None or (self.is_aqueous and temperature):
            return f"Не задано {key}."
        other = "температура (temperature)" if self.is_aqueous else "давление пара (vapor_pressure)"
        if not pressure:
            return f"Не заданы {key} и {other}."
        return f"Не задана {other}." if self.is_aqueous else f"Не задано {other}."

    @property
    def _natural_phase(self) -> Phase | None:
        return _KNOWN[self.known][1] if self.known else "liquid" if self.solution else None

    def _stated(self, keys: tuple[str, ...]) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def flaws(self) -> Iterator[Flaw]:
        state = self.state
        if self.phase and self.phase != state:
            yield Flaw(
                ("phase",),
                f"{self.title} — {PHASE_TITLES[state]}; уберите phase или назовите другую среду ключом name",
            )
            return
        if self.specific_gravity and (complaint := self._gravity_complaint()):
            yield Flaw(("specific_gravity",), complaint)
            return
        foreign = {"liquid": _GAS_KEYS, "gas": _LIQUID_KEYS, "mixture": _STATE_KEYS + _LIQUID_KEYS}[state]
        for key in self._stated(foreign):
            yield Flaw((key,), f"ключ {key} к этой среде не относится: она — {PHASE_TITLES[state]}; удалите его")
        for key in self._stated(_STATE_KEYS) if self.is_steam else ():
            yield Flaw((key,), f"свойства пара берутся из таблиц; удалите {key} или задайте density")
        if self.normal_density and self.molar_mass:
            yield Flaw(("molar_mass",), "normal_density и molar_mass задают одно и то же; оставьте один ключ")
        if self.vapor_pressure and self.critical_pressure and self.vapor_pressure.value > self.critical_pressure.value:
            yield Flaw(("vapor_pressure",), "давление насыщенного пара не может быть выше критического")
        yield from self._density_flaws()

    def _gravity_complaint(self) -> str | None:
        if self.is_steam or self.state == "mixture":
            return "specific_gravity задают только для жидкости или газа; удалите ключ или задайте density"
        if self._stated_densities:
            return f"specific_gravity и {self._stated_densities[0]} задают одно и то же; оставьте один ключ"
        if self.state == "liquid" and not self.phase and _GAS_NAME.search(self.name):
            return 'specific_gravity жидкости берут по воде, а газа — по воздуху; укажите phase = "gas" или "liquid"'
        return None

    def _density_flaws(self) -> Iterator[Flaw]:
        if self.density is None and self._natural_phase is None:
            if _GLYCOL.fullmatch(self.name.lower()):
                yield Flaw((), _GLYCOL_SHARE)
            elif self.state != "gas":
                yield Flaw((), f"для среды {quoted(self.name)} нужен ключ {self.hint('density')}")
            elif not (self.normal_density or self.molar_mass):
                yield Flaw((), f"для газа {quoted(self.name)} нужен ключ normal_density, molar_mass или density")
        elif self.density and self.state == "liquid" and not self.phase and self.density.value < _LIGHTEST_LIQUID:
            yield Flaw(
                ("density",),
                f'плотность {self.density} мала для жидкости; проверьте единицу или укажите phase = "gas"',
            )


_GLYCOL_SHARE = 'укажите массовую долю гликоля, не больше 60 %, например "ethylene-glycol 40 %"'


def _from_name(raw: Any) -> Any:
    if not isinstance(raw, str):
        return raw
    medium = Medium.model_construct(name=" ".join(raw.split()))
    if medium.known or medium.solution:
        return {"name": raw}
    if _GLYCOL.match(medium.name.lower()):
        raise ValueError(_GLYCOL_SHARE)
    raise ValueError(
        f"свойства среды {quoted(raw)} неизвестны; {suggestion(raw, NAMES)}; "
        'свою среду задают таблицей: { name = "масло", density = "880 кг/м³" }'
    )


MediumField = Annotated[Medium, BeforeValidator(_from_name)]
