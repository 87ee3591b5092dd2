"""The equipment specification by ГОСТ 21.110, form 1: valves, actuators and accessories, equal ones summed."""

from collections.abc import Iterable
from dataclasses import dataclass

from kvreport.formula.blocks import Accessory
from kvreport.methods.core.equipment import Equipment, Product
from kvreport.project.result import CaseResult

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


def _products(equipment: Equipment, accessories: Iterable[Accessory]) -> list[tuple[Product, int]]:
    return [*equipment.products, *((Product(2, accessory.name), accessory.count) for accessory in accessories)]


def specification(result: CaseResult) -> Specification:
    needs: dict[Product, dict[str, int]] = {}
    left_out = []
    for loop in result.loops:
        if loop.equipment is None or loop.status == "failed":
            left_out.append(loop.tag)
            continue
        for product, count in _products(loop.equipment, loop.sheet.accessories):
            by_tag = needs.setdefault(product, {})
            by_tag[loop.tag] = by_tag.get(loop.tag, 0) + count
    ordered = sorted(needs.items(), key=lambda need: need[0].group)
    items = (Item(*product[1:], sum(tags.values()), tuple(tags)) for product, tags in ordered)
    return Specification(tuple(items), tuple(left_out))
