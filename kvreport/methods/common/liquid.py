"""A liquid's flow and state at the inlet: the keys, and the steps that lead to the volume flow."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from kvreport.formula.blocks import Part
from kvreport.formula.expr import Const, Expr, Var
from kvreport.formula.terms import Term
from kvreport.formula.units import CELSIUS, Dimension, Quantity
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics import water
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Flow, HeatLoad, Temperature
from kvreport.methods.common import glossary as terms
from kvreport.methods.common.medium import PHASE_TITLES, Medium, MediumField
from kvreport.methods.common.sources import IF97, MELINDER, WATER_VISCOSITY
from kvreport.methods.common.steam_load import names_steam
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.loop import Loop

_CONVENTIONAL_DENSITY = 1000.0


def is_mass(flow: Quantity | None) -> bool:
    return flow is not None and flow.unit.dimension is Dimension.MASS_FLOW


def in_unit(term: Term, value: float, given: bool = False) -> Var:
    """A variable from a value in the base unit."""
    return Var(term, term.unit.from_base(value), given)


def scaled(factor: float, expr: Expr) -> Expr:
    """A factor that converts units, left out where it is 1."""
    return expr if factor == 1 else Const(factor) * expr


def kinematic_from_dynamic(sheet: Worksheet, term: Term, dynamic: Var, density: Var) -> Var:
    """ν = μ/ρ in the term's unit."""
    factor = 1000 * dynamic.term.unit.factor / (density.term.unit.factor * term.unit.factor)
    return sheet.step("Кинематическую вязкость определяют по формуле", term, scaled(factor, dynamic) / density)


class LiquidLoop(Loop):
    #: False if the method works with a mass flow of water as it is.
    needs_density: ClassVar[bool] = True

    medium: MediumField = about("среда", '"water"', factory=Medium)
    flow: Flow | None = about("расчётный расход", '"6 м³/ч"', None, help="объёмный или массовый")
    heat_load: HeatLoad | None = about("тепловая нагрузка", '"350 кВт"', None, help="вместо flow")
    t_supply: Temperature | None = about("температура в подающем трубопроводе", '"130 °C"', None)
    t_return: Temperature | None = about("температура в обратном трубопроводе", '"70 °C"', None)
    temperature: Temperature | None = about("температура среды на входе", '"70 °C"', None, help="по умолчанию t_supply")

    @property
    def in_return(self) -> bool:
        """Whether the equipment stands in the return line."""
        return False

    @property
    def inlet_temperature(self) -> Quantity | None:
        return self.temperature or (self.t_return if self.in_return else None) or self.t_supply

    def standing(self) -> Exposure:
        """With no heat drawn, the return warms up to the supply's temperature."""
        temperatures = (given.value for _, given in self._temperatures())
        return super().standing().raised(temperature=temperatures)

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if "heat_load" not in raw:
            yield from cls.needs(raw, "flow")
        elif "flow" in raw:
            yield Flaw(("heat_load",), "расход задан дважды: оставьте flow или heat_load")
        elif not names_steam(raw):
            for key in ("t_supply", "t_return"):
                yield from cls.needs(raw, key, "при заданной тепловой нагрузке")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if own := list(self.medium.flaws()):
            yield from (flaw.under("medium") for flaw in own)
        elif self.medium.state == "liquid":
            yield from self._liquid_flaws()
        else:
            yield from self.other_phase_flaws()

    def other_phase_flaws(self) -> Iterator[Flaw]:
        """What is wrong if the medium is no liquid; a method that takes other phases overrides this."""
        medium = self.medium
        methods = "gost-steam, iec" if medium.is_steam else "gost-gas, iec" if medium.state == "gas" else ""
        regulators = ", а для регуляторов давления — pressure-reducer и back-pressure" if methods else ""
        yield Flaw(
            ("medium",),
            f"метод {self.method} рассчитывает только жидкости, а {medium.title} — {PHASE_TITLES[medium.state]}; "
            f"{f'подходят методы {methods} и' if methods else 'подходит метод'} universal{regulators}",
        )

    def _liquid_flaws(self) -> Iterator[Flaw]:
        if self.heat_load and self.t_supply and self.t_return and self.t_supply.value == self.t_return.value:
            yield Flaw(("t_return",), "t_supply и t_return равны: расход по тепловой нагрузке определить нельзя")
        if self.medium.is_water:
            yield from self._water_flaws()
        elif self.medium.solution:
            yield from self._glycol_flaws()
        elif self.heat_load and self.medium.heat_capacity is None:
            yield Flaw(("medium",), f"при заданной тепловой нагрузке у среды нужен ключ {Medium.hint('heat_capacity')}")

    def _temperatures(self) -> Iterator[tuple[str, Quantity]]:
        return ((key, given) for key in ("temperature", "t_supply", "t_return") if (given := getattr(self, key)))

    def _water_flaws(self) -> Iterator[Flaw]:
        for key, given in self._temperatures():
            if not water.T_MIN <= given.value <= water.T_MAX:
                yield Flaw((key,), f"{key}: свойства воды известны от 0 до 350 °C, а задано {given}")
        if self.needs_density and is_mass(self.flow) and not (self.inlet_temperature or self.medium.density):
            yield Flaw(("flow",), f"чтобы найти плотность при массовом расходе, нужен ключ {self.hint('temperature')}")

    def _glycol_flaws(self) -> Iterator[Flaw]:
        medium, solution = self.medium, self.medium.solution
        assert solution
        if not (self.inlet_temperature or medium.density):
            yield Flaw(("medium",), f"чтобы найти свойства раствора, нужен ключ {self.hint('temperature')}")
        computed = medium.density is None or (self.heat_load and medium.heat_capacity is None)
        for key, given in self._temperatures():
            if given.value < solution.freezing_point or given.value > water.T_MAX:
                yield Flaw((key,), f"{key}: свойства раствора известны {solution.limits}, а задано {given}")
            elif computed and not solution.covers(given.value):
                yield Flaw(
                    (key,),
                    f"{key}: свойства раствора известны {solution.limits}, а задано {given}; "
                    f"задайте в таблице medium ключ density{' и heat_capacity' if self.heat_load else ''}",
                )


@dataclass(frozen=True)
class LiquidTerms:
    """The symbols and units in which a method prints a liquid. Flows stay in m³/h and kg/h."""

    flow: Term = terms.FLOW
    mass_flow: Term = terms.MASS_FLOW
    temperature: Term = terms.TEMPERATURE
    density: Term = terms.DENSITY
    vapor_pressure: Term = terms.P_VAPOR
    viscosity: Term = terms.VISCOSITY


_SI = LiquidTerms()


class Liquid:
    """Lists a loop's liquid among the inputs and works out its volume flow. Leaves the sheet at CALCULATION.

    Water counts as 1000 kg/m³ with a volume flow, as in the makers' guides, and has its real density with a
    mass flow. Both ways the required Kv errs on the large side. With `real_density` it has its real density
    whenever its temperature is known. `pressure` is at the inlet, kPa absolute. `flow` is for a loop that states
    none, and takes it from other loops.
    """

    def __init__(
        self,
        sheet: Worksheet,
        loop: LiquidLoop,
        pressure: float | None = None,
        notation: LiquidTerms = _SI,
        real_density: bool = False,
        flow: Var | None = None,
    ) -> None:
        self._sheet, self._medium, self._pressure, self._terms = sheet, loop.medium, pressure, notation
        sheet.begin(Part.CALCULATION)
        sheet.describe("среда", loop.medium.title)
        if loop.flow:
            flow = sheet.given(notation.mass_flow if is_mass(loop.flow) else notation.flow, loop.flow)
        load = loop.heat_load and sheet.given(terms.HEAT_LOAD, loop.heat_load)
        self.t_supply = loop.t_supply and sheet.given(terms.T_SUPPLY, loop.t_supply)
        self.t_return = loop.t_return and sheet.given(terms.T_RETURN, loop.t_return)
        self.temperature = self.t_supply
        if loop.inlet_temperature and loop.inlet_temperature is not loop.t_supply:
            self.temperature = sheet.given(notation.temperature, loop.inlet_temperature)
        if load:
            flow = self._flow_from_load(load)
        assert flow is not None
        self.mass_flow = flow if flow.term.unit.dimension is Dimension.MASS_FLOW else None
        self.density = self._density(real_density)
        self.flow = self.as_volume(flow, notation.flow, "Объёмный расход определяют по формуле")
        stated = loop.medium.vapor_pressure
        #: The vapour pressure, once it has been stated or looked up.
        self.known_vapor_pressure = stated and sheet.given(notation.vapor_pressure, stated)
        self._viscosity: Var | None = None

    def as_volume(self, flow: Var, term: Term, sentence: str) -> Var:
        """A volume flow as it is; a mass flow through a step."""
        if flow.term.unit.dimension is Dimension.VOLUME_FLOW:
            return flow
        return self._sheet.step(sentence, term, flow / scaled(self.density.term.unit.factor, self.density))

    def vapor_pressure(self) -> Var | None:
        """Absolute, if it is known; a computed one is announced the first time."""
        if self.known_vapor_pressure is None and self._medium.is_aqueous and self.temperature:
            at = max(self.temperature.value, water.T_MIN)
            lead = f"Абсолютное давление насыщенного водяного пара при {self.temperature.amount} составляет"
            if self._medium.solution:
                lead = (
                    "Давление насыщенного пара над раствором ниже, чем над водой, поэтому его принимают с запасом, "
                    f"как для воды при {CELSIUS.show_exact(at)}:"
                )
            value = in_unit(self._terms.vapor_pressure, water.saturation_pressure(at))
            self.known_vapor_pressure = self._sheet.introduce(lead, value, IF97.at())
        return self.known_vapor_pressure

    def viscosity(self) -> Var | None:
        """Kinematic, if it is known; it is listed or announced the first time."""
        self._viscosity = self._viscosity or self._find_viscosity()
        return self._viscosity

    def _find_viscosity(self) -> Var | None:
        sheet, term, solution = self._sheet, self._terms.viscosity, self._medium.solution
        if stated := self._medium.viscosity:
            if stated.unit.dimension is Dimension.KINEMATIC_VISCOSITY:
                return sheet.given(term, stated)
            return kinematic_from_dynamic(sheet, term, sheet.given(terms.DYNAMIC_VISCOSITY, stated), self.density)
        if (temperature := self.temperature) is None:
            return None
        if self._medium.is_water:
            value = in_unit(term, water.kinematic_viscosity(temperature.value, self._pressure))
            lead = f"Кинематическая вязкость воды при {temperature.amount} составляет"
            return sheet.introduce(lead, value, WATER_VISCOSITY.at())
        if solution and solution.covers(temperature.value):
            value = in_unit(term, solution.kinematic_viscosity(temperature.value))
            lead = f"Кинематическая вязкость раствора при {temperature.amount} составляет"
            return sheet.introduce(lead, value, MELINDER.at())
        return None

    def _flow_from_load(self, load: Var) -> Var:
        assert self.t_supply
        assert self.t_return
        colder, warmer = sorted([self.t_supply, self.t_return], key=lambda temperature: temperature.value)
        return self._sheet.step(
            "Массовый расход теплоносителя определяют по тепловой нагрузке по формуле",
            self._terms.mass_flow,
            3600 * load / (self._heat_capacity((colder.value + warmer.value) / 2) * (warmer - colder)),
        )

    def _heat_capacity(self, mean: float) -> Var:
        if stated := self._medium.heat_capacity:
            return self._sheet.given(terms.HEAT_CAPACITY, stated)
        if solution := self._medium.solution:
            return self._sheet.introduce(
                f"Удельная теплоёмкость раствора при средней температуре {CELSIUS.show(mean)} составляет",
                Var(terms.HEAT_CAPACITY, solution.heat_capacity(mean)),
                MELINDER.at(),
            )
        term = terms.HEAT_CAPACITY.meaning_as("удельная теплоёмкость воды, принятая в расчётах теплоснабжения")
        return Var(term, water.HEAT_CAPACITY, given=True)

    def _density(self, real: bool) -> Var:
        term, temperature, pressure = self._terms.density, self.temperature, self._pressure
        if stated := self._medium.density:
            return self._sheet.given(term, stated)
        if solution := self._medium.solution:
            assert temperature
            value = in_unit(term, solution.density(temperature.value))
            lead = f"Плотность раствора при {temperature.amount} составляет"
            return self._sheet.introduce(lead, value, MELINDER.at())
        if temperature is None or not (real or self.mass_flow):
            reason = "без учёта температуры" if self.mass_flow else "при объёмном расходе"
            term = term.meaning_as(f"плотность воды, принятая {reason}")
            return self._sheet.record(in_unit(term, _CONVENTIONAL_DENSITY, given=True))
        return self._sheet.introduce(
            f"Плотность воды при {temperature.amount} {'и давлении на входе ' if pressure else ''}составляет",
            in_unit(term, water.density(temperature.value, pressure)),
            IF97.at(),
        )
