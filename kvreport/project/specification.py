"""The equipment specification by ГОСТ 21.110, form 1: valves, actuators and accessories, equal ones summed."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from kvreport.catalog.valve import Valve
from kvreport.formula.numbers import exact
from kvreport.formula.text import NBSP, capitalized
from kvreport.formula.units import KPA, M3_H, NEWTON
from kvreport.project.result import CaseResult, LoopResult

#: The form's columns: title and width, mm.
COLUMNS = (
    ("Поз.", 20),
    ("Наименование и техническая характеристика", 130),
    ("Тип, марка, обозначение документа, опросного листа", 60),
    ("Код продукции", 35),
    ("Поставщик", 45),
    ("Ед. измерения", 20),
    ("Кол.", 20),
    ("Масса 1\u00a0ед., кг", 25),
    ("Примечание", 40),
)
UNIT = "шт."


class _Product(NamedTuple):
    group: int
    name: str
    mark: str = ""
    supplier: str = ""


@dataclass(frozen=True)
class Item:
    """`tags` are the loops that need it; they are its positions, as on the drawings."""

    name: str
    mark: str
    supplier: str
    count: int
    tags: tuple[str, ...]

    @property
    def cells(self) -> tuple[str | int, ...]:
        """By `COLUMNS`. The catalogs hold no product codes and no masses."""
        return ", ".join(self.tags), self.name, self.mark, "", self.supplier, UNIT, self.count, "", ""


@dataclass(frozen=True)
class Specification:
    items: tuple[Item, ...]
    #: Loops that failed or have no size: nothing is ordered for them.
    left_out: tuple[str, ...]
    columns: tuple[tuple[str, int], ...] = COLUMNS

    @property
    def remark(self) -> str:
        if not self.left_out:
            return ""
        return f"В спецификацию не вошли позиции, для которых арматура не принята: {', '.join(self.left_out)}."


def _valve_name(loop: LoopResult, valve: Valve) -> str:
    """All that tells two valves with one type code apart belongs here, or they would be summed."""
    traits = valve.traits
    facts = [
        capitalized(loop.loop.valve_title),
        valve.dn and f"DN{NBSP}{valve.dn}",
        f"Kvs{NBSP}{M3_H.show_exact(valve.kvs)}",
        traits.kvs2 and f"Kvs второго окна {M3_H.show_exact(traits.kvs2)}",
        traits.pn and f"PN{NBSP}{exact(traits.pn)}",
        traits.t_max and f"до{NBSP}{traits.t_max}",
        valve.curve and f"характеристика {valve.curve.title}",
        traits.setting and f"настройка {KPA.show_range(traits.setting[0].value, traits.setting[1].value)}",
        *(
            f"{option.title} — {choice.text}"
            for option, choice in valve.choices
            if valve.series
            and f"{{{option.key}}}" not in valve.series.designation
            and not (choice.setting or choice.characteristic or choice.pn or choice.t_max)
        ),
    ]
    return ", ".join(fact for fact in facts if isinstance(fact, str))


def _products(loop: LoopResult, valve: Valve) -> Iterator[tuple[_Product, int]]:
    maker = (valve.series and valve.series.maker) or ""
    yield _Product(0, _valve_name(loop, valve), loop.designation or "", maker), 1
    if actuator := valve.actuator:
        name = f"Привод клапана, осевое усилие {NEWTON.show_exact(actuator.force.value)}"
        yield _Product(1, name, actuator.model or "Модель выбрать по усилию", actuator.maker or ""), 1
    for accessory in loop.sheet.accessories:
        yield _Product(2, accessory.name), accessory.count


def specification(result: CaseResult) -> Specification:
    needs: dict[_Product, dict[str, int]] = {}
    left_out = []
    for loop in result.loops:
        if loop.valve is None or loop.status == "failed":
            left_out.append(loop.tag)
            continue
        for product, count in _products(loop, loop.valve):
            by_tag = needs.setdefault(product, {})
            by_tag[loop.tag] = by_tag.get(loop.tag, 0) + count
    ordered = sorted(needs.items(), key=lambda need: need[0].group)
    items = (Item(*product[1:], sum(tags.values()), tuple(tags)) for product, tags in ordered)
    return Specification(tuple(items), tuple(left_out))
