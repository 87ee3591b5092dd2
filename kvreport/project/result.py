"""The results of a case, and their JSON form."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from typing import Any

from kvreport.catalog.designation import designation
from kvreport.catalog.valve import Service, Valve
from kvreport.formula.blocks import Check, requirements
from kvreport.formula.text import plain
from kvreport.formula.worksheet import Status, Worksheet
from kvreport.inputs.problems import Flaw, KeyPath, Problem
from kvreport.methods.core.equipment import Equipment
from kvreport.methods.core.loop import Loop
from kvreport.methods.registry import METHODS
from kvreport.network.cures import Cure
from kvreport.network.result import PlantResult
from kvreport.network.summary import plant_json
from kvreport.project.case import Case
from kvreport.project.entries import Input
from kvreport.project.plausibility import key_of

RESULT_FORMAT = 1


def _checks_json(checks: Iterable[Check]) -> list[dict[str, str]]:
    return [
        {"id": check.id, "status": check.status, "message": check.message}
        | ({"requirement": plain(check.requirement)} if check.requirement else {})
        for check in checks
    ]


@dataclass(frozen=True)
class _Calculated:
    loop: Loop
    sheet: Worksheet
    #: What a valve must withstand; None for other equipment, and where the method has stopped.
    service: Service | None = field(default=None, kw_only=True, repr=False)

    @property
    def status(self) -> Status:
        return self.sheet.status

    @property
    def values(self) -> dict[str, float]:
        """Unrounded, in kPa, m³/h, mm and m/s; pressures absolute, but a `setpoint` as it is set."""
        return self.sheet.values

    @property
    def checks(self) -> tuple[Check, ...]:
        return tuple(self.sheet.checks)


@dataclass(frozen=True)
class ModeResult(_Calculated):
    """How the loop's valve works in one mode; without a valve, what the mode requires."""

    name: str

    def as_json(self) -> dict[str, Any]:
        return {"name": self.name, "status": self.status, "values": self.values, "checks": _checks_json(self.checks)}


@dataclass(frozen=True)
class LoopResult(_Calculated):
    """`valve` is None where nothing fits, or where the loop asks only for the required Kv.

    With modes, `loop` and `values` are those of the governing one, and each check shows its worst outcome.
    """

    valve: Valve | None
    #: The inputs as understood, each with its origin.
    inputs: tuple[Input, ...] = ()
    #: The name of the governing mode; None for a loop without modes.
    mode: str | None = None
    modes: tuple[ModeResult, ...] = ()
    #: The tags of the loops that this regulator serves, and of the regulator that serves this loop.
    serves: tuple[str, ...] = ()
    served_by: str | None = None
    #: What the loop has selected, of any kind; for a valve, `valve` is its `equipment.valve`.
    equipment: Equipment | None = None

    @property
    def tag(self) -> str:
        return self.loop.tag

    @property
    def name(self) -> str:
        return self.loop.name or METHODS[self.loop.method].title

    @property
    def method(self) -> str:
        return self.loop.method

    @property
    def designation(self) -> str | None:
        if self.valve:
            return designation(self.valve)
        return self.equipment.designation if self.equipment else None

    @property
    def dn(self) -> int | None:
        return self.valve.dn if self.valve else None

    @property
    def kvs(self) -> float | None:
        return self.valve.kvs if self.valve else None

    @property
    def characteristic(self) -> str | None:
        return self.valve.traits.characteristic if self.valve else None

    @property
    def requirements(self) -> tuple[str, ...]:
        """The conditions on which the equipment is accepted, as marked text; none if it is not accepted."""
        return requirements(self.checks) if self.equipment and self.status != "failed" else ()

    def as_json(self) -> dict[str, Any]:
        return {
            "tag": self.tag,
            "method": self.method,
            "status": self.status,
            "designation": self.designation,
            "dn": self.dn,
            "kvs": self.kvs,
            "characteristic": self.characteristic,
            "actuator": self._actuator(),
            "values": self.values,
            "checks": _checks_json(self.checks),
            "mode": self.mode,
            "modes": [mode.as_json() for mode in self.modes],
            "serves": list(self.serves),
            "served_by": self.served_by,
        }

    def _actuator(self) -> dict[str, Any] | None:
        actuator = self.valve.actuator if self.valve else None
        if actuator is None:
            return None
        stated = actuator.model_dump(
            include={"article", "voltage", "signal", "fail_safe"}, exclude_none=True, mode="json"
        )
        return {"name": actuator.name, "force": actuator.force.value if actuator.force else None, **stated}


@dataclass(frozen=True)
class CaseResult:
    case: Case
    loops: tuple[LoopResult, ...]
    #: What a failing plant would pass with.
    cures: tuple[Cure, ...] = ()

    @property
    def plant(self) -> PlantResult | None:
        """None for a case without `[network]`."""
        return self.case.plant

    @property
    def failed(self) -> bool:
        return any(loop.status == "failed" for loop in self.loops)

    def as_json(self) -> dict[str, Any]:
        """What `kvreport calc --json` prints."""
        plant = {"plant": plant_json(self.plant, self.cures)} if self.plant else {}
        return {"format": RESULT_FORMAT, **plant, "loops": [loop.as_json() for loop in self.loops]}

    def findings(self) -> Iterator[Problem]:
        """Failed checks and warnings, each at the line of its loop, or of the value that it doubts; then the cures."""
        words = {"failed": "ошибка", "warning": "замечание"}
        for index, loop in enumerate(self.loops):
            for check in loop.checks:
                if check.status in words:
                    message = f"{loop.tag}: {words[check.status]}: {check.message}"
                    yield self.case.document.locate(Flaw(self._place(index, check), message))
        places = {loop.tag: ("loop", index) for index, loop in enumerate(self.loops)}
        for cure in self.cures:
            place = places.get(cure.changes[0].tag, ("network",))
            problem = self.case.document.locate(Flaw(place, f"решение: {cure.text}"))
            yield replace(problem, message="\n  ".join([problem.message, *cure.lines]))

    def _place(self, index: int, check: Check) -> KeyPath:
        modes, key = self.case.entries[index].modes, key_of(check)
        if key[:1] == ("network",):
            return key
        doubted = [mode.name for mode in self.loops[index].modes if any(c.id == check.id for c in mode.checks)]
        mode = next((mode for mode in modes if mode.name in doubted), modes[0])
        return mode.place(key) if key else ("loop", index)
