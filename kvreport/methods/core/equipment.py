"""What a loop selects, as the conclusion, the summary and the specification need it."""

from dataclasses import dataclass
from typing import NamedTuple

from kvreport.catalog.valve import Valve


class Product(NamedTuple):
    """A line of the specification. Equal ones are summed, and a lower `group` stands first."""

    group: int
    name: str
    mark: str = ""
    supplier: str = ""
    article: str = ""
    #: Of one, kg.
    mass: float | None = None
    remark: str = ""


@dataclass(frozen=True)
class Equipment:
    designation: str | None
    #: The verdict if every check allows it, and the one if not; whole sentences.
    accepted: str
    refused: str
    #: Sentences that follow the verdict.
    particulars: str
    #: What is ordered, with the count of each.
    products: tuple[tuple[Product, int], ...]
    #: True if the case describes it, so that it is checked and not selected.
    stated: bool = False
    #: Set if the equipment is a valve with a Kvs.
    valve: Valve | None = None
