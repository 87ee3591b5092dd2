"""The four methods of the makers' guides, in kPa, with Kv defined at 1 bar."""

from typing import Any

from kvreport.methods.makers import dp_regulator, mixing, pressure_reducer, two_way
from kvreport.methods.method import Method

METHODS: tuple[Method[Any], ...] = (
    dp_regulator.METHOD,
    pressure_reducer.METHOD,
    two_way.METHOD,
    mixing.METHOD,
)
