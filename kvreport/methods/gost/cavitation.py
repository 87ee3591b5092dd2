"""Cavitation and choking of a liquid, by §3.4 and annex 2 of the standard.

The graph of Kc against ζ is lost. Readings of it in the standard's examples and in the Сантехпроект tables
stand in for it, joined by straight lines in lg ζ.
"""

from dataclasses import dataclass
from itertools import pairwise

from kvreport.catalog.requirements import require_z
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check
from kvreport.formula.comparison import compare
from kvreport.formula.expr import PI, Const, Expr, Var, evaluate, lg, maximum
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KGF_CM2, Dimension, Unit
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.methods.common.by_size import Limits
from kvreport.methods.common.glossary import BORE
from kvreport.methods.common.nonturbulent import style_factor
from kvreport.methods.common.valve_requirement import kvs_of
from kvreport.methods.gost.terms import GOST
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

ZETA = Term(Symbol("ζ"), "коэффициент сопротивления арматуры", key=Value.ZETA)
KC = Term(Symbol("K", "c"), "коэффициент кавитации", key=Value.KC)
KC_MAX = Term(Symbol("K", "c.max"), "коэффициент кавитации при предельном расходе", key=Value.KC_MAX)
R = Term(Symbol("r"), "поправочный коэффициент на свойства среды")
DP_CAVITATION = Term(Symbol("ΔP", "кав"), "перепад, при котором начинается кавитация", KGF_CM2, Value.DP_CAVITATION)
DP_CHOKED = Term(Symbol("ΔP", "кав.max"), "перепад, при котором прекращается прирост расхода", KGF_CM2, Value.DP_CHOKED)
_AREA = Term(Symbol("F", "у"), "площадь сечения входного патрубка", Unit("см²", Dimension.NONE))
#: The straight lines would reach zero near ζ = 1400.
_LOWEST = 0.1


@dataclass(frozen=True)
class _Curve:
    """Points (ζ, value). Before the first the value is held; after the last too, if the curve `levels_off`."""

    number: int
    points: tuple[tuple[float, float], ...]
    levels_off: bool = False

    def extrapolates(self, zeta: Var | None) -> bool:
        """The last ζ is rounded to a whole number, and the size that it was read for lies on the curve."""
        return zeta is not None and not self.levels_off and round(zeta.value) > self.points[-1][0]

    def at(self, zeta: Var | None) -> Expr:
        if zeta is None or zeta.value <= self.points[0][0]:
            return Const(self.points[0][1])
        if self.levels_off and zeta.value >= self.points[-1][0]:
            return Const(self.points[-1][1])
        segments = list(pairwise(self.points))
        (z0, k0), (z1, k1) = next((pair for pair in segments if zeta.value <= pair[1][0]), segments[-1])
        line = k0 - (Const(k0) - k1) * (lg(zeta / z0) / lg(Const(z1) / z0))
        return line if evaluate(line) >= _LOWEST else maximum(line, _LOWEST)


_ONSET = _Curve(1, ((6.1, 0.51), (15.7, 0.40), (35, 0.33), (68, 0.27)))
_UNDER_PLUG = _Curve(2, ((12.7, 0.85), (40, 0.85), (137, 0.76), (496, 0.75)), levels_off=True)
_CHOKING = _Curve(3, ((6.1, 0.65), (16.2, 0.52), (35, 0.44), (68, 0.38)))


@dataclass(frozen=True)
class Cavitation:
    """A liquid's pressures; `vapor` is None if they are not all known, and `reason` then says which is missing."""

    drop: Var
    inlet: Var | None
    vapor: Var | None
    r: Var
    reason: str

    def write(self, sheet: Worksheet, valve: Valve) -> Limits:
        """Write the limits of this size, and the check `cavitation`."""
        zeta = _write_zeta(sheet, valve)
        if self.inlet is None or self.vapor is None:
            sheet.check(self._without_vapor(valve))
            return Limits()
        kc, kc_max = _coefficients(sheet, valve, zeta)
        onset = kc and sheet.step(
            "Перепад давления, при котором начинается кавитация, определяют по формуле",
            DP_CAVITATION,
            kc * (self.inlet - self.vapor),
            GOST.at("формула 8"),
        )
        choked = sheet.step(
            "Перепад давления, при котором прекращается прирост расхода, определяют по формуле",
            DP_CHOKED,
            kc_max * (self.inlet - self.r * self.vapor),
            GOST.at("формула 9"),
        )
        sheet.check(self._verdict(valve, zeta, onset, choked))
        return Limits(onset, choked, kc)

    def _verdict(self, valve: Valve, zeta: Var | None, onset: Var | None, choked: Var) -> Check:
        advice = (
            "Арматура работает с кавитацией: возможны шум и эрозия затвора. Следует снизить перепад, повысить "
            "давление на входе или выбрать арматуру с большим коэффициентом кавитации."
        )
        check = judge(Rule.CAVITATION, compare(self.drop, "<", onset or choked), advice, "warning")
        if check.status == "ok" and onset is None:
            assert self.inlet
            assert self.vapor
            return require_z(valve, self.drop.value / (self.inlet.value - self.vapor.value), may_fail=False)
        if check.status == "ok" and zeta is None and not (valve.traits.kc or valve.traits.z):
            comment = f"Типоразмер (catalog или valve) не задан, поэтому взят наибольший {KC} по кривой."
            return Check.of(Rule.CAVITATION, "skipped", comment=comment)
        return check

    def _without_vapor(self, valve: Valve) -> Check:
        """With no vapour pressure at all, a liquid still cavitates at a large enough share of P1."""
        highest = valve.traits.kc or valve.traits.z or _curves(valve)[0].points[0][1]
        if self.inlet is None or self.drop.value < highest * self.inlet.value:
            return Check.of(Rule.CAVITATION, "skipped", comment=self.reason)
        comment = (
            f"{self.reason} Перепад так велик, что кавитация возможна при любом давлении пара, "
            "а пропускная способность может быть занижена."
        )
        return Check.of(Rule.CAVITATION, "warning", comment=comment)


def _write_zeta(sheet: Worksheet, valve: Valve) -> Var | None:
    if not (valve.dn and valve.kvs):
        return None
    bore = Var(BORE, float(valve.dn), given=True)
    area = sheet.step("Площадь сечения входного патрубка определяют по формуле", _AREA, PI * (bore / 10) ** 2 / 4)
    sentence = "Коэффициент сопротивления арматуры определяют по формуле"
    return sheet.step(sentence, ZETA, 25.4 * area**2 / kvs_of(valve) ** 2, GOST.at("приложение 2"))


def _curves(valve: Valve) -> tuple[_Curve, _Curve]:
    """For Kc and for Kc max. A body or direction that is not stated gets the lower pair."""
    under = valve.traits.flow_direction == "under-plug" and valve.traits.body in (None, "single-seat")
    return (_UNDER_PLUG, _UNDER_PLUG) if under else (_ONSET, _CHOKING)


def _coefficients(sheet: Worksheet, valve: Valve, zeta: Var | None) -> tuple[Var | None, Var]:
    """Kc and Kc max as stated for the valve, and else from the curves. A butterfly valve has no curve."""
    traits, origin = valve.traits, "По данным серии" if valve.series else "По заданию"
    kc, kc_max = (
        sheet.introduce(f"{origin} {term.meaning}", Var(term, stated, given=True)) if stated else None
        for term, stated in ((KC, traits.kc or traits.z), (KC_MAX, traits.kc_max))
    )
    if traits.body == "butterfly":
        sentence = "Кривой для заслонок в стандарте нет, поэтому предельный коэффициент определяют по формуле"
        kc_max = kc_max or sheet.step(sentence, KC_MAX, _not_below(style_factor(traits, "fl") ** 2, kc))
        return kc, kc_max
    if kc and kc_max:
        return kc, kc_max
    onset, choking = _curves(valve)
    used = [curve for curve, stated in ((onset, kc), (choking, kc_max)) if stated is None]
    if kc is None:
        formula = onset.at(zeta)
        formula = kc_max if kc_max and evaluate(formula) > kc_max.value else formula
        kc = sheet.step(f"По кривой {onset.number} приложения 2 коэффициент кавитации равен", KC, formula)
    if kc_max is None:
        sentence = f"По кривой {choking.number} коэффициент кавитации при предельном расходе равен"
        kc_max = sheet.step(sentence, KC_MAX, _not_below(choking.at(zeta), kc))
    _remark_on_curves(sheet, valve, zeta, used)
    return kc, kc_max


def _not_below(formula: Expr, floor: Var | None) -> Expr:
    return maximum(formula, floor) if floor and evaluate(formula) < floor.value else formula


def _remark_on_curves(sheet: Worksheet, valve: Valve, zeta: Var | None, used: list[_Curve]) -> None:
    text = (
        "Кривые приложения 2 заменены аппроксимацией: отрезками, проведёнными в логарифмическом масштабе "
        "через опубликованные отсчёты с них."
    )
    if zeta is None:
        text += f" Без типоразмера {ZETA} неизвестен, поэтому взяты начальные, наибольшие значения."
    if valve.traits.body != "double-seat" and valve.traits.flow_direction is None:
        text += " Направление подачи не задано; в запас принята подача на затвор."
    sheet.remark(text)
    if any(curve.extrapolates(zeta) for curve in used):
        comment = (
            f"{zeta} лежит за последней известной точкой кривых, и коэффициенты получены экстраполяцией. "
            "Следует уточнить их у изготовителя и задать ключами kc и kc_max в таблице valve."
        )
        sheet.check(Check.of(Rule.KC_RANGE, "warning", comment=comment))
