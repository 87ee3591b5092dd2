"""A regulator that serves several circuits: their total flow, and the drop of the one that needs most."""

from collections.abc import Mapping, Sequence

from kvreport.formula.blocks import Column, Part, Table
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import Const, Expr, Var, evaluate, less, maximum, total
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import REF
from kvreport.formula.units import ATMOSPHERE, KG_H, KG_M3, KPA, M3_H, Quantity, Unit
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.methods.common.glossary import FLOW, MASS_FLOW, P_ATMOSPHERE
from kvreport.methods.makers.inlet import Inlet
from kvreport.methods.makers.links import DP_EXCESS, Consumer, Feed, Link
from kvreport.methods.makers.sources import RDT_GUIDE
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

DP_NEEDED = Term(Symbol("ΔP", "к"), "перепад давления на контуре с наибольшими потерями", KPA, Value.DP_CIRCUIT)
_DP_HELD = Term(
    Symbol("ΔP", "к.ф"), "фактический перепад давления на обслуживаемых контурах", KPA, Value.DP_CIRCUIT_HELD
)
_SETPOINT_NEEDED = Term(Symbol("ΔP", "12.тр"), "требуемая уставка", KPA)
SUM_OF_LOSSES = "Уставку регулятора, равную сумме потерь давления между точками 1 и 2, определяют по формуле"
_P_END = Term(Symbol("P", "т2.абс"), "абсолютное давление в точке 2", KPA, Value.P_CIRCUIT_END)
_P_HIGHEST = Term(Symbol("P", "max"), "наибольшее абсолютное давление в контурах", KPA, Value.P_CIRCUIT_MAX)


def record_pressures(sheet: Worksheet, inlet: Inlet, ahead: Sequence[Var], p_return: Var | None, setpoint: Var) -> None:
    """The pressures that the circuits get; `ahead` are the drops from the regulator's inlet to their end."""
    if (start := inlet.pressure or p_return) is None:
        return
    end = sheet.step(
        "Абсолютное давление в точке 2, в конце обслуживаемых контуров, определяют по формуле",
        _P_END,
        less(start + P_ATMOSPHERE, ahead if inlet.pressure else []),
    )
    if inlet.highest:
        sheet.record(Var(_P_HIGHEST, max(inlet.highest.value + P_ATMOSPHERE.value, end.value + setpoint.value)))


def require_setpoint(sheet: Worksheet, stated: Var, losses: Expr) -> None:
    """Fail the loop if the setpoint that the case states does not cover the `losses` between the impulse points."""
    sentence = "Требуемую уставку, равную сумме потерь давления между точками 1 и 2, определяют по формуле"
    enough = compare(stated, "≥", sheet.step(sentence, _SETPOINT_NEEDED, losses, RDT_GUIDE.at("раздел 3")))
    advice = "При заданной уставке расчётный расход не пройдёт. Следует повысить её или убрать ключ setpoint."
    if not enough:
        raise LoopFailedError(Rule.SETPOINT, advice, enough)
    sheet.check(judge(Rule.SETPOINT, enough, advice))


def feed_of(tag: str, values: Mapping[str, float]) -> Feed | None:
    """What a regulator with these results holds for its circuits, if its calculation got that far."""
    if "dp_circuit_held" not in values:
        return None
    end, highest = (values[key] - ATMOSPHERE if key in values else None for key in ("p_circuit_end", "p_circuit_max"))
    return Feed(tag, values["dp_circuit_held"], values["setpoint"], end, highest)


def hottest(temperatures: Sequence[Quantity | None]) -> Quantity | None:
    """None unless every circuit has one."""
    known = [temperature for temperature in temperatures if temperature]
    return max(known, key=lambda temperature: temperature.value) if known and len(known) == len(temperatures) else None


def _term(letter: str, consumer: Consumer, meaning: str, unit: Unit) -> Term:
    return Term(Symbol(letter, f"к{consumer.number}"), f"{meaning} {consumer.tag}", unit)


class Consumers:
    """Lists the served circuits among the inputs."""

    def __init__(self, sheet: Worksheet, link: Link) -> None:
        self._sheet, self._link = sheet, link
        # Volumes at different temperatures do not add up, so one mass flow makes the sum a mass flow.
        by_mass = any(consumer.mass_flow for consumer in link.consumers)
        flows = [self._flow(consumer, by_mass) for consumer in link.consumers]
        self._needs = [
            sheet.given(_term("ΔP", consumer, "требуемый перепад давления на контуре", KPA), consumer.need)
            for consumer in link.consumers
            if consumer.need
        ]
        sheet.begin(Part.CALCULATION)
        self.flow = sheet.step(
            "Расход через регулятор равен сумме расходов обслуживаемых контуров",
            MASS_FLOW if by_mass else FLOW,
            total(flows),
        )

    def _flow(self, consumer: Consumer, by_mass: bool) -> Expr:
        if consumer.mass_flow:
            return self._sheet.given(_term("G", consumer, "массовый расход контура", KG_H), consumer.mass_flow)
        volume = self._sheet.given(_term("Q", consumer, "расход контура", M3_H), consumer.flow)
        if not by_mass:
            return volume
        return volume * self._sheet.given(_term("ρ", consumer, "плотность среды в контуре", KG_M3), consumer.density)

    def setpoint(self, term: Term, common: Sequence[Var], stated: Var | None) -> tuple[Var, Var]:
        """The setpoint and the drop that it leaves across the circuits; `common` are the losses ahead of them."""
        sheet, held = self._sheet, self._link.held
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
        elif held is None or holds(held[1], "≤", evaluate(own)):
            setpoint, across = sheet.step(SUM_OF_LOSSES, term, own, RDT_GUIDE.at("раздел 3")), needed
            sheet.record(Var(_DP_HELD, needed.value))
        else:
            sheet.step("Уставку, которой хватило бы в этом режиме, определяют по формуле", _SETPOINT_NEEDED, own)
            setpoint = sheet.introduce(
                f"Регулятор настраивают один раз, по режиму «{held[0]}», где требуется наибольшая уставка:",
                Var(term, held[1]),
            )
            across = sheet.step(sentence, _DP_HELD, less(setpoint, common))
        sheet.add(self._table(across))
        return setpoint, across

    def _table(self, across: Var) -> Table:
        consumers = self._link.consumers
        rows = []
        for consumer in consumers:
            excess = evaluate(across - consumer.need)
            role = "Избыток гасит арматура контура" if excess else "Определяет уставку"
            rows.append(
                (
                    consumer.tag + (f", режим «{consumer.mode}»" if consumer.mode else ""),
                    number(consumer.need),
                    number(excess),
                    role if consumer.need else "Контур со своим насосом",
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
