"""What a case must say about a gas, steam or a mixture."""

from collections.abc import Iterator
from typing import Annotated

from kvreport.formula.numbers import exact
from kvreport.formula.text import lowered
from kvreport.formula.units import Dimension, Quantity
from kvreport.hydraulics.gases import KNOWN_GASES
from kvreport.hydraulics.steam import Steam, saturation_temperature
from kvreport.hydraulics.water import OutOfRangeError
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Measure
from kvreport.methods.common.medium import Medium

#: A plain volume is at inlet conditions; «нм³/ч» is at 0 °C and «ст.м³/ч» at 20 °C, both at 101.325 kPa.
AnyFlow = Annotated[
    Quantity, Measure((Dimension.NORMAL_FLOW, Dimension.MASS_FLOW, Dimension.VOLUME_FLOW), "2000 нм³/ч")
]


def is_normal(flow: Quantity | None) -> bool:
    return flow is not None and flow.unit.dimension is Dimension.NORMAL_FLOW


def has_normal_density(medium: Medium) -> bool:
    return bool(medium.normal_density or medium.molar_mass or medium.known in KNOWN_GASES)


def needs_state(medium: Medium, flow: Quantity | None) -> bool:
    """Whether the mass flow and density at the inlet take its pressure and temperature to find."""
    return medium.density is None or (is_normal(flow) and not has_normal_density(medium))


def kappa_flaws(medium: Medium, purpose: str) -> Iterator[Flaw]:
    """`purpose` starts the message."""
    if medium.heat_capacity_ratio is None and medium.known is None:
        yield Flaw(("medium",), f"{purpose} у среды нужен ключ {Medium.hint('heat_capacity_ratio')}")


def flow_flaws(medium: Medium, flow: Quantity | None, flow_min: Quantity | None) -> Iterator[Flaw]:
    """Volumes on different bases are never compared, and only a gas has a normal volume."""
    if medium.state != "gas" or medium.is_steam:
        for key, given in (("flow", flow), ("flow_min", flow_min)):
            if is_normal(given):
                yield Flaw(
                    (key,),
                    f"{key}: нормальными и стандартными кубометрами измеряют только газ, а среда — {medium.title}; "
                    'задайте массовый расход, например "5 т/ч"',
                )
                return
    if medium.state != "liquid" and flow and flow_min and flow.unit.dimension is not flow_min.unit.dimension:
        yield Flaw(("flow_min",), f"flow задан в {flow.unit.label}; так же задайте и flow_min")


def state_flaws(medium: Medium, temperature: Quantity | None, pressure: float | None) -> Iterator[Flaw]:
    """A state in which the medium is not the gas that it is called. `pressure` is at the inlet, kPa absolute."""
    gas = KNOWN_GASES.get(medium.known or "")
    if gas and temperature and temperature.value <= gas.critical_temperature:
        yield Flaw(
            ("temperature",),
            f"temperature: при {exact(gas.critical_temperature)} °C и ниже {medium.title} может быть жидкостью, "
            f"а задано {temperature}; проверьте число и единицу",
        )
    if medium.is_steam and pressure:
        key = "p_in"
        try:
            saturation_temperature(pressure)
            key = "temperature"
            Steam(pressure, temperature.value if temperature else None)
        except OutOfRangeError as error:
            yield Flaw((key,), f"{key}: {lowered(str(error)).removesuffix('.')}")
