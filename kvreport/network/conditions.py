"""`[network]`: the utility's technical conditions."""

from collections.abc import Iterator
from typing import Annotated

from pydantic import Field

from kvreport.formula.comparison import holds
from kvreport.formula.units import CELSIUS, KPA, Quantity
from kvreport.inputs.fields import InputModel, OneOrMany, about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, Pressure, Temperature
from kvreport.methods.common.losses import Losses

#: °C. The defaults of `t_break` and `t_indoor`.
T_BREAK, T_INDOOR = 70.0, 18.0
#: °C outdoors, at which the heating season ends.
T_SEASON_END = 8.0
#: °C. A hotter supply is taken for a slip.
T_HOTTEST = 200.0

#: One pressure, or the lowest and the highest.
PressureRange = Annotated[OneOrMany[Pressure], Field(max_length=2)]


def _range_flaws(key: str, pressures: tuple[Quantity, ...] | None) -> Iterator[Flaw]:
    if pressures and holds(pressures[0].value, ">", pressures[-1].value):
        message = f"сначала пишут наименьшее давление, затем наибольшее, а задано {pressures[0]} и {pressures[-1]}"
        yield Flaw((key,), f"{key}: {message}")


def _drop_flaws(
    supply: tuple[Quantity, ...], back: tuple[Quantity, ...], guaranteed: Quantity | None, key: str
) -> Iterator[Flaw]:
    """`key` is blamed for a return that is not below the supply."""
    least, largest = supply[0].value - back[-1].value, supply[-1].value - back[0].value
    if guaranteed is None:
        if holds(supply[0].value, "≤", back[-1].value):
            message = f"{key}: давление в обратном трубопроводе ({back[-1]}) не ниже, чем в подающем ({supply[0]})"
            advice = "если диапазоны перекрываются, задайте гарантированный перепад dp_available"
            yield Flaw((key,), f"{message}; {advice if largest > 0 else 'проверьте оба давления'}")
    elif holds(guaranteed.value, ">", largest):
        message = f"гарантированный перепад {guaranteed} больше наибольшей разности давлений ({KPA.show(largest)})"
        yield Flaw(("dp_available",), f"dp_available: {message}; проверьте p_supply и p_return")
    elif holds(guaranteed.value, "<", least):
        message = f"гарантированный перепад {guaranteed} меньше наименьшей разности давлений ({KPA.show(least)})"
        yield Flaw(("dp_available",), f"dp_available: {message}; уберите ключ или задайте давления диапазонами")


class Summer(InputModel):
    t_supply: Temperature | None = about("температура в подающем трубопроводе летом", '"70 °C"', None)
    p_supply: PressureRange | None = about(
        "давление в подающем трубопроводе летом", '["6 бар изб.", "7 бар изб."]', None
    )
    p_return: PressureRange | None = about("давление в обратном трубопроводе летом", '"4 бар изб."', None)
    dp_available: Drop | None = about("гарантированный перепад давления летом", '"200 кПа"', None)

    @property
    def has_pressures(self) -> bool:
        """If so, the winter's guaranteed drop does not hold in summer."""
        return bool(self.p_supply or self.p_return or self.dp_available)


class Network(InputModel):
    t_supply: Temperature = about("расчётная температура в подающем трубопроводе", '"150 °C"')
    t_return: Temperature = about("расчётная температура в обратном трубопроводе", '"70 °C"')
    t_break: Temperature | None = about(
        "температура в точке излома графика", '"70 °C"', None, help="в подающем трубопроводе; по умолчанию 70 °C"
    )
    t_outdoor: Temperature = about("расчётная температура наружного воздуха", '"-26 °C"')
    t_indoor: Temperature | None = about("температура воздуха в помещениях", '"18 °C"', None, help="по умолчанию 18 °C")
    p_supply: PressureRange = about(
        "давление в подающем трубопроводе", '["8,5 бар изб.", "9 бар изб."]', help="одно либо наименьшее и наибольшее"
    )
    p_return: PressureRange = about(
        "давление в обратном трубопроводе", '["4 бар изб.", "4,5 бар изб."]', help="одно либо наименьшее и наибольшее"
    )
    dp_available: Drop | None = about(
        "гарантированный перепад давления",
        '"450 кПа"',
        None,
        help="если он больше разности наименьшего p_supply и наибольшего p_return",
    )
    p_design: Pressure | None = about(
        "расчётное давление для выбора PN",
        '"16 бар изб."',
        None,
        help="наибольшее у источника тепла; по умолчанию наибольшее p_supply, но не меньше 1 МПа",
    )
    losses_supply: Losses = about(
        "потери на вводе в подающем трубопроводе",
        '{ filter = "6 кПа", meter = "8 кПа" }',
        {},
        help="при наибольшем расходе",
    )
    losses_return: Losses = about(
        "потери на вводе в обратном трубопроводе",
        '{ filter = "6 кПа", meter = "8 кПа" }',
        {},
        help="при наибольшем расходе",
    )
    summer: Summer = about(
        "летний режим", '{ p_supply = "7 бар изб." }', help="по умолчанию t_break и зимние давления", factory=Summer
    )

    @property
    def break_temperature(self) -> float:
        return self.t_break.value if self.t_break else T_BREAK

    @property
    def indoor_temperature(self) -> float:
        return self.t_indoor.value if self.t_indoor else T_INDOOR

    @property
    def summer_temperature(self) -> float:
        return self.summer.t_supply.value if self.summer.t_supply else self.break_temperature

    @property
    def highest_supply(self) -> Quantity:
        return max((*self.p_supply, *(self.summer.p_supply or ())), key=lambda pressure: pressure.value)

    def flaws(self) -> Iterator[Flaw]:
        yield from self._chart_flaws()
        yield from self._pressure_flaws()

    def _chart_flaws(self) -> Iterator[Flaw]:
        supply, indoor = self.t_supply, CELSIUS.show_exact(self.indoor_temperature)
        season_end = f"{CELSIUS.show_exact(T_SEASON_END)}, при которой кончается отопительный период"
        if supply.value > T_HOTTEST:
            yield Flaw(("t_supply",), f"t_supply: водяную сеть рассчитывают до 200 °C, а задано {supply}")
        if self.t_outdoor.value >= T_SEASON_END:
            message = f"расчётная температура наружного воздуха должна быть ниже {season_end}"
            yield Flaw(("t_outdoor",), f"t_outdoor: {message}, а задано {self.t_outdoor}; не пропущен ли минус?")
        if self.indoor_temperature <= T_SEASON_END:
            yield Flaw(("t_indoor",), f"t_indoor: в помещениях должно быть теплее {season_end}, а задано {indoor}")
        if self.t_return.value >= supply.value:
            yield Flaw(("t_return",), f"t_return: обратная вода ({self.t_return}) не холоднее подающей ({supply})")
        elif self.t_return.value <= self.indoor_temperature:
            message = f"обратная вода ({self.t_return}) не теплее воздуха в помещениях ({indoor})"
            yield Flaw(("t_return",), f"t_return: {message}")
        elif not self.indoor_temperature < self.break_temperature <= supply.value:
            stated = self.t_break or f"{CELSIUS.show_exact(T_BREAK)} по умолчанию"
            message = f"излом ({stated}) лежит вне графика; задайте t_break выше {indoor} и не выше {supply}"
            yield Flaw(("t_break",), f"t_break: {message}")
        if (summer := self.summer.t_supply) and summer.value > supply.value:
            message = f"летняя температура ({summer}) выше расчётной зимней ({supply})"
            yield Flaw(("summer", "t_supply"), f"summer.t_supply: {message}")

    def _pressure_flaws(self) -> Iterator[Flaw]:
        summer = self.summer
        reversed_ranges = [*_range_flaws("p_supply", self.p_supply), *_range_flaws("p_return", self.p_return)]
        for key, pressures in (("p_supply", summer.p_supply), ("p_return", summer.p_return)):
            reversed_ranges += (flaw.under("summer") for flaw in _range_flaws(key, pressures))
        if reversed_ranges:
            yield from reversed_ranges
            return
        winter = list(_drop_flaws(self.p_supply, self.p_return, self.dp_available, "p_return"))
        yield from winter
        if summer.has_pressures and not winter:
            supply, back = summer.p_supply or self.p_supply, summer.p_return or self.p_return
            key = "p_return" if summer.p_return else "p_supply"
            yield from (flaw.under("summer") for flaw in _drop_flaws(supply, back, summer.dp_available, key))
        if self.p_design and holds(self.p_design.value, "<", self.highest_supply.value):
            message = f"расчётное давление ({self.p_design}) ниже давления в подающем трубопроводе"
            yield Flaw(("p_design",), f"p_design: {message} ({self.highest_supply})")
