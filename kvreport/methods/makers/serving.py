"""The section that a differential pressure regulator holds: its own losses, or the circuits that it serves."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from kvreport.formula.blocks import Check, Column, Part, Table
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Const, Expr, Var, evaluate, less, maximum, total
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.units import ATMOSPHERE, CELSIUS, KG_H, KG_M3, KPA, M3_H, Quantity, Unit
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.methods.common.budget import named_losses
from kvreport.methods.common.glossary import FLOW, MASS_FLOW, P_ATMOSPHERE
from kvreport.methods.core.duty import Circuit, Duty, Feed, HeldSetpoint
from kvreport.methods.core.loop import Loop
from kvreport.methods.makers.inlet import Inlet
from kvreport.methods.makers.links import DP_EXCESS
from kvreport.methods.makers.requirement import PlacedLoop
from kvreport.methods.makers.sources import RDT_GUIDE
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

SETPOINT = Term(Symbol("ΔP", "12"), "уставка регулятора", KPA, Value.SETPOINT)
_CIRCUIT_LOSSES = ("valve", "system", "heat_exchanger")
DP_NEEDED = Term(Symbol("ΔP", "к"), "перепад давления на контуре с наибольшими потерями", KPA, Value.DP_CIRCUIT)
_DP_HELD = Term(
    Symbol("ΔP", "к.ф"), "фактический перепад давления на обслуживаемых контурах", KPA, Value.DP_CIRCUIT_HELD
)
_SETPOINT_NEEDED = Term(Symbol("ΔP", "12.тр"), "требуемая уставка", KPA)
SUM_OF_LOSSES = "Уставку регулятора, равную сумме потерь давления между точками 1 и 2, определяют по формуле"
_P_HIGHEST = Term(Symbol("P", "max"), "наибольшее абсолютное давление в контурах", KPA, Value.P_CIRCUIT_MAX)
_P_END = Term(Symbol("P", "т2.абс"), "абсолютное давление в точке 2", KPA, Value.P_CIRCUIT_END)


def require_setpoint(sheet: Worksheet, stated: Var, losses: Expr) -> None:
    """Fail the loop if the setpoint that the case states does not cover the `losses` between the impulse points."""
    sentence = "Требуемую уставку, равную сумме потерь давления между точками 1 и 2, определяют по формуле"
    enough = compare(stated, "≥", sheet.step(sentence, _SETPOINT_NEEDED, losses, RDT_GUIDE.at("раздел 3")))
    advice = "При заданной уставке расчётный расход не пройдёт. Следует повысить её или убрать ключ setpoint."
    if not enough:
        raise LoopFailedError(Rule.SETPOINT, advice, enough)
    sheet.check(judge(Rule.SETPOINT, enough, advice))


def _write_held(sheet: Worksheet, held: HeldSetpoint | None, own: Expr) -> Var | None:
    """The setpoint of another mode, if that is above this mode's `own`."""
    if held is None or holds(held.setpoint, "≤", evaluate(own)):
        return None
    sheet.step("Уставку, которой хватило бы в этом режиме, определяют по формуле", _SETPOINT_NEEDED, own)
    lead = f"Регулятор настраивают один раз, по режиму «{held.mode}», где требуется наибольшая уставка:"
    return sheet.introduce(lead, Var(SETPOINT, held.setpoint))


class Setpoint(NamedTuple):
    value: Var
    #: The named drops that it is spent on.
    shares: list[tuple[str, Var]]
    #: What it leaves across the load.
    across: Var


class OwnSection:
    """The section between the impulse points, if the regulator's own keys describe it."""

    flow = None

    def __init__(self, sheet: Worksheet, duty: Duty[Loop]) -> None:
        self._sheet, self._held = sheet, duty.held

    def write_setpoint(self, inside: Mapping[str, Var], stated: Var | None) -> Setpoint:
        if stated is None and (held := _write_held(self._sheet, self._held, total(inside.values()))):
            return Setpoint(held, [("регулируемый участок", held)], held)
        if stated is None:
            value = self._sheet.step(SUM_OF_LOSSES, SETPOINT, total(inside.values()), RDT_GUIDE.at("раздел 3"))
            return Setpoint(value, named_losses(inside), value)
        if inside:
            require_setpoint(self._sheet, stated, total(inside.values()))
        return Setpoint(stated, [("регулируемый участок", stated)], stated)

    def feed(self, setpoint: Setpoint, inlet: Inlet, ahead: Sequence[Var], p_return: Var | None) -> Feed | None:
        return None


def _check_common_losses(sheet: Worksheet, inside: Mapping[str, Var]) -> None:
    """The losses of a regulator that stands alone are easily left in place when it is given circuits to serve."""
    if own := [key for key in _CIRCUIT_LOSSES if key in inside and inside[key].value]:
        comment = (
            f"К перепаду контуров прибавлены потери из losses регулятора: {', '.join(own)}. Если они относятся "
            "к самим контурам, то учтены дважды, и уставка завышена; их следует убрать."
        )
        sheet.check(Check.of(Rule.COMMON_LOSSES, "warning", comment=comment))


def _term(letter: str, circuit: Circuit, meaning: str, unit: Unit) -> Term:
    return Term(Symbol(letter, f"к{circuit.number}"), f"{meaning} {circuit.tag}", unit)


class ServedSection:
    """The section between the impulse points, if it is made of served circuits. Lists them among the inputs."""

    def __init__(self, sheet: Worksheet, duty: Duty[PlacedLoop]) -> None:
        self._sheet, self._duty = sheet, duty
        # Volumes at different temperatures do not add up, so one mass flow makes the sum a mass flow.
        by_mass = any(circuit.mass_flow for circuit in duty.circuits)
        sheet.begin(Part.CALCULATION)
        flows = [self._drawn(circuit, self._flow(circuit, by_mass), by_mass) for circuit in duty.circuits]
        self._needs = [
            sheet.given(_term("ΔP", circuit, "требуемый перепад давления на контуре", KPA), circuit.need)
            for circuit in duty.circuits
            if circuit.need
        ]
        self.flow = sheet.step(
            "Расход через регулятор равен сумме расходов обслуживаемых контуров",
            MASS_FLOW if by_mass else FLOW,
            total(flows),
        )

    @property
    def _t_supply(self) -> Quantity | None:
        loop = self._duty.loop
        return loop.t_supply or (None if loop.in_return else loop.temperature)

    def _drawn(self, circuit: Circuit, flow: Expr, by_mass: bool) -> Expr:
        """What a circuit takes from the network. A mixing one takes the flow that carries the same heat."""
        if not circuit.mixes:
            return flow
        network, mixed, back = self._t_supply, circuit.t_supply, circuit.t_return or self._duty.loop.t_return
        if not (network and mixed and back):
            reason = f"Не заданы t_supply и t_return регулятора и контура {circuit.tag}; принят весь расход его насоса."
            self._sheet.skip(Rule.NETWORK_SHARE, reason)
            return flow
        if network.value == mixed.value:
            return flow
        if not min(network.value, back.value) < mixed.value < max(network.value, back.value):
            comment = (
                f"Из сетевой воды при {network} и обратной при {back} контур {circuit.tag} не получит {mixed}; "
                "принят весь расход его насоса. Следует проверить температуры."
            )
            self._sheet.check(Check.of(Rule.NETWORK_SHARE, "warning", comment=comment))
            return flow
        hot = Var(Term(Symbol("τ", "1"), "температура сетевой воды", CELSIUS), network.value, given=True)
        warm, cold = (
            Var(Term(Symbol("t", f"{index}.к{circuit.number}"), f"{meaning} {circuit.tag}", CELSIUS), given.value, True)
            for index, meaning, given in (
                (1, "температура в подаче контура", mixed),
                (2, "температура обратной воды контура", back),
            )
        )
        symbol = Symbol("G" if by_mass else "Q", f"с{circuit.number}")
        return self._sheet.step(
            f"Контур {circuit.tag} подмешивает обратную воду и берёт из сети расход, который несёт ту же теплоту",
            Term(symbol, f"сетевой расход контура {circuit.tag}", KG_H if by_mass else M3_H),
            flow * (warm - cold) / (hot - cold),
        )

    def _flow(self, circuit: Circuit, by_mass: bool) -> Expr:
        if circuit.mass_flow:
            return self._sheet.given(_term("G", circuit, "массовый расход контура", KG_H), circuit.mass_flow)
        volume = self._sheet.given(_term("Q", circuit, "расход контура", M3_H), circuit.flow)
        if not by_mass:
            return volume
        return volume * self._sheet.given(_term("ρ", circuit, "плотность среды в контуре", KG_M3), circuit.density)

    def write_setpoint(self, inside: Mapping[str, Var], stated: Var | None) -> Setpoint:
        """`inside` are the losses ahead of the circuits."""
        sheet, common = self._sheet, list(inside.values())
        needed = sheet.step(
            "Регулятор рассчитывают по контуру с наибольшими суммарными потерями давления",
            DP_NEEDED,
            maximum(*self._needs) if len(self._needs) > 1 else self._needs[0] if self._needs else Const(0.0),
            RDT_GUIDE.at("раздел 2"),
        )
        own = total([*common, needed])
        sentence = "Перепад давления на обслуживаемых контурах при этой уставке определяют по формуле"
        if stated:
            require_setpoint(sheet, stated, own)
            sheet.say(f"Уставка задана: {stated}.")
            setpoint, across = stated, sheet.step(sentence, _DP_HELD, less(stated, common))
        elif held := _write_held(sheet, self._duty.held, own):
            setpoint, across = held, sheet.step(sentence, _DP_HELD, less(held, common))
        else:
            setpoint, across = sheet.step(SUM_OF_LOSSES, SETPOINT, own, RDT_GUIDE.at("раздел 3")), needed
            sheet.record(Var(_DP_HELD, needed.value))
        sheet.add(self._table(across))
        _check_common_losses(sheet, inside)
        return Setpoint(setpoint, [*named_losses(inside), ("обслуживаемые контуры", across)], across)

    def feed(self, setpoint: Setpoint, inlet: Inlet, ahead: Sequence[Var], p_return: Var | None) -> Feed | None:
        """What the circuits get. `ahead` are the drops from the regulator's inlet to the end of the circuits."""
        sheet, held = self._sheet, setpoint.value.value
        feed = Feed(self._duty.loop.tag, setpoint.across.value, held, None, None, self._t_supply)
        start = inlet.pressure or p_return
        if start is None:
            return feed
        end = sheet.step(
            "Абсолютное давление в точке 2, в конце обслуживаемых контуров, определяют по формуле",
            _P_END,
            less(start + P_ATMOSPHERE, ahead if inlet.pressure else []),
        )
        if inlet.highest:
            highest = sheet.record(Var(_P_HIGHEST, max(inlet.highest.value + ATMOSPHERE, end.value + held)))
            feed = replace(feed, p_highest=highest.value - ATMOSPHERE)
        return replace(feed, p_end=end.value - ATMOSPHERE)

    def _table(self, across: Var) -> Table:
        circuits = self._duty.circuits
        rows = []
        for circuit in circuits:
            excess = evaluate(across - circuit.need)
            role = "Избыток гасит арматура контура" if excess else "Определяет уставку"
            rows.append(
                (
                    circuit.tag + (f", режим «{circuit.mode}»" if circuit.mode else ""),
                    number(circuit.need),
                    number(excess),
                    role if circuit.need else "Контур со своим насосом",
                )
            )
        return Table(
            f"Каждый контур получает перепад {across}; избыток сверх требуемого приведён в таблице {REF}.",
            "Обслуживаемые контуры",
            (
                Column("Контур", 5, "left"),
                Column(f"Требуемый перепад, {KPA.label}", 2.6),
                Column(f"Избыток {DP_EXCESS}, {KPA.label}", 2.6),
                Column("Примечание", 5.5, "left"),
            ),
            tuple(rows),
        )
