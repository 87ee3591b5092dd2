"""The keys of a loop that selects a valve: where the valve comes from, and its margin."""

from collections.abc import Iterator, Mapping
from typing import Annotated, Any, ClassVar, Self

from pydantic import BeforeValidator, ConfigDict, Field, StrictBool, ValidationInfo, field_validator, model_validator

from kvreport.catalog.actuators import ActuatorOrder
from kvreport.catalog.curves import STANDARD_TITLES, CurveSpec
from kvreport.catalog.model import KIND_TITLES, Kind, Series, curve_flaws
from kvreport.catalog.traits import Traits
from kvreport.catalog.valve import Service, Valve, WorkingMedium, configure_all
from kvreport.formula.numbers import exact
from kvreport.formula.units import Dimension, Quantity
from kvreport.inputs.fields import Count, InputModel, Name, Number, OneOrMany, Positive, Share, about
from kvreport.inputs.names import folded, known_name
from kvreport.inputs.problems import Flaw, quoted, suggestion
from kvreport.inputs.quantities import Diameter, Drop, Measure, Pressure, SoundLevel, Temperature
from kvreport.inputs.shapes import keys_of
from kvreport.methods.common.medium import Medium
from kvreport.methods.core.exposure import Exposure, Peak, highest
from kvreport.methods.core.loop import Loop

KV_PER_CV = 0.865

_Wall = Annotated[Quantity, Measure((Dimension.LENGTH,), "4 мм")]
_ChoiceName = Annotated[Name, BeforeValidator(lambda raw: str(raw) if type(raw) is int else raw)]


_SHUT_DROPS = ("dp_available", "dp_shutoff")


def _choice_names(catalogs: list[Series]) -> dict[str, list[str]]:
    """By option key."""
    names: dict[str, list[str]] = {}
    for option in (option for series in catalogs for option in series.option):
        names.setdefault(option.key, []).extend(choice.name for choice in option.choices)
    return names


class Select(InputModel):
    """Narrows the choice. Any further key names an option of the series."""

    model_config = ConfigDict(extra="allow")
    __pydantic_extra__: dict[str, _ChoiceName] = Field(init=False)

    dn: OneOrMany[Count] | None = about("допустимые DN", "[25, 32]", None)
    kvs: OneOrMany[Positive] | None = about("допустимые Kvs, м³/ч", "6.3", None)
    size: OneOrMany[_ChoiceName] | None = about("допустимые коды типоразмеров, как в обозначении", '"9-3"', None)
    characteristic: Name | None = about("пропускная характеристика", '"linear"', None)

    @property
    def wanted(self) -> dict[str, str]:
        """Names of choices by option key, and the characteristic."""
        return {**self.__pydantic_extra__, **({"characteristic": self.characteristic} if self.characteristic else {})}

    def valves(self, series: Series, service: Service, overrides: Traits | None = None) -> list[Valve]:
        """The sizes of a series that this selection admits, each configured for the service."""
        sizes = (s for s in series.sizes if s.dn in (self.dn or [s.dn]) and s.kvs in (self.kvs or [s.kvs]))
        if self.size:
            sizes = (s for s in sizes if folded(s.code or "") in map(folded, self.size))
        return list(configure_all(series, sizes, service, self.wanted, overrides))

    def spelled_as_in(self, catalogs: list[Series]) -> Self:
        """The same selection, with each name in the letter case that the series use."""
        names = _choice_names(catalogs)
        names["characteristic"] = [*STANDARD_TITLES, *(name for series in catalogs for name in series.characteristics)]
        return self.model_copy(update={key: known_name(name, names.get(key, ())) for key, name in self.wanted.items()})

    def complaints(self, catalogs: list[Series], kind: Kind) -> Iterator[str]:
        """What is asked for here that none of the series has."""
        sizes = [size for series in catalogs for size in series.sizes if size.serves(kind)]
        for name, asked, present in (
            ("DN", self.dn, {float(size.dn) for size in sizes}),
            ("Kvs", self.kvs, {size.kvs for size in sizes}),
        ):
            for missing in sorted(set(asked or ()) - present):
                yield f"в серии нет {name} {exact(missing)}; есть {'; '.join(map(exact, sorted(present)))}"
        codes = list(dict.fromkeys(size.code for size in sizes if size.code))
        for code in (code for code in self.size or () if known_name(code, codes) not in codes):
            yield f"в серии нет типоразмера с кодом {quoted(code)}" + (f"; есть {', '.join(codes)}" if codes else "")
        names = _choice_names(catalogs)
        for key, name in self.__pydantic_extra__.items():
            if key not in names:
                known = dict.fromkeys([*Select.model_fields, *names])
                yield f"неизвестный ключ {quoted(key)}; {suggestion(key, known)}"
            elif name not in names[key]:
                yield f"у исполнения {key} нет варианта {quoted(name)}; есть {', '.join(dict.fromkeys(names[key]))}"


class OwnValve(Traits):
    """A valve outside any catalog. Beside `catalog` it has no size, and only states figures."""

    name: Name | None = about("обозначение арматуры", '"КР-25"', None)
    dn: Count | None = about("номинальный диаметр", "25", None)
    kvs: Positive | None = about("условная пропускная способность, м³/ч", "6.3", None)
    cv: Positive | None = about("пропускная способность Cv", "7.3", None, help="в галлонах США, вместо kvs")
    characteristics: dict[Name, CurveSpec] = about("собственные характеристики", None, {})

    @model_validator(mode="after")
    def _with_kvs_from_cv(self) -> Self:
        if self.cv and "kvs" in self.model_fields_set:
            raise ValueError("kvs и cv задают одно и то же; оставьте один ключ")
        if self.cv:
            # Not through the frozen model's own setter: the key must not count as one that the case states.
            self.__dict__["kvs"] = float(f"{KV_PER_CV * self.cv:.4g}")
        return self

    def as_valve(self) -> Valve | None:
        if self.kvs is None:
            return None
        return Valve(self.dn, self.kvs, (self,), own_name=self.name, curves=self.characteristics)


class ValveLoop(Loop):
    kind: ClassVar[Kind] = "two-way"

    catalog: OneOrMany[Name] = about("серия арматуры", '"ldm-rv111"', (), help="одна или список", scope="loop")
    select: Select = about("ограничения выбора", "{ dn = [25, 32] }", factory=Select, scope="loop")
    valve: OwnValve | None = about(
        "арматура вне каталога", "{ dn = 25, kvs = 6.3 }", None, help="проверяется, а не подбирается", scope="loop"
    )
    margin: Annotated[Number, Field(ge=1, le=10)] | None = about("коэффициент запаса", "1.2", None)
    margin_tolerance: Share = about(
        "допустимая недостача Kvs", '"0,5 %"', 0.0, help="на какую долю Kvs может быть меньше требуемой"
    )
    cross_check: StrictBool = about("сопоставить Kv с расчётом по другим методам", "true", False, scope="loop")
    pipe_od: Diameter | None = about(
        "наружный диаметр трубопровода", '"57 мм"', None, help="DN берётся не больше, чем у него", scope="loop"
    )
    dp_shutoff: Drop | None = about(
        "перепад давления на закрытой арматуре", '"6 бар"', None, help="по умолчанию наибольший перепад без расхода"
    )
    p_design: Pressure | None = about(
        "расчётное давление для выбора PN", '"1,6 МПа изб."', None, help="по умолчанию наибольшее из заданных"
    )
    t_design: Temperature | None = about(
        "расчётная температура для выбора исполнения", '"150 °C"', None, help="по умолчанию наибольшая в подаче"
    )
    pipe_out: Diameter | None = about("внутренний диаметр трубопровода за арматурой", '"100 мм"', None, scope="loop")
    pipe_wall: _Wall | None = about(
        "толщина стенки трубопровода", '"4 мм"', None, help="для расчёта шума", scope="loop"
    )
    noise_limit: SoundLevel | None = about("допустимый уровень звука", '"80 дБА"', None, help="в 1 м от трубопровода")

    @property
    def series_ids(self) -> tuple[str, ...]:
        return self.catalog

    @property
    def actuator_order(self) -> ActuatorOrder | None:
        return None

    @property
    def speed_limit(self) -> float | None:
        """m/s in the valve's port, if the method or the case sets one."""
        return None

    def holds_inlet_pressure(self) -> bool:
        """Whether the pressure behind the shut valve is lost: steam condenses, gas is drawn off, a system empties."""
        return self.kind == "pressure-reducer" or getattr(self, "medium", Medium()).state != "liquid"

    def exposure(self) -> Exposure:
        standing = self.standing()
        if self.holds_inlet_pressure():
            standing |= Exposure(shutoff=standing.pressure)
        return Exposure(
            highest(standing.pressure, Peak(self.p_design.gauge) if self.p_design else None),
            Peak(self.t_design.value) if self.t_design else standing.temperature,
            Peak(self.dp_shutoff.value) if self.dp_shutoff else standing.shutoff,
        )

    @classmethod
    def standing_keys(cls) -> set[str]:
        """Pressures and temperatures, and the drops that stand across a shut valve."""
        measures = {name: key.shape.measure for name, key in keys_of(cls).items() if key.shape.measure}
        return {
            name
            for name, measure in measures.items()
            if measure.basis == "stated" or Dimension.TEMPERATURE in measure.dimensions or name in _SHUT_DROPS
        }

    @property
    def valve_title(self) -> str:
        """What the note and the specification call the valve, in lower case."""
        return KIND_TITLES[self.kind]

    @field_validator("catalog")
    @classmethod
    def _known_series(cls, typed: tuple[str, ...], info: ValidationInfo) -> tuple[str, ...]:
        library: Mapping[str, Series] = (info.context or {})["library"]
        ids = tuple(dict.fromkeys(known_name(name, library) for name in typed))
        for series_id in ids:
            if series_id in library and cls.kind in library[series_id].kinds:
                continue
            suitable = [series.id for series in library.values() if cls.kind in series.kinds]
            if series_id not in library:
                raise ValueError(f"нет серии {quoted(series_id)}; {suggestion(series_id, suitable)}")
            raise ValueError(
                f"методу нужен {KIND_TITLES[cls.kind]}, а в серии {quoted(series_id)} такого нет; "
                f"подходят: {', '.join(suitable)}"
            )
        return ids

    @field_validator("select")
    @classmethod
    def _on_offer(cls, select: Select, info: ValidationInfo) -> Select:
        catalogs = [(info.context or {})["library"][series_id] for series_id in info.data.get("catalog", ())]
        if not catalogs:
            return select
        select = select.spelled_as_in(catalogs)
        if complaints := list(select.complaints(catalogs, cls.kind)):
            raise ValueError("; ".join(complaints))
        services = [Service(cls.kind, medium=WorkingMedium(is_gas=is_gas)) for is_gas in (False, True)]
        if not any(select.valves(series, service) for series in catalogs for service in services):
            raise ValueError(
                "ни один типоразмер не отвечает всем условиям сразу; ослабьте их "
                f"(состав серии покажет kvreport catalog show {catalogs[0].id})"
            )
        return select

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if "select" in raw:
            yield from cls.needs(raw, "catalog", "для ключа select")
        valve = raw.get("valve")
        if "catalog" in raw and isinstance(valve, dict) and valve.keys() - Traits.model_fields.keys():
            yield Flaw(
                ("valve",),
                "valve описывает арматуру вне каталога: уберите catalog, "
                "а чтобы закрепить типоразмер серии, пишите select = { dn = 25, kvs = 6.3 }",
            )

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.pipe_wall and self.pipe_od and 2 * self.pipe_wall.value >= self.pipe_od.value:
            yield Flaw(("pipe_wall",), f"стенка {self.pipe_wall} не оставляет прохода в трубе {self.pipe_od}")
        if self.valve:
            yield from (flaw.under("valve") for flaw in curve_flaws(self.valve, self.valve.characteristics))


class ActuatedLoop(ValveLoop):
    """A control valve. A direct-acting regulator has no actuator, and so no such key."""

    actuator: ActuatorOrder | None = about(
        "исполнение привода", '{ voltage = "24 В", signal = "analogue", fail_safe = true }', None, scope="loop"
    )

    @property
    def actuator_order(self) -> ActuatorOrder | None:
        return self.actuator if self.actuator and self.actuator.features else None
