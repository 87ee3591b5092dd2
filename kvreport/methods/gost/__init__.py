"""The methods of ГОСТ 16443-70."""

from typing import Any

from kvreport.methods.method import Method

METHODS: tuple[Method[Any], ...] = ()
