"""A liquid's flow and state at the inlet: the keys, and the steps that lead to the volume flow."""

from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import Field

from kvreport.formula.blocks import Part
from kvreport.formula.expr import Var
from kvreport.formula.terms import Term
from kvreport.formula.units import Dimension, Quantity
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics import water
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Flow, HeatLoad, Temperature
from kvreport.methods.common import glossary as terms
from kvreport.methods.common.loop import Loop
from kvreport.methods.common.medium import Medium, MediumField
from kvreport.methods.common.sources import IF97

_CONVENTIONAL_DENSITY = 1000.0


def is_mass(flow: Quantity | None) -> bool:
    return flow is not None and flow.unit.dimension is Dimension.MASS_FLOW


class LiquidLoop(Loop):
    medium: MediumField = Field(default_factory=Medium, description="среда", examples=['"water"'])
    flow: Flow | None = about("расчётный расход, объёмный или массовый", '"6 м³/ч"', None)
    heat_load: HeatLoad | None = about("тепловая нагрузка, вместо flow", '"350 кВт"', None)
    t_supply: Temperature | None = about("температура в подающем трубопроводе", '"130 °C"', None)
    t_return: Temperature | None = about("температура в обратном трубопроводе", '"70 °C"', None)
    temperature: Temperature | None = about("температура среды на входе; по умолчанию t_supply", '"70 °C"', None)

    @property
    def inlet_temperature(self) -> Quantity | None:
        return self.temperature or self.t_supply

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if "heat_load" not in raw:
            yield from cls.needs(raw, "flow")
        elif "flow" in raw:
            yield Flaw(("heat_load",), "расход задан дважды: оставьте flow или heat_load")
        else:
            for key in ("t_supply", "t_return"):
                yield from cls.needs(raw, key, "при заданной тепловой нагрузке")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        yield from (flaw.under("medium") for flaw in self.medium.flaws())
        if self.heat_load and self.t_supply and self.t_return and self.t_supply.value == self.t_return.value:
            yield Flaw(("t_return",), "t_supply и t_return равны: расход по тепловой нагрузке определить нельзя")
        if self.medium.is_water:
            yield from self._water_flaws()
        elif self.heat_load and self.medium.heat_capacity is None:
            yield Flaw(("medium",), f"при заданной тепловой нагрузке у среды нужен ключ {Medium.hint('heat_capacity')}")

    def _water_flaws(self) -> Iterator[Flaw]:
        for key in ("temperature", "t_supply", "t_return"):
            if (given := getattr(self, key)) and not water.T_MIN <= given.value <= water.T_MAX:
                yield Flaw((key,), f"{key}: свойства воды известны от 0 до 350 °C, а задано {given}")
        if is_mass(self.flow) and not (self.inlet_temperature or self.medium.density):
            yield Flaw(("flow",), f"чтобы найти плотность при массовом расходе, нужен ключ {self.hint('temperature')}")


class Liquid:
    """Lists a loop's liquid among the inputs and works out its volume flow. Leaves the sheet at CALCULATION.

    Water counts as 1000 kg/m³ with a volume flow, as in the makers' guides, and has its real density with a
    mass flow. Both ways the required Kv errs on the large side. `pressure` is at the inlet, kPa absolute.
    """

    def __init__(self, sheet: Worksheet, loop: LiquidLoop, pressure: float | None = None) -> None:
        self._sheet, self._loop = sheet, loop
        sheet.begin(Part.CALCULATION)
        sheet.describe("среда", loop.medium.title)
        flow = loop.flow and sheet.given(terms.MASS_FLOW if is_mass(loop.flow) else terms.FLOW, loop.flow)
        load = loop.heat_load and sheet.given(terms.HEAT_LOAD, loop.heat_load)
        self.t_supply = loop.t_supply and sheet.given(terms.T_SUPPLY, loop.t_supply)
        self.t_return = loop.t_return and sheet.given(terms.T_RETURN, loop.t_return)
        self.temperature = sheet.given(terms.TEMPERATURE, loop.temperature) if loop.temperature else self.t_supply
        if load:
            flow = self._flow_from_load(load)
        assert flow is not None
        self.mass_flow = flow if flow.term is terms.MASS_FLOW else None
        self.density = self._density(pressure)
        self.flow = self.as_volume(flow, terms.FLOW, "Объёмный расход определяют по формуле")
        stated = loop.medium.vapor_pressure
        self._vapor_pressure = stated and sheet.given(terms.P_VAPOR, stated)

    def as_volume(self, flow: Var, term: Term, sentence: str) -> Var:
        """A volume flow as it is; a mass flow through a step."""
        if flow.term.unit.dimension is Dimension.VOLUME_FLOW:
            return flow
        return self._sheet.step(sentence, term, flow / self.density)

    def vapor_pressure(self) -> Var | None:
        """kPa absolute, if it is known; a computed one is announced the first time."""
        if self._vapor_pressure is None and self._loop.medium.is_water and self.temperature:
            value = water.saturation_pressure(self.temperature.value)
            self._vapor_pressure = self._sheet.introduce(
                f"Абсолютное давление насыщенного водяного пара при {self.temperature.amount} составляет",
                Var(terms.P_VAPOR, value),
                IF97.at(),
            )
        return self._vapor_pressure

    def _flow_from_load(self, load: Var) -> Var:
        assert self.t_supply
        assert self.t_return
        stated = self._loop.medium.heat_capacity
        heat_capacity = (
            self._sheet.given(terms.HEAT_CAPACITY, stated)
            if stated
            else Var(terms.HEAT_CAPACITY, water.HEAT_CAPACITY, given=True)
        )
        colder, warmer = sorted([self.t_supply, self.t_return], key=lambda temperature: temperature.value)
        return self._sheet.step(
            "Массовый расход теплоносителя определяют по тепловой нагрузке по формуле",
            terms.MASS_FLOW,
            3600 * load / (heat_capacity * (warmer - colder)),
        )

    def _density(self, pressure: float | None) -> Var:
        if stated := self._loop.medium.density:
            return self._sheet.given(terms.DENSITY, stated)
        if self.mass_flow is None:
            term = terms.DENSITY.meaning_as("плотность воды, принятая при объёмном расходе")
            return self._sheet.record(Var(term, _CONVENTIONAL_DENSITY, given=True))
        assert self.temperature
        return self._sheet.introduce(
            f"Плотность воды при {self.temperature.amount} {'и давлении на входе ' if pressure else ''}составляет",
            Var(terms.DENSITY, water.density(self.temperature.value, pressure)),
            IF97.at(),
        )
