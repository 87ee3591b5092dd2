"""One formula for a liquid, a gas or a mixture, with ГОСТ Р 55508-2013 and Weisbach's coefficient beside it."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.model import Series
from kvreport.catalog.traits import Factor
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Check, Paragraph, Part, Source
from kvreport.formula.comparison import compare
from kvreport.formula.expr import PI, Const, Expr, Var, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import BAR, M3_S, PA, Dimension, Unit
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.inputs.fields import Share, about
from kvreport.inputs.problems import Flaw
from kvreport.methods.common import choosing
from kvreport.methods.common.by_size import kvs_of, require, unsized
from kvreport.methods.common.gas import Gas
from kvreport.methods.common.gas_input import kappa_flaws, needs_state
from kvreport.methods.common.glossary import BORE, KV
from kvreport.methods.common.liquid import Liquid
from kvreport.methods.common.loop import OwnValve
from kvreport.methods.common.nonturbulent import FR, Passage, style_factor
from kvreport.methods.common.nozzle import B, write_critical_ratio, write_nozzle_factor
from kvreport.methods.common.sources import IEC_60534
from kvreport.methods.common.throttling import Line, liquid_passage
from kvreport.methods.method import Method
from kvreport.methods.modern.choking import GasChoking, LiquidChoking, Y, gas_throttling, liquid_throttling
from kvreport.methods.modern.duty import MASS_FLOW, FluidDuty, FluidLoop, Throttling
from kvreport.methods.modern.points import ARTICLE, DEFAULT_TOLERANCE, KvPoints, fit_characteristic, point_complaints
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

GOST_55508 = Source("ГОСТ Р 55508-2013.")
_KV_55508 = replace(
    KV, symbol=Symbol("K", "v.ГОСТ"), meaning="пропускная способность по ГОСТ Р 55508", key=Value.KV_55508
)
_AREA = Term(Symbol("S"), "площадь сечения патрубка", Unit("м²", Dimension.NONE))
_WEISBACH = Term(Symbol("ξ"), "коэффициент сопротивления в формуле Вейсбаха", key=Value.ZETA)
_CHOKED = "Единая формула запирания не учитывает и занижает пропускную способность. Следует применить метод iec."
#: The FR below which viscosity takes a noticeable part of the margin.
_VISCOUS = 0.95


class UniversalLoop(FluidLoop):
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


@dataclass(frozen=True)
class _Sizing:
    """`expansion` is the case's Y; without it, `choking` gives a gas its Y and only checks a liquid."""

    mass_flow: Var
    density: Var
    drop: Var
    margin: Var
    expansion: Var | None
    choking: GasChoking | LiquidChoking | None

    def work(self, sheet: Worksheet, valve: Valve) -> Var:
        y = self.expansion
        drop: Expr = self.drop
        if isinstance(self.choking, GasChoking):
            ratio, y = self.choking.write(sheet, valve, style_factor(valve.traits, "xt"))
            drop = ratio * self.choking.inlet
        assert y
        sentence = "Пропускную способность определяют по единой формуле"
        kv = sheet.step(sentence, KV, self.mass_flow / (y * sqrt(drop * 1000 * self.density)), ARTICLE.at("формула 1"))
        required = require(sheet, self.margin * kv)
        if isinstance(self.choking, LiquidChoking):
            self.choking.write(sheet, valve, style_factor(valve.traits, "fl"), _CHOKED)
        return required


def calculate(loop: UniversalLoop, sheet: Worksheet, catalogs: Sequence[Series]) -> Valve | None:
    sheet.say("Требуется определить пропускную способность регулирующей арматуры по формуле, единой для всех сред.")
    duty = FluidDuty(sheet, loop, BAR, Line())
    fluid, pressures = duty.fluid, duty.pressures
    expansion = sheet.given(Y, loop.expansion_factor) if loop.expansion_factor else None
    mass_flow = fluid.mass_flow or sheet.step(
        "Массовый расход определяют по формуле", MASS_FLOW, fluid.flow * fluid.density
    )
    density = fluid.density
    choking: GasChoking | LiquidChoking | None = None
    if isinstance(fluid, Liquid):
        choking = LiquidChoking(sheet, loop.medium, fluid, pressures)
        expansion = sheet.introduce("Жидкость несжимаема, поэтому коэффициент расширения", Var(Y, 1.0))
    elif expansion is None:
        assert fluid.kappa
        assert pressures.inlet
        choking = GasChoking(fluid.kappa, pressures.inlet, pressures)
    else:
        _check_stated_expansion(sheet, duty)
    sizing = _Sizing(mass_flow, density, pressures.drop, duty.close_inputs(), expansion, choking)

    sizer = duty.sizer(sizing.work, loop=_with_fitted_valve(sheet, loop))
    valve = sizer.settle(choosing.find(sizer.loop, catalogs, sizer.duty, sizer.demands()))
    sheet.begin(Part.CALCULATION)
    if isinstance(fluid, Liquid):
        _check_viscosity(sheet, fluid, valve or unsized(loop))
    _by_gost_55508(sheet, duty)
    if valve and valve.dn:
        _weisbach(sheet, valve, valve.dn, isinstance(fluid, Gas))
    if isinstance(choking, GasChoking):
        duty.describe(valve, gas_throttling(sheet.recorded[Value.DP_CHOKED]))
    else:
        duty.describe(valve, liquid_throttling(sheet, limited=False) if choking else Throttling(liquid_passage(None)))
    return valve


def _with_fitted_valve(sheet: Worksheet, loop: UniversalLoop) -> UniversalLoop:
    """The loop with the valve that its points describe."""
    if loop.kv_points is None:
        return loop
    own = loop.valve or OwnValve()
    kvs = own.kvs or loop.kv_points[-1][1]
    tolerance = DEFAULT_TOLERANCE if loop.fit_tolerance is None else loop.fit_tolerance
    fit = fit_characteristic(sheet, loop.kv_points, kvs, tolerance)
    valve = own.model_copy(update={"kvs": kvs, "characteristic": fit.name, "characteristics": {fit.name: fit.spec}})
    return loop.model_copy(update={"valve": valve})


def _check_stated_expansion(sheet: Worksheet, duty: FluidDuty) -> None:
    """A stated Y is taken with the whole drop, which is right only short of choking."""
    title, drop, inlet = "Докритический режим течения", duty.pressures.drop, duty.pressures.inlet
    comment = "Коэффициент расширения задан, и перепад взят целиком."
    if inlet and drop.value >= inlet.value / 2:
        comment += " Он не меньше половины давления на входе: если поток заперт, пропускная способность занижена."
        sheet.check(Check.of(Rule.CHOKED, "warning", comment=comment, title=title))
    else:
        sheet.skip(Rule.CHOKED, comment, title=title)


def _check_viscosity(sheet: Worksheet, liquid: Liquid, valve: Valve) -> None:
    if (viscosity := liquid.viscosity()) is None:
        sheet.skip(Rule.VISCOSITY, "Вязкость среды неизвестна, течение принято турбулентным.")
        return
    bore = Var(BORE, float(valve.dn), given=True) if valve.dn else None
    passage = Passage(
        liquid.flow, viscosity, style_factor(valve.traits, "fl"), style_factor(valve.traits, "fd"), bore, bore
    )
    factor = Var(FR, passage.factor(sheet.recorded[Value.KV].value))
    advice = "Единая формула вязкости не учитывает и занижает пропускную способность. Следует применить метод iec."
    sheet.check(judge(Rule.VISCOSITY, compare(factor, "≥", _VISCOUS), advice, "warning", IEC_60534.at()))


def _by_gost_55508(sheet: Worksheet, duty: FluidDuty) -> None:
    fluid, pressures = duty.fluid, duty.pressures
    sheet.say("Для сравнения те же условия рассчитывают по национальному стандарту, в единицах СИ.", GOST_55508.at())
    volume = fluid.actual_flow if isinstance(fluid, Gas) else fluid.flow
    flow = sheet.step("Объёмный расход на входе равен", Term(Symbol("Q", "с"), "расход", M3_S), volume / 3600)
    drop = sheet.step("Перепад давления равен", Term(Symbol("Δp"), "перепад", PA), Const(10) ** 5 * pressures.drop)
    if isinstance(fluid, Liquid):
        factor = sheet.introduce("Для жидкости коэффициент", Var(B, 1.0))
    elif duty.loop.medium.state == "gas" and pressures.inlet and pressures.outlet and fluid.kappa:
        critical = write_critical_ratio(sheet, fluid.kappa)
        factor = write_nozzle_factor(sheet, fluid.kappa, critical, pressures.inlet, pressures.outlet)
        sheet.remark(
            f"Коэффициент {B} взят для истечения через сопло, как в таблице ГОСТ 16443-70; с {Y} он не совпадает."
        )
    else:
        y, ratio = sheet.recorded[Value.Y], sheet.recorded.get(Value.X)
        formula = y * sqrt(ratio * pressures.inlet / pressures.drop) if ratio and pressures.inlet else y
        factor = sheet.step(f"Коэффициент {B} для этой среды неизвестен, поэтому его выражают через {Y}", B, formula)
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
    calculate,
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
)
