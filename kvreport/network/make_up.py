"""Make-up of an independent system from the network's return."""

from dataclasses import dataclass

from kvreport.formula.expr import Expr, Var, maximum
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KPA, M3_H, M_WATER, Dimension, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.sources import IF97
from kvreport.network.givens import Givens, RoomHeating, Subject
from kvreport.network.paths import boiling_pressure
from kvreport.network.plant import Circuit, MakeUp
from kvreport.network.sources import SP_510

#: The weight of a metre of water.
METRE_OF_WATER = Var(
    Term(Symbol("γ"), "давление столба воды высотой 1\u00a0м", Unit("кПа/м", Dimension.NONE)),
    M_WATER.factor,
    given=True,
)
_FILLING_HOURS = 5.0
#: Metres of water above the top of the system, and kPa above boiling there.
_SPARE_HEAD, _ABOVE_BOILING = 10.0, 50.0
#: kPa: the default of `dp_reserve`.
_RESERVE = 50.0


@dataclass(frozen=True)
class Filling:
    """`feed` is the lowest pressure ahead of the reducer, with the pump's head; it must reach `required`."""

    make_up: MakeUp
    filled: Circuit
    flow: Var
    setpoint: Var
    pump_head: Var | None
    feed: Var
    required: Var


def lowest_return(givens: Givens) -> Var:
    """The network's own, of all modes."""
    return min(givens.winter.back.low, givens.summer.back.low, key=lambda pressure: pressure.value)


def write_filling(sheet: Worksheet, givens: Givens, make_up: MakeUp, filled: Circuit, number: int) -> Filling:
    own, system = Subject(make_up.tag, f"п{number}"), givens.circuits[filled.tag].system
    assert isinstance(system, RoomHeating)
    assert system.volume
    assert system.height
    pump_head = givens.optional(own.term("ΔP", "н", "напор подпиточного насоса", KPA), make_up.system.pump_head)
    reserve = own.term("ΔP", "min", "наименьший перепад на регуляторе подпитки", KPA)
    reserve_drop = givens.or_assumed(reserve, make_up.system.dp_reserve, _RESERVE, "system.dp_reserve")

    sheet.say(
        f"Систему контура {filled.tag} подпитывает из обратного трубопровода сети регулятор {own.tag}.",
        SP_510.at("пункт 5.10"),
    )
    flow = sheet.step(
        "Его расход должен заполнить систему за 5\u00a0ч",
        own.term("Q", "", "расход подпитки", M3_H),
        system.volume / _FILLING_HOURS,
        SP_510.at("пункт 8.3.7"),
    )
    sentence = "Уставка должна на 10\u00a0м вод.\u00a0ст. превышать статическое давление системы"
    head: Expr = METRE_OF_WATER * (system.height + _SPARE_HEAD)
    if (boiling := boiling_pressure(system.t_supply.value)) > 0:
        vapor = sheet.introduce(
            f"Избыточное давление насыщенного пара при {system.t_supply.amount} составляет",
            Var(own.term("P", "нас", "избыточное давление насыщенного пара", KPA), boiling),
            IF97.at(),
        )
        sentence += " и держать в её верхней точке запас 50\u00a0кПа до вскипания"
        head = maximum(head, METRE_OF_WATER * system.height + vapor + _ABOVE_BOILING)
    setpoint = sheet.step(sentence, own.term("P", "уст", "уставка подпитки", KPA), head, SP_510.at("пункт 6.8"))
    required = sheet.step(
        "Давление, которое нужно перед регулятором подпитки, определяют по формуле",
        own.term("P", "тр", "требуемое давление перед регулятором подпитки", KPA),
        setpoint + reserve_drop,
    )
    feed = lowest_return(givens)
    if pump_head:
        term = own.term("P", "вх", "наименьшее давление перед регулятором подпитки", KPA)
        feed = sheet.step("Наименьшее давление за подпиточным насосом определяют по формуле", term, feed + pump_head)
    return Filling(make_up, filled, flow, setpoint, pump_head, feed, required)
