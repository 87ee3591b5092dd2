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

FLOW = Term(Symbol("Q"), "расчётный расход", M3_H, "flow")
FLOW_MIN = Term(Symbol("Q", "min"), "наименьший расход", M3_H, "flow_min")
MASS_FLOW = Term(Symbol("G"), "расчётный массовый расход", KG_H, "mass_flow")
MASS_FLOW_MIN = Term(Symbol("G", "min"), "наименьший массовый расход", KG_H)
HEAT_LOAD = Term(Symbol("Q", "т"), "тепловая нагрузка", KW, "heat_load")
HEAT_CAPACITY = Term(Symbol("c"), "удельная теплоёмкость теплоносителя", KJ_KG_K)

TEMPERATURE = Term(Symbol("t"), "температура среды на входе", CELSIUS, "temperature")
T_SUPPLY = Term(Symbol("t", "1"), "температура в подающем трубопроводе", CELSIUS)
T_RETURN = Term(Symbol("t", "2"), "температура в обратном трубопроводе", CELSIUS)
DENSITY = Term(Symbol("ρ"), "плотность среды", KG_M3, "density")
VISCOSITY = Term(Symbol("ν"), "кинематическая вязкость среды", CM2_S, "viscosity")
DYNAMIC_VISCOSITY = Term(Symbol("μ"), "динамическая вязкость среды", MPA_S)

P_IN_GAUGE = Term(Symbol("P", "1"), "давление на входе", KPA)
P_IN = Term(Symbol("P", "1.абс"), "абсолютное давление на входе", KPA, "p_in")
P_VAPOR = Term(Symbol("P", "нас"), "абсолютное давление насыщенного пара", KPA, "vapor_pressure")
P_ATMOSPHERE = Var(Term(Symbol("P", "атм"), "атмосферное давление", KPA), ATMOSPHERE, given=True)
DP_AVAILABLE = Term(Symbol("ΔP", "р"), "располагаемый перепад давления", KPA, "dp_available")

KV = Term(Symbol("K", "v"), "расчётная пропускная способность", M3_H, "kv")
MARGIN = Term(Symbol("k", "з"), "коэффициент запаса")
VELOCITY = Term(Symbol("w"), "скорость среды в присоединительном патрубке", M_S, "velocity")
PIPE_OD = Term(Symbol("D", "н"), "наружный диаметр трубопровода", MM)
BORE = Term(Symbol("DN", upright=True), "номинальный диаметр", MM)
N = Term(Symbol("n"), "отношение пропускных способностей клапана и остальной сети", key="n")
