"""Choosing a size whose required Kv depends on the size itself, as it does through ψ, Kc or FP."""

from abc import abstractmethod
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from kvreport.catalog.requirements import no_data
from kvreport.catalog.terms import KV_REQUIRED
from kvreport.catalog.valve import Valve
from kvreport.formula.blocks import Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M_S
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Velocity
from kvreport.methods.common import choosing
from kvreport.methods.common.gas import Gas
from kvreport.methods.common.glossary import MARGIN, PIPE_OD, VELOCITY
from kvreport.methods.common.liquid import scaled
from kvreport.methods.common.valve_loop import ActuatedLoop, ValveLoop
from kvreport.methods.common.valve_requirement import ValveRequirement
from kvreport.methods.common.velocity import VELOCITY_LIMIT, remark_if_noisy
from kvreport.methods.common.velocity import velocity as port_velocity
from kvreport.methods.core.selection import Selection
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

if TYPE_CHECKING:
    from kvreport.methods.common.pressures import Pressures

DEFAULT_MARGIN = 1.2
_VELOCITY_OUT = Term(Symbol("w", "2"), "скорость среды в выходном патрубке", M_S, Value.VELOCITY_OUT)
_SOUND = Term(Symbol("w", "зв"), "изотермическая скорость звука", M_S)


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


def unsized(loop: ValveLoop) -> Valve:
    """Stands for the valve of a loop that only asks for the required Kv; its Kvs is 0."""
    return Valve(loop.valve.dn if loop.valve else None, 0.0, (loop.valve,) if loop.valve else ())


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
        gas = self.figures.gas
        if gas and self.loop.speed_limit:
            expansion = pressures.inlet.value / pressures.outlet.value if pressures.inlet and pressures.outlet else 1.0
            self.sheet.begin(Part.CALCULATION)
            self.port_flow = gas.actual_flow.value * expansion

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


def check_velocity(
    sheet: Worksheet, loop: SizedLoop, valve: Valve, stream: Var | Gas, outlet: Var | None = None
) -> None:
    """`stream` is a liquid's volume flow, or a gas, which expands to the `outlet` pressure."""
    sheet.begin(Part.SELECTION)
    if valve.dn is None:
        sheet.skip(Rule.VELOCITY, no_data(valve, "номинального диаметра (valve.dn)"))
        return
    gas, flow = (stream, stream.actual_flow) if isinstance(stream, Gas) else (None, stream)
    sentence = f"Скорость среды {'во входном' if gas else 'в присоединительном'} патрубке определяют по формуле"
    velocity = sheet.step(sentence, VELOCITY, port_velocity(flow, valve.dn))
    if gas and gas.pressure and outlet:
        inlet, density = gas.pressure, gas.density
        sentence = "Скорость в выходном патрубке при той же температуре определяют по формуле"
        velocity = sheet.step(sentence, _VELOCITY_OUT, velocity * (inlet / outlet))
        # Pa and kg/m³; the isothermal speed is the lower one, and needs no κ.
        formula = sqrt(1000 * inlet.term.unit.factor * inlet / scaled(density.term.unit.factor, density))
        sound = sheet.step("Изотермическую скорость звука в среде определяют по формуле", _SOUND, formula)
        advice = "Поток запирается в выходном патрубке, и расход будет меньше расчётного. Нужен корпус большего DN."
        sheet.check(judge(Rule.SONIC_OUTLET, compare(velocity, "<", sound), advice, "warning"))
    if loop.velocity_limit:
        condition = compare(velocity, "≤", Var(VELOCITY_LIMIT, loop.velocity_limit.value, given=True))
        advice = "Возможны шум и эрозия; следует рассмотреть арматуру большего диаметра."
        sheet.check(judge(Rule.VELOCITY, condition, advice, "warning"))
    elif gas is None:
        remark_if_noisy(sheet, velocity)


def explain(sheet: Worksheet, valve: Valve) -> None:
    """Explain a maker's type code. A generic series has no maker, and names its valves in plain words."""
    if valve.series and (valve.series.maker or valve.series.legend):
        choosing.explain_code(sheet, valve)
