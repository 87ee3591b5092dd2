"""Plain stand-ins for the signs that a terminal in Windows-1251, 866 or KOI8-R cannot show."""

import codecs
import io
import sys
import unicodedata

_HANDLER = "kvreport-fallback"
_STAND_INS = {
    **dict.fromkeys("«»“”„", '"'),
    **dict.fromkeys("–—−─━", "-"),
    **{"≤": "<=", "≥": ">=", "≈": "~", "→": "->", "·": "*", "×": "x", "±": "+-", "′": "'", "№": "N", "°": "deg"},
    **{"Δ": "d", "Σ": "sum ", "ρ": "rho", "σ": "sigma", "ψ": "psi", "ν": "nu", "η": "eta", "ζ": "zeta"},
}


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    text = _STAND_INS.get(sign) or unicodedata.normalize("NFKC", sign)
    return (text if text.isascii() else "?"), error.start + 1


def use_stand_ins() -> None:
    """«м³/ч» is then shown as «м3/ч», not as «м?/ч»."""
    codecs.register_error(_HANDLER, _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=_HANDLER)
