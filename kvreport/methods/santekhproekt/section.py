"""The controlled section that all four methods start from: its keys, its liquid, its pressures and the margin."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Annotated, Any, ClassVar

from kvreport.catalog.valve import in_base
from kvreport.formula.blocks import Check, Citation, Figure, Paragraph, Part
from kvreport.formula.comparison import Relation, compare
from kvreport.formula.expr import Expr, Var, less, sqrt
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import KG_H, MM_WATER, Dimension, Quantity
from kvreport.formula.worksheet import LoopFailedError, Worksheet
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, Measure, Pressure
from kvreport.methods.common.choosing import list_choice_inputs
from kvreport.methods.common.glossary import PIPE_OD
from kvreport.methods.common.liquid import Liquid, LiquidLoop, is_mass
from kvreport.methods.common.valve_loop import ActuatedLoop
from kvreport.methods.core.duty import Duty
from kvreport.methods.core.exposure import Exposure
from kvreport.methods.core.figures import Figures
from kvreport.methods.santekhproekt import terms
from kvreport.nomenclature.checks import Rule

MARGIN_LONG, MARGIN_SHORT = 1.2, 1.4
#: Pipe diameters of straight run after the valve from which the smaller margin is enough.
_LONG_RUN = 10.0
_RUN = Term(Symbol("λ", "п"), "относительная длина прямого участка")

_Height = Annotated[Quantity, Measure((Dimension.LENGTH,), "2,5 м", "any")]
_Length = Annotated[Quantity, Measure((Dimension.LENGTH,), "1200 мм", "not-negative")]


class SectionLoop(LiquidLoop, ActuatedLoop):
    #: The keys of further flows, which must be convertible as `flow` is.
    other_flows: ClassVar[tuple[str, ...]] = ()

    p_start: Pressure | None = about("давление в начале участка", '"6 кгс/см² абс."', None)
    p_end: Pressure | None = about("давление в конце участка", '"4,5 кгс/см² абс."', None)
    dp_available: Drop | None = about("перепад давления на участке", '"0,75 кгс/см²"', None, help="вместо p_end")
    height_over_end: _Height | None = about("на сколько начало участка выше его конца", '"-2 м"', None)
    height_over_valve: _Height | None = about("на сколько начало участка выше клапана", '"2,5 м"', None)
    straight_after: _Length | None = about("длина прямого участка за клапаном", '"1200 мм"', None, scope="loop")

    def standing(self) -> Exposure:
        density = self.medium.density.value if self.medium.density else 1000.0

        def column(height: Quantity | None) -> float:
            return MM_WATER.to_base(height.value) * density / 1000 if height else 0.0

        pressure = self.p_start.gauge + column(self.height_over_valve) if self.p_start else None
        drop = self.dp_available.value if self.dp_available else None
        if self.p_start and self.p_end:
            drop = self.p_start.value - self.p_end.value + column(self.height_over_end)
        return super().standing().raised([pressure], shutoff=[drop])

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if "dp_available" in raw:
            for key in ("p_end", "height_over_end"):
                if key in raw:
                    yield Flaw((key,), f"перепад на участке задан ключом dp_available; уберите его или {key}")
        else:
            for key in ("p_start", "p_end"):
                yield from cls.needs(raw, key, "если не задан перепад на участке (dp_available),")
        if "straight_after" in raw:
            yield from cls.needs(raw, "pipe_od", "для ключа straight_after")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.flow and not is_mass(self.flow) and self.medium.is_water and not self.medium.density:
            for key in self.other_flows:
                if is_mass(getattr(self, key)):
                    yield Flaw((key,), f"flow задан объёмным расходом; так же задайте и ключ {self.hint(key)}")


def require_order(rule: Rule, left: Var, relation: Relation, right: Var, comment: str) -> None:
    """Fail the loop if two of its flows cannot both be true."""
    if not (condition := compare(left, relation, right)):
        raise LoopFailedError(rule, comment, condition, title="Соотношение расходов")


class Section:
    """Lists the liquid, the pressures and the pipe that every method of the family takes."""

    def __init__(self, duty: Duty[SectionLoop], sheet: Worksheet, figures: Figures) -> None:
        loop = duty.loop
        self.duty, self.loop, self.sheet, self.figures = duty, loop, sheet, figures
        self.liquid = Liquid(sheet, loop, loop.p_start.value if loop.p_start else None, terms.LIQUID)
        figures.liquid = self.liquid
        self.flow, self.density = self.liquid.flow, self.liquid.density
        self.p_start = self.given(terms.P_START, loop.p_start)
        self.p_end = self.given(terms.P_END, loop.p_end)
        self._stated_drop = self.given(terms.DP_AVAILABLE, loop.dp_available)
        self.height_over_end = self.given(terms.HEIGHT_OVER_END, loop.height_over_end)
        self.height_over_valve = self.given(terms.HEIGHT_OVER_VALVE, loop.height_over_valve)
        self.pipe_od = self.given(PIPE_OD, loop.pipe_od)
        self._straight = self.given(terms.STRAIGHT, loop.straight_after)
        #: The number of plates in each orifice that is fitted, by the symbol of its drop.
        self.orifices: dict[Symbol, int] = {}

    def given(self, term: Term, value: Quantity | None) -> Var | None:
        return value and self.sheet.given(term, value)

    def other_flow(self, term: Term, value: Quantity) -> Var:
        """List a further flow, and turn a mass flow into a volume."""
        if not is_mass(value):
            return self.sheet.given(term, value)
        mass = self.sheet.given(Term(replace(term.symbol, base="G"), term.meaning, KG_H), value)
        return self.liquid.as_volume(mass, term, f"В объёмных единицах {term.meaning} определяют по формуле")

    def state_task(self, text: str, scheme: Figure, drop_clause: Citation) -> None:
        """Write the task with its scheme, and find `available`, the drop on the section."""
        sheet, loop = self.sheet, self.loop
        sheet.parts[Part.TASK] += [Paragraph(text), scheme]
        self._stated_margin = sheet.given(terms.MARGIN, loop.margin) if loop.margin else None
        list_choice_inputs(sheet, loop)
        self.available = self._stated_drop or self._drop_from_pressures(drop_clause)

    def with_column(self, pressure: Expr, height: Var | None) -> Expr:
        """A pressure plus that of a column of the liquid."""
        return pressure + height * self.density * 1e-4 if height else pressure

    def kv(self, flow: Expr, drop: Expr) -> Expr:
        return flow * sqrt(self.density / drop)

    def drop(self, flow: Expr, kv: Expr) -> Expr:
        return self.density * (flow / kv) ** 2

    def _drop_from_pressures(self, citation: Citation) -> Var:
        assert self.p_start
        assert self.p_end
        available = self.sheet.step(
            "Перепад давления на регулируемом участке определяют по формуле",
            terms.DP_AVAILABLE,
            self.with_column(self.p_start - self.p_end, self.height_over_end),
            citation,
        )
        if not (condition := compare(available, ">", 0.0)):
            comment = (
                "Давления в начале участка не хватает, чтобы подать среду в его конец. "
                "Следует проверить p_start, p_end и знак height_over_end."
            )
            raise LoopFailedError(Rule.DP_AVAILABLE, comment, condition)
        return available

    def remainder(self, sentence: str, term: Term, losses: Sequence[Var], citation: Citation) -> Var:
        """What the losses leave for the valve; the loop fails if that is nothing."""
        left = self.sheet.step(sentence, term, less(self.available, losses), citation)
        if left.value <= 0:
            spent = Var(replace(term, symbol=Symbol("ΣΔP")), sum(loss.value for loss in losses))
            comment = (
                "Потери поглощают весь перепад, на клапан ничего не остаётся. "
                "Следует увеличить перепад на участке или снизить потери."
            )
            raise LoopFailedError(Rule.DP_VALVE, comment, compare(spent, "<", self.available))
        return left

    def inlet(self, upstream: Sequence[Var], citation: Citation | None) -> Var | None:
        """The pressure before the valve, if the case tells it."""
        if self.p_start is None:
            return None
        pressure = self.sheet.step(
            "Абсолютное давление перед клапаном определяют по формуле",
            terms.P_IN,
            self.with_column(less(self.p_start, upstream), self.height_over_valve),
            citation,
        )
        self.figures.inlet_pressure = in_base(pressure)
        if not (condition := compare(pressure, ">", 0.0)):
            comment = "Среда не дойдёт до клапана. Следует проверить p_start, потери и знак height_over_valve."
            raise LoopFailedError(Rule.P_IN, comment, condition)
        return pressure

    def subcooling(self, pressure: Var | None, vapor: Var | None = None) -> Expr | None:
        """P − Pн, if both are known; the loop fails if the liquid boils. `vapor` defaults to the liquid's."""
        if pressure is None or (vapor := vapor or self.liquid.vapor_pressure()) is None:
            self.sheet.skip(Rule.BOILING, self.missing_state())
            return None
        if not (condition := compare(pressure, ">", vapor)):
            comment = "Среда вскипает перед клапаном. Следует повысить давление или снизить температуру."
            raise LoopFailedError(Rule.BOILING, comment, condition)
        self.sheet.check(Check.of(Rule.BOILING, "ok", condition))
        return pressure - vapor

    def missing_state(self) -> str:
        """Names what the case lacks for `subcooling`."""
        loop, key = self.loop, "давление в начале участка (p_start)"
        return loop.medium.missing_state(loop.p_start is not None, loop.inlet_temperature is not None, key)

    def margin(self, citation: Citation, usual: str = "") -> Var:
        """ζ by the straight run after the valve. `usual` is a reason to count on a long one when it is not given."""
        sheet = self.sheet
        if self._stated_margin:
            return self._stated_margin
        if self._straight is None or self.pipe_od is None:
            lead = usual or "Длина прямого участка за клапаном не задана, поэтому принимают больший коэффициент запаса"
            return sheet.introduce(lead, Var(terms.MARGIN, MARGIN_LONG if usual else MARGIN_SHORT, True), citation)
        sentence = "Длину прямого участка за клапаном в диаметрах трубопровода определяют по формуле"
        long = compare(sheet.step(sentence, _RUN, self._straight / self.pipe_od), "≥", _LONG_RUN)
        margin = Var(terms.MARGIN, MARGIN_LONG if long else MARGIN_SHORT, given=True)
        return sheet.introduce(f"Так как {long}, принимают коэффициент запаса", margin, citation)
