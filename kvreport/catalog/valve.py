"""One orderable valve: a size with a choice for each option, and the service that makes those choices."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, partial

from kvreport.catalog.actuators import Actuator, ActuatorOrder, Load, choose_actuator
from kvreport.catalog.curves import CurveSpec, NamedCurve, named_curve
from kvreport.catalog.materials import Material, rating
from kvreport.catalog.model import Choice, Kind, Option, Series, Size
from kvreport.catalog.traits import MediumKind, Traits, merge_traits
from kvreport.formula.comparison import holds
from kvreport.formula.expr import Var
from kvreport.formula.numbers import exact
from kvreport.formula.text import NBSP
from kvreport.formula.units import BAR


@dataclass(frozen=True)
class WorkingMedium:
    """`kind` is None for a medium that no catalog can name."""

    kind: MediumKind | None = "water"
    title: str = "вода"
    is_gas: bool = False


@dataclass(frozen=True)
class Service:
    """What a valve must withstand, each in the unit that the method prints; None where the case is silent."""

    kind: Kind
    #: At the inlet, gauge.
    pressure: Var | None = None
    temperature: Var | None = None
    #: The largest drop that the valve meets, as it closes.
    closing_drop: Var | None = None
    #: False if `closing_drop` is only a lower bound: it can then reject a size, but not clear it.
    closing_drop_known: bool = True
    setpoint: Var | None = None
    #: By volume; it decides among sizes of one Kvs.
    flow: Var | None = None
    #: The same valve's services in the loop's other modes; one execution must suit them all.
    others: tuple["Service", ...] = ()
    #: Names the key that gives `pressure`, after the word «давление».
    pressure_key: str = "на входе (p_in)"
    #: Names the keys that give `closing_drop`.
    closing_key: str = "располагаемый перепад (dp_available) или потери (losses)"
    #: The largest drop across the flowing valve, if that is less than `closing_drop`.
    working_drop: Var | None = None
    medium: WorkingMedium = WorkingMedium()
    actuator: ActuatorOrder | None = None

    @property
    def largest_working_drop(self) -> Var | None:
        return self.working_drop or self.closing_drop

    @property
    def degrees(self) -> float:
        """The temperature, °C. A body whose temperature is unknown is rated as a cold one."""
        return in_base(self.temperature) if self.temperature else 20.0

    @property
    def modes(self) -> tuple["Service", ...]:
        return self, *self.others

    @property
    def setpoints(self) -> list[float]:
        """kPa."""
        return [in_base(service.setpoint) for service in self.modes if service.setpoint]


def in_base(variable: Var) -> float:
    return variable.term.unit.to_base(variable.value)


def _excess(value: float, limit: float) -> float:
    return 0.0 if holds(value, "≤", limit) else (value - limit) / max(abs(value), abs(limit))


def shortfall(traits: Traits, service: Service, material: Material | None = None) -> float:
    """How far the service is beyond the stated limits, as a sum of shares; 0 within them."""
    total = sum((shortfall(traits, other, material) for other in service.others), 0.0)
    if traits.pn and service.pressure:
        hot = rating(traits.material or material, traits.pn, service.degrees)
        total += _excess(in_base(service.pressure), BAR.to_base(hot.pressure if hot else traits.pn))
    if traits.t_max and service.temperature:
        total += _excess(in_base(service.temperature), traits.t_max.value)
    if traits.dp_max and service.closing_drop:
        total += _excess(in_base(service.closing_drop), traits.dp_max.value)
    if traits.dp_working and service.largest_working_drop:
        total += _excess(in_base(service.largest_working_drop), traits.dp_working.value)
    if traits.setting and service.setpoint:
        setpoint = in_base(service.setpoint)
        total += _excess(traits.setting[0].value, setpoint) + _excess(setpoint, traits.setting[1].value)
    return total


def off_middle(traits: Traits, service: Service) -> float:
    """How far the farthest setpoint is from the middle of the setting range, kPa; 0 without either."""
    if not (traits.setting and service.setpoints):
        return 0.0
    middle = (traits.setting[0].value + traits.setting[1].value) / 2
    return round(max(abs(middle - setpoint) for setpoint in service.setpoints), 9)


def _rank(choice: Choice, service: Service, material: Material | None) -> tuple[float, ...]:
    """Within the limits first; then the range with the nearest middle; then the lowest class."""
    t_max = choice.t_max.value if choice.t_max else 0.0
    return shortfall(choice, service, material), off_middle(choice, service), choice.pn or 0.0, t_max


@dataclass(frozen=True, eq=False)
class Valve:
    """`series` and `size` are None for a valve that the case itself describes; only it may lack a DN."""

    dn: int | None
    kvs: float
    #: From the most general to the most specific.
    layers: tuple[Traits, ...]
    series: Series | None = None
    size: Size | None = None
    choices: tuple[tuple[Option, Choice], ...] = ()
    actuator: Actuator | None = None
    own_name: str | None = None
    curves: Mapping[str, CurveSpec] = field(default_factory=dict)
    #: What the choices were made for.
    service: Service | None = None

    @cached_property
    def traits(self) -> Traits:
        return merge_traits(self.layers)

    @cached_property
    def curve(self) -> NamedCurve | None:
        name = self.traits.characteristic
        return named_curve(name, self.curves, self.traits.rangeability) if name else None

    @property
    def diverting(self) -> bool:
        return _diverting(self.choices)

    @property
    def label(self) -> str:
        """«DN 25, Kvs 6,3»."""
        return (f"DN{NBSP}{self.dn}, " if self.dn else "") + f"Kvs{NBSP}{exact(self.kvs)}"


def offered(option: Option, size: Size, kind: Kind, wanted: Mapping[str, str]) -> list[Choice]:
    """The choices open to a size. `wanted` maps option keys, and `characteristic`, to names."""
    choices = [choice for choice in option.choices if choice.offered(size, kind)]
    if "characteristic" in wanted and any(choice.characteristic for choice in choices):
        return [choice for choice in choices if choice.characteristic == wanted["characteristic"]]
    if option.key in wanted:
        return [choice for choice in choices if choice.name == wanted[option.key]]
    return [choice for choice in choices if not choice.on_request]


def _diverting(choices: Iterable[tuple[Option, Choice]]) -> bool:
    return any(choice.diverting for _, choice in choices)


def _largest(drops: Iterable[Var | None]) -> float | None:
    return max((in_base(drop) for drop in drops if drop), default=None)


def _actuator(series: Series, dn: int, diverting: bool, service: Service) -> Actuator | None:
    closing = _largest(mode.closing_drop for mode in service.modes)
    working = _largest(mode.largest_working_drop for mode in service.modes)
    return choose_actuator(series.actuator, Load(dn, closing, working, diverting), service.actuator)


def configure_all(
    series: Series, sizes: Iterable[Size], service: Service, wanted: Mapping[str, str], overrides: Traits | None = None
) -> Iterator[Valve]:
    """Each size in the execution that suits the service best, even if not well enough. Only wanted ones."""
    phase = "gas" if service.medium.is_gas else "liquid"
    ranks: dict[tuple[int, Material | None], tuple[float, ...]] = {}

    def rank_of(choice: Choice, material: Material | None) -> tuple[float, ...]:
        if (id(choice), material) not in ranks:
            ranks[id(choice), material] = _rank(choice, service, material)
        return ranks[id(choice), material]

    by_dn: dict[int, tuple[tuple[tuple[Option, Choice], ...], Actuator | None]] = {}
    for size in (size for size in sizes if size.serves(service.kind) and size.phase in (None, phase)):
        # Choices and actuators depend on no more than the DN.
        if size.dn not in by_dn:
            rank = partial(rank_of, material=size.material or series.material)
            offers = ((option, offered(option, size, service.kind, wanted)) for option in series.option)
            best = tuple((option, min(found, key=rank)) for option, found in offers if found)
            by_dn[size.dn] = best, _actuator(series, size.dn, _diverting(best), service)
        choices, actuator = by_dn[size.dn]
        if len(choices) < len(series.option):
            continue
        layers = (series, size, *(choice for _, choice in choices), *([overrides] if overrides else []))
        kvs = size.kvs * actuator.kvs_share.get(size.dn, 1.0) if actuator else size.kvs
        valve = Valve(size.dn, kvs, layers, series, size, choices, actuator, None, series.characteristics, service)
        if "characteristic" not in wanted or valve.traits.characteristic == wanted["characteristic"]:
            yield valve


def configure(
    series: Series, size: Size, service: Service, wanted: Mapping[str, str], overrides: Traits | None = None
) -> Valve | None:
    return next(configure_all(series, [size], service, wanted, overrides), None)
