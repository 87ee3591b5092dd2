"""Reading the loops that take their duties from `[network]`."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from kvreport.catalog.model import Kind
from kvreport.inputs.names import appearance
from kvreport.inputs.problems import Flaw
from kvreport.inputs.shapes import Key, keys_of
from kvreport.methods.core.loop import Loop
from kvreport.methods.method import Method
from kvreport.methods.registry import METHODS
from kvreport.network.calculation import calculate_plant
from kvreport.network.duties import PlantDuty, plant_duty
from kvreport.network.plant import PLANT_KEYS, BackPressure, Circuit, ImpossibleSystemError, MakeUp, Member, Regulator
from kvreport.network.reading import ROLES, LoopTable, network_keys, read_plant, roles
from kvreport.network.result import PlantResult
from kvreport.project.entries import MAIN_MODE, CaseLoop, Input, OperatingMode, leaves
from kvreport.project.layers import Layered, with_defaults
from kvreport.project.reading import Reader, method_name

#: A method's model requires some keys that the network gives. These stand in while the others are validated.
_STAND_INS: Mapping[type[Member], Mapping[str, str]] = {
    Circuit: {"flow": "1 м³/ч", "dp_available": "1 бар"},
    Regulator: {"dp_available": "1 бар"},
    BackPressure: {"flow": "1 м³/ч", "p_in": "2 бар изб.", "p_out": "1 бар изб."},
    MakeUp: {"flow": "1 м³/ч", "p_in": "2 бар изб.", "p_out": "1 бар изб."},
}


@dataclass(frozen=True, kw_only=True)
class PlantLoop(CaseLoop):
    """A loop of the plant. Its `modes` hold what the network gives, and `stated` only what the case does."""

    stated: OperatingMode
    duties: tuple[PlantDuty, ...]
    plant: PlantResult

    @property
    def serves(self) -> tuple[str, ...]:
        """The tags of the loops that this regulator serves."""
        return self.plant.plant.served_by(self.loop.tag)

    def inputs(self) -> tuple[Input, ...]:
        member = next(member for member in self.plant.plant.members if member.tag == self.loop.tag)
        own = (Input(path, value, "loop") for path, value in leaves(member) if path[0] in PLANT_KEYS)
        network = (Input(path, value, "network") for path, value in leaves(self.plant.plant.network, ("network",)))
        return (*self.stated.inputs(), *own, *network)


def _kind_in_plant(method: Method[Any] | None) -> Kind | None:
    """The valve of a circuit must be one that can be fed a drop."""
    if method is None or method.model.kind not in ROLES:
        return None
    return None if issubclass(ROLES[method.model.kind], Circuit) and not method.servable else method.model.kind


def plant_keys(method: Method[Any]) -> dict[str, Key]:
    """The keys that a loop of this method has only in a plant."""
    kind = _kind_in_plant(method)
    keys = keys_of(ROLES[kind]) if kind else {}
    return {
        name: key for name, key in keys.items() if name in ("system", "serves") and name not in keys_of(method.model)
    }


def loop_tables(tables: Sequence[Mapping[str, Any]]) -> list[LoopTable]:
    return [LoopTable(_kind_in_plant(METHODS.get(method_name(table))), table) for table in tables]


class PlantReader:
    """`entries` are by the places of the loops with a `system` and of their regulators; None where there are flaws.

    The plant is calculated only if the loops are `linked` well: by tags that are unique, and that `serves` may name.
    """

    def __init__(self, reader: Reader, network: object, tables: Sequence[Mapping[str, Any]], linked: bool) -> None:
        self._reader, loops = reader, loop_tables(tables)
        self._roles = roles(loops)
        self._sources = {index: self._source(index, tables[index]) for index in self._roles}
        for index, source in self._sources.items():
            loops[index] = replace(loops[index], table=source.table)
        plant, flaws = read_plant(network, loops, reader.pressure_basis)
        self.flaws = [self._located(flaw) for flaw in flaws]
        stated = {index: self._stated(index) for index in self._roles}
        self.result: PlantResult | None = None
        try:
            self.result = calculate_plant(plant) if plant and linked else None
        except ImpossibleSystemError as error:
            place = next(index for index, loop in enumerate(loops) if loop.tag == appearance(error.tag))
            self.flaws.append(error.flaw.under("loop", place))
        self.flaws = list(dict.fromkeys(self.flaws))
        self.entries = {index: self._entry(index, loop) for index, loop in stated.items()}

    def _source(self, index: int, table: Mapping[str, Any]) -> Layered:
        """A default gives way to what the network gives."""
        name, given = method_name(table), network_keys(self._roles[index])
        if self._roles[index] is BackPressure:
            given.append("position")
        defaults = {key: value for key, value in self._reader.defaults.items() if key not in given}
        own = Layered.at(("loop", index), {**table, "method": name})
        return with_defaults(METHODS[name].model, own, defaults, self._reader.library)

    def _located(self, flaw: Flaw) -> Flaw:
        match flaw.path:
            case ("loop", int(index), *path) if index in self._sources:
                return Flaw(self._sources[index].place(tuple(path)), flaw.message)
        return flaw

    def _stated(self, index: int) -> Loop | None:
        """The loop as its method reads it, without the keys that the network gives."""
        role, source = self._roles[index], self._sources[index]
        method = METHODS[source.table["method"]]
        model: type[Loop] = method.model
        own = source.without(*PLANT_KEYS, *plant_keys(method), *network_keys(role)).table
        stand_ins = next(keys for base, keys in _STAND_INS.items() if issubclass(role, base))
        loop, flaws = self._reader._validate(model, {**stand_ins, **own})
        self.flaws += (self._reader._located(source, flaw) for flaw in flaws)
        if loop is None or flaws:
            return None
        unset = stand_ins.keys() - own.keys()
        return model.model_construct(loop.model_fields_set - unset, **(dict(loop) | dict.fromkeys(unset)))

    def _entry(self, index: int, stated: Loop | None) -> PlantLoop | None:
        if stated is None or self.result is None or self.flaws:
            return None
        source = self._sources[index]
        found = {mode.name: plant_duty(self.result.hydraulics, mode, stated) for mode in self.result.modes}
        duties = tuple(filter(None, found.values()))
        return PlantLoop(
            tuple(OperatingMode(each.duty.mode, each.duty.loop, source) for each in duties),
            tuple(name for name, duty in found.items() if duty is None),
            stated=OperatingMode(MAIN_MODE, stated, source, main=True),
            duties=duties,
            plant=self.result,
        )
