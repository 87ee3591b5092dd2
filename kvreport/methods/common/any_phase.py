"""The keys of a loop that takes a gas or steam as well as a liquid."""

from collections.abc import Iterator, Mapping
from typing import Any

from kvreport.formula.units import Quantity
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.methods.common.gas_input import AnyFlow, needs_state, state_flaws
from kvreport.methods.common.liquid import LiquidLoop
from kvreport.methods.common.steam_load import load_flaws, names_steam

_LINE_TEMPERATURES = ("t_supply", "t_return")


class AnyPhaseLoop(LiquidLoop):
    flow: AnyFlow | None = about("расчётный расход", '"60 м³/ч"', None, help="объёмный, массовый или нормальный")

    @classmethod
    def surplus_keys(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().surplus_keys(raw)
        if names_steam(raw):
            yield from (Flaw((key,), "у пара нет температурного графика") for key in _LINE_TEMPERATURES if key in raw)

    def gas_flaws(self, inlet: float | None, flow_min: Quantity | None = None) -> Iterator[Flaw]:
        """For a medium that is no liquid. `inlet` is the pressure, kPa absolute, if the keys tell it."""
        for key in _LINE_TEMPERATURES:
            if getattr(self, key):
                yield Flaw((key,), f"ключ {key} относится только к жидкости; температуру задают ключом temperature")
                return
        if self.heat_load:
            yield from load_flaws(self.medium, flow_min, inlet is not None)
        if self.medium.state == "gas" and needs_state(self.medium, self.flow):
            if inlet is None:
                yield Flaw(("p_in",), f"чтобы найти плотность, нужен ключ {self.hint('p_in')}")
            if self.temperature is None and not self.medium.is_steam:
                yield Flaw(("temperature",), f"чтобы найти плотность газа, нужен ключ {self.hint('temperature')}")
        yield from state_flaws(self.medium, self.temperature, inlet)
