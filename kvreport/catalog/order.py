"""What is ordered for one valve: its own code, mass and length, and the lines that go with it."""

from collections.abc import Iterator
from dataclasses import dataclass

from kvreport.catalog.actuators import Actuator
from kvreport.catalog.designation import designation
from kvreport.catalog.ordering import Product, SeparatePart
from kvreport.catalog.valve import Valve
from kvreport.formula.units import MM, NEWTON


@dataclass(frozen=True)
class OrderData:
    """Mass in kg and length in mm; None, or an empty code, where the catalog gives none."""

    article: str = ""
    mass: float | None = None
    length: float | None = None
    remarks: tuple[str, ...] = ()


def order_data(valve: Valve) -> OrderData:
    """A price list's figure for the full designation wins over a choice's, and that over the size's."""
    series, size = valve.series, valve.size
    if series is None or size is None:
        return OrderData()
    article, weight = size.article, size.mass
    for _, choice in valve.choices:
        article = choice.articles.get(size.dn, article)
        weight = choice.masses.get(size.dn, weight)
    mass = weight.value if weight else None
    if mass and valve.actuator and (added := valve.actuator.added_mass.get(size.dn)):
        mass += added.value

    listed = series.products.get(designation(valve) or "", Product())
    length = listed.length or size.length
    remarks = [size.remark] if size.remark else []
    if listed.mass:
        mass = listed.mass.value
    elif mass and series.mass_with_actuator:
        remarks.append("масса указана с приводом")
    return OrderData(listed.article or article or "", mass, length.to(MM) if length else None, tuple(remarks))


def separate_parts(valve: Valve) -> Iterator[SeparatePart]:
    for _, choice in valve.choices:
        yield from choice.part
    if valve.series:
        yield from valve.series.part


def actuator_facts(actuator: Actuator) -> list[str]:
    """«осевое усилие 1600 Н», «питание 24 В», and whatever else the catalog gives."""
    force = [f"осевое усилие {NEWTON.show_exact(actuator.force.value)}"] if actuator.force else []
    return force + actuator.features
