"""Choosing a size whose required Kv depends on the size itself, as it does through ψ, Kc or FP."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from kvreport.catalog.limits import limit_checks, no_data
from kvreport.catalog.selection import KV_REQUIRED, KVS, SMALLEST_DN, Demands, Selection, nearest_dn
from kvreport.catalog.valve import Duty, Valve
from kvreport.formula.blocks import Check, Citation, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Expr, Var, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import M_S
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.quantities import Diameter, Velocity
from kvreport.methods.common import choosing
from kvreport.methods.common.gas import Gas
from kvreport.methods.common.glossary import MARGIN, PIPE_OD, VELOCITY
from kvreport.methods.common.liquid import scaled
from kvreport.methods.common.loop import Loop
from kvreport.methods.common.velocity import VELOCITY_LIMIT, remark_if_noisy
from kvreport.methods.common.velocity import velocity as port_velocity
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

DEFAULT_MARGIN = 1.2
_VELOCITY_OUT = Term(Symbol("w", "2"), "скорость среды в выходном патрубке", M_S, Value.VELOCITY_OUT)
_SOUND = Term(Symbol("w", "зв"), "изотермическая скорость звука", M_S)

#: Writes the steps to the required Kv of a size, and returns it. `LoopFailedError` rejects the size.
Work = Callable[[Worksheet, Valve], Var]


class SizedLoop(Loop):
    pipe_od: Diameter | None = about(
        "наружный диаметр трубопровода", '"57 мм"', None, help="DN берётся ближайший", scope="loop"
    )
    velocity_limit: Velocity | None = about("допустимая скорость в выходном патрубке", '"3 м/с"', None)


def close_inputs(sheet: Worksheet, loop: SizedLoop, margin: Term = MARGIN) -> Var:
    """List what the case says about the valve, and return the margin."""
    if loop.pipe_od:
        sheet.given(PIPE_OD, loop.pipe_od)
    if loop.velocity_limit:
        sheet.given(VELOCITY_LIMIT, loop.velocity_limit)
    value = sheet.given(margin, loop.margin) if loop.margin else Var(margin, DEFAULT_MARGIN, given=True)
    choosing.list_choice_inputs(sheet, loop)
    return value


def require(sheet: Worksheet, formula: Expr, citation: Citation | None = None) -> Var:
    sentence = "Требуемую пропускную способность с учётом запаса определяют по формуле"
    return sheet.step(sentence, KV_REQUIRED, formula, citation)


def unsized(loop: Loop) -> Valve:
    """Stands for the valve of a loop that only asks for the required Kv; its Kvs is 0."""
    return Valve(loop.valve.dn if loop.valve else None, 0.0, (loop.valve,) if loop.valve else ())


def kvs_of(valve: Valve) -> Var:
    return Var(KVS, valve.kvs, given=True)


@dataclass(frozen=True)
class Sizer:
    """Tries each size on a scratch sheet, so the figures that decide are those that the note would print.

    `floor` is the requirement that the tables show for a size that `work` rejects.
    """

    sheet: Worksheet
    loop: SizedLoop
    duty: Duty
    work: Work
    floor: float = 0.0

    def demands(self, least: float = 0.0) -> Demands:
        """No size needs less than `least`, so smaller ones are not worked out."""

        @cache
        def tried(valve: Valve) -> tuple[float, Check | None]:
            try:
                return self.work(Worksheet(), valve).value, None
            except LoopFailedError as error:
                return self.floor, error.check

        def checks(valve: Valve) -> Iterator[Check]:
            if rejection := tried(valve)[1]:
                yield rejection
            yield from limit_checks(valve, self.duty)

        preference = nearest_dn(self.loop.pipe_od.value) if self.loop.pipe_od else SMALLEST_DN
        return Demands(lambda valve: tried(valve)[0], checks, preference, self.loop.margin_tolerance, least)

    def settle(self, selections: Sequence[Selection], taken: Selection | None = None, lead: str = "") -> Valve | None:
        """Write the work for the best size, then the selection. `lead` says what depends on the size."""
        sheet = self.sheet
        if not selections:
            self.work(sheet, unsized(self.loop))
            return None
        taken = taken or choosing.leading(selections)
        valve = taken.best.valve
        if lead and valve.series:
            which = "принятого" if taken.chosen else "ближайшего"
            sheet.say(f"{lead} Расчёт выполнен для каждого типоразмера и приведён для {which}: {valve.label}.")
        try:
            self.work(sheet, valve)
        except LoopFailedError:
            # The selection below lists it among the size's checks.
            sheet.say(
                "Для этого типоразмера расчёт не может быть закончен; причина указана в проверках. "
                f"Ниже для него взята оценка снизу, без учёта типоразмера: {Var(KV_REQUIRED, self.floor)}."
            )
            choosing.report(sheet, self.loop, selections, taken)
            # A lower bound can reject a size, but not clear it.
            sheet.checks[:] = [check for check in sheet.checks if (check.id, check.status) != ("capacity", "ok")]
            return None
        return choosing.report(sheet, self.loop, selections, taken)


def check_velocity(
    sheet: Worksheet, loop: SizedLoop, valve: Valve, stream: Var | Gas, outlet: Var | None = None
) -> None:
    """`stream` is a liquid's volume flow, or a gas, which expands to the `outlet` pressure."""
    sheet.begin(Part.SELECTION)
    if valve.dn is None:
        sheet.skip(Rule.VELOCITY, no_data(valve, "номинального диаметра"))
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
