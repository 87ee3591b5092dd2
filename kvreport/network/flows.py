"""The network water that each circuit takes on a given day."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from kvreport.formula.blocks import Citation
from kvreport.formula.comparison import holds
from kvreport.formula.expr import Expr, Var, as_expr, evaluate, maximum, total
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import CELSIUS, KG_H, KJ_KG_K
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics import water
from kvreport.inputs.problems import Flaw
from kvreport.network.chart import Weather, radiator_return
from kvreport.network.givens import CircuitGivens, Givens, HotWater, RoomHeating
from kvreport.network.plant import ImpossibleSystemError
from kvreport.network.sources import SP_510
from kvreport.network.systems import T_COLD, T_HOT

HEAT_CAPACITY = Var(Term(Symbol("c"), "удельная теплоёмкость воды", KJ_KG_K), water.HEAT_CAPACITY, given=True)

#: °C. Network water leaves a one-stage heater at the one, and a first stage at no less than the other.
_T_ONE_STAGE, _T_FIRST_STAGE = 30.0, 15.0
#: °C by which heated water stays below the heating water at either end of a stage.
_STAGE_APPROACH = 5.0


@dataclass(frozen=True)
class Draw:
    """What one working circuit takes: kg/h of network water, which leaves it at `t_leaving` °C."""

    flow: Var
    t_leaving: float
    #: kW, of which `first_stage_load` is taken from the plant's return.
    load: float
    first_stage_load: float = 0.0


@dataclass(frozen=True)
class Flows:
    """Circuits and regulators are kept by their tags; those that are off are left out."""

    weather: Weather
    draws: Mapping[str, Draw]
    regulators: Mapping[str, Var]
    #: None if the whole plant is off.
    inlet: Var | None

    def t_mixed(self, tags: Iterable[str]) -> float:
        """°C of what these circuits return together, ahead of any first stage."""
        draws = [self.draws[tag] for tag in tags if tag in self.draws]
        return sum(draw.flow.value * draw.t_leaving for draw in draws) / sum(draw.flow.value for draw in draws)

    @property
    def t_return(self) -> float:
        """°C of what goes back to the network."""
        assert self.inlet
        taken = sum(draw.first_stage_load for draw in self.draws.values())
        return self.t_mixed(self.draws) - 3600 * taken / (water.HEAT_CAPACITY * self.inlet.value)


def carrying(load: Expr, warm: Expr, cool: Expr | float) -> Expr:
    """kg/h of water that gives up `load` kW between two temperatures."""
    return 3600 * load / (HEAT_CAPACITY * (warm - cool))


def summed(sheet: Worksheet, sentence: str, term: Term, parts: Sequence[Var], citation: Citation | None = None) -> Var:
    """A sum of one term needs no step."""
    return parts[0] if len(parts) == 1 else sheet.step(sentence, term, total(parts), citation)


def _require_warmer(own: CircuitGivens, weather: Weather, leaving: Var) -> None:
    if holds(weather.t_supply.value, "≤", leaving.value):
        message = (
            f"system: при температуре сети {weather.t_supply.amount} («{weather.name}») система не получит тепла: "
            f"сетевая вода должна выходить из неё с температурой {leaving.amount}; проверьте температуры и t_break"
        )
        raise ImpossibleSystemError(own.tag, Flaw(("system",), message))


def require_reachable(givens: Givens, own: CircuitGivens, system: RoomHeating) -> None:
    """A system's temperatures are judged at the design point only."""
    approach = system.approach.value if system.approach else 0.0
    if holds(system.t_supply.value + approach, ">", givens.t_supply.value):
        through = f" через теплообменник с недогревом {system.approach.amount}" if system.approach else ""
        message = (
            f"system.t_supply: сеть с температурой {givens.t_supply.amount}{through} нагреет воду системы не выше "
            f"чем до {CELSIUS.show(givens.t_supply.value - approach)}, а задано {system.t_supply.amount}"
        )
        raise ImpossibleSystemError(own.tag, Flaw(("system", "t_supply"), message))
    if system.t_return.value <= givens.t_indoor.value:
        message = f"обратная вода ({system.t_return.amount}) не теплее воздуха в помещениях ({givens.t_indoor.amount})"
        raise ImpossibleSystemError(own.tag, Flaw(("system", "t_return"), f"system.t_return: {message}"))


def _leaving(givens: Givens, own: CircuitGivens, system: RoomHeating, weather: Weather) -> Expr:
    if weather.is_design:
        return system.t_return + system.approach if system.approach else system.t_return
    indoor, share = givens.t_indoor, weather.share
    assert share
    if own.circuit.system.kind == "heating":
        own_return = radiator_return(indoor, system.t_supply, system.t_return, share)
    else:
        own_return = indoor + (system.t_return - indoor) * share
    return own_return + system.approach * share if system.approach else own_return


def room_heating(
    sheet: Worksheet, givens: Givens, own: CircuitGivens, system: RoomHeating, weather: Weather
) -> tuple[Draw, Var]:
    """The draw of a heating or ventilation system, and the temperature at which it leaves."""
    assert weather.share
    leaving = _leaving(givens, own, system, weather)
    if not isinstance(leaving, Var):
        leaving = sheet.step(
            f"Температуру сетевой воды после контура {own.tag} определяют по формуле",
            weather.term("τ", "2", "температура сетевой воды после контура", CELSIUS, own),
            leaving,
        )
    _require_warmer(own, weather, leaving)
    load = own.load if weather.is_design else weather.share * own.load
    flow = sheet.step(
        f"Расход сетевой воды через контур {own.tag} определяют по формуле",
        weather.term("G", "", "расход сетевой воды", KG_H, own),
        carrying(load, weather.t_supply, leaving),
    )
    return Draw(flow, leaving.value, evaluate(load)), leaving


def _one_stage(sheet: Worksheet, own: CircuitGivens, system: HotWater, weather: Weather) -> Draw:
    load = own.load if weather.share else system.summer_load
    flow = sheet.step(
        f"Расход сетевой воды через водоподогреватель {own.tag} при её охлаждении до 30\u00a0°C определяют по формуле",
        weather.term("G", "", "расход сетевой воды", KG_H, own),
        carrying(load, weather.t_supply, _T_ONE_STAGE),
        SP_510.at("пункты Г.3, Г.4"),
    )
    return Draw(flow, _T_ONE_STAGE, load.value)


def _heating_return(sheet: Worksheet, weather: Weather, heating: Sequence[tuple[Var, Var]]) -> tuple[Var, Var]:
    """The flow and the temperature of the water that heats the first stage, from those of each system."""
    if len(heating) == 1:
        return heating[0]
    flow = sheet.step(
        "Первую ступень водоподогревателя греет обратная вода отопления и вентиляции. Её расход определяют по формуле",
        weather.term("G", "о", "расход на отопление и вентиляцию", KG_H),
        total(flow for flow, _ in heating),
    )
    return flow, sheet.step(
        "Её среднюю температуру определяют по формуле",
        weather.term("τ", "о", "температура обратной воды отопления и вентиляции", CELSIUS),
        total(flow * leaving for flow, leaving in heating) / flow,
    )


def _two_stage(
    sheet: Worksheet, own: CircuitGivens, system: HotWater, weather: Weather, heating_flow: Expr, t_heating: Var
) -> Draw:
    assert system.t_circulation
    loss, rise, supply = system.circulation, T_HOT - T_COLD, weather.t_supply
    share = sheet.step(
        f"Первая ступень водоподогревателя {own.tag} греет воду от 5\u00a0°C до температуры на 5\u00a0°C ниже греющей, "
        "а вторая догревает её до 65\u00a0°C и несёт циркуляцию. Долю второй ступени в нагрузке определяют по формуле",
        weather.term("s", "", "доля второй ступени в нагрузке", of=own),
        loss + (1 - loss) * maximum(0, (T_HOT - (t_heating - _STAGE_APPROACH)) / rise),
        SP_510.at("пункты 5.25, Д.2, Д.3"),
    )
    entering = sheet.step(
        "Температуру нагреваемой воды перед второй ступенью, после смешения с циркуляционной, определяют по формуле",
        weather.term("t", "см", "температура нагреваемой воды перед второй ступенью", CELSIUS, own),
        T_HOT - share / (loss / (T_HOT - system.t_circulation) + (1 - loss) / rise),
    )
    leaving = sheet.step(
        "Наименьшую температуру сетевой воды после второй ступени определяют по формуле",
        weather.term("τ", "2", "температура сетевой воды после второй ступени", CELSIUS, own),
        maximum(t_heating, entering + _STAGE_APPROACH),
    )
    _require_warmer(own, weather, leaving)
    by_stage = sheet.step(
        "Расход, который нужен второй ступени, определяют по формуле",
        weather.term("G", "II", "расход по нагрузке второй ступени", KG_H, own),
        carrying(share * own.load, supply, leaving),
    )
    flow = sheet.step(
        f"Расход через клапан {own.tag} должен быть и таким, чтобы сетевая вода после первой ступени "
        "была не холоднее 15\u00a0°C",
        weather.term("G", "", "расход сетевой воды", KG_H, own),
        maximum(
            by_stage,
            (3600 * own.load / HEAT_CAPACITY - heating_flow * (t_heating - _T_FIRST_STAGE)) / (supply - _T_FIRST_STAGE),
        ),
        SP_510.at("пункт Д.5"),
    )
    second = share.value * own.load.value
    t_leaving = supply.value - 3600 * second / (water.HEAT_CAPACITY * flow.value)
    return Draw(flow, t_leaving, own.load.value, own.load.value - second)


def _hot_water(
    sheet: Worksheet, givens: Givens, weather: Weather, heating: Sequence[tuple[Var, Var]]
) -> dict[str, Draw]:
    staged = [givens.circuits[circuit.tag] for circuit in givens.plant.two_stage] if heating else []
    returned = _heating_return(sheet, weather, heating) if staged else None
    draws = {}
    for tag, own in givens.circuits.items():
        if not isinstance(own.system, HotWater):
            continue
        if returned is None or own not in staged:
            draws[tag] = _one_stage(sheet, own, own.system, weather)
            continue
        flow = as_expr(returned[0])
        if len(staged) > 1:
            # The heat of the return can be spent once, so several heaters share it by their loads.
            flow = flow * own.load / total(other.load for other in staged)
        draws[tag] = _two_stage(sheet, own, own.system, weather, flow, returned[1])
    return draws


def write_flows(sheet: Worksheet, givens: Givens, weather: Weather) -> Flows:
    found, heating = {}, []
    for tag, own in givens.circuits.items():
        if isinstance(own.system, RoomHeating) and weather.share:
            found[tag], leaving = room_heating(sheet, givens, own, own.system, weather)
            heating.append((found[tag].flow, leaving))
    found |= _hot_water(sheet, givens, weather, heating)
    draws = {tag: found[tag] for tag in givens.circuits if tag in found}
    if not draws:
        return Flows(weather, {}, {}, None)
    inlet = summed(
        sheet,
        "Расход сетевой воды на вводе равен сумме расходов контуров",
        weather.term("G", "", "расход сетевой воды на вводе", KG_H),
        [draw.flow for draw in draws.values()],
    )
    regulators = {}
    for branch in givens.plant.branches:
        flows = [draws[circuit.tag].flow for circuit in branch.circuits if circuit.tag in draws]
        if branch.regulator is None or not flows:
            continue
        tag = branch.regulator.tag
        regulators[tag] = inlet
        if len(flows) < len(draws):
            term = weather.term("G", "", "расход через регулятор", KG_H, givens.regulators[tag])
            regulators[tag] = summed(sheet, f"Расход через регулятор {tag} определяют по формуле", term, flows)
    return Flows(weather, draws, regulators, inlet)


def write_least_flows(sheet: Worksheet, givens: Givens, mildest: Weather | None) -> dict[str, Var]:
    """By tag. `mildest` is the last day of the heating season; a plant of hot water alone needs none."""
    least = {}
    for tag, own in givens.circuits.items():
        if isinstance(own.system, RoomHeating):
            assert mildest
            least[tag] = room_heating(sheet, givens, own, own.system, mildest)[0].flow
        else:
            least[tag] = sheet.step(
                f"Наименьший расход через клапан {tag} — зимой без водоразбора, когда греется только циркуляция",
                own.term("G", "min", "наименьший расход сетевой воды", KG_H),
                carrying(own.system.circulation * own.load, givens.t_supply, own.system.t_idle_return),
            )
    return least
