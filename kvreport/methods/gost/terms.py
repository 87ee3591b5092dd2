"""The symbols and units of ГОСТ 16443-70: kgf/cm², γ in gf/cm³, heights in mm."""

from dataclasses import replace

from kvreport.formula.blocks import Paragraph
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import G_CM3, KG_H, KG_M3, KGF_CM2, M3_H, MM, NM3_H
from kvreport.methods.common import glossary
from kvreport.methods.common.gas import GasTerms
from kvreport.methods.common.liquid import LiquidTerms
from kvreport.methods.common.pressures import PressureTerms
from kvreport.methods.common.sources import GOST_16443
from kvreport.methods.method import Family
from kvreport.nomenclature.values import Value

GOST = GOST_16443

PRESSURES = PressureTerms.of(KGF_CM2, Symbol("ΔP", "min"), Symbol("ΔP", "т"))
P_START = Term(Symbol("P", "0"), "абсолютное давление в начале расчётного участка", KGF_CM2, Value.P_START)
P_END = Term(Symbol("P", "к"), "абсолютное давление в конце расчётного участка", KGF_CM2, Value.P_END)
HEIGHT_OVER_END = Term(Symbol("Z"), "превышение начала участка над его концом", MM)
HEIGHT_OVER_VALVE = Term(Symbol("Z", "1"), "превышение начала участка над арматурой", MM)
DP_CRITICAL = Term(Symbol("ΔP", "кр"), "критический перепад давления", KGF_CM2, Value.DP_CHOKED)

KV = Term(Symbol("K", "v.max"), "наибольшая расчётная пропускная способность", M3_H, Value.KV)
MARGIN = Term(Symbol("η"), "коэффициент запаса")
GAIN_TOLERANCE = Term(Symbol("ΔK", "доп"), "допускаемое отклонение коэффициента передачи")

_MASS_FLOW = Term(Symbol("G", "max"), "наибольший массовый расход", KG_H, Value.MASS_FLOW)
LIQUID = LiquidTerms(
    Term(Symbol("Q", "max"), "наибольший расход", M3_H, Value.FLOW),
    _MASS_FLOW,
    glossary.TEMPERATURE,
    Term(Symbol("γ"), "плотность (удельный вес) жидкости", G_CM3, Value.DENSITY),
    replace(glossary.P_VAPOR, symbol=Symbol("P", "н"), unit=KGF_CM2),
)
GAS = GasTerms(
    _MASS_FLOW,
    Term(Symbol("Q", "н.max"), "наибольший расход газа при 0 °C и 101,325 кПа", NM3_H, Value.NORMAL_FLOW),
    Term(Symbol("Q", "1"), "наибольший объёмный расход при условиях на входе", M3_H, Value.ACTUAL_FLOW),
    Term(Symbol("γ", "1"), "плотность (удельный вес) среды при условиях на входе", G_CM3, Value.DENSITY),
    Term(Symbol("γ", "н"), "плотность (удельный вес) газа при 0 °C и 101,325 кПа", KG_M3, Value.NORMAL_DENSITY),
    Term(Symbol("K′"), "коэффициент сжимаемости газа", key=Value.COMPRESSIBILITY),
)

CONVENTIONS = Paragraph(
    "В ГОСТ 16443-70 давления выражены в кгс/см² и берутся абсолютными, а пропускная способность — это расход воды "
    "при перепаде 1\u00a0кгс/см² (98,0665\u00a0кПа). Она на 1\u00a0% меньше отнесённой к 1\u00a0бар; это различие "
    f"покрывается запасом. Условная пропускная способность, в стандарте {Symbol('K', 'vy')}, обозначена "
    f"{Symbol('K', 'vs')}. Графики стандарта заменены формулами; где формула лишь приближает график, это оговорено."
)


FAMILY = Family("По ГОСТ 16443-70", "ГОСТ 16443-70")
