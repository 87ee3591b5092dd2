"""Numbers as they are typed."""

import re

from kvreport.inputs.names import DASHES, INVISIBLE

_LONGEST = 200
_SIGN = f"[{re.escape(DASHES)}+]"
#: One comma or point is always the decimal sign. They part thousands only if nothing else can be meant.
_NUMBER = re.compile(
    rf"""
    \s*(?P<sign>{_SIGN}?)\s*
    (?:
        10\s*(?:\^\s*(?P<lone>{_SIGN}?[0-9]{{1,3}})|(?P<lone_raised>⁻[⁰¹²³⁴-⁹]{{1,2}}|[¹²³⁴-⁹][⁰¹²³⁴-⁹]?))
      | (?:
            (?P<grouped>[1-9][0-9]{{0,2}}(?P<mark>[.,])[0-9]{{3}}
                (?:(?:(?P=mark)[0-9]{{3}})+|(?=(?!(?P=mark))[.,][0-9])))(?![0-9])
            (?:(?!(?P=mark))[.,](?P<after>[0-9]+))?
          | (?P<whole>[1-9][0-9]{{0,2}}(?:[\s'’][0-9]{{3}})+(?![0-9])|[0-9]+|(?=[.,][0-9]))
            (?:[.,](?P<fraction>[0-9]+)|[.,](?![0-9.,]))?
        )
        (?:
            [eEеЕ](?P<power>{_SIGN}?[0-9]{{1,3}})
          | \s*[·⋅∙•×*xх]\s*10\s*(?:\^\s*\(?(?P<caret>{_SIGN}?[0-9]{{1,3}})\)?|(?P<raised>[⁻⁺]?[⁰¹²³⁴-⁹]{{1,2}}))
        )?
    )
    (?P<thousand>\s*тыс(?:\.|\s))?
    """,
    re.VERBOSE,
)
_PLAIN = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻" + DASHES, "0123456789+-" + "-" * len(DASHES))


def split_quantity(text: str) -> tuple[float, str] | None:
    """The number that a text starts with, and the rest."""
    text = INVISIBLE.sub("", text)
    if len(text) > _LONGEST or (match := _NUMBER.match(text)) is None:
        return None
    lone = match["lone"] or match["lone_raised"]
    whole = "1" if lone else re.sub("[^0-9]", "", match["grouped"] or match["whole"])
    power = int((lone or match["power"] or match["caret"] or match["raised"] or "0").translate(_PLAIN))
    power += 3 if match["thousand"] else 0
    fraction = match["after"] or match["fraction"] or "0"
    return float(f"{match['sign'].translate(_PLAIN)}{whole}.{fraction}e{power}"), text[match.end() :].strip()


def two_way_sign(text: str) -> str | None:
    """The comma or point of a number such as «1,250», which other countries would read as thousands."""
    match = re.match(r"\s*[1-9][0-9]{0,2}([.,])[0-9]{3}(?![0-9.,eEеЕ])", text)
    return match[1] if match else None


def decimal_sign(text: str) -> str | None:
    """The comma or point that is beyond doubt the decimal sign of the number that a text starts with."""
    match = None if two_way_sign(text) else _NUMBER.match(text)
    if match is None or not (group := "after" if match["after"] else "fraction" if match["fraction"] else None):
        return None
    return text[match.start(group) - 1]
