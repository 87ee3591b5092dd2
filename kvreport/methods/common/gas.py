"""A gas, steam or a mixture at the inlet. Each property is written on the sheet when it is first used."""

from dataclasses import dataclass, replace
from functools import cached_property

from kvreport.catalog.valve import in_base
from kvreport.formula.blocks import Check, Part
from kvreport.formula.comparison import between, compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import (
    ATMOSPHERE,
    CELSIUS,
    G_MOL,
    KELVIN,
    KG_M3,
    M3_H,
    NM3_H,
    ZERO_CELSIUS,
    Dimension,
    Quantity,
)
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.hydraulics.gases import KNOWN_GASES, MOLAR_VOLUME
from kvreport.hydraulics.steam import Steam, saturation_temperature
from kvreport.methods.common import glossary
from kvreport.methods.common.gas_input import has_normal_density
from kvreport.methods.common.liquid import in_unit, kinematic_from_dynamic, scaled
from kvreport.methods.common.medium import Medium
from kvreport.methods.common.sources import IF97, WATER_VISCOSITY
from kvreport.methods.common.steam_load import SteamLoad
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

KAPPA = Term(Symbol("κ"), "показатель адиабаты", key=Value.HEAT_CAPACITY_RATIO)
_NORMAL_FLOW = Term(Symbol("Q", "н"), "расход газа при 0 °C и 101,325 кПа", NM3_H, Value.NORMAL_FLOW)
_ACTUAL_FLOW = Term(Symbol("Q", "1"), "объёмный расход при условиях на входе", M3_H, Value.ACTUAL_FLOW)
_DENSITY = Term(Symbol("ρ", "1"), "плотность среды при условиях на входе", KG_M3, Value.DENSITY)
_NORMAL_DENSITY = Term(Symbol("ρ", "н"), "плотность газа при 0 °C и 101,325 кПа", KG_M3, Value.NORMAL_DENSITY)
_COMPRESSIBILITY = Term(Symbol("Z"), "коэффициент сжимаемости газа", key=Value.COMPRESSIBILITY)
_MOLAR_MASS = Term(Symbol("M"), "молярная масса газа", G_MOL)
_T_NORMAL = Var(Term(Symbol("T", "н.у"), "нормальная температура", KELVIN), ZERO_CELSIUS, given=True)
#: kPa absolute. Above it a gas that is taken for ideal gets a warning.
_IDEAL_UP_TO = 2500.0


@dataclass(frozen=True)
class GasTerms:
    """The symbols and units in which a method prints a gas. Flows stay in kg/h and m³/h."""

    mass_flow: Term = glossary.MASS_FLOW
    normal_flow: Term = _NORMAL_FLOW
    actual_flow: Term = _ACTUAL_FLOW
    density: Term = _DENSITY
    normal_density: Term = _NORMAL_DENSITY
    compressibility: Term = _COMPRESSIBILITY


class Gas:
    """Lists the medium, its flow and its temperature. Call `enter` as soon as the inlet pressure is known."""

    def __init__(
        self,
        sheet: Worksheet,
        medium: Medium,
        flow: Quantity | SteamLoad,
        temperature: Quantity | None,
        notation: GasTerms,
    ) -> None:
        self._sheet, self._medium, self._terms = sheet, medium, notation
        self._known = KNOWN_GASES.get(medium.known or "")
        sheet.begin(Part.CALCULATION)
        sheet.describe("среда", medium.title)
        by_dimension = {Dimension.MASS_FLOW: notation.mass_flow, Dimension.NORMAL_FLOW: notation.normal_flow}
        #: As the case gives it: by mass, by normal volume or by actual volume.
        self.flow: Var
        if isinstance(flow, SteamLoad):
            self.flow = flow.write(sheet, notation.mass_flow)
        else:
            self.flow = sheet.given(by_dimension.get(flow.unit.dimension, notation.actual_flow), flow)
        term = Term(Symbol("T", "1"), glossary.TEMPERATURE.meaning, KELVIN, Value.TEMPERATURE)
        if medium.is_steam or medium.state == "mixture":
            term = replace(term, symbol=Symbol("t", "1"), unit=CELSIUS)
        self.temperature = sheet.given(term, temperature) if temperature else None
        self._stated_density = sheet.given(notation.density, medium.density) if medium.density else None
        self.is_mixture = medium.state == "mixture"
        self.has_stated_density = medium.density is not None
        #: The mass flow, once it has been stated or worked out.
        self.known_mass_flow = self.flow if self.flow.term.unit.dimension is Dimension.MASS_FLOW else None
        self.pressure: Var | None = None
        self.steam: Steam | None = None

    def enter(self, pressure: Var) -> None:
        """Take the absolute inlet pressure, and make sure that the medium can be in that state."""
        if self.pressure:
            return
        self.pressure = pressure
        if self._medium.is_steam:
            self._enter_steam(pressure)
        elif self._stated_density and self.temperature and has_normal_density(self._medium):
            self._check_stated_density(self._stated_density)

    @property
    def celsius(self) -> Var | None:
        """The temperature to hold against a valve's limit."""
        return self.temperature and Var(glossary.TEMPERATURE, in_base(self.temperature))

    @cached_property
    def normal_density(self) -> Var:
        sheet, medium, term = self._sheet, self._medium, self._terms.normal_density
        sentence = "Плотность газа при нормальных условиях определяют по формуле"
        if medium.normal_density:
            return sheet.given(term, medium.normal_density)
        if medium.molar_mass:
            return sheet.step(sentence, term, sheet.given(_MOLAR_MASS, medium.molar_mass) / MOLAR_VOLUME)
        if self._known:
            lead = f"Плотность при 0 °C и 101,325 кПа ({self._known.origin}) принимают равной"
            return sheet.introduce(lead, Var(term, self._known.normal_density, given=True))
        assert self.pressure
        density = scaled(self.density.term.unit.factor, self.density)
        return sheet.step(sentence, term, density * self.compressibility / self._compression(self.pressure))

    @cached_property
    def compressibility(self) -> Var:
        sheet, term = self._sheet, self._terms.compressibility
        if stated := self._medium.compressibility:
            return sheet.given(term, stated)
        if self._stated_density and has_normal_density(self._medium):
            sentence = "Коэффициент сжимаемости определяют по заданной плотности по формуле"
            return sheet.step(sentence, term, self._implied_compressibility(self._stated_density))
        if self.pressure and self._stated_density is None and in_base(self.pressure) > _IDEAL_UP_TO:
            comment = (
                "При таком давлении газ может заметно отличаться от идеального. "
                "Следует задать коэффициент сжимаемости (compressibility в таблице medium)."
            )
            sheet.check(Check.of(Rule.COMPRESSIBILITY, "warning", comment=comment))
        return sheet.introduce("Коэффициент сжимаемости не задан, газ считают идеальным:", Var(term, 1.0))

    @cached_property
    def density(self) -> Var:
        """At the inlet."""
        if self._stated_density:
            return self._stated_density
        assert self.pressure
        return self._density_from_state(self.pressure, self._terms.density, "на входе")

    def density_at(self, pressure: Var, term: Term, place: str) -> Var:
        """At another pressure and the same temperature; `place` reads «в конце участка»."""
        if self._stated_density is None:
            return self._density_from_state(pressure, term, place)
        assert self.pressure
        sentence = f"Плотность среды {place} определяют по формуле"
        return self._sheet.step(sentence, term, self._stated_density * (pressure / self.pressure))

    @property
    def mass_flow(self) -> Var:
        if self.known_mass_flow is None:
            density = self.normal_density if self.flow.term.unit.dimension is Dimension.NORMAL_FLOW else self.density
            formula = scaled(density.term.unit.factor, self.flow) * density
            sentence = "Массовый расход определяют по формуле"
            self.known_mass_flow = self._sheet.step(sentence, self._terms.mass_flow, formula)
        return self.known_mass_flow

    @cached_property
    def actual_flow(self) -> Var:
        """The volume flow at the inlet."""
        if self.flow.term.unit.dimension is Dimension.VOLUME_FLOW:
            return self.flow
        formula = self.mass_flow / scaled(self.density.term.unit.factor, self.density)
        sentence = "Объёмный расход при условиях на входе определяют по формуле"
        return self._sheet.step(sentence, self._terms.actual_flow, formula)

    @cached_property
    def kappa(self) -> Var | None:
        if stated := self._medium.heat_capacity_ratio:
            return self._sheet.given(KAPPA, stated)
        if self.steam:
            lead = "Показатель адиабаты пара при условиях на входе составляет"
            return self._sheet.introduce(lead, Var(KAPPA, self.steam.isentropic_exponent), IF97.at())
        if self._known:
            lead = f"Показатель адиабаты ({self._known.origin}) принимают равным"
            return self._sheet.introduce(lead, Var(KAPPA, self._known.heat_capacity_ratio, given=True))
        return None

    def viscosity(self, term: Term) -> Var | None:
        """Kinematic, at the inlet."""
        sheet, stated, dynamic_term = self._sheet, self._medium.viscosity, glossary.DYNAMIC_VISCOSITY
        if stated and stated.unit.dimension is Dimension.KINEMATIC_VISCOSITY:
            return sheet.given(term, stated)
        if stated:
            dynamic = sheet.given(dynamic_term, stated)
        elif self.steam:
            lead = "Динамическая вязкость пара при условиях на входе составляет"
            dynamic = sheet.introduce(lead, Var(dynamic_term, self.steam.viscosity), WATER_VISCOSITY.at())
        elif self._known and self.temperature:
            lead = f"Динамическая вязкость ({self._known.origin}, приведённое к температуре по Сазерленду) составляет"
            dynamic = sheet.introduce(lead, Var(dynamic_term, self._known.viscosity(self.temperature.value)))
        else:
            return None
        return kinematic_from_dynamic(sheet, term, dynamic, self.density)

    def _compression(self, pressure: Var) -> Expr:
        """How many times denser an ideal gas is at this pressure than at normal conditions."""
        assert self.temperature
        normal = in_unit(Term(Symbol("P", "н.у"), "нормальное давление", pressure.term.unit), ATMOSPHERE, given=True)
        return pressure * _T_NORMAL / (normal * self.temperature)

    def _implied_compressibility(self, density: Var) -> Expr:
        assert self.pressure
        return self.normal_density / scaled(density.term.unit.factor, density) * self._compression(self.pressure)

    def _density_from_state(self, pressure: Var, term: Term, place: str) -> Var:
        if self._medium.is_steam:
            warmest = self.temperature and max(self.temperature.value, saturation_temperature(in_base(pressure)))
            value = in_unit(term, Steam(in_base(pressure), warmest).density)
            return self._sheet.introduce(f"Плотность пара {place} составляет", value, IF97.at())
        formula = self.normal_density / scaled(term.unit.factor, self.compressibility) * self._compression(pressure)
        return self._sheet.step(f"Плотность газа {place} определяют по формуле", term, formula)

    def _enter_steam(self, pressure: Var) -> None:
        self.steam = Steam(in_base(pressure), self.temperature.value if self.temperature else None)
        saturation = saturation_temperature(in_base(pressure))
        if self.temperature is None:
            self.temperature = self._sheet.introduce(
                "Температура не задана, поэтому пар считают сухим насыщенным; при давлении на входе его температура",
                Var(replace(glossary.TEMPERATURE, symbol=Symbol("t", "1")), saturation),
                IF97.at(),
            )
        else:
            state = "сухой насыщенный" if self.steam.saturated else "перегретый"
            lead = f"Пар {state}: температура насыщения при давлении на входе"
            self._sheet.introduce(lead, Var(Term(Symbol("t", "нас"), "", CELSIUS), saturation), IF97.at())
        if stated := self._stated_density:
            advice = "Заданная плотность пара отличается от табличной более чем на 10 %. Следует проверить её."
            low, high = (stated.term.unit.from_base(share * self.steam.density) for share in (0.9, 1.1))
            self._sheet.check(
                judge(Rule.DENSITY, between(low, stated, high), advice, "warning", title="Плотность пара")
            )

    def _check_stated_density(self, density: Var) -> None:
        """Catches a normal density that was typed as the density at the inlet."""
        implied = Var(self._terms.compressibility, evaluate(self._implied_compressibility(density)))
        stated = self._medium.compressibility
        low, high = (0.95 * stated, 1.05 * stated) if stated else (0.3, 1.4)
        if not between(low, implied, high):
            raise LoopFailedError(
                Rule.DENSITY,
                "Заданная плотность не согласуется с давлением и температурой. Ключ density — плотность при "
                "условиях на входе; плотность при 0 °C и 101,325 кПа задают ключом normal_density.",
                compare(implied, "≥", low) if implied.value < low else compare(implied, "≤", high),
            )
