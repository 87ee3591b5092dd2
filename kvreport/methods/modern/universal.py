"""One formula for a liquid, a gas or a mixture, with ГОСТ Р 55508-2013 and Weisbach's coefficient beside it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any, ClassVar

from kvreport.catalog.traits import Factor
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Paragraph, Part, Source
from kvreport.formula.comparison import compare
from kvreport.formula.expr import PI, Const, Expr, Var, evaluate, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import BAR, M3_S, PA, Dimension, Unit
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.inputs.fields import Share, about
from kvreport.inputs.problems import Flaw
from kvreport.methods.common.by_size import Limits, SizeWork
from kvreport.methods.common.choking import GasChoking, LiquidChoking, Y, gas_passage
from kvreport.methods.common.gas import Gas
from kvreport.methods.common.gas_input import kappa_flaws, needs_state
from kvreport.methods.common.glossary import BORE, KV
from kvreport.methods.common.liquid import Liquid
from kvreport.methods.common.nonturbulent import FR, Passage, style_factor
from kvreport.methods.common.nozzle import B, write_critical_ratio, write_nozzle_factor
from kvreport.methods.common.pressures import Pressures
from kvreport.methods.common.sources import IEC_60534
from kvreport.methods.common.throttling import Line, liquid_passage
from kvreport.methods.common.valve_loop import OwnValve
from kvreport.methods.common.valve_requirement import kvs_of, unsized, write_required
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.core.selection import Selection
from kvreport.methods.method import Family, Method, Rival
from kvreport.methods.modern.fluid import HEADING, MASS_FLOW, FluidLoop, FluidValve, Stream
from kvreport.methods.modern.points import ARTICLE, DEFAULT_TOLERANCE, KvPoints, fit_characteristic, point_complaints
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

GOST_55508 = Source(
    "ГОСТ Р 55508-2013. Арматура трубопроводная. Методика экспериментального определения гидравлических и "
    "кавитационных характеристик."
)
_KV_55508 = replace(
    KV, symbol=Symbol("K", "v.ГОСТ"), meaning="пропускная способность по ГОСТ Р 55508", key=Value.KV_55508
)
_AREA = Term(Symbol("S"), "площадь сечения патрубка", Unit("м²", Dimension.NONE))
_WEISBACH = Term(Symbol("ξ"), "коэффициент сопротивления в формуле Вейсбаха", key=Value.ZETA)
_CHOKED = "Единая формула запирания не учитывает и занижает пропускную способность. Следует применить метод iec."
#: The FR below which viscosity takes a noticeable part of the margin.
_VISCOUS = 0.95


class UniversalLoop(FluidLoop):
    ignores_choking: ClassVar[bool] = True

    expansion_factor: Factor | None = about(
        "коэффициент расширения Y газа или смеси", "0.85", None, help="если он известен"
    )
    kv_points: KvPoints | None = about(
        "точки пропускной характеристики", "[[0, 1], [0.5, 5], [1, 25]]", None, help="пары «ход, Kv в м³/ч»"
    )
    fit_tolerance: Share | None = about(
        "допустимая погрешность аппроксимации, доля Kvs", '"3 %"', None, help="по умолчанию 5 %"
    )

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if "fit_tolerance" in raw:
            yield from cls.needs(raw, "kv_points", "для ключа fit_tolerance")
        if {"kv_points", "catalog"} <= raw.keys():
            yield Flaw(("kv_points",), "kv_points описывает арматуру вне каталога; оставьте kv_points или catalog")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.expansion_factor and self.medium.state == "liquid":
            yield Flaw(("expansion_factor",), "у жидкости коэффициент расширения равен единице; удалите ключ")
        if self.kv_points:
            for complaint in point_complaints(self.kv_points, self.valve.kvs if self.valve else None):
                yield Flaw(("kv_points",), f"kv_points: {complaint}")
            if self.valve and self.valve.characteristic:
                yield Flaw(("kv_points",), "характеристика задана дважды: оставьте kv_points или valve.characteristic")

    def other_phase_flaws(self) -> Iterator[Flaw]:
        yield from super().other_phase_flaws()
        if self.expansion_factor is None:
            yield from kappa_flaws(self.medium, "если не задан коэффициент расширения expansion_factor,")
            if not needs_state(self.medium, self.flow):
                yield from self.inlet_flaws("если не задан коэффициент расширения expansion_factor,")


class UniversalValve(FluidValve[UniversalLoop]):
    def __init__(self, duty: Duty[UniversalLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        sheet.say("Требуется определить пропускную способность регулирующей арматуры по формуле, единой для всех сред.")
        stream = Stream(sheet, figures, loop, BAR, Line())
        fluid, pressures = stream.fluid, stream.pressures
        #: Y, unless a gas gets it from `_choking`; for a liquid, `_choking` only checks.
        self._y = sheet.given(Y, loop.expansion_factor) if loop.expansion_factor else None
        self._choking: GasChoking | LiquidChoking | None = None
        self._mass_flow = fluid.mass_flow or sheet.step(
            "Массовый расход определяют по формуле", MASS_FLOW, fluid.flow * fluid.density
        )
        self._density = fluid.density
        if isinstance(fluid, Liquid):
            self._choking = LiquidChoking(sheet, loop.medium, fluid, pressures)
            self._y = sheet.introduce("Жидкость несжимаема, поэтому коэффициент расширения", Var(Y, 1.0))
        elif self._y is None:
            assert fluid.kappa
            assert pressures.inlet
            self._choking = GasChoking(fluid.kappa, pressures.inlet, pressures)
        else:
            _check_stated_expansion(sheet, pressures)
        super().__init__(duty, sheet, figures, stream)
        # Expansion and choking can only raise the requirement.
        least = self.margin * self._kv_formula(self._y or Var(Y, 1.0), pressures.drop)
        self.floor = evaluate(least) * (1 - loop.margin_tolerance)
        if loop.kv_points:
            self.stated = _fitted_valve(sheet, loop, loop.kv_points)

    def _kv_formula(self, y: Var, drop: Expr) -> Expr:
        return self._mass_flow / (y * sqrt(drop * 1000 * self._density))

    def work(self, sheet: Worksheet, valve: Valve) -> SizeWork:
        if isinstance(self._choking, GasChoking):
            expansion = self._choking.write(sheet, valve, style_factor(valve.traits, "xt"))
            formula = self._kv_formula(expansion.y, expansion.ratio * self._choking.inlet)
            limits = Limits(choked=expansion.choked)
        else:
            assert self._y
            formula, limits = self._kv_formula(self._y, self.stream.pressures.drop), Limits()
        kv = sheet.step("Пропускную способность определяют по единой формуле", KV, formula, ARTICLE.at("формула 1"))
        required = write_required(sheet, self.margin * kv)
        if isinstance(self._choking, LiquidChoking):
            limits = self._choking.write(sheet, valve, style_factor(valve.traits, "fl"), _CHOKED)
        return SizeWork(kv, required, limits)

    def write_steps(self, selection: Selection[Valve] | None) -> None:
        sheet, fluid, drop = self.sheet, self.stream.fluid, self.stream.pressures.drop
        work = self.write_work(selection, drop)
        assert work
        valve, choked = self.described(selection), work.limits.choked
        sheet.begin(Part.CALCULATION)
        if isinstance(fluid, Liquid):
            _check_viscosity(sheet, fluid, valve or unsized(self.loop), work.kv)
        _by_gost_55508(sheet, self.stream, self._factor_b(selection.nearest if selection else unsized(self.loop)))
        if valve and valve.dn:
            _weisbach(sheet, valve, valve.dn, isinstance(fluid, Gas))
        if isinstance(self._choking, GasChoking) and choked:
            passage = gas_passage(choked)
        else:
            # The formula takes a liquid's whole drop, so its curve runs on past the choked one.
            passage = liquid_passage(None if choked and choked.value < drop.value else choked)
        self.write_performance(valve, work, passage)

    def _factor_b(self, valve: Valve) -> Expr:
        """B of ГОСТ Р 55508-2013 in terms of Y, for a medium that has no B of its own."""
        if not isinstance(self._choking, GasChoking):
            assert self._y
            return self._y
        ratio, y, _ = self._choking.write(Worksheet(), valve, style_factor(valve.traits, "xt"))
        return y * sqrt(ratio * self._choking.inlet / self.stream.pressures.drop)


def _fitted_valve(sheet: Worksheet, loop: UniversalLoop, points: Sequence[tuple[float, float]]) -> Valve | None:
    """The valve that the points describe."""
    own = loop.valve or OwnValve()
    kvs = own.kvs or points[-1][1]
    tolerance = DEFAULT_TOLERANCE if loop.fit_tolerance is None else loop.fit_tolerance
    fit = fit_characteristic(sheet, points, kvs, tolerance)
    fitted = {"kvs": kvs, "characteristic": fit.name, "characteristics": {fit.name: fit.spec}}
    return own.model_copy(update=fitted).as_valve()


def _check_stated_expansion(sheet: Worksheet, pressures: Pressures) -> None:
    """A stated Y is taken with the whole drop, which is right only short of choking."""
    title, drop, inlet = "Докритический режим течения", pressures.drop, pressures.inlet
    comment = "Коэффициент расширения задан, и перепад взят целиком."
    if inlet and drop.value >= inlet.value / 2:
        comment += " Он не меньше половины давления на входе: если поток заперт, пропускная способность занижена."
        sheet.check(Check.of(Rule.CHOKED, "warning", comment=comment, title=title))
    else:
        sheet.skip(Rule.CHOKED, comment, title=title)


def _check_viscosity(sheet: Worksheet, liquid: Liquid, valve: Valve, kv: Var) -> None:
    if (viscosity := liquid.viscosity()) is None:
        sheet.skip(Rule.VISCOSITY, "Вязкость среды неизвестна, течение принято турбулентным.")
        return
    bore = Var(BORE, float(valve.dn), given=True) if valve.dn else None
    passage = Passage(
        liquid.flow, viscosity, style_factor(valve.traits, "fl"), style_factor(valve.traits, "fd"), bore, bore
    )
    factor = Var(FR, passage.factor(kv.value))
    advice = "Единая формула вязкости не учитывает и занижает пропускную способность. Следует применить метод iec."
    sheet.check(judge(Rule.VISCOSITY, compare(factor, "≥", _VISCOUS), advice, "warning", IEC_60534.at()))


def _by_gost_55508(sheet: Worksheet, stream: Stream, through_y: Expr) -> None:
    fluid, pressures = stream.fluid, stream.pressures
    sheet.say("Для сравнения те же условия рассчитывают по национальному стандарту, в единицах СИ.", GOST_55508.at())
    volume = fluid.actual_flow if isinstance(fluid, Gas) else fluid.flow
    flow = sheet.step("Объёмный расход на входе равен", Term(Symbol("Q", "с"), "расход", M3_S), volume / 3600)
    drop = sheet.step("Перепад давления равен", Term(Symbol("Δp"), "перепад", PA), Const(10) ** 5 * pressures.drop)
    if isinstance(fluid, Liquid):
        factor = sheet.introduce("Для жидкости коэффициент", Var(B, 1.0))
    elif stream.loop.medium.state == "gas" and pressures.inlet and pressures.outlet and fluid.kappa:
        critical = write_critical_ratio(sheet, fluid.kappa)
        factor = write_nozzle_factor(sheet, fluid.kappa, critical, pressures.inlet, pressures.outlet)
        sheet.remark(
            f"Коэффициент {B} взят для истечения через сопло, как в таблице ГОСТ 16443-70; с {Y} он не совпадает."
        )
    else:
        factor = sheet.step(f"Коэффициент {B} для этой среды неизвестен, поэтому его выражают через {Y}", B, through_y)
    formula = 3.57 * Const(10) ** 4 * flow / factor * sqrt(fluid.density / drop)
    sheet.step("Пропускную способность определяют по формуле", _KV_55508, formula, GOST_55508.at())


def _weisbach(sheet: Worksheet, valve: Valve, dn: int, compressible: bool) -> None:
    sheet.begin(Part.SELECTION)
    bore = Var(BORE, float(dn), given=True)
    area = sheet.step("Площадь сечения патрубка определяют по формуле", _AREA, PI * (bore / 1000) ** 2 / 4)
    sentence = "Коэффициент сопротивления полностью открытой арматуры для формулы Вейсбаха определяют по формуле"
    sheet.step(sentence, _WEISBACH, (5.0912 * Const(10) ** 4 * area / kvs_of(valve)) ** 2, ARTICLE.at())
    if compressible:
        sheet.remark("Формула Вейсбаха не учитывает расширения среды, поэтому для газа и смеси она приближённа.")


METHOD = Method(
    "universal",
    "Регулирующая арматура по единой формуле",
    UniversalLoop,
    UniversalValve,
    (
        Paragraph(
            "Арматура рассчитана по формуле, единой для жидкости, газа и двухфазной смеси.", ARTICLE.at("формула 1")
        ),
        Paragraph(
            "В единой формуле давления выражены в барах и берутся абсолютными, а пропускная способность отнесена "
            "к воде плотностью 1000\u00a0кг/м³ и перепаду 1\u00a0бар. Формула ГОСТ\u00a0Р\u00a055508-2013 приведена "
            "по той же статье; из-за своего числового коэффициента она даёт на 0,8\u00a0% меньше."
        ),
    ),
    {
        "tag": '"РК-1"',
        "catalog": '"generic-single-seat"',
        "flow": '"20 т/ч"',
        "temperature": '"70 °C"',
        "p_in": '"6 бар изб."',
        "p_out": '"4,5 бар изб."',
    },
    Family(HEADING, "Единая формула"),
    rivals=(Rival(Value.KV_BY_UNIVERSAL, ("liquid", "gas", "steam")),),
    reads=("rangeability", "rotation", "gas_viscosity"),
)
