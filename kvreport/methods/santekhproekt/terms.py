"""The terms that the Сантехпроект methods share, in the source's units."""

from dataclasses import replace

from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import G_CM3, KGF_CM2, M3_H, MM
from kvreport.methods.common import glossary
from kvreport.methods.common.liquid import LiquidTerms
from kvreport.nomenclature.values import Value


def drop(index: str, meaning: str, key: Value | None = None, primed: bool = False) -> Term:
    """A prime marks a drop that the network must be given, as against the one it has."""
    return Term(Symbol("ΔP′" if primed else "ΔP", index), meaning, KGF_CM2, key)


def capacity(index: str, meaning: str, key: Value | None = None) -> Term:
    return Term(Symbol("K", index), meaning, M3_H, key)


def flow(index: str, meaning: str, key: Value | None = None) -> Term:
    return Term(Symbol("Q", index), meaning, M3_H, key)


FLOW = flow("макс", "наибольший расход через участок", Value.FLOW)
FLOW_MIN = flow("мин", "наименьший расход через участок", Value.FLOW_MIN)
EQUIPMENT_FLOW = flow("1макс", "наибольший расход через оборудование", Value.EQUIPMENT_FLOW)
P_VAPOR = Term(Symbol("P", "н"), "абсолютное давление насыщенного пара", KGF_CM2, Value.VAPOR_PRESSURE)
LIQUID = LiquidTerms(
    flow=FLOW,
    mass_flow=replace(glossary.MASS_FLOW, symbol=Symbol("G", "макс")),
    density=Term(Symbol("γ"), "плотность среды", G_CM3, Value.DENSITY),
    vapor_pressure=P_VAPOR,
)

P_START = Term(Symbol("P", "0"), "абсолютное давление в начале участка", KGF_CM2, Value.P_START)
P_END = Term(Symbol("P", "к"), "абсолютное давление в конце участка", KGF_CM2, Value.P_END)
P_IN = Term(Symbol("P", "1"), "абсолютное давление перед клапаном", KGF_CM2, Value.P_IN)
HEIGHT_OVER_END = Term(Symbol("Z"), "превышение начала участка над его концом", MM)
HEIGHT_OVER_VALVE = Term(Symbol("Z", "1"), "превышение начала участка над клапаном", MM)
STRAIGHT = Term(Symbol("L", "п"), "длина прямого участка за клапаном", MM)

DP_AVAILABLE = drop("с", "перепад давления на регулируемом участке", Value.DP_AVAILABLE)
DP_LINE = drop("л", "потери давления в линии при наибольшем расходе")
DP_EQUIPMENT = drop("то", "потери давления в оборудовании при наибольшем расходе через него")
DP_VALVE = drop("кл", "перепад давления на клапане при наибольшем расходе", Value.DP_VALVE)
DP_CAVITATION = drop("кав", "перепад давления, при котором начинается кавитация", Value.DP_CAVITATION)

MARGIN = Term(Symbol("ζ"), "коэффициент запаса")
KV_EQUIPMENT = capacity("v.то", "пропускная способность ветви с оборудованием", Value.KV_EQUIPMENT)
KV_LINE = capacity("v.л", "пропускная способность линии", Value.KV_LINE)
N_EQUIPMENT = glossary.N.meaning_as("отношение пропускных способностей клапана и ветви с оборудованием")
M = Term(Symbol("m"), "отношение пропускных способностей линии и ветви с оборудованием", key=Value.M)
RELATIVE_EQUIPMENT_FLOW = Term(Symbol("q", "1"), "относительный расход через оборудование")
