"""A pipe network solver that shares nothing with the sizing code: it balances flows at nodes, and adds no Kv."""

import math
import re

import numpy as np

KGF = 98.0665  # kPa


def solve(links, drop, gamma=1.0):
    """Flows, m³/h, through links {name: (from, to, Kv)} with `drop` kgf/cm² from node "in" to node "out".

    A Kv of None is a pipe with no loss, and 0 a shut one. Newton's method on flows and node pressures together.
    """
    alias = {}
    for start, end, kv in links.values():
        if kv is None:
            alias.update({start: end} if end == "out" else {end: start})

    def node(name):
        return node(alias[name]) if name in alias else name

    real = {name: (node(start), node(end), kv) for name, (start, end, kv) in links.items() if kv is not None}
    flowing = {name: link for name, link in real.items() if link[2]}
    # What leads only to a shut link carries nothing either.
    for _ in links:
        starts, ends = (
            {"out", *(link[0] for link in flowing.values())},
            {"in", *(link[1] for link in flowing.values())},
        )
        flowing = {name: link for name, link in flowing.items() if link[0] in ends and link[1] in starts}
    idle, real = dict.fromkeys(real, 0.0), flowing
    nodes = ["in", "out", *sorted({name for start, end, _ in real.values() for name in (start, end)} - {"in", "out"})]
    incidence = np.array([[(n == start) - (n == end) for n in nodes] for start, end, _ in real.values()], float)
    resistance = np.array([gamma / kv**2 for _, _, kv in real.values()])
    inner, driving = incidence[:, 2:], incidence[:, 0] * drop
    flows = np.sqrt(drop / resistance)
    for _ in range(200):
        conductance = 1 / (2 * resistance * np.maximum(np.abs(flows), 1e-14))
        free = flows / 2 + conductance * driving
        pressures = np.linalg.solve(inner.T @ (conductance[:, None] * inner), -inner.T @ free)
        flows, previous = free + conductance * (inner @ pressures), flows
        if np.abs(flows - previous).max() < 1e-8 * np.abs(flows).max():
            return idle | dict(zip(real, flows.tolist(), strict=True))
    raise AssertionError("the network did not converge")


def kv_of(flow, drop, gamma=1.0):
    """The Kv of a part that loses `drop` kgf/cm² at `flow`; None if it loses nothing."""
    return flow * math.sqrt(gamma / drop) if drop else None


def orifice_kv(loop, suffix=""):
    """The Kv of the plates that a result orders, from their bore alone: H = 10⁴·G²/d⁴ metres of water each."""
    if (bore := loop.values.get(f"orifice_bore{suffix}")) is None:
        return None
    ordered = {float(re.search(r"\d[\d,]*", item.name)[0].replace(",", ".")) for item in loop.sheet.accessories}
    assert any(abs(size - bore) <= 0.05 + 1e-9 for size in ordered)
    return kv_of(1.0, loop.values[f"orifice_count{suffix}"] * 1e4 / bore**4 / 10)
