"""A valve's type code, and what each part of it means."""

import re

from kvreport.catalog.model import FIELD
from kvreport.catalog.valve import Valve
from kvreport.formula.numbers import exact
from kvreport.formula.text import NBSP, capitalized
from kvreport.formula.units import M3_H


def _fields(valve: Valve) -> dict[str, tuple[str, str]]:
    """The printed signs and the meaning of each field of the pattern."""
    assert valve.series
    assert valve.size
    kvs = M3_H.show_exact(valve.size.kvs)
    return {
        "dn": (str(valve.dn), f"номинальный диаметр DN{NBSP}{valve.dn}"),
        "kvs": (exact(valve.size.kvs), f"условная пропускная способность {kvs}"),
        "size": (valve.size.code or "", f"{valve.series.size_title}: {kvs}"),
        **{option.key: (choice.printed, f"{option.title}: {choice.text}") for option, choice in valve.choices},
    }


def designation(valve: Valve) -> str | None:
    """None for a valve that the case describes without a name."""
    if valve.series is None:
        return valve.own_name
    return valve.series.spell({key: signs for key, (signs, _) in _fields(valve).items()})


def explanation(valve: Valve) -> list[tuple[str, str]]:
    """Pairs of signs and meaning in the order of the code; options that leave no sign in it come last."""
    if valve.series is None:
        return []
    legend, fields = valve.series.legend, _fields(valve)
    pattern = "|".join([FIELD.pattern, *map(re.escape, sorted(legend, key=len, reverse=True))])
    rows = [
        (match[0], legend[match[0]]) if match[1] is None else fields[match[1]]
        for match in re.finditer(pattern, valve.series.designation)
    ]
    in_code = FIELD.findall(valve.series.designation)
    rows += [("", fields[option.key][1]) for option, _ in valve.choices if option.key not in in_code]
    return [(signs.strip(" -/"), capitalized(meaning)) for signs, meaning in rows]
