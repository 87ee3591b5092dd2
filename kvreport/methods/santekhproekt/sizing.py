"""Choosing a size and its characteristic, and what every method then says of the chosen valve."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from kvreport.catalog.limits import limit_checks
from kvreport.catalog.model import Series
from kvreport.catalog.selection import KV_REQUIRED, KVS, SMALLEST_DN, Demands, Preference, Selection, Trial, nearest_dn
from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check, Citation
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import ATMOSPHERE, KGF_CM2
from kvreport.formula.worksheet import judge
from kvreport.methods.common import choosing
from kvreport.methods.common.glossary import BORE, P_ATMOSPHERE
from kvreport.methods.common.liquid import in_unit
from kvreport.methods.common.velocity import remark_if_noisy, write_velocity
from kvreport.methods.common.viscosity import REYNOLDS, TURBULENT, reynolds
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.section import Section
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_P_CLOSED = Term(Symbol("P", "изб"), "избыточное давление перед закрытым клапаном", KGF_CM2)
_P_ATMOSPHERE = in_unit(replace(P_ATMOSPHERE.term, unit=KGF_CM2), ATMOSPHERE)
_DP_OPEN = terms.drop("откр", "потери давления при полном открытии", Value.DP_OPEN)


def kvs_of(valve: Valve) -> Var:
    return Var(KVS.meaning_as(f"{KVS.meaning} принятого клапана"), valve.kvs, given=True)


def required_kv(section: Section, formula: Expr, citation: Citation) -> Var:
    sentence = "Требуемую пропускную способность с учётом запаса определяют по формуле"
    return section.sheet.step(sentence, KV_REQUIRED, formula, citation)


def _preference(pipe_od: Var | None) -> Preference:
    by_dn = nearest_dn(pipe_od.value) if pipe_od else SMALLEST_DN
    return Preference(
        by_dn.rank,
        lambda loser, winner: "равноценен принятому" if loser.dn == winner.dn else by_dn.reason(loser, winner),
    )


class Sizing:
    """Selects at once, without a word, because the steps before «Подбор» may need the size's own Kc and DN."""

    def __init__(
        self,
        section: Section,
        catalogs: Sequence[Series],
        kv_required: Callable[[Valve], float],
        own_checks: Callable[[Valve], Iterable[Check]] = lambda valve: (),
    ) -> None:
        self._section, self._loop = section, section.loop
        start = section.p_start
        self._pressure = start and section.with_column(start, section.height_over_valve) - _P_ATMOSPHERE
        pressure = Var(_P_CLOSED, evaluate(self._pressure)) if self._pressure else None
        self._duty = Duty(self._loop.kind, pressure, section.liquid.temperature, section.available)

        def checks(valve: Valve) -> Iterator[Check]:
            yield from own_checks(valve)
            for check in limit_checks(valve, self._duty):
                # The shared message names the key of the other methods.
                yield replace(check, comment=check.comment.replace("на входе (p_in)", "в начале участка (p_start)"))

        self._demands = Demands(kv_required, checks, _preference(section.pipe_od), self._loop.margin_tolerance)
        self._selections = choosing.find(self._loop, catalogs, self._duty, self._demands)

    @property
    def nearest(self) -> Valve | None:
        """The chosen valve, or else the one that came nearest; None if the loop names no valves."""
        return choosing.leading(self._selections).best.valve if self._selections else None

    def larger(self, valve: Valve) -> Iterator[Valve]:
        """The passing sizes of its series above a valve, the smallest first."""
        offered = self._loop.select.valves(valve.series, self._duty, self._loop.valve) if valve.series else []
        for other in sorted(offered, key=lambda other: other.kvs):
            if other.kvs > valve.kvs and Trial(other, self._demands).passes:
                yield other

    def prefer(self, wanted: Callable[[Valve], str]) -> None:
        """Take the chosen Kvs with the characteristic that `wanted` names for it, where a series has that."""
        if self._loop.select.characteristic is None:
            self._selections = [self._refitted(selection, wanted) for selection in self._selections]

    def _refitted(self, selection: Selection, wanted: Callable[[Valve], str]) -> Selection:
        valve, select = selection.chosen, self._loop.select
        if valve is None or valve.series is None or valve.traits.characteristic == (name := wanted(valve)):
            return selection
        if any(choice.characteristic and option.key in select.wanted for option, choice in valve.choices):
            return selection
        narrowed = self._loop.model_copy(update={"select": select.model_copy(update={"characteristic": name})})
        found = choosing.find(narrowed, [valve.series], self._duty, self._demands)
        return next((other for other in found if other.chosen and other.chosen.kvs == valve.kvs), selection)

    def report(self) -> Valve | None:
        """Write «Подбор», and return the valve if one passes."""
        if not self._selections:
            return None
        sheet, selection = self._section.sheet, choosing.leading(self._selections)
        valve = choosing.report(sheet, self._loop, self._selections, selection)
        if self._pressure and selection.best.valve.traits.pn:
            sheet.step("Избыточное давление перед закрытым клапаном определяют по формуле", _P_CLOSED, self._pressure)
        return valve


def describe_open(
    section: Section, valve: Valve, flow: Var, port_flow: Var | None = None, psi: Var | None = None
) -> None:
    """The loss in the open valve at `flow`, and the velocity in the port that carries the most."""
    section.sheet.step(
        "Потери давления в полностью открытом клапане определяют по формуле",
        _DP_OPEN,
        section.drop(psi * flow if psi else flow, kvs_of(valve)),
    )
    if valve.dn:
        remark_if_noisy(section.sheet, write_velocity(section.sheet, port_flow or flow, valve.dn))


def check_thin(section: Section, valve: Valve | None, flow: Var) -> None:
    """For the methods that ignore viscosity: water is thin enough, and any other liquid must be shown to be."""
    sheet, medium = section.sheet, section.loop.medium
    if medium.is_water and medium.viscosity is None:
        return
    if (viscosity := section.liquid.viscosity()) is None:
        sheet.skip(Rule.VISCOSITY, "Не задана вязкость среды (viscosity в medium).")
    elif valve is None or valve.dn is None:
        sheet.skip(Rule.VISCOSITY, "Номинальный диаметр неизвестен, число Рейнольдса не определено.")
    else:
        formula = reynolds(flow, viscosity, Var(BORE, float(valve.dn), given=True))
        number = sheet.step("Число Рейнольдса определяют по формуле", REYNOLDS, formula)
        advice = (
            "Методика не учитывает вязкость, и пропускной способности может не хватить. "
            "Клапан следует проверить методом series или iec."
        )
        sheet.check(judge(Rule.VISCOSITY, compare(number, ">", TURBULENT), advice, "warning"))
