"""Systems that mix their own return into the network's water: the mixing ratio and the pump's flow."""

from dataclasses import dataclass

from kvreport.formula.expr import Var
from kvreport.formula.units import KG_H
from kvreport.formula.worksheet import Worksheet
from kvreport.network.givens import CircuitGivens, Givens, RoomHeating
from kvreport.network.plant import MixingCircuit
from kvreport.network.sources import SP_510

_PUMP_MARGIN = 1.1


@dataclass(frozen=True)
class Mixing:
    """Flows are in kg/h. `common_flow` is a three-way valve's; its pump cannot stand in the bridge."""

    ratio: Var
    pump_in_line: Var
    pump_in_bridge: Var | None = None
    common_flow: Var | None = None


def write_mixing(sheet: Worksheet, givens: Givens, own: CircuitGivens, design_flow: Var) -> Mixing | None:
    """None for a circuit that mixes nothing. A three-way valve ahead of a heat exchanger mixes its heating water."""
    system, three_way = own.system, isinstance(own.circuit, MixingCircuit)
    if not isinstance(system, RoomHeating) or (system.approach and not three_way):
        return None
    excess = givens.t_supply - system.t_supply
    if system.approach:
        excess -= system.approach
    clause = SP_510.at("пункт 8.3.4")
    ratio = sheet.step(
        f"Коэффициент смешения контура {own.tag} определяют по формуле",
        own.term("u", "", "коэффициент смешения"),
        excess / (system.t_supply - system.t_return),
        clause,
    )
    in_line = sheet.step(
        "Подачу смесительного насоса на подающем или обратном трубопроводе системы определяют по формуле",
        own.term("G", "н", "подача насоса на трубопроводе системы", KG_H),
        _PUMP_MARGIN * design_flow * (1 + ratio),
        clause,
    )
    if three_way:
        common = sheet.step(
            "Трёхходовой клапан выбирают по расходу через его общий патрубок, который определяют по формуле",
            own.term("G", "см", "расход смешанной воды", KG_H),
            design_flow * (1 + ratio),
        )
        return Mixing(ratio, in_line, common_flow=common)
    in_bridge = sheet.step(
        "Подачу насоса на перемычке определяют по формуле",
        own.term("G", "нп", "подача насоса на перемычке", KG_H),
        _PUMP_MARGIN * design_flow * ratio,
        clause,
    )
    return Mixing(ratio, in_line, in_bridge)
