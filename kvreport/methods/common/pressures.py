"""The pressures at a valve that may carry any medium: the keys, and the steps from two of them to the third."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from kvreport.catalog.model import Kind
from kvreport.catalog.valve import Service, in_base
from kvreport.formula.comparison import Comparison, compare
from kvreport.formula.expr import Var
from kvreport.formula.terms import Symbol, Term
from kvreport.formula.units import ATMOSPHERE, Unit
from kvreport.formula.worksheet import LoopFailedError, Worksheet, judge
from kvreport.inputs.fields import about
from kvreport.inputs.problems import Flaw
from kvreport.inputs.quantities import Drop, Pressure
from kvreport.methods.common.by_size import SizedLoop
from kvreport.methods.common.known_valve import KnownValveLoop
from kvreport.methods.common.liquid import Liquid
from kvreport.methods.common.medium import Medium
from kvreport.methods.core.exposure import Exposure
from kvreport.nomenclature.checks import Rule
from kvreport.nomenclature.values import Value


class ThrottleLoop(SizedLoop, KnownValveLoop):
    p_in: Pressure | None = about("давление на входе в арматуру", '"6 бар изб."', None)
    p_out: Pressure | None = about("давление на выходе из арматуры", '"4 бар изб."', None)
    dp_valve: Drop | None = about("перепад давления на арматуре", '"2 бар"', None)

    @property
    def inlet_pressure(self) -> float | None:
        """kPa absolute, if the case gives it or the outlet pressure and the drop."""
        if self.p_in:
            return self.p_in.value
        return self.p_out.value + self.dp_valve.value if self.p_out and self.dp_valve else None

    @property
    def outlet_pressure(self) -> float | None:
        """kPa absolute, if the case gives it or the inlet pressure and the drop."""
        if self.p_out:
            return self.p_out.value
        return self.p_in.value - self.dp_valve.value if self.p_in and self.dp_valve else None

    def standing(self) -> Exposure:
        inlet = self.inlet_pressure
        drop = self.p_in.value - self.p_out.value if self.p_in and self.p_out else None
        return super().standing().raised([None if inlet is None else inlet - ATMOSPHERE], shutoff=[drop])

    @classmethod
    def states_drop(cls, raw: Mapping[str, Any]) -> bool:
        return "dp_valve" in raw or {"p_in", "p_out"} <= raw.keys()

    @classmethod
    def missing_drop(cls, keys: Collection[str]) -> str | None:
        has_ends = "p_start" in keys or "p_end" in keys
        return None if has_ends or cls.states_drop(dict.fromkeys(keys)) else "dp_valve"

    @classmethod
    def drop_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        """For a loop that has no other way to its drop."""
        if not cls.states_drop(raw):
            key = "p_out" if "p_in" in raw else "p_in" if "p_out" in raw else "dp_valve"
            yield from cls.needs(raw, key, "перепад задают ключом dp_valve либо парой p_in и p_out:")

    @classmethod
    def key_flaws(cls, raw: Mapping[str, Any]) -> Iterator[Flaw]:
        yield from super().key_flaws(raw)
        if {"p_in", "p_out", "dp_valve"} <= raw.keys():
            yield Flaw(("dp_valve",), "dp_valve следует из p_in и p_out; оставьте два ключа из трёх")

    def flaws(self) -> Iterator[Flaw]:
        yield from super().flaws()
        if self.p_in and self.p_out and self.p_out.value >= self.p_in.value * (1 - 1e-9):
            yield Flaw(("p_out",), f"p_out ({self.p_out}) должно быть меньше p_in ({self.p_in})")
        if self.p_in and self.dp_valve and self.dp_valve.value >= self.p_in.value * (1 - 1e-9):
            yield Flaw(
                ("dp_valve",), f"dp_valve ({self.dp_valve}) должен быть меньше абсолютного давления p_in ({self.p_in})"
            )


@dataclass(frozen=True)
class PressureTerms:
    inlet: Term
    outlet: Term
    drop: Term
    #: What the rest of the line loses, and that with the valve's drop.
    losses: Term
    whole: Term

    @classmethod
    def of(cls, unit: Unit, drop: Symbol, losses: Symbol) -> "PressureTerms":
        return cls(
            Term(Symbol("P", "1"), "абсолютное давление на входе в арматуру", unit, Value.P_IN),
            Term(Symbol("P", "2"), "абсолютное давление на выходе из арматуры", unit, Value.P_OUT),
            Term(drop, "перепад давления на арматуре при наибольшем расходе", unit, Value.DP_VALVE),
            Term(losses, "потери давления в трубопроводе и аппаратах при наибольшем расходе", unit, Value.DP_LOSSES),
            Term(Symbol("ΔP", "с"), "перепад давления на всём расчётном участке", unit, Value.DP_AVAILABLE),
        )


@dataclass(frozen=True)
class Pressures:
    """At the largest flow; pressures are absolute, and None where the case does not tell them."""

    drop: Var
    inlet: Var | None = None
    outlet: Var | None = None
    losses: Var | None = None
    whole: Var | None = None
    #: What reaches the valve as it closes, where that is known to be more than `inlet`.
    source: Var | None = None
    #: `losses` item by item, each with its name.
    shares: tuple[tuple[str, Var], ...] = ()

    @property
    def resistance(self) -> Var | None:
        """The losses, unless there are none: a line with no loss has no finite Kv."""
        return self.losses if self.losses and self.losses.value > 1e-9 * self.drop.value else None

    @property
    def inlet_kpa(self) -> float | None:
        return in_base(self.inlet) if self.inlet else None

    def service(self, kind: Kind, temperature: Var | None) -> Service:
        gauge = None
        if known := [pressure.value for pressure in (self.inlet, self.source) if pressure]:
            unit = self.drop.term.unit
            term = Term(Symbol("P", "изб"), "наибольшее избыточное давление на входе", unit)
            gauge = Var(term, max(known) - unit.from_base(ATMOSPHERE))
        return Service(kind, gauge, temperature, self.whole or self.drop, self.whole is not None)


class ValvePressures:
    """Lists `p_in`, `p_out` and `dp_valve` among the inputs; `complete` finds whichever of them follow."""

    def __init__(self, sheet: Worksheet, loop: ThrottleLoop, terms: PressureTerms) -> None:
        self._sheet, self._terms = sheet, terms
        self.inlet = sheet.given(terms.inlet, loop.p_in) if loop.p_in else None
        self.outlet = sheet.given(terms.outlet, loop.p_out) if loop.p_out else None
        self.drop = sheet.given(terms.drop, loop.dp_valve) if loop.dp_valve else None

    def complete(self) -> None:
        sheet, terms = self._sheet, self._terms
        if self.drop is None and self.inlet and self.outlet:
            sentence = "Перепад давления на арматуре определяют по формуле"
            self.drop = sheet.step(sentence, terms.drop, self.inlet - self.outlet)
        elif self.inlet is None and self.outlet and self.drop:
            self.inlet = sheet.step("Давление на входе определяют по формуле", terms.inlet, self.outlet + self.drop)
        elif self.outlet is None and self.inlet and self.drop:
            if not (possible := compare(self.drop, "<", self.inlet)):
                comment = "Перепад не может быть больше абсолютного давления на входе. Следует проверить давления."
                raise LoopFailedError(Rule.DP_VALVE, comment, possible)
            self.outlet = sheet.step("Давление на выходе определяют по формуле", terms.outlet, self.inlet - self.drop)


def missing_state(medium: Medium, liquid: Liquid, pressures: Pressures) -> str:
    """Why boiling and cavitation cannot be checked."""
    return medium.missing_state(pressures.inlet is not None, liquid.temperature is not None)


def check_boiling(sheet: Worksheet, medium: Medium, liquid: Liquid, pressures: Pressures) -> Var | None:
    """Fail a liquid that boils at the inlet, and flag one that flashes. The vapour pressure, if they are checked."""
    inlet, outlet = pressures.inlet, pressures.outlet
    if inlet is None or outlet is None or (vapor := liquid.vapor_pressure()) is None:
        sheet.skip(Rule.BOILING, missing_state(medium, liquid, pressures))
        return None
    advice = "Среда вскипает перед арматурой. Следует повысить давление или снизить температуру."
    if not (condition := compare(inlet, ">", vapor)):
        raise LoopFailedError(Rule.BOILING, advice, condition)
    sheet.check(judge(Rule.BOILING, condition, advice))
    advice = (
        "За арматурой жидкость вскипает, и поток становится двухфазным. Нужны стойкие к эрозии затвор и корпус "
        "и трубопровод за арматурой, рассчитанный на пар."
    )
    sheet.check(judge(Rule.FLASHING, compare(outlet, "≥", vapor), advice, "warning"))
    return vapor


def check_subcritical(sheet: Worksheet, condition: Comparison) -> None:
    """For a gas: `condition` holds below the critical drop."""
    advice = (
        "Течение критическое: расход от давления на выходе не зависит, возможны сильный шум и вибрация. "
        "В расчёте это учтено; чтобы снизить шум, перепад делят на ступени."
    )
    sheet.check(judge(Rule.CHOKED, condition, advice, "warning", title="Докритический режим течения"))
