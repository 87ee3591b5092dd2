"""The velocity of a liquid in a valve's port."""

from kvreport.formula.expr import PI, Const, Expr, Var
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.glossary import BORE, VELOCITY


def velocity(flow: Expr, dn: int) -> Expr:
    """m/s, for a flow in m³/h."""
    return 4 * flow / (Const(3600) * PI * (Var(BORE, float(dn), given=True) / 1000) ** 2)


def write_velocity(sheet: Worksheet, flow: Expr, dn: int) -> Var:
    return sheet.step("Скорость среды в присоединительном патрубке определяют по формуле", VELOCITY, velocity(flow, dn))
