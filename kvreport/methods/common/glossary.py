"""Terms that several methods share. Pressures here are in kPa; a method in other units keeps its own."""

from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import (
    ATMOSPHERE,
    CELSIUS,
    CM2_S,
    KG_H,
    KG_M3,
    KJ_KG_K,
    KPA,
    KW,
    M3_H,
    M_S,
    MM,
    MPA_S,
)
from kvreport.nomenclature.values import Value

FLOW = Term(Symbol("Q"), "расчётный расход", M3_H, Value.FLOW)
FLOW_MIN = Term(Symbol("Q", "min"), "наименьший расход", M3_H, Value.FLOW_MIN)
MASS_FLOW = Term(Symbol("G"), "расчётный массовый расход", KG_H, Value.MASS_FLOW)
MASS_FLOW_MIN = Term(Symbol("G", "min"), "наименьший массовый расход", KG_H)
HEAT_LOAD = Term(Symbol("Q", "т"), "тепловая нагрузка", KW, Value.HEAT_LOAD)
HEAT_CAPACITY = Term(Symbol("c"), "удельная теплоёмкость теплоносителя", KJ_KG_K)

TEMPERATURE = Term(Symbol("t"), "температура среды на входе", CELSIUS, Value.TEMPERATURE)
T_SUPPLY = Term(Symbol("t", "1"), "температура в подающем трубопроводе", CELSIUS)
T_RETURN = Term(Symbol("t", "2"), "температура в обратном трубопроводе", CELSIUS)
DENSITY = Term(Symbol("ρ"), "плотность среды", KG_M3, Value.DENSITY)
VISCOSITY = Term(Symbol("ν"), "кинематическая вязкость среды", CM2_S, Value.VISCOSITY)
DYNAMIC_VISCOSITY = Term(Symbol("μ"), "динамическая вязкость среды", MPA_S)

P_IN_GAUGE = Term(Symbol("P", "1"), "давление на входе", KPA)
P_IN = Term(Symbol("P", "1.абс"), "абсолютное давление на входе", KPA, Value.P_IN)
P_VAPOR = Term(Symbol("P", "нас"), "абсолютное давление насыщенного пара", KPA, Value.VAPOR_PRESSURE)
P_ATMOSPHERE = Var(Term(Symbol("P", "атм"), "атмосферное давление", KPA), ATMOSPHERE, given=True)
DP_AVAILABLE = Term(Symbol("ΔP", "р"), "располагаемый перепад давления", KPA, Value.DP_AVAILABLE)

KV = Term(Symbol("K", "v"), "расчётная пропускная способность", M3_H, Value.KV)
MARGIN = Term(Symbol("k", "з"), "коэффициент запаса")
VELOCITY = Term(Symbol("w"), "скорость среды в присоединительном патрубке", M_S, Value.VELOCITY)
PIPE_OD = Term(Symbol("D", "н"), "наружный диаметр трубопровода", MM)
BORE = Term(Symbol("DN", upright=True), "номинальный диаметр", MM)
N = Term(Symbol("n"), "отношение пропускных способностей клапана и остальной сети", key=Value.N)
