"""Actuators: as a catalog lists them, as a case asks for one, and the choice among them."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Annotated, Any, Literal, get_args

from pydantic import BeforeValidator, Field, StrictBool

from kvreport.catalog.ordering import Article, Mass
from kvreport.formula.comparison import holds
from kvreport.formula.text import NBSP
from kvreport.formula.units import Quantity
from kvreport.inputs.fields import Count, InputModel, Name, Number, OneOrMany, about, listed
from kvreport.inputs.problems import Flaw, quoted
from kvreport.inputs.quantities import Drop, Force

_Volts = Literal["12 В", "24 В", "110 В", "220 В", "230 В", "380 В", "400 В"]
#: The older names of the same mains.
_SAME_MAINS = {"220 В": "230 В", "380 В": "400 В"}

Signal = Literal["three-point", "analogue"]
SIGNAL_TITLES: dict[Signal, str] = {"three-point": "трёхпозиционный", "analogue": "аналоговый"}
_SIGNAL_SPELLINGS = {
    **dict.fromkeys(["three-point", "3-point", "трехпозиционный", "трехточечный", "импульсный"], "three-point"),
    **dict.fromkeys(["analogue", "analog", "аналоговый"], "analogue"),
}


def _voltage(raw: Any) -> str:
    match = re.fullmatch(r"\s*([0-9]+)\s*(?:[вvb]|вольта?)?\s*", str(raw), re.IGNORECASE)
    if match and f"{match[1]} В" in get_args(_Volts):
        return f"{match[1]} В"
    raise ValueError(f"ожидается напряжение питания ({', '.join(get_args(_Volts))}), а не {quoted(raw)}")


def _signal(raw: Any) -> Any:
    return _SIGNAL_SPELLINGS.get(str(raw).strip().lower().replace("ё", "е"), raw)


_Voltage = Annotated[_Volts, BeforeValidator(_voltage)]
_Signal = Annotated[Signal, BeforeValidator(_signal)]


def _features(voltage: str | None, signals: Iterable[Signal] | None, fail_safe: bool | None) -> list[str]:
    features = []
    if voltage:
        features.append(f"питание {voltage.replace(' ', NBSP)}")
    if signals is not None:
        titles = " или ".join(SIGNAL_TITLES[signal] for signal in signals)
        features.append(f"сигнал {titles}" if titles else "без трёхпозиционного и аналогового сигнала")
    if fail_safe is not None:
        features.append("с функцией безопасности" if fail_safe else "без функции безопасности")
    return features


class ActuatorOrder(InputModel):
    """The `actuator` key of a loop. `fail_safe = false` says that none is needed, and does not forbid one."""

    voltage: _Voltage | None = about("напряжение питания", '"24 В"', None)
    signal: _Signal | None = about(
        "управляющий сигнал", '"analogue"', None, choices={"three-point": "трёхпозиционный", "analogue": "аналоговый"}
    )
    fail_safe: StrictBool | None = about("функция безопасности", "true", None, help="возврат штока при потере питания")

    @property
    def features(self) -> list[str]:
        return _features(self.voltage, [self.signal] if self.signal else None, self.fail_safe)


class Actuator(InputModel):
    name: Name = about("модель привода", '"TSL-1600"', help="если она неизвестна — то же, что maker")
    maker: Name | None = about("изготовитель привода", '"Теплосила"', None)
    force: Force | None = about("осевое усилие", '"1600 Н"', None)
    dp_max: dict[Count, Drop] = about("перепад закрытия по DN", '{ 50 = "0,55 МПа" }', {})
    dp_diverting: dict[Count, Drop] = about("перепад закрытия разделительного клапана по DN", '{ 50 = "4 бар" }', {})
    dp_working: dict[Count, Drop] = about("наибольший рабочий перепад по DN", '{ 65 = "8 бар" }', {})
    dn: OneOrMany[Count] | None = about("DN", "[15, 20]", None, help="для которых перепад закрытия не дан")
    kvs_share: dict[Count, Annotated[Number, Field(gt=0, le=1)]] = about(
        "доля Kvs, которая остаётся с этим приводом, по DN", "{ 200 = 0.85 }", {}
    )
    voltage: _Voltage | None = about("напряжение питания", '"230 В"', None)
    signal: Annotated[tuple[_Signal, ...], BeforeValidator(listed)] | None = about(
        "управляющие сигналы",
        '"three-point"',
        None,
        choices={"three-point": "трёхпозиционный", "analogue": "аналоговый"},
    )
    fail_safe: StrictBool | None = about("функция безопасности", "true", None, help="возврат штока при потере питания")
    article: Article | None = about("код для заказа", '"082H3022"', None)
    mass: Mass | None = about("масса", '"3,8 кг"', None)
    added_mass: dict[Count, Mass] = about("на сколько клапан с ним тяжелее, по DN", '{ 125 = "1 кг" }', {})
    included: StrictBool = about("входит в комплект клапана и отдельно не заказывается", "true", False)
    assumed: Name | None = about("что в данных привода не подтверждено изготовителем", '"перепад принят…"', None)

    @property
    def model(self) -> str | None:
        """None if the catalog knows only the maker and the force."""
        return None if self.name == self.maker else self.name

    @property
    def features(self) -> list[str]:
        """Supply, signal and fail-safe action, as far as the catalog gives them."""
        return _features(self.voltage, self.signal, self.fail_safe)

    @property
    def named_dns(self) -> set[int]:
        tables = (self.dp_max, self.dp_diverting, self.dp_working, self.kvs_share, self.added_mass, self.dn or ())
        return {dn for table in tables for dn in table}

    def fits(self, dn: int, diverting: bool = False) -> bool:
        return self.closing_drop(dn, diverting) is not None or dn in (self.dn or ())

    def closing_drop(self, dn: int, diverting: bool = False) -> Quantity | None:
        return (self.dp_diverting if diverting else self.dp_max).get(dn)

    def contradicts(self, order: ActuatorOrder) -> bool:
        """Whether something that the catalog states is not as ordered."""
        if order.voltage and self.voltage and _mains(order.voltage) != _mains(self.voltage):
            return True
        if order.signal and self.signal is not None and order.signal not in self.signal:
            return True
        return bool(order.fail_safe) and self.fail_safe is False

    def unconfirmed(self, order: ActuatorOrder) -> list[str]:
        """What is ordered, and the catalog is silent about."""
        return _features(
            order.voltage if self.voltage is None else None,
            [order.signal] if order.signal and self.signal is None else None,
            True if order.fail_safe and self.fail_safe is None else None,
        )

    def flaws(self) -> Iterator[Flaw]:
        if not self.model_fields_set & {"dp_max", "dp_diverting", "dn"}:
            message = f"не указано, к каким DN подходит привод: нужен ключ {self.hint('dp_max')}, либо ключ dn"
            yield Flaw(("dp_max",), message)


def _mains(voltage: str) -> str:
    return _SAME_MAINS.get(voltage, voltage)


@dataclass(frozen=True)
class Load:
    """What an actuator works against. Drops are in kPa, and None where the case does not give them."""

    dn: int
    closing_drop: float | None = None
    working_drop: float | None = None
    diverting: bool = False


def _overload(drop: float | None, limit: Quantity | None) -> float:
    if drop is None or limit is None or holds(drop, "≤", limit.value):
        return 0.0
    return 1 - limit.value / drop


def choose_actuator(actuators: Iterable[Actuator], load: Load, order: ActuatorOrder | None = None) -> Actuator | None:
    """The weakest that is as ordered and bears the load, or else the one as ordered that comes nearest to bearing it.

    Among equals the first listed wins. If the closing drop is unknown, an order gets the actuator that closes the most;
    without an order, one is chosen only where all close alike.
    """
    wanted = order or ActuatorOrder()
    candidates = [a for a in actuators if a.fits(load.dn, load.diverting) and not a.contradicts(wanted)]
    close_alike = len({a.closing_drop(load.dn, load.diverting) for a in candidates}) == 1
    if load.closing_drop is None and order is None and not close_alike:
        return None

    def rank(actuator: Actuator) -> tuple[float, ...]:
        closes = actuator.closing_drop(load.dn, load.diverting)
        overload = _overload(load.closing_drop, closes) + _overload(load.working_drop, actuator.dp_working.get(load.dn))
        reserve = closes.value if closes and load.closing_drop is None else 0.0
        return (
            overload,
            len(actuator.unconfirmed(wanted)),
            closes is None,
            -reserve,
            wanted.fail_safe is False and actuator.fail_safe is True,
            actuator.force.value if actuator.force else float("inf"),
        )

    return min(candidates, key=rank, default=None)
