"""Names as they are typed: in either case, and with Cyrillic letters for the Latin ones that look the same."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2015\u2212"
#: Soft hyphens, zero-width spaces and direction marks, which come along with text copied from Word or the web.
INVISIBLE = re.compile("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")

_TWINS = str.maketrans("АВЕКМНОРСТХаеорсух" + DASHES, "ABEKMHOPCTXaeopcyx" + "-" * len(DASHES))
#: Once case is dropped, the small letters of twin capitals have to match as well.
_SMALL_TWINS = str.maketrans("вкмнтё", "bkmhte")


def appearance(text: str) -> str:
    """Equal for texts that look the same on paper, as «РК-1» does in Cyrillic and in Latin letters."""
    return " ".join(INVISIBLE.sub("", unicodedata.normalize("NFC", text)).split()).translate(_TWINS)


@lru_cache(maxsize=4096)
def folded(text: str) -> str:
    """Equal for texts that differ only in appearance and letter case."""
    return appearance(text.casefold()).translate(_SMALL_TWINS)


def known_name(typed: str, known: Iterable[str]) -> str:
    """The one known name that `typed` spells, or else `typed` itself."""
    names = list(known)
    if typed in names:
        return typed
    wanted = folded(typed)
    matches = {name for name in names if folded(name) == wanted}
    return matches.pop() if len(matches) == 1 else typed
