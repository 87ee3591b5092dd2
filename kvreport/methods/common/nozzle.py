"""The factor B of a gas, which ГОСТ 16443-70 tabulates: the outflow through an isentropic nozzle."""

from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.gases import critical_nozzle_ratio, nozzle_factor
from kvreport.nomenclature.values import Value

B = Term(Symbol("B"), "коэффициент, учитывающий расширение газа", key=Value.B)
_RATIO = Term(Symbol("β"), "отношение давлений на выходе и на входе")
_CRITICAL = Term(Symbol("β", "кр"), "критическое отношение давлений")


def write_critical_ratio(sheet: Worksheet, kappa: Var) -> Var:
    return sheet.step("Критическое отношение давлений определяют по формуле", _CRITICAL, critical_nozzle_ratio(kappa))


def write_nozzle_factor(sheet: Worksheet, kappa: Var, critical: Var, inlet: Var, outlet: Var) -> Var:
    ratio = sheet.step("Отношение давлений определяют по формуле", _RATIO, outlet / inlet)
    subcritical = compare(ratio, ">", critical)
    regime = "докритическое" if subcritical else "критическое"
    sentence = f"Так как {subcritical}, истечение {regime}; коэффициент {B} определяют по формуле"
    return sheet.step(sentence, B, nozzle_factor(kappa, ratio, ratio if subcritical else critical))
