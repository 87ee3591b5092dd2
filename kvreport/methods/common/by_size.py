"""Choosing a size whose required Kv depends on the size itself, as it does through ψ, Kc or FP."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from kvreport.catalog.requirements import no_data
from kvreport.catalog.terms import KV_REQUIRED
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Term
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Velocity
from kvreport.methods.common import choosing
from kvreport.methods.common.gas_outlet import Outlet
from kvreport.methods.common.glossary import MARGIN, PIPE_OD
from kvreport.methods.common.valve_loop import ActuatedLoop
from kvreport.methods.common.valve_requirement import ValveRequirement, unsized
from kvreport.methods.common.velocity import VELOCITY_LIMIT, remark_if_noisy, write_velocity
from kvreport.methods.core.selection import Selection
from kvreport.nomenclature.checks import Rule

if TYPE_CHECKING:
    from kvreport.methods.common.pressures import Pressures

DEFAULT_MARGIN = 1.2


class SizedLoop(ActuatedLoop):
    velocity_limit: Velocity | None = about("допустимая скорость в выходном патрубке", '"3 м/с"', None)

    @property
    def speed_limit(self) -> float | None:
        return self.velocity_limit.value if self.velocity_limit else None


def close_inputs(sheet: Worksheet, loop: SizedLoop, margin: Term = MARGIN) -> Var:
    """List what the case says about the valve, and return the margin."""
    if loop.pipe_od:
        sheet.given(PIPE_OD, loop.pipe_od)
    if loop.velocity_limit:
        sheet.given(VELOCITY_LIMIT, loop.velocity_limit)
    value = sheet.given(margin, loop.margin) if loop.margin else Var(margin, DEFAULT_MARGIN, given=True)
    choosing.list_choice_inputs(sheet, loop)
    return value


SizedLoopT = TypeVar("SizedLoopT", bound=SizedLoop, covariant=True)


@dataclass(frozen=True)
class Limits:
    """The drops at which cavitation starts and the flow chokes; None where they are unknown."""

    onset: Var | None = None
    choked: Var | None = None
    #: The coefficient of `onset`.
    kc: Var | None = None


@dataclass(frozen=True)
class SizeWork:
    """The results of the steps that depend on the size."""

    kv: Var
    required: Var
    limits: Limits = Limits()
    #: The factor by which viscosity raises `kv`, in a method that has one.
    psi: Var | None = None
    #: Whether a correction for viscosity was made.
    viscous: bool = False


class SizedRequirement(ValveRequirement[SizedLoopT]):
    """Tries each size on a throwaway sheet, so the figures that decide are those that the note would print."""

    @abstractmethod
    def work(self, sheet: Worksheet, valve: Valve) -> SizeWork:
        """Write the steps to the required Kv of one size."""

    def take_outlet_flow(self, pressures: "Pressures") -> None:
        """A gas is fastest at the outlet."""
        if gas := self.figures.gas:
            outlet = Outlet(self.sheet, self.loop, self.loop.velocity_limit, gas)
            self.speed_limit, self.port_flow = outlet.limit_and_flow(pressures.outlet)

    def kv_required(self, valve: Valve) -> float:
        return self.work(Worksheet(), valve).required.value

    def write_work(self, selection: Selection[Valve] | None, drop: Var, lead: str = "") -> SizeWork | None:
        """Write the work for the nearest size, then the selection. None if that size's work cannot be finished.

        `drop` is the valve's; `lead` says what depends on the size.
        """
        sheet, valve = self.sheet, selection.nearest if selection else unsized(self.loop)
        if selection and lead and valve.series:
            which = "принятого" if selection.chosen else "ближайшего"
            sheet.say(f"{lead} Расчёт выполнен для каждого типоразмера и приведён для {which}: {valve.label}.")
        try:
            work = self.work(sheet, valve)
        except LoopFailedError:
            if selection is None:
                raise
            # The selection lists the reason among the size's checks.
            sheet.say(
                "Для этого типоразмера расчёт не может быть закончен; причина указана в проверках. "
                f"Ниже для него взята оценка снизу, без учёта типоразмера: {Var(KV_REQUIRED, self.estimate)}."
            )
            self.write_selection(selection)
            # A lower bound can reject a size, but not clear it.
            sheet.checks[:] = [check for check in sheet.checks if (check.id, check.status) != (Rule.CAPACITY, "ok")]
            return None
        self.figures.take_kv(work.kv, drop, work.required.value, work.psi)
        self.write_selection(selection)
        return work


def check_velocity(sheet: Worksheet, loop: SizedLoop, valve: Valve, flow: Var) -> None:
    """For a liquid's volume flow."""
    sheet.begin(Part.SELECTION)
    if valve.dn is None:
        sheet.skip(Rule.VELOCITY, no_data(valve, "номинального диаметра (valve.dn)"))
        return
    velocity = write_velocity(sheet, flow, valve.dn)
    if loop.velocity_limit:
        condition = compare(velocity, "≤", Var(VELOCITY_LIMIT, loop.velocity_limit.value, given=True))
        advice = "Возможны шум и эрозия; следует рассмотреть арматуру большего диаметра."
        sheet.check(judge(Rule.VELOCITY, condition, advice, "warning"))
    else:
        remark_if_noisy(sheet, velocity)


def explain(sheet: Worksheet, valve: Valve) -> None:
    """Explain a maker's type code. A generic series has no maker, and names its valves in plain words."""
    if valve.series and (valve.series.maker or valve.series.legend):
        choosing.explain_code(sheet, valve)
