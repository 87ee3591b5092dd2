"""The unified formula and IEC 60534-2-1, with Kv defined at 1 bar."""

from typing import Any

from kvreport.methods.method import Method
from kvreport.methods.modern import iec, universal

METHODS: tuple[Method[Any], ...] = (universal.METHOD, iec.METHOD)
