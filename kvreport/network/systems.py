"""A loop's `system`: what its valve feeds from the network."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, Literal

from pydantic import Field

from kvreport.formula.units import Dimension, Quantity
from kvreport.inputs.fields import InputModel, Name, Share, about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, HeatLoad, Loss, Measure, Pressure, Temperature

SystemKind = Literal["heating", "ventilation", "hot-water", "make-up"]
Connection = Literal["dependent", "independent", "one-stage", "two-stage"]

Height = Annotated[Quantity, Measure((Dimension.LENGTH,), "30 м")]
Volume = Annotated[Quantity, Measure((Dimension.VOLUME,), "18 м³")]

#: °C. Tap water is heated from the one to the other (СП 510.1325800.2022, Д.2 and Д.3).
T_COLD, T_HOT = 5.0, 65.0

KIND_TITLES: dict[SystemKind, str] = {
    "heating": "отопление",
    "ventilation": "вентиляция",
    "hot-water": "горячее водоснабжение",
    "make-up": "подпитка",
}
CONNECTION_TITLES: dict[Connection, str] = {
    "dependent": "зависимая схема",
    "independent": "независимая схема",
    "one-stage": "одноступенчатая схема",
    "two-stage": "двухступенчатая смешанная схема",
}
CONNECTIONS: dict[SystemKind, tuple[Connection, ...]] = {
    "heating": ("dependent", "independent"),
    "ventilation": ("dependent", "independent"),
    "hot-water": ("one-stage", "two-stage"),
    "make-up": (),
}
_HOT_WATER = ("summer_load", "circulation", "t_idle_return")
#: The keys that a system takes besides `kind` and `connection`, by its connection; make-up has none.
KEYS: dict[Connection | None, tuple[str, ...]] = {
    "dependent": ("t_supply", "t_return", "height", "volume", "p_max"),
    "independent": ("t_supply", "t_return", "height", "volume", "p_max", "approach"),
    "one-stage": _HOT_WATER,
    "two-stage": (*_HOT_WATER, "first_stage", "t_circulation"),
    None: ("fills", "pump_head", "dp_reserve"),
}
REQUIRED_KEYS = ("t_supply", "t_return", "fills")


class System(InputModel):
    kind: SystemKind = about("вид системы", '"heating"', choices=KIND_TITLES)
    connection: Connection | None = about("схема присоединения", '"independent"', None, choices=CONNECTION_TITLES)
    t_supply: Temperature | None = about("температура в подающем трубопроводе системы", '"90 °C"', None)
    t_return: Temperature | None = about("температура в обратном трубопроводе системы", '"65 °C"', None)
    approach: Temperature | None = about(
        "недогрев в теплообменнике",
        '"5 °C"',
        None,
        help="на сколько сетевая вода на выходе горячее обратной воды системы; по умолчанию 5 °C",
    )
    height: Height | None = about("высота системы над вводом", '"30 м"', None)
    volume: Volume | None = about("объём воды в системе", '"18 м³"', None, help="для подпитки")
    p_max: Pressure | None = about("допустимое давление в системе", '"6 бар изб."', None)
    summer_load: HeatLoad | None = about("летняя нагрузка", '"0,56 Гкал/ч"', None, help="по умолчанию heat_load")
    circulation: Annotated[Share, Field(gt=0)] | None = about(
        "доля потерь в циркуляции", '"10 %"', None, help="от нагрузки; по умолчанию 10 %"
    )
    t_idle_return: Temperature | None = about(
        "температура греющей воды на выходе без водоразбора", '"55 °C"', None, help="по умолчанию 55 °C"
    )
    t_circulation: Temperature | None = about(
        "температура циркуляционной воды", '"50 °C"', None, help="по умолчанию 50 °C"
    )
    first_stage: Loss | None = about(
        "потери в первой ступени", '"20 кПа"', None, help="при наибольшем расходе на вводе"
    )
    fills: Name | None = about("позиция подпитываемого контура", '"РК-1"', None)
    pump_head: Drop | None = about(
        "напор подпиточного насоса", '"15 м вод. ст."', None, help="если давления в обратном трубопроводе не хватает"
    )
    dp_reserve: Drop | None = about(
        "наименьший перепад на регуляторе подпитки", '"50 кПа"', None, help="по умолчанию 50 кПа"
    )

    @property
    def heats_rooms(self) -> bool:
        """Heating and ventilation follow the weather, and are off in summer."""
        return self.kind in ("heating", "ventilation")

    @property
    def title(self) -> str:
        """«отопление, зависимая схема»."""
        if self.connection is None:
            return KIND_TITLES[self.kind]
        return f"{KIND_TITLES[self.kind]}, {CONNECTION_TITLES[self.connection]}"

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        kind, connection = raw.get("kind"), raw.get("connection")
        if kind not in tuple(CONNECTIONS):
            return
        if connection not in (CONNECTIONS[kind] or (None,)):
            options = " или ".join(f'"{name}" ({CONNECTION_TITLES[name]})' for name in CONNECTIONS[kind])
            advice = f"нужен ключ connection: {options}" if options else "ключ connection не задают"
            yield Flaw(("connection",), f'при kind = "{kind}" {advice}')
            return
        for key in KEYS[connection]:
            if key in REQUIRED_KEYS:
                yield from cls.needs(raw, key, "в таблице system")
        for key in raw:
            if key in cls.model_fields and key not in ("kind", "connection", *KEYS[connection]):
                subject = CONNECTION_TITLES[connection] if connection else KIND_TITLES[kind]
                message = f"ключ {key} к этой системе не относится ({subject}); подходят: {', '.join(KEYS[connection])}"
                yield Flaw((key,), message)

    def flaws(self) -> Iterator[Flaw]:
        if self.t_supply and self.t_return and self.t_return.value >= self.t_supply.value:
            message = f"обратная вода системы ({self.t_return}) не холоднее подающей ({self.t_supply})"
            yield Flaw(("t_return",), f"system.t_return: {message}")
        if self.approach and self.approach.magnitude <= 0:
            yield Flaw(("approach",), f"system.approach: недогрев должен быть больше нуля, а задано {self.approach}")
        for key, given in (("t_idle_return", self.t_idle_return), ("t_circulation", self.t_circulation)):
            if given and not T_COLD < given.value < T_HOT:
                yield Flaw((key,), f"system.{key}: температура должна быть выше 5 и ниже 65 °C, а задано {given}")
