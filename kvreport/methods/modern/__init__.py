"""The unified formula and IEC 60534-2-1."""

from typing import Any

from kvreport.methods.method import Method

METHODS: tuple[Method[Any], ...] = ()
