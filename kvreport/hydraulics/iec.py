"""The factors of IEC 60534-2-1, for Kv in m³/h and diameters in mm. Each gives a number or a formula."""

from collections.abc import Callable

from kvreport.formula.expr import Const, Expr, Operand, evaluate, lg, minimum, sqrt
from kvreport.hydraulics.roots import bisect

N2, N4, N5 = 0.0016, 0.0707, 0.0018
#: The valve's Reynolds number from which flow is turbulent, and the one below which it is laminar.
TURBULENT, LAMINAR = 10_000.0, 10.0
#: Kv/d² from which a trim counts as full-size, and beyond which the formulas for FR are not taken.
_FULL_TRIM, _LARGEST_TRIM = 0.0138, 0.04


def _number(value: Expr | float) -> float:
    return evaluate(value) if isinstance(value, Expr) else value


def _least(bound: float, first: Operand, *others: Operand) -> Operand:
    if isinstance(first, Expr):
        return minimum(bound, first, *others)
    return min(bound, first, *others)


def fitting_losses(bore: Operand, pipe_in: Operand, pipe_out: Operand) -> tuple[Operand, Operand, Operand, Operand]:
    """ζ1 and ζ2 of a short reducer and expander, and the Bernoulli coefficients ζB1 and ζB2."""
    return (
        0.5 * (1 - (bore / pipe_in) ** 2) ** 2,
        (1 - (bore / pipe_out) ** 2) ** 2,
        1 - (bore / pipe_in) ** 4,
        1 - (bore / pipe_out) ** 4,
    )


def piping_factor(losses: Operand, kv: Operand, bore: Operand) -> Operand:
    """FP; `losses` is Σζ of both fittings."""
    return 1 / sqrt(1 + losses / N2 * (kv / bore**2) ** 2)


def recovery_with_fittings(fl: Operand, inlet_losses: Operand, kv: Operand, bore: Operand) -> Operand:
    """FLP."""
    return fl / sqrt(1 + fl**2 * inlet_losses / N2 * (kv / bore**2) ** 2)


def choking_ratio_with_fittings(xt: Operand, fp: Operand, inlet_losses: Operand, kv: Operand, bore: Operand) -> Operand:
    """xTP."""
    return xt / (fp**2 * (1 + xt * inlet_losses / N5 * (kv / bore**2) ** 2))


def critical_pressure_ratio(vapor_pressure: Operand, critical_pressure: Operand) -> Operand:
    """FF of a liquid."""
    return 0.96 - 0.28 * sqrt(vapor_pressure / critical_pressure)


def choked_drop(recovery: Operand, inlet: Operand, ff: Operand, vapor_pressure: Operand) -> Operand:
    """The drop at which a liquid chokes; `recovery` is FL, or FLP/FP between fittings."""
    return recovery**2 * (inlet - ff * vapor_pressure)


def liquid_kv(flow: Operand, fp: Operand, density: Operand, drop: Operand) -> Operand:
    """Q in m³/h, ρ in kg/m³, Δp in kPa."""
    return flow / (0.1 * fp) * sqrt(density / (999.1 * drop))


def gas_kv(
    mass_flow: Operand, fp: Operand, expansion: Operand, ratio: Operand, inlet: Operand, density: Operand
) -> Operand:
    """W in kg/h, P1 in kPa, ρ1 in kg/m³."""
    return mass_flow / (3.16 * fp * expansion * sqrt(ratio * inlet * density))


def choking_ratio(kappa: Operand, xt: Operand) -> Operand:
    """The Δp/P1 at which a gas chokes."""
    return kappa / 1.4 * xt


def expansion_factor(ratio: Operand, choking: Operand) -> Operand:
    """Y, for a Δp/P1 that is not above `choking`."""
    return 1 - ratio / (3 * choking)


def valve_reynolds(
    flow: Operand, viscosity: Operand, kv: Operand, fl: Operand, fd: Operand, pipe: Operand | None
) -> Operand:
    """Rev; `flow` in m³/h at the inlet, `viscosity` in m²/s. With no `pipe` the velocity of approach is left out."""
    in_trim = N4 * fd * flow / (viscosity * sqrt(kv * fl))
    if pipe is None:
        return in_trim
    approach: Operand = (fl**2 * kv**2 / (N2 * pipe**4) + 1) ** 0.25
    return in_trim * approach


def trim_constant(kv: Operand, bore: Operand) -> Operand:
    """n of a full-size or a reduced trim."""
    if _number(kv / bore**2) >= _FULL_TRIM:
        return N2 / _least(_LARGEST_TRIM, kv / bore**2) ** 2
    reduced: Operand = 1 + 140 * (kv / bore**2) ** (_two(kv) / 3)
    return reduced


def _two(like: Operand) -> Operand:
    """Keeps 2/3 a fraction in a printed formula."""
    if isinstance(like, Expr):
        return Const(2.0)
    return 2.0


def reynolds_factor(reynolds: Operand, trim: Operand, fl: Operand) -> Operand:
    """FR."""
    laminar = 0.026 * sqrt(trim * reynolds) / fl
    if _number(reynolds) < LAMINAR:
        return _least(1.0, laminar)
    return _least(1.0, 1 + 0.33 * sqrt(fl) / trim**0.25 * lg(reynolds / TURBULENT), laminar)


def least_sufficient(surplus: Callable[[float], float], start: float) -> float:
    """The smallest Kv from `start` on whose `surplus` is not negative.

    Capacity need not rise with Kv all the way: FR falls steeply in a full-size trim. So the first crossing
    is bracketed in small steps, and only then refined.
    """
    low = high = start
    while surplus(high) < 0:
        low, high = high, 1.03 * high
    return high if high == low else bisect(surplus, low, high)
