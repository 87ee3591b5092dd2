"""The plant's inputs as variables: each is listed among the inputs, or else among the assumptions."""

from collections.abc import Mapping
from dataclasses import dataclass

from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import CELSIUS, KPA, KW, M3, METRE, ONE, Quantity, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.losses import loss_name
from kvreport.network.conditions import T_BREAK, T_INDOOR
from kvreport.network.plant import Circuit, Plant

_APPROACH = 5.0
_CIRCULATION, _T_IDLE_RETURN, _T_CIRCULATION = 0.1, 55.0, 50.0
#: kPa: the least design pressure of a water network (СП 124.13330.2012, 10.6 б).
_LEAST_DESIGN_PRESSURE = 1000.0


@dataclass(frozen=True)
class Assumption:
    """A default that was taken; `key` overrides it."""

    variable: Var
    key: str


@dataclass(frozen=True)
class Range:
    """Gauge pressures; one variable twice if the case gives one pressure."""

    low: Var
    high: Var


@dataclass(frozen=True)
class InletPressures:
    supply: Range
    back: Range
    guaranteed: Var | None


@dataclass(frozen=True)
class Subject:
    """Names the terms of one loop: its `index` goes into their symbols, and its tag into their meanings."""

    tag: str
    index: str

    def term(self, base: str, index: str, meaning: str, unit: Unit = ONE) -> Term:
        return Term(Symbol(base, ".".join(filter(None, [index, self.index]))), f"{meaning} ({self.tag})", unit)


@dataclass(frozen=True)
class RoomHeating:
    """A heating or ventilation system. A dependent one has no `approach`."""

    t_supply: Var
    t_return: Var
    approach: Var | None
    height: Var | None
    volume: Var | None
    p_max: Var | None


@dataclass(frozen=True)
class HotWater:
    """A one-stage heater has no `t_circulation`."""

    summer_load: Var
    circulation: Var
    t_idle_return: Var
    t_circulation: Var | None
    first_stage: Var | None


@dataclass(frozen=True)
class CircuitGivens(Subject):
    circuit: Circuit
    load: Var
    system: RoomHeating | HotWater
    dp_valve: Var | None
    losses: Mapping[str, Var]


@dataclass(frozen=True)
class RegulatorGivens(Subject):
    setpoint: Var | None
    losses: Mapping[str, Var]


def temperature(base: str, index: str, meaning: str) -> Term:
    return Term(Symbol(base, index), meaning, CELSIUS)


def pressure(base: str, index: str, meaning: str) -> Term:
    return Term(Symbol(base, index), meaning, KPA)


class Givens:
    """Lists the inputs on the sheet as it is made. Loops are kept by their tags."""

    def __init__(self, sheet: Worksheet, plant: Plant) -> None:
        self._sheet, self.plant, network = sheet, plant, plant.network
        self.assumptions: list[Assumption] = []
        self.t_supply = sheet.given(
            temperature("τ", "1", "расчётная температура в подающем трубопроводе"), network.t_supply
        )
        self.t_return = sheet.given(
            temperature("τ", "2", "расчётная температура в обратном трубопроводе"), network.t_return
        )
        at_break = temperature("τ", "1.и", "температура в подающем трубопроводе в точке излома")
        self.t_break = self.or_assumed(at_break, network.t_break, T_BREAK, "t_break")
        in_summer = temperature("τ", "1.л", "температура в подающем трубопроводе летом")
        self.t_summer = self.or_assumed(in_summer, network.summer.t_supply, self.t_break.value, "summer.t_supply")
        self.t_outdoor = sheet.given(
            temperature("t", "н", "расчётная температура наружного воздуха"), network.t_outdoor
        )
        indoors = temperature("t", "в", "температура воздуха в помещениях")
        self.t_indoor = self.or_assumed(indoors, network.t_indoor, T_INDOOR, "t_indoor")

        self.winter = self._pressures(network.p_supply, network.p_return, network.dp_available, None)
        self.summer = self.winter
        if (summer := network.summer).has_pressures:
            self.summer = self._pressures(summer.p_supply, summer.p_return, summer.dp_available, self.winter)
        rated = max(network.highest_supply.gauge, _LEAST_DESIGN_PRESSURE)
        self.p_design = self.or_assumed(
            pressure("P", "расч", "расчётное давление сети"), network.p_design, rated, "p_design"
        )
        self.losses_supply = self._losses(network.losses_supply, "под", "на вводе, подающий трубопровод")
        self.losses_return = self._losses(network.losses_return, "обр", "на вводе, обратный трубопровод")

        self.back_pressure = None
        if held := plant.back_pressure:
            self.back_pressure = sheet.given(pressure("P", "пп", f"уставка подпора ({held.tag})"), held.p_in, "gauge")
        self.regulators = {}
        for number, regulator in enumerate(plant.regulators, 1):
            subject = Subject(regulator.tag, f"р{number}")
            setpoint = self.optional(subject.term("ΔP", "уст", "уставка", KPA), regulator.setpoint)
            losses = self._losses(regulator.losses, subject.index, f"за регулятором {regulator.tag}")
            self.regulators[regulator.tag] = RegulatorGivens(subject.tag, subject.index, setpoint, losses)
        self.circuits = {circuit.tag: self._circuit(circuit, n) for n, circuit in enumerate(plant.circuits, 1)}

    def optional(self, term: Term, stated: Quantity | None) -> Var | None:
        return self._sheet.given(term, stated, "gauge") if stated else None

    def or_assumed(self, term: Term, stated: Quantity | float | None, default: float, key: str) -> Var:
        if stated is not None:
            return self._sheet.given(term, stated, "gauge")
        return self.assume(Var(term, default, given=True), key)

    def assume(self, variable: Var, key: str) -> Var:
        self.assumptions.append(Assumption(variable, key))
        return variable

    def _range(self, pressures: tuple[Quantity, ...], index: str, meaning: str) -> Range:
        if pressures[0].value == pressures[-1].value:
            only = self._sheet.given(pressure("P", index, meaning), pressures[0], "gauge")
            return Range(only, only)
        return Range(
            self._sheet.given(pressure("P", f"{index}.min", f"наименьшее {meaning}"), pressures[0], "gauge"),
            self._sheet.given(pressure("P", f"{index}.max", f"наибольшее {meaning}"), pressures[-1], "gauge"),
        )

    def _pressures(
        self,
        supply: tuple[Quantity, ...] | None,
        back: tuple[Quantity, ...] | None,
        guaranteed: Quantity | None,
        winter: InletPressures | None,
    ) -> InletPressures:
        """The summer's, if the `winter`'s are given to stand in for what it lacks."""
        index, when = (".л", " летом") if winter else ("", "")
        ranges = [winter.supply, winter.back] if winter else []
        if supply:
            ranges[:1] = [self._range(supply, f"1{index}", f"давление в подающем трубопроводе{when}")]
        if back:
            ranges[1:] = [self._range(back, f"2{index}", f"давление в обратном трубопроводе{when}")]
        drop = self.optional(pressure("ΔP", f"гар{index}", f"гарантированный перепад давления{when}"), guaranteed)
        return InletPressures(ranges[0], ranges[1], drop)

    def _losses(self, losses: Mapping[str, Quantity], index: str, where: str) -> dict[str, Var]:
        return {
            key: self._sheet.given(pressure("ΔP", f"{index}.{number}", f"потери {where}: {loss_name(key)}"), loss)
            for number, (key, loss) in enumerate(losses.items(), 1)
        }

    def _circuit(self, circuit: Circuit, number: int) -> CircuitGivens:
        subject = Subject(circuit.tag, f"к{number}")
        self._sheet.describe(f"контур {number} ({circuit.tag})", circuit.system.title)
        load = self._sheet.given(subject.term("Q", "", "тепловая нагрузка", KW), circuit.heat_load)
        system: RoomHeating | HotWater
        if circuit.system.heats_rooms:
            system = self._room_heating(subject, circuit)
        else:
            system = self._hot_water(subject, circuit, load)
        dp_valve = self.optional(subject.term("ΔP", "кл", "расчётный перепад на клапане", KPA), circuit.dp_valve)
        losses = self._losses(circuit.losses, subject.index, f"в контуре {circuit.tag}")
        return CircuitGivens(subject.tag, subject.index, circuit, load, system, dp_valve, losses)

    def _room_heating(self, subject: Subject, circuit: Circuit) -> RoomHeating:
        system, term = circuit.system, subject.term
        t_supply = self.optional(term("t", "1", "температура воды, поступающей в систему", CELSIUS), system.t_supply)
        t_return = self.optional(term("t", "2", "температура воды после системы", CELSIUS), system.t_return)
        assert t_supply
        assert t_return
        approach = None
        if system.connection == "independent":
            # A difference of temperatures is the same figure in kelvins.
            stated = system.approach.magnitude if system.approach else None
            meaning = "разность температур сетевой воды и воды системы"
            approach = self.or_assumed(term("δt", "", meaning, CELSIUS), stated, _APPROACH, "system.approach")
        return RoomHeating(
            t_supply,
            t_return,
            approach,
            self.optional(term("H", "", "высота системы", METRE), system.height),
            self.optional(term("V", "", "объём воды в системе", M3), system.volume),
            self.optional(term("P", "доп", "допустимое давление в системе", KPA), system.p_max),
        )

    def _hot_water(self, subject: Subject, circuit: Circuit, load: Var) -> HotWater:
        system, term = circuit.system, subject.term
        summer_load = self.optional(term("Q", "л", "тепловая нагрузка летом", KW), system.summer_load)
        share = term("k", "", "доля нагрузки, которую теряет циркуляция")
        circulation = self.or_assumed(share, system.circulation, _CIRCULATION, "system.circulation")
        idle = term("τ", "ц", "температура сетевой воды после подогревателя без водоразбора", CELSIUS)
        t_idle_return = self.or_assumed(idle, system.t_idle_return, _T_IDLE_RETURN, "system.t_idle_return")
        t_circulation = first_stage = None
        if system.connection == "two-stage":
            returning = term("t", "ц", "температура циркуляционной воды", CELSIUS)
            t_circulation = self.or_assumed(returning, system.t_circulation, _T_CIRCULATION, "system.t_circulation")
            loss = term("ΔP", "I", "потери в первой ступени подогревателя", KPA)
            first_stage = self.or_assumed(loss, system.first_stage, 0.0, "system.first_stage")
        return HotWater(summer_load or load, circulation, t_idle_return, t_circulation, first_stage)
