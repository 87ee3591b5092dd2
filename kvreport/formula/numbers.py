"""Numbers as a Russian note prints them: significant figures, decimal comma, a real minus."""

from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

from kvreport.formula.text import sup

DIGITS = 4
#: Enough to tell any two different doubles apart.
MAX_DIGITS = 17
_TYPED_DIGITS = 7
_KGF = 9.80665  # N
_CONTEXT = Context(prec=40, rounding=ROUND_HALF_UP)


def last_place(value: float, digits: int = DIGITS) -> Decimal:
    """One unit of the last digit that `rounded` keeps."""
    magnitude = Decimal(repr(value)).adjusted() if value else 0
    exponent = magnitude - digits + 1
    # Whole digits are never padded with false zeros: 12346 stays, 123456 becomes 1,235·10⁵.
    return Decimal(1).scaleb(min(exponent, 0) if magnitude < 5 else exponent)


@lru_cache(maxsize=4096)
def rounded(value: float, digits: int = DIGITS) -> Decimal:
    """Round half up, as on paper, to significant figures."""
    # Binary noise must not decide a tie: 0.30625 computed as 0.30624999999999997 is still a tie.
    decimal = Decimal(f"{value:.15g}") if digits < 15 else Decimal(repr(value))
    return decimal.quantize(last_place(value, digits), context=_CONTEXT).normalize(_CONTEXT) + 0


def _has_digits(value: float, digits: int) -> bool:
    return abs(float(rounded(value, digits)) - value) <= 1e-12 * abs(value)


@lru_cache(maxsize=4096)
def typed_digits(value: float) -> int:
    """Digits that show a given figure whole; the default for one that a conversion made long.

    0.3 kgf/cm² is exactly 29.41995 kPa, but nobody gave those seven digits. The factor itself keeps its own.
    """
    in_kgf = value / _KGF
    converted = _has_digits(in_kgf, 3) and f"{abs(in_kgf):.2e}"[:4] != "1.00"
    return _TYPED_DIGITS if _has_digits(value, _TYPED_DIGITS) and not converted else DIGITS


def split_number(value: float, digits: int = DIGITS) -> tuple[str, str]:
    """The printed mantissa, and the power of ten, which is empty for a number of ordinary size."""
    number = rounded(value, digits)
    magnitude = number.adjusted() if number else 0
    ordinary = -4 <= magnitude < max(5, digits)
    mantissa = number if ordinary else number.scaleb(-magnitude).normalize(_CONTEXT)
    text = f"{mantissa:f}".replace(".", ",").replace("-", "−")
    return text, "" if ordinary else str(magnitude).replace("-", "−")


@lru_cache(maxsize=4096)
def number(value: float, digits: int = DIGITS) -> str:
    """A number for running text."""
    mantissa, power = split_number(value, digits)
    return f"{mantissa}·10{sup(power)}" if power else mantissa


def exact(value: float) -> str:
    """A figure from a case or a catalog, with all its digits."""
    return number(value, typed_digits(value))
