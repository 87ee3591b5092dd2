"""The `medium` key of a loop."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from kvreport.inputs.fields import InputModel, Name, about
from kvreport.inputs.problems import Flaw, quoted
from kvreport.inputs.quantities import AbsolutePressure, Density, HeatCapacity, Viscosity

_WATER = ("water", "вода")


class Medium(InputModel):
    """Water or a liquid of the user's. A stated property wins over a computed one."""

    name: Name = about("название среды", '"water"', "water")
    phase: Literal["liquid"] = about("агрегатное состояние", '"liquid"', "liquid")
    density: Density | None = about("плотность", '"1040 кг/м³"', None)
    viscosity: Viscosity | None = about("вязкость", '"1,2 сСт"', None)
    vapor_pressure: AbsolutePressure | None = about("давление насыщенного пара", '"70 кПа абс."', None)
    heat_capacity: HeatCapacity | None = about("удельная теплоёмкость", '"3,6 кДж/(кг·К)"', None)

    @property
    def is_water(self) -> bool:
        return self.name.lower() in _WATER

    @property
    def title(self) -> str:
        return "вода" if self.is_water else self.name

    def flaws(self) -> Iterator[Flaw]:
        if not self.is_water and self.density is None:
            yield Flaw((), f"для среды {quoted(self.name)} нужен ключ {self.hint('density')}")


def _from_name(raw: Any) -> Any:
    if not isinstance(raw, str):
        return raw
    if raw.strip().lower() not in _WATER:
        raise ValueError(
            f'свойства среды {quoted(raw)} неизвестны; напишите "water" или задайте их сами: '
            '{ name = "масло", density = "880 кг/м³" }'
        )
    return {"name": raw}


MediumField = Annotated[Medium, BeforeValidator(_from_name)]
