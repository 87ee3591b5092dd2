"""Making a plant of a case's `[network]` and loops. Every flaw has its path from the top of the file."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from kvreport.catalog.model import Kind
from kvreport.formula.units import CELSIUS, Basis
from kvreport.inputs.names import appearance
from kvreport.inputs.problems import Flaw, quoted
from kvreport.inputs.validation import validate
from kvreport.network.conditions import Network
from kvreport.network.plant import BackPressure, Branch, Circuit, MakeUp, Member, MixingCircuit, Plant, Regulator
from kvreport.network.systems import T_HOT, System

MAX_CIRCUITS = 40

#: The part that a loop plays in a plant, by the kind of its valve.
ROLES: dict[Kind | None, type[Member]] = {
    "two-way": Circuit,
    "three-way": MixingCircuit,
    "pressure-reducer": MakeUp,
    "dp-regulator": Regulator,
    "back-pressure": BackPressure,
}
#: What the network gives every loop of the plant, unless its model as a member has the key.
_FROM_NETWORK = {
    **dict.fromkeys(("flow", "flow_min", "heat_load"), "расход"),
    **dict.fromkeys(("t_supply", "t_return", "temperature"), "температуры"),
    **dict.fromkeys(("p_in", "p_out", "p_return", "p_design", "dp_available", "dp_shutoff"), "давления"),
    "losses_outside": "потери на вводе (losses_supply и losses_return)",
    "medium": "среду, то есть воду,",
    "mode": "режимы",
}


@dataclass(frozen=True)
class LoopTable:
    """A raw `[[loop]]`, and the kind of its valve; None if its method cannot be a part of a plant."""

    kind: Kind | None
    table: Mapping[str, Any]

    @property
    def serves(self) -> list[str]:
        tags = self.table.get("serves", [])
        return [appearance(tag) for tag in (tags if isinstance(tags, list) else [tags]) if isinstance(tag, str)]

    @property
    def is_servable(self) -> bool:
        """A regulator that names any other loop is refused with the other links."""
        return self.kind in ("two-way", "three-way", "dp-regulator")

    @property
    def tag(self) -> str:
        return appearance(str(self.table.get("tag", "")))


def network_keys(model: type[Member]) -> list[str]:
    """The keys that a loop in this role takes from the network, and so may not state."""
    return [key for key in _FROM_NETWORK if key not in model.model_fields]


def roles(loops: Sequence[LoopTable]) -> dict[int, type[Member]]:
    """The loops of the plant by their places: those with a `system`, and the regulators that serve them."""
    with_system = {loop.tag for loop in loops if "system" in loop.table}
    found = {}
    for index, loop in enumerate(loops):
        model = ROLES.get(loop.kind)
        if model is Regulator:
            belongs = bool(with_system & {*loop.serves})
        elif model is BackPressure:
            belongs = bool(with_system) and "serves" in loop.table
        else:
            belongs = "system" in loop.table
        if model and belongs:
            found[index] = model
    return found


def read_plant(raw: object, loops: Sequence[LoopTable], basis: Basis | None) -> tuple[Plant | None, list[Flaw]]:
    """`raw` is the `[network]` table, or None. There is no plant if there are flaws, or if the case describes none."""
    context, models = {"pressure_basis": basis}, roles(loops)
    network, flaws = None, list(_stray_flaws(raw, loops, models))
    if raw is not None:
        network, found = validate(Network, raw, context)
        flaws += (flaw.under("network") for flaw in found)
    members = {}
    for index, model in models.items():
        member, found = _member(model, loops[index].table, context)
        flaws += (flaw.under("loop", index) for flaw in found)
        if member:
            members[index] = member
    if flaws or network is None:
        return None, flaws
    layout = _Layout(loops, members)
    flaws = [*layout.flaws(), *_supply_flaws(network, layout.circuits)]
    return None if flaws else layout.plant(network), flaws


def _stray_flaws(raw: object, loops: Sequence[LoopTable], models: Mapping[int, type[Member]]) -> Iterator[Flaw]:
    with_system = [index for index, loop in enumerate(loops) if "system" in loop.table]
    if raw is None and with_system:
        message = "для ключа system нужна таблица [network] с техническими условиями; образец: kvreport new substation"
        yield Flaw(("loop", with_system[0], "system"), message)
    if raw is not None and not with_system:
        message = f"к сети не присоединён ни один контур; задайте контурам ключ {Circuit.hint('system')}"
        yield Flaw(("network",), message)
    for index in with_system:
        if index not in models or "system" not in models[index].model_fields:
            message = "ключ system задают клапану (метод two-way или mixing) и регулятору подпитки (pressure-reducer)"
            yield Flaw(("loop", index, "system"), f"{message}; другие регуляторы связывают с контурами ключом serves")


def _member(
    model: type[Member], table: Mapping[str, Any], context: Mapping[str, Any]
) -> tuple[Member | None, list[Flaw]]:
    flaws = [
        Flaw((key,), f"{_FROM_NETWORK[key]} этому контуру задаёт таблица [network]; уберите ключ {key}")
        for key in network_keys(model)
        if key in table
    ]
    if "system" in table and "system" in model.model_fields:
        system, found = validate(System, table["system"], context)
        if system and not found:
            found = list(_method_flaws(model, system))
        if found:
            return None, [*flaws, *(flaw.under("system") for flaw in found)]
    member, found = validate(model, {key: table[key] for key in model.model_fields if key in table}, context)
    return member, flaws + found


def _method_flaws(model: type[Member], system: System) -> Iterator[Flaw]:
    if system.kind == "make-up" and model is not MakeUp:
        yield Flaw(("kind",), 'подпитку ведёт регулятор давления «после себя»; задайте method = "pressure-reducer"')
    elif system.kind != "make-up" and model is MakeUp:
        yield Flaw(
            ("kind",), 'регулятору «после себя» подходит только kind = "make-up"; клапан системы — метод two-way'
        )
    elif system.kind == "hot-water" and model is MixingCircuit:
        yield Flaw(("kind",), 'водоподогревателю нужен двухходовой клапан; задайте method = "two-way"')


def _supply_flaws(network: Network, circuits: Mapping[int, Circuit]) -> Iterator[Flaw]:
    """Hot water needs a supply above its own temperature in every mode."""
    if not (tags := [circuit.tag for circuit in circuits.values() if circuit.system.kind == "hot-water"]):
        return
    need = f"горячему водоснабжению ({', '.join(tags)}) нужна сетевая вода горячее {CELSIUS.show_exact(T_HOT)}"
    if network.break_temperature <= T_HOT:
        yield Flaw(("network", "t_break"), f"t_break: {need}, а задано {network.t_break}")
    if (summer := network.summer.t_supply) and summer.value <= T_HOT:
        yield Flaw(("network", "summer", "t_supply"), f"summer.t_supply: {need}, а задано {summer}")


class _Layout:
    """Who serves and fills whom. Members are kept by their places among the loops."""

    def __init__(self, loops: Sequence[LoopTable], members: Mapping[int, Member]) -> None:
        self._loops = loops
        self._places = {loop.tag: index for index, loop in enumerate(loops)}
        self.circuits = {index: member for index, member in members.items() if isinstance(member, Circuit)}
        self._regulators = {index: member for index, member in members.items() if isinstance(member, Regulator)}
        self._backs = {index: member for index, member in members.items() if isinstance(member, BackPressure)}
        self._make_ups = {index: member for index, member in members.items() if isinstance(member, MakeUp)}
        served = {place for index in self._regulators for place in self._served(index)}
        self._unserved = [index for index in self.circuits if index not in served]

    def _served(self, index: int) -> list[int]:
        """A tag that names no loop is reported with the other links."""
        return [self._places[tag] for tag in self._loops[index].serves if tag in self._places]

    def _tag(self, index: int) -> str:
        return str(self._loops[index].table.get("tag"))

    def _filled(self, make_up: MakeUp) -> int | None:
        return self._places.get(appearance(make_up.system.fills or ""))

    def plant(self, network: Network) -> Plant:
        branches = [
            Branch(regulator, tuple(self.circuits[place] for place in self.circuits if place in self._served(index)))
            for index, regulator in self._regulators.items()
        ]
        if self._unserved:
            branches.append(Branch(None, tuple(self.circuits[place] for place in self._unserved)))
        make_ups = (
            (make_up, circuit)
            for make_up in self._make_ups.values()
            for place, circuit in self.circuits.items()
            if place == self._filled(make_up)
        )
        return Plant(network, tuple(branches), next(iter(self._backs.values()), None), tuple(make_ups))

    def flaws(self) -> Iterator[Flaw]:
        if len(self.circuits) > MAX_CIRCUITS:
            yield Flaw(
                ("loop", [*self.circuits][MAX_CIRCUITS]), f"к одному вводу присоединяют до {MAX_CIRCUITS} систем"
            )
        heated = any(circuit.system.kind == "heating" for circuit in self.circuits.values())
        for index, circuit in self.circuits.items():
            if circuit.system.connection == "two-stage" and not heated:
                message = 'первую ступень греет обратная вода отопления, а его нет; задайте connection = "one-stage"'
                yield Flaw(("loop", index, "system", "connection"), message)
        yield from self._regulator_flaws()
        yield from self._back_pressure_flaws()
        yield from self._make_up_flaws()

    def _regulator_flaws(self) -> Iterator[Flaw]:
        for index, loop in enumerate(self._loops):
            if loop.kind != "dp-regulator":
                continue
            for place in self._served(index):
                if place in self._regulators and place != index:
                    message = f"регулятор {quoted(self._tag(place))} питается прямо от сети; второй перед ним не ставят"
                elif index in self._regulators and place not in self.circuits and self._loops[place].is_servable:
                    message = (
                        "регулятор теплового пункта обслуживает только отопление, вентиляцию и горячее водоснабжение "
                        f"с ключом system, а контур {quoted(self._tag(place))} не из их числа"
                    )
                else:
                    continue
                yield Flaw(("loop", index, "serves"), f"serves: {message}")

    def _back_pressure_flaws(self) -> Iterator[Flaw]:
        heads = [*self._regulators, *self._unserved]
        for number, index in enumerate(self._backs):
            if number:
                yield Flaw(("loop", index, "serves"), "serves: регулятор подпора на вводе уже есть; оставьте один")
            elif {*self._loops[index].serves} != {self._loops[head].tag for head in heads}:
                tags = ", ".join(f'"{self._tag(head)}"' for head in heads)
                message = f"через регулятор подпора идёт весь расход ввода; задайте serves = [{tags}]"
                yield Flaw(("loop", index, "serves"), f"serves: {message}")
            if self._loops[index].table.get("position", "return") != "return":
                message = (
                    'регулятор подпора стоит последним на обратном трубопроводе; уберите ключ или задайте "return"'
                )
                yield Flaw(("loop", index, "position"), f"position: {message}")

    def _make_up_flaws(self) -> Iterator[Flaw]:
        filled: dict[int, str] = {}
        for index, make_up in self._make_ups.items():
            place, named = self._filled(make_up), quoted(make_up.system.fills)
            path = ("loop", index, "system", "fills")
            if place not in self.circuits:
                yield Flaw(path, f"system.fills: нет контура {named} с системой отопления или вентиляции")
            elif (system := self.circuits[place].system).connection != "independent":
                message = f"подпитка нужна только независимой системе, а у контура {named} — {system.title}"
                yield Flaw(path, f"system.fills: {message}")
            elif filled.setdefault(place, make_up.tag) != make_up.tag:
                yield Flaw(path, f"system.fills: контур {named} уже подпитывает {quoted(filled[place])}")
            else:
                stated = dict.fromkeys(system.model_fields_set)
                for key in ("volume", "height"):
                    missing = System.needs(stated, key, f"для подпитки {quoted(make_up.tag)} в таблице system")
                    yield from (flaw.under("loop", place, "system") for flaw in missing)
