"""§7.3: the resistances that keep the total flow through a three-way valve as even as they can."""

import math
from dataclasses import dataclass, replace
from functools import cache

from kvreport.catalog.valve import Valve
from kvreport.formula.comparison import compare, order
from kvreport.formula.expr import Expr, Var, evaluate, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.parallel import ThreeWay
from kvreport.methods.santekhproekt import orifice, terms
from kvreport.methods.santekhproekt.requirement import kvs_of
from kvreport.methods.santekhproekt.section import Section
from kvreport.methods.santekhproekt.sources import clause
from kvreport.methods.santekhproekt.windows import OPENING, Range, second_window
from kvreport.nomenclature.values import Value

R = Term(Symbol("R"), "отношение расходов через оборудование и через байпас")
P = Term(Symbol("p"), "отношение пропускных способностей байпаса и ветви с оборудованием")
KV_BYPASS = terms.capacity("v.бп", "пропускная способность байпаса", Value.KV_BYPASS)
DP_VALVE = terms.drop("кл", "перепад давления на клапане при расчётной степени открытия", Value.DP_VALVE_DESIGN, True)
_DP_EQUIPMENT = terms.drop("то", "требуемый перепад давления на ветви с оборудованием", primed=True)
_DP_LINE = terms.drop("л", "требуемые потери давления в линии", primed=True)
_N = terms.N_EQUIPMENT
_RADICAND = Term(Symbol("B"), "подкоренное выражение")


@dataclass(frozen=True)
class Design:
    """The loop's flows and its own losses; `ratio` is R = Q1/Q2."""

    section: Section
    equipment_flow: Var
    bypass_flow: Var
    ratio: Var
    dp_line: Var
    dp_equipment: Var


class Balance:
    """The steps of §7.3 for one valve at one opening. With no sheet, only their numbers are worked out.

    Each `in_…` is the drop of an orifice, None where there is none; `p` and a Kv are None where they are infinite.
    """

    def __init__(self, sheet: Worksheet | None, design: Design, valve: Valve, a: Var, opening: Var) -> None:
        self._sheet, self._design, self._section = sheet, design, design.section
        self.kvs, self.kvs2, self.a, self.opening = kvs_of(valve), second_window(valve), a, opening
        self.dp_valve = self._step(
            "Перепад давления на клапане при этой степени открытия определяют по формуле",
            DP_VALVE,
            self._section.drop(design.equipment_flow, opening * self.kvs),
            "7.3.5",
        )
        if not self._even_ends():
            self._from_real_loss()
        self._share_the_rest()
        self._bypass()

    @property
    def network(self) -> ThreeWay:
        head = math.sqrt(self._section.available.value / self._section.density.value)
        bypass, line = (kv.value if kv else None for kv in (self.kv_bypass, self.kv_line))
        return ThreeWay(self.kvs.value, self.kvs2.value, self.kv_equipment.value, bypass, line, head)

    def _step(self, sentence: str, term: Term, expr: Expr, number: str = "", **facts: object) -> Var:
        """`facts` fill the sentence's fields, and only when it is written: printing numbers is the slow part."""
        if self._sheet is None:
            return Var(term, evaluate(expr))
        return self._sheet.step(sentence.format(**facts), term, expr, clause(number) if number else None)

    def _say(self, text: str, number: str, **facts: object) -> None:
        if self._sheet:
            self._sheet.say(text.format(**facts), clause(number))

    def _even_ends(self) -> bool:
        """§7.3.1: the n and p that give equal flows at both ends of travel. False if the equipment forbids them."""
        design, a, opening, ratio = self._design, self.a, self.opening, self._design.ratio
        if order(ratio.value, 1.0) == 0:
            self._say("При равных расходах через ветви заданное смешение получается при любом {n}.", "7.2.7", n=_N)
            return False
        square = (1 - 1 / a**2 + 1 / (a**2 * (1 - opening) ** 2) - ratio**2 / opening**2) / (ratio**2 - 1)
        if evaluate(square) <= 0:
            self._step("Подкоренное выражение в формуле для {n} равно", _RADICAND, square, "7.3.1", n=_N)
            self._say("Оно не больше нуля: сопротивление ветви с оборудованием увеличивать не следует.", "7.3.7")
            return False
        sentence = "Отношение пропускных способностей клапана и ветви с оборудованием определяют по формуле"
        self.n = self._step(sentence, _N, sqrt(square), "7.3.1")
        sentence = "Требуемая пропускная способность ветви с оборудованием равна"
        self.kv_equipment = self._step(sentence, terms.KV_EQUIPMENT, self.kvs / self.n, "7.3.3")
        self.dp_branch = self._step(
            "Требуемый перепад давления на ветви с оборудованием определяют по формуле",
            _DP_EQUIPMENT,
            self._section.drop(design.equipment_flow, self.kv_equipment),
            "7.3.6",
        )
        if short := compare(self.dp_branch, "<", design.dp_equipment):
            self._say("Так как {short}, требуемое сопротивление меньше собственного.", "7.3.7", short=short)
            return False
        self.p = self._p(1 + 1 / self.n**2 - 1 / (a**2 * self.n**2), "7.3.1")
        return True

    def _from_real_loss(self) -> None:
        """The note to §7.3.7: no orifice at the equipment, and a bypass that gives the mixing ratio."""
        self.dp_branch = self._design.dp_equipment
        self._branch_from_drop("Диафрагму на ветви с оборудованием не ставят; её пропускная способность равна", "7.3.7")
        n, opening = self.n, self.opening
        inverse = self._design.ratio**2 * (1 + 1 / (n * opening) ** 2) - 1 / (self.a * n * (1 - opening)) ** 2
        self.p = self._p(inverse, "7.3.7")

    def _branch_from_drop(self, sentence: str, number: str) -> None:
        formula = self._section.kv(self._design.equipment_flow, self.dp_branch)
        self.kv_equipment = self._step(sentence, terms.KV_EQUIPMENT, formula, number)
        sentence = "Отношение пропускных способностей клапана и ветви с оборудованием тогда равно"
        self.n = self._step(sentence, _N, self.kvs / self.kv_equipment)

    def _p(self, inverse_square: Expr, number: str) -> Var | None:
        if evaluate(inverse_square) > 0:
            sentence = "Отношение пропускных способностей байпаса и ветви с оборудованием определяют по формуле"
            return self._step(sentence, P, 1 / sqrt(inverse_square), number)
        self._step("Подкоренное выражение в формуле для параметра байпаса {p} равно", _RADICAND, inverse_square, p=P)
        self._say("Оно не больше нуля, поэтому принимают {p} = ∞: диафрагму на байпасе не ставят.", number, p=P)
        return None

    def _share_the_rest(self) -> None:
        """§7.3.8 and §7.3.9: the line takes what is left; if that is less than its own loss, the branch gives way."""
        design, available = self._design, self._section.available
        sentence = "Требуемые потери давления в линии определяют по формуле"
        line = self._step(sentence, _DP_LINE, available - self.dp_valve - self.dp_branch, "7.3.8")
        if (short := compare(line, "<", design.dp_line)) and self.dp_branch is not design.dp_equipment:
            self.dp_branch = self._step(
                "Так как {short}, диафрагму на линии не ставят, а перепад на ветви с оборудованием уменьшают до",
                _DP_EQUIPMENT,
                available - design.dp_line - self.dp_valve,
                "7.3.9",
                short=short,
            )
            self._branch_from_drop("Пропускная способность ветви с оборудованием становится равной", "7.3.9")
        self.in_equipment = self._excess(orifice.EQUIPMENT, self.dp_branch, design.dp_equipment, "7.3.7")
        self.in_line = self._excess(orifice.LINE, line, design.dp_line, "7.3.9")
        self.kv_line: Var | None = None
        if (loss := line if self.in_line else design.dp_line).value:
            formula = self._section.kv(self._section.flow, loss)
            self.kv_line = self._step("Пропускная способность линии равна", terms.KV_LINE, formula, "7.4.1")

    def _excess(self, place: orifice.Place, required: Var, real: Var, number: str) -> Var | None:
        if not compare(required, ">", real):
            return None
        sentence = f"Перепад давления на диафрагме {place.where} определяют по формуле"
        return self._step(sentence, place.drop, required - real, number)

    def _bypass(self) -> None:
        self.kv_bypass: Var | None = None
        self.in_bypass: Var | None = None
        if self.p:
            sentence = "Требуемая пропускная способность байпаса равна"
            self.kv_bypass = self._step(sentence, KV_BYPASS, self.p * self.kv_equipment, "7.3.4")
            self.in_bypass = self._step(
                "Собственным сопротивлением байпаса пренебрегают; перепад на его диафрагме определяют по формуле",
                orifice.BYPASS.drop,
                self._section.drop(self._design.bypass_flow, self.kv_bypass),
                "7.3.10",
            )
            if self._sheet:
                self._sheet.record(Var(replace(P, key=Value.P), self.p.value))


def best_opening(design: Design, valve: Valve, admissible: Range, refined: bool = True) -> Var:
    """The admissible opening, in thousandths, with which the total flow strays least.

    The deviation jumps where §7.3 changes branch, so the range is scanned: in hundredths, then, if `refined`,
    round the best.
    """

    @cache
    def deviation(thousandths: int) -> float:
        balance = Balance(None, design, valve, admissible.a, Var(OPENING, thousandths / 1000))
        # Rounded, so that the first of equally good openings wins on every machine.
        return round(balance.network.deviation(design.section.flow.value), 9)

    low, high = admissible.low.value, admissible.high.value
    first, last = max(math.ceil(1000 * low - 1e-6), 1), min(math.floor(1000 * high + 1e-6), 999)
    if first > last:
        return Var(OPENING, (low + high) / 2)
    best = min([first, *range(first // 10 * 10 + 10, last, 10), last], key=deviation)
    for step in (3, 1) if refined else ():
        around = (best + step * count for count in range(-3, 4))
        best = min((thousandths for thousandths in around if first <= thousandths <= last), key=deviation)
    return Var(OPENING, best / 1000, given=True)
