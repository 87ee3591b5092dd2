"""What a catalog says for an order: codes, masses, lengths, and the parts that are ordered beside a valve."""

from typing import Annotated

from pydantic import BeforeValidator

from kvreport.formula.units import Dimension, Quantity
from kvreport.inputs.fields import Count, InputModel, Name, about
from kvreport.inputs.quantities import Measure

Mass = Annotated[Quantity, Measure((Dimension.MASS,), "6,2 кг")]
Length = Annotated[Quantity, Measure((Dimension.LENGTH,), "130 мм")]
#: A code of digits alone may be typed without quotes.
Article = Annotated[Name, BeforeValidator(lambda raw: str(raw) if type(raw) is int else raw)]


class Product(InputModel):
    """The order data of one full designation, as a price list gives them."""

    article: Article | None = about("код для заказа", '"065B3500"', None)
    mass: Mass | None = about("масса", '"6,2 кг"', None)
    length: Length | None = about("строительная длина", '"130 мм"', None)


class SeparatePart(InputModel):
    """Ordered on a line of its own, as the diaphragm unit of a regulator is."""

    name: Name = about("наименование", '"Регулирующий блок"')
    mark: Name | None = about("тип, марка", '"AFP"', None)
    article: Article | None = about("код для заказа", '"003G1016"', None)
    mass: Mass | None = about("масса", '"7,5 кг"', None)
    count: Count = about("количество на один клапан", "2", 1)
