"""A known line and the drop that it leaves for the valve, by §2 of the standard."""

from collections.abc import Callable, Iterator, Mapping
from typing import Any

from kvreport.formula.blocks import Check, Part
from kvreport.formula.comparison import compare
from kvreport.formula.expr import Var
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Pressure
from kvreport.methods.common.pressures import Pressures, ThrottleLoop, ValvePressures
from kvreport.methods.common.throttling import Line, line_scheme
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.gost.line import Heights, LineLoop, LineLosses, inlet_from_start, plus
from kvreport.methods.gost.pipe_runs import Side
from kvreport.methods.gost.terms import GOST, P_END, P_START, PRESSURES
from kvreport.nomenclature.checks import Rule

#: The volume flow and γ on a side of the valve, given the pressure that is known there.
Stream = Callable[[Side, Var | None], tuple[Var, Var]]


class PipelineLoop(LineLoop, ThrottleLoop):
    p_start: Pressure | None = about("давление в начале расчётного участка", '"1,69 кгс/см² абс."', None)

    def standing(self) -> Exposure:
        if not (self.p_start and self.p_end):
            return super().standing()
        return super().standing().raised([self.p_start.gauge], shutoff=[self.p_start.value - self.p_end.value])

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        has_losses = bool(raw.get("losses") or raw.get("pipe_runs"))
        if not raw.keys() & {"p_start", "p_end"}:
            yield from cls.drop_flaws(raw)
            for key in sorted(raw.keys() & {"height_over_end", "height_over_valve"} & cls.model_fields.keys()):
                yield Flaw((key,), f"{key} учитывают только вместе с p_start и p_end; задайте их или удалите ключ")
            return
        for key in ("p_start", "p_end"):
            yield from cls.needs(raw, key, "давления на концах участка задают парой:")
        if not (has_losses or cls.states_drop(raw)):
            yield Flaw(("losses",), f"чтобы найти перепад на арматуре, нужен pipe_runs или {cls.hint('losses')}")
        elif has_losses and cls.states_drop(raw):
            key = "dp_valve" if "dp_valve" in raw else "p_out"
            yield Flaw((key,), f"перепад на арматуре следует из p_start, p_end и потерь; удалите {key} или потери")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        for index, run in enumerate(self.pipe_runs):
            if run.diameter is None:
                yield Flaw(("pipe_runs", index), f"у участка нужен ключ {run.hint('diameter')}")


class Pipeline:
    """Lists the pressures and losses of a known line and draws it; `solve` finds the valve's drop."""

    def __init__(self, sheet: Worksheet, loop: PipelineLoop, flow: Var, heights: Heights | None = None) -> None:
        self._sheet, self._loop, self._heights = sheet, loop, heights
        self._start = sheet.given(P_START, loop.p_start) if loop.p_start else None
        self._end = sheet.given(P_END, loop.p_end) if loop.p_end else None
        self.valve = ValvePressures(sheet, loop, PRESSURES)
        self.losses = LineLosses(sheet, loop)
        line = Line(bool(loop.losses or loop.pipe_runs), (str(P_START), str(P_END)) if loop.p_start else None)
        sheet.begin(Part.TASK)
        sheet.add(line_scheme(loop.tag, flow.term, PRESSURES, line))
        sheet.begin(Part.CALCULATION)
        self.valve.complete()

    def known_pressure(self, side: Side) -> Var | None:
        return (self.valve.inlet or self._start) if side == "before" else (self.valve.outlet or self._end)

    def solve(self, stream: Stream) -> Pressures:
        sheet, valve, start = self._sheet, self.valve, self._start
        losses = self.losses.add_up(lambda side: stream(side, self.known_pressure(side)))
        whole = None
        if start and self._end:
            whole, losses = self._balance(start, self._end, losses)
            if valve.inlet is None and valve.outlet is None:
                before = self.losses.on("before") if self.losses.items else [losses]
                assumed = bool(self._loop.losses) or not self.losses.items
                valve.inlet = inlet_from_start(sheet, start, before, self._heights, assumed)
            valve.complete()
            self._check_order(start, self._end)
        assert valve.drop
        if losses and whole is None:
            sentence = "Перепад давления на всём расчётном участке определяют по формуле"
            whole = sheet.step(sentence, PRESSURES.whole, valve.drop + losses, GOST.at("формула 3"))
        source = self._heights.at_closed_valve(start) if start and self._heights else start
        return Pressures(valve.drop, valve.inlet, valve.outlet, losses, whole, source, self.losses.shares)

    def _check_order(self, start: Var, end: Var) -> None:
        """In a level line the pressure only falls, whatever the case says of the valve's own."""
        inlet, outlet = self.valve.inlet, self.valve.outlet
        if inlet is None or outlet is None or (self._heights and (self._heights.over_end or self._heights.over_valve)):
            return
        for condition in (compare(inlet, "≤", start), compare(outlet, "≥", end)):
            if not condition:
                comment = "Давление не может расти по ходу потока. Следует проверить давления или задать отметки."
                self._sheet.check(Check.of(Rule.PRESSURE_ORDER, "warning", condition, comment))

    def _balance(self, start: Var, end: Var, losses: Var | None) -> tuple[Var, Var]:
        """The drop over the whole line, and the losses; whichever of those and the valve's drop is unknown."""
        sheet, valve = self._sheet, self.valve
        lift = self._heights.to_end() if self._heights else None
        sentence = "Перепад давления на всём расчётном участке определяют по формуле"
        whole = sheet.step(sentence, PRESSURES.whole, plus(start - end, lift), GOST.at("п. 2.2"))
        if losses:
            if not (room := compare(losses, "<", whole)):
                comment = (
                    "Потери поглощают весь перепад, на арматуру ничего не остаётся. "
                    "Следует повысить давление в начале участка или снизить потери."
                )
                raise LoopFailedError(Rule.DP_VALVE, comment, room)
            sentence = "Перепад давления на арматуре при наибольшем расходе определяют по формуле"
            valve.drop = sheet.step(sentence, PRESSURES.drop, whole - losses, GOST.at("формула 3"))
            return whole, losses
        assert valve.drop
        if not (within := compare(valve.drop, "≤", whole)):
            comment = "Перепад на арматуре не может быть больше перепада на всём участке. Следует проверить давления."
            raise LoopFailedError(Rule.DP_VALVE, comment, within)
        if valve.inlet and valve.outlet:
            sentence = "Потери давления в трубопроводе и аппаратах определяют по измеренным давлениям по формуле"
            formula = plus((start - valve.inlet) + (valve.outlet - end), lift)
            return whole, sheet.step(sentence, PRESSURES.losses, formula, GOST.at("формула 2"))
        sentence = "Потери давления в трубопроводе и аппаратах определяют по формуле"
        return whole, sheet.step(sentence, PRESSURES.losses, whole - valve.drop, GOST.at("формула 3"))
