"""The two windows of a three-way valve: which kind a duty needs, and how far the first may open (§7.2.7)."""

from collections.abc import Iterator
from dataclasses import dataclass

from kvreport.catalog.requirements import no_data, require
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, CheckStatus
from kvreport.formula.comparison import Comparison, between, compare, order
from kvreport.formula.expr import Var, maximum, minimum
from kvreport.formula.numbers import number
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.requirement import kvs_of
from kvreport.methods.santekhproekt.sources import clause
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

MIXING_RATIO = Term(Symbol("K", "см"), "наибольший коэффициент смешения", key=Value.MIXING_RATIO)
OPENING = Term(Symbol("σ"), "расчётная степень открытия окна ветви с оборудованием", key=Value.OPENING)
CEILING = Term(Symbol("σ", "пред"), "предельная степень открытия")
A = Term(Symbol("a"), "отношение пропускных способностей окон", key=Value.A)
KVS2 = terms.capacity("vs2", "условная пропускная способность окна байпаса")
_NEUTRAL = Term(Symbol("σ*"), "степень открытия, дающая заданное смешение без сопротивления ветвей")
_LOW = Term(Symbol("σ", "наим"), "наименьшая допустимая степень открытия")
_HIGH = Term(Symbol("σ", "наиб"), "наибольшая допустимая степень открытия")
#: The bypass window must stay a little open even with no margin.
WIDEST_OPENING = 0.99


def second_window(valve: Valve) -> Var:
    """A catalog that gives one Kvs is taken to mean equal windows; the check `windows` says so."""
    return Var(KVS2, valve.traits.kvs2 or valve.kvs, given=True)


@dataclass(frozen=True)
class Range:
    """The admissible openings of a valve; there are none if `low` is above `high`."""

    a: Var
    low: Var
    high: Var


@dataclass(frozen=True)
class Windows:
    """What a duty asks of the windows. `ceiling` is 1/ζ; `stated` is the case's own opening."""

    mixing_ratio: Var
    ceiling: Var
    kv: Var
    stated: Var | None

    @property
    def equal(self) -> Comparison:
        """True if equal windows reach the mixing ratio within the margin."""
        return compare(self.mixing_ratio, "≤", self.ceiling)

    def range(self, sheet: Worksheet, valve: Valve) -> Range:
        """§7.2.7, and no lower than Kv/Kvs, below which the valve alone would need more drop than there is."""
        kvs, ratio, source = kvs_of(valve), self.mixing_ratio, clause("7.2.7")
        a = sheet.step("Отношение пропускных способностей окон равно", A, second_window(valve) / kvs, source)
        neutral = sheet.step(
            "Степень открытия, при которой заданное смешение дали бы одни окна клапана, определяют по формуле",
            _NEUTRAL,
            a / (a - 1 + 1 / ratio),
            source,
        )
        side = order(ratio.value, 0.5)
        low = sheet.step(
            f"При {ratio}, с учётом располагаемого перепада, степень открытия должна быть не меньше",
            _LOW,
            self.kv / kvs if side < 0 else maximum(neutral, self.kv / kvs),
        )
        if side > 0:
            return Range(a, low, self.ceiling)
        return Range(a, low, sheet.step("Сверху её ограничивает значение", _HIGH, minimum(neutral, self.ceiling)))

    def checks(self, valve: Valve, equal_on_offer: bool) -> Iterator[Check]:
        """Unequal windows where equal ones are wanted reject a size only if the loop has equal ones to turn to."""
        windows = self._windows_check(valve, equal_on_offer)
        yield windows
        if windows.status != "failed":
            yield self._opening_check(self.range(Worksheet(), valve), kvs_of(valve))

    def _windows_check(self, valve: Valve, equal_on_offer: bool) -> Check:
        equal, source, side = self.equal, clause("7.2.7"), order(second_window(valve).value, valve.kvs)
        unknown = no_data(valve, "пропускной способности второго окна (kvs2)") if valve.traits.kvs2 is None else ""
        if equal and unknown:
            return require(Rule.WINDOWS, unknown, "равновеликие окна")
        if side == 0 if equal else side < 0:
            comment = f"Окна {'равновеликие' if equal else 'неравновеликие'}."
            return Check.of(Rule.WINDOWS, "ok", equal, comment, source)
        if equal:
            status: CheckStatus = "failed" if equal_on_offer else "warning"
            return Check.of(Rule.WINDOWS, status, "", "Нужны равновеликие окна.", source)
        if self.stated:
            return Check.of(Rule.WINDOWS, "failed", "", f"Нужно меньшее окно на байпасе. {unknown}".strip(), source)
        # The bound of §7.2.7, from σ* ≤ 1/ζ.
        ratio, ceiling = self.mixing_ratio.value, self.ceiling.value
        largest = number(ceiling * (1 - ratio) / (ratio * (1 - ceiling)), 3)
        comment = f"Нужно окно байпаса не более {largest} от основного или больший расход через байпас."
        other = unknown or "Другой клапан с неравновеликими окнами можно рассчитать, задав степень открытия (opening)."
        return Check.of(Rule.WINDOWS, "failed", "", f"{comment} {other}", source)

    def _opening_check(self, admissible: Range, kvs: Var) -> Check:
        low, high, source = admissible.low, admissible.high, clause("7.2.7")
        larger = "Следует взять клапан большей пропускной способности или увеличить перепад на участке."
        if self.stated is None:
            advice = "Допустимой степени открытия нет. " + (
                "Следует взять клапан с меньшим окном байпаса или увеличить расход через байпас. "
                "Степень открытия с меньшим запасом можно задать ключом opening."
                if compare(self.mixing_ratio, ">", 0.5)
                else larger
            )
            return judge(Rule.OPENING, compare(low, "≤", high), advice, citation=source)
        if not (enough := compare(self.stated, "≥", Var(_LOW, self.kv.value / kvs.value))):
            return judge(Rule.OPENING, enough, f"При заданной степени открытия окно мало. {larger}")
        if not (bypassed := compare(self.stated, "≤", WIDEST_OPENING)):
            return judge(Rule.OPENING, bypassed, "Окно байпаса закрыто. Следует уменьшить opening.")
        # The clause gives the best openings. Any other can be calculated, and §7.4 shows what it costs.
        advice = (
            "Заданная степень открытия лежит вне рекомендуемых пределов: запас по ходу или постоянство расхода "
            "будут хуже."
        )
        return judge(Rule.OPENING, between(low, self.stated, high), advice, "warning", source)
