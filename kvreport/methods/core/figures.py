"""The numbers of one calculation that other modes, linked loops and general checks decide by."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from kvreport.catalog.valve import in_base
from kvreport.formula.expr import Var
from kvreport.methods.core.duty import Feed, FittedOrifice
from kvreport.methods.core.exposure import Exposure
from kvreport.nomenclature.checks import Rule

if TYPE_CHECKING:
    from kvreport.methods.common.gas import Gas
    from kvreport.methods.common.gas_outlet import GasOutlet
    from kvreport.methods.common.liquid import Liquid


@dataclass(frozen=True)
class Setting:
    """Something that a method finds for each mode, though the plant has it once.

    If the modes disagree, `rule` warns: `complaint`, the value in each mode, then `advice`.
    """

    rule: Rule
    value: Var
    complaint: str
    advice: str = ""
    #: True if the governing mode's value also serves the modes that need less.
    covers_lower: bool = False


@dataclass
class Figures:
    """A method fills these as it goes, so a field keeps its default if the calculation stops before it.

    Pressures are in kPa, absolute, and flows in m³/h.
    """

    #: What the equipment's capacity must reach, such as a Kv with its margin or a bore. The largest governs.
    demand: float = 0.0
    liquid: "Liquid | None" = None
    gas: "Gas | None" = None
    gas_outlet: "GasOutlet | None" = None
    #: The Kv before the margin, the drop that it is for, and the factor by which viscosity raises it.
    kv: float | None = None
    kv_drop: float | None = None
    psi: float = 1.0
    #: The flow that the Kv is for, if it is not the liquid's whole flow.
    valve_flow: float | None = None
    inlet_pressure: float | None = None
    #: The share of its travel at which the chosen valve works.
    travel: float | None = None
    #: The drop that the loop asks of a regulator ahead.
    need: float | None = None
    #: True if the flow is that of the loop's own pump.
    mixes: bool = False
    #: What the equipment must bear in this mode.
    exposure: Exposure = field(default_factory=Exposure)
    #: The drop that a regulator is set to, and what it then gives its circuits.
    setpoint: float | None = None
    feed: Feed | None = None
    #: The orifice behind the valve.
    orifice: FittedOrifice | None = None
    #: What the valve really takes at the design flow, where that may differ from `kv_drop`.
    valve_drop: float | None = None
    settings: list[Setting] = field(default_factory=list)

    @property
    def flow(self) -> float:
        """A liquid's design flow; 0 for other media."""
        return self.liquid.flow.value if self.liquid else 0.0

    def take_kv(self, kv: Var, drop: Var, required: float, psi: Var | None = None) -> None:
        self.kv, self.kv_drop, self.demand = kv.value, in_base(drop), required
        self.psi = psi.value if psi else 1.0
