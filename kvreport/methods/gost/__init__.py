"""The methods of ГОСТ 16443-70, in kgf/cm², with Kv defined at 1 kgf/cm²."""

from typing import Any

from kvreport.methods.gost import design, gas, liquid, steam
from kvreport.methods.method import Method

METHODS: tuple[Method[Any], ...] = (liquid.METHOD, gas.METHOD, steam.METHOD, design.METHOD)
