"""A valve in series with a fixed resistance under a constant drop; n = Kvs/Kv of that resistance."""

from kvreport.formula.expr import Value, sqrt
from kvreport.hydraulics.characteristics import Characteristic


def relative_flow(capacity: Value, n: Value) -> Value:
    """q, the flow as a share of the flow at σ = 1."""
    return capacity * sqrt((1 + n**2) / (1 + n**2 * capacity**2))


def capacity_for(flow: Value, n: Value) -> Value:
    """The σ that gives the relative flow q."""
    return flow / sqrt(1 + n**2 - n**2 * flow**2)


def gain(characteristic: Characteristic, travel: float, n: float) -> float:
    """K = dq/dl."""
    stretch = 1 + (n * characteristic.capacity(travel)) ** 2
    return characteristic.slope(travel) * sqrt(1 + n**2) / (stretch * sqrt(stretch))
