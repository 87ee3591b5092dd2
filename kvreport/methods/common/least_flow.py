"""The key `flow_min`: listing it, and holding it against the design flow."""

from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import Dimension, Quantity
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.methods.common.glossary import FLOW_MIN, MASS_FLOW_MIN
from kvreport.methods.common.liquid import Liquid, is_mass
from kvreport.nomenclature.checks import Rule


def _not_above(flow_min: Var, flow: Var) -> Var:
    if not (ordered := compare(flow_min, "≤", flow)):
        comment = "Наименьший расход больше расчётного. Следует проверить flow_min."
        raise LoopFailedError(Rule.FLOW_MIN, comment, ordered)
    return flow_min


def list_least_flow(sheet: Worksheet, stated: Quantity | None) -> Var | None:
    """A liquid's, by mass or by volume as it is given."""
    return sheet.given(MASS_FLOW_MIN if is_mass(stated) else FLOW_MIN, stated) if stated else None


def least_volume_flow(liquid: Liquid, given: Var) -> Var:
    volume = liquid.as_volume(given, FLOW_MIN, "Наименьший объёмный расход определяют по формуле")
    return _not_above(volume, liquid.flow)


def least_liquid_flow(sheet: Worksheet, liquid: Liquid, stated: Quantity | None) -> Var | None:
    """List `flow_min`, and give it by volume."""
    given = list_least_flow(sheet, stated)
    return least_volume_flow(liquid, given) if given else None


def least_gas_flow(sheet: Worksheet, flow: Var, stated: Quantity | None) -> Var | None:
    """List `flow_min`, which is on the same basis as `flow`."""
    if stated is None:
        return None
    index = "н.min" if flow.term.unit.dimension is Dimension.NORMAL_FLOW else "min"
    term = Term(Symbol(flow.term.symbol.base, index), "наименьший расход", flow.term.unit)
    return _not_above(sheet.given(term, stated), flow)
