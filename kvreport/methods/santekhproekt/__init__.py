"""The methods of ГПИ Сантехпроект, 1980."""

from typing import Any

from kvreport.methods.method import Method
from kvreport.methods.santekhproekt import bypass, heat_exchanger, series, three_way

METHODS: tuple[Method[Any], ...] = (series.METHOD, heat_exchanger.METHOD, bypass.METHOD, three_way.METHOD)
