"""A gas or steam behind the valve: its state, its velocities, the pipe that it needs, and a second stage."""

from dataclasses import dataclass

from kvreport.catalog.limits import no_data
from kvreport.catalog.valve import Valve, in_base
from kvreport.formula.blocks import Part, Source
from kvreport.formula.comparison import compare, holds
from kvreport.formula.expr import PI, Const, Var, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.text import NBSP
from kvreport.formula.units import ATMOSPHERE, CELSIUS, KG_M3, KPA, M3_H, M_S, MM, Quantity
from kvreport.formula.worksheet import Worksheet, judge
from kvreport.hydraulics.noise import EXPANDER_MACH
from kvreport.hydraulics.pipes import NOMINAL_SIZES
from kvreport.hydraulics.reducing import middle_pressure, stages_needed
from kvreport.hydraulics.steam import ROUNDING, Steam, saturation_temperature
from kvreport.methods.common.gas import Gas
from kvreport.methods.common.glossary import VELOCITY
from kvreport.methods.common.liquid import scaled
from kvreport.methods.common.outlet_pipe import outlet_pipe
from kvreport.methods.common.sources import IF97
from kvreport.methods.common.valve_loop import ValveLoop
from kvreport.methods.common.velocity import VELOCITY_LIMIT, velocity
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value

STEAM_GUIDANCE = Source("Теплосила. Программа подбора арматуры : исходный код. — github.com/PaZa96/TeplosilaWeb.")
#: m/s, by that program.
_SATURATED_LIMIT, _SUPERHEATED_LIMIT = 40.0, 60.0
#: The velocity that is customary in a gas pipe, m/s, up to a gauge pressure in kPa.
_GAS_PIPE_VELOCITIES = ((5.0, 7.0), (300.0, 15.0), (float("inf"), 25.0))

_TEMPERATURE = Term(Symbol("t", "2"), "температура пара за арматурой", CELSIUS, Value.TEMPERATURE_OUT)
_SUPERHEAT = Term(Symbol("Δt"), "перегрев пара за арматурой", CELSIUS, Value.SUPERHEAT_OUT)
_DRYNESS = Term(Symbol("x", "2"), "степень сухости пара за арматурой", key=Value.DRYNESS_OUT)
_DENSITY = Term(Symbol("ρ", "2"), "плотность среды за арматурой", KG_M3, Value.DENSITY_OUT)
_SOUND = Term(Symbol("c", "2"), "скорость звука в среде за арматурой", M_S)
_VOLUME = Term(Symbol("Q", "2"), "объёмный расход за арматурой", M3_H)
_VELOCITY_OUT = Term(Symbol("w", "2"), "скорость среды в выходном патрубке", M_S, Value.VELOCITY_OUT)
_MACH = Term(Symbol("Ma", upright=True), "число Маха в выходном патрубке", key=Value.MACH)
_PIPE_LIMIT = Term(Symbol("w", "тр.доп"), "скорость, принятая для трубопровода", M_S)
_PIPE_VELOCITY = Term(Symbol("w", "тр"), "скорость в трубопроводе за арматурой", M_S, Value.VELOCITY_PIPE)
_PIPE_BORE = Term(Symbol("D", "2.тр"), "требуемый внутренний диаметр за арматурой", MM, Value.PIPE_OUT_REQUIRED)
_PIPE_DN = Term(Symbol("DN", "2", upright=True), "предлагаемый трубопровод за арматурой", MM, Value.PIPE_OUT_DN)


@dataclass(frozen=True)
class GasOutlet:
    """The state behind the valve."""

    #: m³/h.
    volume: Var
    speed_of_sound: Var
    wet: bool = False


class Outlet:
    """`stated_limit` is that of the velocity. Without one, steam has the maker's, by its state at the inlet."""

    def __init__(self, sheet: Worksheet, loop: ValveLoop, stated_limit: Quantity | None, gas: Gas) -> None:
        self._sheet, self._loop, self._gas = sheet, loop, gas
        self._limit, self._citation = None, None
        if stated_limit:
            self._limit = Var(VELOCITY_LIMIT, stated_limit.value, given=True)
        elif gas.steam:
            self._limit, self._citation = Var(VELOCITY_LIMIT, _steam_limit(gas.steam), given=True), STEAM_GUIDANCE.at()

    def limit_and_flow(self, outlet: Var | None) -> tuple[float | None, float]:
        """The limit of the velocity, m/s, and the m³/h that it applies to; None and 0 if there is no limit."""
        gas = self._gas
        if self._limit is None:
            return None, 0.0
        self._sheet.begin(Part.CALCULATION)
        if gas.steam and outlet:
            return self._limit.value, gas.mass_flow.value / gas.steam.throttled(in_base(outlet)).density
        expansion = gas.pressure.value / outlet.value if gas.pressure and outlet else 1.0
        return self._limit.value, gas.actual_flow.value * expansion

    def describe(self, valve: Valve | None, outlet: Var | None, choked: Var | None) -> GasOutlet | None:
        """`valve` is None if none is chosen. `outlet` is absolute; `choked` is the drop at which the flow chokes."""
        sheet, inlet = self._sheet, self._gas.pressure
        sheet.begin(Part.SELECTION)
        state = _write_state(sheet, self._gas, outlet) if inlet and outlet else None
        if valve:
            self._check_ports(valve, state)
        if inlet and outlet and state and not self._gas.is_mixture:
            self._propose_pipe(outlet, state)
            if choked and holds(inlet.value - outlet.value, "≥", choked.value):
                _propose_stages(sheet, inlet, outlet, choked)
        return state

    def _check_ports(self, valve: Valve, state: GasOutlet | None) -> None:
        """The velocities in the valve's ports. Without the `state` behind it, only the inlet's is known."""
        sheet = self._sheet
        if valve.dn is None:
            sheet.skip(Rule.VELOCITY, no_data(valve, "номинального диаметра (valve.dn)"))
            return
        sentence = "Скорость среды во входном патрубке определяют по формуле"
        speed = sheet.step(sentence, VELOCITY, velocity(self._gas.actual_flow, valve.dn))
        if state:
            sentence = "Скорость в выходном патрубке определяют по формуле"
            speed = sheet.step(sentence, _VELOCITY_OUT, velocity(state.volume, valve.dn))
            mach = sheet.step("Число Маха в нём определяют по формуле", _MACH, speed / state.speed_of_sound)
            advice = "Поток запирается в выходном патрубке, и расход будет меньше расчётного. Нужен корпус большего DN."
            sheet.check(judge(Rule.SONIC_OUTLET, compare(speed, "<", state.speed_of_sound), advice, "warning"))
            advice = "Поток в выходном патрубке сам становится источником шума. Следует взять корпус большего DN."
            sheet.check(judge(Rule.MACH, compare(mach, "≤", EXPANDER_MACH), advice, "warning"))
        if limit := self._limit:
            wide = _next_size(valve.dn * (speed.value / limit.value) ** 0.5)
            body = f"Скорость была бы в норме при DN{NBSP}{wide}" if wide else "Нужен корпус большего DN"
            advice = f"Возможны шум и эрозия. {body}."
            sheet.check(judge(Rule.VELOCITY, compare(speed, "≤", limit), advice, "warning", self._citation))

    def _propose_pipe(self, outlet: Var, state: GasOutlet) -> None:
        """The pipe that the expanded flow needs, and the check of a stated one."""
        sheet = self._sheet
        speed = _usual_velocity(self._gas, outlet)
        if self._limit:
            # A body may be allowed more than a pipe, but a lower limit binds the pipe too.
            speed = min(speed, self._limit.value)
        allowed = Var(_PIPE_LIMIT, speed, given=True)
        formula = 1000 * sqrt(4 * state.volume / (Const(3600) * PI * allowed))
        bore = sheet.step("Внутренний диаметр трубопровода за арматурой определяют по формуле", _PIPE_BORE, formula)
        proposal = f"с внутренним диаметром не менее {bore.amount}"
        if size := _next_size(bore.value):
            sheet.record(Var(_PIPE_DN, float(size), given=True))
            proposal = f"DN{NBSP}{size}"
        pipe = outlet_pipe(self._loop)
        if pipe is None:
            sheet.begin(Part.CONCLUSION)
            sheet.say(f"За арматурой рекомендуется трубопровод {proposal}.")
            sheet.begin(Part.SELECTION)
            return
        formula = 4 * state.volume / (Const(3600) * PI * (pipe.bore / 1000) ** 2)
        actual = sheet.step("Скорость в заданном трубопроводе определяют по формуле", _PIPE_VELOCITY, formula)
        advice = f"За арматурой рекомендуется трубопровод {proposal}."
        sheet.check(judge(Rule.PIPE_VELOCITY, compare(actual, "≤", allowed), advice, "warning"))


def _steam_limit(steam: Steam) -> float:
    if steam.temperature is None or steam.temperature <= saturation_temperature(steam.pressure) + ROUNDING:
        return _SATURATED_LIMIT
    return _SUPERHEATED_LIMIT


def _usual_velocity(gas: Gas, outlet: Var) -> float:
    """In the pipe behind the valve, m/s."""
    if gas.steam:
        return _steam_limit(gas.steam)
    return next(speed for gauge, speed in _GAS_PIPE_VELOCITIES if in_base(outlet) - ATMOSPHERE <= gauge)


def _next_size(bore: float) -> int | None:
    return next((size for size in NOMINAL_SIZES if holds(size, "≥", bore)), None)


def _write_state(sheet: Worksheet, gas: Gas, outlet: Var) -> GasOutlet:
    """Steam keeps its enthalpy. A gas, taken for ideal, keeps its temperature."""
    assert gas.pressure
    mass_flow, wet = gas.mass_flow, False
    if gas.steam:
        state = gas.steam.throttled(in_base(outlet))
        wet = state.dryness < 1
        temperature, density, sound = (
            sheet.record(Var(term, value))
            for term, value in (
                (_TEMPERATURE, state.temperature),
                (_DENSITY, state.density),
                (_SOUND, state.speed_of_sound),
            )
        )
        if wet:
            quality = f"влажный, степень сухости {sheet.record(Var(_DRYNESS, state.dryness))}"
        else:
            quality = f"перегрет на {sheet.record(Var(_SUPERHEAT, state.superheat)).amount}"
        sheet.say(
            f"При дросселировании энтальпия сохраняется. За арматурой пар {quality}; его температура {temperature}, "
            f"плотность {density}, скорость звука в нём {sound}.",
            IF97.at(),
        )
    else:
        formula = scaled(gas.density.term.unit.factor, gas.density) * (outlet / gas.pressure)
        density = sheet.step("Плотность за арматурой при той же температуре определяют по формуле", _DENSITY, formula)
        pascals = Const(1000 * outlet.term.unit.factor) * outlet
        if kappa := gas.kappa:
            sentence, formula = "Скорость звука в среде", sqrt(kappa * pascals / density)
        else:
            sentence, formula = "Наименьшую, изотермическую скорость звука", sqrt(pascals / density)
        sound = sheet.step(f"{sentence} определяют по формуле", _SOUND, formula)
    volume = sheet.step("Объёмный расход за арматурой определяют по формуле", _VOLUME, mass_flow / density)
    return GasOutlet(volume, sound, wet)


def _propose_stages(sheet: Worksheet, inlet: Var, outlet: Var, choked: Var) -> None:
    """For a flow that chokes. `choked` is the drop at which it does."""
    term = Term(Symbol("P", "пр"), "абсолютное давление между ступенями", inlet.term.unit, Value.P_MIDDLE)
    middle = sheet.step(
        "Чтобы поток не запирался, перепад делят между двумя ступенями с равными отношениями давлений. "
        "Давление между ними определяют по формуле",
        term,
        middle_pressure(inlet, outlet),
    )
    gauge = KPA.show(in_base(middle) - ATMOSPHERE)
    text = f"Давление рекомендуется снижать в две ступени, с промежуточным давлением {gauge} (изб.)."
    count = stages_needed(inlet.value, outlet.value, min(choked.value / inlet.value, 0.999))
    if count > 2:
        text += f" Поток и тогда заперт в каждой из них; чтобы этого избежать, ступеней должно быть {count}."
    sheet.begin(Part.CONCLUSION)
    sheet.remark(text)
    sheet.begin(Part.SELECTION)
