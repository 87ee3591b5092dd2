"""The velocity of a liquid in a valve's port."""

from kvreport.formula.blocks import Paragraph, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import PI, Const, Expr, Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M_S
from kvreport.formula.worksheet import Worksheet
from kvreport.methods.common.glossary import BORE, VELOCITY

VELOCITY_LIMIT = Term(Symbol("w", "доп"), "допустимая скорость среды", M_S)
#: m/s, the limit of the makers' guides for a liquid.
NOISY = 3.5


def velocity(flow: Expr, dn: int) -> Expr:
    """m/s, for a flow in m³/h."""
    return 4 * flow / (Const(3600) * PI * (Var(BORE, float(dn), given=True) / 1000) ** 2)


def write_velocity(sheet: Worksheet, flow: Expr, dn: int) -> Var:
    return sheet.step("Скорость среды в присоединительном патрубке определяют по формуле", VELOCITY, velocity(flow, dn))


def remark_if_noisy(sheet: Worksheet, speed: Var) -> None:
    """For a method that sets no limit on a liquid's velocity."""
    if fast := compare(speed, ">", NOISY):
        text = f"Скорость в патрубке методика не ограничивает, но при {fast} возможен шум."
        sheet.parts[Part.CONCLUSION].append(Paragraph(text, kind="note"))
