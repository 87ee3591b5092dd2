"""The equipment specification by ГОСТ 21.110, form 1: valves, actuators and accessories, equal ones summed."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from kvreport.formula.numbers import exact
from kvreport.formula.text import capitalized
from kvreport.methods.core.equipment import Equipment, Product
from kvreport.project.data_sheets import data_sheet_codes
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


@dataclass(frozen=True)
class Item:
    """`tags` are the loops that need it; they are its positions, as on the drawings."""

    name: str
    mark: str
    supplier: str
    count: int
    tags: tuple[str, ...]
    article: str = ""
    #: Of one, kg.
    mass: float | None = None
    remark: str = ""

    @property
    def cells(self) -> tuple[str | int, ...]:
        """By `COLUMNS`."""
        mass = exact(self.mass) if self.mass else ""
        return (
            ", ".join(self.tags),
            self.name,
            self.mark,
            self.article,
            self.supplier,
            UNIT,
            self.count,
            mass,
            self.remark,
        )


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


def _products(equipment: Equipment, loop: LoopResult) -> Iterator[tuple[Product, int]]:
    """The conditions go with the equipment's own line, so valves on different conditions are not summed."""
    for product, count in equipment.products:
        if product.group == 0 and loop.requirements:
            conditions = f"Принята при условии: {'; '.join(loop.requirements)}"
            product = product._replace(name=f"{product.name}. {conditions}")
        yield product, count
    for accessory in loop.sheet.accessories:
        yield Product(2, accessory.name), accessory.count


def _mark(product: Product, tags: Iterable[str], codes: Mapping[str, str]) -> str:
    """A valve's line names the data sheet of each loop that it is for."""
    own = [codes[tag] for tag in tags if tag in codes] if product.group == 0 else []
    if not own:
        return product.mark
    reference = f"{'опросные листы' if len(own) > 1 else 'опросный лист'} {', '.join(own)}"
    return f"{product.mark}; {reference}" if product.mark else capitalized(reference)


def specification(result: CaseResult) -> Specification:
    needs: dict[Product, dict[str, int]] = {}
    left_out = []
    for loop in result.loops:
        if loop.equipment is None or loop.status == "failed":
            left_out.append(loop.tag)
            continue
        for product, count in _products(loop.equipment, loop):
            by_tag = needs.setdefault(product, {})
            by_tag[loop.tag] = by_tag.get(loop.tag, 0) + count
    ordered = sorted(needs.items(), key=lambda need: need[0].group)
    codes = data_sheet_codes(result)
    items = (
        Item(p.name, _mark(p, tags, codes), p.supplier, sum(tags.values()), tuple(tags), p.article, p.mass, p.remark)
        for p, tags in ordered
    )
    return Specification(tuple(items), tuple(left_out))
