"""The plant's results as plain data, for the JSON. Pressures are in kPa gauge."""

from typing import Any

from kvreport.formula.text import plain
from kvreport.network.cures import Cure
from kvreport.network.hydraulics import Mode
from kvreport.network.paths import Corner, Element
from kvreport.network.result import PlantResult


def _element(element: Element) -> dict[str, Any]:
    return {"kind": element.kind, "tag": element.tag, "p_in": element.p_in, "p_out": element.p_out}


def _mode(mode: Mode) -> dict[str, Any]:
    weather, flows, paths = mode.weather, mode.flows, mode.paths(Corner.LEAST_DROP)
    return {
        "name": mode.name,
        "t_outdoor": weather.t_outdoor,
        "heating_share": weather.share.value if weather.share else 0.0,
        "t_supply": weather.t_supply.value,
        "t_return": mode.t_return,
        "mass_flow": flows.inlet.value if flows.inlet else 0.0,
        "dp_least": mode.inlet_drops.least.value,
        "dp_largest": mode.inlet_drops.largest.value,
        "circuits": [
            {
                "tag": tag,
                "heat_load": draw.load,
                "mass_flow": draw.flow.value,
                "t_return": draw.t_leaving,
                "path": [_element(element) for element in paths[tag]],
            }
            for tag, draw in flows.draws.items()
        ],
    }


def _cure(cure: Cure) -> dict[str, Any]:
    changes = [{"tag": own.tag, "table": own.table, "new": own.new, "lines": list(own.lines)} for own in cure.changes]
    return {"message": plain(cure.text), "changes": changes}


def plant_json(result: PlantResult, cures: tuple[Cure, ...]) -> dict[str, Any]:
    checks = [
        {"id": found.check.id, "status": found.check.status, "message": found.check.message, "tags": list(found.tags)}
        for found in result.findings
    ]
    assumptions = [
        {"key": found.key, "message": plain(f"{found.variable.term.meaning}: {found.variable.amount}")}
        for found in result.hydraulics.givens.assumptions
    ]
    return {
        "status": result.sheet.status,
        "modes": [_mode(mode) for mode in result.modes],
        "checks": checks,
        "assumptions": assumptions,
        "cures": [_cure(cure) for cure in cures],
    }
