"""A valve for dry saturated or superheated steam, by §5 of the standard."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from kvreport.catalog.valve import in_base
from kvreport.formula.blocks import Paragraph
from kvreport.formula.expr import Expr, Var, maximum, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import Dimension, Quantity, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics import steam
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Flow, HeatLoad, Temperature
from kvreport.methods.common.medium import Medium, MediumField
from kvreport.methods.common.sources import IF97
from kvreport.methods.common.steam_load import SteamLoad, gas_flow, load_flaws
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.figures import Figures
from kvreport.methods.gost.compressible import CompressibleLoop, CompressibleValve, Law
from kvreport.methods.gost.terms import CONVENTIONS, FAMILY, GOST, KV
from kvreport.methods.method import Method, Rival
from kvreport.nomenclature.values import Value

_M3_KG = Unit("м³/кг", Dimension.NONE)
_KV_14 = replace(
    KV, symbol=Symbol("K", "v.14"), meaning="пропускная способность по формуле 14", key=Value.KV_FORMULA_14
)
_KV_13 = replace(KV, symbol=Symbol("K", "v.13"), meaning="пропускная способность по формуле 13", key=None)


class GostSteamLoop(CompressibleLoop):
    medium: MediumField = about("среда", '"steam"', factory=lambda: Medium(name="steam"))
    flow: Flow | None = about("наибольший расход", '"5 т/ч"', None, help="массовый или объёмный при условиях на входе")
    heat_load: HeatLoad | None = about("тепловая нагрузка", '"500 кВт"', None, help="вместо flow")
    flow_min: Flow | None = about("наименьший расход", '"1,5 т/ч"', None, help="в тех же величинах, что и flow")
    temperature: Temperature | None = about(
        "температура на входе", '"250 °C"', None, help="без неё пар сухой насыщенный"
    )

    @property
    def stated_flow(self) -> Quantity | SteamLoad:
        """Where only the ends of the line are given, the steam condenses at its end."""
        end = self.p_end.value if self.p_end else None
        return gas_flow(self.flow, self.heat_load, self.outlet_pressure or end)

    def flaws(self) -> Iterator[Flaw]:
        if self.medium.is_steam:
            yield from super().flaws()
            if self.heat_load:
                yield from load_flaws(self.medium, self.flow_min, has_pressure=True)
        else:
            yield Flaw(("medium",), 'метод gost-steam рассчитывает только водяной пар: напишите medium = "steam"')


class _SteamLaw(Law):
    def _volume(self, pressure: Var, index: str) -> Var:
        """The specific volume at a pressure and the inlet temperature."""
        sheet, gas = self.sheet, self.gas
        term = Term(Symbol("v", index), "удельный объём пара", _M3_KG)
        assert gas.temperature
        if gas.has_stated_density:
            formula = self.inlet / (1000 * gas.density * pressure)
            return sheet.step(
                f"Удельный объём пара при {pressure.term} определяют по заданной плотности", term, formula
            )
        lead = f"Удельный объём пара при давлении {pressure.term} и температуре {gas.temperature.term} составляет"
        state = steam.Steam(in_base(pressure), gas.temperature.value)
        return sheet.introduce(lead, Var(term, 1 / state.density), IF97.at())

    @cached_property
    def _outlet_volume(self) -> Var:
        return self._volume(self.outlet, "2")

    def subcritical_kv(self, drop: Var) -> Expr:
        return self.gas.mass_flow / 33 * sqrt(self._outlet_volume / drop)

    def write_kv(self) -> Var:
        sheet, flow = self.sheet, self.gas.mass_flow
        if self.subcritical:
            sentence = (
                f"Так как {self.subcritical}, режим течения докритический; пропускную способность определяют по формуле"
            )
            return sheet.step(sentence, KV, self.subcritical_kv(self.drop), GOST.at("формула 13"))
        printed = sheet.step(
            f"Так как {self.subcritical}, режим течения критический. Стандарт даёт для него формулу",
            _KV_14,
            flow / 23.4 * sqrt(self._volume(self.inlet, "1") / self.inlet),
            GOST.at("формула 14"),
        )
        at_boundary = sheet.step(
            "На границе режимов формула докритического течения даёт",
            _KV_13,
            flow / 33 * sqrt(self._volume(self.write_critical_outlet(), "кр") / self.critical),
            GOST.at("формула 13"),
        )
        kv = sheet.step("Расчётной принимают большую из двух величин", KV, maximum(printed, at_boundary))
        sheet.remark(
            "Это отступление от стандарта. Формула 14 в напечатанном виде занижает пропускную способность примерно "
            "на 30\u00a0%: на границе режимов она даёт скачок вниз, хотя за критическим перепадом расход не растёт. "
            "С формулой 13 и с IEC 60534-2-1 она согласуется, только если взять удельный объём при давлении "
            f"{self.inlet.term}/2."
        )
        return kv

    def passage(self, drop: float) -> float:
        assert self.gas.temperature
        drop = min(drop, self.critical.value)
        outlet = self.inlet.term.unit.to_base(self.inlet.value - drop)
        if self.gas.has_stated_density or outlet < steam.P_MIN:
            return super().passage(drop)
        return sqrt(drop * steam.Steam(outlet, self.gas.temperature.value).density)


def _requirement(duty: Duty[GostSteamLoop], sheet: Worksheet, figures: Figures) -> CompressibleValve:
    return CompressibleValve(duty, sheet, figures, _SteamLaw, "водяного пара")


METHOD = Method(
    "gost-steam",
    "Регулирующая арматура для водяного пара",
    GostSteamLoop,
    _requirement,
    (Paragraph("Арматура для водяного пара рассчитана по ГОСТ 16443-70.", GOST.at("разделы 2, 5 и 6")), CONVENTIONS),
    {
        "tag": '"РК-1"',
        "catalog": '"generic-double-seat"',
        "medium": '"steam"',
        "flow": '"5 т/ч"',
        "temperature": '"250 °C"',
        "p_in": '"13 кгс/см² абс."',
        "p_out": '"9 кгс/см² абс."',
    },
    FAMILY,
    rivals=(Rival(Value.KV_BY_GOST, ("steam",)),),
    reads=("rangeability", "rotation"),
)
