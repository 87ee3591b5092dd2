"""The scheme of a substation whose figures are not all typed yet.

Only its layout is taken from the case. Stand-ins let the plant be read, and the scheme is drawn without figures.
"""

from collections.abc import Mapping
from typing import Any

from kvreport.formula.figures import Scheme
from kvreport.network.drawings.scheme import plant_schemes
from kvreport.network.reading import LoopTable, read_plant, roles
from kvreport.network.systems import KEYS
from kvreport.project.plant_reading import loop_tables
from kvreport.project.reading import is_tables

_NETWORK = {"t_supply": "150 °C", "t_return": "70 °C", "t_outdoor": "-20 °C", "p_supply": "9 бар", "p_return": "4 бар"}
_SYSTEM = {"t_supply": "90 °C", "t_return": "65 °C", "height": "10 м", "volume": "1 м³"}
_LOOP = {"heat_load": "100 кВт", "p_in": "5 бар"}
_DROP = "10 кПа"


def _table(value: object) -> Mapping[str, Any]:
    return value if isinstance(value, dict) else {}


def _system(typed: Mapping[str, Any]) -> dict[str, Any]:
    system = {key: typed[key] for key in ("kind", "connection", "fills") if key in typed}
    taken = next((keys for connection, keys in KEYS.items() if connection == typed.get("connection")), ())
    system |= {key: value for key, value in _SYSTEM.items() if key in taken}
    if "pump_head" in typed:
        system["pump_head"] = _DROP
    return system


def sketch(data: Mapping[str, Any]) -> list[Scheme]:
    """Empty if the layout itself has a mistake."""
    tables: Any = data.get("loop")
    typed = loop_tables(tables if is_tables(tables) else [])
    network: dict[str, Any] = dict(_NETWORK)
    for key in ("losses_supply", "losses_return"):
        network[key] = dict.fromkeys(_table(_table(data.get("network")).get(key)), _DROP)
    loops = []
    for index, model in roles(typed).items():
        own = typed[index].table
        table = {key: own[key] for key in ("tag", "serves", "position") if key in own}
        if "position" in model.model_fields and "position" in _table(data.get("defaults")):
            table.setdefault("position", data["defaults"]["position"])
        table |= {key: value for key, value in _LOOP.items() if key in model.model_fields}
        if "system" in own:
            table["system"] = _system(_table(own["system"]))
        loops.append(LoopTable(typed[index].kind, table))
    plant, _ = read_plant(network, loops, "gauge")
    return plant_schemes(plant, figures=False) if plant else []
