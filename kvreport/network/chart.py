"""The network's temperature chart, its break, and the modes that follow from it."""

from dataclasses import dataclass

from kvreport.formula.expr import Expr, Var, evaluate, maximum, minimum
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import CELSIUS, ONE, Unit
from kvreport.formula.worksheet import Worksheet
from kvreport.hydraulics.roots import bisect
from kvreport.network.givens import Givens, InletPressures, Subject, temperature

WINTER, BREAK, SUMMER = "Зима", "Излом графика", "Лето"
MODES = (WINTER, BREAK, SUMMER)

#: °C: the hottest water that the chart assumes in the radiators.
_T_RADIATORS = 95.0
#: A radiator's temperature head follows its output to this power.
_HEAD_POWER = 0.8


@dataclass(frozen=True)
class Weather:
    """A mode, or any other day. `share` is the heating load over the design one; None in summer."""

    name: str
    #: Goes into the symbols of this day's terms.
    index: str
    share: Var | None
    t_outdoor: float | None
    t_supply: Var
    pressures: InletPressures

    @property
    def is_design(self) -> bool:
        return self.name == WINTER

    def term(self, base: str, index: str, meaning: str, unit: Unit = ONE, of: Subject | None = None) -> Term:
        index = ".".join(filter(None, [index, of.index if of else "", self.index]))
        return Term(Symbol(base, index), f"{meaning} ({of.tag})" if of else meaning, unit)


def radiator_return(t_indoor: Var, t_supply: Var, t_return: Var, share: Expr) -> Expr:
    """What a heating system, designed for these temperatures, returns at a share of its load."""
    return t_indoor + ((t_supply + t_return) / 2 - t_indoor) * share**_HEAD_POWER - (t_supply - t_return) / 2 * share


def _share(index: str) -> Term:
    return Term(Symbol("φ", index), "относительная нагрузка отопления")


class Chart:
    """Writes the chart and finds its break as it is made."""

    def __init__(self, sheet: Worksheet, givens: Givens) -> None:
        self._givens = givens
        sheet.say(
            f"Тепловой пункт рассчитывают в трёх режимах: «{WINTER}» (индекс «з») — при расчётной температуре "
            f"наружного воздуха, «{BREAK}» («и») и «{SUMMER}» («л»), когда отопление и вентиляция отключены. "
            "Все давления избыточные."
        )
        self._t_mixed = sheet.step(
            "График качественного регулирования строят для систем отопления с температурой воды",
            temperature("τ", "3", "расчётная температура воды в системах отопления"),
            minimum(_T_RADIATORS, givens.t_supply),
        )
        share = Var(_share("и"), 1.0)
        if givens.t_break.value < givens.t_supply.value:
            share = Var(_share("и"), bisect(lambda share: self.supply_at(share) - givens.t_break.value, 0.0, 1.0))
        sheet.introduce(
            f"Подбором находят долю расчётной нагрузки отопления, при которой график даёт {givens.t_break.amount}:",
            share,
        )
        sheet.step("Её проверяют по уравнению графика", givens.t_break.term, self._supply(share))
        outdoor = sheet.step(
            "Температуру наружного воздуха в точке излома определяют по формуле",
            temperature("t", "н.и", "температура наружного воздуха в точке излома"),
            givens.t_indoor - share * (givens.t_indoor - givens.t_outdoor),
        )
        self.modes = (
            Weather(WINTER, "з", Var(_share("з"), 1.0), givens.t_outdoor.value, givens.t_supply, givens.winter),
            Weather(BREAK, "и", share, outdoor.value, givens.t_break, givens.winter),
            Weather(SUMMER, "л", None, None, givens.t_summer, givens.summer),
        )

    def _supply(self, share: Expr) -> Expr:
        indoor, supply, back, mixed = self._givens.t_indoor, self._givens.t_supply, self._givens.t_return, self._t_mixed
        return (
            indoor + ((mixed + back) / 2 - indoor) * share**_HEAD_POWER + (supply - back - (mixed - back) / 2) * share
        )

    def supply_at(self, share: float) -> float:
        """°C, as if there were no break."""
        return evaluate(self._supply(Var(_share(""), share)))

    def return_at(self, share: float) -> float:
        """°C: the network's own return, as if there were no break."""
        givens = self._givens
        return evaluate(radiator_return(givens.t_indoor, self._t_mixed, givens.t_return, Var(_share(""), share)))

    def day(self, sheet: Worksheet, t_outdoor: float) -> Weather:
        """A day of the heating season."""
        givens, when = self._givens, f"при температуре наружного воздуха {CELSIUS.show(t_outdoor)}"
        index = f"{t_outdoor:+g}"
        share = sheet.step(
            f"Относительную нагрузку отопления {when} определяют по формуле",
            _share(index),
            (givens.t_indoor - t_outdoor) / (givens.t_indoor - givens.t_outdoor),
        )
        supply = sheet.step(
            "Температуру в подающем трубопроводе при этом определяют по графику с учётом излома",
            temperature("τ", f"1.{index}", f"температура в подающем трубопроводе {when}"),
            maximum(givens.t_break, self._supply(share)),
        )
        return Weather(CELSIUS.show(t_outdoor), index, share, t_outdoor, supply, givens.winter)
