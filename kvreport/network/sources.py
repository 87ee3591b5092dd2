"""The codes behind the plant's calculation."""

from kvreport.formula.blocks import Source

SP_510 = Source("СП 510.1325800.2022. Тепловые пункты и системы внутреннего теплоснабжения.")
SP_124 = Source("СП 124.13330.2012. Тепловые сети.")
