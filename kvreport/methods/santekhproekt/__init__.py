"""The methods of ГПИ Сантехпроект, 1980."""

from typing import Any

from kvreport.methods.method import Method

METHODS: tuple[Method[Any], ...] = ()
