"""What the four methods ask of a size and its characteristic, and then say of the chosen valve."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Self, TypeVar

from kvreport.catalog.terms import KVS
from kvreport.catalog.valve import Service, Valve, in_base
from kvreport.formula.blocks import Figure, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, evaluate
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import ATMOSPHERE, KGF_CM2
from kvreport.formula.worksheet import judge
from kvreport.methods.common.glossary import BORE, P_ATMOSPHERE
from kvreport.methods.common.liquid import in_unit
from kvreport.methods.common.noise import InletState
from kvreport.methods.common.valve_requirement import ValveRequirement
from kvreport.methods.common.velocity import remark_if_noisy, write_velocity
from kvreport.methods.common.viscosity import REYNOLDS, TURBULENT, reynolds
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.selection import Offer, Selection
from kvreport.methods.santekhproekt import terms
from kvreport.methods.santekhproekt.section import Section, SectionLoop
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

_P_CLOSED = Term(Symbol("P", "изб"), "избыточное давление перед закрытым клапаном", KGF_CM2)
_P_ATMOSPHERE = in_unit(replace(P_ATMOSPHERE.term, unit=KGF_CM2), ATMOSPHERE)
_DP_OPEN = terms.drop("откр", "потери давления при полном открытии", Value.DP_OPEN)


def kvs_of(valve: Valve) -> Var:
    return Var(KVS.meaning_as(f"{KVS.meaning} принятого клапана"), valve.kvs, given=True)


SectionLoopT = TypeVar("SectionLoopT", bound=SectionLoop, covariant=True)


class SectionRequirement(ValveRequirement[SectionLoopT]):
    """A valve in a `section` whose drop is known. No size needs a Kv below `least`."""

    def __init__(self, duty: Duty[SectionLoopT], section: Section, least: float) -> None:
        self.section = section
        self._closed: Expr | None = None
        if section.p_start:
            self._closed = section.with_column(section.p_start, section.height_over_valve) - _P_ATMOSPHERE
        service = Service(
            duty.loop.kind,
            Var(_P_CLOSED, evaluate(self._closed)) if self._closed else None,
            section.liquid.temperature,
            section.available,
            pressure_key="в начале участка (p_start)",
        )
        super().__init__(duty, section.sheet, section.figures, service, least)

    @abstractmethod
    def scheme(self) -> Figure:
        """With the orifices that are fitted so far."""

    @abstractmethod
    def wanted_characteristic(self, valve: Valve) -> str:
        """The name of the characteristic that the section wants of this size."""

    def second_offer(self, chosen: Valve, others: Sequence[Self]) -> Offer[Valve] | None:
        """The same series with the wanted characteristic, unless the case has settled it."""
        select = self.loop.select
        settled = any(choice.characteristic and option.key in select.wanted for option, choice in chosen.choices)
        if chosen.series is None or select.characteristic or settled:
            return None
        wanted = self.wanted_characteristic(chosen)
        if chosen.traits.characteristic == wanted:
            return None
        return self.offer(chosen.series, select.model_copy(update={"characteristic": wanted}), others)

    def inlet_state(self) -> InletState:
        """Where the method does not find the pressure, every loss counts as ahead of the valve: the noisier way."""
        state, section = super().inlet_state(), self.section
        if state.pressure is not None or section.p_start is None or self.figures.kv_drop is None:
            return state
        start = evaluate(section.with_column(section.p_start, section.height_over_valve))
        return replace(state, pressure=section.p_start.term.unit.to_base(start) - self.losses_ahead())

    def losses_ahead(self) -> float:
        """Between the start of the section and the valve, kPa."""
        return in_base(self.section.available) - (self.figures.kv_drop or 0.0)

    def describe(self, selection: Selection[Valve] | None) -> None:
        super().describe(selection)
        self.sheet.parts[Part.TASK][-1] = self.scheme()

    def write_selection(self, selection: Selection[Valve] | None) -> Valve | None:
        valve = super().write_selection(selection)
        if self._closed and selection and selection.nearest.traits.pn:
            sentence = "Избыточное давление перед закрытым клапаном определяют по формуле"
            self.sheet.step(sentence, _P_CLOSED, self._closed)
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
        sheet.skip(Rule.VISCOSITY, "Номинальный диаметр (valve.dn) неизвестен, число Рейнольдса не определено.")
    else:
        formula = reynolds(flow, viscosity, Var(BORE, float(valve.dn), given=True))
        number = sheet.step("Число Рейнольдса определяют по формуле", REYNOLDS, formula)
        advice = (
            "Методика не учитывает вязкость, и пропускной способности может не хватить. "
            "Клапан следует проверить методом series или iec."
        )
        sheet.check(judge(Rule.VISCOSITY, compare(number, ">", TURBULENT), advice, "warning"))
